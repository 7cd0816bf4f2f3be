use std::collections::BTreeSet;

use serde_json::Value;

use crate::shell::{LIST, Outcome, Shell};

const STATEMENTS: &str = r##"mod m;
skip r"\s+";
token Name = r"[a-z]+" - keywords;
#[immediate] token Header = r"#[^\n]*";
#[immediate] token Text = r#"[^"{]+"#;
pub File = Header? Statement*;
Statement = "if" Expr "then" Statement ("else" Statement | !"else") | Name "=" Expr ";" | Loop;
Expr = Name | "\"" (Text | "{" Expr "}")* "\"" | "[" items:(Name ":" Expr | "..") %% "," "]"
    > "not" Expr > #[left] Expr ("+" | "-") Expr > #[nonassoc] Expr ("<" | "==") Expr;
diagram { entry Loop = 1; 1 -> "do" -> 2 -> Statement -> 2 -> "od" -> 3; exit 3; }
"##;

fn sentences(outcome: &Outcome) -> Vec<String> {
    outcome.json().iter().map(|it| it.as_str().unwrap().to_owned()).collect()
}

/// Each rule with the alternatives, and each token, in the trees of the sentences.
fn covered(shell: &Shell, sentences: &[String]) -> BTreeSet<String> {
    let trees = |sentence: &String| {
        let mut parsed = shell.feed("parse g.sd --format json", sentence).says(0, &[]).json();
        parsed[0]["trees"].take().as_array().unwrap().clone()
    };
    let mut pending: Vec<Value> = sentences.iter().flat_map(trees).collect();
    let mut covered = BTreeSet::new();
    while let Some(node) = pending.pop() {
        covered.insert(match node["rule"].as_str() {
            Some(rule) => format!("{rule} {}", node["alternative"]),
            None => node["token"].as_str().unwrap().to_owned(),
        });
        pending.extend(node["children"].as_array().into_iter().flatten().cloned());
    }
    covered
}

#[test]
fn sentences_parse_and_cover_every_alternative_and_token() {
    let shell = Shell::with(STATEMENTS);
    for seed in 0..3 {
        let outcome = shell.run(&format!("generate g.sd --format json --seed {seed}"));
        assert_eq!(outcome.messages, "");
        let covered = covered(&shell, &sentences(&outcome));
        let (alternatives, tokens) = (1 + 3 + 6 + 1, 23);
        assert_eq!(covered.len(), alternatives + tokens, "{covered:?}");
    }
}

#[test]
fn the_seed_decides_and_the_count_is_exact() {
    let shell = Shell::with(LIST);
    let made = |seed| shell.run(&format!("generate g.sd --count 40 --seed {seed}")).quiet();
    assert_eq!(made(1), made(1));
    assert_ne!(made(1), made(2));
    assert_eq!(made(1).lines().collect::<BTreeSet<_>>().len(), 40);

    let small = Shell::with("mod m; pub S = 'a' | 'b';");
    assert_eq!(small.run("generate g.sd").quiet(), "a\nb\n");
    assert_eq!(small.run("generate g.sd --count 5").quiet().lines().count(), 5);
    small.run("generate g.sd --count 1").says(0, &["too small to cover 1 alternative: `S 2`"]);
}

#[test]
fn what_it_cannot_cover_is_said() {
    let shell = Shell::with(
        r#"mod m; token Long = "[[" then long;
        pub S = "a" | Long | #[prefer] "b" | B | !"c" "c" | "[" "["; B = "b"; pub Other = "o";"#,
    );
    let phrases = [
        "alternative 2 of `S`",
        "`then` function",
        "alternative 4 of `S`",
        "alternative 5 of `S`",
        "alternative 6 of `S`",
        "alternative 1 of `B`",
        "does not lead there: `Other`",
        "no sentence holds `Long`",
    ];
    assert_eq!(shell.run("generate g.sd --rule S").says(0, &phrases).out, "a\nb\n");
}

#[test]
fn cycles_and_astronomical_sentences_end() {
    let cyclic = Shell::with(r#"mod m; pub S = S | S S | "x"** | ();"#);
    let outcome = cyclic.run("generate g.sd --size 4 --format json").says(0, &[]);
    assert_eq!((outcome.json().is_empty(), &*outcome.messages), (false, ""));

    let doubling: String = (0..80).map(|n| format!("A{n} = A{0} A{0};", n + 1)).collect();
    let huge = Shell::with(&format!("mod m; pub S = 'a' | A0; {doubling} A80 = 'x';"));
    assert_eq!(huge.run("generate g.sd").says(0, &["alternative 2 of `S`", "too long"]).out, "a\n");
}

#[test]
fn sentences_with_line_ends_can_be_kept_apart() {
    let shell = Shell::with(r#"mod m; pub S = "a" "\n" "b";"#);
    shell.run("generate g.sd").says(0, &["line ends", "--format json"]);
    shell.run("generate g.sd --out out").quiet();
    assert_eq!(shell.read("out/0001.txt"), "a\nb");
}
