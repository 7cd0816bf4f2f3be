//! The module line: `pub mod name<Tok>(env: &mut Env);`.

use proc_macro2::{Delimiter, TokenStream};

use super::attributes::Site;
use super::reader::Reader;
use super::rust::unit_type;
use crate::diagnostic::{Diagnostic, Span};
use crate::model::Module;

impl Reader<'_> {
    pub fn at_module_line(&self) -> bool {
        let mut ahead = self.past_attributes(0);
        if self.is_word(ahead, "pub") {
            ahead += 1 + usize::from(self.group(ahead + 1, Delimiter::Parenthesis).is_some());
        }
        self.is_word(ahead, "mod") && !self.names_rule(ahead)
    }

    /// Also gives whether it allows unused items.
    pub fn module_line(&mut self) -> Option<(Module, bool)> {
        let brackets = self.attribute_brackets();
        let start = self.position;
        if self.eat_word("pub") {
            self.eat_group(Delimiter::Parenthesis);
        }
        if !self.is_word(0, "mod") {
            let help = "a grammar starts by naming the module to generate: `pub mod name;`";
            self.report(self.expected("the module line").help(help));
            return None;
        }
        let visibility = self.visibility(start);
        self.advance(1);
        if matches!(self.word(0), None | Some("_" | "self" | "Self" | "super" | "crate")) {
            self.report_expected("a name for the module");
            return None;
        }
        let name = self.eat_name()?;
        let attributes = self.attributes(&brackets, Site::Module);

        let before = self.mistakes();
        let item_type = self.eat("<").then(|| self.item_type());
        let parameters = self.eat_group(Delimiter::Parenthesis);
        let state = parameters.and_then(|group| self.within(&group, Self::state));
        self.end_item(before);

        if let (Some(span), true) = (attributes.unambiguous, attributes.ambiguous) {
            let message = "a grammar cannot be both `#[ambiguous]` and `#[unambiguous]`";
            self.report(Diagnostic::error(span, message));
        }
        if let (Some(span), Some(_)) = (attributes.ignore_case, &item_type) {
            self.report(needs_text(span, "`#[ignore_case]`"));
        }
        if let (Some(span), Some(_)) = (attributes.scannerless, &item_type) {
            self.report(needs_text(span, "`#[scannerless]`"));
        }
        let module = Module {
            name,
            visibility,
            docs: attributes.docs,
            derives: attributes.derives,
            attributes: attributes.passed_on,
            runtime: attributes.runtime,
            ignore_case: attributes.ignore_case.is_some() && item_type.is_none(),
            scannerless: attributes.scannerless.filter(|_| item_type.is_none()),
            owned: attributes.owned,
            ambiguous: attributes.ambiguous,
            unambiguous: attributes.unambiguous,
            item_type,
            state,
        };
        Some((module, attributes.allow_unused))
    }

    fn visibility(&mut self, start: usize) -> TokenStream {
        if self.position == start {
            return TokenStream::new();
        }
        match self.parse_since::<syn::Visibility>(start, "a visibility") {
            Some(_) => self.since(start).iter().cloned().collect(),
            None => quote::quote!(pub),
        }
    }

    fn item_type(&mut self) -> syn::Type {
        let start = self.position;
        self.pass_type(|reader| reader.is(0, ">") || reader.item_starts(0));
        let item_type = self.type_since(start);
        if !self.eat(">") && item_type.is_some() {
            self.report_expected("`>`");
        }
        item_type.unwrap_or_else(unit_type)
    }

    fn state(&mut self) -> Option<(syn::Ident, syn::Type)> {
        if self.word(0).is_none() || !self.is(1, ":") {
            self.report_expected("a parameter such as `env: &mut Env`");
            return None;
        }
        self.advance(1);
        let name = self.parse_since(0, "a name for the parameter")?;
        self.advance(1);
        self.pass_type(|reader| reader.is(0, ","));
        let state_type = self.type_since(2)?;
        self.eat(",");
        if !self.at_end() {
            let help = "actions take one parameter; put several values in a struct or a tuple";
            self.report(self.expected("`)`").help(help));
        }
        Some((name, state_type))
    }
}

/// The error for something that a grammar on the user's tokens cannot have.
pub fn needs_text(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} has no meaning in a grammar on your own tokens"))
        .note("the type in `<…>` on the module line means that no text is scanned")
}
