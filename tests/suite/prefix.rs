//! `parse_prefix` and `completions`.

use sd_runtime::ErrorKind;

sd_macros::grammar! {
    mod calc;

    skip r"\s+", nested("/*", "*/");
    token Num = r"[0-9]+";
    pub Sum -> u32 = terms:Term % "+" => { terms.iter().sum() };
    Term -> u32 = n:Num => { n.text().parse()? } | "(" Sum ")" => { sum } | "zero" => { 0 };
}

#[test]
fn the_longest_prefix_is_taken() {
    let mut parser = calc::Sum::parser();
    for (text, value, length) in [
        ("1 + 2", 3, 5),
        (" 1 + 2 )", 3, 6),
        ("1 + 2 + (3 + 4", 3, 5),
        ("12é", 12, 2),
        ("1 /*", 1, 1),
    ] {
        assert_eq!(parser.parse_prefix(text), Ok((value, length)), "{text}");
    }
    assert_eq!(parser.parse_prefix("(1 + ?"), Err(parser.parse("(1 + ?").unwrap_err()));
    assert!(parser.parse_prefix("(1").unwrap_err().is_incomplete());
}

#[test]
fn a_prefix_costs_only_itself() {
    let text = "1 + 2 ".repeat(100_000);
    assert_eq!(calc::Sum::parser().step_limit(200).parse_prefix(&*text), Ok((3, 5)));
}

sd_macros::grammar! {
    mod pairs<u8>(count: &mut usize);

    token "a" = b'a';
    token "b" = b'b';
    pub Pairs -> () = Pair* => {};
    Pair -> () = "a" "b" => { *count += 1 };
}

#[test]
fn actions_run_only_for_the_prefix() {
    let (mut parser, mut count) = (pairs::Pairs::parser(), 0);
    assert_eq!(parser.parse_prefix(&b"ababa?"[..], &mut count), Ok(((), 4)));
    assert_eq!(parser.parse_prefix(&b"b"[..], &mut count), Ok(((), 0)));
    assert_eq!(count, 2);
    assert_eq!(parser.completions(&b"abab"[..], 3).unwrap()[0].literal(), Some("b"));
}

#[test]
fn completions_are_the_tokens_begun_and_those_that_can_start() {
    let at = |text: &str, offset| {
        let completions = calc::Sum::parser().completions(text, offset).unwrap();
        let mut shown: Vec<String> =
            completions.iter().map(|it| format!("{}@{:?}", it.name(), it.span())).collect();
        shown.sort();
        shown.join(" ")
    };
    assert_eq!(at("1 + ???", 4), r#""("@4..4 "zero"@4..4 Num@4..4"#);
    assert_eq!(at("1 + zebra", 6), r#""zero"@4..6"#);
    assert_eq!(at("(12", 99), r#"")"@3..3 "+"@3..3 Num@1..3"#);
    assert_eq!(at("1 é", 3), r#""+"@2..2 end of input@2..2"#);
    assert_eq!(at("1 /* a */", 5), "");
    assert_eq!(calc::Sum::parser().completions("1 1 +", 5).unwrap_err().kind(), ErrorKind::Syntax);
}

sd_macros::grammar! {
    mod chain;

    pub Chain -> usize = "x" Chain => { chain + 1 } | () => { 0 };
}

#[test]
fn trying_the_end_after_each_token_is_linear_in_right_recursion() {
    let (text, mut parser) =
        ("x".repeat(50_000) + "?", chain::Chain::parser().step_limit(2_000_000));
    assert_eq!(parser.parse_prefix(&*text), Ok((50_000, 50_000)));
}

sd_macros::grammar! {
    mod lets;

    skip r"[ \t]+", r"//[^\n]*", r"(?s)/\*.*?\*/", r"--\[" then up_to_bracket, r"--[^\n]*";
    token Name = r"[a-zé]+" - keywords;
    token Num = r"[0-9]+" !"%";
    #[immediate]
    token Call = "(";
    pub File = ("let" Name ["as" Name] ";" | Sum ";" | "\n")*;
    Sum = ("*"? (Name [Call ")"] | Num)) % ("/" | "%" | "<" "<"? "=" | "<<");
}

fn up_to_bracket(_: &str, rest: &str) -> Option<usize> {
    rest.find(']').map(|at| at + 1)
}

/// `|` is the cursor. A token that has been begun is shown with the text that it replaces.
fn offered(marked: &str) -> String {
    let text = marked.replace('|', "");
    let completions = lets::File::parser().completions(&*text, marked.find('|').unwrap()).unwrap();
    let show = |it: &sd_runtime::Completion| format!("{}{}", it.name(), &text[it.span().range()]);
    let mut shown: Vec<String> = completions.iter().map(show).collect();
    shown.sort();
    shown.join(" ")
}

#[test]
fn nothing_is_offered_inside_a_comment() {
    for text in [
        "let a; // le|",
        "let a; //|",
        "let a; // le |t",
        "let a; /* le| */",
        "a /* le| */",
        "a /*|",
        "a; --[ one\n le| ]",
    ] {
        assert_eq!(offered(text), "", "{text}");
    }
    for text in ["a; /* b */|", "a; // b\n|", "a; --[ b\n ]|"] {
        assert_eq!(offered(text), offered("a;|"), "{text}");
    }
}

#[test]
fn nothing_is_offered_that_would_be_scanned_otherwise() {
    assert_eq!(offered("let a|"), r#"";" Namea"#);
    assert_eq!(offered("let é|"), r#"";" Nameé"#);
    assert_eq!(offered("let a |"), r#"";" "as""#);
    assert_eq!(offered("let|"), r#""let"let Namelet"#);
    assert_eq!(offered("a /|"), "Name Num");
    assert_eq!(offered("a / |"), r#""*" Name Num"#);
    assert_eq!(offered("a <|"), r#""<<"< "=""#);
    assert_eq!(offered("1|"), r#""/" ";" "<" "<<" Num1"#);
    assert!(offered("a|").contains('(') && !offered("a |").contains('('));
}
