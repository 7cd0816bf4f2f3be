//! The subset construction, rule by rule. One sequence of children gets one path, and so one tree.

mod entries;
mod guards;
mod moves;
mod scopes;

use std::collections::BTreeMap;
use std::rc::Rc;

use self::entries::Callee;
pub(super) use self::guards::split_by_guards;
use self::scopes::{Progress, Scopes, Setting};
use super::{Action, Machine, Move, State, StateId};
use crate::bits::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Grammar, Owner};
use crate::written::{ArcId, Closure, Groups, Written};

/// How many more states than arcs a rule may have.
const SPARE_STATES: usize = 2_000;
/// How many items a rule's states may hold in all.
const MAX_ITEMS: usize = 300_000;
const MAX_TAILS: usize = 64;

pub fn run(
    grammar: &Grammar,
    written: &Written,
    groups: Vec<Groups>,
) -> Result<Machine, Box<Diagnostic>> {
    let mut builder = Builder {
        grammar,
        written,
        machine: Machine {
            states: Vec::new(),
            entries: Vec::new(),
            roots: Vec::new(),
            groups,
            token_count: grammar.tokens.len(),
            twins: Vec::new(),
        },
        callees: grammar.owners().map(|_| Vec::new()).collect(),
        scopes: Scopes::new(grammar, written),
        waiting: Vec::new(),
        closures: vec![None; written.nodes.len()],
    };
    grammar.start_rules().for_each(|rule| builder.root(rule));
    while let Some((owner, setting)) = builder.waiting.pop() {
        builder.owner(owner, setting)?;
    }
    Ok(builder.machine)
}

struct Builder<'g> {
    grammar: &'g Grammar,
    written: &'g Written,
    machine: Machine,
    /// By owner and setting.
    callees: Vec<Vec<Option<Rc<Callee>>>>,
    scopes: Option<Scopes>,
    /// Owners that are called, and have no states yet.
    waiting: Vec<(Owner, Setting)>,
    closures: Vec<Option<Rc<Closure>>>,
}

/// What may follow a child.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Any,
    /// It was called as no operand, so another child must come.
    Middle,
    /// It was called as a right operand, and gives the node this class.
    Last(usize),
}

/// The arcs that a state can take next, each with the class of the node if it is an exit.
type Items = BTreeMap<(ArcId, usize), TokenSet>;

/// A written node, with its alternative.
type Place = (usize, AlternativeId, Phase);

/// The states of one owner while they are made.
struct Subsets {
    owner: Owner,
    setting: Setting,
    known: BTreeMap<(Items, TokenSet, Progress), StateId>,
    /// Saves working out the items again.
    by_kernel: BTreeMap<(Vec<Place>, Progress), StateId>,
    unfinished: Vec<(StateId, Items, Progress)>,
    items: usize,
    /// Empty, or after an explosion the alternatives whose arcs are not merged at all.
    apart: Option<Vec<AlternativeId>>,
}

impl Builder<'_> {
    fn state(&mut self, owner: Option<Owner>, named: TokenSet) -> StateId {
        self.machine.states.push(State::new(owner, named));
        StateId::new(self.machine.states.len() - 1)
    }

    /// Adds a state of the owner, whose moves are made later.
    fn begin(
        &mut self,
        subsets: &mut Subsets,
        items: Items,
        mut named: TokenSet,
        progress: Progress,
    ) -> StateId {
        if let (Some(scopes), Setting::In(scope), Progress::Begun) =
            (&self.scopes, subsets.setting, progress)
        {
            let mut children = items.keys().filter_map(|item| self.written.child(item.0));
            if children.any(|child| scopes.can_be_filled(self.grammar, child)) {
                named.insert(self.grammar.gaps.marker(scope));
            }
        }
        let state = self.state(Some(subsets.owner), named);
        self.machine.states[state].copy = subsets.setting.index();
        subsets.unfinished.push((state, items, progress));
        state
    }

    fn add_move(&mut self, from: StateId, action: Action, unless: TokenSet, arcs: Vec<ArcId>) {
        self.machine.states[from].moves.push(Move::new(action, unless, arcs));
    }

    fn owner(&mut self, owner: Owner, setting: Setting) -> Result<(), Box<Diagnostic>> {
        let alternatives = self.grammar.alternatives_of(owner);
        let name = &self.grammar.rules[self.grammar.rule_of(alternatives[0])].name;
        if self.callee(owner, setting).levels.unbounded() > MAX_TAILS {
            let message = format!("`{}` has more than {MAX_TAILS} levels of operators", name.text);
            return Err(Diagnostic::error(name.span, message)
                .help("split it into two rules")
                .into());
        }
        let kept = self.machine.states.len();
        if self.subsets(owner, setting, None) {
            return Ok(());
        }
        // Paths need merging only where two of them take the same children.
        self.machine.states.truncate(kept);
        let groups = |alternative: &AlternativeId| self.machine.groups[alternative.index()];
        let is_simple = |a: &AlternativeId| self.written.has_one_path_each(*a, groups(a));
        if self.subsets(
            owner,
            setting,
            Some(alternatives.iter().copied().filter(is_simple).collect()),
        ) {
            return Ok(());
        }
        Err(Diagnostic::error(name.span, format!("the automaton of `{}` is too large", name.text))
            .note(format!("a rule may have {SPARE_STATES} more states than arcs, and {MAX_ITEMS} arcs between them"))
            .help("move a part of it into a rule of its own").into())
    }

    /// Returns whether the owner's states stayed within the limits.
    fn subsets(
        &mut self,
        owner: Owner,
        setting: Setting,
        apart: Option<Vec<AlternativeId>>,
    ) -> bool {
        let mut subsets = Subsets {
            owner,
            setting,
            known: BTreeMap::new(),
            by_kernel: BTreeMap::new(),
            unfinished: Vec::new(),
            items: 0,
            apart,
        };
        self.ways_in(&mut subsets);
        let alternatives = self.grammar.alternatives_of(owner).iter();
        let arcs: usize = alternatives.map(|&a| self.written.leaves(a).len()).sum();
        let max_states = SPARE_STATES + arcs * self.callee(owner, setting).doors.len();
        while let Some((state, items, progress)) = subsets.unfinished.pop() {
            self.child_moves(&mut subsets, state, &items, progress);
            if subsets.known.len() > max_states || subsets.items > MAX_ITEMS {
                return false;
            }
            if progress == Progress::Begun || setting == Setting::Empty {
                self.reductions(state, &items);
            }
        }
        true
    }

    fn after(&self, arc: ArcId, phase: Phase) -> Place {
        (self.written.arcs[arc].to, self.written.arcs[arc].alternative, phase)
    }

    fn closure(&mut self, node: usize, alternative: AlternativeId) -> Rc<Closure> {
        let groups = self.machine.groups[alternative.index()];
        let closure = || Rc::new(self.written.closure(node, groups));
        Rc::clone(self.closures[node].get_or_insert_with(closure))
    }

    fn items(&mut self, kernel: &[Place]) -> (Items, TokenSet) {
        let (mut items, mut named) = (Items::new(), TokenSet::new());
        for &(node, alternative, phase) in kernel {
            let closure = self.closure(node, alternative);
            named.insert_all(&closure.named);
            for (arc, unless) in &closure.arcs {
                let class = match (phase, self.written.child(*arc)) {
                    (Phase::Middle, None) | (Phase::Last(_), Some(_)) => continue,
                    (Phase::Last(class), None) => class,
                    _ => 0,
                };
                let shared = |earlier: &mut TokenSet| *earlier = earlier.intersection(unless);
                items.entry((*arc, class)).and_modify(shared).or_insert_with(|| unless.clone());
            }
        }
        (items, named)
    }
}
