//! The syntax of ANTLR 4.

use super::escapes;
use crate::failure::Failure;
use crate::import::characters::Set;
use crate::import::code;
use crate::import::draft::{Alternative, Associativity, Item, Kind};
use crate::import::expr::{Count, Expr, Name};
use crate::import::sources::{MAX_DEPTH, Place, Sources};

pub struct File {
    pub name: Name,
    /// That of the line which names it.
    pub place: Place,
    pub is_lexer: bool,
    pub is_parser: bool,
    pub options: Vec<Setting>,
    pub imports: Vec<Name>,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub item: Item,
    pub is_fragment: bool,
    /// Counts from 0, the default mode.
    pub mode: usize,
    pub options: Vec<Setting>,
    pub commands: Vec<Setting>,
}

/// An option, or a lexer command with its argument.
#[derive(Clone)]
pub struct Setting {
    pub name: String,
    pub value: String,
    pub place: Place,
}

enum Prequel {
    Options(Vec<Setting>),
    Imports(Vec<Name>),
    Other,
}

pub fn setting<'s>(settings: &'s [Setting], name: &str) -> Option<&'s Setting> {
    settings.iter().rfind(|setting| setting.name == name)
}

sd_macros::grammar! {
    mod syntax(sources: &mut Sources);

    skip r"\s+", r"//[^\n]*", r"(?s)/\*.*?\*/";
    #[name = "a token name"] token Upper = r"\p{Uppercase}[\w\xB7]*";
    #[name = "a rule name"] #[soft(keywords)]
    token Lower = r"[\p{Alphabetic}--\p{Uppercase}][\w\xB7]*";
    #[name = "a number"] token Number = r"[0-9]+";
    #[name = "a literal"] token Quoted = r"'([^'\\\n]|\\.)*'";
    #[name = "arguments in […]"] token Arguments = "[" then code::block;
    #[name = "a set"] token Brackets = r"\[([^\]\\\n]|\\.)*\]";
    #[name = "code in {…}"] token Code = "{" then code::block;

    pub Whole -> File = Heading Opening* Definition* modes:Mode* => {
        file(heading, opening, definition, modes)
    };
    Heading -> File = sort:("lexer" | "parser")? "grammar" Word ";" => {
        let sort = sort.map(|it| it.text());
        let (options, imports, rules) = Default::default();
        let (is_lexer, is_parser) = (sort == Some("lexer"), sort == Some("parser"));
        let place = sources.place(span);
        File { name: word, place, is_lexer, is_parser, options, imports, rules }
    };
    Opening -> Prequel = Options => { Prequel::Options(options) }
        | "import" ((Upper | Lower) "=")? Word ("," ((Upper | Lower) "=")? Word)* ";" => {
            Prequel::Imports(word)
        }
        | (("tokens" | "channels") "{" (Word %% ",")? "}" | NamedAction) => { Prequel::Other };
    Mode -> Vec<Rule> = "mode" Word ";" Definition* => {
        let title = "modes are not carried over: each token competes wherever a rule can take it";
        sources.warn(&word.place, title);
        definition
    };

    Options -> Vec<Setting> = "options" "{" (Assignment ";")* "}" => { assignment };
    Assignment -> Setting = Word % "." ("=" Value)? => {
        let (name, value) = (word[0].text.clone(), value.unwrap_or_default());
        Setting { name, value, place: sources.place(span) }
    };
    Value -> String = Word % "." => { word[0].text.clone() }
        | written:(Quoted | Number | Code) => { written.text().trim_matches('\'').to_owned() };
    Settings -> Vec<Setting> = "<" Assignment % "," ">" => { assignment };
    NamedAction -> () = "@" Word ("::" Word)? Code => {
        sources.leave_out_code(code.span(), "this code")
    };

    Definition -> Rule = modifiers:("fragment" | "public" | "private" | "protected")*
        Word Parameters? ("returns" Parameters)? ("throws" thrown:Word % ",")?
        ("locals" Parameters)? (Options | NamedAction)* ":" Way % "|" ";" Handler* => {
        rule(word, modifiers.iter().any(|it| it.text() == "fragment"), options.concat(), way)
    };
    Parameters -> () = Arguments => { sources.leave_out_code(span, "this code") };
    Handler -> () = ("catch" Arguments | "finally") Code => {
        sources.leave_out_code(span, "this handler")
    };
    Way -> (Alternative, Vec<Setting>) = Row ("->" Command % ",")? ("#" Word)? => {
        let variant = word.map(|it| it.text);
        (Alternative { variant, place: sources.place(span), ..row }, command)
    };
    Command -> Setting = Word ("(" Value ")")? => {
        Setting { name: word.text, value: value.unwrap_or_default(), place: sources.place(span) }
    };
    Row -> Alternative = Settings? Element* => {
        let settings = settings.unwrap_or_default();
        let is_right = setting(&settings, "assoc").is_some_and(|it| it.value == "right");
        let plain = Alternative::new(sources.place(span), Expr::sequence(element));
        Alternative { associativity: is_right.then_some(Associativity::Right), ..plain }
    };

    #[name = "an element"]
    Element -> Expr = (Word ("=" | "+="))? Atom Settings? Suffix? => {
            let labelled = word.into_iter().fold(atom, |atom, label| atom.labelled(label.text));
            suffix.into_iter().fold(labelled, Expr::repeated)
        }
        | Code test:"?"? Settings? => {
            let what = if test.is_some() { "this predicate" } else { "this action" };
            sources.leave_out_code(code.span(), what);
            Expr::EMPTY
        };
    Suffix -> Count = sign:("?" | "*" | "+") lazy:"?"? => {
        let count = match sign.text() {
            "?" => Count::OPTIONAL,
            "*" => Count::ANY,
            _ => Count::SOME,
        };
        Count { lazy: lazy.is_some(), ..count }
    };
    Atom -> Expr = Upper => { symbol(upper.text(), sources.place(span)) }
        | Lower Parameters? => { symbol(lower.text(), sources.place(lower.span())) }
        | Quoted => { escapes::literal(quoted.text(), sources.place(span))? }
        | first:Quoted ".." last:Quoted => { Expr::set(escapes::range(first.text(), last.text())?) }
        | Brackets => { set(brackets.text(), sources.place(span), sources)? }
        | "." => { Expr::Except(Box::new(Expr::NEVER), sources.place(span)) }
        | "~" Atom => { Expr::Except(Box::new(atom), sources.place(span)) }
        | "(" (("options" Code)? NamedAction* ":")? Row % "|" ")" => {
            Expr::choice(row.into_iter().map(|it| it.body))
        };
    #[name = "a name"]
    Word -> Name = written:(Upper | Lower) => {
        Name { text: written.text().into(), place: sources.place(span) }
    };
}

pub fn read(sources: &mut Sources, file: usize) -> Result<File, Failure> {
    let text = sources.begin(file);
    let mut parser = syntax::Whole::parser().depth_limit(MAX_DEPTH);
    let read = parser.parse(&*text, sources).map_err(|error| sources.malformed(&error))?;
    let tree = parser.parse_tree(&*text).map_err(|error| sources.malformed(&error))?;
    sources.keep_comments(tree.walk());
    Ok(read)
}

fn file(mut file: File, prequels: Vec<Prequel>, rules: Vec<Rule>, modes: Vec<Vec<Rule>>) -> File {
    for prequel in prequels {
        match prequel {
            Prequel::Options(options) => file.options.extend(options),
            Prequel::Imports(imports) => file.imports.extend(imports),
            Prequel::Other => {}
        }
    }
    for (mode, rules) in std::iter::once(rules).chain(modes).enumerate() {
        file.rules.extend(rules.into_iter().map(|rule| Rule { mode, ..rule }));
    }
    file
}

fn rule(
    name: Name,
    is_fragment: bool,
    options: Vec<Setting>,
    ways: Vec<(Alternative, Vec<Setting>)>,
) -> Rule {
    let (alternatives, commands): (_, Vec<_>) = ways.into_iter().unzip();
    let kind = if is_token(&name.text) { Kind::Token } else { Kind::Rule };
    let item = Item::new(kind, name, alternatives);
    Rule { item, is_fragment, mode: 0, options, commands: commands.concat() }
}

pub fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn symbol(name: &str, place: Place) -> Expr {
    if name == "EOF" { Expr::End } else { Expr::Name(Name { text: name.to_owned(), place }) }
}

fn set(written: &str, place: Place, sources: &mut Sources) -> Result<Expr, String> {
    let (set, unknown): (Set, _) = escapes::set(written)?;
    for property in unknown {
        sources.warn(&place, format!("`{property}` is no class that sd knows, so it is left out"));
    }
    Ok(Expr::set(set))
}
