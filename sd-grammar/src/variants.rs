//! Turns conditions and scopes into sets of tokens.
//!
//! Each token gets one variant for each sort of gap that the grammar tells apart. Conditions and
//! scopes then are sets of tokens like any `!`, so proofs and engines need know no more of them.
//! The runtime's `scan/gaps/` gives the variants.

use crate::bits::TokenSet;
use crate::collections::{CollectVec, PushAll};
use crate::model::{Class, Condition, Gaps, Grammar, Test, Token, TokenId, TokenKind, Variants};
use crate::runtime::Spacing;

impl Grammar {
    /// `permits` are the sets of scopes that can allow a gap, and the first has them all.
    pub fn add_variants(&mut self, permits: &[u64]) {
        let gaps = &self.gaps;
        let uses = |test| usize::from(gaps.tests.contains(&test));
        let broken = uses(Test::SameLine);
        let spacings = [0, broken, uses(Test::Adjacent) * (broken + 1)];
        let spacing_count = 1 + broken + uses(Test::Adjacent);
        let has_last = gaps.newline.is_some() && gaps.tests.contains(&Test::End);
        let mut classes = Vec::new();
        for &permit in permits {
            for is_last in [false, true].into_iter().take(1 + usize::from(has_last)) {
                classes.push_all((0..spacing_count).map(|spacing| Class {
                    spacing,
                    is_last,
                    permit,
                }));
            }
        }
        let (written_tokens, last) = (self.tokens.len(), if has_last { spacing_count } else { 0 });
        for index in written_tokens..written_tokens * classes.len() {
            let copy = self.tokens[TokenId::new(index % written_tokens)].clone();
            self.tokens.push(Token { in_rule: false, ..copy });
        }
        let marker = Token {
            kind: TokenKind::Empty,
            display: "a gap".into(),
            ..self.tokens[TokenId::END].clone()
        };
        self.tokens.push_all(std::iter::repeat_n(marker, gaps.scopes.len()));
        self.gaps.variants = Some(Variants { written_tokens, classes, spacings, last });
    }

    /// The next tokens with which a condition fails.
    pub fn closed_by(&self, condition: &Condition) -> TokenSet {
        let gaps = &self.gaps;
        let spacings = gaps.variants.as_ref().map_or([0; 3], |it| it.spacings);
        let passes = |test, kind| {
            let is_end = gaps.base(kind) == TokenId::END;
            let Some(class) = gaps.class(kind) else { return test == Test::End && is_end };
            match test {
                Test::End => is_end || class.is_last,
                Test::Adjacent => !is_end && class.spacing == spacings[Spacing::Adjacent as usize],
                Test::SameLine => !is_end && class.spacing != spacings[Spacing::Broken as usize],
            }
        };
        let fails = |&kind: &TokenId| match condition {
            Condition::Before(tokens) => !tokens.contains(&gaps.base(kind)),
            Condition::At { test, is_negated } => passes(*test, kind) == *is_negated,
        };
        let count = gaps.variants.as_ref().map_or(self.tokens.len(), Variants::first_marker);
        (0..count).map(TokenId::new).filter(fails).collect()
    }
}

impl Gaps {
    /// The tokens as written that some of `kinds` are variants of.
    pub fn bases(&self, kinds: &TokenSet) -> TokenSet {
        let Some(variants) = &self.variants else { return kinds.clone() };
        kinds.below(variants.first_marker()).iter().map(|kind| self.base(kind)).collect()
    }

    /// The variants of a token that the scanner can give.
    pub fn variants_of(&self, token: TokenId) -> Vec<TokenId> {
        let Some(variants) = &self.variants else { return vec![token] };
        let adjacent = variants.spacings[Spacing::Adjacent as usize];
        let occurs = |class: &Class| {
            // An `@indent` or a `@dedent` answers for the skips that come after it.
            let is_empty =
                adjacent != 0 && class.spacing == adjacent && !self.is_indentation(token);
            (!class.is_last || [self.newline, self.dedent].contains(&Some(token)))
                && (!is_empty || class.permit == variants.classes[0].permit)
        };
        let classes = variants.classes.iter().enumerate().filter(|(_, class)| occurs(class));
        classes
            .map(|(index, _)| TokenId::new(token.index() + index * variants.written_tokens))
            .collect_vec()
    }

    pub fn all_variants_of(&self, tokens: &[TokenId]) -> TokenSet {
        tokens.iter().flat_map(|&token| self.variants_of(token)).collect()
    }

    pub fn markers(&self) -> TokenSet {
        (0..self.scopes.len()).map(|scope| self.marker(scope)).collect()
    }

    /// A bit for each scope whose marker is one of the candidates.
    pub fn scopes_among(&self, candidates: &TokenSet) -> u64 {
        let marked = (0..self.scopes.len()).filter(|&it| candidates.contains(self.marker(it)));
        marked.fold(0, |scopes, scope| scopes | 1 << scope)
    }

    /// The variants whose gap holds something that the scope does not skip: those of the end of the
    /// input, or those of all the other tokens.
    pub fn refused_by(&self, scope: usize, of_the_end: bool) -> TokenSet {
        let is_refused = |&kind: &TokenId| {
            (self.base(kind) == TokenId::END) == of_the_end
                && self.class(kind).is_some_and(|class| class.permit >> scope & 1 == 0)
        };
        (0..self.marker(0).index()).map(TokenId::new).filter(is_refused).collect()
    }
}
