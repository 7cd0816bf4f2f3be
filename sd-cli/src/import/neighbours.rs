//! Which tokens can start each rule, and which can follow each token.

use std::collections::HashMap;

use sd_grammar::bits::TokenSet;
use sd_grammar::model::TokenId;
use sd_grammar::solver::{Phrase, Solver, Variable};

use super::draft::{self, Item};
use super::expr::Expr;

static NO_TOKENS: TokenSet = TokenSet::new();

pub struct Neighbours<'a> {
    solver: Solver<'static>,
    indices: HashMap<String, usize>,
    token_of: &'a dyn Fn(&Expr) -> Option<TokenId>,
    rules: Vec<Phrase>,
    after_rules: Vec<Variable>,
    after_tokens: Vec<Variable>,
    nothing: Phrase,
}

impl<'a> Neighbours<'a> {
    /// `token_of` gives the leaves that are tokens numbers below `tokens`.
    pub fn new(
        rules: &[Item],
        tokens: usize,
        token_of: &'a dyn Fn(&Expr) -> Option<TokenId>,
    ) -> Self {
        let mut solver = Solver::default();
        let mut this = Neighbours {
            indices: draft::indices(rules),
            token_of,
            rules: solver.phrases(rules.len()),
            after_rules: solver.variables(rules.len()),
            after_tokens: solver.variables(tokens),
            nothing: solver.phrases(1)[0],
            solver,
        };
        this.solver.add(this.nothing.empty, &TokenSet::all(tokens + 1));
        for (index, rule) in rules.iter().enumerate() {
            for body in rule.bodies() {
                let phrase = this.phrase(body, this.after_rules[index]);
                this.include(this.rules[index], phrase);
            }
        }
        this.solver.solve();
        this
    }

    pub fn after(&self, token: TokenId) -> TokenSet {
        self.solver.value(self.after_tokens[token.index()])
    }

    /// The tokens that can start a row of rules and tokens.
    pub fn first(&self, symbols: &[Expr]) -> TokenSet {
        let mut first = TokenSet::new();
        for symbol in symbols.iter().flat_map(Expr::parts).filter(|it| it.children().is_empty()) {
            let Some(rule) = self.rule_of(symbol) else {
                return first.iter().chain((self.token_of)(symbol)).collect();
            };
            first.insert_all(&self.solver.value(self.rules[rule].first));
            if self.solver.value(self.rules[rule].empty).is_empty() {
                break;
            }
        }
        first
    }

    fn rule_of(&self, leaf: &Expr) -> Option<usize> {
        if let Expr::Name(name) = leaf { self.indices.get(&name.text).copied() } else { None }
    }

    fn include(&mut self, whole: Phrase, part: Phrase) {
        self.solver.include(whole.first, part.first);
        self.solver.include(whole.empty, part.empty);
    }

    /// `after` holds the tokens that can follow it.
    fn phrase(&mut self, expr: &Expr, mut after: Variable) -> Phrase {
        if let Some(rule) = self.rule_of(expr) {
            self.solver.include(self.after_rules[rule], after);
            return self.rules[rule];
        }
        let whole = self.solver.phrases(1)[0];
        match expr {
            Expr::Not(_) => return self.nothing,
            Expr::Labelled(_, inner) => return self.phrase(inner, after),
            Expr::Sequence(items) => {
                let mut rest = self.nothing;
                for item in items.iter().rev() {
                    let (head, longer) = (self.phrase(item, after), self.solver.phrases(1)[0]);
                    self.solver.concatenate(longer, head, rest, &NO_TOKENS);
                    let before = self.solver.variable();
                    self.solver.include(before, head.first);
                    self.solver.include_part(before, after, Some(head.empty), None);
                    (rest, after) = (longer, before);
                }
                return rest;
            }
            Expr::Choice(options) => {
                for option in options {
                    let option = self.phrase(option, after);
                    self.include(whole, option);
                }
            }
            Expr::Repeat(item, count) => {
                let after_item = self.solver.variable();
                self.solver.include(after_item, after);
                let item = self.phrase(item, after_item);
                self.include(whole, item);
                if count.max != Some(1) {
                    self.solver.include(after_item, item.first);
                }
                if count.min == 0 {
                    self.include(whole, self.nothing);
                }
            }
            leaf => {
                if let Some(token) = (self.token_of)(leaf) {
                    self.solver.add(whole.first, &TokenSet::from_iter([token]));
                    self.solver.include(self.after_tokens[token.index()], after);
                }
            }
        }
        whole
    }
}
