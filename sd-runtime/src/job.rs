//! One input on its way through the engine, with types erased.

use alloc::vec::Vec;
use core::mem::take;

use crate::diagnosis::syntax_error;
use crate::engine::{Build, Engine, Making, Run};
use crate::error::Error;
use crate::forest::RawForest;
use crate::ids::StateId;
use crate::probe::Probe;
use crate::scan::Lexeme;
use crate::source::Source;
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
        run.parse(self.root)
    }

    /// Leaves the engine as it is.
    pub fn probe(&mut self) -> Probe<'_> {
        Probe { engine: self.engine, tables: self.tables, source: self.source }
    }

    /// The same job on tokens that need no scanning.
    pub fn with_tokens<'t>(&'t mut self, tokens: &'t [Lexeme]) -> Job<'t> {
        let source = Source { repaired: Some(tokens), ..self.source };
        Job { engine: self.engine, tables: self.tables, root: self.root, source }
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
        Ok(RawForest { tables, text, sppf, tokens, root: self.engine.cursor.so_far.node() })
    }

    /// Works out the details of a failure, by parsing again if need be.
    #[cold]
    pub fn explain(&mut self, stop: Stop) -> Error {
        let (stats, fork_costs) = (self.engine.stats, self.engine.fork_costs.take());
        let (text, at) = (self.source.text, self.engine.cursor.end);
        let running = self.root;
        let root = self.tables.as_written(running);
        self.root = root;
        let error = match stop {
            Stop::Syntax => syntax_error(&mut self.probe(), root, (stats.tokens, at))
                .unwrap_or_else(|stop| self.explain(stop)),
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
}
