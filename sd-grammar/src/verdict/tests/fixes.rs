//! Each kind of ambiguity gets edits that end it, and that keep its valid texts.

use proc_macro2::Span;

use super::{Effort, Verdict, compile, judge, judged};
use crate::verdict::fixes::{Diligence, InText, advise};

/// The grammar as each fix of its first ambiguity leaves it, and that ambiguity's notes and helps.
#[track_caller]
fn fixes(items: &str) -> (Vec<String>, String) {
    let line = if items.contains("mod m") { "" } else { "mod m;" };
    let text = format!("{line}{items}");
    let tokens: proc_macro2::TokenStream = text.parse().unwrap();
    let grammar = crate::read(tokens.clone()).0.unwrap();
    let compiled = crate::Compiled::new(grammar, &mut Vec::new()).expect(items);
    let source = InText {
        tokens,
        files: &Default::default(),
        text: text.as_str().into(),
        bytes: Span::byte_range,
    };
    let mut judgement = judge(&compiled, Effort::standard());
    let fixes = advise(&mut judgement, &compiled, &source, Diligence::BRIEF);
    let edited =
        fixes.iter().take(1).flatten().map(|fix| fix.edit.as_ref().unwrap().applied_to(&text));
    let first = judgement.diagnostics.first().expect(items);
    (
        edited.map(|it| it[line.len()..].to_owned()).collect(),
        [&first.notes[..], &first.helps].concat().join("\n"),
    )
}

/// A case is a grammar and texts that must parse, with `~` between them. `«old→new»` in the grammar is
/// what the first fixes change, until it is not ambiguous any more.
#[track_caller]
fn each_is_fixed(table: &str) {
    let mut failures = Vec::new();
    for case in table.trim().lines().map(str::trim) {
        let parts = Vec::from_iter(case.split(" ~ "));
        let [mut grammar, expected] = [0, 1].map(|side| {
            let pieces = parts[0].split(['«', '»']).enumerate();
            String::from_iter(pieces.map(|(at, it)| it.split('→').nth(at % 2 * side).unwrap()))
        });
        let mut said = String::new();
        while !judged(&grammar).diagnostics.is_empty() {
            let (edited, words) = fixes(&grammar);
            said += &words;
            let Some(first) = edited.into_iter().next() else { break };
            grammar = first;
        }
        let (compiled, grammar) = (compile(&grammar), grammar.replace('\n', " "));
        let start = compiled.grammar.start_rules().next().unwrap();
        let is_clear = !matches!(judged(&grammar).verdict, Verdict::Ambiguous { .. });
        if grammar != expected
            || !is_clear
            || parts[1..].iter().any(|it| compiled.parse_tree(start, it).is_err())
        {
            failures.push(format!("{case}\n became {grammar}\n{said}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn operators() {
    each_is_fixed(
        r#"
        pub S = 'n' > #[left] S '*' S > «→#[left] »S '+' S; ~ n+n*n+n
        pub S = 'n' «|→> #[left]» S S; ~ nnn
        pub S = 'n' «|→> #[right]» S '=' S; ~ n=n=n
        pub S = 'n' «|→> #[left]» '-' S | S '+' S | S '*' S; ~ -n+n*n
        pub S = 'n' «|→> #[left]» S '!' | '-' S; ~ -n!
        pub S = «→#[left] »S Op S | 'n'; Op = '+' | '-'; ~ n+n-n
        pub S = 'n' «|→> #[right]» S '?' S ':' S; ~ n?n:n?n:n ~ n?n?n:n:n
        pub S = 'n' > #[left] S «→!"-" »S > '-' S > #[left] S '-' S; ~ n-n-n ~ nn ~ n--n
        pub S = 'n' > #[left] S «→!"-" »S > '-' S > #[left] #[prefer] S '-' S; ~ n-n-n
        pub S = 'n' | '(' S ')' > #[prefer] S '(' S ')' > #[left] S S«→ !"("»; ~ nn(n) ~ nnn
        pub S = 'n' > #[left] S 'i' «→!"!" »S | S 'i' '!' S > '!' S > #[left] S '&' S; ~ ni!n&n
        "#,
    );
}

#[test]
fn operators_in_helper_rules() {
    each_is_fixed(
        r#"
        pub S = 'n' «|→> #[left]» Sum; «→#[inline] »Sum = S '+' S; ~ n+n+n
        pub S = 'n' > #[left] S '+' S > 'm' S 'w' Arm+ !'|'; «→#[inline] »Arm = '|' S; ~ n+mnw|n+n
        "#,
    );
}

#[test]
fn operands_in_the_middle() {
    each_is_fixed(
        r#"
        pub S = 'n' > #[«nonassoc→left»] S 'b' «S→SOperand» '&' S > #[left] S '&' S;«→ SOperand = 'n' > #[left] SOperand 'b' SOperand '&' SOperand;» ~ nbn&n&n
        pub S = «'n'→SOperand» > #[nonassoc] «S→SOperand» ('<' «S→SOperand»)+ > #[left] S '&' S;«→ SOperand = 'n';» ~ n<n&n<n<n
        "#,
    );
}

#[test]
fn endings_that_dangle() {
    each_is_fixed(
        r#"
        pub S = 'i' S «('e' S)?→('e' S | !"e")» | 'x'; ~ iixexex
        pub S = 'i' S «x:['e' S]→(x:('e' S) | !"e")» | 'x'; ~ iixexex
        pub S = 'i' S«→ !"e"» | 'i' S 'e' S | 'x'; ~ iixexex
        pub S = I | J | 'x'; I = 'i' S«→ !"e"»; J = 'i' S 'e' S; ~ iixexex
        pub S = 'i' S E | 'x'; E = 'e' S | «()→!"e"»; ~ iixexex
        pub S = 'i' S ('e' S)*«→ !"e"» | 'x'; ~ iixexex
        diagram { pub entry S = 1; 1 -> 'x' -> 5; 1 -> 'i' -> 2 -> S -> 3 -> 'e' -> 4 -> S -> 5; 3«→ -> !"e"» -> 5; exit 5; } ~ iixexex
        pub S = Item % ','; Item = 'a' ('=' Names)?; Names = 'a' % «','→(',' !"a")»; ~ a,a ~ a=a,a ~ a=a,a=a
        pub S = L*; L = 'x'+«→ !"x"»; ~ xxx
        pub S = L*; L = ('x' | 'y' | 'z')+«→ !("x" | "y" | "z")»; ~ xyzx
        "#,
    );
}

#[test]
fn overlaps() {
    each_is_fixed(
        r#"
        pub S = «→#[prefer] »D | P; D = 'n' '*' 'n'; P = 'n' % '*'; ~ n*n ~ n*n*n
        pub S = #[prefer] D |« #[prefer]→» P; D = 'n' '*' 'n'; P = 'n' % '*'; ~ n*n
        pub S = «(D | P)→SChoice» ';';«→ SChoice = #[prefer] D | P;» D = 'n' '*' 'n'; P = 'n' % '*'; ~ n*n;
        pub S = 'n' | «→#[prefer] »'(' S ')' | '(' S % ',' ')'; ~ (n) ~ (n,(n))
        "#,
    );
}

#[test]
fn empty_rules_and_cycles() {
    each_is_fixed(
        r#"
        pub S = '(' A* ')'; A = 'x'«?→»; ~ () ~ (xx)
        pub S = 'a' A?; A = 'x'«*→+»; ~ a ~ axx
        pub S = S A | 'a'; A = 'x'« | ()→»; ~ axx
        pub S =« S |→» 'x'; ~ x
        pub S = T | 'x'; T =« S |→» 'y'; ~ x ~ y
        "#,
    );
}

#[test]
fn where_either_tree_can_be_had_both_are_offered() {
    let (edited, said) = fixes("\npub S = 'n'\n    > S '+' S; // sums");
    assert_eq!(edited.len(), 2);
    let trees = edited
        .iter()
        .map(|it| compile(it))
        .map(|compiled| compiled.parse_tree(crate::model::RuleId(0), "n+n+n").unwrap().to_string());
    for (tree, (label, which)) in trees.zip(if said.contains("one tree:  (S (S (S") {
        [("one tree: ", "first tree, put `#[left]`"), ("the other:", "second tree, put `#[right]`")]
    } else {
        [("the other:", "second tree, put `#[left]`"), ("one tree: ", "first tree, put `#[right]`")]
    }) {
        assert!(said.contains(&format!("{label} {tree}")) && said.contains(which), "{said}");
    }
    assert!(said.contains(":\n    > #[left] S '+' S; // sums\n"), "{said}");
}

#[test]
fn your_own_tokens_get_fixes_too() {
    let (edited, _) = fixes("mod m<u8>; token A = 1; token B = 2; pub S = A S (B S)? | B A;");
    assert!(edited[0].ends_with("pub S = A S (B S | !B) | B A;"), "{edited:?}");
}

#[test]
fn where_nothing_works_it_says_what_was_learnt() {
    let (edited, said) = fixes("pub S = L L; L = 'x'+;");
    assert_eq!(edited, [""; 0], "{said}");
    assert!(said.contains("nothing marks where `L` ends"), "{said}");
    assert!(said.contains(" tried ") && said.contains("is no longer valid"), "{said}");
}
