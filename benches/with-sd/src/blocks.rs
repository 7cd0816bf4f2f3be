//! sd on one language in two forms, with indentation and with braces, into the typed tree.

use std::process::ExitCode;

use contender::Session;

macro_rules! language {
    ($name:ident, skip $blanks:literal, end [$($end:tt)*], block [$($open:tt)*] [$($close:tt)*]) => {
        sd_macros::grammar! {
            pub mod $name;

            skip $blanks, r"#[^\r\n]*";
            token Name = r"[a-z_]+" - keywords;
            token Number = r"[0-9]+";

            pub Program = Stmt*;
            Stmt = Name "=" Expr $($end)* => Assign
                | "while" Expr Block => While
                | "if" Expr then:Block ["else" otherwise:Block] => If;
            Block = $($open)* Stmt+ $($close)*;
            Expr = Name | Number | Name "(" [Expr % ","] ")" => Call
                > #[left] left:Expr "*" right:Expr => Product
                > #[left] left:Expr "+" right:Expr => Sum;
        }

        fn $name(session: &Session) {
            session.serve(|text, lap| {
                let mut parser = $name::Program::parser();
                lap.finish(&parser.parse(text).unwrap(), |program, facts| {
                    let is_first = |line: &&str| line.starts_with(char::is_alphabetic) && !line.starts_with("else");
                    assert_eq!(program.stmt.len(), text.lines().filter(is_first).count());
                    with_sd::report(parser.stats(), facts);
                })
            });
        }
    };
}

language!(layout, skip r"[ \t]+", end [@newline], block [":" @newline @indent] [@dedent]);
language!(braces, skip r"[ \t\r\n]+", end [";"], block ["{"] ["}"]);

fn main() -> ExitCode {
    contender::main(&[("layout", layout), ("braces", braces)])
}
