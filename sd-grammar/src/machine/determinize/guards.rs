//! Keeps arcs with different `!`s before them apart.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, SortedMap};

/// Splits the tokens into sets that every guard treats alike. Gives each as the tokens that are
/// not in it, with the indices of the guards that let it pass.
pub fn split_by_guards(guards: &[&TokenSet], token_count: usize) -> Vec<(TokenSet, Vec<usize>)> {
    let mut guarded = TokenSet::new();
    for guard in guards {
        guarded.insert_all(guard);
    }
    let mut sets: SortedMap<Vec<usize>, TokenSet> = SortedMap::new();
    for token in guarded.iter() {
        let passing = (0..guards.len()).filter(|&index| !guards[index].contains(token));
        sets.or_insert(passing.collect_vec(), TokenSet::new()).insert(token);
    }
    let narrow = sets
        .into_vec()
        .into_iter()
        .map(|(open, set)| (TokenSet::all(token_count).difference(&set), open));
    std::iter::once((guarded, (0..guards.len()).collect_vec())).chain(narrow).collect_vec()
}
