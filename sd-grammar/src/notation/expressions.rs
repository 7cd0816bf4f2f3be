//! Alternatives and what they are made of. Rules, tokens and arcs share this syntax.
//!
//! From tightest to loosest: `?` `*` `+` and counts; `!`, `&` and a label; `%` and `%%`; sequence; `|` and `>`.
//! A label before a list is read as the label of its item.

use proc_macro2::{Delimiter, Literal, TokenTree};

use super::attributes::Site;
use super::counts::{self, is_count};
use super::reader::{Brackets, Reader, holds};
use super::syntax::{Alternative, Choice, Ending, Expr, ExprKind};
use super::{LABELLED_CONDITION, LABELLED_NOT, MAX_NESTING};
use crate::collections::PushAll;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::Repeat;

const IGNORE_CASE: &str = "for literals in any case, put `#[ignore_case]` on the module line";

/// What is being read, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Rule,
    Extension,
    Token,
    Group,
    Argument,
    Arc,
}

impl Context {
    fn has_levels(self) -> bool {
        matches!(self, Context::Rule | Context::Extension)
    }
}

impl Reader<'_> {
    pub fn alternatives(&mut self, context: Context) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        let mut level = 0;
        loop {
            // Doc comments read best above the `|`, and other attributes after it.
            let mut brackets = self.own_attribute_brackets(context);
            let mut opens_level = alternatives.is_empty();
            if (!opens_level || context == Context::Extension) && self.eat(">") {
                if context.has_levels() {
                    level += 1;
                    opens_level = true;
                } else {
                    let message = "`>` can only stand between the alternatives of a rule";
                    let help = "use `|`, or make this a rule of its own";
                    self.report(Diagnostic::error(self.previous_span(), message).help(help));
                }
            } else {
                self.eat("|");
            }
            brackets.push_all(self.own_attribute_brackets(context));
            let mut alternative = self.attributed(context, &brackets, opens_level);
            alternative.level = level;
            self.alternative(context, &mut alternative);
            let may_join = context == Context::Extension && alternatives.is_empty();
            if let Some(variant) = alternative.joins.take_if(|_| !may_join) {
                let message = "`#[level(…)]` can only stand before the first alternative of a `|=`";
                self.report(Diagnostic::error(variant.span, message));
            }
            alternatives.push(alternative);
            if !self.at_separator() {
                return alternatives;
            }
        }
    }

    fn own_attribute_brackets(&mut self, context: Context) -> Vec<Brackets> {
        if self.at_next_item(context) { Vec::new() } else { self.attribute_brackets() }
    }

    fn at_next_item(&self, context: Context) -> bool {
        (context.has_levels() || context == Context::Token) && self.item_starts(0)
    }

    fn at_separator(&self) -> bool {
        let ahead = self.past_attributes(0);
        self.is(ahead, "|") || self.is(ahead, ">")
    }

    fn at_alternative_end(&self, context: Context) -> bool {
        self.at_end()
            || self.at_separator()
            || self.at_next_item(context)
            || context != Context::Group && self.at_terminator()
            || context == Context::Token && (self.is(0, ",") || self.is(0, "-") || self.at_then())
    }

    /// An alternative with only its attributes. Those are large, and so kept out of the recursion.
    fn attributed(
        &mut self,
        context: Context,
        brackets: &[Brackets],
        opens_level: bool,
    ) -> Alternative {
        let site = if context.has_levels() { Site::Alternative } else { Site::InnerAlternative };
        let attributes = self.attributes(brackets, site);
        if let (Some((_, span)), false) = (attributes.associativity, opens_level) {
            self.report(
                Diagnostic::error(
                    span,
                    "an associativity goes on the first alternative of a level",
                )
                .help("move it there, or start a looser level here with `>` in place of `|`"),
            );
        }
        Alternative {
            docs: attributes.docs,
            associativity: attributes.associativity.filter(|_| opens_level).map(|(which, _)| which),
            joins: attributes.level,
            preferred: attributes.prefer,
            error: attributes.error,
            ..Alternative::empty(self.span())
        }
    }

    /// Reads its terms and its ending.
    fn alternative(&mut self, context: Context, alternative: &mut Alternative) {
        let (start, before, terms) = (self.position, self.mistakes(), &mut alternative.terms);
        let mut stuck = false;
        // A token may be called `then`, and be the first part of another.
        while !stuck && (!self.at_alternative_end(context) || terms.is_empty() && self.at_then()) {
            if self.is(0, "=>") || self.at_next_item(context) {
                break;
            }
            let term = self.term(context);
            stuck = term.is_none();
            terms.push(term.unwrap_or_else(|| Expr::atom(ExprKind::Mistake, self.span())));
        }
        if terms.is_empty() {
            self.report(self.expected("a symbol").help("write `()` to match nothing"));
            terms.push(Expr::atom(ExprKind::Mistake, self.span()));
        }
        alternative.place = self.place_since(start);

        if stuck {
            self.skip_alternative(context, true);
        }
        let has_ending = !(context == Context::Token && self.awaits_action) && self.eat("=>");
        alternative.ending = if has_ending { self.ending(context) } else { None };
        alternative.broken = self.mistakes() > before;
    }

    fn skip_alternative(&mut self, context: Context, keep_ending: bool) {
        // Here a `.`, `,` or `-` is more likely a part of the mistake than the end of anything.
        while !(self.at_end() || self.at_separator() || self.at_next_item(context))
            && !(context != Context::Group && self.is(0, ";") || keep_ending && self.is(0, "=>"))
        {
            // None of these `>`s starts a level.
            if self.is(0, "<") && self.is(2, ">") {
                self.advance(3);
            } else if !(self.eat("->") || self.eat("=>")) {
                self.advance(self.past_attributes(0).max(1));
            }
        }
    }

    pub fn ending(&mut self, context: Context) -> Option<Ending> {
        let before = self.mistakes();
        let name = if self.at_next_item(context) { None } else { self.eat_name() };
        let mut ending = name.map(Ending::Variant);
        if ending.is_none() {
            match self.eat_group(Delimiter::Brace) {
                Some(code) if self.admits_code(code.group.stream(), code.span.into()) => {
                    ending = Some(Ending::Action(code.group, code.span));
                }
                Some(_) => {}
                None => self.report_expected("a variant's name or `{ code }` after `=>`"),
            }
        }
        if self.mistakes() == before && (!self.at_alternative_end(context) || self.at_member()) {
            let error = self.expected("the end of the alternative");
            self.report(match ending {
                Some(Ending::Variant(_)) => error.help("an action needs braces: `=> { code }`"),
                _ => error,
            });
        }
        if self.mistakes() > before {
            self.skip_alternative(context, false);
        }
        ending
    }

    /// Whether a `.` goes on as Rust, as in `n.text()` or `pair.0`, and so cannot end an item.
    fn at_member(&self) -> bool {
        let is_member = |word| {
            !matches!(word, "pub" | "token" | "skip" | "diagram" | "include")
                && !self.item_starts(1)
        };
        self.is(0, ".") && (self.is_literal(1) || self.word(1).is_some_and(is_member))
    }

    /// None, here and below, if a mistake was reported and the position is no longer trusted.
    pub fn term(&mut self, context: Context) -> Option<Expr> {
        let mut term = self.prefixed(context)?;
        while self.is(0, "%") {
            let trailing = self.eat("%%") || !self.eat("%");
            let separator = Box::new(self.prefixed(context)?);
            let (place, height) =
                (term.place.to(separator.place), term.height.max(separator.height));
            let kind = ExprKind::Separated { item: Box::new(term), separator, trailing };
            term = self.around(kind, place, height);
        }
        Some(term)
    }

    fn at_label(&self) -> bool {
        self.word(0).is_some() && self.is(1, ":") && !self.is(1, "::")
    }

    fn prefixed(&mut self, context: Context) -> Option<Expr> {
        let start = self.position;
        let label = if self.at_label() { self.eat_name() } else { None };
        if label.is_some() {
            self.advance(1);
        }
        let operand_start = self.position;
        let negated = self.eat("!");
        let is_lookahead = !negated && self.eat("&");
        if self.at_label() {
            let message = match (negated, is_lookahead) {
                (true, _) => LABELLED_NOT,
                (_, true) => LABELLED_CONDITION,
                _ => "a symbol can have only one label",
            };
            self.report(Diagnostic::error(self.span(), message));
            return None;
        }
        let mut expr = self.postfixed(context)?;
        if negated || is_lookahead {
            let (place, height) = (self.place_since(operand_start), expr.height);
            let kind = if negated { ExprKind::Not } else { ExprKind::And };
            expr = Expr { kind: kind(Box::new(expr)), place, height };
        }
        if let Some(label) = label {
            let (place, height) = (self.place_since(start), expr.height);
            expr = Expr { kind: ExprKind::Labelled(label, Box::new(expr)), place, height };
        }
        Some(expr)
    }

    pub fn postfixed(&mut self, context: Context) -> Option<Expr> {
        let start = self.position;
        let mut expr = self.primary(context)?;
        loop {
            let height = expr.height;
            let kind = match self.peek(0) {
                Some(TokenTree::Punct(punct)) => match punct.as_char() {
                    '?' => ExprKind::Repeat(Box::new(expr), Repeat::Optional),
                    '*' => ExprKind::Repeat(Box::new(expr), Repeat::ZeroOrMore),
                    '+' => ExprKind::Repeat(Box::new(expr), Repeat::OneOrMore),
                    _ => return Some(expr),
                },
                Some(TokenTree::Group(braces)) if is_count(braces) => {
                    match self.within(&self.brackets(0)?, Self::times) {
                        Some(times) => ExprKind::Counted(Box::new(expr), times),
                        None => ExprKind::Repeat(Box::new(expr), Repeat::ZeroOrMore),
                    }
                }
                _ => return Some(expr),
            };
            self.advance(1);
            expr = self.around(kind, self.place_since(start), height);
        }
    }

    fn primary(&mut self, context: Context) -> Option<Expr> {
        let Some(brackets) = self.brackets(0) else { return self.symbol(context) };
        self.advance(1);
        Some(self.bracketed(&brackets))
    }

    fn symbol(&mut self, context: Context) -> Option<Expr> {
        let span = self.span();
        match self.peek(0).cloned() {
            Some(TokenTree::Ident(_)) if !self.at_next_item(context) => {
                let name = self.eat_name()?;
                if name.text == "nested"
                    && let Some(pair) = self.group(0, Delimiter::Parenthesis)
                    && holds(&pair.group, ',')
                {
                    self.advance(1);
                    let kind = self.within(&pair, Self::nested).unwrap_or(ExprKind::Mistake);
                    return Some(Expr::atom(kind, Place { first: span, last: pair.span }));
                }
                if self.is(0, "<") {
                    return Some(self.instance(name));
                }
                Some(Expr::atom(ExprKind::Name(name), span))
            }
            Some(TokenTree::Literal(literal)) => {
                self.advance(1);
                Some(Expr::atom(self.literal(&literal), span))
            }
            _ if self.is(0, "@") && self.word(1).is_some() => {
                self.advance(1);
                let name = self.eat_name()?;
                let place = Place { first: span, last: name.span };
                Some(Expr::atom(ExprKind::At(name), place))
            }
            _ => {
                self.report(self.not_a_symbol());
                None
            }
        }
    }

    fn not_a_symbol(&self) -> Diagnostic {
        if self.past_attributes(0) > 0 && !self.item_starts(0) {
            let message = "an attribute or a doc comment cannot stand inside an alternative";
            return Diagnostic::error(self.span(), message).help("move it to the start");
        }
        let error = self.expected("a symbol");
        if self.is(0, ",") {
            error.help("the parts of a sequence need nothing between them; a comma is `\",\"`")
        } else if self.is(0, "/") {
            error.help("alternatives are separated by `|`")
        } else if self.is(0, "~") {
            error.help("the parts of a sequence need nothing between them")
        } else if self.is(0, "&") || self.is(0, "!") {
            error.help("a lookahead has one sign: `&` for what must come, or `!` for what must not")
        } else if self.is(0, "@") {
            error.help("a word follows it, as in `@end` or `@newline`")
        } else if self.is(0, "^") && self.is_literal(1) {
            error.help(IGNORE_CASE)
        } else if self.is(0, "..") {
            error.help("a range of characters is a pattern: `r\"[a-z]\"`")
        } else if self.is(0, "<") {
            error.help("names are written without angle brackets")
        } else if self.is(0, "-") && !self.is(0, "->") {
            error.help("`-` subtracts words, and only at the end of a token's definition")
        } else if self.is(0, "'") {
            error.help("a literal of several characters takes double quotes")
        } else {
            error
        }
    }

    /// The literal that has just been passed.
    pub fn literal(&mut self, literal: &Literal) -> ExprKind {
        let error = |message: &str| Diagnostic::error(self.previous_span(), message);
        let written = literal.to_string();
        let mistake = match syn::Lit::new(literal.clone()) {
            parsed @ (syn::Lit::Str(_) | syn::Lit::Char(_)) if !parsed.suffix().is_empty() => {
                let error = error("a literal cannot have a suffix")
                    .help(format!("put a space before `{}`", parsed.suffix()));
                if parsed.suffix() == "i" { error.help(IGNORE_CASE) } else { error }
            }
            syn::Lit::Str(text) if written.starts_with('r') => {
                return ExprKind::Regex { source: text.value(), written };
            }
            syn::Lit::Str(text) => match text.value() {
                text if text.is_empty() => {
                    error("a literal cannot be empty").help("write `()` to match nothing")
                }
                text => return ExprKind::Literal(text),
            },
            syn::Lit::Char(letter) => return ExprKind::Literal(letter.value().to_string()),
            syn::Lit::ByteStr(_) | syn::Lit::Byte(_) | syn::Lit::CStr(_) => error(
                "byte and C literals cannot stand in a rule or a text token",
            )
            .help("drop the prefix; to parse bytes, write `mod name<u8>;` and `token A = b'a';`"),
            _ => error(&format!("expected a symbol, found `{written}`"))
                .help(format!("to match this text, write {written:?}")),
        };
        self.report(mistake);
        ExprKind::Mistake
    }

    fn bracketed(&mut self, brackets: &Brackets) -> Expr {
        let place = Place::from(brackets.span);
        if self.depth == MAX_NESTING {
            return self.nested_too_deeply(place);
        }
        if let Some(error) = borrowed_from_patterns(brackets) {
            self.report(error);
            return Expr::atom(ExprKind::Mistake, place);
        }
        self.depth += 1;
        let choice = self.within(brackets, |reader| reader.inside(brackets));
        self.depth -= 1;

        let terms = choice.alternatives.iter().flat_map(|alternative| &alternative.terms);
        let height = terms.map(|term| term.height).max().unwrap_or(0);
        let kind = ExprKind::Group(Box::new(choice));
        let repeat = match brackets.group.delimiter() {
            Delimiter::Bracket => Repeat::Optional,
            Delimiter::Brace => Repeat::ZeroOrMore,
            _ => return self.around(kind, place, height),
        };
        self.around(ExprKind::Repeat(Box::new(Expr { kind, place, height }), repeat), place, height)
    }

    fn inside(&mut self, brackets: &Brackets) -> Choice {
        if self.at_end() && brackets.group.delimiter() == Delimiter::Parenthesis {
            return Choice::new(None, vec![Alternative::empty(brackets.span)]);
        }
        let before = self.mistakes();
        let output = self.eat("->").then(|| self.output_type());
        if output.is_some() && !self.eat_definer() {
            if self.mistakes() == before {
                self.report_expected("`=` after the group's type");
            }
            let unread = Alternative { broken: true, ..Alternative::empty(brackets.span) };
            return Choice::new(output, vec![unread]);
        }
        Choice::new(output, self.alternatives(Context::Group))
    }

    /// An expression one level above parts of the given height.
    pub fn around(&mut self, kind: ExprKind, place: Place, height: usize) -> Expr {
        if height >= MAX_NESTING {
            return self.nested_too_deeply(place);
        }
        Expr { kind, place, height: height + 1 }
    }

    pub fn nested_too_deeply(&mut self, place: Place) -> Expr {
        if !std::mem::replace(&mut self.too_deep, true) {
            self.report(
                Diagnostic::error(place, format!("this is nested more than {MAX_NESTING} deep"))
                    .note("each pair of brackets and each `?`, `*`, `+` or `%` is one level")
                    .help("move a part of it into a rule of its own"),
            );
        }
        Expr::atom(ExprKind::Mistake, place)
    }
}

/// The error for a stray `{2,3}`, or for `[a-z]`, whose brackets mean something else in a rule.
fn borrowed_from_patterns(brackets: &Brackets) -> Option<Diagnostic> {
    let starts = |tree: &TokenTree, test: fn(char) -> bool| match tree {
        TokenTree::Group(_) => false,
        _ => tree.to_string().starts_with(test),
    };
    let (message, help) = match brackets.group.delimiter() {
        Delimiter::Brace if is_count(&brackets.group) => {
            ("this count has nothing to repeat", counts::FORMS)
        }
        Delimiter::Bracket => {
            let mut trees =
                brackets.group.stream().into_iter().skip_while(|tree| starts(tree, |it| it == '^'));
            let (low, dash, high) = (trees.next()?, trees.next()?, trees.next()?);
            let is_range = starts(&dash, |it| it == '-')
                && [low, high].iter().all(|bound| starts(bound, char::is_alphanumeric));
            is_range.then_some((
                "`[ … ]` is an optional part, and not a class of characters",
                "a class goes in a pattern: `r\"[a-z]\"`",
            ))?
        }
        _ => return None,
    };
    Some(Diagnostic::error(brackets.span, message).help(help))
}
