//! Guards on speed, by counts of descriptors and nodes.
#![allow(deprecated, reason = "some of these tokens hide others, or cut words")]

use sd_runtime::Stats;

sd_macros::grammar! {
    #[ambiguous]
    pub mod g;
    pub Sum = "n" | "(" Sum ")" > #[right] Sum "^" Sum > "-" Sum > #[left] Sum "*" Sum > #[left] Sum "+" Sum;

    pub Items = (A | B | "." | "[" Items "]")*;
    // Each `x` is a node of one rule or the other, and only the letter after them says which.
    A = X* "a";
    B = Y* "b";
    Y = "x";

    pub Late = List "x" "y";
    List = "x" List | "a" List | ();

    pub Mutual = Link "x" "y";
    Link = Short | Long | ();
    Short = "x" Link;
    Long = "x" "z" Link;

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

sd_macros::grammar! {
    pub mod shapes;
    skip " ";
    token Name = r"[a-z]" - keywords;

    pub Shared = (Assign | Call)*;
    Assign = Path "=" Name ";";
    Call = Path "(" Shared ")" ";";
    Path = Name % ".";

    pub Indirect = Var "=" Prefix | Invoke;
    Prefix = Var | Invoke;
    Var = Name | Prefix "." Name;
    Invoke = Prefix "(" ")";

    pub Middle = "drop" ("if" "exists")? Word Word? ";" | "drop" Target "!";
    Word = Name | "if";
    Target = Word "." Name;

    pub Tower = T1 % ",";
    T1 = T2 % "|";
    T2 = T3 % "^";
    T3 = T4 % "&";
    T4 = T5 % "+";
    T5 = T6 % "*";
    T6 = Name;

    pub Either = Type "(" Tower ")" "?" | Value "(" Tower ")" "!";
    Type = Name;
    Value = Name;

    pub Stack = "(" List ")" | "[" List "," "]";
    List = Name | Name "," List;

    pub Trailing = "(" Row ["," "..."?] ")" | "[" Row "," Name "!" "]";
    Row = Row "," Name | Name;

    pub Guarded = "(" (!"if" Word "=" Name | !"drop" Target) ")";
}

sd_macros::grammar! {
    pub mod scoped;
    skip " ";
    token Name = r"[a-z]";
    token Text = r"[^'{]+";
    token Quoted = r"[^`{]+";

    pub Lines = (Assign | Value @newline)*;
    Assign = Name "=" Value @newline;
    Value = Name | Call | Template;
    Call = Name Arguments;
    #[skip(.., "\n")] Arguments = "(" (Keyword | Value) % "," ")";
    Keyword = Name "=" Value;
    #[skip()] Template = "'" (Text | Hole)* "'" | "`" (Quoted | Hole)* "`";
    #[skip(..)] Hole = "{" Value "}";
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
    for (small, large) in work(1_000).into_iter().zip(work(10_000)) {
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

fn assert_never_forks(work: [Stats; 2]) {
    assert_eq!(work.map(|stats| stats.descriptors()), [0, 0]);
}

#[test]
fn rules_that_begin_alike_never_fork() {
    assert_never_forks(work!(shapes::Shared, "a.b.c = d; a.b(c = d; e();); f = g;"));
}

#[test]
fn left_recursion_through_other_rules_never_forks() {
    assert_never_forks(work!(shapes::Indirect, "a().b().c = d.e()"));
    assert_never_forks(work!(shapes::Indirect, "a.b()()"));
}

#[test]
fn children_that_begin_alike_within_a_rule_never_fork() {
    for text in ["drop if exists a;", "drop if a;", "drop a b;", "drop if.a!"] {
        assert_never_forks(work!(shapes::Middle, text));
    }
}

#[test]
fn children_behind_different_guards_never_fork() {
    for text in ["(a = b)", "(a.b)", "(if.b)"] {
        assert_never_forks(work!(shapes::Guarded, text));
    }
    assert!(shapes::Guarded::recognize("(if = b)").is_err());
}

#[test]
fn rules_with_skips_of_their_own_never_fork() {
    assert_never_forks(work!(scoped::Lines, "a = f(b = g(\nc)\n, d(e))\nf(a)\n'x{ f(a) } y'\n"));
    assert!(scoped::Lines::recognize("f(a)\n(b)\n").is_err());
}

#[test]
fn a_long_rival_that_cannot_be_taken_leaves_the_text_as_it_is() {
    let text = format!("'{{a}} b'\n{}`{{a}} c`\n", "f(a)\n".repeat(30));
    let lines = scoped::Lines::parse(&text).unwrap();
    let scoped::Value::Template(scoped::Template::Alt1(first)) = &lines.value[0] else { panic!() };
    assert_eq!((first.text[0].text(), lines.value.len()), (" b", 32));
}

#[test]
fn an_operand_climbs_a_tower_in_one_node() {
    let nodes = |n| work!(shapes::Tower, vec!["a"; n].join(","))[1].forest_nodes();
    // The name's node, the next rule's, the rest of the tower, and two to join the list.
    assert_eq!(nodes(102) - nodes(2), 5 * 100);
    let tree = shapes::Tower::parse_forest("a*b").unwrap().trees().next().unwrap();
    assert_eq!(tree.to_string(), r#"(Tower (T1 (T2 (T3 (T4 (T5 (T6 "a") "*" (T6 "b")))))))"#);
}

#[test]
fn a_fork_that_the_stack_settles_costs_no_descriptor() {
    assert_never_forks(work!(shapes::Stack, "(a, b, c)"));
}

#[test]
fn a_fork_that_the_second_token_settles_costs_no_descriptor() {
    for text in ["(a, b, c)", "(a, b,)", "(a, ...)"] {
        assert_never_forks(work!(shapes::Trailing, text));
    }
    // Here it takes the third.
    assert_ne!(work!(shapes::Trailing, "[a, b, c!]").map(|it| it.descriptors()), [0, 0]);
    assert_eq!(shapes::Trailing::parse("(a, b, !)").unwrap_err().span().range(), 7..8);
}

#[test]
fn a_call_that_two_readings_share_costs_no_descriptors() {
    let descriptors = |n| {
        work!(shapes::Either, format!("x({})!", vec!["a*b"; n].join(",")))
            .map(|it| it.descriptors())
    };
    assert_eq!(descriptors(1000), descriptors(1));
    assert_ne!(descriptors(1), [0, 0]);
}

#[test]
fn a_fork_costs_only_its_neighbourhood() {
    let around = |n| format!("{}xxa{}", "[.".repeat(n), ".]".repeat(n));
    for (small, large) in work!(g::Items, around(1)).into_iter().zip(work!(g::Items, around(5_000)))
    {
        assert_eq!(large.descriptors(), small.descriptors());
        assert_eq!(large.tokens() - large.fast_tokens(), 2);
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
    assert_linear(|n| work!(g::Mutual, "x".repeat(n) + "y"));
    assert_linear(|n| work!(g::Mutual, "xzxx".repeat(n) + "y"));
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
