//! Writes the machine's clear moves as code: a fragment for each state, which dispatches on select
//! sets and keeps calls on an explicit stack (Polyakov and Ryazanov). A state with one way in is
//! written in place, which gives the chains of Ryazanov and Nazina.
//!
//! At anything out of the ordinary (a fork, an error, a limit, a token that the stack must decide)
//! the code stops before the move, and the runtime goes on from the cursor.

mod plan;

use proc_macro2::{Ident, Span, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::collections::CollectVec;
use sd_grammar::machine::{Action, Fetch, StateId};
use sd_grammar::model::AlternativeId;
use sd_grammar::runtime::{Move, Site};

use self::plan::{Arm, OwnerFacts, Plan};
use super::flow::{self, Jump};
use super::scanner::Scanner;
use super::{builder, number};
use crate::streams::PushStream;

/// A larger machine runs from its tables, since rustc would take minutes over its code.
const MAX_MOVES: usize = 12_000;

#[derive(Default)]
pub struct FastPath {
    pub body: TokenStream,
    /// The states at which the body can start.
    pub resumes: Vec<StateId>,
}

pub fn emit(compiled: &Compiled, scanner: &mut Scanner<'_>) -> FastPath {
    // The variants of a token share its code.
    let gaps = &compiled.grammar.gaps;
    let is_a_variant = |action: &Action| matches!(*action, Action::Shift { token, .. } if gaps.base(token) != token);
    let moves = compiled.running().states.iter().flat_map(|state| &state.moves);
    if moves.filter(|step| !is_a_variant(&step.action)).count() > MAX_MOVES {
        return FastPath::default();
    }
    let plan = Plan::new(compiled);
    let count = compiled.running().states.len();
    let resumes = plan.resumes();
    let by_site = plan.sites().iter().zip(0..).map(|(site, key)| (site.to.index(), key));
    let by_state = resumes.iter().map(|state| (state.index(), plan.first_state_key + state.0));
    // A reduction may lead to a climber of a state, whose code is that of the state.
    let climbers = compiled.tables.climbers.iter().zip(plan.first_state_key + count as u32..);
    let by_climber = climbers
        .filter(|(state, _)| resumes.binary_search(state).is_ok())
        .map(|(state, key)| (state.index(), key));
    let roots: Vec<(usize, u32)> = by_site.chain(by_state).chain(by_climber).collect_vec();

    // Node `count + n` scans, and goes on to state `n`.
    let states = plan
        .fragments
        .iter()
        .map(|fragment| fragment.arms.iter().filter_map(|arm| arm.next).collect_vec());
    let successors: Vec<Vec<usize>> =
        states.chain((0..count).map(|state| vec![state])).collect_vec();
    let key = Ident::new("key", Span::mixed_site());
    let dispatch = flow::structure(&successors, &roots, &key, &mut |node, jump| match node
        .checked_sub(count)
    {
        Some(state) => plan.scan(StateId::new(state), scanner, jump),
        None => plan.fragment(StateId::new(node), jump),
    });
    let first_state_key = plan.first_state_key;
    let inline = builder::inline_if_small(&compiled.grammar);
    // Large code calls out so often that a copy would only be moved between registers and the stack.
    let (take_cursor, put_cursor_back) = match builder::is_small(&compiled.grammar) {
        true => (code! { let mut cursor = engine.cursor; }, code! { engine.cursor = cursor; }),
        false => (code! { let cursor = &mut engine.cursor; }, TokenStream::new()),
    };
    let body = code! {
        #inline
        fn __sd_after(frames: &[__sd::Frame], kind: ::core::primitive::u32) -> ::core::primitive::u32 {
            #first_state_key + __sd::after(&__sd_TABLES, frames, __sd::NodeKind(kind)).0
        }
        let text = self.input;
        #take_cursor
        let (frames, children) = (&mut engine.frames, &mut engine.children);
        let mut key = #first_state_key + cursor.state.0;
        cursor.state.0 = 'stop: { #dispatch };
        #put_cursor_back
    };
    FastPath { body, resumes }
}

impl Plan<'_> {
    fn scan(&self, state: StateId, scanner: &mut Scanner<'_>, jump: &mut Jump) -> TokenStream {
        let (machine, stop) = (self.compiled.running(), stop_at(state));
        let gaps = &self.compiled.grammar.gaps;
        let token = match self.compiled.grammar.module.item_type {
            Some(_) => {
                code! { __sd::scan_item(text.len(), from, |index| __sd::TokenId(__sd_classify(text, index))) }
            }
            None if gaps.matter() => {
                let sets = (&machine.candidates(state), &machine.states[state].first);
                scanner.read(gaps, sets, self.follows_layout[state.index()])
            }
            None => scanner.scan(
                &machine.candidates(state),
                &machine.real_tokens(&machine.states[state].first),
            ),
        };
        let next = jump(state.index());
        code! {
            if !(cursor.shift() && cursor.see({ let from = cursor.end; #token })) { #stop }
            #next
        }
    }

    fn fragment(&self, state: StateId, jump: &mut Jump) -> TokenStream {
        let (fragment, stop) = (&self.fragments[state.index()], stop_at(state));
        let (mut arms, mut otherwise) = (TokenStream::new(), stop.clone());
        for arm in &fragment.arms {
            let code = self.arm(state, arm, jump);
            match &arm.tokens {
                Some(tokens) => arms.push(match_arm(tokens, &code)),
                None if fragment.stops.is_empty() => otherwise = code,
                None => {
                    arms.push(match_arm(&fragment.stops, &stop));
                    otherwise = code;
                }
            }
        }
        let end_record = self.ends_record[state.index()]
            .then(|| code! { if BUILDS { cursor.end_record(children) } });
        if arms.is_empty() {
            code! { #end_record #otherwise }
        } else {
            code! { #end_record match cursor.next.kind.0 { #arms _ => { #otherwise } } }
        }
    }

    fn arm(&self, state: StateId, arm: &Arm, jump: &mut Jump) -> TokenStream {
        let (Compiled { grammar, tables, layout, .. }, machine) =
            (self.compiled, self.compiled.running());
        let dispatch = flow::dispatch_label();
        let direct = arm.next.map(jump);
        match tables.moves[tables.states[state.index()].moves as usize + arm.index] {
            Move::Shift { recorded, .. } => {
                let record = recorded.then(|| match grammar.gaps.variants {
                    Some(_) => {
                        let count = number(grammar.written_tokens());
                        code! { if BUILDS { cursor.record_as(children, cursor.next.kind.0 % #count) } }
                    }
                    None => code! { if BUILDS { cursor.record(children) } },
                });
                code! { #record #direct }
            }
            Move::Call { site, .. } => {
                let (site, index) = (tables.sites[site.index()], number(site.0));
                let symbol = number(site.symbol.0);
                let record = (site.flags & (Site::RECORDED | Site::UNION) == Site::RECORDED)
                    .then(|| code! { if BUILDS { cursor.record_call(children, #symbol) } });
                code! { #record cursor.call(frames, #index, children.len()); #direct }
            }
            Move::Reduce { alternative, kind } => {
                let (reduction, kind) =
                    (self.reduction(state, AlternativeId(alternative.0)), number(kind.0));
                let next = direct.unwrap_or_else(
                    || code! { key = __sd_after(frames, #kind); continue #dispatch; },
                );
                let (nullable, stop) = (
                    self.facts(grammar.alternatives[AlternativeId(alternative.0)].owner).nullable,
                    stop_at(state),
                );
                let count = nullable.then(|| code! { if !cursor.count_if_empty() { #stop } });
                code! { #count if BUILDS { #reduction } #next }
            }
            Move::Return { site_offset } => {
                // What a union has recorded stays, for its caller.
                let forgets = matches!(machine.states[state].moves[arm.index].action, Action::Return { entry, .. }
                    if !machine.entries[entry].is_union() && layout.records_self[grammar.owner_index(machine.entries[entry].owner)]);
                let (mut forget, offset) = (forgets.then(forget_children), number(site_offset.0));
                if forgets
                    && machine.states[state].owner.is_some_and(|it| grammar.leaf_of(it).is_some())
                {
                    forget = Some(code! { #forget cursor.end_record(children); });
                }
                match direct {
                    Some(next) => code! { #forget cursor.leave(frames); #next },
                    None => {
                        code! { #forget key = cursor.leave(frames).0 + #offset; continue #dispatch; }
                    }
                }
            }
        }
    }

    fn reduction(&self, state: StateId, id: AlternativeId) -> TokenStream {
        let Compiled { grammar, written, layout, tables, .. } = self.compiled;
        let (owner, stop) = (grammar.alternatives[id].owner, stop_at(state));
        if grammar.alternatives[id].error.is_some() {
            return stop;
        }
        let OwnerFacts { nullable, loops } = self.facts(owner);
        let span = if nullable {
            code! { let ::core::option::Option::Some(span) = cursor.settled_span(frames, #loops) else { #stop }; }
        } else {
            code! { let span = cursor.span(); }
        };

        let index = number(id.0);
        let assign = matches!(layout.fetches[id.index()], Fetch::ByPath)
            .then(|| code! { engine.fields.assign(&__sd_TABLES, __sd::AlternativeId(#index), children, cursor.so_far, span); });
        let has_records = written.arcs_of(id).any(|arc| layout.records(&[arc]));
        let make = builder::make(
            self.compiled,
            id,
            &if has_records {
                code! { cursor.recorded(children) }
            } else {
                code! { &[] }
            },
        );
        let forget = has_records.then(forget_children);
        let symbol = number(tables.alternatives[id.index()].symbol.0);
        let record = layout.records_self[grammar.owner_index(owner)]
            .then(|| code! { children.push(__sd::Child::new(#symbol, span)); });
        code! { #span if !cursor.rise() { #stop } #assign #make; #forget #record }
    }
}

fn forget_children() -> TokenStream {
    code! { cursor.forget(children); }
}

fn stop_at(state: StateId) -> TokenStream {
    let state = number(state.0);
    code! { break 'stop #state; }
}

fn match_arm(tokens: &TokenSet, code: &TokenStream) -> TokenStream {
    let kinds = tokens.iter().map(|token| number(token.0));
    code! { #(#kinds)|* => { #code } }
}
