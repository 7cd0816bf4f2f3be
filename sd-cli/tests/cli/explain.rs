use crate::shell::{LIST, SUMS, Shell};

const ASSIGNMENTS: &str = r#"mod assignments;
pub S = L "=" R | R;
L = "*" R | "v";
R = L;
"#;

fn shown(grammar: &str, what: &str) -> String {
    Shell::with(grammar).run(&format!("explain g.sd --show {what}")).quiet()
}

#[test]
fn the_summary_gives_each_class_and_each_fork() {
    let summary = r#"LL(1), or deterministic diagrams: no
  g.sd:2:19: in S, "v" selects both the arc with L and the arc with R
SLR(1): no
  g.sd:4:5: state 4, after L, can reduce `R = L` or shift on "="
LALR(1): yes
LR(1): yes
operator precedence: yes
simple precedence: no
  g.sd:2:9: both L = "=" and L > "="

The parser forks at 1 node.

g.sd:2:9: in S, at state 3
  after   ""
  on      "*" "v"
  it can  call L
  or      call R
"#;
    assert_eq!(Shell::with(ASSIGNMENTS).run("explain g.sd").quiet(), summary);
    assert!(Shell::with(LIST).run("explain g.sd").quiet().ends_with("The parser never forks.\n"));
}

#[test]
fn an_ambiguous_grammar_is_explained_but_a_faulty_one_is_not() {
    assert!(Shell::with(SUMS).run("explain g.sd").quiet().contains("  on      \"-\"\n"));
    Shell::with("mod g; pub S = Missing;").run("explain g.sd").says(1, &["Missing"]);
    Shell::with(SUMS).run("explain g.sd --show nothing").says(2, &["precedence"]);
}

#[test]
fn a_fork_on_user_tokens_is_reached_by_their_names() {
    let grammar = "mod g<T>; token X = T::X; token Y = T::Y; pub S = X (A | B); A = Y; B = Y Y;";
    assert!(Shell::with(grammar).run("explain g.sd").quiet().contains("after   the tokens X\n"));
}

#[test]
fn each_table_is_shown() {
    let sets = r#"Nullable, FIRST and FOLLOW
     nullable  FIRST    FOLLOW
  S  no        "*" "v"  $
  L  no        "*" "v"  "=" $
  R  no        "*" "v"  "=" $
"#;
    assert_eq!(shown(ASSIGNMENTS, "sets"), sets);
    for (what, pieces) in [
        ("select", ["S: arcs", "R: select sets"]),
        ("ll", ["LL(1) table", r#"L "=" R / R"#]),
        ("slr", ["s8 / r5", "r5  R = L"]),
        ("lr", ["LALR(1)", "accept"]),
        ("precedence", ["Operator precedence functions", "Simple precedence relations"]),
        ("machine", ["3 (forks)", "make `R = L`"]),
    ] {
        let table = shown(ASSIGNMENTS, what);
        assert!(pieces.iter().all(|piece| table.contains(piece)), "{table}");
    }
    assert!(shown(SUMS, "precedence").contains("No functions f and g fit"));
    assert!(shown(r#"mod g; pub S = "a"*;"#, "precedence").contains("can have no children"));
}

#[test]
fn a_wide_table_is_listed_row_by_row() {
    let words = Vec::from_iter((0..30).map(|number| format!("\"word{number}\"")));
    let table = shown(&format!("mod g; pub S = {};", words.join(" | ")), "ll");
    assert!(table.contains("\n  S\n    \"word0\": \"word0\"\n"), "{table}");
}
