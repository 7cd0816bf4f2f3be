use serde_json::json;

use crate::shell::{LIST, SUMS, Shell};

/// Even palindromes are unambiguous, which no lookahead proves.
const PALINDROMES: &str = r#"mod m; pub S = "a" S "a" | "b" S "b" | ();"#;

#[test]
fn each_verdict_is_one_line() {
    let shell = Shell::with(LIST);
    assert_eq!(shell.run("check g.sd").quiet(), "list: unambiguous\n");
    assert_eq!(shell.run("check g.sd --deep").quiet(), "list: unambiguous\n");
    let report = shell.run("check g.sd --format json").json();
    assert_eq!(report, [json!({"grammar": "list", "verdict": "unambiguous"})]);

    let undecided = Shell::with(PALINDROMES).run("check g.sd --format json").says(0, &["--deep"]);
    assert_eq!(undecided.json(), [json!({"grammar": "m", "verdict": "undecided"})]);
}

#[test]
fn a_witness_has_several_trees() {
    let quotes = r#"mod m; pub Sum = Sum "\"\\</svg>\n" Sum | "&";"#;
    for grammar in [SUMS, quotes] {
        let shell = Shell::with(grammar);
        let report = shell.run("check g.sd --format json").says(1, &["ambiguous"]).json().remove(0);
        assert_eq!((&report["verdict"], &report["start"]), (&json!("ambiguous"), &json!("Sum")));
        let witness = report["witness"].as_str().unwrap();
        assert_eq!(shell.feed("parse g.sd --format count", witness).quiet(), "2\n");
    }
}

#[test]
fn an_allowed_ambiguity_is_named_and_is_no_fault() {
    let out = Shell::with(&format!("#[ambiguous] {SUMS}")).run("check g.sd").quiet();
    assert!(out.starts_with("sums: ambiguous, which #[ambiguous] allows: "), "{out}");
}

#[test]
fn errors_and_warnings_show_their_places() {
    let shell = Shell::with("mod m;\npub S = Trem;\nTerm = \"é\" span:Nope;");
    let outcome = shell.run("check g.sd").says(1, &["`Trem`", "g.sd:2:9", "g.sd:3:17"]);
    assert_eq!(outcome.out, "m: 2 errors\n");
    let report = shell.run("check g.sd --format json").json();
    assert_eq!(report, [json!({"grammar": "m", "verdict": null})]);

    let unused = Shell::with("mod m; pub S = 'a';\nIdle = 'b';");
    unused.run("check g.sd").says(0, &["warning", "g.sd:2:1"]);
}

#[test]
fn names_that_the_generated_code_cannot_have_are_errors() {
    let shell = Shell::with(r#"mod m; pub S = span:"a" => A | "b" => A;"#);
    shell.run("check g.sd").says(1, &["`span` is already taken", "`A` is already defined"]);
}

#[test]
fn what_needs_rust_is_said() {
    let items = "mod m<Tok>; token N = Tok::N; pub S = S S | N;";
    Shell::with(items).run("check g.sd").says(1, &["the witness is their names"]);

    let thens = r#"mod m; token T = "<" then rest; pub S = S S | T;"#;
    assert_eq!(Shell::with(thens).run("check g.sd").says(0, &["`rest`"]).out, "m: undecided\n");
}
