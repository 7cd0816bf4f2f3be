//! sd on arithmetic, into the same tree as the Pratt parser's.

use std::process::ExitCode;

use contender::arithmetic::{Expr, Operator, serve};

sd_macros::grammar! {
    pub mod arithmetic;

    skip r"[ \n\r\t]+";
    token Number = r"[0-9]+";

    pub Expr -> Expr<'i> = Number => { Expr::Number(number.text()) }
        | "(" inner:Expr ")" => { inner }
        > #[right] l:Expr "^" r:Expr => { Expr::binary(Operator::Power, l, r) }
        > "-" operand:Expr => { Expr::negate(operand) }
        > #[left] l:Expr "*" r:Expr => { Expr::binary(Operator::Multiply, l, r) }
        | l:Expr "/" r:Expr => { Expr::binary(Operator::Divide, l, r) }
        > #[left] l:Expr "+" r:Expr => { Expr::binary(Operator::Add, l, r) }
        | l:Expr "-" r:Expr => { Expr::binary(Operator::Subtract, l, r) };
}

fn main() -> ExitCode {
    contender::main(&[
        ("actions", |session| serve(session, |text| arithmetic::Expr::parse(text).unwrap())),
        ("reused", |session| {
            let mut parser = arithmetic::Expr::parser();
            serve(session, |text| parser.parse(text).unwrap())
        }),
    ])
}
