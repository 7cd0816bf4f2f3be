//! The tables that the papers print.

use super::{START, compile};
use crate::random;
use crate::textbook::{BottomUp, Grid, Lookahead, Membership, Precedence, TopDown, forks, listing};

/// Each row as `name | column=cell …`, without quotes and with the columns sorted.
fn rows(grid: &Grid) -> Vec<String> {
    let row = |(name, cells): &(String, std::collections::BTreeMap<usize, Vec<String>>)| {
        let cells =
            cells.iter().map(|(&at, cell)| format!("{}={}", grid.columns[at], cell.join("/")));
        let mut cells: Vec<String> = cells.map(|cell| cell.replace('"', "")).collect();
        cells.sort();
        format!("{} | {}", name.replace('"', ""), cells.join(", "))
    };
    grid.rows.iter().map(row).collect()
}

fn said(membership: Membership) -> String {
    match membership {
        Membership::Yes => "yes".to_owned(),
        Membership::No(_, reason) => reason,
        Membership::Unknown => "unknown".to_owned(),
    }
}

const EXPRESSIONS: &str = r#"
    pub E = T E1; E1 = "+" T E1 | ();
    T = F T1; T1 = "*" F T1 | ();
    F = "n" | "(" E ")";"#;

/// The lecture, section 19.
#[test]
fn first_and_follow_of_the_expression_grammar() {
    assert_eq!(
        rows(&TopDown::new(&compile(EXPRESSIONS)).sets()),
        [
            "E | FIRST=n (, FOLLOW=) $, nullable=no",
            "E1 | FIRST=+, FOLLOW=) $, nullable=yes",
            "T | FIRST=n (, FOLLOW=+ ) $, nullable=no",
            "T1 | FIRST=*, FOLLOW=+ ) $, nullable=yes",
            "F | FIRST=n (, FOLLOW=+ * ) $, nullable=no",
        ]
    );
}

#[test]
fn ll_table_of_the_expression_grammar() {
    let compiled = compile(EXPRESSIONS);
    let top_down = TopDown::new(&compiled);
    assert_eq!(
        rows(&top_down.ll_table()),
        [
            "E | (=T E1, n=T E1",
            "E1 | $=(), )=(), +=+ T E1",
            "T | (=F T1, n=F T1",
            "T1 | $=(), )=(), *=* F T1, +=()",
            "F | (=( E ), n=n",
        ]
    );
    assert_eq!(said(top_down.deterministic()), "yes");
}

/// The lecture, section 29. It numbers the states in another order.
#[test]
fn slr_table_of_assignments_has_one_conflict() {
    let compiled = compile(r#"pub S = L "=" R | R; L = "*" R | "v"; R = L;"#);
    let lr = BottomUp::new(&compiled).unwrap();
    assert_eq!(
        rows(&lr.tables(Lookahead::Slr)[0]),
        [
            "0 | *=s1, L=4, R=5, S=3, v=s2",
            "1 | *=s1, L=6, R=7, v=s2",
            "2 | $=r4, ==r4",
            "3 | $=accept",
            "4 | $=r5, ==s8/r5",
            "5 | $=r2",
            "6 | $=r5, ==r5",
            "7 | $=r3, ==r3",
            "8 | *=s1, L=6, R=9, v=s2",
            "9 | $=r1",
        ]
    );
    assert_eq!(said(lr.slr()), r#"state 4, after L, can reduce `R = L` or shift on "=""#);
    assert_eq!(rows(&lr.tables(Lookahead::Lalr)[0])[4], "4 | $=r5, ==s8");
    assert_eq!([lr.lalr(), lr.lr1()].map(said), ["yes", "yes"]);
}

#[test]
fn lr1_is_more_than_lalr() {
    let compiled =
        compile(r#"pub S = "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e"; A = "c"; B = "c";"#);
    let lr = BottomUp::new(&compiled).unwrap();
    let reason = said(lr.lalr());
    for piece in [r#"reduce `A = "c"`"#, r#"reduce `B = "c"`"#, r#"on "d" "e""#] {
        assert!(reason.contains(piece), "{reason}");
    }
    assert_eq!(said(lr.lr1()), "yes");
}

/// Polyakov and Ryazanov, tables 1 and 2. The exit row of `A` is garbled in the second; the prose
/// gives {c}. The row for the exit of `B` is missing; the prose gives {a, c, d, e, $}.
#[test]
fn table_form_and_select_sets_of_the_deterministic_diagram() {
    let compiled = compile(
        r#"token a = "a"; token b = "b"; token c = "c"; token d = "d"; token e = "e";
        diagram { pub entry S = 1; 1 -> a -> 3 -> B -> 4; 1 -> A -> 2 -> c -> 4 -> B -> 2; exit 4; }
        diagram { entry A = 5; 5 -> b -> 6 -> B -> 8; 5 -> B -> 7 -> d -> 8 -> a -> 5; exit 5, 8; }
        diagram { entry B = 9; 9 -> d -> 11; 9 -> e -> 10 -> B -> 11; exit 11; }"#,
    );
    let top_down = TopDown::new(&compiled);
    let tables = top_down.diagram_tables().concat();
    assert_eq!(
        Vec::from_iter(tables.iter().map(|table| rows(table).join("; "))),
        [
            "a | >1=3; c | 2=4; A | >1=2; B | 3=4, 4.=2",
            "a | >1=a; c | 2=c; A | >1=b c d e; B | 3=d e, 4.=d e; exit | 4.=$",
            "a | 8.=5; b | >5.=6; d | 7=8; B | 6=8, >5.=7",
            "a | 8.=a; b | >5.=b; d | 7=d; B | 6=d e, >5.=d e; exit | 8.=c, >5.=c",
            "d | >9=11; e | >9=10; B | 10=11",
            "d | >9=d; e | >9=e; B | 10=d e; exit | 11.=a c d e $",
        ]
    );
    assert_eq!(said(top_down.deterministic()), "yes");
}

/// Ryazanov and Nazina, section 7.
#[test]
fn entries_share_the_select_set_of_an_exit() {
    let compiled = compile(
        r#"diagram {
            pub entry S = 1; entry A = 2;
            1 -> "d" -> 3; 1 -> "a" -> 4; 1 -> A -> 4;
            2 -> "a" -> 3; 2 -> "b" -> 5 -> "b" -> 3; 4 -> "c" -> 3;
            exit 3;
        }"#,
    );
    let top_down = TopDown::new(&compiled);
    assert_eq!(rows(&top_down.diagram_tables()[0][1])[4..], ["A | >1=a b", "exit | 3.=c $"]);
    assert_eq!(
        said(top_down.deterministic()),
        r#"in S, A, "a" selects both the arc with "a" and the arc with A"#
    );
}

const SUMS: &str = r#"pub S = T | S "+" T; T = P | T "*" P; P = "(" S ")" | "id";"#;

/// Foster, 5.2. The scan has `) = (`, `id > (` and no `id > )`. No `(` can follow `)` or `id`, and by
/// the definition `id > )` holds.
#[test]
fn operator_relations_of_sums_and_products() {
    // Levels give the same relations as a rule for each level does.
    let with_levels = r#"token Plus = "+"; token Times = "*";
        pub S = "(" S ")" | "id" > #[left] S "*" S > #[left] S "+" S;"#;
    for items in [SUMS, with_levels] {
        let compiled = compile(items);
        let precedence = Precedence::new(&compiled).unwrap();
        let relations = precedence.operator_relations().unwrap();
        assert_eq!(said(precedence.operator()), "yes");
        let plain = |grid: &Grid| {
            let mut grid = grid.clone();
            let names = grid.columns.iter_mut().chain(grid.rows.iter_mut().map(|row| &mut row.0));
            names.for_each(|name| *name = name.replace("Plus", "+").replace("Times", "*"));
            rows(&grid)
        };
        assert_eq!(
            plain(&relations.table()),
            [
                "+ | (=<, )=>, *=<, +=>, id=<",
                "* | (=<, )=>, *=>, +=>, id=<",
                "( | (=<, )==, *=<, +=<, id=<",
                ") | )=>, *=>, +=>",
                "id | )=>, *=>, +=>",
            ]
        );
        // Foster has 6 for f of `)`, which fits too but is not the least.
        assert_eq!(
            plain(&relations.functions().unwrap()),
            ["+ | f=3, g=2", "* | f=5, g=4", "( | f=1, g=6", ") | f=5, g=1", "id | f=5, g=6"]
        );
    }
}

#[test]
fn an_operator_precedence_grammar_can_have_no_functions() {
    let compiled = compile(r#"pub S = "a" X | Y "d"; X = "b" "c" "b"; Y = "c" "d" "a";"#);
    let precedence = Precedence::new(&compiled).unwrap();
    let relations = precedence.operator_relations().unwrap();
    assert_eq!(said(precedence.operator()), "yes");
    assert_eq!(rows(&relations.table()), ["a | b=<, d=>", "d | a==", "b | c==", "c | b==, d=="]);
    assert!(relations.functions().is_none());
}

/// Foster, 5.3.
#[test]
fn two_more_rules_give_sums_simple_precedence() {
    let simple = |items| said(Precedence::new(&compile(items)).unwrap().simple());
    assert_eq!(simple(SUMS), r#"both "+" < T and "+" = T"#);
    let more = r#"pub S = U; U = T | U "+" T; T = V; V = P | V "*" P; P = "id" | "(" S ")";"#;
    assert_eq!(simple(more), "yes");
    assert_eq!(
        simple(r#"pub S = "a" A | "b" B; A = "x" "y"?; B = "x" "z"?;"#),
        r#"`A = "x" "y"?` and `B = "x" "z"?` can have the same children"#
    );
}

#[test]
fn what_is_no_operator_grammar() {
    let operator = |items| said(Precedence::new(&compile(items)).unwrap().operator());
    assert_eq!(operator(r#"pub S = A A; A = "a";"#), "the rules A and A stand side by side");
    assert_eq!(operator(r#"pub S = "a"*;"#), r#"`S = "a"*` can have no children"#);
    assert_eq!(operator(r#"pub S = S "+" S | "n";"#), r#"both "+" < "+" and "+" > "+""#);
}

/// Foster, chapter 6.
#[test]
fn left_recursion_runs_as_a_loop_and_a_common_start_is_taken_once() {
    let compiled = compile(r#"pub S = S "+" "n" | S "+" "m" | "n";"#);
    assert!(said(TopDown::new(&compiled).deterministic()).contains("selects both"));
    let moves = rows(&listing(&compiled)[1]).join("\n");
    assert_eq!(moves.matches("take +").count(), 1, "{moves}");
    assert!(!moves.contains("call") && !moves.contains("forks"), "{moves}");
}

#[test]
fn the_text_before_a_fork_obeys_lookahead() {
    let compiled = compile(
        r#"skip " "; pub S = !"x" P (A "c" "d" | B "c" "e"); P = "x" | "y" "y"; A = "a"; B = "a";"#,
    );
    let [fork] = &forks(&compiled)[..] else { panic!("one fork is expected") };
    assert_eq!((fork.text.as_deref(), &*fork.tokens.concat()), (Some("y y a"), r#""c""#));
    assert_eq!(fork.choices, [r#"make `B = "a"`"#, r#"make `A = "a"`"#]);
}

#[test]
fn the_classes_nest_and_exclude_ambiguity() {
    let mut members = [0; 5];
    for seed in super::seeds(300) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let random::RandomGrammar { items, compiled, alphabet } =
            random::grammar(&mut |bound| rng.usize(..bound));
        let (top_down, lr) = (TopDown::new(&compiled), BottomUp::new(&compiled).unwrap());
        let precedence = Precedence::new(&compiled).unwrap();
        let classes =
            [top_down.deterministic(), precedence.simple(), lr.slr(), lr.lalr(), lr.lr1()];
        let classes = classes.map(|class| matches!(class, Membership::Yes));
        (0..5).for_each(|class| members[class] += usize::from(classes[class]));
        assert!(classes[2..].is_sorted(), "{items}");
        assert!(!classes[0] || classes[4], "{items}");
        assert_eq!(forks(&compiled).is_empty(), compiled.running().is_deterministic(), "{items}");
        if classes[4] {
            random::short_texts(&alphabet, 4, |text| {
                let forest = compiled.parse_forest(START, text);
                assert!(forest.iter().all(|forest| forest.count() == 1), "{text:?} in {items}");
                forest.err().map(|error| error.span().start())
            });
        }
    }
    assert!(members.iter().all(|&count| count > super::seeds(300).count() / 30), "{members:?}");
}
