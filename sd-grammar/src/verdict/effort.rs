//! How hard a verdict is sought.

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
    /// These numbers are part of what a version promises, and so is every step that is counted and
    /// every order in which things are tried. A grammar that compiles must go on compiling. So once
    /// this search is released it is frozen: a better one runs after it, on a budget of its own, and
    /// what only that one finds is a warning. And no change may lose a proof, since
    /// `#[unambiguous]` makes that an error: the first three budgets never shrink, and new proofs
    /// come after the present ones.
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
    scale: u64,
    progress: Option<Box<dyn FnMut(Progress) + 'p>>,
    /// The stage and the hundredth of it that were last reported.
    reported: Option<(Stage, u64)>,
}

impl<'p> Effort<'p> {
    /// What the macro spends.
    pub fn standard() -> Self {
        Effort { scale: 1, progress: None, reported: None }
    }

    /// Many times as much. `progress` is called at most a hundred times a stage.
    pub fn deep(progress: impl FnMut(Progress) + 'p) -> Self {
        Effort { scale: 40, progress: Some(Box::new(progress)), reported: None }
    }

    pub(super) fn scale(&self) -> u64 {
        self.scale
    }

    fn limit(&self, stage: Stage) -> u64 {
        // The search keeps about 15 bytes for each step, until it ends.
        let most = if stage == Stage::Search { 5 } else { u64::MAX };
        stage.steps() * self.scale.min(most)
    }

    pub(super) fn begin(&mut self, stage: Stage) -> Budget {
        let budget = Budget::new(self.limit(stage));
        self.report(stage, &budget);
        budget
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
