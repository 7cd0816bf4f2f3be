//! How hard a verdict is sought.

use crate::ErrorKind;
use crate::runtime::Budget;

/// The parts of a verdict, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Building the LR automaton and finding its conflicts.
    Automaton,
    /// Settling conflicts by looking further ahead.
    Lookahead,
    /// Searching outwards from the conflicts that are left.
    Search,
    /// Parsing random sentences, and then with the same budget again, all short texts.
    Sentences,
}

impl Stage {
    /// A step takes about a twentieth of a microsecond in an unoptimised build.
    ///
    /// The numbers, and the order in which things are tried, may change. The outcome may not: a
    /// grammar that compiled in a release goes on compiling, and what was proved stays proved, since
    /// `#[unambiguous]` makes a lost proof an error. So a witness that only a better search finds is
    /// a warning. `.ci/verdicts` holds every change to this.
    const fn steps(self) -> u64 {
        match self {
            Stage::Automaton => 2_000_000,
            Stage::Lookahead => 200_000,
            Stage::Search => 4_500_000,
            Stage::Sentences => 1_500_000,
        }
    }
}

/// How far a stage has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub stage: Stage,
    pub steps: u64,
    /// The steps after which the stage gives up.
    pub limit: u64,
}

/// Budgets in steps, so that every machine gives the same verdict.
pub struct Effort<'p> {
    kind: Kind,
    progress: Option<Box<dyn FnMut(Progress) + 'p>>,
    /// The stage and the hundredth of it that were last reported.
    reported: Option<(Stage, u64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Standard,
    /// A second look at a grammar of so many moves, which the standard effort left undecided.
    Large(usize),
    Deep,
    /// For an edited copy of a grammar, of which there are many.
    Trial,
}

/// A second look gets the standard steps once more for each so many moves.
pub(super) const MOVES_PER_SEARCH: usize = 4000;
const MOVES_PER_AUTOMATON: usize = 1000;

impl<'p> Effort<'p> {
    /// What the macro spends.
    pub fn standard() -> Self {
        Effort::of(Kind::Standard)
    }

    /// Many times as much. `progress` is called at most a hundred times a stage.
    pub fn deep(progress: impl FnMut(Progress) + 'p) -> Self {
        Effort { progress: Some(Box::new(progress)), ..Effort::of(Kind::Deep) }
    }

    pub(super) fn of(kind: Kind) -> Self {
        Effort { kind, progress: None, reported: None }
    }

    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    /// How many times the usual number of random sentences are made.
    pub(super) fn scale(&self) -> u64 {
        (self.limit(Stage::Sentences) / Stage::Sentences.steps()).max(1)
    }

    pub(super) fn limit(&self, stage: Stage) -> u64 {
        let times = |count: usize| stage.steps() * count as u64;
        match (self.kind, stage) {
            (Kind::Large(moves), Stage::Automaton) => {
                times((moves / MOVES_PER_AUTOMATON).clamp(2, 12))
            }
            (Kind::Large(moves), Stage::Search) => times((moves / MOVES_PER_SEARCH).clamp(1, 3)),
            // The search keeps about 15 bytes for each step, until it ends.
            (Kind::Deep, Stage::Search) => times(5),
            (Kind::Deep, _) => times(40),
            (Kind::Trial, Stage::Automaton) => times(4),
            (Kind::Trial, Stage::Search | Stage::Sentences) => stage.steps() / 12,
            _ => times(1),
        }
    }

    pub(super) fn begin(&mut self, stage: Stage) -> Budget {
        let budget = Budget::new(self.limit(stage));
        self.report(stage, &budget);
        budget
    }

    /// Whether a witness found now is only a warning. The price of a parse is an average, so in the
    /// second half of a budget a grammar that is costly to parse gets further than it did in a release.
    pub(super) fn is_late(&self, stage: Stage, budget: &Budget) -> bool {
        budget.left() < self.limit(stage) / 2
    }

    pub(super) fn report(&mut self, stage: Stage, budget: &Budget) {
        let limit = self.limit(stage);
        let Some(progress) = &mut self.progress else { return };
        let steps = limit - budget.left();
        let now = Some((stage, (steps * 100 / limit).min(99)));
        if self.reported != now {
            self.reported = now;
            progress(Progress { stage, steps, limit });
        }
    }
}

/// The engine's own steps after which one parse is given up. It is only a guard against a hang.
pub(super) const RUNAWAY_PARSE: u64 = 2_000_000;

/// The steps for a parse that took so many tokens. It is an average over grammars and not what the
/// engine counted, so that a change to the engine changes no verdict.
pub(super) fn price_of_parse(tokens: usize, failure: Option<ErrorKind>) -> usize {
    // Random sentences fork all along, but longer ones mostly repeat something that does not.
    let work = 30 * tokens + 6 * tokens.min(24).pow(2);
    100 + match failure {
        None => work,
        Some(ErrorKind::Limit) => RUNAWAY_PARSE as usize,
        // In the release a failure was parsed a second time, to explain it.
        Some(_) => 2 * work,
    }
}

/// The further steps for each node that has several derivations, in a sentence of so many tokens.
pub(super) fn price_of_ambiguity(tokens: usize) -> usize {
    50 + 10 * tokens
}

/// Runs `work` on at most `limit` of the budget's steps.
pub(super) fn with_part<T>(
    budget: &mut Budget,
    limit: u64,
    work: impl FnOnce(&mut Budget) -> T,
) -> T {
    let given = limit.min(budget.left());
    let mut part = Budget::new(given);
    let result = work(&mut part);
    budget.spend((given - part.left()) as usize);
    result
}
