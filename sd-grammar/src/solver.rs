//! Finds the least token sets that satisfy a list of inclusions.

use crate::bits::TokenSet;
use crate::collections::CollectVec;
use crate::graph::postorder;

#[derive(Clone, Copy)]
pub struct Variable(usize);

/// The variables for how a piece of a grammar can begin.
#[derive(Clone, Copy)]
pub struct Phrase {
    /// Its FIRST set.
    pub first: Variable,
    /// The next tokens before which it can be empty. Without a `!`, that is all or none.
    pub empty: Variable,
}

#[derive(Default)]
pub struct Solver<'a> {
    values: Vec<TokenSet>,
    /// For each variable, the inclusions that read it.
    readers: Vec<Vec<usize>>,
    inclusions: Vec<Inclusion<'a>>,
}

/// `target ⊇ (source ∩ within) \ unless`
struct Inclusion<'a> {
    target: usize,
    source: usize,
    within: Option<usize>,
    unless: Option<&'a TokenSet>,
}

impl<'a> Solver<'a> {
    pub fn variable(&mut self) -> Variable {
        self.values.push(TokenSet::new());
        self.readers.push(Vec::new());
        Variable(self.values.len() - 1)
    }

    pub fn variables(&mut self, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.variable()).collect_vec()
    }

    pub fn phrases(&mut self, count: usize) -> Vec<Phrase> {
        (0..count).map(|_| Phrase { first: self.variable(), empty: self.variable() }).collect_vec()
    }

    /// `whole` can be `head` and then `tail`, except before a token in `unless`.
    pub fn concatenate(&mut self, whole: Phrase, head: Phrase, tail: Phrase, unless: &'a TokenSet) {
        self.include_part(whole.first, head.first, None, Some(unless));
        self.include_part(whole.first, tail.first, Some(head.empty), Some(unless));
        self.include_part(whole.empty, tail.empty, Some(head.empty), Some(unless));
    }

    pub fn add(&mut self, target: Variable, tokens: &TokenSet) {
        self.values[target.0].insert_all(tokens);
    }

    pub fn include(&mut self, target: Variable, source: Variable) {
        self.include_part(target, source, None, None);
    }

    pub fn include_part(
        &mut self,
        target: Variable,
        source: Variable,
        within: Option<Variable>,
        unless: Option<&'a TokenSet>,
    ) {
        self.readers[source.0].push(self.inclusions.len());
        if let Some(within) = within {
            self.readers[within.0].push(self.inclusions.len());
        }
        let (within, unless) =
            (within.map(|within| within.0), unless.filter(|set| !set.is_empty()));
        self.inclusions.push(Inclusion { target: target.0, source: source.0, within, unless });
    }

    /// Sweeps with sources before their targets, so that only cycles need another sweep.
    pub fn solve(&mut self) {
        let targets = |readers: &Vec<usize>| {
            readers.iter().map(|&reader| self.inclusions[reader].target).collect_vec()
        };
        let edges: Vec<Vec<usize>> = self.readers.iter().map(targets).collect_vec();
        let order = postorder(&edges, &vec![false; edges.len()]);
        let mut has_grown: Vec<bool> = self.values.iter().map(|set| !set.is_empty()).collect_vec();
        while has_grown.contains(&true) {
            for &variable in order.iter().rev() {
                if std::mem::take(&mut has_grown[variable]) {
                    for index in 0..edges[variable].len() {
                        has_grown[edges[variable][index]] |=
                            self.apply(self.readers[variable][index]);
                    }
                }
            }
        }
    }

    /// Returns whether the inclusion's target grew.
    fn apply(&mut self, inclusion: usize) -> bool {
        let Inclusion { target, source, within, unless } = self.inclusions[inclusion];
        let mut tokens = match within {
            Some(within) if self.values[within].is_empty() => return false,
            Some(within) => self.values[source].intersection(&self.values[within]),
            None => self.values[source].clone(),
        };
        if let Some(unless) = unless {
            tokens = tokens.difference(unless);
        }
        self.values[target].insert_all(&tokens)
    }

    pub fn value(&self, variable: Variable) -> TokenSet {
        self.values[variable.0].clone()
    }
}
