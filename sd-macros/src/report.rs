//! Turns diagnostics into tokens that make rustc show them.
//!
//! On stable Rust a macro can give an error one span and one message, and cannot warn at all. So
//! notes, helps and other places are drawn into the message, and a warning is the use of a
//! deprecated constant.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use sd_grammar::collections::CollectVec;
use sd_grammar::diagnostic::{Diagnostic, Place, Severity};
use sd_grammar::files::Files;

use crate::streams::{Joined, PushStream};

/// Items to emit beside the expansion. `allow` is the module's pass-through attributes, whose
/// levels for `deprecated` and `warnings` apply to the warnings.
pub fn report(diagnostics: &[Diagnostic], files: &Files, allow: &[TokenStream]) -> TokenStream {
    let levels = allow.iter().filter_map(warning_level).joined();
    let mut output = TokenStream::new();
    for diagnostic in diagnostics {
        let show = |place| included_excerpt(files, place).or_else(|| excerpt(place));
        let message = render(diagnostic, included_excerpt(files, diagnostic.place), show);
        let (first, last) = (diagnostic.place.first.rust, diagnostic.place.last.rust);
        output.push(match diagnostic.severity {
            Severity::Error => error(first, last, message),
            Severity::Warning => warning(first, &message, &levels),
        });
    }
    output
}

/// The crate's `emit` would need its attribute on the macro, and would drop the expansion.
#[cfg(feature = "proc-macro-error2")]
fn error(first: Span, last: Span, message: String) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};

    let call = Diagnostic::spanned_range(SpanRange { first, last }, Level::Error, message);
    // It writes a bare `compile_error!`, which a macro of the user's could shadow.
    let mut qualified = quote::quote_spanned!(first=> ::core::);
    call.to_tokens(&mut qualified);
    qualified
}

#[cfg(not(feature = "proc-macro-error2"))]
fn error(first: Span, last: Span, message: String) -> TokenStream {
    let mut ends = Ident::new("first", first).into_token_stream();
    Ident::new("last", last).to_tokens(&mut ends);
    syn::Error::new_spanned(ends, message).into_compile_error()
}

fn warning(span: Span, message: &str, levels: &TokenStream) -> TokenStream {
    let used = Ident::new("GRAMMAR", span);
    quote! {
        #levels
        const _: () = {
            #[deprecated(note = #message)]
            const GRAMMAR: () = ();
            #used
        };
    }
}

/// The part of a lint attribute that bears on our warnings. Passing on the whole would repeat
/// whatever rustc has to say about it.
fn warning_level(attribute: &TokenStream) -> Option<TokenStream> {
    let Some(TokenTree::Group(brackets)) = attribute.clone().into_iter().last() else {
        return None;
    };
    let list: syn::MetaList = syn::parse2(brackets.stream()).ok()?;
    let level = match list.path.get_ident()?.to_string().as_str() {
        "allow" | "expect" => quote!(allow),
        "warn" => quote!(warn),
        "deny" | "forbid" => quote!(deny),
        _ => return None,
    };
    let lints = list.tokens.into_iter().map(|tree| tree.to_string());
    let lints = lints.filter(|lint| lint == "deprecated" || lint == "warnings");
    let lints = lints.map(|lint| Ident::new(&lint, Span::call_site()));
    Some(quote!(#(#[#level(#lints)])*))
}

/// `own_place` is for a diagnostic that rustc can only show at an `include`.
fn render(
    diagnostic: &Diagnostic,
    own_place: Option<String>,
    show: impl Fn(Place) -> Option<String>,
) -> String {
    let mut message = diagnostic.message.clone();
    message.extend(own_place.map(|place| format!("\n{place}")));
    let mut add = |kind: &str, text: &str| {
        message += &format!("\n= {kind}: {}", text.trim_end().replace('\n', "\n        "));
    };
    for (place, label) in &diagnostic.labels {
        add("note", &format!("{label}\n{}", show(*place).unwrap_or_default()));
    }
    diagnostic.notes.iter().for_each(|note| add("note", note));
    diagnostic.helps.iter().for_each(|help| add("help", help));
    message
}

/// The file, line and text of a place, if it is in an included file.
fn included_excerpt(files: &Files, place: Place) -> Option<String> {
    let (file, range) = files.locate(place)?;
    let (path, text) = (files.list[file].path.display(), &files.list[file].text);
    let line_start = text[..range.start].rfind('\n').map_or(0, |end| end + 1);
    let number = 1 + text[..line_start].matches('\n').count();
    let [start, end] = [range.start, range.end].map(|at| text[line_start..at].chars().count());
    let line = text[line_start..].lines().next().unwrap_or_default();
    Some(format!("--> {path}:{number}:{}\n{}", start + 1, underline(number, line, start, end)))
}

/// The source line of a place with that place underlined, or as much as can be learnt.
fn excerpt(place: Place) -> Option<String> {
    let (first, last) = (place.first.rust.unwrap(), place.last.rust.unwrap().end());
    let token = first.source_text()?;
    let token = token.lines().next()?;
    let (number, start) = (first.line(), first.column().checked_sub(1)?);
    let source = first.local_file().and_then(|path| std::fs::read_to_string(path).ok());
    let line = source.as_deref().and_then(|source| source.lines().nth(number.checked_sub(1)?));
    // An editor may be expanding text that has not been saved.
    match line.filter(|line| line.chars().skip(start).collect::<String>().starts_with(token)) {
        Some(line) => {
            let end = if last.line() == number { last.column() - 1 } else { usize::MAX };
            Some(underline(number, line, start, end))
        }
        None => Some(format!("at `{token}`, line {number}")),
    }
}

/// `start` and `end` count characters. A long line is cut to the part around `start`.
fn underline(number: usize, line: &str, start: usize, end: usize) -> String {
    const BEFORE: usize = 60;
    const AFTER: usize = 80;
    let letters: Vec<char> = line.trim_end().replace('\t', " ").chars().collect_vec();
    let indent = letters.iter().take_while(|&&letter| letter == ' ').count();
    let from = indent.max(start.saturating_sub(BEFORE)).min(start);
    let to = letters.len().min(start + AFTER);
    let shown: String = letters[from.min(to)..to].iter().collect();
    let gutter = " ".repeat(number.to_string().len());
    let marks = "^".repeat(end.min(to).saturating_sub(start).max(1));
    format!("{number} | {shown}\n{gutter} | {}{marks}", " ".repeat(start - from))
}

#[cfg(test)]
mod tests {
    use sd_grammar::files::Host;

    use super::*;

    #[test]
    fn other_places_notes_and_helps_are_drawn_into_one_message() {
        let diagnostic = Diagnostic::error(Span::call_site(), "it is wrong")
            .label(Span::call_site(), "the other one")
            .note("two\nlines")
            .help("mend it");
        let message = render(&diagnostic, None, |_| Some(underline(12, "\t  A = B C;", 7, 10)));
        let expected = [
            "it is wrong",
            "= note: the other one",
            "        12 | A = B C;",
            "           |     ^^^",
            "= note: two",
            "        lines",
            "= help: mend it",
        ];
        assert_eq!(message, expected.join("\n"));
    }

    #[test]
    fn a_place_in_an_included_file_has_its_name_line_and_text() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/ui/included");
        let host = Host { file_of: &|_, _| Some(format!("{folder}/g.rs").into()), ..Host::NONE };
        let (input, mut files) = (quote!(mod g; include "mistaken.sd";), Files::default());
        let place = sd_grammar::read_in(input, host, &mut files).1[0].place;
        let expected = [
            &format!("--> {}:2:16", std::path::Path::new(folder).join("mistaken.sd").display()),
            r#"2 | pub List = "[" Wrod* "]";"#,
            "  |                ^^^^",
        ];
        assert_eq!(included_excerpt(&files, place), Some(expected.join("\n")));
    }

    #[test]
    fn a_long_line_is_cut() {
        let drawn = underline(1, &"x".repeat(10_000), 5000, usize::MAX);
        assert_eq!(drawn.lines().map(str::len).collect::<Vec<_>>(), [144, 144]);
    }

    #[test]
    fn only_levels_that_bear_on_warnings_are_passed_on() {
        let level = |attribute| warning_level(&attribute).unwrap_or_default().to_string();
        let allowed = quote!(#[allow(deprecated)]).to_string();
        assert_eq!(level(quote!(#[expect(missing_docs, deprecated)])), allowed);
        assert_eq!(level(quote!(#[allow(missing_docs)])), "");
        assert_eq!(level(quote!(#[doc(hidden)])), "");
    }
}
