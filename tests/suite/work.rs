//! Guards on speed, by counts of descriptors and nodes.

use sd_runtime::Stats;

sd_macros::grammar! {
    #[ambiguous]
    pub mod g;
    pub Sum = "n" | "(" Sum ")" > #[right] Sum "^" Sum > "-" Sum > #[left] Sum "*" Sum > #[left] Sum "+" Sum;

    pub Items = (A | B | "." | "[" Items "]")*;
    A = "x"* "a";
    B = "x"* "b";

    pub Late = List "x" "y";
    List = "x" List | "a" List | ();

    pub Greedy = X* X X?;
    X = "x";

    pub Worst = Worst Worst Worst | Worst Worst | "b";
}

sd_macros::grammar! {
    pub mod words;
    skip " ";
    token Id = r"[a-z]+";
    pub Both = "1" Words | "2" Words "end";
    Words = Id Words | ();
}

/// The counts of `parse` and of `parse_forest`.
macro_rules! work {
    ($rule:ty, $text:expr) => {{
        let (text, mut parser) = ($text, <$rule>::parser());
        parser.parse(&text).unwrap();
        let typed = parser.stats();
        assert_eq!(parser.parse_forest(&text).unwrap().count(), 1);
        [typed, parser.stats()]
    }};
}

fn assert_linear(work: impl Fn(usize) -> [Stats; 2]) {
    for (small, large) in work(500).into_iter().zip(work(5_000)) {
        assert!(large.descriptors() <= 13 * small.descriptors(), "{small:?} {large:?}");
        assert!(large.forest_nodes() <= 13 * small.forest_nodes(), "{small:?} {large:?}");
    }
}

#[test]
fn operators_never_fork() {
    for stats in work!(g::Sum, vec!["n*-n^n"; 25_000].join("+"))
        .into_iter()
        .chain(work!(g::Sum, vec!["n"; 100_000].join("+")))
    {
        assert_eq!((stats.descriptors(), stats.fast_tokens()), (0, stats.tokens()));
    }
}

#[test]
fn repetition_that_could_stop_anywhere_never_forks() {
    let [typed, forest] = work!(g::Greedy, "x".repeat(10_000));
    assert_eq!((typed.descriptors(), forest.descriptors(), typed.tokens()), (0, 0, 10_000));
}

#[test]
fn a_fork_costs_only_its_neighbourhood() {
    let around = |n| format!("{}xxa{}", "[.".repeat(n), ".]".repeat(n));
    for (small, large) in work!(g::Items, around(1)).into_iter().zip(work!(g::Items, around(5_000)))
    {
        assert_eq!(large.descriptors(), small.descriptors());
        assert_eq!(large.tokens() - large.fast_tokens(), 3);
    }
}

#[test]
fn a_list_whose_every_item_forks_is_linear() {
    assert_linear(|n| work!(g::Items, "xxxxxxxxaxxxxxxxxb".repeat(n)));
}

#[test]
fn right_recursion_with_a_late_decision_is_linear() {
    assert_linear(|n| work!(g::Late, "x".repeat(n) + "y"));
    assert_linear(|n| work!(g::Late, "ax".repeat(n) + "y"));
    assert_linear(|n| work!(g::Late, "a".repeat(n) + &"xa".repeat(n) + "xy"));
    let tree = g::Late::parse_tree(&("x".repeat(100) + "y")).unwrap().to_string();
    assert_eq!(
        tree,
        format!(r#"(Late {}(List){} "x" "y")"#, r#"(List "x" "#.repeat(99), ")".repeat(99))
    );
}

#[test]
fn a_keyword_that_a_deep_stack_keeps_refusing_is_linear() {
    assert_linear(|n| work!(words::Both, format!("1{}", " end".repeat(n))));
}

#[test]
fn the_worst_case_is_cubic() {
    let mut parser = g::Worst::parser();
    parser.parse_forest(&"b".repeat(60)).unwrap();
    assert!(parser.stats().forest_nodes() < 60 * 60 * 60 / 3 + 3 * 60 * 60, "{:?}", parser.stats());
    assert!(parser.stats().descriptors() < 2 * 60 * 60, "{:?}", parser.stats());
}
