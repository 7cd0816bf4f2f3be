//! Each limit stops a parse, and names the setting that raises it.

use sd_runtime::{Error, ErrorKind};

sd_macros::grammar! {
    #[ambiguous]
    mod bounded;

    skip " ", nested("/*", "*/");
    pub Triples = Triples Triples Triples | Triples Triples | "b";
    pub Nest = "(" Nest ")" => Inner | "x";
    pub Signs = ("/" | "*")*;
    pub Lines = ("a" "=" "b" ";")*;
}

#[track_caller]
fn asks_for<T>(outcome: Result<T, Error>, setting: &str) {
    let Err(error) = outcome else { panic!("no limit was reached") };
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(error.message().contains(setting) && !error.is_incomplete(), "{error}");
}

#[test]
fn steps_and_memory_bound_every_way_of_parsing() {
    let broken = &*format!("?{}", "b".repeat(100_000));
    let text = &broken[1..];
    let fresh = bounded::Triples::parser;
    for (mut parser, setting) in [
        (fresh().step_limit(100_000), "step_limit"),
        (fresh().memory_limit(50_000), "memory_limit"),
    ] {
        asks_for(parser.recognize(text), setting);
        asks_for(parser.parse(text), setting);
        asks_for(parser.parse_tree(text), setting);
        asks_for(parser.parse_forest(text), setting);
        asks_for(parser.parse_prefix(text), setting);
        asks_for(parser.completions(text, text.len()), setting);
        let (tree, mut errors) = parser.parse_recovering(broken);
        asks_for(tree.map(drop).ok_or_else(|| errors.pop().unwrap()), setting);
        assert_eq!(parser.recognize("bbb"), Ok(()));
    }
}

#[test]
fn depth_is_bounded_on_request() {
    let (text, mut parser) = ("(((x)))", bounded::Nest::parser().depth_limit(3));
    asks_for(parser.parse(text), "depth_limit");
    asks_for(parser.parse_tree(text), "depth_limit");
    asks_for(parser.parse_prefix(text), "depth_limit");
    assert!(parser.depth_limit(4).parse(text).is_ok());
}

#[test]
fn scanning_in_vain_is_counted() {
    let text = "/* ".repeat(350_000);
    asks_for(bounded::Signs::parser().step_limit(5_000_000).recognize(&*text), "step_limit");
    // Where the opener is no token, the first one ends the parse.
    let error = bounded::Nest::parse(&text).unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::Syntax, true));
    assert_eq!(bounded::Nest::parse_recovering(&text).1.len(), 1);
}

#[test]
fn recovery_gives_up_after_so_many_errors() {
    let text = &*"a b; a = b; ".repeat(150);
    let (tree, mut errors) = bounded::Lines::parse_recovering(text);
    assert_eq!((tree, errors.len()), (None, 101));
    asks_for::<()>(Err(errors.remove(100)), "error_limit");
    let (tree, errors) = bounded::Lines::parser().error_limit(150).parse_recovering(text);
    assert_eq!((tree.is_some(), errors.len()), (true, 150));
}

#[test]
fn a_limit_that_suffices_to_find_a_mistake_suffices_to_explain_it() {
    let text = &*format!("{}a b", "a = b; ".repeat(1000));
    let error = bounded::Lines::parser().step_limit(4100).recognize(text).unwrap_err();
    assert_eq!(Err(error), bounded::Lines::recognize(text));
}

sd_macros::grammar! {
    mod units<()>;

    token Unit = ();
    pub Units = Unit*;
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_input_too_long_for_offsets_is_refused_at_once() {
    let input: &[()] = &[(); 1 << 32];
    asks_for(units::Units::recognize(input), "32-bit");
    asks_for(units::Units::parser().parse_prefix(input), "32-bit");
    asks_for::<()>(Err(units::Units::parse_recovering(input).1.remove(0)), "32-bit");
}
