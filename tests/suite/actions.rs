//! Rules and groups that yield the user's own values.

use sd_macros::grammar;
use sd_runtime::{ErrorKind, Span, Token};

grammar! {
    pub mod calc;
    skip " ";
    token Num = r"[0-9]+";

    pub Sum -> i64 = l:Sum "+" r:Term => { l + r } | l:Sum "-" r:Term => { l - r } | Term;
    Term -> i64 = Num => { num.text().parse()? }
        | "(" Sum ")" => { sum }
        | "1/" Term => { 1i64.checked_div(term).ok_or("division by zero")? };
}

#[test]
fn a_rule_with_actions_yields_the_users_type() {
    assert_eq!(calc::Sum::parse("9 - 2 - (3 + 1)").unwrap(), 3);
    assert_eq!(size_of_val(&calc::Sum), 0);
}

#[test]
fn a_question_mark_gives_a_parse_error_at_the_nodes_span() {
    let error = calc::Sum::parse("5 + 99999999999999999999").unwrap_err();
    assert_eq!((error.kind(), error.span().range(), error.column()), (ErrorKind::Action, 4..24, 5));
    assert!(error.to_string().contains("too large"), "{error}");

    let error = calc::Sum::parse("5 + 1/(2 - 2) + 3").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 4..13));
    assert!(error.to_string().contains("division by zero"), "{error}");
}

#[test]
fn recognizing_runs_no_action() {
    assert!(calc::Sum::recognize("1/0").is_ok());
}

/// Neither `Clone` nor `Debug`.
struct Unique(String);

grammar! {
    pub mod variables;
    skip " ";
    token Word = r"[a-w]+";

    pub All -> (Token<'i>, Option<Token<'i>>, Vec<Token<'i>>, Span) =
        one:Word "(" maybe:Word? ")" many:Word* => { (one, maybe, many, span) };
    pub Borrowed -> Vec<&'i str> = Word % "," => { word.iter().map(Token::text).collect() };
    pub Greedy -> (usize, usize, bool) =
        many:"x"* one:"x" last:"x"? => { (many.len(), one.span().start(), last.is_some()) };
    pub Sizes -> Vec<usize> = sizes:(-> usize = w:Word "!" => { w.text().len() })* => { sizes };
    pub Joined -> Unique = Owned+ => { Unique(owned.into_iter().map(|part| part.0).collect()) };
    Owned -> Unique = Word => { Unique(word.text().to_uppercase()) };
    pub Early -> u8 = Word => {
        if word.text() == "no" {
            Err("refused")?;
        }
        1
    };
}

#[test]
fn fields_and_span_are_variables() {
    let (one, maybe, many, span) = variables::All::parse(" a (b) c d ").unwrap();
    assert_eq!((one.text(), maybe.unwrap().text(), many[1].text()), ("a", "b", "d"));
    assert_eq!((many.len(), span.range()), (2, 1..10));
}

#[test]
fn a_value_may_borrow_from_the_input() {
    let text = String::from("ab, c");
    assert_eq!(variables::Borrowed::parse(&text).unwrap(), ["ab", "c"]);
}

#[test]
fn fields_follow_the_greedy_leftmost_reading() {
    assert_eq!(variables::Greedy::parse("xxx").unwrap(), (2, 2, false));
    assert_eq!(variables::Greedy::parse("x").unwrap(), (0, 0, false));
}

#[test]
fn a_labelled_group_may_have_actions() {
    assert_eq!(variables::Sizes::parse("abc! d!").unwrap(), [3, 1]);
}

#[test]
fn values_need_not_be_clone() {
    assert_eq!(variables::Joined::parse("a b").map(|joined| joined.0).unwrap(), "AB");
}

#[test]
fn an_action_is_a_block_of_statements() {
    assert_eq!(variables::Early::parse("ok").unwrap(), 1);
    assert_eq!(variables::Early::parse("no").unwrap_err().kind(), ErrorKind::Action);
}

grammar! {
    pub mod mixed;
    skip " ";
    token Num = r"[0-9]+";

    pub Area -> u32 = Size => { size.width * size.height.unwrap_or(size.width) + size.extra.len() as u32 };
    pub Size = width:Number ("x" height:Number)? extra:(-> char = "+" => { 'p' } | "-" => { 'm' })*;
    Number -> u32 = Num => { num.text().parse()? };
}

#[test]
fn both_kinds_of_rule_mix() {
    let size: mixed::Size = mixed::Size::parse("3 x 4 + -").unwrap();
    assert_eq!((size.width, size.height, &size.extra[..]), (3, Some(4), &['p', 'm'][..]));
    assert_eq!(mixed::Area::parse("5 +").unwrap(), 26);
}

type Log = Vec<String>;

grammar! {
    pub mod logged(log: &mut Log);
    skip " ";
    token Word = r"[a-z]+";

    pub Tree -> () = Word => { log.push(word.text().to_owned()) }
        | "(" Tree* ")" => { log.push(format!("list of {}", tree.len())) };

    // Only the last token tells which reading is right.
    pub Late -> () = Left+ "." => { log.push("left".to_owned()) }
        | Right+ "!" => { log.push("right".to_owned()) };
    Left -> () = Word => { log.push(format!("left {}", word.text())) };
    Right -> () = Word => { log.push(format!("right {}", word.text())) };

    pub Clash -> usize = Log => { log.len() + log_ };
    Log -> usize = "#" => { 10 };

    pub Plain = "[" Tree "]";
}

#[test]
fn actions_run_children_first_and_left_to_right() {
    let mut log = Log::new();
    logged::Tree::parse("(a (b c) () d)", &mut log).unwrap();
    assert_eq!(log, ["a", "b", "c", "list of 2", "list of 0", "d", "list of 4"]);
}

#[test]
fn actions_never_run_for_a_discarded_derivation() {
    let mut log = Log::new();
    logged::Late::parse("a b !", &mut log).unwrap();
    logged::Late::parse("c .", &mut log).unwrap();
    assert_eq!(log, ["right a", "right b", "right", "left c", "left"]);
}

#[test]
fn only_the_functions_that_run_actions_take_the_state() {
    let mut log = Log::new();
    logged::Tree::recognize("(a)").unwrap();
    let tree = logged::Tree::parse_tree("(b)").unwrap();
    tree.to_ast(&mut log).unwrap();
    logged::Plain::parser().parse("[c]", &mut log).unwrap();
    assert_eq!(log, ["b", "list of 1", "c"]);
}

#[test]
fn a_made_up_variable_gives_way_to_the_state() {
    assert_eq!(logged::Clash::parse("#", &mut vec![String::new()]).unwrap(), 11);
}

#[test]
fn values_made_before_an_error_are_dropped() {
    use std::rc::Rc;

    grammar! {
        mod counted(counter: &Rc<()>);
        pub All -> usize = One* "." => { one.len() + Rc::strong_count(counter) };
        One -> Rc<()> = "x" => { Rc::clone(counter) } | "!" => { Err("stop")? };
    }
    let counter = Rc::new(());
    let mut parser = counted::All::parser();
    assert_eq!(parser.parse("xx?", &counter).unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(parser.parse("xx!.", &counter).unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(Rc::strong_count(&counter), 1);
    assert_eq!(parser.parse("xx.", &counter).unwrap(), 5);
}
