use super::{Automaton, Choice, Conflict, split_by_first_token};
use crate::diagrams::Diagrams;
use crate::runtime::Budget;

fn diagrams(items: &str) -> Diagrams {
    Diagrams::new(&crate::compile_str(&format!("mod m; {items}")).unwrap())
}

/// The conflicts of LALR(1), and those of LR(1).
fn conflicts(diagrams: &Diagrams) -> (Vec<Conflict>, Vec<Conflict>) {
    let budget = &mut Budget::new(100_000);
    let automaton = Automaton::new(diagrams, budget).unwrap();
    let merged = automaton.conflicts(diagrams, budget).unwrap();
    (merged, automaton.lr1_conflicts(diagrams, budget).unwrap())
}

#[test]
fn a_conflict_that_merging_made_is_not_one_of_lr1() {
    let counts = |items| {
        let (merged, canonical) = conflicts(&diagrams(items));
        (merged.len(), canonical.len())
    };
    let merged = "pub S = 'a' E 'c' | 'a' F 'd' | 'b' F 'c' | 'b' E 'd'; E = 'e'; F = 'e';";
    assert_eq!(counts(merged), (1, 0));
    assert_eq!(counts("pub S = 'a' E 'c' | 'a' F 'c' 'd'; E = 'e'; F = 'e';"), (1, 1));
}

#[test]
fn a_handle_with_two_beginnings_is_a_conflict() {
    let arcs = "1 -> 'a' -> 2 -> 'a' -> 2; 2 -> S -> 3; 2 -> 'b' -> 3;";
    let found = conflicts(&diagrams(&format!("diagram {{ pub entry S = 1; {arcs} exit 3; }}"))).1;
    assert!(!found.is_empty());
    assert!(found.iter().all(|it| matches!(it.choices, [Choice::Handle(_), Choice::Handle(_)])));
    assert!(conflicts(&diagrams("pub S = 'a'+ ('b' | 'x' S);")).1.is_empty());
}

#[test]
fn splitting_makes_a_not_before_a_rule_exact() {
    let plain = diagrams("pub S = B | C; B = !'x' A; C = !'y' A; A = 'x' | 'y' | A '+';");
    assert!(!conflicts(&plain).1.is_empty());
    let split = split_by_first_token(&plain, &mut Budget::new(100_000)).unwrap();
    assert!(split.nodes.iter().flat_map(|node| &node.arcs).all(|arc| arc.unless.is_empty()));
    assert!(conflicts(&split).0.is_empty());
}

#[test]
fn a_spent_budget_gives_no_automaton() {
    assert!(Automaton::new(&diagrams("pub S = 'a' S | 'b';"), &mut Budget::new(5)).is_none());
}
