//! What the scanner needs more in a grammar to which gaps matter.

use proc_macro2::TokenStream;
use sd_grammar::bits::TokenSet;
use sd_grammar::model::{self, TokenId};
use sd_grammar::runtime::{Gaps, Skips};

use super::Scanner;
use crate::source_text::numbers;

impl Scanner<'_> {
    /// [`Scanner::scan`] for sets of variants and markers. The code needs `engine` too.
    pub fn read(
        &mut self,
        gaps: &model::Gaps,
        (candidates, certain): (&TokenSet, &TokenSet),
        may_start_a_line: bool,
    ) -> TokenStream {
        let (rt, tokens) = (self.rt.clone(), gaps.bases(candidates));
        let owners = gaps.scopes_among(candidates);
        // A line is scanned from its first token on, where it would seem that nothing was skipped.
        let is_immediate = |token: TokenId| self.tables.matchers[token.index()].immediate;
        if may_start_a_line && (owners > 1 || tokens.iter().any(is_immediate)) {
            return code! { #rt::Lexeme { kind: #rt::NO_TOKEN, start: from, end: from } };
        }
        // The code gives no variant that ends a reading, nor the last ones of the input.
        let permit = |kind| gaps.class(kind).map(|class| (class.permit, class.is_last));
        let is_certain = |&token: &TokenId| {
            let variants = gaps.variants_of(token);
            variants.iter().all(|&it| certain.contains(it) || permit(it) != permit(token))
        };
        let skips = Skips::of(&gaps.scopes, owners);
        let scan = self.scan_in(skips, &tokens, &tokens.iter().filter(is_certain).collect());
        code! { __sd_LEXICON.read_directly(&mut engine.lines, (text, from), #may_start_a_line, |from| #scan) }
    }

    /// The last two fields of the lexicon.
    pub(super) fn direct_and_gaps(&self) -> TokenStream {
        let (rt, direct) =
            (&self.rt, code! { direct: ::core::option::Option::Some(__sd_scan_for_tables), });
        let Some(gaps) = self.tables.gaps else {
            return code! { #direct gaps: ::core::option::Option::None, };
        };
        let Gaps { last, first_marker, plain_blanks, .. } = gaps;
        let (spacings, scopes) = (numbers(&gaps.spacings), numbers(gaps.scopes));
        // The generated scanner takes it as candidates.
        let mut line_starters = gaps.line_starters.to_vec();
        line_starters.resize(self.words_in_a_set(), 0);
        let (line_starters, homes) = (numbers(&line_starters), numbers(gaps.homes));
        let permits = gaps.permits.iter().map(|(scopes, number)| code! { (#scopes, #number) });
        let [newline, indent, dedent] = [gaps.newline.0, gaps.indent.0, gaps.dedent.0];
        code! {
            direct: ::core::option::Option::None,
            gaps: ::core::option::Option::Some(#rt::Gaps {
                spacings: [#spacings], last: #last, permits: &[#(#permits),*], scopes: &[#scopes],
                first_marker: #first_marker, line_starters: &[#line_starters], plain_blanks: #plain_blanks,
                newline: #rt::TokenId(#newline), indent: #rt::TokenId(#indent), dedent: #rt::TokenId(#dedent),
                homes: &[#homes], #direct
            }),
        }
    }
}
