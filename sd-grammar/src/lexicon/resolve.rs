//! Follows references between tokens, and compiles what each token or skip is made of.

use super::dfa::{Dfa, MAX_STATES, TooLarge};
use super::helps::{self, Usage};
use super::terms::{Term, TermId, Terms};
use super::{folding, regex};
use crate::collections::{CollectVec, PushAll};
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{Grammar, Matcher, Pattern, PatternKind, Repeat, Token, TokenId, TokenKind};
use crate::runtime::Anchors;

/// How deep a token may nest, through groups and other tokens.
const MAX_DEPTH: usize = 256;

/// A token or skip that no longer refers to others.
#[derive(Clone, Default)]
pub struct Resolved {
    pub form: Form,
    pub anchors: Anchors,
    pub not_before: Form,
    pub minus: Vec<String>,
    /// Those of `minus` that are literals with their own `#[ignore_case]`.
    pub minus_any_case: Form,
    pub minus_keywords: bool,
    /// The soft words, which `- keywords` leaves.
    pub spared: Vec<String>,
    pub lazy: bool,
    pub then: Option<syn::Path>,
    pub immediate: bool,
    pub keyword: bool,
}

#[derive(Clone, Default)]
pub enum Form {
    #[default]
    Never,
    Literal(String),
    Pattern(Dfa),
    Nested(String, String),
}

impl Form {
    pub fn dfa(&self) -> Option<&Dfa> {
        if let Form::Pattern(dfa) = self { Some(dfa) } else { None }
    }

    /// Whether it matches the word, or with `any_case` some spelling of it.
    pub fn matches(&self, word: &str, any_case: bool) -> bool {
        match self {
            Form::Never | Form::Nested(..) => false,
            Form::Literal(text) => folding::fold(text, any_case) == folding::fold(word, any_case),
            Form::Pattern(dfa) => dfa.matches(word, any_case),
        }
    }
}

/// The error is already among the diagnostics.
#[derive(Clone, Copy)]
struct Reported;

#[derive(Clone, Copy)]
enum Body<'g> {
    Literal(&'g str),
    Nested(&'g str, &'g str),
    Term(TermId),
    Lazy(TermId),
}

/// A matcher, with what it takes over from a token that is its whole pattern.
#[derive(Clone)]
struct Lowered<'g> {
    body: Body<'g>,
    anchors: Anchors,
    not_before: Vec<TermId>,
    minus: Vec<&'g str>,
    minus_keywords: bool,
    spared: Vec<&'g str>,
    then: Option<&'g syn::Path>,
}

pub struct Resolver<'g> {
    grammar: &'g Grammar,
    keywords: &'g [&'g str],
    /// The literals that ignore case although the grammar does not.
    caseless: Vec<&'g str>,
    terms: Terms,
    tokens: Vec<Option<Result<Lowered<'g>, Reported>>>,
    /// Each token's term, for use in other tokens.
    parts: Vec<Option<Result<TermId, Reported>>>,
    depth: usize,
    /// The main pattern of the definition that is being lowered. `None` in what follows its `!`.
    enclosing: Option<&'g Pattern>,
    subtracts_keywords_in_a_part: bool,
    diagnostics: Vec<Diagnostic>,
}

impl<'g> Resolver<'g> {
    pub fn new(grammar: &'g Grammar, keywords: &'g [&'g str]) -> Self {
        let caseless =
            grammar.tokens.iter().filter(|it| it.ignore_case && !grammar.module.ignore_case);
        Resolver {
            grammar,
            keywords,
            caseless: caseless.filter_map(Token::literal).collect_vec(),
            terms: Terms::default(),
            tokens: vec![None; grammar.tokens.len()],
            parts: vec![None; grammar.tokens.len()],
            depth: 0,
            enclosing: None,
            subtracts_keywords_in_a_part: false,
            diagnostics: Vec::new(),
        }
    }

    /// The tokens, then the skips. A token that no rule names is checked, but gets no automaton:
    /// it may match the empty text, and is never a candidate.
    pub fn resolve_all(&mut self) -> Vec<Resolved> {
        let grammar = self.grammar;
        let mut all = Vec::new();
        for (index, token) in grammar.tokens.iter().enumerate() {
            let mut resolved = Resolved::default();
            if let TokenKind::Text(matcher) = &token.kind
                && let Ok(lowered) = self.token(TokenId::new(index))
                && token.in_rule
            {
                let subject = super::shadows::subject(grammar, index);
                let usage = token.name.as_ref().map_or(Usage::Inline, |it| Usage::Named(&it.text));
                resolved = self.compile(&lowered, matcher, &subject, usage).unwrap_or_default();
                resolved.immediate = matcher.immediate;
            }
            all.push(resolved);
        }
        for skip in &grammar.skips {
            let lowered = self.matcher(skip);
            let resolved =
                lowered.and_then(|lowered| self.compile(&lowered, skip, "this skip", Usage::Skip));
            all.push(resolved.unwrap_or_default());
        }
        all
    }

    /// The dictionary has a subtracted word in one case only, so an automaton finds the others.
    pub fn subtract_in_any_case(&mut self, all: &mut [Resolved]) {
        if self.caseless.is_empty() {
            return;
        }
        let Grammar { tokens, skips, .. } = self.grammar;
        let places =
            tokens.iter().map(|it| it.place).chain(skips.iter().map(|it| it.pattern.place));
        for (token, place) in all.iter_mut().zip(places) {
            let words = token.minus.iter().filter(|word| self.caseless.contains(&word.as_str()));
            let words = words.map(|word| self.terms.literal(word, true)).collect_vec();
            if !words.is_empty() {
                let words = self.terms.add(Term::Choice(words));
                let dfa = self.dfa(words, None, false, place);
                token.minus_any_case = dfa.map_or(Form::Never, Form::Pattern);
            }
        }
    }

    pub fn subtracts_keywords_in_a_part(&self) -> bool {
        self.subtracts_keywords_in_a_part
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    fn compile(
        &mut self,
        lowered: &Lowered,
        matcher: &Matcher,
        subject: &str,
        usage: Usage,
    ) -> Result<Resolved, Reported> {
        let place = matcher.pattern.place;
        let mut anchors = lowered.anchors;
        let form = match lowered.body {
            // The first match may not meet the anchors, so the automaton must go on.
            Body::Lazy(term) if anchors.0 != 0 => {
                anchors.0 |= Anchors::SHORTEST;
                Form::Pattern(self.dfa(term, None, false, place)?)
            }
            Body::Literal(text) => Form::Literal(text.to_owned()),
            Body::Nested(open, close) => Form::Nested(open.to_owned(), close.to_owned()),
            Body::Term(term) => Form::Pattern(self.dfa(term, None, false, place)?),
            Body::Lazy(term) => Form::Pattern(self.dfa(term, None, true, place)?),
        };
        if form.matches("", false) {
            let is_lazy = matches!(lowered.body, Body::Lazy(_));
            let error = Diagnostic::error(place, format!("{subject} can match the empty text"))
                .help(helps::empty_match(&matcher.pattern, is_lazy, usage));
            return self.report(error);
        }
        if matches!(&form, Form::Pattern(dfa) if dfa.is_empty()) {
            return self.report(Diagnostic::error(place, format!("{subject} matches no text")));
        }
        let mut not_before = Form::Never;
        if !lowered.not_before.is_empty() {
            let place = matcher.not_before.as_ref().map_or(place, |pattern| pattern.place);
            let any = self.terms.add(Term::Choice(lowered.not_before.clone()));
            let dfa = self.dfa(any, None, true, place)?;
            if dfa.accepts(Dfa::START) {
                let message =
                    format!("{subject} never matches: what follows its `!` can be the empty text");
                return self.report(Diagnostic::error(place, message));
            }
            not_before = Form::Pattern(dfa);
        }
        Ok(Resolved {
            form,
            anchors,
            not_before,
            minus: lowered.minus.iter().map(|&word| word.to_owned()).collect_vec(),
            minus_keywords: lowered.minus_keywords,
            spared: lowered.spared.iter().map(|&word| word.to_owned()).collect_vec(),
            lazy: matches!(lowered.body, Body::Lazy(_)),
            then: lowered.then.cloned(),
            ..Resolved::default()
        })
    }

    fn dfa(
        &mut self,
        term: TermId,
        minus: Option<TermId>,
        shortest: bool,
        place: Place,
    ) -> Result<Dfa, Reported> {
        Dfa::new(&self.terms, term, minus, shortest).or_else(|TooLarge| {
            let error = Diagnostic::error(place, "this pattern is too large")
                .note(format!(
                    "the limit is an automaton of {MAX_STATES} states, and fewer where each is \
                     large or tells many characters apart"
                ))
                .help("match more loosely, as with `+` for a large count, and check the text in a `then` function");
            self.report(error)
        })
    }

    fn token(&mut self, token: TokenId) -> Result<Lowered<'g>, Reported> {
        if let Some(known) = &self.tokens[token.index()] {
            return known.clone();
        }
        let grammar = self.grammar;
        let mut lowered = match &grammar.tokens[token].kind {
            TokenKind::Text(matcher) => self.matcher(matcher),
            TokenKind::End | TokenKind::Empty | TokenKind::Item { .. } => Err(Reported),
        };
        if let Ok(lowered) = &mut lowered {
            let words = grammar.tokens[token].soft.iter().flat_map(|soft| &soft.words);
            lowered.spared.push_all(words.filter_map(|word| grammar.tokens[word.0].literal()));
            if let Body::Literal(text) = lowered.body
                && grammar.tokens[token].ignore_case
                && !grammar.module.ignore_case
            {
                lowered.body = Body::Term(self.terms.literal(text, true));
            }
        }
        self.tokens[token.index()] = Some(lowered.clone());
        lowered
    }

    fn matcher(&mut self, matcher: &'g Matcher) -> Result<Lowered<'g>, Reported> {
        let outer = self.enclosing.replace(&matcher.pattern);
        let lowered = self.whole(&matcher.pattern);
        self.enclosing = None;
        let not_before = matcher.not_before.as_ref().map(|pattern| self.part(pattern));
        self.enclosing = outer;
        let mut lowered = lowered?;
        if let Some(then) = &matcher.then {
            if lowered.then.is_some() || !lowered.not_before.is_empty() || lowered.subtracts() {
                let message = "`then` cannot extend a token that has its own `then`, `-` or `!`";
                return self.report(Diagnostic::error(matcher.pattern.place, message));
            }
            lowered.then = Some(then);
        }
        lowered.not_before.push_all(not_before.transpose()?);
        lowered.minus.push_all(matcher.minus_words.iter().map(String::as_str));
        if matcher.minus_keywords {
            (lowered.minus_keywords, lowered.spared) = (true, Vec::new());
        }
        Ok(lowered)
    }

    fn whole(&mut self, pattern: &'g Pattern) -> Result<Lowered<'g>, Reported> {
        if self.depth < MAX_DEPTH {
            self.depth += 1;
            let lowered = self.lower(pattern);
            self.depth -= 1;
            match lowered? {
                Lowered { body: Body::Term(term), .. } if self.terms.depth(term) > MAX_DEPTH => {}
                lowered => return Ok(lowered),
            }
        }
        let error = Diagnostic::error(pattern.place, "this pattern nests too deeply").note(
            format!("the limit is {MAX_DEPTH} levels, counting the tokens that it is made of"),
        );
        self.report(error)
    }

    fn lower(&mut self, pattern: &'g Pattern) -> Result<Lowered<'g>, Reported> {
        let mut anchors = Anchors::default();
        let body = match &pattern.kind {
            PatternKind::Token(token) => return self.token(*token),
            PatternKind::Sequence(items) | PatternKind::Choice(items) if items.len() == 1 => {
                return self.whole(&items[0]);
            }
            PatternKind::Literal(text) => Body::Literal(text),
            PatternKind::Nested { open, close } if open.is_empty() || close.is_empty() => {
                let message = "the delimiters of `nested` cannot be empty";
                return self.report(Diagnostic::error(pattern.place, message));
            }
            PatternKind::Nested { open, close } => Body::Nested(open, close),
            PatternKind::Regex(source) => {
                match regex::read(source, pattern.place, &mut self.terms) {
                    Ok(regex) => {
                        anchors = regex.anchors;
                        if regex.lazy { Body::Lazy(regex.term) } else { Body::Term(regex.term) }
                    }
                    Err(error) => return self.report(*error),
                }
            }
            PatternKind::Sequence(items) => {
                let items = self.parts(items)?;
                Body::Term(self.terms.add(Term::Sequence(items)))
            }
            PatternKind::Choice(items) => {
                let items = self.parts(items)?;
                Body::Term(self.terms.add(Term::Choice(items)))
            }
            PatternKind::Repeat(item, repeat) => {
                let item = self.part(item)?;
                Body::Term(self.repeat(item, *repeat))
            }
            PatternKind::Counted(item, times) => {
                let (item, min, max) = (self.part(item)?, times.min, times.max);
                Body::Term(self.terms.add(Term::Repeat { item, min, max }))
            }
            PatternKind::Separated { item, separator, trailing } => {
                let (item, separator) = (self.part(item), self.part(separator));
                let (item, separator) = (item?, separator?);
                let more = self.terms.add(Term::Sequence(vec![separator, item]));
                let mut items = vec![item, self.repeat(more, Repeat::ZeroOrMore)];
                if *trailing {
                    items.push(self.repeat(separator, Repeat::Optional));
                }
                Body::Term(self.terms.add(Term::Sequence(items)))
            }
        };
        let (not_before, minus) = (Vec::new(), Vec::new());
        Ok(Lowered {
            body,
            anchors,
            not_before,
            minus,
            minus_keywords: false,
            spared: Vec::new(),
            then: None,
        })
    }

    fn repeat(&mut self, item: TermId, repeat: Repeat) -> TermId {
        let (min, max) = match repeat {
            Repeat::Optional => (0, Some(1)),
            Repeat::ZeroOrMore => (0, None),
            Repeat::OneOrMore => (1, None),
        };
        self.terms.add(Term::Repeat { item, min, max })
    }

    /// Reports the errors of all the parts.
    fn parts(&mut self, patterns: &'g [Pattern]) -> Result<Vec<TermId>, Reported> {
        let parts = patterns.iter().map(|pattern| self.part(pattern)).collect_vec();
        parts.into_iter().collect()
    }

    fn part(&mut self, pattern: &'g Pattern) -> Result<TermId, Reported> {
        let token = match pattern.kind {
            PatternKind::Token(token) => Some(token.index()),
            _ => None,
        };
        if let Some(known) = token.and_then(|token| self.parts[token]) {
            return known;
        }
        let term = self.whole(pattern).and_then(|lowered| self.term_of(&lowered, pattern.place));
        if let Some(token) = token {
            self.parts[token] = Some(term);
        }
        term
    }

    fn term_of(&mut self, lowered: &Lowered, place: Place) -> Result<TermId, Reported> {
        let ignore_case = self.grammar.module.ignore_case;
        let term = match lowered.body {
            _ if lowered.then.is_some() => Err("a token with `then`"),
            _ if !lowered.not_before.is_empty() => Err("a token with `!`"),
            _ if lowered.anchors.0 != 0 => Err("a pattern with an anchor"),
            Body::Lazy(_) => Err("a lazy pattern"),
            Body::Nested(..) => Err("`nested`"),
            Body::Literal(text) => Ok(self.terms.literal(text, ignore_case)),
            Body::Term(term) => Ok(term),
        };
        let term = term.or_else(|what| {
            let help = match lowered.body {
                Body::Lazy(_) => helps::lazy_part(self.grammar, self.enclosing),
                _ => "keep it a token or skip of its own, and put the pieces together in a rule"
                    .into(),
            };
            let message = format!("{what} cannot be part of a larger token");
            self.report(Diagnostic::error(place, message).help(help))
        })?;
        if !lowered.subtracts() {
            return Ok(term);
        }
        self.subtracts_keywords_in_a_part |= lowered.minus_keywords;
        let keywords = if lowered.minus_keywords { self.keywords } else { &[] };
        let reserved = keywords.iter().filter(|word| !lowered.spared.contains(word));
        let term_of = |word| self.terms.literal(word, ignore_case || self.caseless.contains(&word));
        let words = lowered.minus.iter().chain(reserved).copied().map(term_of).collect_vec();
        let words = self.terms.add(Term::Choice(words));
        Ok(self.dfa(term, Some(words), false, place)?.to_term(&mut self.terms))
    }

    fn report<T>(&mut self, error: Diagnostic) -> Result<T, Reported> {
        self.diagnostics.push(error);
        Err(Reported)
    }
}

impl Lowered<'_> {
    fn subtracts(&self) -> bool {
        self.minus_keywords || !self.minus.is_empty()
    }
}
