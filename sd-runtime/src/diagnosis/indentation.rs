//! Says what is wrong with the indentation of a line.

use alloc::format;
use alloc::string::String;

use crate::scan::{Lexeme, Lexicon, Misfit, Scanned};

#[derive(Clone, Copy)]
pub(crate) struct Indentation {
    /// The `@indent` or `@dedent` that no parse takes, or else an empty `NO_TOKEN` in its place.
    pub token: Lexeme,
    fault: Fault,
}

#[derive(Clone, Copy)]
enum Fault {
    TooDeep,
    TooShallow,
    Misfit(Misfit),
}

impl Indentation {
    /// For a scan whose token no parse takes.
    pub(super) fn at_fault(lexicon: &Lexicon<'_>, scanned: &Scanned) -> Option<Indentation> {
        let token = scanned.token;
        let fault = match scanned.misfit {
            Some(misfit) => Fault::Misfit(misfit),
            None if !lexicon.is_indentation(token.kind) => return None,
            None if lexicon.base(token.kind) == lexicon.gaps?.indent => Fault::TooDeep,
            None => Fault::TooShallow,
        };
        Some(Indentation { token, fault })
    }

    pub(super) fn words(self, expected: impl FnOnce() -> String) -> String {
        match self.fault {
            Fault::TooDeep => "unexpected indentation".into(),
            Fault::TooShallow => match expected() {
                expected if expected.is_empty() => "the block ends too early".into(),
                expected => format!("the block ends too early: expected {expected}"),
            },
            Fault::Misfit(Misfit::Between) => "this indentation matches no enclosing block".into(),
            Fault::Misfit(Misfit::Mixed) => {
                "tabs and blanks are mixed: this indentation differs from that of its block".into()
            }
        }
    }
}
