//! Warnings show on stable Rust, and can be allowed or denied.

use sd_macros::grammar;

grammar! { mod rule; pub S = "a"; Unused = "u"; }
grammar! { mod token; pub S = "a"; token Unused = r"u+"; }
grammar! { mod node; diagram { pub entry S = 1; 1 -> "a" -> 2; 3 -> "b" -> 2; exit 2; } }
grammar! { mod swallowed; skip r"\s+"; token Newline = r"\r?\n"; pub S = "a" Newline; }
grammar! { mod loser; token Name = r"[a-z]+"; token Hex = r"[a-f]+"; pub S = Name | Hex; }

grammar! { mod allowed_here; pub S = "a"; #[allow(unused)] Unused = "u"; }
grammar! { #[allow(deprecated)] mod allowed_everywhere; pub S = "a"; Unused = "u"; }

grammar! { #[deny(deprecated)] mod denied; pub S = "a"; Unused = "u"; }

fn main() {}
