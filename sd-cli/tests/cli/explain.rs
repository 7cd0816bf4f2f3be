use crate::shell::{SUMS, Shell};

const ASSIGNMENTS: &str = r#"mod assignments;
pub S = L "=" R | R;
L = "*" R | "v";
R = L;
"#;

const TAGS: &str = r#"mod tags;
pub S = A "x" "y" | B "x" "z";
A = "a";
B = "a";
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

The parser never forks.
"#;
    assert_eq!(Shell::with(ASSIGNMENTS).run("explain g.sd").quiet(), summary);
    let fork = r#"The parser may fork at 1 place.

g.sd:4:5: in B, at state 6
  after   "a"
  on      "x"
  it can  make `B = "a"`
  or      make `A = "a"`
"#;
    assert!(Shell::with(TAGS).run("explain g.sd").quiet().ends_with(fork));
    assert!(shown(TAGS, "machine").contains("6 (forks)"));
}

#[test]
fn a_few_forks_are_listed_and_those_that_need_no_keyword_come_first() {
    let mut grammar =
        r#"mod g; skip " "; token N = "0"; pub S = "(" "(" (C ";" "x" | D ";" "y")"#.to_owned();
    let mut rules = "; C = N; D = N;".to_owned();
    for n in 0..12 {
        grammar += &format!(r#" | A{n} "x" "y" | B{n} "x" "z""#);
        rules += &format!(r#" A{n} = "w{n}"; B{n} = "w{n}";"#);
    }
    let shell = Shell::with(&(grammar + &rules));
    let few = shell.run("explain g.sd").quiet();
    assert!(few.contains("13 places") && few.contains("`--all` lists the other 3."), "{few}");
    let afters: Vec<_> = few.lines().filter(|line| line.starts_with("  after")).collect();
    assert_eq!((afters.len(), afters[0]), (10, r#"  after   "( ( 0""#));
    assert_eq!(shell.run("explain g.sd --all").quiet().matches("  after").count(), 13);
}

#[test]
fn an_ambiguous_grammar_is_explained_but_a_faulty_one_is_not() {
    assert!(Shell::with(SUMS).run("explain g.sd").quiet().contains("  on      \"-\"\n"));
    Shell::with("mod g; pub S = Missing;").run("explain g.sd").says(1, &["Missing"]);
    Shell::with(SUMS).run("explain g.sd --show nothing").says(2, &["precedence"]);
}

#[test]
fn a_fork_on_user_tokens_is_reached_by_their_names() {
    let grammar = "mod g<T>; token X = T::X; token Y = T::Y; pub S = A Y X | B Y Y; A = X; B = X;";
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
        ("machine", ["S: 4 / R: 12", "make `R = L`"]),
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
