//! rust-peg on JSON and arithmetic.

use std::process::ExitCode;

use contender::arithmetic::{Expr, Operator};
use contender::json::Json;

peg::parser! {
    grammar json() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare_value() _ { value }

        rule bare_value() -> Json<'input>
            = text:string() { Json::String(text) }
            / text:number() { Json::Number(text) }
            / "[" _ items:value() ** ("," _) "]" { Json::Array(items) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }
            / "null" { Json::Null }

        rule member() -> (&'input str, Json<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = $("\"" ([^ '"' | '\\' | '\0'..='\x1f'] / escape())* "\"")

        rule escape() = "\\" (
            ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        )

        rule number() -> &'input str
            = $("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)

        rule digits() = ['0'..='9']+

        rule _ = quiet!{[' ' | '\n' | '\r' | '\t']*}
    }
}

peg::parser! {
    grammar arithmetic() for str {
        pub rule document() -> Expr<'input> = _ expr:expr() { expr }

        rule expr() -> Expr<'input> = precedence! {
            l:(@) "+" _ r:@ { Expr::binary(Operator::Add, l, r) }
            l:(@) "-" _ r:@ { Expr::binary(Operator::Subtract, l, r) }
            --
            l:(@) "*" _ r:@ { Expr::binary(Operator::Multiply, l, r) }
            l:(@) "/" _ r:@ { Expr::binary(Operator::Divide, l, r) }
            --
            "-" _ operand:(@) { Expr::negate(operand) }
            --
            l:@ "^" _ r:(@) { Expr::binary(Operator::Power, l, r) }
            --
            text:$(['0'..='9']+) _ { Expr::Number(text) }
            "(" _ inner:expr() ")" _ { inner }
        }

        rule _ = quiet!{[' ' | '\n' | '\r' | '\t']*}
    }
}

fn main() -> ExitCode {
    contender::main(&[
        ("json", |session| contender::json::serve(session, |text| json::document(text).unwrap())),
        ("arithmetic", |session| {
            contender::arithmetic::serve(session, |text| arithmetic::document(text).unwrap())
        }),
    ])
}
