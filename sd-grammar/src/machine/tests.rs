use super::Action;
use crate::bits::TokenSet;
use crate::model::{Owner, RuleId};
use crate::{Compiled, compile_str};

fn compile(items: &str) -> Compiled {
    compile_str(&format!("pub mod g; {items}")).unwrap_or_else(|errors| panic!("{errors:#?}"))
}

fn tokens(compiled: &Compiled, set: &TokenSet) -> String {
    let mut names: Vec<&str> =
        set.iter().map(|token| compiled.grammar.tokens[token].literal().unwrap_or("$")).collect();
    names.sort_unstable();
    names.concat()
}

/// For each state of a rule, its moves as `symbol:select set`, all sorted.
fn select_sets(compiled: &Compiled, rule: usize) -> Vec<String> {
    let Compiled { grammar, machine, .. } = compiled;
    let states =
        machine.states.iter().filter(|state| state.owner == Some(Owner::Rule(RuleId::new(rule))));
    let rows = states.map(|state| {
        let moves = state.moves.iter().filter_map(|step| {
            let symbol = match &step.action {
                Action::Shift { token, .. } => grammar.tokens[*token].literal()?,
                Action::Call { entry, .. } => match machine.entries[*entry].owner {
                    Owner::Rule(rule) => &grammar.rules[rule].name.text,
                    Owner::Group(_) => "group",
                },
                Action::Reduce { .. } => "exit",
                Action::Return { .. } => return None,
            };
            Some(format!("{symbol}:{}", tokens(compiled, &step.select)))
        });
        let mut moves: Vec<String> = moves.collect();
        moves.sort();
        moves.join(" ")
    });
    let mut rows: Vec<String> = rows.filter(|row| !row.is_empty()).collect();
    rows.sort();
    rows
}

/// Ryazanov and Nazina, section 7. Node 3 is shared there, and here each entry has its own copy,
/// so the paper's set for its exit, {c, $}, is the union of two.
#[test]
fn select_sets_of_the_two_entry_diagram() {
    let compiled = compile(
        r#"diagram {
            pub entry S = 1; entry A = 2;
            1 -> "d" -> 3; 1 -> "a" -> 4; 1 -> A -> 4;
            2 -> "a" -> 3; 2 -> "b" -> 5 -> "b" -> 3; 4 -> "c" -> 3;
            exit 3;
        }"#,
    );
    assert_eq!(select_sets(&compiled, 0), ["A:ab a:a d:d", "c:c", "exit:$"]);
    assert_eq!(select_sets(&compiled, 1), ["a:a b:b", "b:b", "exit:c"]);
    let forks: Vec<String> =
        compiled.machine.forks().iter().map(|fork| tokens(&compiled, &fork.tokens)).collect();
    assert_eq!(forks, ["a"]);
}

/// Polyakov and Ryazanov, table 2. Its exit row for `A` is garbled; the prose and the program give {c}.
#[test]
fn select_sets_of_the_deterministic_diagram() {
    let compiled = compile(
        r#"diagram { pub entry S = 1; 1 -> "a" -> 3 -> B -> 4; 1 -> A -> 2 -> "c" -> 4 -> B -> 2; exit 4; }
        diagram { entry A = 5; 5 -> "b" -> 6 -> B -> 8; 5 -> B -> 7 -> "d" -> 8 -> "a" -> 5; exit 5, 8; }
        diagram { entry B = 9; 9 -> "d" -> 11; 9 -> "e" -> 10 -> B -> 11; exit 11; }"#,
    );
    assert_eq!(select_sets(&compiled, 0), ["A:bcde a:a", "B:de", "B:de exit:$", "c:c"]);
    // Node 5 is there twice, since no arc may lead back to a start state.
    assert_eq!(
        select_sets(&compiled, 1),
        ["B:de", "B:de b:b exit:c", "B:de b:b exit:c", "a:a exit:c", "d:d"]
    );
    assert_eq!(select_sets(&compiled, 2), ["B:de", "d:d e:e", "exit:$acde"]);
    assert!(compiled.machine.is_deterministic());
}

#[test]
fn factoring_loops_levels_and_lookahead_leave_no_fork() {
    for items in [
        r#"pub S = "a" "b" "c" | "a" "b" "d" | "a"* "e";"#,
        r#"pub S = T | S "+" T; T = "n" | T "*" "n";"#,
        r#"pub S = "n" | "(" S ")" > #[right] S "^" S > "-" S > #[left] S "*" S > #[nonassoc] S "<" S > "~" S;"#,
        r#"pub S = "if" S ("else" S | !"else") | "x";"#,
        r#"pub S = #[prefer] "x" "y"? | "x" "z"?;"#,
        r#"pub S = "x"* "x" "x"?;"#,
    ] {
        assert!(compile(items).machine.is_deterministic(), "{items}");
    }
}

#[test]
fn an_operator_that_can_also_follow_the_rule_forks() {
    assert!(
        !compile(r#"pub S = "<" E ">"; E = "n" > #[left] E ">" E;"#).machine.is_deterministic()
    );
}

#[test]
fn a_rule_whose_subsets_explode_runs_without_them() {
    let compiled =
        compile(&format!(r#"pub S = ("a" | "b")* "a" {};"#, r#"("a" | "b") "#.repeat(24)));
    assert!(compiled.machine.states.len() < 100);
    let text = format!("abba{}", "ab".repeat(12));
    assert_eq!(compiled.parse_forest(RuleId(0), &text).unwrap().count(), 1);
    assert!(compiled.recognize(RuleId(0), &format!("ab{}", "ab".repeat(12))).is_err());
}

#[test]
fn a_preferred_wrapping_that_levels_allow_once_is_the_one_tree() {
    let compiled = compile(r#"pub S = #[nonassoc] "c" | #[prefer] S;"#);
    assert_eq!(compiled.parse_tree(RuleId(0), "c").unwrap().to_string(), r#"(S (S "c"))"#);
}

#[test]
fn exponentially_many_empty_nodes_reach_a_limit() {
    let rules: String = (0..40).map(|rule| format!("R{rule} = R{0} R{0};", rule + 1)).collect();
    for start in [r#"pub S = R0 "x";"#, r#"pub S = R0 "x" "y" | T; T = "x" "z";"#] {
        let compiled = compile(&format!("{start} {rules} R40 = ();"));
        let mut parser = compiled.interpreter(RuleId(0)).step_limit(100_000);
        assert_eq!(parser.parse_tree("xy").unwrap_err().kind(), crate::ErrorKind::Limit);
    }
}

#[test]
fn a_rule_that_is_too_large_either_way_is_an_error() {
    let middle = r#"("a" | "b") "#.repeat(24);
    let levels: String = (0..65).map(|level| format!(r#"> #[left] S "o{level}" S "#)).collect();
    for (rule, message) in [
        (format!(r#"("a" | "b")* "a" {middle} ("a" | "b")*"#), "the automaton of `S` is too large"),
        (format!(r#""n" {levels}"#), "`S` has more than 64 levels of operators"),
    ] {
        let errors = compile_str(&format!("mod g; pub S = {rule};")).err().unwrap();
        assert_eq!(errors[0].message, message);
    }
}
