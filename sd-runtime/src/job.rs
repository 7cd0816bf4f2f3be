//! One input on its way through the engine, with types erased.

use alloc::vec::Vec;
use core::mem::take;

use crate::engine::{Build, Engine, Making, Run, Stop};
use crate::error::Error;
use crate::forest::Packed;
use crate::forest::arena::Ref;
use crate::scan::Lexeme;
use crate::source::Source;
use crate::span::Span;
use crate::tables::Tables;
use crate::tree::TreeNode;

pub(crate) struct Job<'j> {
    pub engine: &'j mut Engine,
    pub tables: &'j Tables<'j>,
    pub root: u32,
    pub source: Source<'j>,
}

impl Job<'_> {
    pub fn run(&mut self, making: Making, builder: Option<&mut dyn Build>) -> Result<(), Stop> {
        let mut run = Run::new(self.engine, self.tables, self.source, making);
        run.builder = builder.map(|builder| builder as &mut dyn Build);
        run.parse(self.root)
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
    ) -> Result<Packed<'i>, Error> {
        self.run(Making::Forest, None).map_err(|stop| self.explain(stop))?;
        let (arena, mut tokens) = (take(&mut self.engine.arena), take(&mut self.engine.tokens));
        tokens.truncate(self.engine.stats.tokens);
        Ok(Packed { tables, text, arena, tokens, root: Ref(self.engine.cursor.base) })
    }

    /// Works out the details of a failure, by parsing again if need be.
    #[cold]
    pub fn explain(&mut self, stop: Stop) -> Error {
        let (stats, fork_costs) = (self.engine.stats, self.engine.fork_costs.take());
        let (text, at) = (self.source.text, self.engine.cursor.end);
        let error = match stop {
            Stop::Syntax => self.syntax_error(at),
            Stop::Ambiguous => match self.forest(*self.tables, text) {
                Ok(forest) => match forest.ambiguities().next() {
                    Some(ambiguity) => Error::ambiguous(text, &ambiguity),
                    None => Error::ambiguous_before(text, at),
                },
                Err(error) => error,
            },
            Stop::Limit(limit) => Error::limit(text, Span { start: at, end: at }, limit),
            Stop::Action(failure) => Error::action(text, failure.0, failure.1),
        };
        (self.engine.stats, self.engine.fork_costs) = (stats, fork_costs);
        error
    }
}
