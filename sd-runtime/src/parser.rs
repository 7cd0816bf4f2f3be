//! The reusable parser, which every generated function goes through.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::completion::Completion;
use crate::engine::{Engine, Making};
use crate::error::Error;
use crate::fields::FieldFinder;
use crate::fields::from_tree::build_values;
use crate::forest::Forest;
use crate::ids::{StateId, TokenId};
use crate::job::Job;
use crate::recovery::Repairs;
use crate::rule::{Rule, Stateful, Stateless};
use crate::scan::END;
use crate::source::{Readable, Source};
use crate::span::Span;
use crate::start::{Builds, Reads, Start};
use crate::stats::Stats;
use crate::stop::{Outcome, Stop};
use crate::tree::Tree;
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

/// For tests, whose texts are too short to reach the engine's chains in the usual way.
pub fn following_chains<R: Rule, M>(mut parser: Parser<R, M>) -> Parser<R, M> {
    parser.engine.always_follows_chains = true;
    parser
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
    /// Limits the steps of one parse. A step is a token, an empty node, a move made while several readings are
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
    /// no limit if the stack can grow. If it cannot, as on WebAssembly or without the `stacker` feature,
    /// values that may hold one another are limited to 500.
    ///
    /// Any crate in a build can turn that feature on for all, so set this if you rely on a limit.
    #[must_use]
    pub fn depth_limit(mut self, depth: usize) -> Self {
        self.depth_limit = Some(u32::try_from(depth).unwrap_or(u32::MAX));
        self
    }

    /// Limits how many mistakes `parse_recovering` and `parse_tree_recovering` repair before they give
    /// up. The default is 100.
    #[must_use]
    pub fn error_limit(mut self, errors: usize) -> Self {
        self.engine.limits.errors = Some(errors);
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
            job.recognize(&mut |job| R::skim(input, &mut |it| job.run(Making::Nothing, Some(it))))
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

    /// A tree of any input, untyped, and an error for each mistake. Its [walk](Tree::walk) adds up to
    /// the input: inserted tokens are empty and [missing](crate::Node::is_missing), and deleted text is
    /// an event of its own.
    ///
    /// Past a limit, the rest of the input is deleted. Of several trees one is given, with an error of
    /// the kind `Ambiguous`.
    pub fn parse_tree_recovering<'i, I: Readable + ?Sized>(
        &mut self,
        input: &'i I,
    ) -> (Tree<'i, R, I>, Vec<Error>)
    where
        R: Reads<'i, I>,
    {
        let (nodes, damage, errors) =
            self.with_job(input, |job, _| job.any_tree(&mut |job| Self::repair(job, input)));
        (Tree::damaged(*R::TABLES, input, nodes, damage), errors)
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

    /// The tokens that may come at `offset`, given the input before it: first those that have been
    /// begun, as `while` is by `wh`, then those that could start there. An offset past the end counts
    /// as the end, and one inside a character as the start of that.
    ///
    /// Each can be written just as it is: none would join the token before it, or land in a comment.
    ///
    /// # Errors
    ///
    /// If the input before `offset` is not the start of a valid one, or a limit is reached.
    pub fn completions<'i, I: Readable + ?Sized>(
        &mut self,
        input: &'i I,
        offset: usize,
    ) -> Result<Vec<Completion>, Error>
    where
        R: Reads<'i, I>,
    {
        self.with_job(input, |job, _| job.completions(offset))
    }

    fn with_job<'i, I: Readable + ?Sized, T>(
        &mut self,
        input: &'i I,
        work: impl FnOnce(&mut Job<'_>, &mut Spares) -> T,
    ) -> T
    where
        R: Reads<'i, I>,
    {
        let classify = |index| TokenId(R::classify(input, index));
        (self.engine.limits.depth, self.engine.refuses_known_mistakes) = (self.depth_limit, true);
        self.engine.checkpoints = None;
        let source = Source::new(input, &classify);
        work(
            &mut Job {
                engine: &mut self.engine,
                tables: R::TABLES,
                root: StateId(R::ROOT),
                source,
            },
            &mut self.spares,
        )
    }

    fn value<'i, I: Readable + ?Sized, S, V>(&mut self, input: &'i I, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.with_job(input, |job, spares| {
            Self::build(job, input, state, spares).map_err(|stop| job.explain(stop))
        })
    }

    fn build<'i, I: Readable + ?Sized, S, V>(
        job: &mut Job<'_>,
        input: &'i I,
        state: S,
        spares: &mut Spares,
    ) -> Outcome<V>
    where
        R: Builds<'i, I, S, V>,
    {
        job.engine.limits.depth = job.engine.limits.depth.or(default_depth_limit(R::IS_RECURSIVE));
        R::build(input, state, spares, &mut |builder| job.run(Making::Values, Some(builder)))
    }

    fn prefix<'i, I: Readable + ?Sized, S, V>(
        &mut self,
        input: &'i I,
        state: S,
    ) -> Result<(V, usize), Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.with_job(input, |job, spares| {
            let patches = [job.prefix().map_err(|stop| job.explain(stop))?];
            let job = &mut job.patched(&patches);
            let value = Self::build(job, input, state, spares).map_err(|stop| job.explain(stop))?;
            Ok((value, patches[0].tokens.last().map_or(0, |last| last.end as usize)))
        })
    }

    fn repair<'i, I: Readable + ?Sized>(job: &mut Job<'_>, input: &'i I) -> Repairs
    where
        R: Reads<'i, I>,
    {
        let mut repairs = Repairs::default();
        // The drive never fails.
        let _ = R::skim(input, &mut |builder| {
            repairs = job.repair(Some(builder));
            Ok(())
        });
        repairs
    }

    /// Builds once: from the input if that is in the language, or else from its repair.
    fn recognize_then_build<'i, I: Readable + ?Sized, S, V>(
        &mut self,
        input: &'i I,
        state: S,
        earlier: Option<Error>,
    ) -> (Option<V>, Vec<Error>)
    where
        R: Builds<'i, I, S, V>,
    {
        self.with_job(input, |job, spares| {
            let mut errors = Vec::new();
            job.keep_checkpoints();
            let built = match R::skim(input, &mut |builder| job.run(Making::Nothing, Some(builder)))
            {
                Err(Stop::Syntax) => {
                    let repairs = Self::repair(job, input);
                    return repairs.build(job, |job| Self::build(job, input, state, spares));
                }
                _ if earlier.is_some() => return (None, Vec::from_iter(earlier)),
                recognized => recognized.and_then(|()| {
                    let build = |job: &mut Job<'_>| Self::build(job, input, state, spares);
                    job.keeping_known_mistakes(&mut errors, build)
                }),
            };
            let value = built.map_err(|stop| errors.push(job.explain(stop))).ok();
            (value, errors)
        })
    }
}

fn default_depth_limit(is_recursive: bool) -> Option<u32> {
    DEFAULT_DEPTH_LIMIT.filter(|_| is_recursive)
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

    /// Parses an input that may have mistakes. Gives the value of the input as repaired, and an error
    /// for each repair. Inserted tokens are empty and [missing](crate::Token::is_missing).
    ///
    /// The value is `None` if a limit is reached, an action fails, or the repaired input is ambiguous.
    /// A valid input costs what `parse` does. On another, the actions before the first mistake run twice.
    pub fn parse_recovering<'i, I: Readable + ?Sized, V>(
        &mut self,
        input: &'i I,
    ) -> (Option<V>, Vec<Error>)
    where
        R: Builds<'i, I, (), V>,
    {
        let outcome =
            self.with_job(input, |job, spares| {
                job.keep_checkpoints();
                match Self::build(job, input, (), spares) {
                    Ok(value) => Ok((Some(value), Vec::new())),
                    Err(Stop::Syntax) => Ok(Self::repair(job, input)
                        .build(job, |job| Self::build(job, input, (), spares))),
                    Err(stop @ Stop::Limit(_)) => Ok((None, alloc::vec![job.explain(stop)])),
                    Err(Stop::KnownMistake) => Err(None),
                    Err(stop) => Err(Some(job.explain(stop))),
                }
            });
        // An action that fails, an ambiguity or a known mistake may hide others further on.
        outcome.unwrap_or_else(|error| self.recognize_then_build(input, (), error))
    }

    /// The value and the length of the longest start of the input that parses. That ends with a token:
    /// none is split, and skipped text after the last is left over. It costs only what is read.
    ///
    /// # Errors
    ///
    /// If no start parses, the longest has several trees, an action fails, or a limit is reached.
    pub fn parse_prefix<'i, I: Readable + ?Sized, V>(
        &mut self,
        input: &'i I,
    ) -> Result<(V, usize), Error>
    where
        R: Builds<'i, I, (), V>,
    {
        self.prefix(input, ())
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

    /// Parses an input that may have mistakes. Gives the value of the input as repaired, and an error
    /// for each repair. Inserted tokens are empty and [missing](crate::Token::is_missing).
    ///
    /// The value is `None` if a limit is reached, an action fails, or the repaired input is ambiguous.
    /// The input is recognized first, so that no action runs twice on `state`.
    pub fn parse_recovering<'i, I: Readable + ?Sized, S, V>(
        &mut self,
        input: &'i I,
        state: S,
    ) -> (Option<V>, Vec<Error>)
    where
        R: Builds<'i, I, S, V>,
    {
        self.recognize_then_build(input, state, None)
    }

    /// The value and the length of the longest start of the input that parses. That ends with a token:
    /// none is split, and skipped text after the last is left over. It costs only what is read.
    ///
    /// # Errors
    ///
    /// If no start parses, the longest has several trees, an action fails, or a limit is reached.
    pub fn parse_prefix<'i, I: Readable + ?Sized, S, V>(
        &mut self,
        input: &'i I,
        state: S,
    ) -> Result<(V, usize), Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.prefix(input, state)
    }
}

impl<'i, R: Start, I: Readable + ?Sized, M> Tree<'i, R, I, M> {
    fn value<S, V>(&self, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        let (store, max_height) =
            (&self.store, default_depth_limit(R::IS_RECURSIVE).unwrap_or(u32::MAX));
        if store.shape.damage.is_cut_short {
            return Err(Error::cut_short(store.input.as_text(), self.root().span().end));
        }
        let mut finder = FieldFinder::default();
        let built = R::build(store.input, state, &mut Spares::new(), &mut |builder| {
            build_values(
                R::TABLES,
                &store.shape.nodes,
                END,
                max_height,
                &mut finder,
                |alternative, children, span| builder.reduce(alternative, children, span),
            )
        });
        built.map_err(|stop| match stop {
            Stop::Action(failure) => Error::action(store.input.as_text(), failure.0, failure.1),
            _ => Error::limit(
                store.input.as_text(),
                Span::default(),
                crate::limits::Limit::Depth,
                None,
            ),
        })
    }
}

impl<'i, R: Start, I: Readable + ?Sized> Tree<'i, R, I, Stateless> {
    /// The typed tree, or the value of the actions.
    ///
    /// # Errors
    ///
    /// If an action fails, the stack cannot grow and the tree is too deep, or recovery could not finish
    /// the tree.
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
    /// If an action fails, the stack cannot grow and the tree is too deep, or recovery could not finish
    /// the tree.
    pub fn to_ast<S, V>(&self, state: S) -> Result<V, Error>
    where
        R: Builds<'i, I, S, V>,
    {
        self.value(state)
    }
}
