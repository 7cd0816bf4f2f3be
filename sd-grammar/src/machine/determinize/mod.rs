//! The subset construction, rule by rule. One sequence of children gets one path, and so one tree.

mod entries;
mod guards;
mod moves;
mod scopes;

use std::rc::Rc;

use self::entries::Callee;
pub(super) use self::guards::split_by_guards;
use self::scopes::{Progress, Scopes, Setting, scoped_left_operand};
use super::{Action, Machine, Move, State, StateId};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map, SortedMap};
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Grammar, Owner};
use crate::written::{ArcId, Closure, Groups, Written};

/// How many more states than arcs a rule may have.
const SPARE_STATES: usize = 2_000;
/// How many items a rule's states may hold in all.
const MAX_ITEMS: usize = 300_000;
/// How many moves all rules may have. It refuses a grammar before the passes that take longer.
const MAX_MOVES: usize = 1_000_000;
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
        callees: grammar.owners().map(|_| Vec::new()).collect_vec(),
        scopes: Scopes::new(grammar, written),
        waiting: Vec::new(),
        closures: vec![None; written.nodes.len()],
    };
    grammar.start_rules().for_each(|rule| builder.root(rule));
    let mut moves = 0;
    while let Some((owner, setting)) = builder.waiting.pop() {
        let known = builder.machine.states.len();
        builder.owner(owner, setting)?;
        moves += builder.machine.states.iter().skip(known).map(|it| it.moves.len()).sum::<usize>();
        if moves > MAX_MOVES {
            let message =
                format!("this grammar needs {moves} moves or more, and may have {MAX_MOVES}");
            let error = Diagnostic::error(grammar.module.name.span, message);
            return Err(error.help("split it into several grammars").into());
        }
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Any,
    /// It was called as no operand, so another child must come.
    Middle,
    /// It was called as a right operand, and gives the node this looseness.
    Last(usize),
}

/// The arcs that a state can take next, each with the looseness of the node if it is an exit, and
/// otherwise with the number of its scopes that have a token.
type Items = SortedMap<(ArcId, usize), TokenSet>;

/// A written node, with its alternative and the number of scopes around it that have a token.
type Place = (usize, AlternativeId, Phase, usize);

/// The states of one owner while they are made.
struct Subsets {
    owner: Owner,
    setting: Setting,
    known: Map<(Items, TokenSet, Progress), StateId>,
    /// Saves working out the items again.
    by_kernel: Map<(Vec<Place>, Progress), StateId>,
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
        if let (Some(scopes), Progress::Begun) = (&self.scopes, progress) {
            for &((arc, begun), _) in items.iter() {
                if self.written.child(arc).is_some_and(|it| scopes.can_be_filled(self.grammar, it))
                    && let Setting::In(scope) =
                        subsets.setting.within(&self.written.arcs[arc].scopes[..begun])
                {
                    named.insert(self.grammar.gaps.marker(scope));
                }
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
        for left in &self.callee(owner, setting).levels.left_operands {
            let inner = setting.within(&self.written.arcs[left.arc].scopes);
            if !self.calls(owner, inner).contains(&setting) {
                return Err(scoped_left_operand(
                    self.written.place(self.grammar, left.arc),
                    &name.text,
                )
                .into());
            }
        }
        let kept = self.machine.states.len();
        if self.subsets(owner, setting, None).is_ok() {
            return Ok(());
        }
        // Paths need merging only where two of them take the same children.
        self.machine.states.truncate(kept);
        let groups = |alternative: &AlternativeId| self.machine.groups[alternative.index()];
        let is_simple = |a: &AlternativeId| self.written.has_one_path_each(*a, groups(a));
        let apart = alternatives.iter().copied().filter(is_simple).collect_vec();
        self.subsets(owner, setting, Some(apart)).map_err(|excess| {
            Diagnostic::error(name.span, format!("the automaton of `{}` is too large", name.text))
                .note(excess)
                .help("move a part of it into a rule of its own")
                .into()
        })
    }

    /// The error says which limit the owner's states went beyond.
    fn subsets(
        &mut self,
        owner: Owner,
        setting: Setting,
        apart: Option<Vec<AlternativeId>>,
    ) -> Result<(), String> {
        let mut subsets = Subsets {
            owner,
            setting,
            known: Map::new(),
            by_kernel: Map::new(),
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
            let sizes = [
                ("states", subsets.known.len(), max_states),
                ("arcs between its states", subsets.items, MAX_ITEMS),
            ];
            if let Some((what, count, most)) = sizes.into_iter().find(|size| size.1 > size.2) {
                return Err(format!("it needs {count} {what} or more, and may have {most}"));
            }
            if progress == Progress::Begun || setting == Setting::Empty {
                self.reductions(state, &items);
            }
        }
        Ok(())
    }

    fn after(&self, arc: ArcId, phase: Phase, begun: usize) -> Place {
        (self.written.arcs[arc].to, self.written.arcs[arc].alternative, phase, begun)
    }

    fn closure(&mut self, node: usize, alternative: AlternativeId) -> Rc<Closure> {
        let groups = self.machine.groups[alternative.index()];
        let closure = || Rc::new(self.written.closure(node, groups));
        Rc::clone(self.closures[node].get_or_insert_with(closure))
    }

    fn items(&mut self, kernel: &[Place]) -> (Items, TokenSet) {
        let (mut items, mut named) = (Items::new(), TokenSet::new());
        for &(node, alternative, phase, begun) in kernel {
            let groups = self.machine.groups[alternative.index()];
            let closure = match begun {
                0 => self.closure(node, alternative),
                _ => Rc::new(self.written.closure_within(node, groups, begun)),
            };
            named.insert_all(&closure.named);
            for ((arc, unless), &begun) in closure.arcs.iter().zip(&closure.begun) {
                let looseness = match (phase, self.written.child(*arc)) {
                    (Phase::Middle, None) | (Phase::Last(_), Some(_)) => continue,
                    (Phase::Last(looseness), None) => looseness,
                    (_, None) => 0,
                    (_, Some(_)) => begun,
                };
                let key = (*arc, looseness);
                let shared = items.get(&key).map(|earlier| earlier.intersection(unless));
                items.insert(key, shared.unwrap_or_else(|| unless.clone()));
            }
        }
        (items, named)
    }
}
