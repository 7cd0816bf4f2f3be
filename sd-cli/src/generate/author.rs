//! Aims a sentence at each arc and exit of the diagrams, and notes what the parser finds in it.

use std::collections::{BTreeMap, BTreeSet};

use sd_grammar::bits::TokenSet;
use sd_grammar::diagrams::{Carried, Diagrams, NodeId};
use sd_grammar::graph::reachable;
use sd_grammar::machine::Action;
use sd_grammar::model::{AlternativeId, Owner, Symbol, TokenId};
use sd_grammar::runtime::{Budget, inspect};
use sd_grammar::sentences::{Dice, Freedom, NoContext, Piece, Sentences, Speller, Style, Tokens};
use sd_grammar::written::Child;
use sd_grammar::{Compiled, ErrorKind};

use crate::thens;

/// How many sentences are tried for one aim. Later ones are shorter and more daring.
const ATTEMPTS: usize = 48;
/// The parser's steps for one sentence, and for each of its bytes.
const PARSING_STEPS: (u64, u64) = (2_000_000, 200);
const WRITING_STEPS: u64 = 100_000_000;

/// Why no sentence has an alternative.
#[derive(Clone, Copy)]
pub enum Gap {
    Unreachable,
    /// It has an `#[error]`, or only such alternatives lead to it.
    KnownMistake,
    Unspellable,
    TooLong,
    Refused,
    Untried,
}

/// A way on from a node: the index of an arc, or None for ending there.
type Way = (NodeId, Option<usize>);

/// Something to cover. Levels make several copies of a rule, and any of them will do.
#[derive(Default)]
struct Aim {
    copies: Vec<Way>,
    /// The rule's alternative that ends there. It is covered only once the parser has seen it.
    ends: Option<AlternativeId>,
    /// Whether a sentence that parsed was written along it.
    is_taken: bool,
}

pub struct Author<'c> {
    compiled: &'c Compiled,
    diagrams: &'c Diagrams,
    sentences: Sentences<'c>,
    speller: Speller<'c>,
    dice: Dice,
    size: u32,
    aims: Vec<Aim>,
    aim_of: BTreeMap<Way, usize>,
    /// How many of the aims have had their turn.
    tried: usize,
    /// By alternative: None once the parser has seen it in a tree.
    gaps: Vec<Option<Gap>>,
    seen_tokens: TokenSet,
    texts: BTreeSet<String>,
    /// Whether a search for any new sentence has failed.
    is_exhausted: bool,
}

impl<'c> Author<'c> {
    /// The diagrams have one root, and only tokens that have a text.
    pub fn new(
        compiled: &'c Compiled,
        diagrams: &'c Diagrams,
        sentences: Sentences<'c>,
        seed: u64,
        size: u32,
    ) -> Self {
        let (aims, aim_of) = aims(compiled, diagrams);
        let (speller, gaps) = (Speller::new(compiled), gaps(compiled, diagrams));
        Author {
            compiled,
            diagrams,
            sentences,
            speller,
            dice: Dice(seed),
            size,
            aims,
            aim_of,
            tried: 0,
            gaps,
            seen_tokens: TokenSet::new(),
            texts: BTreeSet::new(),
            is_exhausted: false,
        }
    }

    /// A sentence with something that no earlier one has. None once every aim has been tried.
    pub fn covering_sentence(&mut self) -> Option<String> {
        while let Some(&Aim { ref copies, ends, is_taken }) = self.aims.get(self.tried) {
            self.tried += 1;
            if is_taken && ends.is_none_or(|id| self.gap(id).is_none()) {
                continue;
            }
            let wanted = ends.filter(|&id| self.gap(id).is_some());
            match self.search(&copies.clone(), wanted) {
                Ok(sentence) => return Some(sentence),
                Err(gap) => wanted.into_iter().for_each(|id| self.gaps[id.index()] = Some(gap)),
            }
        }
        None
    }

    pub fn new_sentence(&mut self) -> Option<String> {
        if self.is_exhausted || self.texts.is_empty() {
            return None;
        }
        let root = self.diagrams.entries[self.diagrams.roots[0].1].start;
        let ways = (0..self.diagrams.nodes[root].arcs.len()).map(|arc| (root, Some(arc)));
        let ways = Vec::from_iter(ways);
        let sentence = (0..4).find_map(|_| self.search(&ways, None).ok());
        self.is_exhausted = sentence.is_none();
        sentence
    }

    /// For a language with fewer sentences than are asked for.
    pub fn old_sentence(&mut self) -> Option<String> {
        self.texts.iter().nth(self.dice.below(self.texts.len().max(1))).cloned()
    }

    pub fn gap(&self, alternative: AlternativeId) -> Option<Gap> {
        self.gaps[alternative.index()]
    }

    /// The tokens that the start rule leads to, but that no sentence holds.
    pub fn missing_tokens(&self) -> Vec<&'c str> {
        let Compiled { grammar, written, .. } = self.compiled;
        let reached = grammar
            .alternative_ids()
            .filter(|&id| !matches!(self.gap(id), Some(Gap::Unreachable | Gap::KnownMistake)));
        let tokens =
            reached.flat_map(|id| written.children_of(id)).filter_map(|(_, child)| match child {
                Child::Token(token) => Some(token),
                _ => None,
            });
        let missing = TokenSet::from_iter(tokens).difference(&self.seen_tokens);
        missing.iter().map(|token| &*grammar.tokens[token].display).collect()
    }

    /// A new sentence that goes one of the `ways`, and has `wanted` in a tree.
    fn search(&mut self, ways: &[Way], wanted: Option<AlternativeId>) -> Result<String, Gap> {
        let first = self.dice.below(ways.len());
        for attempt in 0..ATTEMPTS {
            let way = ways[(first + attempt) % ways.len()];
            let Some(tokens) = self.write(way, attempt)? else { continue };
            let style = if attempt < ATTEMPTS / 2 { Style::Varied } else { Style::Wild };
            let text =
                self.speller.spell(&tokens, style, &mut self.dice, &mut Budget::new(u64::MAX));
            let Some(text) = text.filter(|text| !self.texts.contains(text)) else { continue };
            if self.confirm(&text, &tokens, wanted)? {
                let taken = self.sentences.trail.iter().chain([&way]);
                taken
                    .filter_map(|way| self.aim_of.get(way))
                    .for_each(|&aim| self.aims[aim].is_taken = true);
                self.texts.insert(text.clone());
                return Ok(text);
            }
        }
        Err(Gap::Refused)
    }

    fn write(&mut self, (node, arc): Way, attempt: usize) -> Result<Option<Tokens>, Gap> {
        let (budget, at) = (&mut Budget::new(WRITING_STEPS), &self.diagrams.nodes[node]);
        let mut next = TokenSet::all(self.diagrams.token_count);
        let phrase = match arc.map(|arc| &at.arcs[arc]) {
            Some(arc) => {
                let pieces = [Piece::Symbol(arc.carries), Piece::Rest(arc.to)];
                self.sentences.guard(arc).into_iter().chain(pieces).collect()
            }
            None => {
                next = next.difference(&at.exits[attempt % at.exits.len()].unless);
                vec![Piece::Next(next.clone())]
            }
        };
        // What fails in one place may parse in another, so later attempts come by other ways.
        let dice = (attempt % 12 >= 6).then_some(&mut self.dice);
        let context = match self.sentences.context_of_rest(node, &next, dice, budget) {
            Ok(context) => context,
            Err(NoContext::TooLong) if attempt == 0 => return Err(Gap::TooLong),
            Err(_) => return Ok(None),
        };
        let (one_in, tokens) = ([1, 1, 2][self.dice.below(3)], self.size >> (attempt / 2 % 6));
        let freedom = Freedom { one_in, tokens, is_shared: true };
        Ok(self.sentences.write(&context.around(&phrase), freedom, &mut self.dice, budget))
    }

    /// If the text parses, as the tokens that were `meant` and with `wanted` in a tree, notes what
    /// it covers.
    fn confirm(
        &mut self,
        text: &str,
        meant: &[TokenId],
        wanted: Option<AlternativeId>,
    ) -> Result<bool, Gap> {
        let (compiled, start) = (self.compiled, self.diagrams.roots[0].0);
        let steps = PARSING_STEPS.0 + PARSING_STEPS.1 * text.len() as u64;
        let mut parser = compiled.interpreter(start).refusing_known_mistakes().step_limit(steps);
        let forest = match parser.parse_forest(text) {
            Ok(forest) => inspect::unfolded(forest),
            // Empty rules can make the tree of a very short text astronomical.
            Err(error) if error.kind() == ErrorKind::Limit && meant.len() < 8 => {
                return Err(Gap::TooLong);
            }
            Err(_) => return Ok(false),
        };
        let mut seen = Vec::new();
        for node in inspect::nodes(&forest) {
            let alternatives = &compiled.grammar.rules[compiled.rule_of(&node)].alternatives;
            seen.extend(inspect::alternatives(&node).map(|position| alternatives[position]));
        }
        let base = |&kind: &TokenId| compiled.grammar.gaps.base(kind);
        let is_confirmed = inspect::tokens(&forest)
            .iter()
            .map(|it| base(&TokenId(it.kind.0)))
            .eq(meant.iter().map(base))
            && wanted.is_none_or(|wanted| seen.contains(&wanted))
            && thens::first_call(compiled, start, text, Some(steps), false).is_none();
        if is_confirmed {
            seen.iter().for_each(|id| self.gaps[id.index()] = None);
            meant.iter().for_each(|token| _ = self.seen_tokens.insert(base(token)));
        }
        Ok(is_confirmed)
    }
}

/// The aims, and which of them each way is a copy of.
fn aims(compiled: &Compiled, diagrams: &Diagrams) -> (Vec<Aim>, BTreeMap<Way, usize>) {
    let (mut aims, mut aim_of) = (Vec::<Aim>::new(), BTreeMap::new());
    let (mut places, mut known) = (BTreeMap::new(), BTreeMap::new());
    for (index, node) in
        diagrams.nodes.iter().enumerate().filter(|(_, it)| it.entry != diagrams.roots[0].1)
    {
        // Copies of a node have the same written arcs ahead of them. Only after a left operand does
        // each level see other operators, so there the rule alone counts.
        let moves = &compiled.machine.states[node.state].moves;
        let is_after_operand =
            moves.iter().any(|step| matches!(step.action, Action::Return { .. }));
        let ahead = moves.iter().flat_map(|step| &step.arcs).filter(|_| !is_after_operand);
        let (ahead, fresh) =
            ((diagrams.entries[node.entry].rule, BTreeSet::from_iter(ahead)), places.len());
        let place = *places.entry(ahead).or_insert(fresh);
        let arcs = node.arcs.iter().enumerate().map(|(index, arc)| match arc.carries {
            Carried::Token(token) => {
                (Some(index), Some(Symbol::Token(compiled.grammar.gaps.base(token))), None)
            }
            Carried::Entry(entry) => {
                (Some(index), Some(Symbol::Rule(diagrams.entries[entry].rule)), None)
            }
        });
        for (arc, symbol, ends) in
            arcs.chain(node.exits.iter().map(|exit| (None, None, exit.alternative)))
        {
            let aim = *known.entry((place, symbol, ends)).or_insert_with(|| {
                let is_of_a_rule = |&id: &AlternativeId| {
                    matches!(compiled.grammar.alternatives[id].owner, Owner::Rule(_))
                };
                aims.push(Aim { ends: ends.filter(is_of_a_rule), ..Aim::default() });
                aims.len() - 1
            });
            aims[aim].copies.push((NodeId::new(index), arc));
            aim_of.insert((NodeId::new(index), arc), aim);
        }
    }
    (aims, aim_of)
}

/// By alternative: what is known before any sentence is made.
fn gaps(compiled: &Compiled, diagrams: &Diagrams) -> Vec<Option<Gap>> {
    let Compiled { grammar, written, .. } = compiled;
    let start = diagrams.roots[0].0;
    let is_valid = |id| grammar.alternatives[grammar.outermost(id)].error.is_none();
    let [reached, validly] = [false, true].map(|only_valid| {
        let arcs = written.arcs.iter().filter(|arc| !only_valid || is_valid(arc.alternative));
        let calls = arcs.filter_map(|arc| match arc.leaf.as_ref()?.symbol {
            Symbol::Rule(rule) => Some((grammar.rule_of(arc.alternative).index(), rule.index())),
            Symbol::Token(_) => None,
        });
        reachable(grammar.rules.len(), [start.index()], calls)
    });
    let gap = |id| match grammar.rule_of(id).index() {
        rule if !reached[rule] => Gap::Unreachable,
        rule if !validly[rule] || !is_valid(id) => Gap::KnownMistake,
        _ => Gap::Refused,
    };
    let mut gaps = Vec::from_iter(grammar.alternative_ids().map(gap).map(Some));
    let ideal = Diagrams::of_sentences(compiled, start, TokenSet::all(diagrams.token_count));
    for (diagrams, gap) in [(&ideal, Gap::Unspellable), (diagrams, Gap::Untried)] {
        let exits = diagrams.nodes.iter().flat_map(|node| &node.exits);
        exits.filter_map(|exit| exit.alternative).for_each(|id| gaps[id.index()] = Some(gap));
    }
    gaps
}
