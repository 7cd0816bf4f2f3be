//! Packs which moves each token selects.
//!
//! A state's row is cut into pages, and equal pages are stored once. So a list of 500 keywords that
//! all select the same move costs one page, however many states can take them.

use std::rc::Rc;

use crate::bits::TokenSet;
use crate::collections::{Map, PushAll};
use crate::runtime::{Choice, PAGE_TOKENS};

#[derive(Default)]
pub(super) struct Rows<'m> {
    pub pages: Vec<u32>,
    pub choices: Vec<u32>,
    known_rows: Map<(Selects<'m>, TokenSet), Rc<Row>>,
    known_pages: Map<Page, u32>,
}

/// The select set of each move of a state, and whether the move is circular.
pub(super) type Selects<'m> = Vec<(&'m TokenSet, bool)>;

/// Each choice on a page, with a bit for each token that has it.
type Page = Vec<(u32, u32)>;

pub(super) struct Row {
    /// Where its pages are listed, which of the grammar's is its first, and how many it has.
    pub place: [u32; 3],
    /// The moves of each fork, to be stored after the state's own.
    pub forks: Vec<usize>,
}

impl<'m> Rows<'m> {
    /// The row of a state. If it takes `twins`, one more move must follow its own, for those. None if
    /// the moves are too many.
    pub fn of(&mut self, selects: Selects<'m>, twins: TokenSet) -> Option<Rc<Row>> {
        let key = (selects, twins);
        if let Some(row) = self.known_rows.get(&key) {
            return Some(Rc::clone(row));
        }
        let (selects, twins) = &key;
        let words = selects.iter().map(|step| step.0).chain([twins]).map(|set| set.words().len());
        let mut pages: Vec<Page> = vec![Vec::new(); 2 * words.max().unwrap_or(0)];
        for (index, (select, _)) in selects.iter().enumerate() {
            match twins.is_empty() {
                true => add_move(&mut pages, index, select),
                false => add_move(&mut pages, index, &select.difference(twins)),
            }
        }
        add_move(&mut pages, selects.len(), twins);

        let first = pages.iter().take_while(|page| page.is_empty()).count();
        let end = pages.iter().rposition(|page| !page.is_empty()).map_or(first, |last| last + 1);
        let mut forks = Forks {
            first: selects.len() + usize::from(!twins.is_empty()),
            moves: Vec::new(),
            known: Map::new(),
        };
        let is_circular = |index: usize| selects.get(index).is_some_and(|step| step.1);
        let place = [self.pages.len(), first, end - first].map(|number| number as u32);
        for moves in &pages[first..end] {
            let page = self.page(forks.choices(moves, &is_circular)?);
            self.pages.push(page);
        }
        let row = Rc::new(Row { place, forks: forks.moves });
        self.known_rows.insert(key, Rc::clone(&row));
        Some(row)
    }

    fn page(&mut self, page: Page) -> u32 {
        *self.known_pages.entry(page).or_insert_with(|page| {
            let start = self.choices.len();
            self.choices.resize(start + PAGE_TOKENS as usize, 0);
            for &(choice, mut tokens) in page {
                while tokens != 0 {
                    self.choices[start + tokens.trailing_zeros() as usize] = choice;
                    tokens &= tokens - 1;
                }
            }
            start as u32
        })
    }
}

/// Notes on each page the move's index, with the tokens there that select it.
fn add_move(pages: &mut [Page], index: usize, select: &TokenSet) {
    const { assert!(PAGE_TOKENS == u32::BITS) };
    let (words, mut word) = (select.words(), 0);
    while word < words.len() {
        if words[word] != 0 {
            for (half, tokens) in [(0, words[word] as u32), (1, (words[word] >> 32) as u32)] {
                if tokens != 0 {
                    pages[2 * word + half].push((index as u32, tokens));
                }
            }
        }
        word += 1;
    }
}

struct Forks {
    /// The offset of the first of `moves`.
    first: usize,
    moves: Vec<usize>,
    known: Map<Vec<usize>, usize>,
}

impl Forks {
    /// Turns a page of moves into one of choices.
    fn choices(&mut self, moves: &Page, is_circular: &dyn Fn(usize) -> bool) -> Option<Page> {
        let (mut once, mut several) = (0, 0);
        for &(_, tokens) in moves {
            several |= once & tokens;
            once |= tokens;
        }
        let mut page = Vec::new();
        for &(index, tokens) in moves.iter().filter(|step| step.1 & !several != 0) {
            let index = index as usize;
            page.push((Choice::new(index, 1, is_circular(index))?.0, tokens & !several));
        }
        while several != 0 {
            let (token, mut alike) = (1 << several.trailing_zeros(), several);
            let mut run = Vec::new();
            for &(index, tokens) in moves {
                alike &= if tokens & token != 0 { tokens } else { !tokens };
                run.push_all((tokens & token != 0).then_some(index as usize));
            }
            let (count, is_circular) = (run.len(), run.iter().any(|&index| is_circular(index)));
            let offset = *self.known.entry(run).or_insert_with(|run| {
                self.moves.extend(run);
                self.first + self.moves.len() - count
            });
            page.push((Choice::new(offset, count, is_circular)?.0, alike));
            several &= !alike;
        }
        Some(page)
    }
}
