//! Made from seeds by the module above.
#![allow(dead_code, deprecated)]

sd_macros::grammar! {
    #[ambiguous] mod g0;
    skip r"c[a ]*";
    skip " ";
    pub S = @newline @indent t1:"a" @newline @dedent | ("a" % "b") "b" ("b" %% "b") | ();
    A = (())? | @newline @indent a1:A @dedent g2:(t0:"a"? "a")? @newline @indent C @dedent | B;
    diagram { entry B = 2; entry C = 3; 0 -> !("a") -> 1; 1 -> B -> 2; 2 -> 3; 1 -> t1:"b" -> 0; 2 -> 3; exit 2, 3; }
}

sd_macros::grammar! {
    #[ambiguous] mod g1;
    skip " ", "\n";
    pub S = "b" "a"? | @same_line;
    diagram { entry A = 0; entry B = 0; 0 -> C -> 1; 0 -> "b" -> 0; exit 1; }
    diagram { entry C = 2; 0 -> A -> 1; 1 -> &("a" | "b") -> 2; 2 -> B -> 3; 3 -> "b" -> 4; 2 -> &("b" | "b") -> 3; 3 -> "a" -> 4; 3 -> "a" -> 2; exit 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g2;
    skip r"c[a ]*";
    skip " ", "\n";
    diagram { pub entry S = 1, 4; entry A = 4, 0; entry B = 3; entry C = 0, 1; 0 -> !@same_line -> 1; 1 -> S -> 2; 2 -> "b" -> 3; 3 -> 4; 0 -> r"[ab]" -> 2; 0 -> t0:"b" -> 4; 1 -> t1:"b" -> 3; exit 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g3;
    skip " ";
    #[skip("\n")] pub S = #[nonassoc] t1:"a" r"b+\b" | s0:S r"b+\b" s0:S > S r"b+\b" s1:S > S @newline s0:S > #[right] "a" S;
    diagram { entry A = 1; 0 -> B -> 1; 1 -> s0:S -> 2; 2 -> s1:S -> 0; exit 2; }
    diagram { #[skip("\n")] entry B = 0; 0 -> r"b+\b" -> 1; 0 -> b0:B -> 0; 1 -> S -> 0; 1 -> t1:@newline -> 0; exit 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g4;
    skip r"c[a ]*";
    skip " ", "\n";
    diagram { pub entry S = 4; entry A = 0, 3; entry B = 1; 0 -> t1:"b" -> 1; 1 -> "a" -> 2; 2 -> t1:"b" -> 3; 3 -> B -> 4; 1 -> b1:B -> 0; 1 -> @end -> 4; 2 -> "b" -> 1; exit 0, 4; }
    C = #[left] "b"? | c1:C g1:("b" C)+ > !@adjacent g2:(t1:"a" "b"?);
}

sd_macros::grammar! {
    #[ambiguous] mod g5;
    skip " ";
    diagram { #[skip("\n")] pub entry S = 1; entry A = 0; entry B = 4, 3; 0 -> 1; 1 -> r"b+\b" -> 2; 2 -> r"b+\b" -> 3; 3 -> t1:@newline -> 4; 3 -> a1:A -> 3; 3 -> t1:r"(?m)^a" -> 4; exit 4; }
    #[skip(r" +")] C = #[right] t0:r"(?m)^a" r"b(?m)$" > #[nonassoc] C r"b(?m)$" c1:C > #[left] c0:C r"(?m)^a" | r"(?m)^a" C | C (r"b+\b" C)+;
}

sd_macros::grammar! {
    #[ambiguous] mod g6;
    skip r"c[a ]*";
    skip " ";
    diagram { #[skip()] pub entry S = 0; 0 -> s1:S -> 1; 1 -> "a" -> 2; 2 -> t0:"a" -> 3; 3 -> r"[ b]+" -> 4; 2 -> s1:S -> 0; 1 -> t0:@newline -> 1; 2 -> t1:"b" -> 2; 0 -> S -> 3; exit 0, 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g7;
    skip " ", "\n";
    pub S = #[nonassoc] !@adjacent ("a" % "a") @same_line > #[left] S? r"(?m)^a" S | t1:"a" r"(?m)^a"* > #[right] s1:S r"(?m)^a" s0:S > #[left] r"b+\b" s0:S;
    #[skip(r" +")] A = #[nonassoc] S t1:r"b(?m)$"* > #[left] a1:A A | A "a" A > #[left] a1:A A;
    diagram { #[skip()] entry B = 2; 0 -> b1:B -> 1; 1 -> t1:"a" -> 2; 2 -> r"b(?m)$" -> 3; 2 -> b0:B -> 2; 1 -> B -> 3; 3 -> S -> 0; 3 -> r"(?m)^a" -> 0; exit 3; }
}

pub(super) const ALL: &[(u64, super::Generated)] = &[
    (0, super::answers!(g0)),
    (1, super::answers!(g1)),
    (2, super::answers!(g2)),
    (3, super::answers!(g3)),
    (4, super::answers!(g4)),
    (5, super::answers!(g5)),
    (6, super::answers!(g6)),
    (7, super::answers!(g7)),
];
