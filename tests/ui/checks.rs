//! What reads well, but means nothing. Each grammar has one mistake, and gets one error.

use sd_macros::grammar;

// Names and recursion
grammar! { mod m1; pub S = Trem Trem; Term = 'x'; }
grammar! { mod m2; pub Expr = Exrp '+'; }
grammar! { mod m3; pub S = x:(Missing | 'a') !Missing; }
grammar! { mod m4; pub S = A; A = 'x'; A = 'y'; }
grammar! { mod m5; pub S = A; token A = 'x'; A = 'y'; }
grammar! { mod m6; pub S = my_list MyList; my_list = 'a'; MyList = 'b'; }
grammar! { mod m7; S = 'a'; }
grammar! { mod m8; pub S = !A 'a'; A = 'a'; }
grammar! { mod m9; pub S = nested('(', ')'); }
grammar! { mod m10; pub S = A; A = Y; Y = Y 'a'; }
grammar! { mod m11; pub S = A; A = B % 'a'; B = A | 'b' B; }
grammar! { mod m12; pub S = E; diagram { entry E = 1; 1 -> E -> 2; exit 2; } }

// Tokens
grammar! { mod m13; pub S = T; token T = '(' T ')' T | 'x'; }
grammar! { mod m14; pub S = A; token A = B; token B = C; token C = A; }
grammar! { mod m15; pub S = T; token T = S 'a'; }
grammar! { mod m16; pub S = T; token T = Digit+; token Digits = r"\d"; }
grammar! { mod m17; pub S = T; token T = x:'a'; }
grammar! { mod m18; pub S = T; token T = 'a' => A; }
grammar! { mod m19; pub S = T; token T = 'a' > 'b'; }
grammar! { mod m20; pub S = T; token T = !'a' 'b'; }
grammar! { mod m21; pub S = T; token T = A 'b'; token A = 'a' !'c'; }
grammar! { mod m22; pub S = T; token T = A+; token A = 'a' then f; }
grammar! { mod m23; pub S = T; token T = A 'a'; token A = nested('(', ')'); }
grammar! { mod m24; pub S = T; token T = B+; token B = A; token A = 'a' then f; }
grammar! { mod m25; pub S = 'a'; skip ' ' | nested('(', ')'); }
grammar! { mod m26; pub S = 'a'; skip nested('|', '|'); }
grammar! { mod m27; pub S = 'a'; skip nested(r"a", 'b'); }
grammar! { mod m28; pub S = 'a'; skip nested('a'); }
grammar! { mod m29; pub S = T; token T = r"a" - r"b"; }
grammar! { mod m30; pub S = T; token T = 'a' - keywords; }
grammar! { mod m31; pub S = T; token T = r"a" -; }
grammar! { mod m32; pub S = T; token T = r"a" then f g; }
grammar! { mod m33; pub S = T; token T r"a"; }
grammar! { mod m34; pub S = '+'; token "+" = r"a"; }
grammar! { mod m35; pub S = A B; token A = 'a'; #[immediate] token B = 'a'; }
grammar! { mod m36; pub S = A; #[name = "a"] token A = 'a'; #[name = "b"] token B = A; }
grammar! { mod m37<u8>; pub S = '+' '+'; }
grammar! { mod m38<u8>; pub S = r"a"; }
grammar! { mod m39<u8>; pub S = (); skip ' '; }
grammar! { #[ignore_case] mod m40<u8>; pub S = (); }
grammar! { mod m41<u8>; pub S = A; #[immediate] token A = 1; }
grammar! { mod m42<u8>; pub S = '+'; token "+" = 1; token '+' = 2; }
grammar! { mod m43<u8>; pub S = A; token A = ; }
grammar! { mod m44<u8>; token A = 1 token B = 2; pub S = A B; }

// Diagrams
grammar! { mod m45; diagram { pub entry S = 1; 1 -> 'a' -> 2; } }
grammar! { mod m46; pub S = 'a'; diagram { 1 -> 2; exit 2; } }
grammar! { mod m47; diagram { pub entry S = 7; 1 -> 2; exit 2; } }
grammar! { mod m48; diagram { pub entry S = 1; 1 -> 'done; exit 'dnoe; } }
grammar! { mod m49; diagram { pub entry S = 1; 1 -> 2; 1 -> 3 -> 4; exit 2; } }
grammar! { mod m50; diagram { pub entry S = 1; 1 -> 3 -> 4 -> 3; 2 -> 2; exit 2; } }
grammar! { mod m51; diagram { pub entry S = 1; 1 -> 'a'* -> 2; exit 2; } }
grammar! { mod m52; diagram { pub entry S = 1; 1 -> 'a'; exit 2; } }
grammar! { mod m53; diagram { pub entry S = 1; start -> 2; exit 2; } }
grammar! { mod m54; diagram { pub entry S = 1u8; exit 1; } }
grammar! { mod m55; diagram { pub entry S = 1; 1; exit 1; } }
grammar! { mod m56; diagram { pub entry S -> u8 = 1; exit 1; } }
grammar! { mod m57; diagram { pub entry = 1; exit 1; } }
grammar! { mod m58; diagram { pub S = 1; exit 1; } }
grammar! { mod m59; diagram { pub entry S = 1; 1 -> A -> 2; A = 'a'; exit 2; } }
grammar! { mod m60; diagram { pub entry S = 1; exti 1; } }
grammar! { mod m61; diagram D { pub entry S = 1; exit 1; } }
grammar! { mod m62; digram { pub entry S = 1; exit 1; } }

fn main() {}
