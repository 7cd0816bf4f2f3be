//! Attributes: which there are, where each may stand, and what it holds.

use proc_macro2::{Delimiter, TokenTree};
use quote::quote_spanned;

use super::reader::{Brackets, Reader};
use super::syntax::{Attributes, Expr, ExprKind};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::Diagnostic;
use crate::model::{Associativity, Name};
use crate::nearest::nearest;

/// What attributes stand on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Module,
    Rule,
    Extension,
    Alternative,
    InnerAlternative,
    Token,
    Skip,
    Include,
    Diagram,
    Arc,
}

impl Site {
    fn describe(self) -> &'static str {
        match self {
            Site::Module => "the module line",
            Site::Rule => "a rule",
            Site::Extension => "a `|=`",
            Site::Alternative => "an alternative of a rule",
            Site::InnerAlternative => "an alternative inside a group or a token",
            Site::Token => "a token",
            Site::Skip => "a skip",
            Site::Include => "an `include`",
            Site::Diagram => "a diagram",
            Site::Arc => "an arc or an exit",
        }
    }
}

const CAN_BE_UNUSED: &[Site] = &[Site::Module, Site::Rule, Site::Token, Site::Diagram];

/// Every attribute but `doc`, which may stand anywhere.
const KNOWN: &[(&str, &[Site])] = &[
    ("derive", &[Site::Module]),
    ("runtime", &[Site::Module]),
    ("ignore_case", &[Site::Module, Site::Token]),
    ("scannerless", &[Site::Module]),
    ("owned", &[Site::Module]),
    ("soft", &[Site::Token]),
    ("ambiguous", &[Site::Module, Site::Rule]),
    ("unambiguous", &[Site::Module]),
    ("name", &[Site::Rule, Site::Token]),
    ("skip", &[Site::Rule]),
    ("inline", &[Site::Rule]),
    ("replace", &[Site::Rule, Site::Token]),
    ("immediate", &[Site::Token]),
    ("prefer", &[Site::Alternative]),
    ("error", &[Site::Alternative]),
    ("left", &[Site::Alternative]),
    ("right", &[Site::Alternative]),
    ("nonassoc", &[Site::Alternative]),
    ("level", &[Site::Alternative]),
    ("allow", CAN_BE_UNUSED),
    ("expect", CAN_BE_UNUSED),
    ("warn", &[Site::Module]),
    ("deny", &[Site::Module]),
    ("forbid", &[Site::Module]),
];

impl Reader<'_> {
    /// How many tokens the attribute there takes, if there is one.
    fn attribute_length(&self, ahead: usize) -> Option<usize> {
        if !self.is(ahead, "#") {
            return None;
        }
        let length = if self.is(ahead + 1, "!") { 3 } else { 2 };
        self.group(ahead + length - 1, Delimiter::Bracket).map(|_| length)
    }

    /// The offset of the first token from `ahead` on that is not part of an attribute.
    pub fn past_attributes(&self, mut ahead: usize) -> usize {
        while let Some(length) = self.attribute_length(ahead) {
            ahead += length;
        }
        ahead
    }

    /// The brackets of each attribute here. What they stand on is not known yet.
    pub fn attribute_brackets(&mut self) -> Vec<Brackets> {
        let mut brackets = Vec::new();
        while let Some(length) = self.attribute_length(0) {
            let start = self.position;
            brackets.push_all(self.group(length - 1, Delimiter::Bracket));
            self.advance(length);
            if length == 3 {
                let message = "a grammar has no inner attributes or inner doc comments";
                let help = "write `#[…]` or `///` before the item or the module line";
                self.report(Diagnostic::error(self.place_since(start), message).help(help));
                brackets.pop();
            }
        }
        brackets
    }

    pub fn attributes(&mut self, brackets: &[Brackets], site: Site) -> Attributes {
        let mut attributes = Attributes::default();
        for group in brackets {
            self.within(group, |reader| {
                let before = reader.mistakes();
                reader.attribute(group, site, &mut attributes);
                if reader.mistakes() == before && !reader.at_end() {
                    reader.report_expected("`]`");
                }
            });
        }
        attributes
    }

    fn attribute(&mut self, whole: &Brackets, site: Site, into: &mut Attributes) {
        let Some(name) = self.eat_name() else {
            return self.report_expected("the name of an attribute");
        };
        if name.text != "doc" && !self.belongs(&name, site) {
            return;
        }
        match name.text.as_str() {
            "doc" => match self.assigned_string() {
                Some(text) => into.docs.push(text),
                None if site == Site::Module => self.pass_on(whole, into),
                None => self.report(
                    Diagnostic::error(name.span, "only plain doc comments can stand here")
                        .note("other forms of `#[doc]` go on the module line"),
                ),
            },
            "name" if into.display.is_some() => self.repeated(&name),
            "name" => match self.assigned_string() {
                Some(text) if !text.is_empty() => into.display = Some(text),
                _ => self.malformed(&name, "name = \"an expression\""),
            },
            "derive" => match self.eat_group(Delimiter::Parenthesis) {
                Some(list) => into.derives.push_all(self.within(&list, Self::paths)),
                None => self.malformed(&name, "derive(Visit, Hash)"),
            },
            "runtime" if into.runtime.is_some() => self.repeated(&name),
            "runtime" => match self.eat_group(Delimiter::Parenthesis) {
                Some(path) => {
                    into.runtime = self.within(&path, |reader| {
                        reader.skip_all();
                        reader.parse_since(0, "a path")
                    });
                }
                None => self.malformed(&name, "runtime(path::to::sd_runtime)"),
            },
            "ignore_case" => into.ignore_case = Some(name.span),
            "scannerless" => into.scannerless = Some(name.span),
            "soft" => match self.eat_group(Delimiter::Parenthesis) {
                Some(list) if !list.group.stream().is_empty() => {
                    let words = self.within(&list, Self::words);
                    into.soft.get_or_insert((name.span, Vec::new())).1.push_all(words);
                }
                _ => self.malformed(&name, "soft(\"match\", \"case\")"),
            },
            "ambiguous" => into.ambiguous = true,
            "unambiguous" => into.unambiguous = Some(name.span),
            "immediate" => into.immediate = Some(name.span),
            "skip" if into.scope.is_some() => self.repeated(&name),
            "skip" => match self.eat_group(Delimiter::Parenthesis) {
                Some(list) => into.scope = self.within(&list, |reader| reader.scope(name.span)),
                None => self.malformed(&name, r#"skip(.., r"[\r\n]")"#),
            },
            "inline" => into.inline = Some(name.span),
            "replace" => into.replace = Some(name.span),
            "prefer" => into.prefer = true,
            "owned" => into.owned = true,
            "error" if into.error.is_some() => self.repeated(&name),
            "error" => match self.assigned_string() {
                Some(text) if !text.is_empty() => into.error = Some(text),
                _ => self.malformed(&name, "error = \"use == to compare\""),
            },
            "level" if into.level.is_some() => self.repeated(&name),
            "level" => {
                let inside = self.eat_group(Delimiter::Parenthesis);
                let only = |reader: &mut Self| reader.eat_name().filter(|_| reader.at_end());
                into.level = inside.and_then(|inside| self.within(&inside, only));
                if into.level.is_none() {
                    self.malformed(&name, "level(Add)");
                }
            }
            "left" => self.associativity(&name, Associativity::Left, into),
            "right" => self.associativity(&name, Associativity::Right, into),
            "nonassoc" => self.associativity(&name, Associativity::None, into),
            _ => self.lint(&name, whole, site, into),
        }
    }

    fn belongs(&mut self, name: &Name, site: Site) -> bool {
        let text = &name.text;
        let error = match KNOWN.iter().find(|(known, _)| known == text) {
            Some((_, sites)) if sites.contains(&site) => return true,
            Some((_, sites)) => {
                let sites = sites.iter().map(|site| site.describe()).collect_vec();
                let message = format!("`#[{text}]` cannot stand on {}", site.describe());
                Diagnostic::error(name.span, message)
                    .help(format!("it goes before {}", sites.join(" or ")))
            }
            None => {
                let here = KNOWN.iter().filter(|(_, sites)| sites.contains(&site));
                let here = here.map(|(known, _)| *known).collect_vec();
                let error = Diagnostic::error(name.span, format!("unknown attribute `{text}`"));
                let all = KNOWN.iter().map(|(known, _)| *known);
                match nearest(text, here.iter().copied().chain(all)) {
                    Some(known) => error.help(format!("did you mean `{known}`?")),
                    None if here.is_empty() => error,
                    None => {
                        error.note(format!("{} takes `{}`", site.describe(), here.join("`, `")))
                    }
                }
            }
        };
        self.report(error);
        false
    }

    /// `= "text"`
    fn assigned_string(&mut self) -> Option<String> {
        let Some(TokenTree::Literal(literal)) = self.peek(1) else { return None };
        match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) if self.is(0, "=") && text.suffix().is_empty() => {
                self.advance(2);
                Some(text.value())
            }
            _ => None,
        }
    }

    fn paths(&mut self) -> Vec<syn::Path> {
        let mut paths = Vec::new();
        while !self.at_end() {
            let start = self.position;
            while !self.at_end() && !self.is(0, ",") {
                self.advance(1);
            }
            paths.push_all(self.parse_since(start, "a path"));
            self.advance(1);
        }
        paths
    }

    /// Names and literals, with commas between them.
    fn words(&mut self) -> Vec<Expr> {
        let mut words = Vec::new();
        while !self.at_end() {
            let span = self.span();
            let name = self.eat_name().map(ExprKind::Name);
            let Some(word) = name.or_else(|| self.plain_literal().map(ExprKind::Literal)) else {
                break;
            };
            words.push(Expr::atom(word, span));
            if !self.at_end() && !self.eat(",") {
                self.report_expected("`,`");
                break;
            }
        }
        words
    }

    fn associativity(&mut self, name: &Name, which: Associativity, into: &mut Attributes) {
        if into.associativity.is_some() {
            self.report(Diagnostic::error(name.span, "a level has only one associativity"));
        } else {
            into.associativity = Some((which, name.span));
        }
    }

    fn lint(&mut self, level: &Name, whole: &Brackets, site: Site, into: &mut Attributes) {
        let Some(list) = self.eat_group(Delimiter::Parenthesis) else {
            return self.malformed(level, &format!("{}(unused)", level.text));
        };
        let silences = matches!(level.text.as_str(), "allow" | "expect");
        self.within(&list, |reader| {
            while !reader.at_end() {
                if matches!(reader.word(0), Some("unused" | "dead_code" | "warnings")) {
                    into.allow_unused |= silences;
                } else if site != Site::Module && !reader.is_word(0, "reason") {
                    let message = "only `unused` and `dead_code` can be allowed on one item";
                    let help = "other lints go on the module line";
                    reader.report(Diagnostic::error(reader.span(), message).help(help));
                }
                while !reader.at_end() && !reader.eat(",") {
                    reader.advance(1);
                }
            }
        });
        if site == Site::Module && self.at_end() {
            self.pass_on(whole, into);
        }
    }

    fn pass_on(&mut self, whole: &Brackets, into: &mut Attributes) {
        self.skip_all();
        let Brackets { group, span, .. } = whole;
        if self.admits_code(group.stream(), (*span).into()) {
            into.passed_on.push(quote_spanned!(span.rust=> # #group));
        }
    }

    fn malformed(&mut self, name: &Name, example: &str) {
        let error = Diagnostic::error(name.span, format!("malformed `{}` attribute", name.text));
        self.report(error.help(format!("write it like `#[{example}]`")));
    }

    fn repeated(&mut self, name: &Name) {
        self.report(Diagnostic::error(name.span, format!("`#[{}]` is given twice", name.text)));
    }
}
