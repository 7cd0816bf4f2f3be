//! The syntax of yacc and bison.

use crate::failure::Failure;
use crate::import::code;
use crate::import::draft::Alternative;
use crate::import::expr::{Expr, Literal, Name};
use crate::import::sources::{Place, Sources};

pub struct File {
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// Where the first `%%` is.
    pub divider: Place,
}

pub struct Declaration {
    /// With its `%`.
    pub directive: String,
    pub arguments: Vec<Argument>,
    pub place: Place,
}

pub enum Argument {
    /// A name, or a literal in single quotes.
    Symbol(Expr),
    /// A literal in double quotes.
    Alias(Literal),
    Zero,
    Code,
    Other,
}

pub struct Rule {
    pub name: Name,
    /// Each with the symbol after its `%prec`.
    pub alternatives: Vec<(Alternative, Option<Expr>)>,
}

enum Part {
    Symbol(Expr),
    Precedence(Expr),
    Other,
}

sd_macros::grammar! {
    mod syntax(sources: &mut Sources);

    skip r"\s+", r"//[^\n]*", r"(?s)/\*.*?\*/", r"(?m)^#line [^\n]*";
    #[name = "a name"] token Word = r"[A-Za-z_.][A-Za-z0-9_.-]*";
    #[name = "a number"] token Number = r"[0-9]+|0[xX][0-9A-Fa-f]+";
    #[name = "a character"] token Character = r"'([^'\\\n]|\\.)+'";
    #[name = "a string"] token Quoted = r#""([^"\\\n]|\\.)*""#;
    #[name = "a declaration"] token Directive = r"%[A-Za-z][A-Za-z_-]*";
    #[name = "a declaration of symbols"]
    token Movable = "%" ("token" | "nterm" | "type" | "left" | "right" | "nonassoc" | "precedence"
        | "start" | "no-"? "default-prec" | "destructor" | "printer" | "code" | "union") !r"[\w-]";
    #[name = "\"%prec\""] token Prec = r"%prec\b";
    #[name = "\"%empty\""] token Empty = r"%empty\b";
    #[name = "code in %{…%}"] token Prologue = r"(?s)%\{.*?%\}";
    #[name = "code in {…}"] token Code = "{" then code::block;
    #[name = "a predicate"] token Predicate = r"%\?\s*\{" then code::block;
    #[name = "a <type>"] token Tag = "<" then code::type_tag;
    #[name = "\"%%\""] token Epilogue = r"(?s)%%.*";

    pub Whole -> File = (Declared | Verbatim | ";")* divider:"%%"
        Later* Production (Production | Later)* Ending? => {
        let declarations = declared.into_iter().chain(later).collect();
        File { declarations, rules: production, divider: sources.place(divider.span()) }
    };
    Verbatim -> () = Prologue => { sources.leave_out_code(span, "this code") };
    Ending -> () = Epilogue => { sources.leave_out_code(span, "this code") };

    Declared -> Declaration = Directive Value* => {
        declaration(directive.text(), value, sources.place(span))
    };
    Later -> Declaration = directive:Movable Value* ";" => {
        declaration(directive.text(), value, sources.place(span))
    };
    Value -> Argument = Plain => { Argument::Symbol(plain) }
        | (Text | "_(" Text ")") => { Argument::Alias(text) }
        | Number => { if number.text() == "0" { Argument::Zero } else { Argument::Other } }
        | Code => { Argument::Code }
        | (Tag | "=" | ",") => { Argument::Other };

    Production -> Rule = Symbol Label? ":" Way % (";"* "|") ";"* => {
        Rule { name: symbol, alternatives: way }
    };
    Way -> (Alternative, Option<Expr>) = Piece* => { alternative(piece, sources.place(span)) };
    Piece -> Part = Operand Label? => {
            Part::Symbol(label.into_iter().fold(operand, Expr::labelled))
        }
        | Tag? "="? Code Label? => {
            sources.leave_out_code(code.span(), "this action");
            Part::Other
        }
        | Predicate => {
            sources.leave_out_code(span, "this predicate");
            Part::Other
        }
        | ("%dprec" Number | "%merge" Tag) => {
            sources.leave_out_code(span, "this choice between trees");
            Part::Other
        }
        | Prec Operand => { Part::Precedence(operand) }
        | (Empty | ("%expect" | "%expect-rr") Number) => { Part::Other };
    Label -> String = "[" Word "]" => { word.text().to_owned() };

    Operand -> Expr = Plain | Text => { Expr::Literal(text) };
    Plain -> Expr = Symbol => { Expr::Name(symbol) }
        | Character => { Expr::Literal(literal(character.text(), sources.place(span))?) };
    Text -> Literal = Quoted => { literal(quoted.text(), sources.place(span))? };
    Symbol -> Name = Word => { Name { text: word.text().into(), place: sources.place(span) } };
}

pub fn read(sources: &mut Sources, file: usize) -> Result<File, Failure> {
    let text = sources.begin(file);
    let mut parser = syntax::Whole::parser();
    let read = parser.parse(&*text, sources).map_err(|error| sources.malformed(&error))?;
    let tree = parser.parse_tree(&*text).map_err(|error| sources.malformed(&error))?;
    sources.keep_comments(tree.walk());
    Ok(read)
}

fn declaration(directive: &str, arguments: Vec<Argument>, place: Place) -> Declaration {
    Declaration { directive: directive.replace('_', "-"), arguments, place }
}

fn alternative(parts: Vec<Part>, place: Place) -> (Alternative, Option<Expr>) {
    let (mut symbols, mut precedence) = (Vec::new(), None);
    for part in parts {
        match part {
            Part::Symbol(symbol) => symbols.push(symbol),
            Part::Precedence(symbol) => precedence = Some(symbol),
            Part::Other => {}
        }
    }
    (Alternative::new(place, Expr::sequence(symbols)), precedence)
}

/// The escapes are C's.
fn literal(quoted: &str, place: Place) -> Result<Literal, String> {
    let (mut text, mut rest) = (String::new(), &quoted[1..quoted.len() - 1]);
    while let Some((before, escape)) = rest.split_once('\\') {
        let number = |start: usize, most: usize, radix: u32| {
            let digits = escape[start..].chars().take(most).take_while(|it| it.is_digit(radix));
            let end = start + digits.count();
            Some((char::from_u32(u32::from_str_radix(&escape[start..end], radix).ok()?)?, end))
        };
        let letter = escape.chars().next().unwrap_or_default();
        let meaning = match letter {
            '0'..='7' => number(0, 3, 8),
            'x' => number(1, 8, 16),
            'u' => number(1, 4, 16),
            'U' => number(1, 8, 16),
            '\\' | '\'' | '"' | '?' => Some((letter, 1)),
            _ => "abtnvfr".find(letter).map(|at| (char::from(7 + at as u8), 1)),
        };
        let (character, length) = meaning.ok_or(format!("`\\{letter}` is no valid escape"))?;
        text.extend(before.chars().chain([character]));
        rest = &escape[length..];
    }
    Ok(Literal { text: text + rest, any_case: false, place })
}
