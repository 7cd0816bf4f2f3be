//! Writes the statements that take an alternative's fields from `children` and the value stacks.

use proc_macro2::{Ident, Literal, TokenStream};
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::{Count, Field, Holds};
use sd_grammar::machine::{Fetch, Slot, symbol};
use sd_grammar::model::{AlternativeId, Owner};
use sd_grammar::runtime::{Order, UNBUILT};
use sd_grammar::written::Groups;

use super::builder::Builder;
use super::stacks::blocks;
use super::{number, numbered};
use crate::streams::PushStream;

/// The statements come first, and then the expression of each field must be evaluated, in order.
pub(super) struct Reads {
    pub statements: TokenStream,
    pub values: Vec<(usize, TokenStream)>,
}

impl Builder<'_> {
    pub(super) fn read_fields(&self, alternative: AlternativeId) -> Reads {
        let compiled = self.compiled;
        let fields = &compiled.fields[alternative.index()];
        let symbols = |field: &Field| {
            let children = field.arcs.iter().filter_map(|&arc| compiled.written.child(arc));
            let mut symbols: Vec<u32> =
                children.map(|child| symbol(&compiled.grammar, child)).collect_vec();
            symbols.order();
            symbols.dedup();
            symbols
        };
        // A node's repeated children are a `List`, and an action's a `Vec`.
        let owner = compiled.grammar.alternatives[alternative].owner;
        let blocks = compiled.grammar.output_of(owner).is_none().then(blocks);
        let blocks = blocks.as_ref();
        match &compiled.layout.fetches[alternative.index()] {
            Fetch::InOrder(slots) => self.read_in_order(fields, slots, blocks),
            Fetch::BySymbol => self.read_by_key(fields, fields.iter().map(symbols), blocks),
            Fetch::ByPath => self.read_by_key(fields, (0..).map(|index| vec![index]), blocks),
        }
    }

    /// Values come off their stacks last first.
    fn read_in_order(
        &self,
        fields: &[Field],
        slots: &[Slot],
        blocks: Option<&TokenStream>,
    ) -> Reads {
        let recorded = |slots: &[Slot]| slots.iter().filter(|slot| slot.recorded).count();
        let reads = slots.iter().enumerate().rev().filter_map(|(index, slot)| {
            let (before, after) =
                (number(recorded(&slots[..index])), number(recorded(&slots[index + 1..])));
            let run = (slot.count != Count::One)
                .then(|| code! { __sd::between(children, #before, #after) });
            let is_owned = self.compiled.grammar.module.owned;
            let read = match (fields[slot.field?].holds, slot.count) {
                (Holds::Token, _) if !slot.recorded => {
                    self.kept(code! { __sd::whole_token(self.input, span) })
                }
                (Holds::Token, Count::One)
                    if slots[..index].iter().all(|slot| slot.count == Count::One) =>
                {
                    self.kept(code! { __sd::nth_token(self.input, children, #before) })
                }
                (Holds::Token, Count::One) => {
                    self.kept(code! { __sd::nth_last_token(self.input, children, #after) })
                }
                (Holds::Token, Count::AtMostOne) if is_owned => {
                    code! { __sd::own_optional_token(self.input, #run) }
                }
                (Holds::Token, Count::AtMostOne) => {
                    code! { __sd::read_optional_token(self.input, #run) }
                }
                (Holds::Token, _) if is_owned => {
                    code! { ::core::convert::From::from(__sd::own_tokens(self.input, #run)) }
                }
                (Holds::Token, _) if blocks.is_some() => {
                    code! { __sd::list_tokens(#blocks, self.input, #run) }
                }
                (Holds::Token, _) => code! { __sd::read_tokens(self.input, #run) },
                (holds, count) => {
                    let stack = self.stack(holds);
                    match count {
                        Count::One => code! { __sd::read_value(&mut self.#stack) },
                        Count::AtMostOne => {
                            code! { __sd::read_optional_value(&mut self.#stack, #run) }
                        }
                        Count::Many if blocks.is_some() => {
                            code! { __sd::list_values(#blocks, &mut self.#stack, #run) }
                        }
                        Count::Many => code! { __sd::read_values(&mut self.#stack, #run) },
                    }
                }
            };
            Some((slot.field?, read))
        });
        Reads { statements: TokenStream::new(), values: reads.collect_vec() }
    }

    /// A borrowed token as the tree keeps it.
    fn kept(&self, token: TokenStream) -> TokenStream {
        match self.compiled.grammar.module.owned {
            true => code! { __sd::own(self.input, #token) },
            false => token,
        }
    }

    /// The key and the value of a group that the parser did not call, and which is made only now.
    fn unbuilt_group(
        &self,
        field: &Field,
        value: &TokenStream,
        key: u32,
    ) -> Option<(Vec<Literal>, TokenStream)> {
        let Holds::Value(owner @ Owner::Group(_)) = field.holds else { return None };
        let compiled = self.compiled;
        let copies = field.arcs.iter().filter_map(|&arc| compiled.written.child(arc)?.owner());
        let alternatives: Vec<_> =
            copies.flat_map(|copy| compiled.grammar.alternatives_of(copy)).copied().collect_vec();
        if compiled.machine.groups[alternatives[0].index()] == Groups::Whole
            || compiled.grammar.output_of(owner).is_some()
        {
            return None;
        }
        let indices = alternatives.iter().map(|id| number(id.0));
        let makes = alternatives.iter().map(|&id| self.make(id, &code! { inner }));
        let value = code! {{
            let (alternative, inner, span) = __sd::take_group(&mut rest, child);
            match alternative.0 { #(#indices => #makes,)* _ => {} }
            #value
        }};
        Some((vec![number(key | UNBUILT)], value))
    }

    fn read_by_key(
        &self,
        fields: &[Field],
        keys: impl Iterator<Item = Vec<u32>>,
        blocks: Option<&TokenStream>,
    ) -> Reads {
        let variables: Vec<Ident> = (0..fields.len()).map(|it| numbered("field", it)).collect_vec();
        let (mut before, mut arms, mut after) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for ((field, variable), keys) in fields.iter().zip(&variables).zip(keys) {
            let first_key = keys[0];
            let keys: Vec<_> = keys.into_iter().map(number).collect_vec();
            let value = match field.holds {
                Holds::Token => self.kept(code! { __sd::read_token(self.input, child) }),
                holds => {
                    let stack = self.stack(holds);
                    code! { __sd::read_value(&mut self.#stack) }
                }
            };
            let mut ways = vec![(keys, value)];
            ways.extend(self.unbuilt_group(field, &ways[0].1, first_key));
            if field.count == Count::Many {
                let keys = ways.iter().flat_map(|(keys, _)| keys);
                let empty = match blocks {
                    Some(blocks) => code! { __sd::list_for(#blocks, children, &[#(#keys),*]) },
                    None => code! { __sd::vector_for(children, &[#(#keys),*]) },
                };
                before.push(code! { let mut #variable = #empty; });
                for (keys, value) in &ways {
                    arms.push(code! { #(#keys)|* => #variable.push(#value), });
                }
                after.push(match blocks {
                    Some(_) => code! { let #variable = #variable.finish(); },
                    None => code! { #variable.reverse(); },
                });
            } else {
                before.push(code! { let mut #variable = ::core::option::Option::None; });
                for (keys, value) in &ways {
                    arms.push(
                        code! { #(#keys)|* => #variable = ::core::option::Option::Some(#value), },
                    );
                }
                after.extend(
                    (field.count == Count::One)
                        .then(|| code! { let #variable = __sd::present(#variable); }),
                );
            }
        }
        let statements = code! {
            #before
            let mut rest = children;
            while let ::core::option::Option::Some(child) = __sd::take_last(&mut rest) {
                match child.key.0 { #arms _ => {} }
            }
            #after
        };
        Reads {
            statements,
            values: variables.iter().map(|it| code! { #it }).enumerate().collect_vec(),
        }
    }
}
