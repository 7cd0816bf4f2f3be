//! The example in this module's doc, on tables written by hand.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::sppf::Target;
use super::*;
use crate::ids::SiteId;
use crate::scan::Lexicon;
use crate::tables::rows::{back, call, reduce, shift, site, state};
use crate::tables::{Choice, Move, State};

const TOKENS: &str = "$abcd";
/// By entry, and also by alternative.
const RULES: [&str; 2] = ["S", "A"];

/// For each state, its flags, and each move with the tokens that select it.
fn machine() -> [(u32, Vec<(&'static str, Move)>); 10] {
    [
        (State::SOLE, vec![("abd", call(0, 1))]),
        (State::SOLE, vec![("d", shift(3, false)), ("a", shift(4, false)), ("ab", call(1, 2))]),
        (State::SOLE, vec![("a", shift(6, false)), ("b", shift(5, false))]),
        (0, vec![("$", reduce(0, 0))]),
        (0, vec![("c", shift(3, false))]),
        (State::SOLE, vec![("b", shift(6, false))]),
        (0, vec![("c", reduce(1, 0))]),
        (State::AFTER, vec![("$", back(0))]),
        (State::AFTER, vec![("c", back(0))]),
        (State::SOLE, vec![("$", shift(9, false))]),
    ]
}

/// The children that `part` stands for, with `{one | other}` where it has several derivations.
fn show(sppf: &Sppf, part: Ref) -> alloc::string::String {
    if let Target::Token { position, .. } = part.target() {
        return "ac"[position.index()..][..1].into();
    }
    let derived = |it: Derivation| match it.alternative() {
        Some(alternative) => format!("{}({})", RULES[alternative.index()], show(sppf, it.left)),
        None => format!("{} {}", show(sppf, it.left), show(sppf, it.right)).trim().into(),
    };
    let all: Vec<_> =
        part.index().iter().flat_map(|_| sppf.derivations(part)).map(derived).collect();
    if all.len() > 1 { format!("{{{}}}", all.join(" | ")) } else { all.concat() }
}

#[test]
fn the_two_entry_diagram_is_parsed_as_the_doc_says() {
    let (mut states, mut pages, mut choices, mut moves) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (flags, own) in machine() {
        states.push(state([pages.len() as u32, 0, 1, 0, 0, flags]));
        pages.push(choices.len() as u32);
        for token in TOKENS.chars() {
            let first = moves.len();
            moves.extend(own.iter().filter(|it| it.0.contains(token)).map(|it| it.1));
            let count = moves.len() - first;
            choices.push(if count == 0 { 0 } else { Choice::new(first, count, false).unwrap().0 });
        }
    }
    let tables = &Tables {
        lexicon: Lexicon::EMPTY,
        token_count: TOKENS.len() as u32,
        states: &states,
        written_roots: &[],
        pages: &pages,
        choices: &choices,
        moves: &moves,
        sites: &[site([9, 0, 5, 0]), site([4, 1, 6, 0])],
        entries: &[0, 1],
        afters: &[7, 8],
        alternatives: &[],
        towers: &[],
        sets: &[],
        set_words: 0,
        twins: &[],
        arcs: &[],
        names: "",
        name_ends: &[],
        has_looseness: false,
        has_preferences: false,
        known_mistakes: None,
    };

    let so_far = ChildrenSoFar::in_forest(Ref::NONE);
    let trunk = &[Frame { site: SiteId(0), start: 0, so_far, height: 0 }];
    let (mut gll, mut sppf) = (Gll { is_watched: true, ..Gll::default() }, Sppf::default());
    let mut threads = vec![gll.begin(tables, trunk, StateId(1), Ref::NONE, true)];
    // Each token, its descriptors, the threads after it, and whether GLL could then hand back.
    let steps = [
        ('a', "(1, S)(2, A)", "(4, S)(6, A)", false),
        ('c', "(4, S)(6, A)(8, A)", "(3, S)", true),
        ('$', "(3, S)(7, S)(9, root)", "(9, root)", true),
    ];
    for (index, (token, descriptors, survivors, hands_back)) in steps.into_iter().enumerate() {
        let token = TokenId::new(TOKENS.find(token).unwrap());
        gll.step(tables, trunk, &threads, token, Some((&mut sppf, Position::new(index))));
        threads = gll.survivors.clone();
        let pair = |state: StateId, stack| {
            format!("({}, {})", state.0, RULES.get(gll.gss[stack].entry.index()).unwrap_or(&"root"))
        };
        let made = (0..).map_while(|index| gll.descriptors.get(index));
        assert_eq!(
            made.map(|it| pair(it.state, it.stack)).collect::<Vec<_>>().concat(),
            descriptors
        );
        assert_eq!(
            threads.iter().map(|it| pair(it.state, it.stack)).collect::<Vec<_>>().concat(),
            survivors
        );
        assert_eq!(
            matches!(threads[..], [only] if gll.gss.can_hand_back(only.stack, index)),
            hands_back
        );
    }
    assert_eq!(gll.gss.node_count(), 3);
    assert_eq!(show(&sppf, threads[0].children.left), "S({A(a) | a} c)");
}
