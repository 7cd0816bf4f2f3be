//! Each kind of ambiguity gets its own advice, and following that advice ends it.

use super::{Verdict, compile, errors, judged};

/// `fixed` is `broken` with the advice followed. It must have no ambiguity, and still take `text`.
#[track_caller]
fn check(broken: &str, advice: &str, fixed: &str, text: &str) {
    let errors = errors(broken);
    assert!(matches!(&errors[..], [only] if only.contains(advice)), "{errors:#?}");
    assert!(!matches!(judged(fixed).verdict, Verdict::Ambiguous { .. }), "{fixed}");
    let compiled = compile(fixed);
    let start = compiled.grammar.start_rules().next().unwrap();
    assert!(compiled.parse_tree(start, text).is_ok(), "{fixed}");
}

#[test]
fn a_missing_associativity() {
    let advice = "write `#[left]` or `#[right]` before alternative 3 of `S`";
    for side in ["left", "right"] {
        let fixed = format!("pub S = 'n' > #[left] S '*' S > #[{side}] S '+' S;");
        check("pub S = 'n' > #[left] S '*' S > S '+' S;", advice, &fixed, "n+n+n");
    }
    let advice =
        "write `> #[left]` or `> #[right]` in place of the `|` before alternative 2 of `S`";
    check("pub S = 'n' | S S;", advice, "pub S = 'n' > #[left] S S;", "nnn");
    let fixed = "pub S = 'n' > #[left] '-' S | S '+' S | S '*' S;";
    check("pub S = 'n' | '-' S | S '+' S | S '*' S;", advice, fixed, "-n+n*n");
}

#[test]
fn a_missing_level() {
    let advice = "if alternative 3 of `S` should bind looser, write `>` in place of the `|`";
    check("pub S = 'n' | S '!' | '-' S;", advice, "pub S = 'n' | S '!' > '-' S;", "-n!");
}

#[test]
fn operators_in_a_rule_of_their_own() {
    let advice = "move `Sum` into `S`, after `> #[left]`";
    check("pub S = 'n' | Sum; Sum = S '+' S;", advice, "pub S = 'n' > #[left] S '+' S;", "n+n+n");
}

#[test]
fn an_operand_in_the_middle() {
    let advice = r#"in the middle of alternative 2 of `S`, so the `S` before `"&"` can take"#;
    let fixed = "pub S = V | V 'b' V '&' V > #[left] S '&' S; V = 'n';";
    check("pub S = 'n' > #[nonassoc] S 'b' S '&' S > #[left] S '&' S;", advice, fixed, "nbn&n&n");
    let fixed = "pub S = V > #[left] S ':' S > 'i' V ':' S; V = 'n';";
    let advice = "in the middle of alternative 3 of `S`";
    check("pub S = 'n' > #[left] S ':' S > 'i' S ':' S;", advice, fixed, "in:n:n");
}

#[test]
fn a_dangling_else() {
    let text = "iixexex";
    let advice = r#"write the optional end of alternative 1 of `S` as `("e" S | !"e")`"#;
    check("pub S = 'i' S ('e' S)? | 'x';", advice, "pub S = 'i' S ('e' S | !'e') | 'x';", text);
    let advice = r#"end alternative 1 of `S` with `!"e"`"#;
    let fixed = "pub S = 'i' S !'e' | 'i' S 'e' S | 'x';";
    check("pub S = 'i' S | 'i' S 'e' S | 'x';", advice, fixed, text);
    let broken = "pub S = I | J | 'x'; I = 'i' S; J = 'i' S 'e' S;";
    check(broken, r#"end `I` with `!"e"`"#, &broken.replace("'i' S;", "'i' S !'e';"), text);
    let broken = "pub S = 'i' S E | 'x'; E = 'e' S | ();";
    check(broken, r#"end alternative 2 of `E` with `!"e"`"#, &broken.replace("()", "!'e'"), text);
    let advice = r#"end alternative 1 of `S` with `!"e"`"#;
    check("pub S = 'i' S ('e' S)* | 'x';", advice, "pub S = 'i' S ('e' S)* !'e' | 'x';", text);
    let broken = "diagram { pub entry S = 1; 1 -> 'x' -> 5; 1 -> 'i' -> 2 -> S -> 3 -> 'e' -> 4 -> S -> 5; 3 -> 5; exit 5; }";
    let advice = r#"put `!"e"` on an arc before the early exit of `S`"#;
    check(broken, advice, &broken.replace("3 -> 5", "3 -> !'e' -> 5"), text);
}

#[test]
fn overlapping_alternatives() {
    let rules = "D = 'n' '*' 'n'; P = 'n' % '*';";
    let fixed = format!("pub S = #[prefer] D | P; {rules}");
    check(&format!("pub S = D | P; {rules}"), "put `#[prefer]` before the one", &fixed, "n*n");
    let broken = format!("pub S = #[prefer] D | #[prefer] P; {rules}");
    check(&broken, "keep `#[prefer]` on only one", &fixed, "n*n");
    let fixed = format!("pub S = #[prefer] D ';' | P ';'; {rules}");
    check(&format!("pub S = (D | P) ';'; {rules}"), "make them two alternatives", &fixed, "n*n;");
}

#[test]
fn a_repeated_rule_that_can_be_empty() {
    let advice = "make `A` match at least one token";
    check("pub S = '(' A* ')'; A = 'x'?;", advice, "pub S = '(' A* ')'; A = 'x';", "()");
    check("pub S = 'a' A?; A = 'x'*;", advice, "pub S = 'a' A?; A = 'x'+;", "a");
    check("pub S = S A | 'a'; A = 'x' | ();", advice, "pub S = S A | 'a'; A = 'x';", "axx");
}

#[test]
fn a_cycle() {
    let advice = "remove alternative 1 of `S`";
    check("pub S = S | 'x';", advice, "pub S = 'x';", "x");
    check(
        "pub S = T | 'x'; T = S | 'y';",
        "`S` -> `T` -> `S` takes no token: remove alternative 1 of `T`",
        "pub S = T | 'x'; T = 'y';",
        "y",
    );
}

#[test]
fn adjacent_lists() {
    let advice = "put a token such as `\";\"` after it";
    check("pub S = L L; L = 'x'+;", advice, "pub S = L ';' L; L = 'x'+;", "xx;x");
    assert!(!errors("pub S = L L; L = 'x'+;")[0].contains("`!"));
    let advice = r#"to let `L` take all that it can, write `!"x"` after it"#;
    check("pub S = L*; L = 'x'+;", advice, "pub S = (L !'x')*; L = 'x'+;", "xxx");
    check("pub S = L L; L = 'x'*;", advice, "pub S = L !'x' L; L = 'x'*;", "xxx");
}
