//! What errors say, and how they are drawn.

use sd_runtime::{Error, ErrorKind};

sd_macros::grammar! {
    mod script;

    skip r"\s+", r"//[^\n]*", nested("/*", "*/");
    token Name = r"[\p{L}_]\w*" - keywords;
    token Num = r"[0-9]+" !r"[a-z]";
    #[name = "a string"]
    token Str = r#""([^"\\\n]|\\["n\\])*""#;

    pub Program = Stmt*;
    Stmt = "let" Name "=" Expr ";" => Let | "{" Stmt* "}" => Block | "use" Path ";" => Use;
    #[name = "a module's path"]
    Path = Name % "::" | "*";
    Expr = Num | Name | Str | "true" | "nil" | "(" Expr ")" => Group | "[" [Expr % ","] "]" => List
        > "-" Expr => Neg
        > #[left] l:Expr op:("*" | "/" | "%") r:Expr => Mul
        > #[left] l:Expr op:("+" | "-") r:Expr => Add
        > #[nonassoc] l:Expr op:("==" | "<") r:Expr => Compare;
}

fn error(text: &str) -> Error {
    let error = script::Program::parse(text).unwrap_err();
    assert_eq!(script::Program::recognize(text), Err(error.clone()));
    assert_eq!(script::Program::parse_tree(text).unwrap_err(), error);
    assert_eq!(script::Program::parse_forest(text).unwrap_err(), error);
    error
}

#[track_caller]
fn says(text: &str, message: &str) {
    assert_eq!(error(text).to_string(), message);
}

#[test]
fn many_tokens_are_summed_up_but_expected_is_exact() {
    says("let a = ;", r#"1:9: found ";", expected an expression"#);
    says("let a = 1 2;", r#"1:11: found "2", expected an operator or ";""#);
    says("let a = [;];", r#"1:10: found ";", expected an expression or "]""#);
    says("use 1;", r#"1:5: found "1", expected a module's path"#);
    says("let a 1;", r#"1:7: found "1", expected "=""#);
    let error = error("let a = ;");
    let mut expected: Vec<&str> = error.expected().collect();
    expected.sort_unstable();
    assert_eq!(expected.join(" "), r#""(" "-" "[" "nil" "true" Name Num a string"#);
    assert_eq!((error.found(), error.span().range()), (Some(";"), 8..9));
    assert_eq!(format!("{error:?}"), format!("Syntax error at 1:9: {}", error.message()));
}

#[test]
fn a_keyword_in_place_of_a_name_is_called_reserved() {
    says("let use = 1;", r#"1:5: found "use", expected Name; "use" is reserved"#);
    says("let 1 = 1;", r#"1:5: found "1", expected Name"#);
    says("let a use", r#"1:7: found "use", expected "=""#);
    says("let a = let b = 1;", r#"1:9: found "let", expected an expression"#);
}

#[test]
fn what_is_not_closed_is_pointed_at() {
    let remark = |text| error(text).message().split_once("; ").map(|it| it.1.to_string());
    for (text, expected) in [
        ("let a = [1,\n(2)", r#""[" opened at 1:9 is not closed"#),
        ("{ let a = (1; }", r#""(" opened at 1:11 is not closed"#),
        ("let a = [([1)];", r#""[" opened at 1:11 is not closed"#),
        ("let a = \"abc", "a string opened at 1:9 is not closed"),
        ("let a = \"abc;\nlet b = 1;", "a string opened at 1:9 is not closed"),
        ("let a = \"ab\\q\";", "a string cannot go on as it does at 1:13"),
        ("let a = 1;\n/* /* */ x", "a comment opened at 2:1 is not closed"),
        ("let a = 3x;", "Num cannot go on as it does at 1:10"),
        ("let a = 1 /* x", "a comment opened at 1:11 is not closed"),
    ] {
        assert_eq!(remark(text).as_deref(), Some(expected), "{text}");
    }
    for text in ["let a = [1 2];", "let a = (1) +", "let a = 1 /"] {
        assert_eq!(remark(text), None, "{text}");
    }
}

#[test]
fn a_bracket_that_is_closed_is_not_called_open() {
    let long = "let a = 1;".repeat(500);
    for text in [
        "{ let a = (1)); }",
        "{ ( let a = 1; }",
        "let a = ([(1))]);",
        "{ let a = (1 } ); }",
        &format!("{{ let a = (1)); {long} }}"),
    ] {
        assert!(!error(text).message().contains("closed"), "{}", error(text));
    }
    let far = error(&format!("{{ let a = (1; }} {long}")).message();
    assert!(far.ends_with(r#""(" opened at 1:11 is not closed before "}""#), "{far}");
}

sd_macros::grammar! {
    #[allow(deprecated)]
    mod touchy;

    skip r"\s+", r"#[^\n]*";
    token Letter = r"[a-z]";
    #[immediate]
    token Slash = "/";
    #[immediate]
    token Unit = r"p[xt]";
    token Dot = "." !".";
    #[name = "\"=\""]
    token Assign = ":=";

    pub Word = "v" Letter+;
    pub Path = Letter Slash Letter;
    pub Size = "1" (Unit | "%");
    pub Field = Letter Dot Letter;
    pub Namesakes = Assign "=";
}

#[test]
fn a_token_that_stands_there_and_is_refused_gets_its_reason() {
    for (outcome, message) in [
        (touchy::Word::recognize("vx"), r#"1:1: "v" needs a break after it"#),
        (touchy::Path::recognize("a / b"), r#"1:3: no space may come before "/""#),
        (touchy::Path::recognize("a#\n/b"), r#"2:1: no space or comment may come before "/""#),
        (
            touchy::Size::recognize("1 px"),
            r#"1:3: found "p", expected "%"; no space may come before Unit"#,
        ),
        (touchy::Field::recognize("a..b"), r#"1:2: Dot may not be followed by ".""#),
        (
            touchy::Namesakes::recognize("="),
            r#"1:1: only another token that is called "=" may come here"#,
        ),
    ] {
        assert_eq!(outcome.unwrap_err().to_string(), message);
    }
    let error = touchy::Word::recognize("vx").unwrap_err();
    assert_eq!((error.found(), error.expected().collect()), (Some("v"), vec![r#""v""#]));
    let repaired = touchy::Word::parse_recovering("vx").1[0].message();
    assert!(!repaired.contains(r#""v" with "v""#), "{repaired}");
}

#[test]
fn every_start_of_a_valid_text_is_incomplete() {
    let text =
        "let é = [1, \"a\\n\"] /* a /* b */ */ == -(true / x); // c\n{ use a::b; let letter = 1; }";
    script::Program::recognize(text).unwrap();
    for (cut, _) in text.char_indices() {
        let outcome = script::Program::recognize(&text[..cut]);
        assert!(outcome.err().is_none_or(|error| error.is_incomplete()), "{}", &text[..cut]);
    }
    assert!(error(&format!("let a = 1 /*{}", " and so on".repeat(100))).is_incomplete());
    for text in ["let a = )", "let let ", "let a \"open", "let a = \"\\q", "lex", "let a = 1 < 2 ="]
    {
        assert!(!error(text).is_incomplete(), "{text}");
    }
}

#[test]
fn lines_and_columns_count_characters() {
    let error = error("\u{feff}let é = 1;\r\n\rlet 名 = ?");
    assert_eq!((error.line(), error.column(), error.found()), (3, 9, Some("?")));
}

#[test]
fn the_caret_stands_under_the_token() {
    let drawn = |text: &str| error(text).render(text).split_once('\n').unwrap().1.to_string();
    assert_eq!(
        drawn("\tlet 名前 = let;\r\n"),
        "  |\n1 |     let 名前 = let;\n  |                ^^^"
    );
    assert_eq!(
        drawn("/*\x1b*/ \u{202e}"),
        "  |\n1 | /*\\u{1b}*/ \\u{202e}\n  |            ^^^^^^^^"
    );
    assert_eq!(drawn("{\r\n"), "  |\n1 | {\n  | - opened here\n2 |\n  | ^");

    let half = "let a = 1; ".repeat(50_000);
    let long = drawn(&format!("{half}? {half}"));
    let [_, line, caret] = long.lines().collect::<Vec<_>>()[..] else { panic!("{long}") };
    assert!(line.starts_with("1 | …") && line.ends_with('…') && line.len() < 140);
    assert_eq!(line.chars().nth(caret.len() - 1), Some('?'));
}

#[test]
fn another_text_can_be_drawn_without_a_panic() {
    let error = error("let a = [1,\n 2");
    for text in ["", "\u{feff}", "éééééééééé", "\r\n\r\n\r\n\r\n\r\n\r\n\r\n\r\n"] {
        assert!(error.render(text).starts_with(&error.to_string()));
    }
}

#[test]
fn a_message_is_one_short_line() {
    let error = error(&format!("let \"{}\x07\"", "x".repeat(10_000)));
    assert!(error.to_string().len() < 100 && error.to_string().contains("\\u{7}"), "{error}");
    assert_eq!(error.found().unwrap().len(), 10_003);
}

sd_macros::grammar! {
    #[ambiguous]
    mod twice;

    pub Sum = Sum "+" Sum | "1";
    pub Same = "a" => One | "a" => Other;
    pub Long = "x"* (Left | Right) "x"*;
    Left = "y";
    Right = "y";
}

#[test]
fn an_ambiguity_shows_two_readings_that_differ() {
    let error = twice::Sum::parse("1+1+1").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 0..5));
    for reading in [r#"(Sum (Sum "1+1") "+" (Sum "1"))"#, r#"(Sum (Sum "1") "+" (Sum "1+1"))"#] {
        assert!(error.to_string().contains(reading), "{error}");
    }
    let alike = twice::Same::parse("a").unwrap_err().to_string();
    assert!(alike.contains("alternative 1") && alike.contains("alternative 2"), "{alike}");
    let long = twice::Long::parse(&format!("{0}y{0}", "x".repeat(5000))).unwrap_err().to_string();
    assert!(long.len() < 200 && long.contains("(Left") && long.contains("(Right"), "{long}");
}

sd_macros::grammar! {
    mod bytes<u8>;

    token "(" = b'(';
    token ")" = b')';
    token Digit = b'0'..=b'9';
    pub Nest = "(" Nest ")" => Inner | Digit;
}

#[test]
fn errors_among_own_tokens_can_be_moved_into_their_text() {
    let error = bytes::Nest::parse(b"((1)").unwrap_err();
    let message = r#"found end of input, expected ")"; "(" opened at token 1 is not closed"#;
    assert_eq!(error.to_string(), format!("token 5: {message}"));
    assert!(error.is_incomplete());
    let moved = error.in_text(" (\n(1)", [1..2, 3..4, 4..5, 5..6]);
    assert_eq!(moved.to_string(), format!("2:4: {}", message.replace("token 1", "1:2")));

    let unknown = bytes::Nest::parse(b"(x)").unwrap_err();
    assert_eq!((unknown.found(), unknown.span().range()), (Some("an unknown token"), 1..2));
}

sd_macros::grammar! {
    mod failing;

    pub Fail -> () = "x" => { Err(std::io::Error::other("two\nlines"))? };
}

#[test]
fn an_actions_error_is_the_source() {
    let error = failing::Fail::parse("x").unwrap_err();
    assert_eq!(error.to_string(), "1:1: two\\nlines");
    assert!(std::error::Error::source(&error).unwrap().is::<std::io::Error>());
}

sd_macros::grammar! {
    mod words<&'static str>;

    token Hello = "hello" | "hi";
    token "world" = "world";
    pub Greeting = Hello "world";
}

#[test]
fn own_tokens_are_called_by_their_names() {
    let error = words::Greeting::parse(&["hi", "hello"]).unwrap_err();
    assert_eq!(error.to_string(), r#"token 2: found Hello, expected "world""#);
}
