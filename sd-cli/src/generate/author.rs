//! Aims a sentence at each written arc, and notes what the parser finds in it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use sd_grammar::Compiled;
use sd_grammar::model::{AlternativeId, Owner, RuleId, TokenId};
use sd_grammar::written::{ArcId, Step};

use super::contents::Contents;
use super::map::{Map, Routes, TOKEN_COST, Turn};
use super::spell::{Speller, Style};
use super::walk::{Walk, Walked};
use crate::thens;

/// How many sentences are tried for one aim. Later ones are shorter and more daring.
const ATTEMPTS: u64 = 48;
/// The parser's steps for one sentence, and for each of its bytes.
const STEPS: (u64, u64) = (2_000_000, 200);
/// Some alternatives stand only in sentences of astronomical length.
const MOST_COST: u64 = 10_000 * TOKEN_COST;

/// Why no sentence has an alternative.
#[derive(Clone, Copy)]
pub enum Gap {
    Unreachable,
    Unspellable,
    TooLong,
    Refused,
    Untried,
}

pub struct Author<'c> {
    compiled: &'c Compiled,
    start: RuleId,
    size: u64,
    random: Rng,
    speller: Speller<'c>,
    map: Map<'c>,
    routes: Routes,
    /// Other routes, by the attempt that takes them.
    detours: BTreeMap<u64, Routes>,
    /// The routes that there would be if every token had a text.
    ideal_routes: Routes,
    rules_by_name: BTreeMap<&'c str, RuleId>,
    /// The arcs still to aim at, each with the node that it leaves; the next is last.
    aims: Vec<(usize, ArcId)>,
    /// By arc: whether a sentence that parsed was made along it.
    taken: Vec<bool>,
    /// By alternative: None once the parser has seen it in a tree.
    gaps: Vec<Option<Gap>>,
    seen_tokens: BTreeSet<TokenId>,
    sentences: BTreeSet<String>,
    /// Whether a search for any new sentence has failed.
    is_exhausted: bool,
}

impl<'c> Author<'c> {
    pub fn new(compiled: &'c Compiled, start: RuleId, seed: u64, size: u64) -> Self {
        let (grammar, written) = (&compiled.grammar, &compiled.written);
        let mut random = Rng::with_seed(seed);
        let speller = Speller::new(compiled, &mut random);
        let map = Map::new(compiled, speller.spellable());
        let routes = map.routes(start, || false);
        let ideal_routes =
            Map::new(compiled, vec![true; grammar.tokens.len()]).routes(start, || false);
        let nodes = (0..written.nodes.len()).filter(|&node| routes.reach(node));
        let aims = nodes.flat_map(|node| written.nodes[node].iter().map(move |&arc| (node, arc)));
        let aims = aims.filter(|&(_, arc)| map.cost_by(arc).is_some()).rev().collect();
        let gap = |id| match written.start(id) {
            node if routes.reach(node) => Some(Gap::Untried),
            node if ideal_routes.reach(node) => Some(Gap::Unspellable),
            _ => Some(Gap::Unreachable),
        };
        Author {
            gaps: grammar.alternative_ids().map(gap).collect(),
            rules_by_name: grammar
                .rule_ids()
                .map(|id| (&*grammar.rules[id].name.text, id))
                .collect(),
            taken: vec![false; written.arcs.len()],
            seen_tokens: BTreeSet::new(),
            sentences: BTreeSet::new(),
            detours: BTreeMap::new(),
            is_exhausted: false,
            compiled,
            start,
            size,
            random,
            speller,
            map,
            routes,
            ideal_routes,
            aims,
        }
    }

    /// A sentence with something that no earlier one has. None once every arc has been tried.
    pub fn covering_sentence(&mut self) -> Option<String> {
        while let Some((node, arc)) = self.aims.pop() {
            let written = &self.compiled.written.arcs[arc];
            let owner = self.compiled.grammar.alternatives[written.alternative].owner;
            // A rule's alternative is covered only once the parser has seen it.
            let wanted = matches!((&written.step, owner), (Step::Exit, Owner::Rule(_)))
                .then_some(written.alternative);
            if wanted.map_or(self.taken[arc.index()], |id| self.gap(id).is_none()) {
                continue;
            }
            match self.search(Some((node, arc)), wanted) {
                Ok(sentence) => return Some(sentence),
                Err(gap) => wanted.into_iter().for_each(|id| self.gaps[id.index()] = Some(gap)),
            }
        }
        None
    }

    pub fn new_sentence(&mut self) -> Option<String> {
        if self.is_exhausted || self.sentences.is_empty() {
            return None;
        }
        let sentence = (0..4).find_map(|_| self.search(None, None).ok());
        self.is_exhausted = sentence.is_none();
        sentence
    }

    /// For a language with fewer sentences than are asked for.
    pub fn old_sentence(&mut self) -> Option<String> {
        self.random.choice(&self.sentences).cloned()
    }

    pub fn gap(&self, alternative: AlternativeId) -> Option<Gap> {
        self.gaps[alternative.index()]
    }

    /// The tokens that the start rule leads to, but that no sentence holds.
    pub fn missing_tokens(&self) -> Vec<&'c str> {
        let nodes = self.compiled.written.nodes.iter().enumerate();
        let arcs = nodes.filter(|&(node, _)| self.ideal_routes.reach(node)).flat_map(|it| it.1);
        let tokens: BTreeSet<_> = arcs.filter_map(|&arc| self.map.token(arc)).collect();
        let missing = tokens.difference(&self.seen_tokens);
        missing.map(|&token| &*self.compiled.grammar.tokens[token].display).collect()
    }

    fn search(
        &mut self,
        aim: Option<(usize, ArcId)>,
        wanted: Option<AlternativeId>,
    ) -> Result<String, Gap> {
        for attempt in 0..ATTEMPTS {
            let route = aim.map_or(Vec::new(), |(node, arc)| self.route(node, arc, attempt));
            match self.map.cost_of(&route) {
                0..=MOST_COST => {}
                _ if attempt == 0 => return Err(Gap::TooLong),
                _ => continue,
            }
            let spare = self.size >> (attempt / 2 % 6);
            let mut walk = Walk { map: &self.map, random: &mut self.random, taken: &self.taken };
            let Some(walked) = walk.from(self.start, route, spare) else { continue };
            let style = match attempt {
                0..12 => Style::Plain,
                12..24 => Style::Broken,
                _ => Style::Wild,
            };
            let text = self.speller.spell(&walked.tokens, style, &mut self.random);
            let Some(text) = text.filter(|text| !self.sentences.contains(text)) else { continue };
            if self.confirm(&text, &walked, wanted) {
                self.sentences.insert(text.clone());
                return Ok(text);
            }
        }
        Err(Gap::Refused)
    }

    /// What fails in one place may parse in another, so later attempts come by other routes.
    fn route(&mut self, node: usize, arc: ArcId, attempt: u64) -> Vec<Turn> {
        match attempt % 12 {
            0..6 => self.routes.to(node, arc),
            _ => {
                let find = || self.map.routes(self.start, || self.random.bool());
                self.detours.entry(attempt).or_insert_with(find).to(node, arc)
            }
        }
    }

    /// If the text parses, as the tokens that were meant and with `wanted` in a tree, notes what
    /// it covers.
    fn confirm(&mut self, text: &str, meant: &Walked, wanted: Option<AlternativeId>) -> bool {
        let (grammar, steps) = (&self.compiled.grammar, STEPS.0 + STEPS.1 * text.len() as u64);
        let parsed = self.compiled.interpreter(self.start).step_limit(steps).parse_forest(text);
        let Ok(contents) = parsed.map(|forest| Contents::of(&forest)) else { return false };
        let alternatives = contents.alternatives.iter().filter_map(|(rule, position)| {
            Some(grammar.rules[*self.rules_by_name.get(&**rule)?].alternatives[*position])
        });
        let alternatives: Vec<_> = alternatives.collect();
        if !meant.tokens.iter().map(|&token| &grammar.tokens[token].display).eq(&contents.tokens)
            || wanted.is_some_and(|wanted| !alternatives.contains(&wanted))
            || thens::first_call(self.compiled, self.start, text, Some(steps)).is_some()
        {
            return false;
        }
        alternatives.iter().for_each(|id| self.gaps[id.index()] = None);
        meant.arcs.iter().for_each(|arc| self.taken[arc.index()] = true);
        self.seen_tokens.extend(&meant.tokens);
        true
    }
}
