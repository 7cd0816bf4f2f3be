//! What can be done with a forest and with an untyped tree.

use sd_runtime::{Count, ErrorKind, ForestFold, Span, Token, WalkEvent};

sd_macros::grammar! {
    #[ambiguous]
    pub mod g;
    skip r"\s+", r"#[^\n]*";
    pub Sum = Sum "+" Sum | "n";
    pub Worst = Worst Worst Worst | Worst Worst | "b";
    pub Cycle = Round | "x";
    Round = Cycle;
    pub Blanks = Blank*;
    Blank = ();
    pub Levels = "n" > Levels "*" Levels > #[left] Levels "+" Levels;
    pub Marks = Mark Mark;
    Mark = "\"" | "&" | "\\" | ();
    pub Grouped = "(" pair:(Sum "," Sum) ")";
    pub Stubborn = #[prefer] Stubborn | "x";
    pub Firm = #[prefer] "x" | Firm;
}

fn sum(operands: usize) -> String {
    vec!["n"; operands].join("+")
}

#[test]
fn counts_are_exact_until_they_overflow() {
    let count = |operands| g::Sum::parse_forest(&sum(operands)).unwrap().count();
    assert_eq!(count(21), 6_564_120_420);
    assert_eq!(count(61).to_string(), "1583850964596120042686772779038896");
    assert_eq!(count(80), Count::Larger);
    assert_eq!(g::Worst::parse_forest(&"b".repeat(24)).unwrap().count(), 280_080_119_609_550);
}

#[test]
fn trees_are_lazy_and_distinct() {
    let mut trees: Vec<String> =
        g::Sum::parse_forest(&sum(6)).unwrap().trees().map(|tree| tree.to_string()).collect();
    trees.sort();
    trees.dedup();
    assert_eq!(trees.len(), 42);
    assert_eq!(g::Sum::parse_forest(&sum(80)).unwrap().trees().take(3).count(), 3);
}

#[test]
fn a_cyclic_forest_lists_the_trees_that_repeat_no_node() {
    let forest = g::Cycle::parse_forest("x").unwrap();
    assert_eq!(forest.count().to_string(), "infinite");
    assert_eq!(forest.trees().map(|tree| tree.to_string()).collect::<Vec<_>>(), [r#"(Cycle "x")"#]);
    let forest = g::Blanks::parse_forest("").unwrap();
    assert_eq!(forest.count(), Count::Infinite);
    assert!(forest.trees().any(|tree| tree.to_string() == "(Blanks (Blank))"));
}

#[test]
fn a_preference_never_takes_the_last_tree() {
    assert_eq!(g::Stubborn::parse_forest("x").unwrap().trees().count(), 1);
    assert!(matches!(g::Firm::parse("x"), Ok(g::Firm::X(_))));
}

#[test]
fn ambiguities_come_outermost_first_with_their_readings() {
    let forest = g::Sum::parse_forest("n+n+n+n").unwrap();
    let found: Vec<_> = forest
        .ambiguities()
        .map(|node| (node.rule(), node.span().range(), node.readings().count()))
        .collect();
    assert_eq!(found, [("Sum", 0..7, 3), ("Sum", 0..5, 2), ("Sum", 2..7, 2)]);
    let mut readings: Vec<_> = forest
        .ambiguities()
        .last()
        .unwrap()
        .readings()
        .map(|reading| reading.to_string())
        .collect();
    readings.sort();
    assert_eq!(
        readings,
        [r#"(Sum (Sum "n") "+" (Sum "n+n"))"#, r#"(Sum (Sum "n+n") "+" (Sum "n"))"#]
    );
    assert_eq!(g::Sum::parse_forest("n+n").unwrap().ambiguities().count(), 0);
}

#[test]
fn trees_part_at_the_rule_and_not_at_a_group_or_level_around_it() {
    let forest = g::Grouped::parse_forest("(n+n+n,n)").unwrap();
    assert_eq!(
        forest.ambiguities().map(|node| (node.rule(), node.span().range())).collect::<Vec<_>>(),
        [("Sum", 1..6)]
    );
    let forest = g::Levels::parse_forest("n+n*n*n").unwrap();
    assert_eq!(
        forest.ambiguities().map(|node| (node.rule(), node.span().range())).collect::<Vec<_>>(),
        [("Levels", 2..7)]
    );
}

#[test]
fn a_closure_chooses_one_tree() {
    let text = sum(4);
    let forest = g::Sum::parse_forest(&text).unwrap();
    let left = forest
        .choose(|node| {
            node.readings().max_by_key(|reading| reading.children().next().unwrap().span().end())
        })
        .unwrap();
    assert_eq!(
        left.to_string(),
        r#"(Sum (Sum (Sum (Sum "n") "+" (Sum "n")) "+" (Sum "n")) "+" (Sum "n"))"#
    );
    assert_eq!(left.to_ast().unwrap().span().range(), 0..7);
    assert_eq!(forest.choose(|_| None).unwrap_err().kind(), ErrorKind::Ambiguous);

    let foreign = forest.ambiguities().last().unwrap().readings().next();
    assert!(forest.choose(|_| foreign.clone()).is_err());
}

#[test]
fn choosing_a_cycle_is_an_error() {
    let forest = g::Cycle::parse_forest("x").unwrap();
    let with = |alternative| {
        forest.choose(|node| node.readings().find(|reading| reading.alternative() == alternative))
    };
    assert_eq!(with(0).unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(with(1).unwrap().to_string(), r#"(Cycle "x")"#);
}

/// The least height of any tree.
struct Flattest;

impl<'i> ForestFold<'i> for Flattest {
    type Value = usize;

    fn empty(&mut self) -> usize {
        0
    }

    fn token(&mut self, _: &'i str, _: Token<'i>) -> usize {
        0
    }

    fn then(&mut self, first: usize, second: usize) -> usize {
        first.max(second)
    }

    fn node(&mut self, _: &'i str, _: usize, _: Span, children: usize) -> usize {
        children + 1
    }

    fn either(&mut self, one: usize, other: usize) -> usize {
        one.min(other)
    }
}

#[test]
fn a_fold_covers_more_trees_than_could_be_listed() {
    assert_eq!(g::Sum::parse_forest(&sum(64)).unwrap().fold(&mut Flattest), Some(7));
    assert_eq!(g::Grouped::parse_forest("(n,n)").unwrap().fold(&mut Flattest), Some(2));
    assert_eq!(g::Cycle::parse_forest("x").unwrap().fold(&mut Flattest), None);
}

#[test]
fn a_drawing_keeps_text_as_text_and_shows_each_reading() {
    let dot = g::Marks::parse_forest("\"&").unwrap().to_dot();
    assert!(dot.contains(r#"label="\"\\\"\"""#) && dot.contains(r#"label="\"&amp;\"""#), "{dot}");
    assert_eq!(dot.matches("shape=point").count(), 0);
    assert_eq!(g::Marks::parse_forest("\\").unwrap().to_dot().matches("shape=point").count(), 2);
}

#[test]
fn a_walk_adds_up_to_the_input() {
    let text = "\u{feff} n # one\n+ n ";
    let tree = g::Sum::parse_tree(text).unwrap();
    let pieces = tree.walk().map(|event| match event {
        WalkEvent::Token(token) => token.text(),
        WalkEvent::Skipped(text) => text,
        _ => "",
    });
    assert_eq!(pieces.collect::<String>(), text);
    let children: Vec<_> = tree
        .root()
        .children()
        .map(|child| (child.name(), child.alternative(), child.is_token()))
        .collect();
    assert_eq!(children, [("Sum", Some(1), false), ("\"+\"", None, true), ("Sum", Some(1), false)]);
}

#[test]
fn two_trees_are_an_error_only_if_the_rest_parses() {
    assert_eq!(g::Grouped::parse("(n+n+n,n)").unwrap_err().kind(), ErrorKind::Ambiguous);
    assert_eq!(g::Grouped::parse_tree("(n+n+n,n)").unwrap_err().span().range(), 1..6);
    assert_eq!(g::Grouped::parse("(n+n+n,n").unwrap_err().kind(), ErrorKind::Syntax);
    assert!(g::Grouped::recognize("(n+n+n,n)").is_ok());
}
