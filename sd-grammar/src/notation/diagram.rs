//! `diagram { … }`: entries, chains of arcs, and exits.

use proc_macro2::{Delimiter, Literal, TokenTree};

use super::attributes::Site;
use super::expressions::Context;
use super::reader::{Brackets, Reader, punct};
use super::syntax::{ArcSyntax, Diagram, Entry, Expr};
use crate::diagnostic::Diagnostic;
use crate::model::Name;

impl Reader<'_> {
    pub fn diagram(&mut self, brackets: &[Brackets]) -> Option<Diagram> {
        let span = self.span();
        self.advance(1);
        let attributes = self.attributes(brackets, Site::Diagram);
        if self.group(0, Delimiter::Brace).is_none() {
            self.report(self.expected("`{`").note("a diagram has no name; its entries do"));
            if self.group(1, Delimiter::Brace).is_none() {
                self.skip_item();
                return None;
            }
            self.advance(1);
        }
        let body = self.eat_group(Delimiter::Brace)?;
        self.eat_terminator();

        let (entries, arcs, exits) = (Vec::new(), Vec::new(), Vec::new());
        let mut diagram =
            Diagram { attributes, span, entries, arcs, expanded: None, exits, broken: false };
        let before = self.mistakes();
        self.within(&body, |reader| {
            reader.split_trees(split_full_stop);
            while !reader.at_end() {
                reader.statement(&mut diagram);
            }
        });
        diagram.broken = self.mistakes() > before;
        Some(diagram)
    }

    fn statement(&mut self, diagram: &mut Diagram) {
        let brackets = self.attribute_brackets();
        let start = self.position;
        let public = self.start_mark().is_some();
        let read = if public || self.at_entry() {
            self.entry(&brackets, public, diagram)
        } else if self.is_meant_as("exit") && !self.is(1, "->") {
            self.correct_to("exit");
            self.advance(1);
            self.attributes(&brackets, Site::Arc);
            self.nodes(&mut diagram.exits)
        } else {
            self.attributes(&brackets, Site::Arc);
            self.chain(&mut diagram.arcs)
        };
        if read.is_some() {
            if self.eat_terminator() {
                return;
            }
            if self.at_end() || self.at_node() || self.at_statement_word() {
                return self
                    .report(Diagnostic::error(self.previous_span(), "expected `;` after this"));
            }
            self.report_expected("`;`");
        }
        while !self.at_end() && !self.eat_terminator() {
            if self.position > start && self.at_statement_word() {
                break;
            }
            self.advance(1);
        }
    }

    fn at_entry(&self) -> bool {
        self.word(0).is_some() && self.is_definer(1)
            || self.is_meant_as("entry") && !self.is(1, "->")
    }

    fn at_statement_word(&self) -> bool {
        let ahead = self.past_attributes(0);
        match self.word(ahead) {
            Some("pub" | "entry") => self.word(ahead + 1).is_some(),
            Some("exit") => self.is_literal(ahead + 1) || self.is(ahead + 1, "'"),
            _ => false,
        }
    }

    fn entry(&mut self, brackets: &[Brackets], public: bool, diagram: &mut Diagram) -> Option<()> {
        let before = self.mistakes();
        if self.is_meant_as("entry") {
            self.correct_to("entry");
            self.advance(1);
        } else {
            self.report(self.expected("`entry`").note("rules are written outside the diagram"));
        }
        let Some(head) = self.head(brackets, public) else {
            if self.mistakes() == before {
                self.report_expected("a name for the entry");
            }
            return None;
        };
        if let Some(span) = head.attributes.inline {
            self.report(Diagnostic::error(span, "an entry cannot be `#[inline]`"));
        }
        if self.is(0, "<") {
            self.report(Diagnostic::error(self.span(), "an entry cannot have parameters"));
            self.advance(self.past_parameters(0));
        }
        let mut starts = Vec::new();
        let read = if self.mistakes() > before && !self.is_definer(0) {
            None
        } else if self.eat_definer() {
            if self.mistakes() == before || self.at_node() { self.nodes(&mut starts) } else { None }
        } else if self.is(0, "->") {
            self.report(
                Diagnostic::error(self.span(), "an entry cannot have a type or actions")
                    .help("call it from a rule that has them"),
            );
            None
        } else {
            self.report_expected("`=`");
            None
        };
        diagram.entries.push(Entry { head, starts });
        read
    }

    fn nodes(&mut self, into: &mut Vec<Name>) -> Option<()> {
        into.push(self.node()?);
        while self.eat(",") && !self.at_terminator() {
            into.push(self.node()?);
        }
        Some(())
    }

    fn at_node(&self) -> bool {
        match self.peek(0) {
            Some(TokenTree::Literal(literal)) => {
                literal.to_string().starts_with(|first: char| first.is_ascii_digit())
            }
            _ => self.is(0, "'") && self.word(1).is_some(),
        }
    }

    fn node(&mut self) -> Option<Name> {
        if self.at_node() && self.eat("'") {
            let name = self.eat_name()?;
            return Some(Name { text: format!("'{}", name.text), ..name });
        }
        if let Some(TokenTree::Literal(literal)) = self.peek(0)
            && let syn::Lit::Int(number) = syn::Lit::new(literal.clone())
            && number.suffix().is_empty()
        {
            self.advance(1);
            return Some(Name {
                text: number.base10_digits().to_owned(),
                span: self.previous_span(),
            });
        }
        self.report(self.expected("a node").note("a node is a number, or a name such as `'more`"));
        None
    }

    fn chain(&mut self, arcs: &mut Vec<ArcSyntax>) -> Option<()> {
        let mut from = self.node()?;
        if !self.is(0, "->") {
            self.report_expected("`->`");
            return None;
        }
        while self.eat("->") {
            let carries = if self.at_node() { None } else { Some(self.carried()?) };
            let to = self.node()?;
            arcs.push(ArcSyntax { from, to: to.clone(), carries });
            from = to;
        }
        Some(())
    }

    /// What stands between two arrows, and the second arrow.
    fn carried(&mut self) -> Option<Expr> {
        let term = self.term(Context::Arc)?;
        let rule = "an arc carries one symbol, a condition, or nothing";
        if !term.fits_an_arc(false) {
            let help = "draw choices and loops with more arcs, or move this into a rule";
            self.report(Diagnostic::error(term.place, rule).help(help));
            return None;
        }
        if !self.eat("->") {
            self.report(self.expected("`->` and a node").note(rule));
            return None;
        }
        Some(term)
    }
}

/// Rust reads the end of `exit 3.` as a float.
fn split_full_stop(tree: TokenTree) -> Vec<TokenTree> {
    if let TokenTree::Literal(literal) = &tree
        && let Some(Ok(number)) = literal.to_string().strip_suffix('.').map(str::parse)
    {
        let mut number = Literal::u128_unsuffixed(number);
        number.set_span(tree.span());
        return vec![number.into(), punct('.', tree.span())];
    }
    vec![tree]
}
