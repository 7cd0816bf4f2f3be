//! One input on its way through the engine, with types erased.

use alloc::vec::Vec;
use core::mem::take;

use crate::collections::{Order, PushAll};
use crate::diagnosis::{Inquiry, Scout};
use crate::engine::{Build, Engine, Making, Run};
use crate::error::{Error, Message, locate};
use crate::forest::RawForest;
use crate::ids::{AlternativeId, StateId};
use crate::probe::Probe;
use crate::source::{Patch, Source};
use crate::span::Span;
use crate::stop::{Outcome, Stop};
use crate::tables::Tables;
use crate::tree::TreeNode;

pub(crate) struct Job<'j> {
    pub engine: &'j mut Engine,
    pub tables: &'j Tables<'j>,
    pub root: StateId,
    pub source: Source<'j>,
}

impl Job<'_> {
    pub fn run(&mut self, making: Making, builder: Option<&mut dyn Build>) -> Outcome {
        let mut run = Run::new(self.engine, self.tables, self.source, making);
        run.builder = builder.map(|builder| builder as &mut dyn Build);
        let outcome = run.parse(self.root);
        self.engine.checkpoints.take_if(|_| !matches!(outcome, Err(Stop::Syntax)));
        outcome
    }

    /// If the next run finds a mistake, it leaves checkpoints in the engine for recovery to start from.
    pub fn keep_checkpoints(&mut self) {
        self.engine.checkpoints = Some(Vec::new());
    }

    /// Leaves the engine as it is.
    pub fn probe(&mut self) -> Probe<'_> {
        Probe { engine: self.engine, tables: self.tables, source: self.source }
    }

    pub fn patched<'t>(&'t mut self, patches: &'t [Patch]) -> Job<'t> {
        let source = Source { patches, ..self.source };
        Job { engine: self.engine, tables: self.tables, root: self.root, source }
    }

    /// `skim` runs the job and builds nothing.
    pub fn recognize(&mut self, skim: &mut dyn FnMut(&mut Self) -> Outcome) -> Result<(), Error> {
        // Only a forest tells whether a reading with a known mistake is one that lasted.
        if self.seeks_known_mistakes() {
            return self.forest(*self.tables, self.source.text).map(drop);
        }
        skim(self).map_err(|stop| self.explain(stop))
    }

    fn seeks_known_mistakes(&self) -> bool {
        self.tables.known_mistakes.is_some() && self.engine.refuses_known_mistakes
    }

    pub fn tree(&mut self) -> Result<Vec<TreeNode>, Error> {
        self.run(Making::Tree, None).map_err(|stop| self.explain(stop))?;
        Ok(take(&mut self.engine.tree))
    }

    /// `tables` and `text` are the job's own, for as long as the forest needs them.
    pub fn forest<'i>(
        &mut self,
        tables: Tables<'i>,
        text: Option<&'i str>,
    ) -> Result<RawForest<'i>, Error> {
        self.run(Making::Forest, None).map_err(|stop| self.explain(stop))?;
        let (sppf, mut tokens) = (take(&mut self.engine.sppf), take(&mut self.engine.tokens));
        tokens.truncate(self.engine.stats.tokens);
        let root = self.engine.cursor.so_far.node();
        let forest = RawForest { tables, text, sppf, tokens, root };
        match self.seeks_known_mistakes().then(|| forest.first_known_mistake()).flatten() {
            Some(mistake) => Err(self.known_mistake(mistake).located(text)),
            None => Ok(forest),
        }
    }

    /// Works out the details of a failure, by parsing again if need be.
    #[cold]
    pub fn explain(&mut self, stop: Stop) -> Error {
        let (stats, fork_costs) = (self.engine.stats, self.engine.fork_costs.take());
        let (text, at) = (self.source.text, self.engine.cursor.end);
        let running = self.root;
        self.root = self.tables.as_written(running);
        let error = match stop {
            Stop::Syntax if self.engine.is_terse => {
                let place = Span { start: at, end: at };
                Error::syntax(place, Message::default(), None, Vec::new(), false)
            }
            Stop::Syntax if let Some(error) = self.error_without_known_mistakes() => error,
            Stop::KnownMistake => self.known_mistake(self.engine.known_mistakes[0]).located(text),
            Stop::Syntax => self.syntax_error(running).unwrap_or_else(|stop| self.explain(stop)),
            Stop::Ambiguous => match self.forest(*self.tables, text) {
                Ok(forest) => match forest.ambiguities().next() {
                    Some(ambiguity) => ambiguity.error(),
                    None => Error::ambiguous_before(text, at),
                },
                Err(error) => error,
            },
            Stop::Limit(limit) => {
                let rule = self.engine.runaway.map(|rule| self.tables.name(rule));
                Error::limit(text, Span { start: at, end: at }, limit, rule)
            }
            Stop::Action(failure) => Error::action(text, failure.0, failure.1),
        };
        (self.root, self.engine.stats, self.engine.fork_costs) = (running, stats, fork_costs);
        error
    }

    /// The first error of the input, as recovery would begin to tell it. It can run into a limit.
    fn syntax_error(&mut self, root: StateId) -> Outcome<Error> {
        let mut engine = Engine::default();
        engine.limits = self.engine.limits.for_explaining(self.source.length);
        let probe = Probe { engine: &mut engine, tables: self.tables, source: self.source };
        let most = self.engine.limits.errors().max(1);
        let scout = Scout::new(self.engine, None, root, &probe);
        let mut inquiry = Inquiry::new(probe, scout)?;
        inquiry.find_failure()?;
        Ok(inquiry.report(most, true).errors.swap_remove(0).located(self.source.text))
    }

    /// Half of a known mistake is no start of a valid text, so a syntax error is worked out as if
    /// those alternatives were not there. None if the grammar has none, or the text then parses.
    fn error_without_known_mistakes(&mut self) -> Option<Error> {
        self.tables.known_mistakes?;
        let tables = &self.tables.without_known_mistakes();
        let job = &mut Job { engine: self.engine, tables, root: self.root, source: self.source };
        job.run(Making::Nothing, None).err().map(|stop| job.explain(stop))
    }

    /// Its line and column are yet to be found.
    fn known_mistake(&self, (alternative, span): (AlternativeId, Span)) -> Error {
        let message = self.tables.known_mistakes.map_or("", |known| {
            let (ends, index) = (known.message_ends, alternative.index());
            let start = index.checked_sub(1).map_or(0, |before| ends[before]);
            &known.messages[start as usize..ends[index] as usize]
        });
        let scope = self.tables.alternative(alternative).scope().unwrap_or(0);
        let trimmed = |text| self.tables.lexicon.past_indentation(text, span, scope);
        let span = self.source.text.and_then(trimmed).unwrap_or(span);
        let found = self.source.text.map(|text| text[span.range()].into());
        Error::syntax(span, Message::of(message), found, Vec::new(), false)
    }

    /// Lets `build` keep the nodes of known mistakes, and puts an error for each among `errors`.
    pub fn keeping_known_mistakes<V>(
        &mut self,
        errors: &mut Vec<Error>,
        build: impl FnOnce(&mut Self) -> Outcome<V>,
    ) -> Outcome<V> {
        self.engine.refuses_known_mistakes = false;
        let built = build(self);
        self.report_known_mistakes(errors);
        built
    }

    /// Puts those that the last run has kept among `errors`.
    pub fn report_known_mistakes(&self, errors: &mut Vec<Error>) {
        if self.engine.known_mistakes.is_empty() {
            return;
        }
        let first = errors.len();
        errors.push_all(self.engine.known_mistakes.iter().map(|&it| self.known_mistake(it)));
        locate(&mut errors[first..], self.source.text);
        errors.order_by_key(|error| error.span().start);
    }
}
