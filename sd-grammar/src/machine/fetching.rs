//! How a reduction finds its fields.
//!
//! Values wait on one stack for each type. Besides, the parser *records* some children on a stack of
//! their own: the tokens that are kept, and whatever it takes to tell how many values go to which
//! field. Alternatives that share a move must agree on whether its child is recorded.

use super::groups::has_group_actions;
use super::{Action, Machine};
use crate::collections::CollectVec;
use crate::fields::{Count, Field, Holds};
use crate::model::{AlternativeId, Grammar, Owner};
use crate::runtime::Order;
use crate::written::{ArcId, Child, Groups, Step, Written};

pub struct Layout {
    /// By alternative.
    pub fetches: Vec<Fetch>,
    /// By written arc.
    recorded: Vec<bool>,
    /// By written arc.
    fields: Vec<Option<usize>>,
    /// By owner: whether a node is recorded as the left operand of the next.
    pub records_self: Vec<bool>,
    /// By owner: whether its whole tree must be known before any of its values are built, because
    /// actions must run in order, or the fields depend on a `!`.
    pub deferred: Vec<bool>,
}

pub enum Fetch {
    /// The children come in this order, and the count of at most one slot varies.
    InOrder(Vec<Slot>),
    /// A recorded child's symbol says which field it is in.
    BySymbol,
    /// All children are recorded, and matched against the written alternative to find their fields.
    ByPath,
}

pub struct Slot {
    /// None for a child that is recorded only for the sake of another alternative.
    pub field: Option<usize>,
    /// A token that is not recorded is the whole node.
    pub recorded: bool,
    pub count: Count,
}

impl Layout {
    pub fn new(
        grammar: &Grammar,
        written: &Written,
        fields: &[Vec<Field>],
        machine: &Machine,
        merged: Option<&Machine>,
    ) -> Layout {
        let mut left_operands = left_operands(grammar, written, machine);
        // A node that is made in its parent's frame must record itself, as a left operand does.
        for entry in merged.iter().flat_map(|merged| &merged.entries) {
            let opened = entry.opened.iter().map(|opened| (opened.owner, &opened.arcs));
            let chosen = entry.chosen.iter().filter_map(|it| Some((it.child.owner()?, &it.arcs)));
            for (owner, arcs) in opened.chain(chosen) {
                left_operands[grammar.owner_index(owner)].extend(arcs);
            }
        }
        // A leaf rule's return completes the record of its call, so all its calls must agree.
        for (index, arc) in written.arcs.iter().enumerate() {
            if let Step::Child(Child::Rule(rule)) = arc.step
                && grammar.rules[rule].leaf.is_some()
            {
                left_operands[rule.index()].push(ArcId::new(index));
            }
        }
        let states = machine.states.iter().chain(merged.iter().flat_map(|merged| &merged.states));
        let moves = states.flat_map(|state| &state.moves);
        let shared = moves
            .filter(|step| !matches!(step.action, Action::Reduce { .. }))
            .map(|step| &step.arcs);
        let mut recorder = Recorder::new(written.arcs.len());
        shared
            .chain(&left_operands)
            .chain(fields.iter().flatten().map(|field| &field.arcs))
            .for_each(|arcs| recorder.tie(arcs));

        let mut field_of = vec![None; written.arcs.len()];
        for (index, field) in fields.iter().flat_map(|fields| fields.iter().enumerate()) {
            field.arcs.iter().for_each(|arc| field_of[arc.index()] = Some(index));
            if field.holds == Holds::Token && !is_whole_node(written, field)
                || field.count != Count::One
            {
                recorder.record(field.arcs[0]);
            }
        }

        let mut fetches: Vec<Fetch> =
            grammar.alternative_ids().map(|_| Fetch::ByPath).collect_vec();
        let is_inlined = |id: &AlternativeId| machine.groups[id.index()] == Groups::Inline;
        for (arc, _) in
            grammar.alternative_ids().filter(is_inlined).flat_map(|id| written.children_of(id))
        {
            recorder.record(arc);
        }
        let mut pending: Vec<AlternativeId> =
            grammar.alternative_ids().filter(|id| !is_inlined(id)).collect_vec();
        recorder.fresh.clear();
        while let Some(alternative) = pending.pop() {
            let planner = Planner {
                written,
                alternative,
                fields: &fields[alternative.index()],
                field_of: &field_of,
            };
            fetches[alternative.index()] = planner.plan(&mut recorder);
            let mut changed =
                recorder.fresh.drain(..).map(|arc| written.arcs[arc].alternative).collect_vec();
            changed.dedup();
            pending.append(&mut changed);
        }

        let recorded = recorder.recorded;
        let records_self =
            left_operands.iter().map(|arcs| arcs.iter().any(|arc| recorded[arc.index()]));
        let mut layout = Layout {
            fetches,
            records_self: records_self.collect_vec(),
            recorded,
            fields: field_of,
            deferred: vec![false; left_operands.len()],
        };
        for rule in grammar.rule_ids() {
            layout.deferred[rule.index()] =
                grammar.rules[rule].alternatives.iter().any(|&alternative| {
                    is_inlined(&alternative) && has_group_actions(grammar, written, alternative)
                        || matches!(layout.fetches[alternative.index()], Fetch::ByPath)
                            && lookahead_decides(written, alternative)
                });
        }
        layout
    }

    /// Whether the child that these arcs share is recorded.
    pub fn records(&self, arcs: &[ArcId]) -> bool {
        arcs.first().is_some_and(|arc| self.recorded[arc.index()])
    }

    /// An arc from an inline rule whose skips could decide which field a child is in. Fields are
    /// found from the children alone, so that cannot be heeded.
    pub fn arc_that_skips_decide(&self, grammar: &Grammar, written: &Written) -> Option<ArcId> {
        let mut by_path = grammar.alternative_ids().filter(|&id| {
            matches!(self.fetches[id.index()], Fetch::ByPath) && grammar.outermost(id) == id
        });
        by_path.find_map(|id| {
            let scoped =
                written.leaves(id).into_iter().find(|&arc| !written.arcs[arc].scopes.is_empty());
            scoped.filter(|_| !written.has_one_path_each(id, Groups::Inline))
        })
    }

    pub fn field(&self, arc: ArcId) -> Option<usize> {
        self.fields[arc.index()]
    }
}

/// Whether the owner is deferred, or could become so by having more of its children recorded.
pub(super) fn may_be_deferred(
    grammar: &Grammar,
    written: &Written,
    fields: &[Vec<Field>],
    machine: &Machine,
    owner: Owner,
) -> bool {
    let may_go_by_path = |id: AlternativeId| {
        let field_of = |arc| fields[id.index()].iter().position(|it| it.arcs.contains(&arc));
        !symbols_tell(
            written.children_of(id).map(|(arc, child)| (child, field_of(arc))).collect_vec(),
        )
    };
    matches!(owner, Owner::Rule(_))
        && grammar.alternatives_of(owner).iter().any(|&id| match machine.groups[id.index()] {
            Groups::Inline => {
                has_group_actions(grammar, written, id) || lookahead_decides(written, id)
            }
            _ => lookahead_decides(written, id) && may_go_by_path(id),
        })
}

/// Whether each symbol goes to one field only, given the field of each of its uses.
fn symbols_tell(mut uses: Vec<(Child, Option<usize>)>) -> bool {
    uses.order();
    uses.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].1 == pair[1].1)
}

/// Whether a `!` can decide which path a sequence of children takes through a rule's alternative.
pub(super) fn lookahead_decides(written: &Written, alternative: AlternativeId) -> bool {
    let mut arcs =
        written.with_groups(alternative).into_iter().flat_map(|part| written.arcs_of(part));
    arcs.any(|arc| matches!(written.arcs[arc].step, Step::Not(_)))
        && !written.is_unambiguous(alternative)
}

/// Whether the field's child is the only one, so that a token there has the span of the node.
fn is_whole_node(written: &Written, field: &Field) -> bool {
    written.children_of(written.arcs[field.arcs[0]].alternative).count() == field.arcs.len()
}

/// By owner.
fn left_operands(grammar: &Grammar, written: &Written, machine: &Machine) -> Vec<Vec<ArcId>> {
    let of_owner = |owner: Owner| {
        let alternatives = grammar.alternatives_of(owner).iter();
        let first = alternatives
            .flat_map(|&a| written.closure(written.start(a), machine.groups[a.index()]).arcs);
        let is_own = |arc: &ArcId| written.child(*arc).and_then(Child::owner) == Some(owner);
        first.map(|(arc, _)| arc).filter(is_own).collect_vec()
    };
    grammar.owners().map(of_owner).collect_vec()
}

/// Spreads "recorded" between arcs that must agree on it.
struct Recorder {
    ties: Vec<Vec<ArcId>>,
    recorded: Vec<bool>,
    /// Arcs recorded since this was last emptied.
    fresh: Vec<ArcId>,
}

impl Recorder {
    fn new(arcs: usize) -> Self {
        Recorder { ties: vec![Vec::new(); arcs], recorded: vec![false; arcs], fresh: Vec::new() }
    }

    fn tie(&mut self, arcs: &[ArcId]) {
        for pair in arcs.windows(2) {
            self.ties[pair[0].index()].push(pair[1]);
            self.ties[pair[1].index()].push(pair[0]);
        }
    }

    fn record(&mut self, arc: ArcId) {
        let mut pending = vec![arc];
        while let Some(arc) = pending.pop() {
            if !std::mem::replace(&mut self.recorded[arc.index()], true) {
                self.fresh.push(arc);
                pending.append(&mut self.ties[arc.index()]);
            }
        }
    }
}

struct Planner<'a> {
    written: &'a Written,
    alternative: AlternativeId,
    fields: &'a [Field],
    field_of: &'a [Option<usize>],
}

impl Planner<'_> {
    /// The cheapest way that works, recording whatever more it needs.
    fn plan(&self, recorder: &mut Recorder) -> Fetch {
        if let Some(slots) = self.in_order(&recorder.recorded) {
            return Fetch::InOrder(slots);
        }
        self.fields.iter().for_each(|field| recorder.record(field.arcs[0]));
        let children = || self.written.children_of(self.alternative);
        let recorded = children().filter(|(arc, _)| recorder.recorded[arc.index()]);
        let uses = recorded.map(|(arc, child)| (child, self.field_of[arc.index()]));
        if symbols_tell(uses.collect_vec()) {
            return Fetch::BySymbol;
        }
        children().for_each(|(arc, _)| recorder.record(arc));
        Fetch::ByPath
    }

    fn in_order(&self, recorded: &[bool]) -> Option<Vec<Slot>> {
        let (written, alternative) = (self.written, self.alternative);
        let mut slots = Vec::new();
        for (index, field) in self.fields.iter().enumerate() {
            let recorded = recorded[field.arcs[0].index()];
            slots.push((
                Slot { field: Some(index), recorded, count: field.count },
                field.arcs.clone(),
            ));
        }
        for (arc, _) in written.children_of(alternative) {
            if recorded[arc.index()] && self.field_of[arc.index()].is_none() {
                let count = Count::of(written, alternative, &[arc]);
                slots.push((Slot { field: None, recorded: true, count }, vec![arc]));
            }
        }
        if slots.iter().filter(|(slot, _)| slot.count != Count::One).count() > 1 {
            return None;
        }
        // They are in one order on every path exactly if each has a different number behind it.
        let first_arc = written.parts[alternative.index()].arcs.start;
        let behind = |index: usize| {
            let mut follows = vec![false; written.parts[alternative.index()].arcs.len()];
            for arc in written.arcs_after(alternative, &slots[index].1) {
                follows[arc.index() - first_arc] = true;
            }
            let is_behind =
                |other: &usize| slots[*other].1.iter().any(|arc| follows[arc.index() - first_arc]);
            (0..slots.len()).filter(|&other| other != index).filter(is_behind).count()
        };
        let ranks: Vec<usize> = (0..slots.len()).map(behind).collect_vec();
        let mut ranked = ranks.into_iter().zip(slots).collect_vec();
        ranked.order_by_key(|(rank, _)| *rank);
        let in_order = ranked.iter().enumerate().all(|(index, (rank, _))| *rank == index);
        in_order.then(|| ranked.into_iter().rev().map(|(_, (slot, _))| slot).collect_vec())
    }
}
