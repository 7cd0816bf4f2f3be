//! Patterns that the scanner refuses.

use sd_macros::grammar;

grammar! { mod unclosed; pub S = r"[a-"; }
grammar! { mod look_ahead; pub S = r"a(?=b)"; }
grammar! { mod anchor; pub S = r"a^b"; }
grammar! { mod boundary; pub S = r"if\B"; }
grammar! { mod lazy_or; skip r"/\*.*?\*/|//.*"; pub S = "x"; }
grammar! { mod lazy_and_greedy; pub S = r"<a+.*?>"; }
grammar! { mod lazy_part; token T = r"<.*?>" "!"; pub S = T; }
grammar! { mod empty; token T = r"[a-c]?"; pub S = T; }
grammar! { mod nothing; token T = r"[a&&b]"; pub S = T; }
grammar! { mod all_subtracted; token T = r"a|b" - ("a" | "b"); pub S = T; }
grammar! { mod never; token T = "a" !r"b*"; pub S = T; }
grammar! { mod extended; token A = r"a+" - ("aa"); token T = A then more; pub S = T; }

fn main() {}
