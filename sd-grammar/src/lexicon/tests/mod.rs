mod patterns;
mod refusals;
mod scanning;
mod words;

use super::Lexicon;
use crate::bits::TokenSet;
use crate::diagnostic::{Diagnostic, any_error};
use crate::model::{Grammar, TokenId};
use crate::runtime::{self, Budget, END, NO_TOKEN};

struct Fixture {
    grammar: Grammar,
    lexicon: Lexicon,
    diagnostics: Vec<Diagnostic>,
}

impl Fixture {
    fn new(items: &str) -> Fixture {
        Fixture::with("", items)
    }

    fn with(attributes: &str, items: &str) -> Fixture {
        let (grammar, mut diagnostics) = crate::read_str(&format!("{attributes} mod m; {items}"));
        diagnostics.retain(Diagnostic::is_error);
        let grammar = grammar.unwrap();
        let lexicon = Lexicon::new(&grammar, &mut diagnostics);
        Fixture { grammar, lexicon, diagnostics }
    }

    fn token(&self, display: &str) -> TokenId {
        let index = self.grammar.tokens.iter().position(|token| token.display == display);
        TokenId::new(index.unwrap_or_else(|| panic!("no token {display}")))
    }

    fn set(&self, displays: &[&str]) -> TokenSet {
        displays.iter().map(|display| self.token(display)).collect()
    }

    fn all(&self) -> TokenSet {
        TokenSet::all(self.grammar.tokens.len())
    }

    /// Scans with every token a candidate, and only those `viable` lets through viable.
    fn scan_by(
        &self,
        tables: runtime::Lexicon,
        text: &str,
        budget: &mut Budget,
        viable: &dyn Fn(&str) -> bool,
    ) -> Vec<String> {
        assert!(!any_error(&self.diagnostics), "{:?}", self.diagnostics);
        let (all, mut tokens, mut from) = (self.all(), Vec::new(), 0);
        let token = |kind: runtime::TokenId| &self.grammar.tokens[TokenId(kind.0)];
        loop {
            let candidates = runtime::TokenSet(all.words());
            let mut viable = |kind| viable(&token(kind).display);
            let lexeme = tables.scan(text, from, candidates, budget, &mut viable);
            let matched = &text[lexeme.start as usize..lexeme.end as usize];
            match lexeme.kind {
                END => return tokens,
                NO_TOKEN => {
                    tokens.push(format!("?{}", lexeme.start));
                    return tokens;
                }
                kind if token(kind).literal().is_some() => tokens.push(matched.to_owned()),
                kind => tokens.push(format!("{}:{matched}", token(kind).display)),
            }
            from = lexeme.end;
        }
    }

    /// Literals show as their text, others as `Name:text`, and a failure as `?offset`.
    fn scan(&self, text: &str) -> String {
        self.scan_without(text, &[])
    }

    fn scan_without(&self, text: &str, not_viable: &[&str]) -> String {
        let viable = |display: &str| !not_viable.contains(&display);
        self.scan_by(self.lexicon.lend(), text, &mut Budget::new(1000), &viable).join("|")
    }
}
