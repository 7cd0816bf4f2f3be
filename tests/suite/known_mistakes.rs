//! Alternatives with `#[error]`.

use sd_runtime::{Error, ErrorKind};

sd_macros::grammar! {
    mod g;
    skip " ";
    token Name = r"[a-z]+" - keywords;
    pub File = Stmt*;
    Stmt = "if" Test ";" => If
        | #[error = "write let"] "var" Name "=" Name ";" => Var
        | #[error = "a print ends in ;"] "print" Name => Short
        | "print" Name ";" => Print
        | Loose "!" => Loose
        | Tight "?" => Tight;
    Test = Name "==" Name => Equal | #[error = "use == to compare"] Name "=" Name => Assign;
    Loose = "(" Inner ")";
    Tight = "(" Name+ ")";
    Inner = Name => One | #[error = "one name only"] Name Name+ => Many;
}

fn failures(text: &str) -> [Option<Error>; 4] {
    [
        g::File::parse(text).err(),
        g::File::recognize(text).err(),
        g::File::parse_tree(text).err(),
        g::File::parse_forest(text).err(),
    ]
}

#[test]
fn every_way_to_parse_fails_with_the_message() {
    for (text, message, range) in [
        ("if a == b; if a = b;", "use == to compare", 14..19),
        ("var a = b; if a = b;", "write let", 0..10),
        ("print a print b;", "a print ends in ;", 0..7),
        ("(a b)!", "one name only", 1..4),
    ] {
        for error in failures(text).map(Option::unwrap) {
            assert_eq!((error.kind(), &*error.message()), (ErrorKind::Syntax, message));
            assert_eq!((error.span().range(), error.column()), (range.clone(), range.start + 1));
        }
    }
}

#[test]
fn a_reading_that_does_not_last_is_no_error() {
    assert!(failures("(a b)? print a; if a == b;").iter().all(Option::is_none));
}

#[test]
fn it_is_never_expected_or_completed() {
    for (text, column, expected) in [
        ("if a", 5, &["\"==\""][..]),
        ("if a = ;", 6, &["\"==\""]),
        ("print a )", 9, &["\";\""]),
        ("var a", 1, &["\"if\"", "\"print\"", "\"(\"", "end of input"]),
    ] {
        let error = g::File::parse(text).unwrap_err();
        assert_eq!((error.column(), &Vec::from_iter(error.expected())[..]), (column, expected));
    }
    let offered = |text: &str| {
        let all = g::File::parser().completions(text, text.len()).unwrap();
        Vec::from_iter(all.iter().map(|it| it.name().to_owned()))
    };
    assert_eq!(offered("if a "), ["\"==\""]);
    assert_eq!(offered("print a "), ["\";\""]);
    assert!(!offered("").contains(&"\"var\"".to_owned()));
}

#[test]
fn recovery_keeps_the_node_and_never_inserts_one() {
    let (file, errors) = g::File::parse_recovering("if a = b; if a b; var a = b;");
    let messages = Vec::from_iter(errors.iter().map(Error::to_string));
    assert_eq!((messages.len(), &*messages[0]), (3, "1:4: use == to compare"));
    assert!(messages[1].starts_with("1:16: found \"b\", expected \"==\""), "{messages:?}");
    assert_eq!(messages[2], "1:19: write let");
    let [g::Stmt::If(first), g::Stmt::If(second), g::Stmt::Var(_)] =
        &file.as_ref().unwrap().stmt[..]
    else {
        panic!("{file:?}")
    };
    assert!(matches!((&first.test, &second.test), (g::Test::Assign(_), g::Test::Equal(_))));

    let mut parser = g::File::parser();
    assert_eq!(parser.parse_recovering("if a = b;").1.len(), 1);
    assert!(parser.parse("if a = b;").is_err());
}
