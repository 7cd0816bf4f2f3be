//! What the reader refuses. Each grammar has one mistake, and gets one error.

use sd_macros::grammar;

// The module line
grammar! { pub S = 'a'; }
grammar! { mod ; pub S = 'a'; }
grammar! { mod m3 pub S = 'a'; }
grammar! { mod m4 { pub S = 'a'; } }
grammar! { mod m5; mod n; pub S = 'a'; }
grammar! { pub(nowhere) mod m6; pub S = 'a'; }
grammar! { mod m7<>; pub S = (); }
grammar! { mod m8<Tok; pub S = (); }
grammar! { mod m9(&mut Env); pub S = 'a'; }
grammar! { mod m10(self: Env); pub S = 'a'; }
grammar! { mod m11(a: A, b: B); pub S = 'a'; }

// Attributes
grammar! { #[ambigous] mod m12; pub S = 'a'; }
grammar! { mod m13; #[cfg(test)] pub S = 'a'; }
grammar! { #[ambiguous] #[unambiguous] mod m14; pub S = 'a'; }
grammar! { #[ambiguous(yes)] mod m15; pub S = 'a'; }
grammar! { #[derive] mod m16; pub S = 'a'; }
grammar! { #[derive(A B)] mod m17; pub S = 'a'; }
grammar! { #[runtime = "a"] mod m18; pub S = 'a'; }
grammar! { #[allow] mod m19; pub S = 'a'; }
grammar! { #![allow(unused)] mod m20; pub S = 'a'; }
grammar! { mod m21; #[] pub S = 'a'; }
grammar! { mod m22; #[left] pub S = 'a'; }
grammar! { mod m23; #[name(a)] pub S = 'a'; }
grammar! { mod m24; #[name = "a"] #[name = "b"] pub S = 'a'; }
grammar! { mod m25; #[doc(hidden)] pub S = 'a'; }
grammar! { mod m26; #[allow(missing_docs)] pub S = 'a'; }
grammar! { mod m27; #[immediate] skip ' '; pub S = 'a'; }
grammar! { mod m28; pub S = 'a' | #[left] S S; }
grammar! { mod m29; pub S = 'a' > #[left] #[right] S S; }
grammar! { mod m30; pub S = (#[prefer] 'a' | 'b'); }
grammar! { mod m31; pub S = 'a' #[prefer] 'b'; }
grammar! { mod m32; pub S = 'a'; #[ambiguous] }

// Rules
grammar! { mod m33; pub S = 'a' skip ' '; }
grammar! { mod m34; pub S = 'a';; }
grammar! { mod m35; pub S = A; A }
grammar! { mod m36; pub S = A B; A = B = 'b'; }
grammar! { mod m37; pub S : A; A = 'a'; }
grammar! { mod m38; pub S = ; }
grammar! { mod m39; pub S = []; }
grammar! { mod m40; pub S = 'a', A; A = 'a'; }
grammar! { mod m41; pub S = 'a' / 'b'; }
grammar! { mod m42; pub S = 'a'..'z'; }
grammar! { mod m43; pub S = <A>; A = 'a'; }
grammar! { mod m44; <S> ::= 'a'; }
grammar! { mod m45; pub S = 'ab; }
grammar! { mod m46; pub S = 'a' - 'b'; }
grammar! { mod m47; pub S = 'a' %; }
grammar! { mod m48; pub S = x:y:'a'; }
grammar! { mod m49; pub S = x:!'a'; }
grammar! { mod m50; pub S = ('a' > 'b'); }
grammar! { mod m51; pub S = ""; }
grammar! { mod m52; pub S = "a"b; }
grammar! { mod m53; pub S = b"a"; }
grammar! { mod m54; pub S = 12; }
grammar! { mod m55; pub(crate) S = 'a'; }
grammar! { mod m56; pbu S = 'a'; }
grammar! { mod m57; pub S = T; tokn T = 't'; }
grammar! { mod m58; pub S = T; pub token T = 't'; }
grammar! { mod m59; pub S = E; entry E = 1; }

// Actions
grammar! { mod m60; pub S = 'a' => { 1 } | 'b' => { 2 }; }
grammar! { mod m61; pub S = x:('a' => { 1 }); }
grammar! { mod m62; pub S -> u8 = 'a'; }
grammar! { mod m63; pub S -> u8 = Missing; }
grammar! { mod m64; pub S -> u8 = 'a' => One; }
grammar! { mod m65; pub S -> u8 = 'a' => 1; }
grammar! { mod m66; pub S -> u8 = 'a' => f(1); }
grammar! { mod m67; pub S -> u8 = 'a' =>; }
grammar! { mod m68; pub S -> u8 = => { 1 }; }
grammar! { mod m69; pub S -> = 'a' => { 1 }; }
grammar! { mod m70; pub S -> Vec<u8 = 'a' => { 1 }; }
grammar! { mod m71; pub S -> u8 'a' => { 1 }; }
grammar! { mod m72; pub S = x:(-> u8 'a' => { 1 }); }
grammar! { mod m73; pub S = ('a' => A | 'b' => B); }

fn main() {}
