//! Writes the methods that make each alternative's value.

use proc_macro2::{Ident, TokenStream};
use sd_grammar::Compiled;
use sd_grammar::collections::CollectVec;
use sd_grammar::fields::Holds;
use sd_grammar::machine::Fetch;
use sd_grammar::model::{AlternativeId, Grammar};

use super::fetching::Reads;
use super::signature::Signature;
use super::stacks::{Stacks, blocks};
use super::{actions, number, numbered, tables};

/// In a grammar with more alternatives, inlining them all would cost more to build than it gains.
const MAX_ALTERNATIVES_TO_INLINE: usize = 60;
/// Unoptimised, a method's frame has room for the values of all its alternatives.
const MAX_ALTERNATIVES_TO_SHARE: usize = 16;

pub struct Builder<'a> {
    pub(super) compiled: &'a Compiled,
    signature: &'a Signature<'a>,
    stacks: Stacks<'a>,
    /// The body of `Build::run`.
    fast_path: TokenStream,
    methods: Vec<Method>,
    /// By alternative.
    method_of: Vec<usize>,
}

/// Makes the values of some alternatives of one rule or group, and is named after the first.
///
/// A fast path calls them by name, so there each has its own. A grammar too large for one is slow
/// to build, and its methods take an alternative's position, so that there are fewer to check.
struct Method {
    alternatives: Vec<AlternativeId>,
    /// Each is just a token, found in the same way, and so they need no code of their own.
    are_tokens: bool,
}

/// How the fast path makes the value of an alternative from `(children, span)`, as a statement.
pub fn make(compiled: &Compiled, id: AlternativeId, children: &TokenStream) -> TokenStream {
    match made_by(&compiled.grammar, id) {
        Holds::Token => TokenStream::new(),
        _ => call(compiled, id, &code! { 0, #children }),
    }
}

pub fn is_small(grammar: &Grammar) -> bool {
    grammar.alternatives.len() <= MAX_ALTERNATIVES_TO_INLINE
}

/// The attribute for a function that the fast path calls.
pub fn inline_if_small(grammar: &Grammar) -> TokenStream {
    if is_small(grammar) {
        code! { #[cfg_attr(not(debug_assertions), inline(always))] }
    } else {
        code! { #[inline(never)] }
    }
}

/// The value that an alternative makes. That of a leaf rule makes none, unless its token has one.
fn made_by(grammar: &Grammar, id: AlternativeId) -> Holds {
    let owner = grammar.alternatives[id].owner;
    grammar.leaf_of(owner).map_or(Holds::Value(owner), |token| Holds::of_token(grammar, token))
}

fn call(compiled: &Compiled, first: AlternativeId, arguments: &TokenStream) -> TokenStream {
    let (grammar, method) = (&compiled.grammar, numbered("make", first.index()));
    let question = made_by(grammar, first).output(grammar).map(|_| code! { ? });
    code! { self.#method(#arguments, span) #question }
}

impl<'a> Builder<'a> {
    pub fn new(
        compiled: &'a Compiled,
        signature: &'a Signature<'a>,
        fast_path: TokenStream,
    ) -> Self {
        let grammar = &compiled.grammar;
        let (mut methods, shares) = (Vec::new(), fast_path.is_empty());
        let mut method_of = vec![usize::MAX; grammar.alternatives.len()];
        let mut add = |method_of: &mut [usize], alternatives: &[AlternativeId], are_tokens| {
            alternatives.iter().for_each(|id| method_of[id.index()] = methods.len());
            methods.push(Method { alternatives: alternatives.to_vec(), are_tokens });
        };
        let is_a_token_value =
            |&id: &AlternativeId| matches!(made_by(grammar, id), Holds::TokenValue(_));
        for id in grammar.alternative_ids().filter(is_a_token_value) {
            add(&mut method_of, &[id], false);
        }
        for owner in compiled.as_written().owners() {
            for is_recorded in [false, true] {
                let mut tokens = signature.typed.numbered_tokens(owner);
                tokens.retain(|id| match &compiled.layout.fetches[id.index()] {
                    Fetch::InOrder(slots) => slots[0].recorded == is_recorded,
                    _ => false,
                });
                if shares && !tokens.is_empty() {
                    add(&mut method_of, &tokens, true);
                }
            }
            let mut others = grammar.alternatives_of(owner).to_vec();
            others.retain(|id| method_of[id.index()] == usize::MAX);
            for some in others.chunks(if shares { MAX_ALTERNATIVES_TO_SHARE } else { 1 }) {
                add(&mut method_of, some, false);
            }
        }
        Builder {
            compiled,
            signature,
            stacks: Stacks::new(signature),
            fast_path,
            methods,
            method_of,
        }
    }

    pub(super) fn stack(&self, holds: Holds) -> Ident {
        self.stacks.of(holds)
    }

    /// As [`make`], for code other than the fast path.
    pub(super) fn make(&self, id: AlternativeId, children: &TokenStream) -> TokenStream {
        let first = self.methods[self.method_of[id.index()]].alternatives[0];
        let position = number(self.signature.typed.position(id));
        call(self.compiled, first, &code! { #position, #children })
    }

    pub fn emit(&self) -> TokenStream {
        let methods = self.methods.iter().map(|method| self.method(method));
        let (reduce, fast_path) = (self.reduce(), &self.fast_path);
        let (generics, this) = self.stacks.generics_and_type();
        code! {
            impl #generics #this { #(#methods)* }

            impl #generics __sd::Build for #this {
                fn reduce(&mut self, alternative: __sd::AlternativeId, children: &[__sd::Child], span: __sd::Span) -> __sd::Outcome {
                    if BUILDS { #reduce }
                    ::core::result::Result::Ok(())
                }

                fn run(&mut self, engine: &mut __sd::Engine) -> __sd::Outcome {
                    #fast_path
                    ::core::result::Result::Ok(())
                }
            }
        }
    }

    fn reduce(&self) -> TokenStream {
        let ids = self.compiled.grammar.alternative_ids();
        if !self.fast_path.is_empty() {
            let ids = ids.filter(|id| self.method_of[id.index()] != usize::MAX);
            let (indices, makes): (Vec<_>, Vec<_>) =
                ids.map(|id| (number(id.0), self.make(id, &code! { children }))).unzip();
            return code! { match alternative.0 { #(#indices => #makes,)* _ => {} } };
        }
        let place = |id: AlternativeId| {
            [self.method_of[id.index()] as u32, self.signature.typed.position(id) as u32]
        };
        let places: Vec<_> = ids.map(place).collect_vec();
        let (places, arguments) = (tables::pairs(&places), code! { position, children });
        let arms = self.methods.iter().enumerate().map(|(index, method)| {
            let (index, call) =
                (number(index), call(self.compiled, method.alternatives[0], &arguments));
            code! { #index => #call, }
        });
        code! {
            static __sd_PLACES: &[[::core::primitive::u32; 2]] = #places;
            let [method, position] = __sd_PLACES[alternative.index()];
            match method { #(#arms)* _ => {} }
        }
    }

    fn method(&self, Method { alternatives, are_tokens }: &Method) -> TokenStream {
        let (grammar, typed) = (&self.compiled.grammar, self.signature.typed);
        let owner = grammar.alternatives[alternatives[0]].owner;
        let made = made_by(grammar, alternatives[0]);
        let (name, stack) = (numbered("make", alternatives[0].index()), self.stack(made));
        let inline = inline_if_small(grammar);
        let head = code! {
            #inline fn #name(&mut self, position: ::core::primitive::u32, children: &[__sd::Child], span: __sd::Span)
        };
        let value = match &alternatives[..] {
            _ if *are_tokens => {
                let constructor = typed.token_constructor(owner);
                let token = self.read_fields(alternatives[0]).values.remove(0).1;
                code! { #constructor((position, &#token)) }
            }
            [others @ .., last] if !others.is_empty() => {
                let positions = others.iter().map(|&id| number(typed.position(id)));
                let (values, last) = (others.iter().map(|&id| self.value(id)), self.value(*last));
                code! { match position { #(#positions => #values,)* _ => #last } }
            }
            only => self.value(only[0]),
        };
        if made.output(grammar).is_none() {
            let stack = code! { &mut self.#stack };
            return code! { #head { __sd::prepare(#stack); let value = #value; __sd::put(#stack, value) } };
        }
        code! { #head -> __sd::Outcome { let value = #value; __sd::keep(&mut self.#stack, value, span) } }
    }

    /// An expression for the node of an alternative, or for the result of its action.
    fn value(&self, id: AlternativeId) -> TokenStream {
        let grammar = &self.compiled.grammar;
        let state =
            grammar.module.state.as_ref().map(|_| code! { *__sd::present(self.state.as_mut()) });
        if let Holds::TokenValue(token) = made_by(grammar, id) {
            let action = actions::token_name(token);
            return code! { #action(__sd::whole_token(self.input, span), span, #state) };
        }
        let Reads { statements, values } = self.read_fields(id);
        if grammar.output_of(grammar.alternatives[id].owner).is_none() {
            let value = self.signature.typed.construct(id, values, (&code! { span }, &blocks()));
            return if statements.is_empty() {
                value
            } else {
                code! {{ #statements #value }}
            };
        }
        let argument = |field| numbered("argument", field);
        let (arguments, action) = ((0..values.len()).map(argument), actions::name(id));
        let (bound, values): (Vec<_>, Vec<_>) =
            values.into_iter().map(|(field, value)| (argument(field), value)).unzip();
        code! {{ #statements #(let #bound = #values;)* #action(#(#arguments,)* span, #state) }}
    }
}
