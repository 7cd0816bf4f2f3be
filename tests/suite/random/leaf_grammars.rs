//! Made from seeds by the module above.
#![allow(dead_code, deprecated)]

sd_macros::grammar! {
    #[ambiguous] mod g0;
    skip " "; #[soft("a")] token Name = r"[a-c]+" - keywords;
    pub S = #[prefer] Name | t1:"a" g2:(g1:(t0:"a" a1:A &("b" | Name))* b0:B b1:B*)? !("b" | "a");
    diagram { entry A = 0; entry B = 0; entry C = 1; 0 -> Name -> 1; 1 -> "b" -> 1; 1 -> t0:"b" -> 1; 0 -> t0:"a" -> 0; 1 -> Name -> 0; exit 0, 1; }
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g1;
    
    diagram { pub entry S = 1; 0 -> r"a*c" -> 1; 1 -> r"[bc]" -> 1; exit 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g2;
    skip " "; #[soft("a")] token Name = r"[a-c]+" - keywords;
    pub S = "a";
    A = Name "a";
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g3;
    
    diagram { pub entry S = 2; 0 -> r"[ab]+" -> 1; 1 -> r"a*c" -> 2; 2 -> r"a*c" -> 3; 1 -> S -> 3; 3 -> A -> 2; 2 -> r"a*c" -> 0; exit 3; }
    A = (S %% r"a*c") | r"[ab]+" S | A "a";
}

sd_macros::grammar! {
    #[ambiguous] mod g4;
    skip " "; #[soft(keywords)] token Word = r"[a-c]+" !"?";
    pub S = (())* Word? (Word (C % C) S*) | (C C? "b"+ | B "a" C) "b"? ("b" %% "a") | ("b" A+ "b"?)*;
    A = C ("a" | ()) | ();
    diagram { entry B = 1, 2; 0 -> "a" -> 1; 1 -> C -> 2; 2 -> "b" -> 2; 0 -> "b" -> 2; 1 -> "a" -> 1; exit 1, 2; }
    C = (S %% Word) | (B % B) S | B;
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g5;
    token Run = r"[ab]+" !"b";
    pub S = A B?;
    A = ((("bc" "bc" | "b" B) ("bc" A B) ("b" "b" "a")) % Run) | C Run Run;
    diagram { entry B = 0; entry C = 3; 0 -> C -> 1; 1 -> "a" -> 2; 2 -> "bc" -> 3; 2 -> "b" -> 2; 2 -> A -> 3; 1 -> "bc" -> 2; 2 -> Run -> 2; exit 3; }
}

sd_macros::grammar! {
    #[ambiguous] mod g6;
    skip " "; #[soft(keywords)] token Word = r"[a-c]+" !"?";
    pub S = Word;
    diagram { entry A = 3, 1; entry B = 0; entry C = 2, 0; 0 -> C -> 1; 1 -> 2; 2 -> "a" -> 3; 1 -> B -> 1; 3 -> C -> 1; exit 3; }
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g7;
    
    pub S = A | r"[ab]+" r"a*c" | "a";
    diagram { entry A = 0; 0 -> "a" -> 1; 1 -> S -> 0; exit 0, 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g8;
    skip " "; #[soft("a")] token Name = r"[a-c]+" - keywords;
    pub S = ();
    diagram { entry A = 0; 0 -> 1; 1 -> "b" -> 2; 2 -> A -> 3; 3 -> S -> 0; 2 -> &("b" | "a") -> 3; 2 -> A -> 0; 1 -> Name -> 2; exit 3; }
    B = ((() | "a" "b") ("a" &(Name) A) | ()) | "a" "b" B;
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g9;
    
    pub S = #[left] r"a*c" t0:r"[bc]" r"[ab]+" > #[nonassoc] S r"[ab]+" > #[right] S "a";
    A = #[left] () > #[nonassoc] a1:A r"[ab]+" | a1:A r"a*c" a1:A;
    B = #[left] S > #[left] () > #[left] r"[bc]" B > #[nonassoc] B g1:(r"[ab]+" B)+;
}

sd_macros::grammar! {
    #[ambiguous] mod g10;
    skip " "; #[soft(keywords)] token Word = r"[a-c]+" !"?";
    pub S = ((A % S) | A C "b")* ((A "a") | C?)? A | (((S A | "b") | Word*) % A) A* | "b"+ ("a"? (Word "b" Word)) "b";
    A = Word "a" Word* | ("b"? (A A S) (B))? "b"? "b" | "a"+;
    diagram { entry B = 0; 0 -> B -> 1; 1 -> S -> 2; 1 -> "b" -> 0; 1 -> Word -> 1; 0 -> C -> 2; exit 2; }
    C = Word | "b" (B % C) "b" | B A B;
}

sd_macros::grammar! {
    #[ambiguous] #[scannerless] mod g11;
    token Run = r"[ab]+" !"b";
    diagram { pub entry S = 4; entry A = 1, 3; 0 -> Run -> 1; 1 -> 2; 2 -> C -> 3; 3 -> t1:"a" -> 4; 4 -> 3; 4 -> 4; exit 3, 4; }
    B = #[nonassoc] a0:A | (t0:"bc")? g3:(g2:(b0:B) | ()) > B s0:S* b1:B | g4:(C | S* s0:S)+ > #[right] B Run b0:B?;
    C = (t0:Run %% "a") "b";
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
    (8, super::answers!(g8)),
    (9, super::answers!(g9)),
    (10, super::answers!(g10)),
    (11, super::answers!(g11)),
];
