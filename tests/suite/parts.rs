//! Grammars that are built from parts, and the types that they get.

use sd_runtime::Token;

fn texts<'i>(tokens: &[Token<'i>]) -> Vec<&'i str> {
    tokens.iter().map(|token| token.text()).collect()
}

sd_macros::grammar! {
    #[derive(Visit)]
    mod counts;
    skip " ";
    token Id = r"[a-z]";
    token Hex = "#" r"[0-9a-f]"{3,4};

    pub Plain = one:Id{1} "," some:Hex{0,2} "," more:Id{2,} ","{0};
    pub Called = pairs:(key:Id "=" value:(Id | Hex "!")){2,3};
    pub Inlined = heads:(Id Id? => Name | Hex => Colour){1,3} last:Id;
    pub Values -> usize = sizes:(-> usize = Id+ ";" => { id.len() }){2} => { 10 * sizes[0] + sizes[1] };
}

#[test]
fn a_count_gives_a_list() {
    let plain = counts::Plain::parse("a, #abc, b c d").unwrap();
    assert_eq!(texts(&plain.one), ["a"]);
    assert_eq!(texts(&plain.some), ["#abc"]);
    assert_eq!(texts(&plain.more), ["b", "c", "d"]);
    for text in [", , b c", "a, #abc #abc #abc, b c", "a, , b", "a, #ab, b c", "a, , b c,"] {
        assert!(counts::Plain::parse(text).is_err(), "{text}");
    }
}

#[test]
fn the_copies_of_a_counted_group_have_one_type() {
    let text = "a = b c = #123! e = f";
    let called = counts::Called::parse(text).unwrap();
    let pairs: &[counts::CalledPairs] = &called.pairs;
    assert_eq!(Vec::from_iter(pairs.iter().map(|pair| pair.key.text())), ["a", "c", "e"]);
    assert!(matches!(pairs[1].value, counts::CalledPairsValue::Alt2(_)));
    assert_eq!(called, counts::Called::parse_tree(text).unwrap().to_ast().unwrap());

    let inlined = counts::Inlined::parse("a b #123 c d").unwrap();
    let spans = Vec::from_iter(inlined.heads.iter().map(|head| head.span().range()));
    assert_eq!((spans, inlined.last.text()), (vec![0..3, 4..8, 9..10], "d"));
    assert_eq!(counts::Values::parse("a b; c;").unwrap(), 21);
}
