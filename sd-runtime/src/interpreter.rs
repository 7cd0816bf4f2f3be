//! Runs tables that were never compiled, for the ambiguity search and the command line.

use alloc::vec::Vec;

use crate::completion::Completion;
use crate::engine::{Engine, Making};
use crate::error::Error;
use crate::forest::Forest;
use crate::ids::{StateId, TokenId};
use crate::job::Job;
use crate::rule::{Rule, Stateless};
use crate::scan::NO_TOKEN;
use crate::source::{Readable, Source};
use crate::stats::{ForkCost, Stats};
use crate::tables::Tables;
use crate::tree::Tree;

/// The rule of a tree that has no generated type.
pub enum Untyped {}

impl Rule for Untyped {
    type Mode = Stateless;
}

pub struct Interpreter<'t> {
    tables: Tables<'t>,
    root: StateId,
    engine: Engine,
}

impl<'t> Interpreter<'t> {
    pub fn new(tables: Tables<'t>, root: u32) -> Self {
        Interpreter { tables, root: StateId(root), engine: Engine::default() }
    }

    /// Makes it parse with the machine that is not merged.
    pub fn as_written(self) -> Self {
        Interpreter { root: self.tables.as_written(self.root), ..self }
    }

    /// Makes it follow chains from the first token on, as it does late in a long text.
    pub fn following_chains(mut self) -> Self {
        self.engine.always_follows_chains = true;
        self
    }

    /// Makes a match of an `#[error]` alternative an error, as it is in generated code.
    pub fn refusing_known_mistakes(mut self) -> Self {
        self.engine.refuses_known_mistakes = true;
        self
    }

    /// Leaves syntax errors unexplained, which in a large grammar is most of their cost.
    pub fn terse(mut self) -> Self {
        self.engine.is_terse = true;
        self
    }

    pub fn step_limit(mut self, steps: u64) -> Self {
        self.engine.limits.steps = Some(steps);
        self
    }

    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.engine.limits.memory = Some(bytes);
        self
    }

    /// Makes it note every fork from now on, for [`Interpreter::fork_costs`].
    pub fn noting_forks(mut self) -> Self {
        self.engine.fork_costs = Some(Vec::new());
        self
    }

    pub fn fork_costs(&self) -> &[ForkCost] {
        self.engine.fork_costs.as_deref().unwrap_or_default()
    }

    pub fn stats(&self) -> Stats {
        self.engine.stats
    }

    pub fn recognize(&mut self, text: &str) -> Result<(), Error> {
        self.job(text, &|_| NO_TOKEN).recognize(&mut |job| job.run(Making::Nothing, None))
    }

    pub fn parse_tree(&mut self, text: &'t str) -> Result<Tree<'t, Untyped>, Error> {
        Ok(Tree::new(self.tables, text, self.job(text, &|_| NO_TOKEN).tree()?))
    }

    pub fn parse_forest(&mut self, text: &'t str) -> Result<Forest<'t, Untyped>, Error> {
        let tables = self.tables;
        Ok(Forest::new(self.job(text, &|_| NO_TOKEN).forest(tables, Some(text))?, text))
    }

    pub fn parse_tree_recovering(&mut self, text: &'t str) -> (Tree<'t, Untyped>, Vec<Error>) {
        let (nodes, damage, errors) =
            self.job(text, &|_| NO_TOKEN).any_tree(&mut |job| job.repair(None));
        (Tree::damaged(self.tables, text, nodes, damage), errors)
    }

    /// What may come after `text`.
    pub fn completions(&mut self, text: &str) -> Result<Vec<Completion>, Error> {
        self.job(text, &|_| NO_TOKEN).completions(text.len())
    }

    /// Parses tokens that need no scanning.
    pub fn parse_items<T>(
        &mut self,
        items: &'t [T],
        kind: fn(&T) -> u32,
    ) -> Result<Forest<'t, Untyped, [T]>, Error> {
        let tables = self.tables;
        Ok(Forest::new(
            self.job(items, &|index| TokenId(kind(&items[index]))).forest(tables, None)?,
            items,
        ))
    }

    fn job<'j, I: Readable + ?Sized>(
        &'j mut self,
        input: &'j I,
        classify: &'j dyn Fn(usize) -> TokenId,
    ) -> Job<'j> {
        Job {
            engine: &mut self.engine,
            tables: &self.tables,
            root: self.root,
            source: Source::new(input, classify),
        }
    }
}
