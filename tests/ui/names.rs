//! Names and derives that the typed tree cannot have.

use sd_macros::{Visit, grammar};

grammar! { mod two_types; pub S = x:A x:B; A = "a"; B = "b"; }
grammar! { mod variant; pub S = "a" => Same | "b" => Same; }
grammar! { mod span; pub S = span:"a"; }
grammar! { mod state(env: &mut u8); pub S -> u8 = env:"a" => { 1 }; }

#[derive(Visit)]
#[visit(node(Unknown))]
struct Unknown;

#[derive(Visit)]
#[visit(through, nodes(Both))]
struct Both;

#[derive(Visit)]
#[visit(nodes(&'static str))]
struct Unnamed;

#[derive(Visit)]
#[visit(nodes(Twice, other::Twice))]
struct Twice;

#[derive(Visit)]
#[visit(nodes(Spanned<Wrapped>))]
struct Wrapped;

#[derive(Visit)]
struct Member(#[visit(ignore)] u8);

#[derive(Visit)]
union Overlaid {
    byte: u8,
}

fn main() {}
