//! Finds the least token sets that satisfy a list of inclusions.

use crate::bits::TokenSet;

#[derive(Clone, Copy)]
pub struct Variable(usize);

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
        (0..count).map(|_| self.variable()).collect()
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

    pub fn solve(&mut self) {
        let mut is_queued: Vec<bool> = self.values.iter().map(|set| !set.is_empty()).collect();
        let mut queue: std::collections::VecDeque<usize> =
            (0..is_queued.len()).filter(|&variable| is_queued[variable]).collect();
        while let Some(variable) = queue.pop_front() {
            is_queued[variable] = false;
            for &reader in &self.readers[variable] {
                let Inclusion { target, source, within, unless } = self.inclusions[reader];
                let mut tokens = match within {
                    Some(within) if self.values[within].is_empty() => continue,
                    Some(within) => self.values[source].intersection(&self.values[within]),
                    None => self.values[source].clone(),
                };
                if let Some(unless) = unless {
                    tokens = tokens.difference(unless);
                }
                if self.values[target].insert_all(&tokens) && !is_queued[target] {
                    is_queued[target] = true;
                    queue.push_back(target);
                }
            }
        }
    }

    pub fn value(&self, variable: Variable) -> TokenSet {
        self.values[variable.0].clone()
    }
}
