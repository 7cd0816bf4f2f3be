//! Writes a pattern's automaton as a function, with a piece of code for each state.

use proc_macro2::{Ident, Literal, TokenStream};
use sd_grammar::collections::CollectVec;
use sd_grammar::lexicon::Dfa;
use sd_grammar::runtime::Shape;

use super::{Scanner, byte_pattern, byte_ranges, group_bytes, inline_when_optimized};
use crate::emit::flow;

/// Larger automata run from their tables.
const MAX_STATES: usize = 160;
/// Automata this small, such as that of `\s+`, are always inlined.
const MAX_INLINE_STATES: usize = 3;
/// How many ranges of bytes the runtime can run over a vector at a time.
const VECTOR_RANGES: usize = 4;

/// What a state does on a byte.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    Stop,
    Stay,
    Byte(usize),
    /// All characters outside ASCII go to this state.
    Character(usize),
    /// They go to different states, so the tables start the match again.
    Tables,
}

impl Scanner<'_> {
    /// A function from a text and a start to the end of the match, `NO_MATCH` or `GIVE_UP`. With
    /// `dispatched`, it is called only where a byte comes that a match can start with.
    pub(super) fn automaton(
        &self,
        name: &Ident,
        dfa: &Dfa,
        shape: Shape,
        dispatched: bool,
    ) -> TokenStream {
        let (rt, shape) = (&self.rt, self.shape(shape));
        let by_tables = code! { return __sd_LEXICON.match_shape(#shape, text, start); };
        let body = if dfa.states() > MAX_STATES {
            by_tables
        } else {
            let states = moves(dfa);
            let targets =
                |moves: &Vec<(Move, _)>| moves.iter().filter_map(|it| it.0.target()).collect_vec();
            let successors: Vec<Vec<usize>> = states.iter().map(targets).collect_vec();
            let comes_back = (0..dfa.states()).any(|it| dfa.row(it).contains(&(Dfa::START as u16)));
            let code = flow::structure_from(&successors, Dfa::START, &mut |state, jump| {
                let may_stop = !dispatched || comes_back || state != Dfa::START;
                self.state(&states[state], dfa.accepts(state), may_stop, &by_tables, jump)
            });
            code! {
                let bytes = text.as_bytes();
                let mut at = start;
                let mut end = #rt::NO_MATCH;
                #code
            }
        };
        let inline = match dfa.states() {
            ..=MAX_INLINE_STATES => inline_when_optimized(),
            _ => code! { #[inline] },
        };
        code! {
            #inline
            fn #name(text: &::core::primitive::str, start: ::core::primitive::usize) -> ::core::primitive::usize {
                #body
            }
        }
    }

    fn state(
        &self,
        moves: &[(Move, Vec<u8>)],
        accepts: bool,
        may_stop: bool,
        by_tables: &TokenStream,
        jump: &mut flow::Jump,
    ) -> TokenStream {
        let rt = &self.rt;
        let (mut run, mut arms) = (TokenStream::new(), Vec::new());
        for (action, bytes) in moves {
            let code = match *action {
                Move::Stop => continue,
                Move::Stay => {
                    run = self.run(bytes);
                    continue;
                }
                Move::Byte(next) => {
                    let jump = jump(next);
                    code! { at += 1; #jump }
                }
                Move::Character(next) => {
                    let jump = jump(next);
                    code! { at += #rt::char_width(bytes[at]); #jump }
                }
                Move::Tables => by_tables.clone(),
            };
            arms.push((byte_pattern(bytes), code));
        }
        let otherwise = if may_stop { None } else { arms.pop().map(|arm| arm.1) };
        if arms.is_empty() && may_stop && accepts {
            return code! { #run return at; };
        }
        let arms = arms.iter().map(|(pattern, code)| code! { #pattern => { #code } });
        let choice = code! { match bytes[at] { #(#arms)* _ => { #otherwise } } };
        if !may_stop {
            choice
        } else if accepts {
            code! { #run end = at; if at < bytes.len() { #choice } return at; }
        } else {
            code! { #run if at < bytes.len() { #choice } return #rt::give_up_if_far(start, end, at); }
        }
    }

    /// Moves `at` past these bytes.
    pub(super) fn run(&self, stays: &[u8]) -> TokenStream {
        let rt = &self.rt;
        let mut table = [0; 256];
        stays.iter().for_each(|&byte| table[byte as usize] = 1);
        let stops: Vec<u8> = (0..=255).filter(|&byte| table[byte as usize] == 0).collect_vec();
        let (inside, outside) = (byte_ranges(stays), byte_ranges(&stops));
        if outside.is_empty() {
            return code! { at = bytes.len(); };
        }
        let is_inside = inside.len() <= outside.len();
        let ranges = if is_inside { inside } else { outside };
        if ranges.len() > VECTOR_RANGES {
            let table = Literal::byte_string(&table);
            return code! { at = #rt::run_of_table(bytes, at, #table); };
        }
        let padded = ranges.iter().cycle().take(VECTOR_RANGES);
        let packed = padded.fold(0, |bits, it| bits << 16 | u64::from(it.1) << 8 | u64::from(it.0));
        code! { at = #rt::run_of_ranges::<#packed, #is_inside>(bytes, at); }
    }
}

impl Move {
    fn target(self) -> Option<usize> {
        match self {
            Move::Byte(next) | Move::Character(next) => Some(next),
            Move::Stop | Move::Stay | Move::Tables => None,
        }
    }
}

/// For each state, its moves and the bytes that take them.
fn moves(dfa: &Dfa) -> Vec<Vec<(Move, Vec<u8>)>> {
    let (ascii, wide) = (dfa.ascii_classes(), dfa.wide_classes());
    let of_state = |state: usize| {
        let row = dfa.row(state);
        let to = |class: usize, onwards: fn(usize) -> Move| match row[class] as usize {
            Dfa::DEAD => Move::Stop,
            next if next == state => Move::Stay,
            next => onwards(next),
        };
        let is_uniform = wide.iter().all(|&class| row[class] == row[wide[0]]);
        let wide = if is_uniform { to(wide[0], Move::Character) } else { Move::Tables };
        group_bytes(
            |byte| if byte < 128 { to(ascii[byte as usize].into(), Move::Byte) } else { wide },
        )
    };
    (0..dfa.states()).map(of_state).collect_vec()
}
