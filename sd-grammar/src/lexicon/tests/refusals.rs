//! Errors and warnings about tokens and skips.

use super::*;

#[track_caller]
fn assert_reports(diagnostics: &[Diagnostic], expected: &str) {
    let messages: Vec<_> = diagnostics.iter().map(|it| it.message.as_str()).collect();
    assert!(matches!(messages[..], [one] if one.contains(expected)), "{expected}: {messages:?}");
}

#[test]
fn each_bad_token_gets_one_error() {
    let cases = [
        (r#"r"[a-""#, "invalid pattern"),
        (r#"r"a(?=b)""#, "invalid pattern"),
        (r#"r"(?-u)\xFF""#, "invalid pattern"),
        (r#"r"^a|b""#, "anchor"),
        (r#"r"a\B""#, "word boundary"),
        (r#"r"a.*?b|cd""#, "lazy quantifier beside an alternation"),
        (r#"r"a+.*?b""#, "lazy quantifier beside a greedy"),
        (r#""a" r".*?b""#, "lazy pattern cannot be part"),
        (r#""a" P; token P = nested("(", ")")"#, "cannot be part"),
        (r#"P "a"; token P = "b" then f"#, "cannot be part"),
        (r#"P "a"; token P = "b" !"c""#, "cannot be part"),
        (r#"P P; token P = r"(""#, "invalid pattern"),
        (r#"r"a?""#, "empty"),
        (r#""a"* "b"?"#, "empty"),
        (r#"r"a[b&&c]""#, "matches no text"),
        (r#"r"a|b" - ("a" | "b")"#, "matches no text"),
        (r#""a" !r"b*""#, "never matches"),
        (r#"r"(a|b)*a(a|b){30}""#, "too large"),
        (r#"r"a{1000000}""#, "too large"),
        (r#"r"a(((()?){999}){999}){999}b{99999}""#, "too large"),
    ];
    for (definition, expected) in cases {
        let fixture = Fixture::new(&format!("token T = {definition}; pub S = T;"));
        assert_reports(&fixture.diagnostics, expected);
        assert!(any_error(&fixture.diagnostics));
    }
}

#[test]
fn large_but_sane_patterns_compile() {
    for pattern in [r"\w{1,255}", "a{4000}", r"/\*(.|\n)*?\*/", r"[\p{L}_][\p{L}\p{Nd}_]{0,62}"] {
        let fixture = Fixture::new(&format!(r#"token T = r"{pattern}"; pub S = T;"#));
        assert!(fixture.diagnostics.is_empty(), "{pattern}: {:?}", fixture.diagnostics);
    }
}

#[test]
fn chains_of_tokens_are_bounded() {
    let chain = |length: usize, link: &dyn Fn(usize) -> String| {
        let tokens: String =
            (0..length).map(|it| format!("token T{it} = {};", link(it + 1))).collect();
        Fixture::new(&format!(r#"{tokens} token T{length} = "a"; pub S = T0;"#)).diagnostics
    };
    assert_reports(&chain(14, &|next| format!("T{next} T{next}")), "too large");
    assert_reports(&chain(40, &|next| format!("T{next} T{next}")), "more than");
    let long = chain(2000, &|next| format!("\"a\" T{next}"));
    assert!(long[0].message.contains("deep"), "{:?}", long[0]);
}

#[test]
fn a_skip_that_swallows_a_token_is_a_warning() {
    let warnings = |skip: &str, token: &str| {
        Fixture::new(&format!("skip {skip}; {token}; pub S = T;")).diagnostics
    };
    for (skip, token) in [
        (r#"r"\s+""#, r#"token T = "\n""#),
        (r#"r"\s+""#, r#"token T = r"\r?\n""#),
        (r#"r"\s+""#, r#"token T = r"\n\s*""#),
        (r#"r"//.*""#, r#"token T = r"//[a-z]+""#),
        (r#"nested("(*", "*)")"#, r#"token T = "(*)""#),
    ] {
        assert_reports(&warnings(skip, token), "a skip swallows token `T`");
    }
    for (skip, token) in [
        (r#"r"\s+""#, r#"#[immediate] token T = " ""#),
        (r#"r"\s""#, r#"token T = "\n""#),
        (r#"r"\s+""#, r#"token T = r"[^,]+""#),
        (r#"r"--.*""#, r#"token T = "-""#),
        (r#"r"//.*""#, r#"token T = r"///.*""#),
    ] {
        assert!(warnings(skip, token).is_empty(), "{skip} and {token}");
    }
}

#[test]
fn a_token_that_loses_wherever_it_may_come_is_a_warning() {
    let fixture = Fixture::new(
        r#"token Id = r"[a-z]+" - ("if"); token Int = r"[0-9]+"; token Key = r"[a-z]+|[0-9]+";
        token Short = r"[a-h]{2}"; token Sign = r"[+-]"; token Late = r"[a-z]+" then f;
        pub S = Id Int Key Short Sign Late "+" "-";"#,
    );
    let warnings = |sets: &[&[&str]]| {
        let sets: Vec<_> = sets.iter().map(|set| fixture.set(set)).collect();
        let mut diagnostics = Vec::new();
        fixture.lexicon.check_candidates(&fixture.grammar, &sets, &mut diagnostics);
        diagnostics
    };
    assert_reports(&warnings(&[&["Id", "Short"], &["Key", "Short"]]), "`Short` can never win");
    assert_reports(&warnings(&[&["Sign", "\"+\"", "\"-\""]]), "`Sign` can never win");
    assert!(warnings(&[&["Id", "Short"], &["Int", "Short"]]).is_empty());
    assert!(warnings(&[&["Id", "Int", "Key", "Late", "Sign", "\"+\""]]).is_empty());
}
