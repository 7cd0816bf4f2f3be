//! Texts that tokens and skips match, for witnesses and generated sentences.

use super::Lexicon;
use super::dfa::Dfa;
use super::resolve::Form;
use crate::collections::{CollectVec, Set};
use crate::model::TokenId;
use crate::runtime;
use crate::runtime::Order;

/// The characters that samples use where they can, the most readable first.
pub const READABLE: &str = "abcxyzdefghijklmnopqrstuvw1234567890ABCXYZDEFGHIJKLMNOPQRSTUVW \
                        _-+*/.,:;=<>!?#$%&@^|~()[]{}'\"`\\\n\té日";
const MAX_SAMPLES: usize = 6;
/// How many moves of an automaton are tried for samples.
const MAX_MOVES: usize = 48;
/// How many characters a random text takes before it heads for its end.
const MAX_RANDOM_LENGTH: usize = 12;

impl Lexicon {
    /// A few short, readable texts that the token matches. Those that no other token matches come
    /// first. A token with `then` has none.
    pub fn samples(&self, token: TokenId) -> Vec<String> {
        let tables = self.lend();
        let token = TokenId(tables.base(runtime::TokenId(token.0)).0);
        if token.0 >= tables.first_skip {
            return Vec::new();
        }
        let mut samples = self.texts(token.index());
        if samples.len() > 1 {
            samples.order_by_cached_key(|text| {
                let byte = text.as_bytes()[0] as usize;
                let range = tables.starts[byte] as usize..tables.starts[byte + 1] as usize;
                let mut others = tables.starters[range].iter().filter(|&&other| other != token.0);
                others.any(|&other| tables.matches_whole(other, text))
            });
        }
        samples.truncate(MAX_SAMPLES);
        samples
    }

    /// A random text that the token matches. `below` gives a number below its argument.
    pub fn random_text(
        &self,
        token: TokenId,
        below: &mut dyn FnMut(usize) -> usize,
    ) -> Option<String> {
        if let Some(dfa) = self.dfa(token.index()) {
            let paths = Paths::new(dfa);
            // A text may be a subtracted word.
            let mut texts = (0..8).map(|_| paths.random(below));
            if let Some(text) = texts.find(|text| self.lend().matches_whole(token.0, text)) {
                return Some(text);
            }
        }
        self.texts(token.index()).into_iter().next()
    }

    /// Texts that are skipped; a plain space comes first if it is one.
    pub fn separators(&self) -> Vec<String> {
        let tables = self.lend();
        let skips = tables.first_skip..self.resolved.len() as u32;
        let is_skipped = |text: &&str| skips.clone().any(|skip| tables.matches_whole(skip, text));
        let mut separators: Vec<String> =
            [" ", "\n", "\t"].into_iter().filter(is_skipped).map(str::to_owned).collect_vec();
        let line_ends_are_skipped = is_skipped(&"\n");
        for skip in skips.clone() {
            let Some(mut text) = self.texts(skip as usize).into_iter().next() else { continue };
            // A line comment would take in the next token.
            if line_ends_are_skipped && tables.matches_whole(skip, &format!("{text}a")) {
                text.push('\n');
            }
            if !separators.contains(&text) {
                separators.push(text);
            }
        }
        separators
    }

    /// Texts of a token or skip, the plainest first.
    pub(super) fn texts(&self, matcher: usize) -> Vec<String> {
        let mut texts = match self.resolved.get(matcher).map(|token| &token.form) {
            None | Some(Form::Never) => Vec::new(),
            Some(Form::Literal(text)) => vec![text.clone()],
            Some(Form::Nested(open, close)) => {
                ["", "a", " "].map(|inside| format!("{open}{inside}{close}")).into()
            }
            Some(Form::Pattern(dfa)) => Paths::new(dfa).samples(),
        };
        let tables = self.lend();
        texts.retain(|text| tables.matches_whole(matcher as u32, text));
        texts
    }
}

/// The shortest text that leads from a live state to an accepting one.
pub fn shortest_ending(dfa: &Dfa, state: usize) -> String {
    if dfa.accepts(state) { String::new() } else { Paths::new(dfa).finish(String::new(), state) }
}

/// The shortest ways through an automaton.
struct Paths<'a> {
    dfa: &'a Dfa,
    /// Each class with some of its characters, the most readable first.
    classes: Vec<(usize, Vec<char>)>,
    /// For each state that does not accept, the first move towards one that does.
    onwards: Vec<Option<(char, usize)>>,
}

impl<'a> Paths<'a> {
    fn new(dfa: &'a Dfa) -> Self {
        let mut characters = vec![Vec::new(); dfa.alphabet.classes];
        let mut order = Vec::new();
        let mut offer = |character: char, class: usize, last_resort: bool| {
            if characters[class].is_empty() {
                order.push(class);
            } else if last_resort {
                return;
            }
            characters[class].push(character);
        };
        let ascii = dfa.ascii_classes();
        for character in READABLE.chars() {
            let class = ascii.get(character as usize).map(|&class| class as usize);
            offer(character, class.unwrap_or_else(|| dfa.alphabet.class_of(character)), false);
        }
        for (first, _, class) in dfa.alphabet.ranges() {
            offer(char::from_u32(first).unwrap_or_default(), class, true);
        }
        let classes = order
            .into_iter()
            .map(|class| (class, std::mem::take(&mut characters[class])))
            .collect_vec();

        let mut arrivals = vec![Vec::new(); dfa.states()];
        for (class, characters) in &classes {
            for state in Dfa::START..dfa.states() {
                arrivals[dfa.row(state)[*class] as usize].push((characters[0], state));
            }
        }
        let mut onwards = vec![None; dfa.states()];
        let mut queue = (0..dfa.states()).filter(|&state| dfa.accepts(state)).collect_vec();
        let mut head = 0;
        while let Some(&state) = queue.get(head) {
            head += 1;
            for &(character, source) in &arrivals[state] {
                if !dfa.accepts(source) && onwards[source].is_none() {
                    onwards[source] = Some((character, state));
                    queue.push(source);
                }
            }
        }
        Paths { dfa, classes, onwards }
    }

    /// A text through each of the moves nearest to the start.
    fn samples(&self) -> Vec<String> {
        let mut texts = vec![self.finish(String::new(), Dfa::START)];
        let mut queue = vec![(String::new(), Dfa::START)];
        let mut head = 0;
        while head < queue.len() && texts.len() < MAX_MOVES {
            let (prefix, state) = queue[head].clone();
            head += 1;
            for (characters, next) in self.moves(state).take(MAX_MOVES) {
                for character in characters.iter().take(3) {
                    texts.push(self.finish(format!("{prefix}{character}"), next));
                }
                if queue.iter().all(|known| known.1 != next) {
                    queue.push((format!("{prefix}{}", characters[0]), next));
                }
            }
        }
        texts.order_by_cached_key(|text| {
            let is_odd = |it: char| !(it.is_ascii_graphic() || it == ' ' || it == '\n');
            (text.contains(is_odd), text.chars().count())
        });
        let mut seen = Set::new();
        texts.retain(|text| seen.insert(text.clone()));
        texts
    }

    fn random(&self, below: &mut dyn FnMut(usize) -> usize) -> String {
        let (mut text, mut state) = (String::new(), Dfa::START);
        for _ in 0..MAX_RANDOM_LENGTH {
            let moves = self.moves(state).collect_vec();
            if moves.is_empty() || self.dfa.accepts(state) && below(3) == 0 {
                break;
            }
            let (characters, next) = moves[below(moves.len())];
            text.push(characters[below(characters.len())]);
            state = next;
        }
        self.finish(text, state)
    }

    fn moves(&self, state: usize) -> impl Iterator<Item = (&[char], usize)> {
        let row = self.dfa.row(state);
        let moves = self.classes.iter().map(|(class, it)| (&it[..], row[*class] as usize));
        moves.filter(|&(_, next)| next != Dfa::DEAD)
    }

    fn finish(&self, mut text: String, mut state: usize) -> String {
        while let Some((character, next)) = self.onwards[state] {
            text.push(character);
            state = next;
        }
        text
    }
}
