//! The reusable parser, which every generated function goes through.

use core::fmt;
use core::marker::PhantomData;

use crate::engine::{Engine, Making, Stop};
use crate::error::Error;
use crate::forest::Forest;
use crate::job::Job;
use crate::scan::END;
use crate::source::{Readable, Source};
use crate::span::Span;
use crate::start::{Builds, Reads, Rule, Start, Stateful, Stateless};
use crate::stats::Stats;
use crate::tree::Tree;
use crate::tree::paths::PathFinder;
use crate::tree::values::build_values;
use crate::values::private::{DEFAULT_DEPTH_LIMIT, Spares};

/// A parser for the rule `R` that keeps its memory from one input to the next, and has limits that
/// you can set. Get one from `R::parser()`.
///
/// Its methods' type parameters are inferred from the grammar: `I` is `str` or `[Tok]`, `V` is the
/// rule's type or that of its actions, and `S` is the state of `mod name(env: S)`. Leave `M` to its
/// default.
pub struct Parser<R: Rule, M = <R as Rule>::Mode> {
    engine: Engine,
    spares: Spares,
    depth_limit: Option<u32>,
    rule: PhantomData<fn() -> (R, M)>,
}

impl<R: Start, M> Default for Parser<R, M> {
    fn default() -> Self {
        Parser {
            engine: Engine::default(),
            spares: Spares::new(),
            depth_limit: None,
            rule: PhantomData,
        }
    }
}

impl<R: Rule, M> fmt::Debug for Parser<R, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("stats", &self.engine.stats).finish_non_exhaustive()
    }
}

impl<R: Start, M> Parser<R, M> {
    /// Limits the steps of one parse. A step is a token, a move made while several readings are
    /// followed, or a byte scanned in vain. The default is 200 million, and 200 for each byte.
    #[must_use]
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.engine.limits.steps = Some(steps);
        self
    }

    /// Limits the bytes that the parser's stacks, forest and untyped tree hold. Typed trees and the
    /// values of actions are not counted. The default is 1 GiB, and 100 for each byte of input.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.engine.limits.memory = Some(bytes);
        self
    }

    /// Limits how many nodes and labelled groups of a tree lie one inside another. By default there is
    /// no limit, except on typed trees where the `stacker` feature is off.
    #[must_use]
    pub fn depth_limit(mut self, depth: usize) -> Self {
        self.depth_limit = Some(u32::try_from(depth).unwrap_or(u32::MAX));
        self
    }

    /// What the last parse cost.
    #[must_use]
    pub fn stats(&self) -> Stats {
        self.engine.stats
    }

    /// Says whether the input is in the language. Builds nothing, and does not mind ambiguity.
    ///
    /// # Errors
    ///
    /// If it is not, or a limit is reached.
    pub fn recognize<'i, I: Readable + ?Sized>(&mut self, input: &'i I) -> Result<(), Error>
    where
        R: Reads<'i, I>,
    {
        self.with_job(input, |job, _| {
            R::skim(input, &mut |builder| job.run(Making::Nothing, Some(builder)))
                .map_err(|stop| job.explain(stop))
        })
    }

    /// The one tree of the input, untyped.
    ///
    /// # Errors
    ///
    /// If the input has no tree or several, or a limit is reached.
    pub fn parse_tree<'i, I: Readable + ?Sized>(
        &mut self,
        input: &'i I,
    ) -> Result<Tree<'i, R, I>, Error>
    where
        R: Reads<'i, I>,
    {
        Ok(Tree::new(*R::TABLES, input, self.with_job(input, |job, _| job.tree())?))
    }

    /// All the trees of the input.
    ///
    /// # Errors
    ///
    /// If it has none, or a limit is reached.
    pub fn parse_forest<'i, I: Readable + ?Sized>(
        &mut self,
        input: &'i I,
    ) -> Result<Forest<'i, R, I>, Error>
    where
        R: Reads<'i, I>,
    {
        Ok(Forest::new(
            self.with_job(input, |job, _| job.forest(*R::TABLES, input.as_text()))?,
            input,
        ))
    }

    fn with_job<'i, I: Readable + ?Sized, T>(
        &mut self,
        input: &'i I,
        work: impl FnOnce(&mut Job<'_>, &mut Spares) -> T,
    ) -> T
    where
        R: Reads<'i, I>,
    {
        let classify = |index| R::classify(input, index);
        self.engine.limits.depth = self.depth_limit;
        let source = Source::new(input, &classify);
        work(
            &mut Job { engine: &mut self.engine, tables: R::TABLES, root: R::ROOT, source },
            &mut self.spares,
        )
    }

    fn value<'i, I: Readable + ?Sized, S, V>(&mut self, input: &'i I, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.with_job(input, |job, spares| {
            job.engine.limits.depth = job.engine.limits.depth.or(default_depth_limit::<R>());
            R::build(input, state, spares, &mut |builder| job.run(Making::Values, Some(builder)))
                .map_err(|stop| job.explain(stop))
        })
    }
}

fn default_depth_limit<R: Start>() -> Option<u32> {
    DEFAULT_DEPTH_LIMIT.filter(|_| R::IS_RECURSIVE)
}

impl<R: Start> Parser<R, Stateless> {
    /// The typed tree of the input, or the value of its actions.
    ///
    /// # Errors
    ///
    /// If the input has no tree or several, an action fails, or a limit is reached.
    pub fn parse<'i, I: Readable + ?Sized, V>(&mut self, input: &'i I) -> Result<V, Error>
    where
        R: Builds<'i, I, (), V>,
    {
        self.value(input, ())
    }
}

impl<R: Start> Parser<R, Stateful> {
    /// The typed tree of the input, or the value of its actions, which are given `state`.
    ///
    /// # Errors
    ///
    /// If the input has no tree or several, an action fails, or a limit is reached.
    pub fn parse<'i, I: Readable + ?Sized, S, V>(
        &mut self,
        input: &'i I,
        state: S,
    ) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.value(input, state)
    }
}

impl<'i, R: Start, I: Readable + ?Sized, M> Tree<'i, R, I, M> {
    fn value<S, V>(&self, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        let (store, max_height) = (&self.store, default_depth_limit::<R>().unwrap_or(u32::MAX));
        let mut paths = PathFinder::default();
        let built = R::build(store.input, state, &mut Spares::new(), &mut |builder| {
            build_values(R::TABLES, &store.nodes, END, max_height, &mut paths, builder)
        });
        built.map_err(|stop| match stop {
            Stop::Action(failure) => Error::action(store.input.as_text(), failure.0, failure.1),
            _ => Error::limit(store.input.as_text(), Span::default(), crate::limits::Limit::Depth),
        })
    }
}

impl<'i, R: Start, I: Readable + ?Sized> Tree<'i, R, I, Stateless> {
    /// The typed tree, or the value of the actions.
    ///
    /// # Errors
    ///
    /// If an action fails, or the `stacker` feature is off and the tree is too deep.
    pub fn to_ast<V>(&self) -> Result<V, Error>
    where
        R: Builds<'i, I, (), V>,
    {
        self.value(())
    }
}

impl<'i, R: Start, I: Readable + ?Sized> Tree<'i, R, I, Stateful> {
    /// The typed tree, or the value of the actions, which are given `state`.
    ///
    /// # Errors
    ///
    /// If an action fails, or the `stacker` feature is off and the tree is too deep.
    pub fn to_ast<S, V>(&self, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.value(state)
    }
}
