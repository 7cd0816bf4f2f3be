//! ANTLR's lexer, as sd's tokens and skips.
//!
//! ANTLR takes the longest match of any lexer rule, and in a tie the first rule. A literal of a
//! parser rule that no lexer rule spells goes before them all. sd tries only the tokens that can
//! come next, puts literals first and skips last, and wants a break after a keyword.
//!
//! `definitions` reads each rule, and `shapes` finds a form for it, by way of `nfa`, `dfa` and
//! `elimination`. `contests` then makes sd pick ANTLR's winner, and `items` writes the result.

mod contests;
mod definitions;
mod dfa;
mod elimination;
mod items;
mod nfa;
mod shapes;

use std::collections::{HashMap, HashSet};

use sd_grammar::graph;

use super::reader::{self, Rule};
use crate::failure::Failure;
use crate::import::characters::has_case;
use crate::import::draft::{self, Alternative, Item, Kind};
use crate::import::expr::{Expr, Literal, Name};
use crate::import::names;
use crate::import::sources::{NOWHERE, Place, Sources};
use dfa::Dfa;
use nfa::{Nfa, Rules};
use shapes::{Shape, Shaper};

/// sd finds this many literals with their own `#[ignore_case]` among names, whatever their length.
const MOST_CASELESS_TOKENS: usize = 150;

pub struct Lexer {
    /// The first wins a tie.
    tokens: Vec<Token>,
    /// The lexer rules as they were written.
    rules: Rules,
    irregular: HashSet<String>,
    /// The token of each name, and of each literal that a parser rule can write.
    by_name: HashMap<String, usize>,
    by_literal: HashMap<String, usize>,
    /// Those that have each type, which is a token's own name unless a command says otherwise.
    by_type: HashMap<String, Vec<usize>>,
    /// For the tokens that parser rules name and only code can make.
    placeholders: Vec<Item>,
    any_case: bool,
}

struct Token {
    item: Item,
    role: Role,
    mode: usize,
    /// Whether it is a literal of a parser rule, with a made-up name.
    is_implicit: bool,
    dfa: Dfa,
    spelling: Option<Literal>,
    /// The earlier tokens that match some of its texts.
    rivals: Vec<usize>,
    /// An earlier skip that does. Its texts are already out of `dfa`.
    skip: Option<usize>,
    /// Whether it matches other texts than its rule, so that it cannot stand for that inside a
    /// token.
    is_altered: bool,
    /// Whether sd has it as a literal, which wins every tie.
    is_literal: bool,
}

#[derive(Clone, PartialEq)]
enum Role {
    /// With its type.
    Token(String),
    Skip,
    Fragment,
}

impl Token {
    fn new(item: Item, role: Role, mode: usize) -> Token {
        let (dfa, spelling, rivals, skip) = Default::default();
        let (is_implicit, is_altered, is_literal) = Default::default();
        Token { item, role, mode, is_implicit, dfa, spelling, rivals, skip, is_altered, is_literal }
    }

    fn name(&self) -> &str {
        &self.item.name.text
    }

    fn place(&self) -> &Place {
        &self.item.name.place
    }

    fn display(&self) -> String {
        match &self.spelling {
            Some(literal) if self.is_implicit => format!("`'{}'`", literal.text.escape_debug()),
            _ => format!("`{}`", self.name()),
        }
    }

    fn set_body(&mut self, body: Expr) {
        let (first, last) = (&self.item.alternatives[0], self.item.alternatives.last());
        let place = first.place.start..last.unwrap_or(first).place.end;
        self.item.alternatives = vec![Alternative::new(place, body)];
    }
}

fn too_large(name: &Name, sources: &Sources) -> Failure {
    let error = sources.error(&name.place, format!("`{}` is too large to import", name.text));
    error.help("simplify it, and then write its token by hand").no_answer()
}

impl Lexer {
    pub fn new(
        mut rules: Vec<Rule>,
        parser: &[Item],
        any_case: bool,
        sources: &mut Sources,
    ) -> Result<Lexer, Failure> {
        definitions::simplify(&mut rules, any_case, sources)?;
        let roles = rules.iter().map(|rule| Ok((definitions::role(rule, sources)?, rule.mode)));
        let roles = roles.collect::<Result<Vec<_>, Failure>>()?;
        let items: Vec<_> = rules.into_iter().map(|rule| rule.item).collect();
        let (irregular, recursive) = irregular(&items);
        let mut lexer = Lexer {
            tokens: Vec::new(),
            rules: items.iter().map(|item| (item.name.text.clone(), item.body())).collect(),
            irregular,
            by_name: HashMap::new(),
            by_literal: HashMap::new(),
            by_type: HashMap::new(),
            placeholders: Vec::new(),
            any_case,
        };
        let tokens = items.into_iter().zip(roles).map(|(item, it)| Token::new(item, it.0, it.1));
        let tokens: Vec<_> = tokens.collect();
        lexer.add_implicit_tokens(parser, &tokens, sources)?;
        for token in tokens {
            lexer.add(token, &recursive, sources)?;
        }
        lexer.find_rivals();
        for (index, token) in lexer.tokens.iter().enumerate().filter(|it| !it.1.dfa.is_empty()) {
            if let Role::Token(kind) = &token.role {
                lexer.by_type.entry(kind.clone()).or_default().push(index);
            }
        }
        Ok(lexer)
    }

    fn add_implicit_tokens(
        &mut self,
        parser: &[Item],
        tokens: &[Token],
        sources: &Sources,
    ) -> Result<(), Failure> {
        let spelled: HashSet<_> = tokens.iter().filter_map(|it| alias(it, sources)).collect();
        let in_parser: HashSet<_> =
            parser.iter().flat_map(Item::names).map(|it| &*it.text).collect();
        for part in parser.iter().flat_map(Item::bodies).flat_map(Expr::parts) {
            let Expr::Literal(literal) = part else { continue };
            if spelled.contains(&literal.text) || self.by_literal.contains_key(&literal.text) {
                continue;
            }
            let is_word = literal.text.starts_with(char::is_alphabetic);
            let base = if is_word { literal.text.to_uppercase() } else { "LITERAL".to_owned() };
            let name = names::free(&base, |it| self.is_free(it) && !in_parser.contains(it));
            let literal = Literal { any_case: self.any_case, ..literal.clone() };
            let body = Expr::Literal(literal.clone());
            let item = Item::simple(Kind::Token, &name, &literal.place, body.clone());
            let dfa =
                Nfa::dfa(&body, &self.rules, 0).map_err(|_| too_large(&item.name, sources))?.0;
            self.by_literal.insert(literal.text.clone(), self.tokens.len());
            let token = Token::new(item, Role::Token(name), 0);
            self.push(Token { is_implicit: true, dfa, spelling: Some(literal), ..token });
        }
        Ok(())
    }

    fn is_free(&self, name: &str) -> bool {
        !self.rules.contains_key(name) && !self.by_name.contains_key(name)
    }

    fn push(&mut self, token: Token) {
        self.by_name.insert(token.name().to_owned(), self.tokens.len());
        self.tokens.push(token);
    }

    fn add(
        &mut self,
        mut token: Token,
        recursive: &HashSet<String>,
        sources: &mut Sources,
    ) -> Result<(), Failure> {
        let alias = alias(&token, sources);
        if let Some(text) = &alias {
            self.by_literal.entry(text.clone()).or_insert(self.tokens.len());
        }
        let shaper = Shaper { rules: &self.rules, irregular: &self.irregular, recursive };
        let name = token.item.name.clone();
        let Shape { dfa, body, at_end, warning, explanation } = match token.role {
            Role::Fragment => Shape::default(),
            _ => shaper.shape(&name.text).map_err(|_| too_large(&name, sources))?,
        };
        token.spelling = shapes::spelling(&dfa).filter(|_| warning.is_none());
        if let Some((spelling, text)) = token.spelling.as_mut().zip(alias) {
            spelling.text = text;
        }
        warning.into_iter().for_each(|text| sources.warn(&name.place, text));
        explanation.into_iter().for_each(|text| sources.explain(&name.place, text));
        (token.dfa, token.is_altered) = (dfa, body.is_some());
        body.into_iter().for_each(|body| token.set_body(body));
        let (role, mode) = (token.role.clone(), token.mode);
        self.push(token);

        // A pattern with `$` cannot be part of another.
        if !at_end.is_empty() {
            let texts = elimination::expression(&at_end).map_err(|_| too_large(&name, sources))?;
            let name = names::free(&format!("{}_AT_END", name.text), |it| self.is_free(it));
            let item =
                Item::simple(Kind::Token, &name, &NOWHERE, Expr::sequence([texts, Expr::End]));
            self.push(Token::new(item, role.clone(), mode));
            if let Role::Token(kind) = role {
                self.by_type.entry(kind).or_default().push(self.tokens.len() - 1);
            }
        }
        Ok(())
    }

    /// Whether the module is to ignore case, so that a literal that does not needs a pattern.
    pub fn ignores_case(&self) -> bool {
        let spellings = self.tokens.iter().filter_map(|token| token.spelling.as_ref());
        let words: Vec<_> = spellings.filter(|it| has_case(&it.text)).collect();
        let caseless = words.iter().filter(|word| word.any_case).count();
        self.any_case || caseless > MOST_CASELESS_TOKENS || caseless > 0 && caseless == words.len()
    }

    /// The token that a leaf of a parser rule stands for.
    fn find(&self, leaf: &Expr) -> Option<usize> {
        match leaf {
            Expr::Name(name) => self.by_name.get(&name.text).copied(),
            Expr::Literal(literal) => self.by_literal.get(&literal.text).copied(),
            _ => None,
        }
    }

    fn symbol(&self, index: usize) -> Expr {
        match &self.tokens[index] {
            Token { is_implicit: true, spelling: Some(literal), .. } => {
                Expr::Literal(literal.clone())
            }
            token => Expr::name(token.name()),
        }
    }

    /// All that a parser can be given.
    pub fn all_tokens(&self) -> impl Iterator<Item = Expr> {
        let mut all: Vec<_> = self.by_type.values().flatten().copied().collect();
        all.sort();
        all.into_iter().map(|index| self.symbol(index))
    }

    /// Turns a token of a parser rule into those that have its type.
    pub fn resolve(&mut self, part: Expr, sources: &mut Sources) -> Expr {
        let own = self.find(&part);
        let (kind, place) = match (&part, own) {
            (Expr::Name(name), _) if reader::is_token(&name.text) => (&*name.text, &name.place),
            (Expr::Literal(literal), Some(own)) => (self.tokens[own].name(), &literal.place),
            _ => return part,
        };
        if let Some(all) = self.by_type.get(kind) {
            let symbol = |&it: &usize| if Some(it) == own { part.clone() } else { self.symbol(it) };
            return Expr::choice(all.iter().map(symbol));
        }
        let Some(token) = own.map(|own| &self.tokens[own]) else {
            if self.placeholders.iter().all(|it| it.name.text != kind) {
                sources.warn(
                    place,
                    format!("no lexer rule makes `{kind}`, so it gets a placeholder literal"),
                );
                let body = Expr::literal(format!("<{kind}>"), self.ignores_case());
                self.placeholders.push(Item::simple(Kind::Token, kind, &NOWHERE, body));
            }
            return part;
        };
        let why = match (&token.role, token.skip) {
            (Role::Skip, _) => "it is skipped".to_owned(),
            (Role::Fragment, _) => "it is only a part of other tokens".to_owned(),
            (Role::Token(other), _) if other != kind => format!("it gets the type `{other}`"),
            (_, Some(skip)) => {
                format!("{} comes first and skips its text", self.tokens[skip].display())
            }
            (_, None) => "it matches no text".to_owned(),
        };
        let name = token.display();
        sources.warn(
            place,
            format!("the parser never gets {name}, since {why}: what needs it is left out"),
        );
        Expr::NEVER
    }

    /// Gives the tokens and skips. A literal of the rules that cannot stay one becomes a name.
    pub fn finish(
        mut self,
        rules: &mut [Item],
        sources: &mut Sources,
    ) -> Result<Vec<Item>, Failure> {
        self.settle(rules, sources)?;
        let any_case = self.ignores_case();
        for rule in rules {
            rule.rewrite(|part| match (self.find(&part).map(|it| &self.tokens[it]), part) {
                (Some(token), Expr::Literal(it)) if token.is_literal => {
                    Expr::Literal(Literal { any_case, ..it })
                }
                (Some(token), Expr::Literal(_)) => Expr::name(token.name()),
                (_, other) => other,
            });
        }
        Ok(self.into_items(sources))
    }
}

/// The literal by which parser rules can name a lexer rule that is nothing more.
fn alias(token: &Token, sources: &Sources) -> Option<String> {
    let [Alternative { body: Expr::Literal(literal), place, .. }] = &token.item.alternatives[..]
    else {
        return None;
    };
    (token.role != Role::Fragment && sources.text(place).starts_with('\''))
        .then(|| literal.text.clone())
}

/// The rules that cannot be part of an sd token, and those of them that lie on a cycle.
fn irregular(rules: &[Item]) -> (HashSet<String>, HashSet<String>) {
    let uses = draft::uses(rules);
    let components = graph::components_of(&uses);
    let is_recursive =
        |&rule: &usize| uses[rule].iter().any(|&it| components[it] == components[rule]);
    let is_odd = |body: &Expr| {
        body.is_lazy() || body.parts().any(|it| [Expr::End, Expr::NEVER].contains(it))
    };
    let seeds =
        (0..rules.len()).filter(|rule| is_recursive(rule) || rules[*rule].bodies().any(is_odd));
    let irregular = graph::flood(&graph::reversed(&uses), seeds, &mut vec![false; rules.len()]);
    let name = |rule: usize| rules[rule].name.text.clone();
    (
        irregular.into_iter().map(name).collect(),
        (0..rules.len()).filter(is_recursive).map(name).collect(),
    )
}
