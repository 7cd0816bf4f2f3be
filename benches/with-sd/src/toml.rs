//! sd on TOML 1.0, into the typed tree: with tokens and skips, and with no scanner.
//!
//! Both grammars keep the same tree, with a leaf for each key, string, number and date. The second
//! spells out its blanks and comments, as TOML's own ABNF does.

use std::process::ExitCode;

use contender::Session;

/// The tokens that the two share, and then the `rest` of the grammar.
macro_rules! toml {
    ({ $($module:tt)* } $($rest:tt)*) => {
        sd_macros::grammar! {
            $($module)*

            token Escape = r#"\\(["\\bfnrt]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})"#;
            token BasicChar = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]"# | Escape;
            token LiteralChar = r"[^'\x00-\x08\x0A-\x1F\x7F]";
            token Basic = '"' BasicChar* '"';
            token Literal = "'" LiteralChar* "'";
            token LongBasic = "\"\"\"" (r#""{0,2}"# (BasicChar | r"\r?\n" | r"\\[ \t]*\r?\n"))* r#""{3,5}"#;
            token LongLiteral = "'''" (r"'{0,2}" (LiteralChar | r"\r?\n"))* r"'{3,5}";
            token Whole = r"[+-]?(0|[1-9](_?[0-9])*)";
            token Digits = r"[0-9](_?[0-9])*";
            token Exponent = r"[eE][+-]?" Digits;
            token Integer = Whole | r"0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";
            token Float = Whole (Exponent | "." Digits Exponent?) | r"[+-]?(inf|nan)";
            token Time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
            token Moment = r"[0-9]{4}-[0-9]{2}-[0-9]{2}" [r"[Tt ]" Time [r"[Zz]|[+-][0-9]{2}:[0-9]{2}"]] | Time;
            token Bare = r"[A-Za-z0-9_-]+";
            token Boolean = "true" | "false";

            Value = Basic | Literal | LongBasic | LongLiteral | Boolean | Integer | Float | Moment | Array | Inline;

            $($rest)*
        }
    };
}

toml! {
    { pub mod tokens; }

    skip r"[ \t]+", r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    pub File = ("\n" | "\r\n")* [Line %% ("\n" | "\r\n")+];
    Line = Pair | "[" Key "]" => Table | "[[" Key "]]" => Tables;
    Pair = Key "=" Value;
    Key = parts:(Bare | Basic | Literal) % ".";
    Array = "[" ("\n" | "\r\n")* [(Value ("\n" | "\r\n")*) %% ("," ("\n" | "\r\n")*)] "]";
    Inline = "{" [Pair % ","] "}";
}

toml! {
    { #[scannerless] pub mod characters; }

    token Comment = r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    pub File = ((" " | "\t")* [Line (" " | "\t")*] Comment?) % ("\n" | "\r\n");
    Line = Pair
        | "[" (" " | "\t")* Key (" " | "\t")* "]" => Table
        | "[[" (" " | "\t")* Key (" " | "\t")* "]]" => Tables;
    Pair = Key (" " | "\t")* "=" (" " | "\t")* Value;
    Key = parts:(Bare | Basic | Literal) % ((" " | "\t")* "." (" " | "\t")*);
    Array = "[" Gap [(Value Gap) %% ("," Gap)] "]";
    Gap -> () = (" " | "\t" | Comment? ("\n" | "\r\n"))* => {};
    Inline = "{" (" " | "\t")* [(Pair (" " | "\t")*) % ("," (" " | "\t")*)] "}";
}

macro_rules! serve {
    ($module:ident) => {
        |session: &Session| {
            session.serve(|text, lap| {
                let mut parser = $module::File::parser();
                lap.finish(&parser.parse(text).unwrap(), |file, facts| {
                    let lengths = file.line.iter().map(|line| line.span().range().len() as u64);
                    facts.result("lines", file.line.len() as u64);
                    facts.result("bytes_in_lines", lengths.sum());
                    with_sd::report(parser.stats(), facts);
                })
            })
        }
    };
}

fn main() -> ExitCode {
    contender::main(&[("tokens", serve!(tokens)), ("scannerless", serve!(characters))])
}
