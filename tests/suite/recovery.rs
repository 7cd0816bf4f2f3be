//! `parse_recovering`: single repairs, then properties over random texts and grammars.

use sd_grammar::model::{RuleId, TokenId};
use sd_runtime::{Error, ErrorKind, WalkEvent};

#[cfg(feature = "beyond-the-engine")]
mod blocks;
mod trees;

use trees::walked;

sd_macros::grammar! {
    mod script;

    skip r"\s+", nested("/*", "*/");
    token Name = r"[a-z]+" - keywords;
    token Num = r"[0-9]+";
    token Str = r#""([^"\\\n]|\\n)*""#;
    #[immediate] token Text = r"[^`$]+";

    pub Program = Stmt*;
    Stmt = "let" Name [":" Type] "=" value:Expr ";" => Let
        | "while" Expr "do" Stmt* "end" => While
        | Name "(" [Expr % ","] ")" ";" => Call;
    Type = Name ["<" Type ">"];
    Expr = Num | Name | Str | "(" Expr ")" => Group | "`" (Text | "${" Expr "}")* "`" => Template
        > #[left] l:Expr op:("*" | "+" | ">>") r:Expr => Binary;
}

/// What each error says of its repair. A tree must come back.
#[track_caller]
fn repairs(text: &str) -> Vec<String> {
    let (tree, errors) = script::Program::parse_recovering(text);
    assert!(tree.is_some(), "{errors:?}");
    let repair = |error: &Error| error.message().split_once("repaired by ").unwrap().1.to_string();
    errors.iter().map(repair).collect()
}

#[test]
fn one_mistake_gets_one_repair() {
    let cases = [
        ("let a = 1 let b = 2;", r#"inserting ";""#),
        ("let a = 1\nlet b = 2;", r#"inserting ";" at 1:10"#),
        ("f(1 2);", r#"inserting ",""#),
        ("let a = = 1;", r#"deleting "=""#),
        ("let a ; 1;", r#"replacing ";" with "=""#),
        ("let = a 1;", r#"swapping "=" and "a""#),
        ("a do f(); end", r#"inserting "while" at 1:1"#),
        ("let a = 1 @#?;", r#"deleting "@#?""#),
        ("f(\"ab c);\ng();", r#"replacing "\"ab c" with Str"#),
        ("f(\"a\\q b\");", r#"replacing "\"a\\q b\"" with Str"#),
        ("let a = \"abc;\ng();", r#"replacing "\"abc" with Str"#),
        ("f(\"x, \"y\", \"z\");", r#"replacing "\"x" at 1:3 with Str"#),
        ("f(1, x y\", \"z\");", r#"replacing "x y\"" at 1:6 with Str"#),
        ("while a do f(); en", r#"replacing "en" at 1:17 with "end""#),
        ("whiel a do f(); end", r#"replacing "whiel" at 1:1 with "while""#),
        ("f(); /* g(", r#"deleting "/* g(""#),
        ("while a do f((1", r#"inserting ")" ")" ";" "end""#),
        ("f(); ) ) = = ) ) = = g();", r#"deleting ") ) = = ) ) = =""#),
        // After each repair the text is scanned as it would have been.
        ("let a b<c<d>> = 1;", r#"inserting ":""#),
        ("let a `let ; ${1} (`;", r#"inserting "=""#),
    ];
    let actual = cases.map(|(text, _)| (text, repairs(text).join(" AND ")));
    assert_eq!(actual, cases.map(|(text, repair)| (text, repair.to_string())));
}

#[test]
fn three_mistakes_in_neighbouring_statements_give_three_errors() {
    let (tree, errors) = script::Program::parse_recovering("let a = ;\nlet b 2;\nf(1,, 2);");
    let places: Vec<_> = errors.iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(places, [(1, 9), (2, 7), (3, 5)]);
    let statements = tree.unwrap().stmt;
    let [script::Stmt::Let(first), _, _] = &statements[..] else { panic!("{statements:?}") };
    assert_eq!(first.value.span().range(), 7..7);
    assert!(matches!(first.value, script::Expr::Name(name) if name.is_missing()), "{first:?}");
}

#[test]
fn long_and_deep_inputs_are_repaired_in_bounded_memory() {
    let half = "f(1, (a + 2));\n".repeat(10_000);
    let text = format!("{half}let a 1;{half}f(");
    let (tree, errors) = script::Program::parser().memory_limit(8 << 20).parse_recovering(&text);
    assert_eq!((tree.map(|tree| tree.stmt.len()), errors.len()), (Some(20_002), 2), "{errors:?}");
    assert_eq!(repairs(&format!("f({}1", "(".repeat(30_000))).len(), 1);
    assert_eq!(repairs(&format!("f(); {} g();", "= ) ".repeat(30_000))).len(), 1);
}

#[test]
fn each_further_mistake_costs_the_same() {
    let text = "let a = 1; f(a 2); let b = (a + 1);\n".repeat(300);
    let mut parser = script::Program::parser().error_limit(300).step_limit(300 * 20_000);
    let (tree, errors) = parser.parse_recovering(&*text);
    assert_eq!((tree.is_some(), errors.len(), errors[299].line()), (true, 300, 300));
}

sd_macros::grammar! {
    mod sums(log: &mut Vec<u32>);

    skip " ";
    token Num = r"[0-9]+";
    pub Sum -> u32 = terms:Term % "+" => { terms.iter().sum() };
    Term -> u32 = n:Num => { log.push(n.text().parse()?); log[log.len() - 1] };
}

#[test]
fn actions_run_once_on_the_state() {
    for (text, mistakes) in [("1 + 2 + 3", 0), ("1 + 2 3", 1)] {
        let mut log = Vec::new();
        let (sum, errors) = sums::Sum::parse_recovering(text, &mut log);
        assert_eq!((sum, errors.len(), log), (Some(6), mistakes, vec![1, 2, 3]));
    }
}

#[test]
fn an_action_that_fails_on_a_missing_token_is_no_second_error() {
    let (sum, errors) = sums::Sum::parse_recovering("1 +", &mut Vec::new());
    assert_eq!((sum, errors.len(), errors[0].kind()), (None, 1, ErrorKind::Syntax));
    assert!(errors[0].message().contains("an action then failed"), "{errors:?}");

    let (sum, errors) = sums::Sum::parse_recovering("99999999999 + 1 2", &mut Vec::new());
    let kinds: Vec<ErrorKind> = errors.iter().map(Error::kind).collect();
    assert_eq!((sum, kinds), (None, vec![ErrorKind::Action, ErrorKind::Syntax]));
}

sd_macros::grammar! {
    #[ambiguous]
    mod items<char>;

    token "+" = '+';
    token One = '1';
    pub Sum = l:Sum "+" r:Sum => Add | One;
}

#[test]
fn an_ambiguous_repair_is_not_resolved_silently() {
    let kinds = |text: &str| {
        let items: Vec<char> = text.chars().collect();
        let (tree, errors) = items::Sum::parse_recovering(&items);
        (tree.is_some(), errors.iter().map(Error::kind).collect::<Vec<_>>())
    };
    assert_eq!(kinds("1+?1"), (true, vec![ErrorKind::Syntax]));
    assert_eq!(kinds("1+1+"), (false, vec![ErrorKind::Ambiguous, ErrorKind::Syntax]));
    assert_eq!(kinds("1+1+1"), (false, vec![ErrorKind::Ambiguous]));
}

#[test]
fn any_text_gets_a_tree_and_a_valid_one_gets_that_of_parse() {
    const PIECES: [&str; 24] = [
        "let a = 1;",
        "f(a, `x${1}`);",
        "while a do ",
        " end ",
        "let b: c<d<e>> = (1 >> 2);",
        " ",
        "\r\n",
        "let ",
        "a",
        "1",
        "=",
        ";",
        "(",
        ")",
        "`",
        "${",
        "}",
        "\"",
        "\\",
        "/*",
        "*/",
        ">",
        "é",
        "\u{feff}",
    ];
    let (random, mut valid) = (&mut fastrand::Rng::with_seed(7), 0);
    for _ in 0..1500 {
        let choices = random.usize(2..=PIECES.len());
        let text: String =
            (0..random.usize(..12)).map(|_| PIECES[random.usize(..choices)]).collect();
        let (tree, errors) = script::Program::parse_recovering(&text);
        let (untyped, same_errors) = script::Program::parse_tree_recovering(&text);
        assert_eq!(walked(&mut untyped.walk_with_skips()), text);
        assert_eq!((&untyped.to_ast().ok(), &same_errors), (&tree, &errors), "{text:?}");
        match script::Program::parse(&text) {
            Ok(parsed) => {
                valid += 1;
                assert_eq!((tree, errors), (Some(parsed), Vec::new()));
            }
            Err(error) => {
                assert!(tree.is_some(), "{text:?}: {errors:?}");
                assert!(errors[0].to_string().starts_with(&error.to_string()), "{text:?}");
                assert_eq!(errors[0].is_incomplete(), error.is_incomplete(), "{text:?}");
                assert!(errors.is_sorted_by_key(|error| error.span().start()), "{text:?}");
                assert!(errors.iter().all(|error| error.render(&text).contains('^')));
            }
        }
    }
    assert!(valid > 100);
}

fn random_grammar(random: &mut fastrand::Rng) -> String {
    const SYMBOLS: [&str; 12] =
        ["'a'", "'b'", "'c'", "'a'", "'b'", "'c'?", "A", "B", "C", "B*", "()", "!'a'"];
    let mut source = String::from("#[ambiguous] mod g; pub ");
    for rule in ["A", "B", "C"] {
        let alternative = |_| {
            let symbols = (0..random.usize(1..4)).map(|_| SYMBOLS[random.usize(..SYMBOLS.len())]);
            symbols.collect::<Vec<_>>().join(" ")
        };
        source += &format!("{rule} = {};", [(); 2].map(alternative).join(" | "));
    }
    source
}

#[test]
fn any_text_has_a_tree_in_any_grammar_and_its_tokens_parse() {
    let (random, start, mut repaired) = (&mut fastrand::Rng::with_seed(11), RuleId(0), 0);
    for _ in 0..300 {
        let source = random_grammar(random);
        let Ok(compiled) = sd_grammar::compile_str(&source) else { continue };
        for _ in 0..10 {
            let text: String = (0..random.usize(..9)).map(|_| random.char('a'..='d')).collect();
            let (tree, errors) = compiled.interpreter(start).parse_tree_recovering(&text);
            let has_mistakes = errors.iter().any(|error| error.kind() == ErrorKind::Syntax);
            assert_eq!(has_mistakes, compiled.recognize(start, &text).is_err(), "{source} {text}");
            assert_eq!(walked(&mut tree.walk()), text, "{source}");
            // A `!` can lead a parse to where nothing finishes it.
            let is_unrepaired =
                |it: &Error| it.kind() == ErrorKind::Syntax && !it.message().contains("repaired");
            if errors.iter().any(is_unrepaired) {
                assert!(source.contains('!'), "{source} {text}: {errors:?}");
                continue;
            }
            let kind = |event| match event {
                WalkEvent::Token(token) => {
                    compiled.grammar.tokens.iter().position(|it| it.display == token.name())
                }
                _ => None,
            };
            let kinds: Vec<TokenId> = tree.walk().filter_map(kind).map(TokenId::new).collect();
            assert!(compiled.parse_kinds(start, &kinds).is_ok(), "{source} {text}");
            repaired += usize::from(has_mistakes);
        }
    }
    assert!(repaired > 500, "{repaired}");
}
