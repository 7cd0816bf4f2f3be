//! Flattens tokens and skips into the runtime's tables.

use super::dfa::Dfa;
use super::dictionary::Dictionary;
use super::resolve::{Form, Resolved};
use super::{folding, regex};
use crate::collections::{CollectVec, PushAll};
use crate::model::{Grammar, TokenId};
use crate::runtime::{
    self, ANY_KEYWORD, Anchors, CLASS_BITS, Extent, Matcher, Order, Recognizer, Shape,
};

/// What a [`runtime::Lexicon`] borrows.
#[derive(Clone, Default)]
pub struct Tables {
    matchers: Vec<Matcher>,
    first_skip: u32,
    starts: Vec<u32>,
    starters: Vec<u32>,
    contender_starts: Vec<u32>,
    contenders: Vec<u32>,
    recognizers: Vec<Recognizer>,
    ascii_classes: Vec<u8>,
    ranges: Vec<u32>,
    moves: Vec<u16>,
    strings: String,
    dictionary: Dictionary,
    word_characters: Extent,
    ignore_case: bool,
    folds: Vec<(char, char)>,
}

impl Tables {
    pub fn new(grammar: &Grammar, resolved: &[Resolved]) -> Tables {
        let mut tables = Tables {
            first_skip: grammar.tokens.len() as u32,
            ignore_case: grammar.module.ignore_case,
            ..Tables::default()
        };
        let mut thens = 0..;
        for token in resolved {
            let matcher = Matcher {
                shape: match tables.shape(&token.form) {
                    Shape::Pattern(index) if token.anchors.0 != 0 => {
                        Shape::Anchored(index, token.anchors)
                    }
                    shape => shape,
                },
                then: token.then.as_ref().and_then(|_| thens.next()),
                minus: Extent::default(),
                minus_any_case: tables.shape(&token.minus_any_case),
                not_before: tables.shape(&token.not_before),
                keyword: token.keyword,
                immediate: token.immediate,
            };
            tables.matchers.push(matcher);
        }
        // These are never scanned for, but completion offers their texts.
        for token in grammar.rules.iter().filter_map(|rule| rule.leaf) {
            if let Some(text) = grammar.tokens[token].literal()
                && !grammar.tokens[token].in_rule
            {
                tables.matchers[token.index()].shape = Shape::Literal(tables.string(text));
            }
        }
        tables.dictionary =
            Dictionary::new(grammar, resolved, &mut tables.matchers, &mut tables.strings);
        if resolved.iter().any(|token| {
            token.keyword || token.anchors.has(Anchors::WORD_START | Anchors::WORD_END)
        }) {
            let edges = regex::class(r"\w").into_iter().flat_map(|it| [(it.0, 1), (it.1 + 1, 0)]);
            tables.word_characters = tables.wide_ranges(&edges.collect_vec());
        }
        tables.list_folds();
        tables.list_starters(grammar, resolved);
        tables.list_contenders();
        tables
    }

    pub fn lend(&self) -> runtime::Lexicon<'_> {
        runtime::Lexicon {
            direct: None,
            gaps: None,
            matchers: &self.matchers,
            first_skip: self.first_skip,
            starts: &self.starts,
            starters: &self.starters,
            contender_starts: &self.contender_starts,
            contenders: &self.contenders,
            recognizers: &self.recognizers,
            ascii_classes: &self.ascii_classes,
            ranges: &self.ranges,
            moves: &self.moves,
            strings: &self.strings,
            dictionary: self.dictionary.lend(),
            word_characters: self.word_characters,
            ignore_case: self.ignore_case,
            folds: &self.folds,
            thens: &[],
        }
    }

    fn shape(&mut self, form: &Form) -> Shape {
        match form {
            Form::Never => Shape::Never,
            Form::Literal(text) => Shape::Literal(self.string(text)),
            Form::Nested(open, close) => Shape::Nested(self.string(open), self.string(close)),
            Form::Pattern(dfa) => {
                let rejecting = dfa.accepting.iter().take_while(|&&accepts| !accepts);
                let recognizer = Recognizer {
                    moves: self.moves.len() as u32,
                    classes: dfa.alphabet.classes as u32,
                    first_accepting: rejecting.count() as u16,
                    ranges: self.wide_ranges(&dfa.alphabet.runs),
                };
                self.moves.extend_from_slice(&dfa.moves);
                self.ascii_classes.extend_from_slice(&dfa.ascii_classes());
                self.recognizers.push(recognizer);
                Shape::Pattern(self.recognizers.len() as u32 - 1)
            }
        }
    }

    fn string(&mut self, text: &str) -> Extent {
        let start = self.strings.len() as u32;
        self.strings.push_str(&folding::fold(text, self.ignore_case));
        Extent(start, self.strings.len() as u32)
    }

    fn wide_ranges(&mut self, runs: &[(u32, u16)]) -> Extent {
        let first = runs.partition_point(|run| run.0 <= 128).saturating_sub(1);
        let packed = runs[first..].iter().map(|run| run.0 << CLASS_BITS | u32::from(run.1));
        let packed = packed.collect_vec();
        let mut known = self.recognizers.iter().map(|recognizer| recognizer.ranges);
        known.find(|known| self.ranges[known.range()] == packed).unwrap_or_else(|| {
            let start = self.ranges.len() as u32;
            self.ranges.extend_from_slice(&packed);
            Extent(start, self.ranges.len() as u32)
        })
    }

    fn list_folds(&mut self) {
        if !self.ignore_case {
            return;
        }
        let mut used: Vec<char> = self.strings.chars().filter(|it| !it.is_ascii()).collect_vec();
        used.push_all(('a'..='z').filter(|&letter| self.strings.contains(letter)));
        used.order();
        used.dedup();
        for folded in used {
            let cases = folding::cases(folded, true).into_iter();
            let others = cases.filter(|&case| !case.is_ascii() && case != folded);
            self.folds.push_all(others.map(|case| (case, folded)));
        }
        self.folds.order();
    }

    /// Ties go to a literal, then to the earlier pattern, and last to a skip.
    fn list_starters(&mut self, grammar: &Grammar, resolved: &[Resolved]) {
        let mut order: Vec<usize> = (0..resolved.len()).collect_vec();
        order.order_by_key(|&matcher| rank(grammar, matcher));
        let mut lists = vec![Vec::new(); 256];
        for matcher in order {
            for byte in self.first_bytes(&resolved[matcher].form) {
                let list = &mut lists[byte as usize];
                if list.last() != Some(&(matcher as u32)) {
                    list.push(matcher as u32);
                }
            }
        }
        self.starts.push(0);
        for list in &lists {
            self.starters.extend_from_slice(list);
            self.starts.push(self.starters.len() as u32);
        }
    }

    fn list_contenders(&mut self) {
        let mut is_hashed = vec![false; self.matchers.len()];
        self.dictionary.keywords().for_each(|keyword| is_hashed[keyword as usize] = true);
        self.contender_starts.push(0);
        for bounds in self.starts.windows(2) {
            let starters = &self.starters[bounds[0] as usize..bounds[1] as usize];
            if starters.iter().any(|&matcher| is_hashed[matcher as usize]) {
                self.contenders.push(ANY_KEYWORD);
            }
            self.contenders.extend(starters.iter().filter(|&&it| !is_hashed[it as usize]));
            self.contender_starts.push(self.contenders.len() as u32);
        }
    }

    fn first_bytes(&self, form: &Form) -> Vec<u8> {
        match form {
            Form::Never => Vec::new(),
            Form::Literal(text) | Form::Nested(text, _) => {
                let cases =
                    text.chars().take(1).flat_map(|it| folding::cases(it, self.ignore_case));
                cases.map(|case| lead_byte(case as u32)).collect_vec()
            }
            Form::Pattern(dfa) => {
                let (row, mut bytes) = (dfa.row(Dfa::START), Vec::new());
                for (first, last, class) in dfa.alphabet.ranges() {
                    if row[class] != 0 {
                        bytes.push_all(lead_byte(first)..=lead_byte(last));
                    }
                }
                bytes
            }
        }
    }
}

/// Of two matchers, the one with the lower rank wins a tie.
pub fn rank(grammar: &Grammar, matcher: usize) -> (u8, usize) {
    let is_newline = grammar.gaps.newline == Some(TokenId::new(matcher));
    let class = match grammar.tokens.get(matcher).filter(|_| matcher < grammar.written_tokens()) {
        Some(token) if token.overlap_of.is_some() => 0,
        Some(token) if token.literal().is_some() || is_newline => 1,
        _ => 2,
    };
    (class, matcher)
}

/// The first byte of a code point in UTF-8.
fn lead_byte(code: u32) -> u8 {
    match code {
        0..0x80 => code as u8,
        0x80..0x800 => 0xC0 | (code >> 6) as u8,
        0x800..0x10000 => 0xE0 | (code >> 12) as u8,
        _ => 0xF0 | (code >> 18) as u8,
    }
}
