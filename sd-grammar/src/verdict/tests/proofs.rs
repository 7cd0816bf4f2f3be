use super::{Effort, Verdict, compile, errors, judge, judged};
use crate::verdict::Stage;

/// Gives the last stage that the proof needed.
#[track_caller]
fn proved(items: &str) -> Option<Stage> {
    let mut last = None;
    let verdict = judge(&compile(items), Effort::deep(|it| last = Some(it.stage))).verdict;
    assert_eq!(verdict, Verdict::Unambiguous, "{items}");
    assert_eq!(judged(items).verdict, Verdict::Unambiguous, "{items}");
    last
}

#[test]
fn a_deterministic_machine_needs_no_automaton() {
    assert_eq!(proved("pub S = 'a'* | '(' S ')';"), None);
}

#[test]
fn lr_grammars_need_no_search() {
    for items in [
        "pub S = L '=' R | R; L = '*' R | 'v'; R = L;",
        "pub S = X | Y; X = 'b' | 'l' X; Y = 'c' | 'l' Y;",
        // LR(1), but not LALR(1).
        "pub S = 'a' E 'c' | 'a' F 'd' | 'b' F 'c' | 'b' E 'd'; E = 'e'; F = 'e';",
        "pub S = '<' E '>' | E '=' | N '!'; N = 'n'; E = N > #[right] E '^' E > '-' E > #[left] E '+' E;",
    ] {
        assert_eq!(proved(items), Some(Stage::Automaton), "{items}");
    }
}

#[test]
fn a_not_is_exact_before_rules_and_through_empty_ones() {
    for items in [
        "pub S = !'x' A | !'y' A; A = 'x' | 'y' | A '+';",
        "pub S = !'x' A 'c' | A 'd' | B; A = 'x' | 'y' | A '+'; B = 'x' 'c';",
        "pub S = !'x' N A | B; N = (); A = 'x' | 'y'; B = 'x';",
        "pub S = N A | B; N = M; M = !'x'; A = 'x' | 'y'; B = 'x';",
        "pub S = 'n' > #[left] S !'-' S > '-' S > #[left] S '-' S;",
        "pub S = I | J | 'x'; I = 'i' S !'e'; J = 'i' S 'e' S;",
    ] {
        assert!(matches!(proved(items), None | Some(Stage::Automaton)), "{items}");
    }
}

#[test]
fn more_lookahead_settles_conflicts() {
    for items in [
        "pub S = A 'x' 'y' | B 'x' 'z'; A = 'a'; B = 'a';",
        "pub S = A 'x'* 'y' | B 'x'* 'z'; A = 'a'; B = 'a';",
        "pub S = L 'x' 'y'; L = 'x' L | ();",
        "pub S = '<' E '>' | '#' E '+' '#'; E = 'n' > #[left] E '+' E > #[left] E '>' E;",
        "pub S = (N '=' N+)*; N = 'n';",
    ] {
        proved(items);
    }
}

#[test]
fn a_preference_settles_an_overlap() {
    let rules = "D = 'n' '*' 'n' ';'; P = 'n' % '*' ';';";
    proved(&format!("pub S = #[prefer] D | P; {rules}"));
    proved("pub S = T*; T = #[prefer] 'x' 'y'? | 'x' 'z'?;");
    for spoilt in ["pub S = #[prefer] D | #[prefer] P;", "pub S = #[prefer] 'z' | D | P;"] {
        assert_eq!(errors(&format!("{spoilt} {rules}")).len(), 1);
    }
}

#[test]
fn handles_that_begin_in_two_places_are_not_proved() {
    // No state has two actions here: only the start of the handle is in doubt.
    let items = "diagram { pub entry S = 1; 1 -> 'a' -> 2 -> 'a' -> 2; 2 -> S -> 3; 2 -> 'b' -> 3; exit 3; }";
    assert_eq!(super::witness(items), "aab");
}

const PALINDROMES: &str = "pub S = 'a' S 'a' | 'b' S 'b' | 'a' | 'b';";

#[test]
fn undecided_is_an_error_only_on_request() {
    let judgement = judged(PALINDROMES);
    assert_eq!((judgement.verdict, judgement.diagnostics.len()), (Verdict::Undecided, 0));
    let errors = errors(&format!("#[unambiguous] mod m; {PALINDROMES}"));
    let decision = r#"after `"a"`, with `"a"` next, the parser can end `S` or go on in `S`"#;
    assert!(matches!(&errors[..], [only] if only.contains(decision)), "{errors:?}");
}

#[test]
fn unambiguous_accepts_a_proof_and_an_allowed_rule() {
    assert!(
        errors("#[unambiguous] mod m; pub S = A 'x' 'y' | B 'x'; A = 'a'; B = 'a';").is_empty()
    );
    assert!(errors("#[unambiguous] mod m; #[ambiguous] pub S = S '+' S | 'n';").is_empty());
    assert_eq!(errors("#[unambiguous] mod m; pub S = S '+' S | 'n';").len(), 1);
}

#[test]
fn an_exponential_automaton_ends_as_undecided() {
    // Ukkonen's family: a state must remember which letters it has seen.
    let letters = 0..22;
    let mut items = String::from("#[unambiguous] mod m; pub S = 'z'");
    items.extend(letters.clone().map(|own| format!(" | A{own}")));
    for own in letters.clone() {
        items += &format!("; A{own} = \"b{own}\"");
        let others = letters.clone().filter(|&other| other != own);
        items.extend(others.map(|other| format!(" | \"a{other}\" A{own}")));
    }
    let judgement = judged(&(items + ";"));
    assert_eq!(judgement.verdict, Verdict::Undecided);
    assert!(judgement.diagnostics[0].message.contains("too large"));
}

#[test]
fn a_shortest_text_of_exponential_length_ends_as_undecided() {
    let doubling: String = (0..60).map(|n| format!("R{n} = R{0} R{0};", n + 1)).collect();
    let items = format!("pub S = R0 | R0 'y'?; {doubling} R60 = 'x';");
    assert_eq!(judged(&items).verdict, Verdict::Undecided);
    // Now the text is short, and its tree is not.
    let items = format!("pub S = R0 'x' | R0 'x' 'y'?; {doubling} R60 = ();");
    assert_eq!(judged(&items).verdict, Verdict::Undecided);
}

#[test]
fn a_long_chain_of_rules_does_not_overflow() {
    let chain: String = (0..1500).map(|n| format!("R{n} = R{};", n + 1)).collect();
    let items = format!("pub S = R0 | 'x'; {chain} R1500 = 'x';");
    assert_eq!(super::witness(&items), "x");
}
