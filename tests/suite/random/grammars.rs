//! Made from seeds by the module above.
#![allow(dead_code, deprecated)]

sd_macros::grammar! {
    #[ambiguous] mod g0;
    pub S = B a0:A | ();
    A = () | g2:((t1:"c" % "c") t1:"c"+ g1:("a" A t1:"c" | "c")* | t0:"c"?) (b0:B % "b") (() | (B % A) ("c" %% "c") g3:(t1:"c" | t1:"c" A));
    B = t1:"a"? "b"?;
}

sd_macros::grammar! {
    #[ambiguous] mod g1;
    skip " ";
    pub S = a0:A > #[right] S "a" > #[left] t1:"b" a0:A t1:"a";
    A = t1:"b" s0:S t1:"a" | "b" "a" S?;
}

sd_macros::grammar! {
    #[ambiguous] mod g2;
    skip " ";
    diagram { pub entry S = 1; 0 -> "b" -> 1; 1 -> t1:"a" -> 2; 2 -> t0:"c" -> 2; 2 -> S -> 2; 1 -> t0:"c" -> 0; 2 -> "a" -> 0; exit 2; }
}

sd_macros::grammar! {
    #[ambiguous] mod g3;
    skip " ";
    pub S = !("a" | "c") | "a"? !("b" | "a") | a0:A?;
    A = #[left] !("a" | "c") ("a"? "a"? | A (t0:"a" %% "c") !("b" | "a"))? > #[nonassoc] "a" !("a" | "b") (t0:"b"+ | t1:"a"+ A g2:(C)) > #[left] (g5:("c" g4:(B t1:"a" | C) | t0:"a") %% "b") > #[right] g6:("a" !("c") S)? "c";
    B = #[nonassoc] g7:(("b" % "b") "a"?) "b" (C | !("c" | "c") "b" !("c" | "c")) > #[right] B "c" B > #[nonassoc] !("b") "a"?;
    C = #[right] g11:("a" t0:"c" | g9:("c" S) a0:A g10:(s1:S | !("b" | "b") !("a"))) ("b" %% "b") | c1:C g12:("c" C)+ | C g14:("c" c1:C)+ | c1:C "c" c0:C;
}

sd_macros::grammar! {
    #[ambiguous] mod g4;
    skip " ";
    pub S = g3:(g1:("b" t1:"b" s1:S) !("c") ("b" "b" t0:"c" | !("b") S "a") | !("a" | "c") S "b"+) | ("a" | t1:"a" (t1:"b" s0:S | S "c" !("c")) ("c" s0:S t1:"b" | S t1:"a" t0:"a")) t1:"c"? | (t1:"b" % "b");
}

sd_macros::grammar! {
    #[ambiguous] mod g5;
    pub S = ("c"* t1:"b" | g1:(S a1:A s0:S | t0:"b" "a" t1:"b") (c0:C t1:"a" | C) (a1:A)?)? g6:(A* g5:(s0:S)) g7:("a" "b") | #[prefer] "a" | #[prefer] t0:"a" s1:S "b"?;
    A = #[prefer] g10:(g8:("c") ("a" % C) | g9:("b" S "c" | b1:B t1:"a" t0:"a") "b") | #[prefer] ("c" % "a") "c" | t0:"c" t1:"c" t0:"c"?;
    B = #[prefer] t1:"c"? | t0:"c" | #[prefer] a1:A A (t1:"b" %% A);
    C = A | ("c" %% "a") "c" ("a" % B);
}

sd_macros::grammar! {
    #[ambiguous] mod g6;
    skip " ";
    pub S = "b" | "c" (!("a")) | t0:"c" S?;
}

sd_macros::grammar! {
    #[ambiguous] mod g7;
    pub S = g3:(t1:"b" (() | ())? g2:(t0:"a" "a" S)) g4:(())* "c"? | g6:(t1:"b" (t0:"c" % S) "c" | g5:(S t0:"c"))? t1:"b"? | t0:"c"+ A;
    A = t1:"c" | "a";
}

sd_macros::grammar! {
    #[ambiguous] mod g8;
    diagram { pub entry S = 0; 0 -> "ab" -> 1; 1 -> S -> 1; 0 -> t1:"a" -> 0; exit 0, 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g9;
    skip " ";
    pub S = #[left] "aa"? t0:"b" > #[left] "b" s1:S > #[nonassoc] "b" s1:S;
}

sd_macros::grammar! {
    #[ambiguous] mod g10;
    pub S = g1:(() | t1:"a") t1:"a" t1:"c" | t1:"b" t1:"c"+;
}

sd_macros::grammar! {
    #[ambiguous] mod g11;
    skip " ";
    pub S = "a"? !("c" | "a") t0:"a"+ | !("c") A | t1:"c"? (t1:"c" %% r"[ab]+") S;
    diagram { entry A = 0, 1; 0 -> !("a" | r"[ab]+") -> 1; 0 -> !("c") -> 1; exit 0, 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g12;
    skip " ";
    pub S = #[nonassoc] g1:(t0:"aa"? t1:"ab" | A t1:"aa") > #[nonassoc] s0:S "aa" s0:S > #[right] S "ab";
    A = #[right] C* > #[nonassoc] A "aa" > A "b";
    B = C (a0:A? | ("ab" t1:"aa" c1:C | A "aa") "aa") g5:(t1:"a" t0:"b"+) | t0:"ab" > b1:B "aa" b1:B > #[left] b1:B (a1:A b1:B | t1:"b")+ B > t0:"ab"+;
    C = #[left] (g8:((g7:(t1:"ab" "a" S | "ab") %% "aa") B+ S?) %% "ab") > #[nonassoc] g12:(g9:(t1:"a" "aa" | t1:"b" t0:"ab")+ B ("b" C | t0:"b" t0:"a" "aa") | "a" "aa"? g11:(c1:C | t0:"b" "b" A)) > C t1:"aa";
}

sd_macros::grammar! {
    #[ambiguous] mod g13;
    skip " ";
    pub S = (g1:(b0:B+ | t0:"a" "b" "a"?) % "b") | b1:B?;
    A = ((g2:(s0:S) g3:(t0:"a" "a") (g4:(S "a") % "a") | g5:(A t1:"b" A) A) % "a") "b"? s1:S;
    B = S? (b1:B g7:("b" S | b1:B)* B | a1:A "b") t1:"a" | g10:(t1:"a" g9:("b" t0:"b") B? | B a0:A)* (a1:A %% A) A+;
}

sd_macros::grammar! {
    #[ambiguous] mod g14;
    skip " ";
    pub S = "ab" a0:A? g3:((t1:"ab" A | t0:"ab" r"[ab]+") "ab" g2:(S a0:A A | t1:"a" t1:"ab")? | "c"? "c" "ab")? | g4:(t0:"ab")* (g5:(A) % "a") r"[ab]+" | (s0:S r"[ab]+" | t0:"c" t1:"a");
    A = #[prefer] g7:(r"[ab]+" A t1:"c"? | s0:S (t0:"ab" % S)) s0:S t1:"ab";
}

sd_macros::grammar! {
    #[ambiguous] mod g15;
    pub S = g2:("b"* t0:"b"* | g1:(a0:A) (t0:"c" % "a")) | S? "c";
    A = t1:"a" s1:S ("a" %% B) | B | s0:S? C;
    B = S | "c" | g5:(("a" | "a" !("b" | "c") "b")* (s1:S t0:"b" !("b" | "a"))) (a0:A* !("b" | "c")) t0:"b";
    C = t0:"c" !("a") t0:"b"* | !("c") s1:S "b";
}

sd_macros::grammar! {
    #[ambiguous] mod g16;
    pub S = t1:"c" a1:A g2:(t1:"b" t0:"b"* | g1:(t1:"b" | B t0:"c" t0:"c") "a")* | (t0:"a" %% "c") "b" ("a" % "c");
    A = t0:"c" "a" "c" | t1:"a" g4:(t0:"c"+ (A t0:"c" t0:"b") t0:"c")? (g5:("a" | "b" S B) | "b" "b"? "c")?;
    B = b0:B | "c"? "a";
}

sd_macros::grammar! {
    #[ambiguous] mod g17;
    skip " ";
    pub S = #[left] b0:B a0:A > #[right] S "b" S? > #[right] S "ab" s0:S > #[left] s0:S "aa" S > #[nonassoc] g3:((() | t0:"ab" t0:"aa") t1:"aa");
    A = #[left] "b"* g5:(t0:"ab" g4:(b0:B) S | (t0:"aa" %% A) "aa"* (B % "aa"))+ t0:"aa" > #[left] a1:A g6:("b" a1:A)+ > #[left] A g7:("ab" a0:A)+;
    B = t0:"b";
}

sd_macros::grammar! {
    #[ambiguous] mod g18;
    diagram { pub entry S = 3, 0; entry A = 2; 0 -> "ab" -> 1; 1 -> "c" -> 2; 2 -> "ab" -> 3; 3 -> A -> 4; 3 -> t0:"a" -> 0; 0 -> A -> 4; 0 -> t0:"c" -> 2; exit 3, 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g19;
    skip " ";
    pub S = t0:"a" (t0:"a" % C);
    A = b1:B "a";
    B = g4:("a"? | (c1:C | "b") g2:("b" | A) g3:(t1:"c" | "a" s0:S)) "c" ((A?) %% "b") | B ("b" %% "b");
    C = b0:B | "a" C | g6:("b"+ t1:"c" S);
}

sd_macros::grammar! {
    #[ambiguous] mod g20;
    diagram { pub entry S = 1; 0 -> S -> 1; 1 -> "a" -> 2; 1 -> "b" -> 1; 1 -> t0:"b" -> 2; 2 -> S -> 0; 0 -> t1:"c" -> 0; exit 1, 2; }
}

sd_macros::grammar! {
    #[ambiguous] mod g21;
    pub S = t1:"b" | "a" | #[prefer] g2:(s1:S | g1:(S | s1:S t0:"b")* "c"* "b") "b" (S t1:"c"? s0:S*)?;
}

sd_macros::grammar! {
    #[ambiguous] mod g22;
    pub S = "b" a1:A | g2:(t1:"a" g1:(s1:S "b" a1:A) a0:A | A t0:"ab" s0:S)+;
    A = #[nonassoc] (s0:S %% "b") "ab" t1:"aa" | A g4:("b" A)+ > #[nonassoc] A "a" A "ab"* a1:A > #[nonassoc] g5:("b" "aa"+ | ());
}

sd_macros::grammar! {
    #[ambiguous] mod g23;
    pub S = ("a"+ S? "a" | "b" s0:S+ t1:"a") | A | "b";
    A = #[nonassoc] "ab" > a0:A "b" a1:A > #[nonassoc] A a1:A a1:A > #[right] a1:A "b" A | A g2:("aa" A)+;
}

sd_macros::grammar! {
    #[ambiguous] mod g24;
    pub S = a1:A C? | () | t0:"c"? t0:"b" ("a" %% "c");
    A = g1:(() | ()) a0:A b1:B | t1:"c" "b" | s0:S a1:A;
    B = g3:(g2:(B s1:S) t0:"c"* b0:B | ())?;
    C = () | (t1:"b" %% "c") B (S ("a" %% "b") A | g4:(t0:"c" "b" "c"))?;
}

sd_macros::grammar! {
    #[ambiguous] mod g25;
    skip " ";
    pub S = (A g1:(t1:"a" C) !("b" | "a"))* t0:"a" !("a" | "b") | !("a") ("b" % C);
    A = A C* (b0:B "b" !("a" | "a") | "a")* | S*;
    B = ((t1:"b" (t1:"b" "a" t1:"a" | !("a" | "b") "a" t1:"b")?) % "b");
    diagram { entry C = 0; 0 -> S -> 1; 1 -> C -> 2; 2 -> C -> 3; 3 -> s1:S -> 4; 1 -> B -> 4; 4 -> "b" -> 3; exit 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g26;
    pub S = r"[ab]+" t1:"c";
}

sd_macros::grammar! {
    #[ambiguous] mod g27;
    skip " ";
    pub S = B (t0:"a" % "a") g1:(a1:A)? | g2:("c")? "c"? (B | B);
    A = "a" "c"* | t0:"b"+ g5:(S+ t1:"b" (t1:"c" A t0:"b" | s1:S B) | t1:"b" t1:"b"? t1:"c") g6:(t0:"c" "b"*)? | b1:B;
    B = (A %% "a") "b" g8:(g7:("a" | B t0:"b") t1:"b"?) | t0:"a"* | "c";
}

sd_macros::grammar! {
    #[ambiguous] mod g28;
    pub S = (S) g4:(g2:(t0:r"[ab]+" "ab" t1:"a") (A t1:r"[ab]+") t1:"c" | (s1:S %% S))+ | S? t1:r"[ab]+";
    A = g5:(s0:S) | t1:"a" g6:("ab"* t0:r"[ab]+"*) (t0:r"[ab]+" %% "ab") | (S?)+;
}

sd_macros::grammar! {
    #[ambiguous] mod g29;
    pub S = s0:S? "c" | "b"? t1:"a" g1:("a");
}

sd_macros::grammar! {
    #[ambiguous] mod g30;
    pub S = () | g2:("b" g1:(() | t0:"c")+ t1:"a") "c"* S;
}

sd_macros::grammar! {
    #[ambiguous] mod g31;
    skip " ";
    diagram { pub entry S = 2, 1; 0 -> S -> 1; 1 -> b0:B -> 2; 2 -> "b" -> 3; 3 -> b1:B -> 0; 0 -> B -> 0; 1 -> t0:"a" -> 1; 3 -> t0:"b" -> 0; exit 3; }
    A = c1:C | "a" | c0:C t1:"b";
    B = #[left] c1:C | "a" B | B "a" b0:B > "b";
    C = #[right] "b" t0:"a" > #[nonassoc] c1:C "a" > #[right] s0:S a0:A | "b" c1:C > #[left] C "a" c1:C;
}

sd_macros::grammar! {
    #[ambiguous] mod g32;
    skip " ";
    pub S = b0:B g3:(g1:(t1:"c" "a" | b0:B c1:C "b") | (a0:A)? "c"+)? C? | #[prefer] () | "a" "b";
    diagram { entry A = 2; entry B = 0, 1; 0 -> b0:B -> 1; 1 -> 2; 2 -> 0; 0 -> t1:"b" -> 1; 2 -> t0:"c" -> 0; exit 1, 2; }
    diagram { entry C = 0; 0 -> s0:S -> 1; 1 -> B -> 0; 1 -> 1; 0 -> 0; exit 0, 1; }
}

sd_macros::grammar! {
    #[ambiguous] mod g33;
    pub S = g3:(g1:("a") s0:S? (a0:A t1:"c" | t1:"a" a1:A A)?) "a" "a"* | (t0:"b"* "b") "a"? t1:"b" | A;
    A = "b" ("a"* s0:S) "b";
}

sd_macros::grammar! {
    #[ambiguous] mod g34;
    skip " ";
    pub S = (S? "a" | c1:C) C ((t0:"a" "a" | t0:"a")? B) | c0:C? !("a" | "b") a1:A+;
    A = t1:"b";
    B = #[prefer] !("a") | #[prefer] g6:((B "a" t1:"a" | C t0:"a" !("b")) s0:S g5:("a" !("b" | "a") !("a"))?)? t0:"a";
    C = !("b" | "a") !("b");
}

sd_macros::grammar! {
    #[ambiguous] mod g35;
    skip " ";
    pub S = A s1:S t0:"ab" | !("c" | "a") a0:A t0:"ab" | t0:"c";
    A = t1:"c" "a";
}

sd_macros::grammar! {
    #[ambiguous] mod g36;
    skip " ";
    pub S = B+ !(r"[ab]+") !("c" | "a") | "a" | g2:(t1:"c" | g1:(b0:B B) !("a"))? t1:"ab"?;
    A = (t1:r"[ab]+" % S) g3:(t1:"a" | ()) (t1:r"[ab]+" % "a") | g5:(a0:A* !("a") (C s1:S t1:r"[ab]+" | !("ab") "a"))+ C g6:("ab" | ()) | (t0:r"[ab]+" %% "a") s0:S;
    B = C ("c" % r"[ab]+") t1:r"[ab]+"? | g7:(S B? | t0:r"[ab]+"?) g9:(g8:(t0:r"[ab]+" a0:A | t0:"ab" r"[ab]+" "c")) r"[ab]+";
    C = s1:S | (g11:(t1:"c"+ | g10:(s0:S "ab" "c" | b1:B t0:r"[ab]+")) % S) !("a") B*;
}

sd_macros::grammar! {
    #[ambiguous] mod g37;
    skip " ";
    pub S = (t0:"c"+ "a"+ (r"[ab]+" %% A)) | "a" (g2:(t0:"a"? s0:S?) %% "a");
    A = S r"[ab]+" t1:"c"* | "c" S r"[ab]+"+;
}

sd_macros::grammar! {
    #[ambiguous] mod g38;
    skip " ";
    pub S = "c"? A? t1:"c";
    diagram { entry A = 0; 0 -> "c" -> 1; 1 -> t1:"ab" -> 2; 2 -> t0:"a" -> 3; 3 -> S -> 4; 2 -> t0:"c" -> 2; 4 -> "ab" -> 2; 0 -> "a" -> 3; exit 4; }
}

sd_macros::grammar! {
    #[ambiguous] mod g39;
    pub S = ("a" % "c") g1:(t0:"a"* | t0:"c"? (t1:"c" % "c") s1:S) (s1:S %% "c") | "c" t0:"a" "a"+ | g3:(s0:S "b" | S? "a" g2:(()))+;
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
    (12, super::answers!(g12)),
    (13, super::answers!(g13)),
    (14, super::answers!(g14)),
    (15, super::answers!(g15)),
    (16, super::answers!(g16)),
    (17, super::answers!(g17)),
    (18, super::answers!(g18)),
    (19, super::answers!(g19)),
    (20, super::answers!(g20)),
    (21, super::answers!(g21)),
    (22, super::answers!(g22)),
    (23, super::answers!(g23)),
    (24, super::answers!(g24)),
    (25, super::answers!(g25)),
    (26, super::answers!(g26)),
    (27, super::answers!(g27)),
    (28, super::answers!(g28)),
    (29, super::answers!(g29)),
    (30, super::answers!(g30)),
    (31, super::answers!(g31)),
    (32, super::answers!(g32)),
    (33, super::answers!(g33)),
    (34, super::answers!(g34)),
    (35, super::answers!(g35)),
    (36, super::answers!(g36)),
    (37, super::answers!(g37)),
    (38, super::answers!(g38)),
    (39, super::answers!(g39)),
];
