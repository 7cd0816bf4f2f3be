//! Remembers which fields a short row of children went to. To find the path takes some thirty times
//! as long, and an alternative mostly meets the same few rows.

use alloc::vec::Vec;

use super::Child;
use crate::ids::{AlternativeId, Key};

const MOST_CHILDREN: usize = 10;
const SLOTS: usize = 64;

#[derive(Clone, Copy)]
struct Row {
    alternative: AlternativeId,
    count: u32,
    /// Each child's symbol and field.
    keys: [(Key, Key); MOST_CHILDREN],
}

#[derive(Default)]
pub(super) struct KnownRows {
    /// Empty until it is needed. A new row takes the place of the one that has its hash.
    slots: Vec<Option<Row>>,
}

impl KnownRows {
    /// Changes the children's keys as `assign` does, or as it has done to the same row before.
    #[inline]
    pub fn assign(
        &mut self,
        alternative: AlternativeId,
        children: &mut [Child],
        assign: impl FnOnce(&mut [Child]),
    ) {
        if children.len() > MOST_CHILDREN {
            return assign(children);
        }
        self.slots.resize(SLOTS, None);
        let mix = |hash: u32, child: &Child| hash.wrapping_mul(31).wrapping_add(child.key.0);
        let slot = &mut self.slots[children.iter().fold(alternative.0, mix) as usize % SLOTS];
        let count = children.len() as u32;
        if let Some(row) = slot
            && (row.alternative, row.count) == (alternative, count)
            && children.iter().zip(&row.keys).all(|(child, keys)| child.key == keys.0)
        {
            return children.iter_mut().zip(&row.keys).for_each(|(child, keys)| child.key = keys.1);
        }
        let mut keys = [(Key::NONE, Key::NONE); MOST_CHILDREN];
        keys.iter_mut().zip(&*children).for_each(|(keys, child)| keys.0 = child.key);
        assign(children);
        keys.iter_mut().zip(&*children).for_each(|(keys, child)| keys.1 = child.key);
        *slot = Some(Row { alternative, count, keys });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::span::Span;

    #[test]
    fn only_the_same_row_of_the_same_alternative_is_known() {
        let (mut known, mut searches) = (KnownRows::default(), 0);
        let mut assign = |alternative: u32, symbols: &[u32]| {
            let mut row = Vec::from_iter(symbols.iter().map(|&it| Child::new(it, Span::default())));
            known.assign(AlternativeId(alternative), &mut row, |row| {
                searches += 1;
                row.iter_mut().for_each(|child| child.key.0 += 1000 * alternative);
            });
            assert!(row.iter().zip(symbols).all(|(it, old)| it.key.0 == old + 1000 * alternative));
        };
        // All but the last have one hash.
        let rows = [(1, &[2][..]), (1, &[66]), (65, &[2]), (33, &[]), (1, &[7; MOST_CHILDREN + 1])];
        for (alternative, symbols) in rows {
            assign(alternative, symbols);
            assign(alternative, symbols);
        }
        assert_eq!(searches, rows.len() + 1);
    }
}
