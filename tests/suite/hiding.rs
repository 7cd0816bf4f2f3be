//! Soft words, a literal in any case, and scannerless grammars, through generated code.

use sd_runtime::{Completion, ErrorKind, ForestFold, Span, Token};

sd_macros::grammar! {
    mod soft;

    skip r"\s+";
    #[soft("match")] token Name = r"[a-z]+" - keywords;
    pub Block = Stmt % ";";
    Stmt = "match" Name ":" => Match | target:Name "=" values:Name % "," => Assign | "del" Name => Del;
}

fn shown(completions: Vec<Completion>) -> String {
    let mut shown =
        Vec::from_iter(completions.iter().map(|it| format!("{}@{:?}", it.name(), it.span())));
    shown.sort();
    shown.join(" ")
}

#[test]
fn a_soft_word_fills_the_field_of_its_token() {
    let text = "match = a, match , match; match match :";
    let block = soft::Block::parse(text).unwrap();
    let [soft::Stmt::Assign(assign), soft::Stmt::Match(head)] = &block.stmt[..] else { panic!() };
    assert_eq!(
        format!("{:?} {:?} {:?}", assign.target, assign.values, head.name),
        r#""match"@0..5 ["a"@8..9, "match"@11..16, "match"@19..24] "match"@32..37"#
    );
    let tree = soft::Block::parse_tree(text).unwrap();
    let leaf = tree.root().children().next().unwrap().children().next().unwrap();
    assert_eq!((leaf.name(), leaf.is_token(), leaf.alternative()), ("Name", true, None));
    assert_eq!(leaf.children().len(), 0);
    assert_eq!(tree.to_ast(), Ok(block));
}

#[test]
fn a_soft_word_is_expected_only_as_itself() {
    let expected =
        |text| soft::Block::parse(text).unwrap_err().expected().collect::<Vec<_>>().join(" ");
    assert_eq!(expected("a = ="), "Name");
    assert_eq!(expected("="), r#"Name "match" "del""#);
    let at = |text: &str| shown(soft::Block::parser().completions(text, text.len()).unwrap());
    assert_eq!(at("del "), "Name@4..4");
    assert_eq!(at("del mat"), r#"";"@7..7 Name@4..7 end of input@7..7"#);
    assert_eq!(at("del match"), r#"";"@9..9 Name@4..9 end of input@9..9"#);
    let (block, errors) = soft::Block::parse_recovering("a = ; match = b");
    assert_eq!((block.unwrap().stmt.len(), errors.len()), (2, 1));
    assert!(!errors[0].to_string().contains("match"), "{}", errors[0]);
}

#[test]
fn an_error_says_when_a_keyword_beat_a_name() {
    let message = r#"1:5: found "=", expected Name; "del" was read as a keyword"#;
    assert_eq!(soft::Block::parse("del = a").unwrap_err().to_string(), message);
    assert!(soft::Block::parse_recovering("del = a").1[0].to_string().starts_with(message));
    assert_eq!(
        soft::Block::parse("del :").unwrap_err().to_string(),
        r#"1:5: found ":", expected Name"#
    );
}

sd_macros::grammar! {
    #[ignore_case]
    mod narrow;

    skip " ";
    #[soft(keywords)] token Name = r"[a-z]+" !"?";
    pub S = Name "?"? "=" | "go" "?"? "!" | Stop;
    Stop = "stop";
}

#[test]
fn a_soft_word_is_its_token_only_where_that_matches() {
    for text in ["go =", "go ? =", "go!", "go?!", "GO!", "stop=", "STOP"] {
        assert!(narrow::S::parse(text).is_ok(), "{text}");
    }
    for text in ["go?=", "GO =", "Stop="] {
        assert!(narrow::S::parse(text).is_err(), "{text}");
    }
}

sd_macros::grammar! {
    mod query;

    skip " ";
    #[ignore_case] token Select = "select";
    token Name = r"[A-Za-z]+" - keywords;
    token Flag = "-" Select;
    pub S = "select" Name ["as" alias:Name] Flag?;
}

#[test]
fn one_literal_can_ignore_case() {
    for (text, error) in [
        ("SELECT a", None),
        ("seLect AS as Selects -SELECT", None),
        ("select a AS b", Some(9)),
        ("SELECTa", Some(0)),
        ("select SeLeCt", Some(7)),
    ] {
        assert_eq!(query::S::parse(text).err().map(|it| it.span().start()), error, "{text}");
        assert_eq!(query::S::parse_tree(text).is_ok(), error.is_none(), "{text}");
    }
    assert!(query::S::parse("select SELECT").unwrap_err().to_string().ends_with("is reserved"));
}

sd_macros::grammar! {
    #[scannerless]
    mod verbs;

    token Stem = r"\p{Ll}+";
    token Year = r"[0-9]{4}";
    pub Verbs = Verb % ", ";
    Verb = Stem "ing" Mark? ["-" years:Year % "/"];
    Mark -> usize = marks:("!" | "?!")+ => { marks.iter().map(|it| it.text().len()).product() };
}

#[test]
fn each_match_is_one_leaf() {
    let text = "singing?!!?!-2024/2025, éing";
    let verbs = verbs::Verbs::parse(text).unwrap();
    let [first, second] = &verbs.verb[..] else { panic!() };
    assert_eq!(
        format!("{:?} {:?} {:?} {:?}", first.stem, first.mark, first.years, second.stem),
        r#""sing"@0..4 Some(4) ["2024"@13..17, "2025"@18..22] "é"@24..26"#
    );
    let tree = verbs::Verbs::parse_tree(text).unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(Verbs (Verb "sing" "ing" (Mark "?!" "!" "?!") "-" "2024" "/" "2025") ", " (Verb "é" "ing"))"#
    );
    assert_eq!(tree.to_ast(), Ok(verbs));
}

#[test]
fn errors_prefixes_and_completions_speak_of_whole_tokens() {
    let error = |text| verbs::Verbs::parse(text).unwrap_err();
    assert_eq!(error("sing-20x4").to_string(), r#"1:8: found "x", expected more of Year"#);
    assert_eq!(error("sing-x").to_string(), r#"1:6: found "x", expected Year"#);
    assert!(error("sing-20").is_incomplete());
    assert_eq!(verbs::Verbs::parser().parse_prefix("sing-20x4").unwrap().1, 4);
    let at = |text: &str| verbs::Verbs::parser().completions(text, text.len()).unwrap();
    assert_eq!(shown(at("sin")), r#""ing"@1..3 "ing"@3..3 Stem@0..3"#);
    assert_eq!(shown(at("sing-20")), "Year@5..7");
    assert_eq!(at("sing,")[0].literal(), Some(", "));
    let (verbs, errors) = verbs::Verbs::parse_recovering("sing-202, ring");
    assert_eq!((verbs.unwrap().verb[0].years[0].text(), errors.len()), ("202", 1));
}

sd_macros::grammar! {
    #[scannerless] #[ambiguous]
    mod words;

    token Word = r"[a-z]+";
    pub S = Word+;
}

/// Lists the leaves of every tree.
struct Splits;

impl<'i> ForestFold<'i> for Splits {
    type Value = Vec<String>;

    fn empty(&mut self) -> Vec<String> {
        vec![String::new()]
    }

    fn token(&mut self, name: &'i str, token: Token<'i>) -> Vec<String> {
        assert_eq!(name, "Word");
        vec![format!("<{token}>")]
    }

    fn then(&mut self, first: Vec<String>, second: Vec<String>) -> Vec<String> {
        first
            .iter()
            .flat_map(|one| second.iter().map(move |other| format!("{one}{other}")))
            .collect()
    }

    fn node(&mut self, rule: &'i str, _: usize, _: Span, children: Vec<String>) -> Vec<String> {
        assert_eq!(rule, "S");
        children
    }

    fn either(&mut self, one: Vec<String>, other: Vec<String>) -> Vec<String> {
        [one, other].concat()
    }
}

#[test]
fn a_forest_shows_leaves_as_tokens() {
    assert_eq!(words::S::parse("ab").unwrap_err().kind(), ErrorKind::Ambiguous);
    let forest = words::S::parse_forest("abc").unwrap();
    let mut splits = forest.fold(&mut Splits).unwrap();
    splits.sort();
    assert_eq!(splits, ["<a><b><c>", "<a><bc>", "<ab><c>", "<abc>"]);
    let node = forest.ambiguities().next().unwrap();
    assert!(node.readings().all(|it| it.children().all(|child| child.is_token())));
    assert_eq!(forest.to_dot().matches("ellipse").count(), 6);
    let whole = forest.choose(|node| node.readings().min_by_key(|it| it.children().len()));
    assert_eq!(whole.unwrap().to_ast().unwrap().word[0].text(), "abc");
}
