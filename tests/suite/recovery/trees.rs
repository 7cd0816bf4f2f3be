//! `parse_tree_recovering`, and the text between tokens.

use sd_runtime::{ErrorKind, Skip, WalkEvent};

use super::{items, script};

/// All the text that a walk goes through.
pub fn walked(events: &mut dyn Iterator<Item = WalkEvent<'_, '_>>) -> String {
    String::from_iter(events.map(|event| match event {
        WalkEvent::Token(token) => token.text(),
        WalkEvent::Skip(skip) => skip.text(),
        WalkEvent::Skipped(text) | WalkEvent::Deleted(text) => text,
        _ => "",
    }))
}

#[test]
fn inserted_tokens_are_marked_and_deleted_text_is_an_event() {
    let (tree, errors) = script::Program::parse_tree_recovering("? f(1 /* a */ 2); g(); ?");
    let expected = r#"<deleted "?"> (Program (Stmt "f" "(" (Expr "1") <missing ","> (Expr "2") ")" ";") (Stmt "g" "(" ")" ";")) <deleted "?">"#;
    assert_eq!((&*tree.to_string(), errors.len()), (expected, 3));
}

#[test]
fn past_a_limit_the_rest_is_one_stretch() {
    let text = "f(1); g(1 2); h(1); ".repeat(2000);
    let fresh = script::Program::parser;
    for (mut parser, is_finished) in [
        (fresh().error_limit(0), true),
        (fresh().error_limit(3), true),
        (fresh().step_limit(3), false),
        (fresh().step_limit(30_000), false),
        (fresh().memory_limit(20_000), false),
        (fresh().depth_limit(1), false),
    ] {
        let (tree, errors) = parser.parse_tree_recovering(&*text);
        assert_eq!(walked(&mut tree.walk_with_skips()), text);
        assert!(errors.iter().any(|error| error.kind() == ErrorKind::Limit), "{errors:?}");
        let rest = tree.walk().filter(|event| matches!(event, WalkEvent::Deleted(_)));
        assert!(matches!(rest.last(), Some(WalkEvent::Deleted(rest)) if text.ends_with(rest)));
        assert_eq!((tree.root().name(), tree.to_ast().is_ok()), ("Program", is_finished));
    }
}

#[test]
fn your_own_tokens_get_a_tree_even_if_they_have_several() {
    let input = ['1', '+', '?', '1', '+', '1'];
    let (tree, errors) = items::Sum::parse_tree_recovering(&input);
    let kinds = Vec::from_iter(errors.iter().map(|error| error.kind()));
    assert_eq!(kinds, [ErrorKind::Ambiguous, ErrorKind::Syntax]);
    let piece = |event| match event {
        WalkEvent::Token(token) => token.text(),
        WalkEvent::Deleted(items) => items,
        _ => &[][..],
    };
    assert_eq!(Vec::from_iter(tree.walk().map(piece)).concat(), input);
}

sd_macros::grammar! {
    mod blocks;

    skip r"[ \t]+", Comment;
    token Comment = r"#[^\r\n]*";
    token Blank = r"[ \n]";
    #[soft("if")] token Name = r"[a-z]+" - keywords;

    pub File = Stmt*;
    Stmt = Call @newline | "if" Name ":" @newline @indent Stmt+ @dedent => If
        | #[error = "write if"] "when" @newline => When;
    Call = Name [Arguments];
    #[skip(Blank, Comment)] Arguments = "(" [Name % ","] ")";
}

fn names<'i>(skips: impl Iterator<Item = Skip<'i>>) -> String {
    Vec::from_iter(skips.map(|skip| format!("{}:{:?}", skip.name(), skip.text()))).join(" ")
}

#[test]
fn each_skip_comes_with_its_name() {
    let tree = blocks::File::parse_tree("\u{feff}f  (a, # b\n c)\n\n# d\ng").unwrap();
    let skips = tree.walk_with_skips().filter_map(|event| match event {
        WalkEvent::Skip(skip) => Some(skip),
        _ => None,
    });
    let expected = [
        r#"byte-order mark:"\u{feff}" r"[ \t]+":"  ""#,
        r##"Blank:" " Comment:"# b" Blank:"\n" Blank:" ""##,
        r##"end of line:"\n" Comment:"# d" end of line:"\n""##,
    ];
    assert_eq!(names(skips), expected.join(" "));
}

#[test]
fn a_typed_node_finds_the_skips_around_it() {
    let text = "/* a */ f(); /* b */ ? /* c */\ng();";
    let tree = script::Program::parse_tree_recovering(text).0;
    let program = script::Program::parse_recovering(text).0.unwrap();
    let [first, second] = [0, 1].map(|index| program.stmt[index].span());
    assert_eq!(names(tree.skips_before(first)), r#"nested("/*", "*/"):"/* a */" r"\s+":" ""#);
    let between = String::from_iter(tree.skips_after(first).map(Skip::text));
    assert_eq!(between, " /* b */  /* c */\n");
    assert!(tree.skips_after(first).eq(tree.skips_before(second)));
    assert_eq!(tree.skips_after(second).count(), 0);
}

#[test]
fn only_an_inserted_token_of_layout_is_missing() {
    let missing = |text| {
        let name = |event| match event {
            WalkEvent::Token(token) if token.is_missing() => Some(token.name()),
            _ => None,
        };
        Vec::from_iter(blocks::File::parse_tree_recovering(text).0.walk().filter_map(name))
    };
    assert_eq!(missing("if a:\n  b"), [""; 0]);
    assert_eq!(missing("if a:\n  b() c()"), ["end of line"]);
    assert_eq!(missing("if a:\n  b(c\n  d(e)\nf"), ["\")\""]);
}

sd_macros::grammar! {
    #[scannerless]
    mod dates;

    token Word = r"[a-z]+";
    token Year = r"[0-9]{4}";
    pub Dates = (Word "-" Year | "(" Dates ")" "\n") % ", ";
}

/// Long enough for checkpoints, and so for leaps and for trees that go on from the middle.
fn damaged(piece: &str, end: &str, random: &mut fastrand::Rng) -> String {
    let mut text = piece.repeat(random.usize(..120)) + end;
    for _ in 0..random.usize(..4) {
        let (at, from) = (random.usize(..=text.len()), random.usize(..piece.len()));
        let removed = at..text.len().min(at + random.usize(..3));
        text.replace_range(removed, &piece[from..piece.len().min(from + random.usize(..3))]);
    }
    text
}

#[test]
fn layout_scopes_soft_words_and_characters_all_give_a_whole_tree() {
    macro_rules! check {
        ($rule:path, $text:expr) => {{
            use $rule as Rule;
            let text = &$text;
            let (tree, errors) = Rule::parse_tree_recovering(text);
            assert_eq!(walked(&mut tree.walk_with_skips()), *text);
            assert_eq!(errors.is_empty(), Rule::parse(text).is_ok());
            let (value, same_errors) = Rule::parse_recovering(text);
            assert_eq!(same_errors, errors, "{text:?}");
            assert!(value.is_some() && value == tree.to_ast().ok(), "{text:?}: {errors:?}");
        }};
    }
    let random = &mut fastrand::Rng::with_seed(9);
    for round in 0..60 {
        let piece = "if a:\n  if(b, # c\n d)\n  if if:\n\n    e\n  f(g)\nh\n";
        check!(blocks::File, damaged(piece, if round % 4 == 0 { "when\n" } else { "" }, random));
        check!(dates::Dates, damaged("ab-2024, (c-1999)\n, ", "d-2000", random));
    }
}
