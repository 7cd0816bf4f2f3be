//! `include "path";`: joins the items of several files into one grammar.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use super::attributes::Site;
use super::reader::{Brackets, Reader};
use super::replacements::{self, Origin};
use super::syntax::{File, Item};
use crate::collections::{CollectVec, PushAll, SortedSet};
use crate::diagnostic::{Diagnostic, Span};
use crate::files::{Files, Host, Lexed};
use crate::model::Module;

const MAX_DEPTH: usize = 64;

pub struct Include {
    path: String,
    /// Of the literal.
    span: Span,
    /// How many items come before it.
    pub position: usize,
}

impl Reader<'_> {
    pub fn include(&mut self, brackets: &[Brackets], position: usize) -> Option<Include> {
        self.attributes(brackets, Site::Include);
        self.advance(1);
        let (before, span, path) = (self.mistakes(), self.span(), self.string(0));
        match path {
            Some(_) => self.advance(1),
            None => {
                self.report(self.expected("a path in quotes").help("write `include \"expr.sd\";`"))
            }
        }
        self.end_item(before);
        Some(Include { path: path?, span, position })
    }

    fn string(&self, ahead: usize) -> Option<String> {
        let TokenTree::Literal(literal) = self.peek(ahead)? else { return None };
        match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) if text.suffix().is_empty() => Some(text.value()),
            _ => None,
        }
    }
}

/// None if there is no usable module line.
pub fn parse(
    input: TokenStream,
    host: Host<'_>,
    files: &mut Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    let mut joiner = Joiner {
        host,
        files,
        diagnostics,
        module: None,
        units: Vec::new(),
        open: Vec::new(),
        is_partial: false,
    };
    let items = joiner.unit(input, None, None);
    let (module, allow_unused) = joiner.module?;
    let reached = joiner.units.into_iter().map(|unit| unit.reached).collect_vec();
    let is_partial = joiner.is_partial;
    let items = replacements::apply(items, &reached, is_partial, diagnostics);
    let (instances, used_templates, broken) = (Vec::new(), Vec::new(), !diagnostics.is_empty());
    Some(File { module, allow_unused, items, instances, used_templates, broken, is_partial })
}

struct Joiner<'j> {
    host: Host<'j>,
    files: &'j mut Files,
    diagnostics: &'j mut Vec<Diagnostic>,
    /// With whether it allows unused items.
    module: Option<(Module, bool)>,
    /// The call or the file that was asked for, and then those that it leads to.
    units: Vec<Unit>,
    /// Those that are being read, outermost first.
    open: Vec<usize>,
    is_partial: bool,
}

#[derive(Default)]
struct Unit {
    /// That of the first unit is found only if it has an `include`.
    path: Option<PathBuf>,
    /// The same however it is spelt.
    identity: Option<PathBuf>,
    /// The units that it includes, directly or not.
    reached: SortedSet<usize>,
}

impl Joiner<'_> {
    /// The items of a unit, with those that it includes in their places.
    fn unit(
        &mut self,
        tokens: TokenStream,
        lexed: Option<&Lexed>,
        path: Option<PathBuf>,
    ) -> Vec<(Item, Origin)> {
        let index = self.units.len();
        let identity = path.as_ref().and_then(|path| path.canonicalize().ok());
        self.units.push(Unit { path, identity, ..Unit::default() });
        self.open.push(index);

        // The module line says how tokens are written, so the file that has it is read first.
        let lender = self.module.is_none().then(|| lender(tokens.clone(), lexed)).flatten();
        let mut lent = lender.map(|include| self.include(&include));
        let (own, includes) = match (&self.module, &lent) {
            (None, Some(_)) => Default::default(),
            _ => self.own_items(tokens, lexed),
        };

        let (mut items, mut includes) = (Vec::new(), includes.into_iter().peekable());
        for (position, item) in own.into_iter().map(Some).chain([None]).enumerate() {
            while let Some(include) = includes.next_if(|include| include.position == position) {
                items.push_all(lent.take().unwrap_or_else(|| self.include(&include)));
            }
            items.push_all(
                item.map(|item| (if index == 0 { item } else { exempt(item) }, Origin(index))),
            );
        }
        self.open.pop();
        items
    }

    fn own_items(
        &mut self,
        tokens: TokenStream,
        lexed: Option<&Lexed>,
    ) -> (Vec<Item>, Vec<Include>) {
        let mut reader = Reader::new(tokens, lexed, self.diagnostics);
        match &self.module {
            None => self.module = reader.module_line(),
            Some((ours, _)) if reader.at_module_line() => match reader.module_line() {
                Some((theirs, _)) => disagreements(ours, &theirs).for_each(|it| reader.report(it)),
                None => reader.skip_item(),
            },
            Some(_) => {}
        }
        let Some((module, _)) = &self.module else { return Default::default() };
        reader.user_tokens = module.item_type.is_some();
        let (items, includes, is_whole) = reader.items();
        self.is_partial |= !is_whole;
        (items, includes)
    }

    fn include(&mut self, include: &Include) -> Vec<(Item, Origin)> {
        self.try_include(include).unwrap_or_else(|error| {
            self.is_partial = true;
            self.diagnostics.push(*error);
            Vec::new()
        })
    }

    fn try_include(
        &mut self,
        Include { path, span, .. }: &Include,
    ) -> Result<Vec<(Item, Origin)>, Box<Diagnostic>> {
        let user = self.open.last().copied().unwrap_or_default();
        if user == 0 {
            // A `macro_rules!` can bring in a literal from another file.
            let path = (self.host.file_of)(span.rust, path);
            self.units[0].identity = path.as_ref().and_then(|path| path.canonicalize().ok());
            self.files.root.clone_from(&path);
            self.units[0].path = path;
        }
        let beside =
            self.units[user].path.as_deref().map(|it| it.parent().unwrap_or(Path::new("")));
        let Some(path) = beside
            .or(Path::new(path).is_absolute().then_some(Path::new("")))
            .map(|it| it.join(path))
        else {
            let error = Diagnostic::error(*span, format!("cannot find {path}"));
            return Err(error.note("it is not known which file this grammar is written in").into());
        };
        let identity = path.canonicalize().ok();
        let known =
            self.units.iter().position(|unit| identity.is_some() && unit.identity == identity);
        if let Some(start) = self.open.iter().position(|&unit| Some(unit) == known) {
            let cycle =
                self.open[start..].iter().flat_map(|&unit| &self.units[unit].path).chain([&path]);
            let cycle = cycle.map(|path| path.display().to_string()).collect_vec();
            let error = Diagnostic::error(*span, format!("{} includes itself", cycle[0]));
            let help = "leave this out: the files of a grammar see each other's names anyway";
            return Err(error
                .note(format!("the cycle is {}", cycle.join(" -> ")))
                .help(help)
                .into());
        }
        if self.open.len() > MAX_DEPTH {
            let message = format!("files are included more than {MAX_DEPTH} deep");
            return Err(Diagnostic::error(*span, message).into());
        }
        let (used, mut items) = (known.unwrap_or(self.units.len()), Vec::new());
        if known.is_none() {
            let lexed = self.files.load(&path, *span, self.host)?;
            if self.module.is_none() && lexed.sizes.is_empty() {
                let message =
                    format!("{} is empty, so this grammar has no module line", path.display());
                return Err(Diagnostic::error(*span, message).into());
            }
            items = self.unit(lexed.tokens.clone(), Some(&lexed), Some(path));
        }
        let reached = self.units[used].reached.clone();
        self.units[user].reached.extend(reached.iter().copied().chain([used]));
        Ok(items)
    }
}

/// The first `include`, if there is no module line.
fn lender(tokens: TokenStream, lexed: Option<&Lexed>) -> Option<Include> {
    let mut unheard = Vec::new();
    let mut reader = Reader::new(tokens, lexed, &mut unheard);
    if reader.at_module_line() {
        return None;
    }
    reader.items().1.into_iter().next()
}

/// These two change what the included rules match.
fn disagreements(ours: &Module, theirs: &Module) -> impl Iterator<Item = Diagnostic> {
    let attributes = [
        ("ignore_case", ours.ignore_case, theirs.ignore_case),
        ("scannerless", ours.scannerless.is_some(), theirs.scannerless.is_some()),
    ];
    attributes.into_iter().filter(|it| it.1 != it.2).map(|(name, _, is_theirs)| {
        let (here, there) = if is_theirs { ("has", "lacks") } else { ("lacks", "has") };
        let message = format!("this module line {here} `#[{name}]`, and the grammar's {there} it");
        Diagnostic::error(theirs.name.span, message)
            .label(ours.name.span, "the grammar's module line")
            .help("make them agree, or leave out the included one")
    })
}

/// What an included file leaves unused draws no warning.
fn exempt(mut item: Item) -> Item {
    match &mut item {
        Item::Rule(rule) => rule.head.attributes.allow_unused = true,
        Item::Token(token) => token.attributes.allow_unused = true,
        Item::Diagram(diagram) => diagram.attributes.allow_unused = true,
        Item::Extension(_) | Item::Skip(_) => {}
    }
    item
}
