//! How a parse ends early.

use alloc::boxed::Box;

use crate::limits::Limit;
use crate::span::Span;

/// Why a run ended early. The details are worked out afterwards, so that valid input pays nothing.
pub enum Stop {
    /// No parse takes the token after the cursor's `end`.
    Syntax,
    Ambiguous,
    /// An `#[error]` alternative has matched. It is the last of the engine's.
    KnownMistake,
    Limit(Limit),
    Action(Box<(Span, ActionError)>),
}

pub type Outcome<T = ()> = Result<T, Stop>;
pub type ActionError = Box<dyn core::error::Error + Send + Sync>;

impl Stop {
    #[cold]
    pub fn action(span: Span, error: ActionError) -> Stop {
        Stop::Action(Box::new((span, error)))
    }
}
