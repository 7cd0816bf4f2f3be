use super::{Verdict, errors, judged, witness};

#[test]
fn a_witness_is_a_whole_short_text_with_samples() {
    let items = r#"skip r"\s+"; token Id = r"[a-z]+" - keywords;
        pub S = "let" Id "=" E ";"; E = E "+" E | Id;"#;
    assert_eq!(witness(items), "let a = b + c + a ;");
}

#[test]
fn a_witness_is_for_the_start_rule_that_has_it() {
    let errors = errors("pub A = 'a'; pub B = 'b' C; C = 'c' | 'c' 'd'?;");
    assert!(errors[0].starts_with("`C` is ambiguous: \"bc\" has two trees as `B`"), "{errors:?}");
}

#[test]
fn a_witness_suits_the_scanner() {
    // `Hex` wins only with a letter.
    let items = r#"token Dec = r"[0-9]+"; token Hex = r"[0-9a-f]+"; pub S = Dec | Hex | Hex '!'?;"#;
    assert!(witness(items).contains(char::is_alphabetic));
    // Nothing may be skipped before `Text`, which would take the blank.
    let items = r#"skip ' '; #[immediate] token Text = r"[^<>]+"; pub S = '<' (A | B) '>'; A = Text; B = Text;"#;
    assert_eq!(witness(items), "<a>");
    // Only a comment keeps two words apart.
    assert_eq!(witness(r#"skip "/**/"; token W = r"[a-z]+"; pub S = W W | W W W?;"#), "a/**/b");
}

#[test]
fn tokens_that_must_fuse_give_no_witness() {
    let judgement = judged(r#"token W = r"[a-z]+"; pub S = W W | W W W?;"#);
    assert_eq!((judgement.verdict, judgement.diagnostics.len()), (Verdict::Undecided, 0));
}

#[test]
fn then_functions_are_avoided() {
    let long = r#"token Long = r"\[=*\[" then long;"#;
    assert_eq!(witness(&format!("{long} pub S = S '+' S | Long | 'n' 'n';")), "nn+nn+nn");
    for items in [
        format!("{long} pub S = S '+' S | Long;"),
        format!("{long} pub S = Long | '[' '[' | '[' '[' 'x'?;"),
        r#"skip "--" then comment; pub S = '-' '-' | '-' '-' 'x'?;"#.to_owned(),
    ] {
        assert_eq!(judged(&items).verdict, Verdict::Undecided, "{items}");
    }
}

#[test]
fn the_users_tokens_are_shown_by_name() {
    let items = "mod m<T>; token N = T::N; token '+' = T::Plus; pub S = S '+' S | N;";
    assert_eq!(witness(items), r#"N "+" N "+" N"#);
    assert!(errors(items)[0].contains(r#"(S (S N) "+" (S (S N) "+" (S N)))"#));
}

#[test]
fn a_cycle_shows_two_trees() {
    let error = &errors("pub S = S | 'x';")[0];
    assert!(error.contains(r#"(S (S "x"))  by alternative 1"#), "{error}");
    assert!(error.contains(r#" (S "x")  by alternative 2"#), "{error}");
    let error = &errors("pub S = A*; A = 'x'?;")[0];
    assert!(error.contains("the empty input") && error.contains("(S (A))"), "{error}");
}

#[test]
fn a_not_steers_the_witness() {
    let items = "pub S = A !'x' B; A = 'a' | 'a' 'b'?; B = 'x' | 'y' 'y' 'y';";
    assert_eq!(witness(items), "ayyy");
}

#[test]
fn a_long_witness_is_found() {
    let items = "pub S = A B | C D; A = 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j';
        C = 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k'; B = 'k' P P P P P; D = Q Q Q;
        P = L L L; Q = L L L L L; L = 'x' | 'y' | '(' S ')';";
    assert_eq!(witness(items).len(), 26);
}

#[test]
fn ambiguous_on_a_rule_allows_only_what_parts_there() {
    let sum = "#[ambiguous] E = E '+' E | 'n';";
    let judgement = judged(&format!("pub S = E; {sum}"));
    assert!(matches!(judgement.verdict, Verdict::Ambiguous { .. }));
    assert!(judgement.diagnostics.is_empty());
    let found = errors(&format!("pub S = E | 'i' S ('e' S)?; {sum}"));
    assert!(matches!(&found[..], [only] if only.starts_with("`S` is")), "{found:?}");
    let found = errors("#[ambiguous] pub S = E | E '!'?; E = E '+' E | 'n';");
    assert!(matches!(&found[..], [only] if only.starts_with("`E` is")), "{found:?}");
}

#[test]
fn ambiguous_on_the_module_keeps_the_verdict() {
    let judgement = judged("#[ambiguous] mod m; pub S = S S | 'n';");
    assert!(matches!(judgement.verdict, Verdict::Ambiguous { witness, .. } if witness == "nnn"));
    assert!(judgement.diagnostics.is_empty());
}

#[test]
fn one_cause_gives_one_error() {
    for items in [
        "pub E = E '+' E | E '*' E | E '<' E | '-' E | E '!' | '(' E ')' | 'n';",
        "pub S = 'i' S | 'i' S 'e' S | 'w' S | '{' S* '}' | 'x';",
        "pub S = '(' A* ')' | '[' A+ ']' | '<' A? '>'; A = 'x' | ();",
        "pub S = A | B | C; A = 'x'; B = 'x'; C = 'x';",
        "pub S = T | S '+' T; T = F | T '*' F; F = 'n' | '-' F | S;",
    ] {
        assert_eq!(errors(items).len(), 1, "{items}\n{:#?}", errors(items));
    }
}

#[test]
fn independent_causes_each_get_an_error() {
    let items = "pub S = 'i' S ('e' S)? | E ';' | 'l' L L ';' | 'k' K;
        E = 'n' > E '*' E > E '+' E; L = 'x'+; K = 'a' | 'a' 'b'?;";
    assert_eq!(errors(items).len(), 5, "{:#?}", errors(items));
}

#[test]
fn each_of_many_levels_without_associativity_gets_an_error() {
    let levels: String = ('a'..='j').map(|sign| format!(" > E {sign:?} E")).collect();
    let items = format!("pub E = 'n' | '(' E ')' > '-' E {levels};");
    assert_eq!(errors(&items).len(), 10);
}

#[test]
fn a_short_witness_is_found_among_many_phrases_that_no_text_spells() {
    let items = r#"pub S = "c"* "a"? W | "a" S | S (A | S S W) S > #[left] S "a" > #[right] S ("a" S)+;
        A = #[right] (W? S (A S | "c") | B %% "a") W (B | "ab" A) > #[left] S > #[right] A "c"
            > #[nonassoc] (W A* | "c" (S "c" | W "c" A)) > #[left] A "c" A;
        B = #[left] S | B W B > #[left] B W B "a" B > #[right] B "ab" B > #[left] "c" B;
        token W = r"[ab]+";"#;
    assert_eq!(errors(items).len(), 1);
}

#[test]
fn a_node_that_only_looks_like_its_parent_has_a_tree() {
    let items = "pub S = 'b' A 'a' | 'b' S;
        A = #[nonassoc] #[prefer] A > #[left] A A > #[left] 'c' 'c' 'b' | A 'c' A | 'b' A;";
    assert_eq!(witness(items), "bbccba");
}
