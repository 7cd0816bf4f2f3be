//! What the declarations say: the tokens, their precedence and the start.

use std::collections::HashMap;

use sd_grammar::model::TokenId;

use super::reader::{Argument, Declaration};
use crate::failure::Failure;
use crate::import::draft::Associativity;
use crate::import::expr::{Expr, Literal, Name};
use crate::import::sources::{NOWHERE, Place, Sources};

/// The directives that are about the generated code, and not about the language.
const ABOUT_CODE: &str = "%code %debug %define %defines %destructor %error-verbose %expect \
    %expect-rr %file-prefix %fixed-output-files %header %initial-action %language %lex-param \
    %locations %name-prefix %no-lines %nondeterministic-parser %nterm %output %param %parse-param \
    %printer %pure-parser %require %skeleton %token-table %type %union %verbose %yacc";

#[derive(Default)]
pub struct Symbols {
    /// The first is the end of the input, as in sd.
    pub tokens: Vec<Token>,
    names: HashMap<String, TokenId>,
    literals: HashMap<String, TokenId>,
    /// Loosest first.
    pub precedences: Vec<Precedence>,
    pub starts: Vec<Name>,
    pub is_glr: bool,
    /// Whether only `%prec` gives an alternative a precedence.
    pub needs_prec: bool,
}

#[derive(Default)]
pub struct Token {
    pub name: Option<Name>,
    pub literal: Option<String>,
    /// An index into the precedences.
    pub precedence: Option<usize>,
}

pub struct Precedence {
    /// None for `%precedence`.
    pub associativity: Option<Associativity>,
    pub place: Place,
}

impl Symbols {
    pub fn new(declarations: &[Declaration], sources: &mut Sources) -> Result<Symbols, Failure> {
        let mut symbols = Symbols::default();
        symbols.token(&Expr::name("YYEOF"));
        // A precedence may name an alias before `%token` gives it.
        let is_token = |it: &&Declaration| matches!(&*it.directive, "%token" | "%term");
        declarations.iter().filter(is_token).for_each(|it| symbols.declare(&it.arguments));
        for declaration in declarations.iter().filter(|it| !is_token(it)) {
            let Declaration { directive, arguments, place } = declaration;
            let mut rank = |it| symbols.rank(declaration, it, sources);
            match directive.as_str() {
                "%left" => rank(Some(Associativity::Left))?,
                "%right" => rank(Some(Associativity::Right))?,
                "%nonassoc" | "%binary" => rank(Some(Associativity::Nonassoc))?,
                "%precedence" => rank(None)?,
                "%start" => symbols.starts.extend(arguments.iter().filter_map(|it| match it {
                    Argument::Symbol(Expr::Name(name)) => Some(name.clone()),
                    _ => None,
                })),
                "%glr-parser" => symbols.is_glr = true,
                "%default-prec" => symbols.needs_prec = false,
                "%no-default-prec" => symbols.needs_prec = true,
                "%code" | "%initial-action" => sources.leave_out(place, "this code"),
                _ if ABOUT_CODE.split(' ').any(|known| known == directive) => {}
                _ => sources.leave_out(place, "this unknown declaration"),
            }
        }
        Ok(symbols)
    }

    /// Each name may have a number and an alias after it. Number 0 is the end of the input.
    fn declare(&mut self, arguments: &[Argument]) {
        let mut last = None;
        for (index, argument) in arguments.iter().enumerate() {
            match (argument, arguments.get(index + 1)) {
                (Argument::Symbol(Expr::Name(name)), Some(Argument::Zero)) => {
                    self.names.insert(name.text.clone(), TokenId::END);
                    last = Some(TokenId::END);
                }
                (Argument::Symbol(symbol), _) => last = Some(self.token(symbol)),
                (Argument::Alias(alias), _) if !alias.text.is_empty() => {
                    // `'+'` and `"+"` are two tokens to bison, and one text to sd.
                    if let Some(token) = last.take() {
                        self.literals.entry(alias.text.clone()).or_insert(token);
                        self.tokens[token.index()].literal.get_or_insert(alias.text.clone());
                    }
                }
                _ => {}
            }
        }
    }

    fn rank(
        &mut self,
        declaration: &Declaration,
        associativity: Option<Associativity>,
        sources: &Sources,
    ) -> Result<(), Failure> {
        for argument in &declaration.arguments {
            let token = match argument {
                Argument::Symbol(symbol) => self.token(symbol),
                Argument::Alias(alias) => self.token(&Expr::Literal(alias.clone())),
                _ => continue,
            };
            let earlier = self.tokens[token.index()].precedence.replace(self.precedences.len());
            if earlier.is_some_and(|earlier| earlier != self.precedences.len()) {
                let title = format!("`{}` already has a precedence", self.display(token));
                return Err(sources.error(&declaration.place, title).faulty());
            }
        }
        self.precedences.push(Precedence { associativity, place: declaration.place.clone() });
        Ok(())
    }

    /// Declares a name or a literal, if it is new.
    pub fn token(&mut self, symbol: &Expr) -> TokenId {
        self.find(symbol).unwrap_or_else(|| {
            let (id, mut token) = (TokenId::new(self.tokens.len()), Token::default());
            if let Expr::Name(name) = symbol {
                self.names.insert(name.text.clone(), id);
                token.name = Some(name.clone());
            } else if let Expr::Literal(literal) = symbol {
                self.literals.insert(literal.text.clone(), id);
                token.literal = Some(literal.text.clone());
            }
            self.tokens.push(token);
            id
        })
    }

    pub fn find(&self, symbol: &Expr) -> Option<TokenId> {
        match symbol {
            Expr::Name(name) => self.names.get(&name.text).copied(),
            Expr::Literal(literal) => self.literals.get(&literal.text).copied(),
            Expr::Labelled(_, inner) => self.find(inner),
            Expr::End => Some(TokenId::END),
            _ => None,
        }
    }

    /// How a rule writes the token.
    pub fn symbol(&self, token: TokenId) -> Expr {
        match &self.tokens[token.index()] {
            _ if token == TokenId::END => Expr::End,
            Token { name: Some(name), .. } => Expr::name(&name.text),
            Token { literal, .. } => {
                let text = literal.clone().unwrap_or_default();
                Expr::Literal(Literal { text, any_case: false, place: NOWHERE })
            }
        }
    }

    pub fn display(&self, token: TokenId) -> String {
        match &self.tokens[token.index()] {
            Token { name: Some(name), .. } => name.text.clone(),
            Token { literal, .. } => {
                literal.as_deref().unwrap_or_default().escape_debug().to_string()
            }
        }
    }
}
