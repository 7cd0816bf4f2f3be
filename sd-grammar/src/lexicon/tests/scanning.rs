//! The table scanner, rule by rule.

use super::*;

#[test]
fn the_longest_wins_then_a_literal_then_the_earlier_pattern_then_a_skip() {
    let fixture = Fixture::new(
        r#"skip r" +", r"1+;?"; token Dec = r"[0-9]+"; token Hex = r"[0-9a-f]+";
        pub S = Hex Dec "7" "=" "==";"#,
    );
    assert_eq!(fixture.scan("12 12f 7 77 === 11 11; ?"), "Dec:12|Hex:12f|7|Dec:77|==|=|Dec:11|?23");
    assert_eq!(fixture.scan_without("7 == 1", &["\"7\"", "Dec", "\"==\""]), "Hex:7|=|=|Hex:1");
    assert_eq!(fixture.scan_without("11", &["Dec", "Hex"]), "");
}

#[test]
fn viability_is_asked_only_in_a_contest() {
    let fixture = Fixture::new(r#"skip " "; pub S = "a" "b" "bb";"#);
    let never = |display: &str| panic!("asked about {display}");
    let tokens = fixture.scan_by(fixture.lexicon.lend(), "a b a", &mut Budget::new(1), &never);
    assert_eq!(tokens, ["a", "b", "a"]);
}

#[test]
fn keywords_are_whole_words() {
    let fixture =
        Fixture::new(r#"skip " "; token Id = r"[a-z]+"; pub S = "in" "IN" "1" "é" "·" Id;"#);
    assert_eq!(fixture.scan("in inx IN1 in·"), "in|Id:inx|IN|1|in|·");
    assert_eq!(fixture.scan("in1 iné"), "Id:in|1|Id:in|é");
}

#[test]
fn a_subtracted_match_does_not_back_off() {
    let fixture = Fixture::new(
        r#"skip " "; token Id = r"[a-z]+" - keywords; token Up = r"[A-Z]+" - ("AB" | "C");
        pub S = "if" Id Up;"#,
    );
    assert_eq!(fixture.scan_without("i iff if", &["\"if\""]), "Id:i|Id:iff|if");
    assert_eq!(fixture.scan("A ABC AB"), "Up:A|Up:ABC|?6");
}

#[test]
fn a_part_keeps_its_subtraction() {
    let fixture = Fixture::new(
        r#"skip " "; token Id = r"[a-z]+" - keywords; token Label = Id ":"; pub S = "do" ":" Id Label;"#,
    );
    assert_eq!(fixture.scan("d: do: don:"), "Label:d:|do|:|Label:don:");
}

#[test]
fn a_refused_match_does_not_back_off() {
    let fixture = Fixture::new(r#"skip " "; token N = r"[0-9]+" !r" *x"; pub S = N;"#);
    assert_eq!(fixture.scan("12 34  x"), "N:12|?3");
    assert_eq!(fixture.scan("12"), "N:12");
}

#[test]
fn tokens_are_built_from_tokens() {
    let fixture = Fixture::new(
        r#"skip Blank, Comment; token Blank = " "; token Comment = r"<.*?>"; token D = r"[0-9]*";
        token List = "[" (D "." D ("e" D)?) %% "," "]"; pub S = List;"#,
    );
    assert_eq!(fixture.scan("[1.,.2e3,] <a> [.] <b>[]"), "List:[1.,.2e3,]|List:[.]|?22");
}

#[test]
fn nested_delimiters_balance() {
    let fixture = Fixture::new(r#"skip nested("/*", "*/"), nested("|", "||"); pub S = "x" "/";"#);
    assert_eq!(fixture.scan("x/* é/**/ */x/*/ */|x||x/* /* */"), "x|x|x|/|?26");
}

#[test]
fn an_immediate_token_stops_skips_and_does_not_follow_them() {
    let fixture =
        Fixture::new(r#"skip r"[ #]+"; #[immediate] token Text = r"[ a]+"; pub S = Text "b";"#);
    assert_eq!(fixture.scan(" a #b #b"), "Text: a |b|Text: |b");
    assert_eq!(fixture.scan("#a"), "?1");
    assert_eq!(fixture.scan_without(" b", &["Text"]), "b");
}

#[test]
fn ignoring_case_folds_literals_and_subtracted_words_but_not_patterns() {
    let fixture = Fixture::with(
        "#[ignore_case]",
        r#"skip " ", nested("rem", "mer"); token Id = r"[a-zσς]+" - keywords - ("no");
        token Hex = "0x" r"[a-f]+"; pub S = "ASK" "Σ" Id Hex;"#,
    );
    assert_eq!(
        fixture.scan("Ask aſ\u{212A} ς σσ 0Xa REM Rem meR MER"),
        "Ask|aſ\u{212A}|ς|Id:σσ|Hex:0Xa"
    );
    assert_eq!(fixture.scan("ASKS"), "?0");
    assert_eq!(fixture.scan("no"), "?0");
    assert_eq!(fixture.scan("0xA"), "?0");
}

#[test]
fn then_adds_to_the_length_and_cannot_leave_the_text() {
    let fixture =
        Fixture::new(r#"token T = r"[0-9]" then f; token Pair = r"[0-9]a"; pub S = T Pair;"#);
    let tables = runtime::Lexicon {
        thens: &[|digit, _| digit.parse().ok().map(|it| if it == 9 { usize::MAX } else { it })],
        ..fixture.lexicon.lend()
    };
    let scan = |text| fixture.scan_by(tables, text, &mut Budget::new(9), &|_| true).join("|");
    assert_eq!(scan("2ab0a2é"), "T:2ab|Pair:0a|T:2é");
    assert_eq!([scan("1é"), scan("3é"), scan("9"), scan("5a")], ["?0", "?0", "?0", "Pair:5a"]);
    assert_eq!(fixture.scan("0"), "?0");
}

#[test]
fn reading_in_vain_spends_the_budget() {
    let grammars = [
        r#"skip r"(?s)/\*.*?\*/"; pub S = "/" "*" "x";"#,
        r#"skip nested("/*", "*/"); pub S = "/" "*" "x";"#,
        r#"skip "/*" then f; pub S = "/" "*" "x";"#,
        r#"token T = r"[/*x]+" !"!"; pub S = "/" "*" "x" T;"#,
        r#"token T = "/" !r"[/*x]*\?"; pub S = "*" "x" T;"#,
        r#"token Loser = r"[/*x]+"; pub S = "/" "*" "x" Loser;"#,
        r#"#[immediate] token Loser = r"[/*x]+"; pub S = "/" "*" "x" Loser;"#,
    ];
    for grammar in grammars {
        let fixture = Fixture::new(grammar);
        let tables = runtime::Lexicon { thens: &[|_, _| None], ..fixture.lexicon.lend() };
        let scan = |count: usize, budget: &mut Budget| {
            fixture.scan_by(tables, &("/*x".repeat(count) + "!"), budget, &|it| it != "Loser")
        };
        assert_eq!(scan(10, &mut Budget::new(1)).len(), 31, "{grammar}");
        let mut budget = Budget::new(100_000);
        assert!(scan(10_000, &mut budget).len() < 100 && budget.is_spent(), "{grammar}");
    }
}

#[test]
fn long_tokens_and_failed_tests_cost_nothing() {
    let fixture = Fixture::new(
        r#"skip r" +"; token Type = r"[a-z]+" then f; token Id = r"[a-z]+"; token N = r"[0-9]+";
        pub S = Type Id N;"#,
    );
    let tables = runtime::Lexicon { thens: &[|_, _| None], ..fixture.lexicon.lend() };
    let text = "abc ".repeat(1000) + &"1".repeat(1000);
    assert_eq!(fixture.scan_by(tables, &text, &mut Budget::new(1), &|_| true).len(), 1001);
}

#[test]
fn unfinished_tokens_run_off_the_end() {
    let fixture = Fixture::new(
        r#"skip r" +", nested("(*", "*)"); token Id = r"[a-z]+" - ("if"); token Str = r"'[^'\n]*'";
        token Long = "[[" then f; token No = r"<.*>"; pub S = Id Str Long No "..";"#,
    );
    let tables = runtime::Lexicon { thens: &[|_, _| None], ..fixture.lexicon.lend() };
    let (all, no) = (fixture.all(), fixture.token("No").0);
    let open = |text| {
        let candidates = runtime::TokenSet(all.words());
        tables.runs_off_the_end(text, 0, candidates, &mut Budget::new(9), &mut |kind| kind.0 != no)
    };
    for text in [" 'a", " (* (* *)", " (", " .", " if", " [[ a"] {
        assert_eq!(open(text), Some(1), "{text}");
    }
    for text in [" ", " 'a\n", " (* *)", " .a", " if ", " <a", " ..", " ?"] {
        assert_eq!(open(text), None, "{text}");
    }
}
