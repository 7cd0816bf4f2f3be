//! Bit sets, which stay quick in the unoptimised builds that macros run in.

use crate::collections::PushAll;
use crate::model::TokenId;
use crate::runtime;

/// A set of tokens. It keeps no trailing zero word, so equal sets compare and hash alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    pub const fn new() -> Self {
        TokenSet(Vec::new())
    }

    /// The first `count` tokens.
    pub fn all(count: usize) -> Self {
        let mut words = vec![u64::MAX; count / 64];
        words.push_all((!count.is_multiple_of(64)).then(|| (1 << (count % 64)) - 1));
        TokenSet(words)
    }

    pub fn contains(&self, token: TokenId) -> bool {
        let word = token.0 as usize / 64;
        word < self.0.len() && self.0[word] >> (token.0 % 64) & 1 != 0
    }

    /// Returns whether the token is new.
    pub fn insert(&mut self, token: TokenId) -> bool {
        let new = !self.contains(token);
        let word = token.0 as usize / 64;
        if self.0.len() <= word {
            self.0.resize(word + 1, 0);
        }
        self.0[word] |= 1 << (token.0 % 64);
        new
    }

    /// Returns whether anything was new.
    pub fn insert_all(&mut self, other: &TokenSet) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let (ours, theirs) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut index, mut gained) = (0, 0);
        while index < theirs.len() {
            gained |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
            index += 1;
        }
        gained != 0
    }

    pub fn intersection(&self, other: &TokenSet) -> TokenSet {
        self.masked(other, 0)
    }

    pub fn difference(&self, other: &TokenSet) -> TokenSet {
        self.masked(other, u64::MAX)
    }

    /// Its tokens among the first `count`.
    pub fn below(&self, count: usize) -> TokenSet {
        self.intersection(&TokenSet::all(count))
    }

    /// The tokens that are in more than one of `sets`.
    pub fn in_several<'a>(sets: impl Iterator<Item = &'a TokenSet>) -> TokenSet {
        let (mut once, mut twice) = (TokenSet::new(), TokenSet::new());
        for set in sets {
            if set.intersects(&once) {
                twice.insert_all(&set.intersection(&once));
            }
            once.insert_all(set);
        }
        twice
    }

    pub fn intersects(&self, other: &TokenSet) -> bool {
        let (ours, theirs, mut index) = (self.0.as_slice(), other.0.as_slice(), 0);
        while index < ours.len() && index < theirs.len() {
            if ours[index] & theirs[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn iter(&self) -> impl Iterator<Item = TokenId> + '_ {
        runtime::TokenSet(&self.0).iter().map(TokenId)
    }

    /// The set as the runtime reads it.
    pub fn words(&self) -> &[u64] {
        &self.0
    }

    fn masked(&self, other: &TokenSet, flip: u64) -> TokenSet {
        let mut words = self.0.clone();
        let (ours, theirs) = (words.as_mut_slice(), other.0.as_slice());
        let (mut index, mut len) = (0, 0);
        while index < ours.len() {
            ours[index] &= flip ^ if index < theirs.len() { theirs[index] } else { 0 };
            index += 1;
            if ours[index - 1] != 0 {
                len = index;
            }
        }
        words.truncate(len);
        TokenSet(words)
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = TokenSet::new();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}
