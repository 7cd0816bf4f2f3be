//! Warns where the scanner silently costs the grammar something, with a text that proves it.
//!
//! Each check first finds *suspects* from the tokens and the machine alone, which is cheap, and most
//! grammars have none. Only then are sentences made around them, and the real parser has the last word.
//!
//! | Module | Finds |
//! |---|---|
//! | `contests` | A token that wins where a sentence needs another |
//! | `cuts` | A literal that ends in the middle of a word |
//! | `leaks` | A skip that takes text from the inside of a string |

mod contests;
mod cuts;
mod leaks;
mod search;
#[cfg(test)]
mod tests;

use crate::Compiled;
use crate::bits::TokenSet;
use crate::collections::PushAll;
use crate::diagnostic::Diagnostic;
use crate::diagrams::{Diagrams, Links, Sets};
use crate::machine::Action;
use crate::model::{Test, TokenId};
use crate::runtime::Budget;
use search::Search;

/// More warnings of one kind than these would bury each other.
const MOST_WARNINGS: usize = 8;

/// How hard to look.
#[derive(Clone, Copy)]
pub struct Diligence {
    steps: u64,
    /// Making sentences starts with passes over the whole machine, so a larger one is left alone.
    most_moves: usize,
}

impl Diligence {
    /// What a build can afford.
    pub const BRIEF: Diligence = Diligence { steps: 150_000, most_moves: 6_000 };
    pub const THOROUGH: Diligence = Diligence { steps: 3_000_000, most_moves: usize::MAX };
}

/// `known` are the grammar's other diagnostics, which are not said again.
pub fn warnings(
    compiled: &Compiled,
    known: &[Diagnostic],
    diligence: Diligence,
) -> Vec<Diagnostic> {
    let module = &compiled.grammar.module;
    if module.item_type.is_some()
        || module.scannerless.is_some()
        || compiled.machine.move_count() > diligence.most_moves
    {
        return Vec::new();
    }
    let mut budget = Budget::new(diligence.steps);
    let mut facts = Facts::new(compiled);
    let cuts = cuts::suspects(&mut facts);
    let leaks = leaks::suspects(&mut facts);
    let contests = contests::suspects(&mut facts, known, &mut budget);
    if cuts.is_empty() && leaks.is_empty() && contests.is_empty() {
        return Vec::new();
    }
    let diagrams = Diagrams::new(compiled);
    let (links, sets) = (Links::new(&diagrams), Sets::new(&diagrams));
    let search = &mut Search::new(facts, &diagrams, &links, &sets, Budget::new(diligence.steps));
    let mut warnings = leaks::confirm(search, &leaks);
    warnings.push_all(cuts::confirm(search, &cuts));
    warnings.push_all(contests::confirm(search, &contests));
    warnings
}

/// What is known of the tokens, each worked out when it is first asked for.
struct Facts<'c> {
    compiled: &'c Compiled,
    /// Texts that are skipped, the plainest first.
    separators: Vec<String>,
    samples: Vec<Option<Vec<String>>>,
    followers: Vec<Option<TokenSet>>,
}

impl<'c> Facts<'c> {
    fn new(compiled: &'c Compiled) -> Self {
        let count = compiled.grammar.tokens.len();
        let separators = compiled.lexicon.separators();
        Facts { compiled, separators, samples: vec![None; count], followers: vec![None; count] }
    }

    /// Those that rules name.
    fn tokens(&self) -> impl Iterator<Item = TokenId> + use<'c> {
        let tokens = &self.compiled.as_written().tokens;
        (1..tokens.len()).map(TokenId::new).filter(|&token| tokens[token].in_rule)
    }

    /// With all its variants.
    fn kinds(&self, token: TokenId) -> TokenSet {
        self.compiled.grammar.gaps.all_variants_of(&[token])
    }

    /// Whether a scope or a condition may keep two tokens together.
    fn has_tight_gaps(&self) -> bool {
        let gaps = &self.compiled.grammar.gaps;
        !gaps.scopes.is_empty() || gaps.tests.contains(&Test::Adjacent)
    }

    fn is_immediate(&self, token: TokenId) -> bool {
        self.compiled.lexicon.lend().matchers[token.index()].immediate
    }

    fn samples(&mut self, token: TokenId) -> &[String] {
        self.samples[token.index()].get_or_insert_with(|| self.compiled.lexicon.samples(token))
    }

    /// The tokens that can come right after one, apart from the end of the input.
    fn followers(&mut self, token: TokenId) -> TokenSet {
        let (machine, gaps) = (&self.compiled.machine, &self.compiled.grammar.gaps);
        let gather = || {
            let mut all = TokenSet::new();
            for step in machine.states.iter().flat_map(|state| &state.moves) {
                match step.action {
                    Action::Shift { token: shifted, to } if gaps.base(shifted).0 == token.0 => {
                        all.insert_all(&machine.states[to].select);
                    }
                    _ => {}
                }
            }
            gaps.bases(&machine.real_tokens(&all)).difference(&TokenSet::from_iter([TokenId::END]))
        };
        self.followers[token.index()].get_or_insert_with(gather).clone()
    }
}
