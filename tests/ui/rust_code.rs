//! rustc's errors in the user's own code point at that code.

use sd_macros::grammar;

grammar! {
    mod action;
    token Num = r"[0-9]+";
    pub Sum -> u32 = n:Num => { n.text() }
        | sum:Sum "+" Num => { sum + missing };
}

fn wrong(_matched: &str) -> usize {
    0
}

grammar! { mod then; token Long = "[[" then wrong; pub S = Long; }

enum Tok {
    Plus,
}

grammar! { mod items<Tok>; token "+" = Tok::Plus; token "-" = Tok::Minus; pub S = "+" "-"; }

fn main() {}
