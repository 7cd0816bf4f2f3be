//! What the variants and the layout in a sentence ask of its text.

use crate::Compiled;
use crate::model::{Class, Grammar, TokenId};
use crate::runtime::Spacing;

/// How one token of a sentence should be written.
pub struct Wish {
    /// As written, so no variant.
    pub token: TokenId,
    /// Of the gap before it.
    class: Option<Class>,
    /// Its text, if it is a token of layout.
    pub text: Option<&'static str>,
    /// After a `@newline`, how many blocks the next line is in.
    pub indentation: Option<usize>,
}

pub fn wishes(grammar: &Grammar, sentence: &[TokenId]) -> Vec<Wish> {
    let (gaps, mut wishes) = (&grammar.gaps, Vec::<Wish>::new());
    let (mut depth, mut line) = (0_usize, None);
    for &kind in sentence {
        let (token, class) = (gaps.base(kind), gaps.class(kind));
        let mut wish = Wish { token, class, text: None, indentation: None };
        if gaps.is_indentation(token) {
            depth = if gaps.indent == Some(token) { depth + 1 } else { depth.saturating_sub(1) };
            wish.text = Some("");
        } else if gaps.newline == Some(token) {
            wish.text = Some("\n");
            (wish.indentation, line) = (Some(0), Some(wishes.len()));
        } else if let Some(newline) = line.take() {
            wishes[newline].indentation = Some(depth);
        }
        wishes.push(wish);
    }
    wishes
}

impl Wish {
    /// Whether the token, after this gap, is the variant that was meant. Where that variant stands for
    /// any gap that ends no reading, only the empty one is sure to.
    pub fn suits(&self, compiled: &Compiled, gap: &str) -> bool {
        let (gaps, lexicon) = (&compiled.grammar.gaps, compiled.lexicon.lend());
        let (Some(class), Some(variants)) = (self.class, &gaps.variants) else { return true };
        let is_skipped_in = |scope: usize| {
            let mut skips = (0..64).filter(|skip| gaps.scopes[scope] >> skip & 1 != 0);
            gap.is_empty()
                || skips.any(|skip| lexicon.matches_whole(lexicon.first_skip + skip, gap))
        };
        let mut permitting = (0..gaps.scopes.len()).filter(|scope| class.permit >> scope & 1 != 0);
        variants.spacings[Spacing::of(gap.as_bytes()) as usize] == class.spacing
            && permitting.all(is_skipped_in)
    }
}
