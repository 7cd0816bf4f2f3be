//! The subset construction, rule by rule. One sequence of children gets one path, and so one tree.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::levels::Levels;
use super::{Action, Entry, EntryId, Machine, Move, State, StateId};
use crate::bits::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::model::{AlternativeId, Grammar, Owner, RuleId, TokenId};
use crate::written::{ArcId, Child, Closure, Groups, Written};

/// How many more states than arcs a rule may have.
const SPARE_STATES: usize = 2_000;
/// How many items a rule's states may hold in all.
const MAX_ITEMS: usize = 300_000;
const MAX_TAILS: usize = 64;

pub fn run(
    grammar: &Grammar,
    written: &Written,
    groups: Vec<Groups>,
) -> Result<Machine, Diagnostic> {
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
        callees: grammar.owners().map(|_| None).collect(),
        waiting: Vec::new(),
        closures: vec![None; written.nodes.len()],
    };
    grammar.start_rules().for_each(|rule| builder.root(rule));
    while let Some(owner) = builder.waiting.pop() {
        builder.owner(owner)?;
    }
    Ok(builder.machine)
}

struct Builder<'g> {
    grammar: &'g Grammar,
    written: &'g Written,
    machine: Machine,
    callees: Vec<Option<Rc<Callee>>>,
    /// Owners that are called, and have no states yet.
    waiting: Vec<Owner>,
    closures: Vec<Option<Rc<Closure>>>,
}

struct Callee {
    levels: Levels,
    doors: Vec<Door>,
}

/// An entry, and the calls that it serves.
struct Door {
    entry: EntryId,
    bound: usize,
    unless: TokenSet,
    /// The left operands that a `!` leaves open for these calls' first tokens.
    left_operands: Vec<usize>,
    flavors: Vec<usize>,
}

/// What may follow a child.
#[derive(Clone, Copy)]
enum Phase {
    Any,
    /// It was called as no operand, so another child must come.
    Middle,
    /// It was called as a right operand, and gives the node this class.
    Last(usize),
}

/// The arcs that a state can take next, each with the class of the node if it is an exit.
type Items = BTreeMap<(ArcId, usize), TokenSet>;

/// The states of one owner while they are made.
struct Subsets {
    owner: Owner,
    known: BTreeMap<(Items, TokenSet), StateId>,
    unfinished: Vec<(StateId, Items)>,
    items: usize,
    /// Empty, or after an explosion the alternatives whose arcs are not merged at all.
    apart: Option<Vec<AlternativeId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    Token(TokenId),
    Entry(EntryId),
}

/// One written arc's part in a move. `phases` is by flavor.
struct Share {
    arc: ArcId,
    unless: TokenSet,
    phases: Vec<Phase>,
}

impl Builder<'_> {
    fn state(&mut self, owner: Option<Owner>, named: TokenSet) -> StateId {
        let (first, select) = (TokenSet::new(), TokenSet::new());
        self.machine.states.push(State { owner, moves: Vec::new(), named, first, select });
        StateId::new(self.machine.states.len() - 1)
    }

    fn add_move(&mut self, from: StateId, action: Action, unless: TokenSet, arcs: Vec<ArcId>) {
        let step = Move { action, unless, select: TokenSet::new(), arcs, circular: false };
        self.machine.states[from].moves.push(step);
    }

    fn root(&mut self, rule: RuleId) {
        let [start, parsed, to] = [(); 3].map(|()| self.state(None, TokenSet::new()));
        let callee = self.callee(Owner::Rule(rule));
        for door in callee.doors.iter().filter(|door| door.bound == callee.levels.unbounded()) {
            let call =
                Action::Call { entry: door.entry, returns: vec![parsed; door.flavors.len()] };
            self.add_move(start, call, door.unless.clone(), Vec::new());
        }
        self.add_move(
            parsed,
            Action::Shift { token: TokenId::END, to },
            TokenSet::new(),
            Vec::new(),
        );
        self.machine.roots.push((rule, start));
    }

    fn callee(&mut self, owner: Owner) -> Rc<Callee> {
        let index = self.grammar.owner_index(owner);
        if let Some(callee) = &self.callees[index] {
            return Rc::clone(callee);
        }
        let levels = Levels::new(self.grammar, self.written, owner, &self.machine.groups);
        let guards: Vec<&TokenSet> = levels.left_operands.iter().map(|left| &left.unless).collect();
        let mut doors = Vec::new();
        for (unless, left_operands) in split_by_guards(&guards, self.machine.token_count) {
            for bound in levels.bounds() {
                let flavors = levels.flavors(bound);
                let entry = EntryId::new(self.machine.entries.len());
                self.machine.entries.push(Entry {
                    owner,
                    start: StateId(0),
                    afters: vec![None; levels.unbounded() + 1],
                    flavors: flavors.len(),
                    first: TokenSet::new(),
                    nullable: false,
                });
                let (unless, left_operands) = (unless.clone(), left_operands.clone());
                doors.push(Door { entry, bound, unless, left_operands, flavors });
            }
        }
        self.waiting.push(owner);
        Rc::clone(self.callees[index].insert(Rc::new(Callee { levels, doors })))
    }

    fn owner(&mut self, owner: Owner) -> Result<(), Diagnostic> {
        let alternatives = self.grammar.alternatives_of(owner);
        let name = &self.grammar.rules[self.grammar.rule_of(alternatives[0])].name;
        if self.callee(owner).levels.unbounded() > MAX_TAILS {
            let message = format!("`{}` has more than {MAX_TAILS} levels of operators", name.text);
            return Err(Diagnostic::error(name.span, message).help("split it into two rules"));
        }
        let kept = self.machine.states.len();
        if self.subsets(owner, None) {
            return Ok(());
        }
        // Paths need merging only where two of them take the same children.
        self.machine.states.truncate(kept);
        let groups = |alternative: &AlternativeId| self.machine.groups[alternative.index()];
        let is_simple = |a: &AlternativeId| self.written.has_one_path_each(*a, groups(a));
        if self.subsets(owner, Some(alternatives.iter().copied().filter(is_simple).collect())) {
            return Ok(());
        }
        Err(Diagnostic::error(name.span, format!("the automaton of `{}` is too large", name.text))
            .note(format!("a rule may have {SPARE_STATES} more states than arcs, and {MAX_ITEMS} arcs between them"))
            .help("move a part of it into a rule of its own"))
    }

    /// Returns whether the owner's states stayed within the limits.
    fn subsets(&mut self, owner: Owner, apart: Option<Vec<AlternativeId>>) -> bool {
        let mut subsets =
            Subsets { owner, known: BTreeMap::new(), unfinished: Vec::new(), items: 0, apart };
        self.ways_in(&mut subsets);
        let alternatives = self.grammar.alternatives_of(owner).iter();
        let arcs: usize = alternatives.map(|&a| self.written.leaves(a).len()).sum();
        let max_states = SPARE_STATES + arcs * self.callee(owner).doors.len();
        while let Some((state, items)) = subsets.unfinished.pop() {
            if subsets.known.len() > max_states || subsets.items > MAX_ITEMS {
                return false;
            }
            self.child_moves(&mut subsets, state, &items);
            self.reductions(state, &items);
        }
        true
    }

    /// Makes the start state and the states after a reduction.
    fn ways_in(&mut self, subsets: &mut Subsets) {
        let (owner, callee) = (subsets.owner, self.callee(subsets.owner));
        let levels = &callee.levels;
        let alternatives = self.grammar.alternatives_of(owner).iter();
        let starts: Vec<_> =
            alternatives.map(|&a| (self.written.start(a), a, Phase::Any)).collect();
        let (mut items, named) = self.items(&starts);
        items.retain(|&(arc, _), _| !levels.left_operands.iter().any(|left| left.arc == arc));
        let start = self.state(Some(owner), named);
        subsets.unfinished.push((start, items));
        for door in &callee.doors {
            self.machine.entries[door.entry].start = start;
            for class in levels.classes(door.bound) {
                let mut kernel = Vec::new();
                for left in door.left_operands.iter().map(|&left| &levels.left_operands[left]) {
                    if levels.is_open(left.level, class, door.bound) {
                        let phases = [Phase::Middle, Phase::Last(levels.class(left.level))];
                        kernel.extend(phases.map(|phase| self.after(left.arc, phase)));
                    }
                }
                let (items, named) = self.items(&kernel);
                let after = self.state(Some(owner), named);
                let reported = levels.reported(class, door.bound);
                let flavor = door.flavors.partition_point(|&flavor| flavor < reported);
                self.add_move(after, Action::Return { flavor }, TokenSet::new(), Vec::new());
                self.machine.entries[door.entry].afters[class] = Some(after);
                subsets.items += items.len();
                subsets.unfinished.push((after, items));
            }
        }
    }

    fn after(&self, arc: ArcId, phase: Phase) -> (usize, AlternativeId, Phase) {
        (self.written.arcs[arc].to, self.written.arcs[arc].alternative, phase)
    }

    fn closure(&mut self, node: usize, alternative: AlternativeId) -> Rc<Closure> {
        let groups = self.machine.groups[alternative.index()];
        let closure = || Rc::new(self.written.closure(node, groups));
        Rc::clone(self.closures[node].get_or_insert_with(closure))
    }

    fn items(&mut self, kernel: &[(usize, AlternativeId, Phase)]) -> (Items, TokenSet) {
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

    fn target(&mut self, subsets: &mut Subsets, shares: &[&Share], flavor: usize) -> StateId {
        let kernel: Vec<_> =
            shares.iter().map(|share| self.after(share.arc, share.phases[flavor])).collect();
        let key = self.items(&kernel);
        subsets.items += key.0.len();
        if let Some(&state) = subsets.known.get(&key) {
            subsets.items -= key.0.len() - 1;
            return state;
        }
        let state = self.state(Some(subsets.owner), key.1.clone());
        subsets.unfinished.push((state, key.0.clone()));
        subsets.known.insert(key, state);
        state
    }

    fn child_moves(&mut self, subsets: &mut Subsets, state: StateId, items: &Items) {
        let mut moves: BTreeMap<_, Vec<Share>> = BTreeMap::new();
        for (&(arc, _), unless) in items {
            let lane = subsets.apart.as_ref().map(|apart| {
                let alternative = self.outermost(arc, subsets.owner);
                (alternative, apart.contains(&alternative).then_some(arc))
            });
            for (taken, share) in self.shares(subsets.owner, arc, unless) {
                moves.entry((taken, lane)).or_default().push(share);
            }
        }
        for ((taken, _), shares) in moves {
            let guards: Vec<&TokenSet> = shares.iter().map(|share| &share.unless).collect();
            for (unless, open) in split_by_guards(&guards, self.machine.token_count) {
                let open: Vec<&Share> = open.into_iter().map(|index| &shares[index]).collect();
                let Some(first) = open.first() else { continue };
                let flavors = 0..first.phases.len();
                let returns: Vec<_> =
                    flavors.map(|flavor| self.target(subsets, &open, flavor)).collect();
                let action = match taken {
                    Taken::Token(token) => Action::Shift { token, to: returns[0] },
                    Taken::Entry(entry) => Action::Call { entry, returns },
                };
                self.add_move(state, action, unless, open.iter().map(|share| share.arc).collect());
            }
        }
    }

    /// The ways to take the child of an arc.
    fn shares(&mut self, within: Owner, arc: ArcId, unless: &TokenSet) -> Vec<(Taken, Share)> {
        let Some(child) = self.written.child(arc) else { return Vec::new() };
        let Some(owner) = child.owner() else {
            let share = || Share { arc, unless: TokenSet::new(), phases: vec![Phase::Any] };
            return match child {
                Child::Token(token) if !unless.contains(token) => {
                    vec![(Taken::Token(token), share())]
                }
                _ => Vec::new(),
            };
        };
        let callee = self.callee(owner);
        let levels = &callee.levels;
        let level = self.grammar.alternatives[self.outermost(arc, within)].level;
        let (mut middle, mut last) = (true, false);
        if owner == within {
            let next = self.closure(self.written.arcs[arc].to, self.written.arcs[arc].alternative);
            middle = next.arcs.iter().any(|&(next, _)| self.written.child(next).is_some());
            last = next.arcs.iter().any(|&(next, _)| self.written.child(next).is_none());
        }
        let mut shares = Vec::new();
        for door in &callee.doors {
            let mut add = |phase: &dyn Fn(usize) -> Phase| {
                let mut unless = unless.clone();
                unless.insert_all(&door.unless);
                let phases = door.flavors.iter().map(|&class| phase(class)).collect();
                shares.push((Taken::Entry(door.entry), Share { arc, unless, phases }));
            };
            if middle && door.bound == levels.unbounded() {
                add(&|_| if last { Phase::Middle } else { Phase::Any });
            }
            if last && door.bound == levels.bound(level) {
                add(&|class| Phase::Last(class.max(levels.class(level))));
            }
        }
        shares
    }

    /// The alternative of `owner` that an arc is in, through any inlined groups.
    fn outermost(&self, arc: ArcId, owner: Owner) -> AlternativeId {
        let mut alternative = self.written.arcs[arc].alternative;
        while let inner @ Owner::Group(group) = self.grammar.alternatives[alternative].owner
            && inner != owner
        {
            alternative = self.grammar.groups[group].parent;
        }
        alternative
    }

    fn reductions(&mut self, state: StateId, items: &Items) {
        let exits: Vec<_> =
            items.iter().filter(|((arc, _), _)| self.written.child(*arc).is_none()).collect();
        let alternative_of = |arc: ArcId| self.written.arcs[arc].alternative;
        let is_preferred = |arc| self.grammar.alternatives[alternative_of(arc)].preferred;
        let mut reductions = Vec::new();
        for &(&(arc, class), unless) in &exits {
            let mut unless = unless.clone();
            // Where a preferred alternative has the same children, there is no need to fork.
            for &(&(rival, rival_class), rival_unless) in &exits {
                if rival_class == class && is_preferred(rival) && !is_preferred(arc) {
                    unless.insert_all(
                        &TokenSet::all(self.machine.token_count).difference(rival_unless),
                    );
                }
            }
            if unless.len() < self.machine.token_count {
                reductions.push((
                    Action::Reduce { alternative: alternative_of(arc), class },
                    unless,
                    arc,
                ));
            }
        }
        for (action, unless, arc) in reductions {
            self.add_move(state, action, unless, vec![arc]);
        }
    }
}

/// Splits the tokens into sets that every guard treats alike. Gives each as the tokens that are
/// not in it, with the indices of the guards that let it pass.
fn split_by_guards(guards: &[&TokenSet], token_count: usize) -> Vec<(TokenSet, Vec<usize>)> {
    let mut guarded = TokenSet::new();
    for guard in guards {
        guarded.insert_all(guard);
    }
    let mut sets: BTreeMap<Vec<usize>, TokenSet> = BTreeMap::new();
    for token in guarded.iter() {
        let passing = (0..guards.len()).filter(|&index| !guards[index].contains(token));
        sets.entry(passing.collect()).or_default().insert(token);
    }
    let narrow =
        sets.into_iter().map(|(open, set)| (TokenSet::all(token_count).difference(&set), open));
    std::iter::once((guarded, (0..guards.len()).collect())).chain(narrow).collect()
}
