//! Runs any of the three engines.

use std::fmt;

use sd_grammar::Compiled;
use sd_grammar::model::RuleId;

use super::{Earley, Failure, Glr, Parsed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Gll,
    Earley,
    Glr,
}

impl Engine {
    pub const ALL: [Engine; 3] = [Engine::Gll, Engine::Earley, Engine::Glr];
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Engine::Gll => "GLL",
            Engine::Earley => "Earley",
            Engine::Glr => "GLR",
        })
    }
}

/// # Panics
///
/// If the rule is not `pub`.
pub fn parse<'a>(
    compiled: &'a Compiled,
    engine: Engine,
    rule: RuleId,
    text: &'a str,
) -> Result<Parsed<'a>, Failure> {
    match engine {
        Engine::Gll => Ok(Parsed::gll(compiled.parse_forest(rule, text)?)),
        Engine::Earley => Earley::new(compiled).parse(rule, text),
        Engine::Glr => Glr::new(compiled)?.parse(rule, text),
    }
}
