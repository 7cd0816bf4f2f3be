//! Tokens with values, and results that outlive a slice of tokens.

use sd_runtime::ErrorKind;

sd_macros::grammar! {
    mod typed;
    skip " ";
    token Num -> i64 = r"[0-9]+" => { text.parse()? };
    token Hex -> i64 = "#" r"[0-9a-f]+" => { i64::from_str_radix(&text[1..], 16)? };
    token Yes -> bool = "yes" => { true };
    #[soft("to")] token Name -> &'i str = r"[a-z]+" - keywords => { text };

    pub Item = Num | Name "=" all:(Num | Hex)* "yes"? => Set | "to" any:(Num | Name) => To;
    pub Sum -> i64 = l:Sum "+" Num => { l + num } | Num;
}

#[test]
fn fields_hold_the_values() {
    let typed::Item::Num(lone) = typed::Item::parse(" 42").unwrap() else { panic!() };
    assert_eq!((lone.num, lone.span.range()), (42, 1..3));
    let typed::Item::Set(set) = typed::Item::parse("to = 1 #ff 3 yes").unwrap() else { panic!() };
    assert_eq!((set.name, &set.all[..], set.yes), ("to", &[1, 255, 3][..], Some(true)));
    let typed::Item::To(to) = typed::Item::parse("to to").unwrap() else { panic!() };
    assert!(matches!(to.any, typed::ItemToAny::Name(it) if it.name == "to"));
    assert_eq!(typed::Sum::parse("1 + 2 + 3").unwrap(), 6);
}

#[test]
fn elsewhere_it_is_a_token_like_any_other() {
    let tree = typed::Item::parse_tree("x = 1 yes").unwrap();
    assert_eq!(tree.to_string(), r#"(Item "x" "=" "1" "yes")"#);
    assert_eq!(tree.to_ast().unwrap(), typed::Item::parse("x = 1 yes").unwrap());
    let error = typed::Item::parse("x = =").unwrap_err();
    assert_eq!(Vec::from_iter(error.expected()), ["Num", "Hex", "\"yes\"", "end of input"]);
}

#[test]
fn a_failing_action_points_at_its_token() {
    let error = typed::Sum::parse("1 + 99999999999999999999").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 4..24));
    assert!(typed::Sum::recognize("1 + 99999999999999999999").is_ok());
}

sd_macros::grammar! {
    mod logged(log: &mut Vec<usize>);
    token Letter -> () = r"[a-z]" => { log.push(span.start()) };
    pub List = Letter [List] | Early "!" | Late "?";
    Early = "(" Letter Inner ")";
    Late = "(" Letter+ ")";
    Inner = Letter+;
}

#[test]
fn actions_run_once_and_from_left_to_right_even_in_a_fork() {
    for text in ["ab(cde)!", "ab(cde)?"] {
        let mut log = Vec::new();
        logged::List::parse(text, &mut log).unwrap();
        assert_eq!(log, [0, 1, 3, 4, 5]);
    }
}

sd_macros::grammar! {
    #[scannerless]
    mod bare;
    token Digit -> u8 = r"[0-9]" => { text.as_bytes()[0] - b'0' };
    token Rest -> usize = r"[0-9]+" => { text.len() };
    pub Number = Digit Rest;
}

#[test]
fn a_scannerless_token_has_a_value_too() {
    let number = bare::Number::parse("7123").unwrap();
    assert_eq!((number.digit, number.rest), (7, 3));
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tok<'s> {
    Word(&'s str),
    Comma,
}

fn lex(text: &str) -> Vec<Tok<'_>> {
    text.split(' ').map(|word| if word == "," { Tok::Comma } else { Tok::Word(word) }).collect()
}

sd_macros::grammar! {
    #[derive(Visit, VisitMut, Fold)]
    mod lexed<Tok<'s>>;
    token Word -> &'s str = Tok::Word(word) => { *word };
    token Comma = Tok::Comma;
    pub Words = Word+;
    pub Marked = Comma Words;
    pub Last -> &'s str = word:Word % Comma => { word[word.len() - 1] };
}

#[test]
fn a_result_that_borrows_only_the_source_outlives_the_tokens() {
    fn words(text: &str) -> lexed::Words<'_> {
        lexed::Words::parse(&lex(text)).unwrap()
    }
    assert_eq!(words("a b").word[..], ["a", "b"]);
    let last = lexed::Last::parser().parse(&lex("a , b")[..]).unwrap();
    assert_eq!(last, "b");

    let tokens = lex(", c");
    let marked: lexed::Marked<'_, '_> = lexed::Marked::parse(&tokens).unwrap();
    assert_eq!((marked.comma.item(), marked.words.word[0]), (Some(&Tok::Comma), "c"));
}

#[test]
fn a_missing_token_has_no_value() {
    let tokens = lex(",");
    let (value, errors) = lexed::Marked::parse_recovering(&tokens);
    assert!(value.is_none());
    assert!(errors[0].message().ends_with("a missing token has no value"), "{errors:?}");
}
