//! A calculator, whose actions compute while it parses.
//!
//! `cargo run --example calc -- '2 * (3 + 4)'`

use std::io::{Write, stderr, stdout};
use std::process::ExitCode;

sd_macros::grammar! {
    pub mod calc;

    skip r"\s+";
    token Num = r"[0-9]+(\.[0-9]+)?";

    pub Expr -> f64 = n:Num              => { n.text().parse()? }
        | "(" e:Expr ")"                 => { e }
        > #[right] a:Expr "^" b:Expr     => { a.powf(b) }
        > "-" e:Expr                     => { -e }
        > #[left] a:Expr "*" b:Expr      => { a * b }
        | a:Expr "/" b:Expr              => { a / b }
        > #[left] a:Expr "+" b:Expr      => { a + b }
        | a:Expr "-" b:Expr              => { a - b };
}

fn main() -> std::io::Result<ExitCode> {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    let text = if words.is_empty() { "2 * (3 + 4) ^ 2".into() } else { words.join(" ".as_ref()) };
    let text = text.to_string_lossy();
    match calc::Expr::parse(&text) {
        Ok(value) => writeln!(stdout(), "{text} = {value}").map(|()| ExitCode::SUCCESS),
        Err(error) => writeln!(stderr(), "{error}").map(|()| ExitCode::FAILURE),
    }
}
