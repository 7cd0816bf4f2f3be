//! Packs the machines into the runtime's tables: the merged one if there is one, then the one as
//! written.

mod afters;
mod alternatives;
mod choices;
mod known_mistakes;
mod states;
mod towers;

use self::choices::Rows;
pub use self::known_mistakes::KnownMistakes;
use self::towers::Towers;
use super::{Layout, Machine, StateId};
use crate::bits::TokenSet;
use crate::collections::{CollectVec, Map, PushAll};
use crate::model::{Grammar, Owner};
use crate::runtime::{self, Alternative, Site, State, WrittenArc};
use crate::written::{Child, Written};

/// The owned form of [`runtime::Tables`], which describes the fields.
#[derive(Default)]
pub struct Tables {
    pub token_count: u32,
    pub states: Vec<State>,
    pub written_roots: Vec<u32>,
    pub pages: Vec<u32>,
    pub choices: Vec<u32>,
    pub moves: Vec<runtime::Move>,
    pub sites: Vec<Site>,
    pub entries: Vec<u32>,
    pub afters: Vec<u32>,
    pub alternatives: Vec<Alternative>,
    pub towers: Vec<[u32; 2]>,
    pub sets: Vec<u64>,
    pub set_words: u32,
    pub twins: Vec<u32>,
    pub arcs: Vec<WrittenArc>,
    pub names: String,
    pub name_ends: Vec<u32>,
    pub has_looseness: bool,
    pub has_preferences: bool,
    pub known_mistakes: Option<KnownMistakes>,
    /// How many of the sites are those of the first machine.
    pub running_sites: usize,
    /// The climbers of that machine's states follow them. For each, the state that it stands for.
    pub climbers: Vec<StateId>,
}

/// A state has more moves than a [`runtime::Choice`] can count.
pub struct TooManyMoves {
    pub owner: Option<Owner>,
    pub moves: usize,
}

impl Tables {
    pub fn new(
        grammar: &Grammar,
        written: &Written,
        plain: &Machine,
        merged: Option<&Machine>,
        layout: &Layout,
    ) -> Result<Tables, TooManyMoves> {
        let tables = Tables {
            token_count: grammar.tokens.len() as u32,
            set_words: grammar.tokens.len().div_ceil(64) as u32,
            twins: plain.twins.iter().map(|token| token.0).collect_vec(),
            has_looseness: plain.entries.iter().any(|entry| entry.has_looseness()),
            has_preferences: grammar.alternatives.iter().any(|alternative| alternative.preferred),
            ..Tables::default()
        };
        let (towers, none) = (
            merged.map(|merged| Towers::new(grammar, merged)).unwrap_or_default(),
            Towers::default(),
        );
        let (sets, rows) = (Map::new(), Rows::default());
        let mut packer = Packer { grammar, written, layout, tables, sets, rows };
        let recursions = states::right_recursions(grammar, plain);
        packer.machine(merged.unwrap_or(plain), &towers, &recursions)?;
        packer.tables.running_sites = packer.tables.sites.len();
        if merged.is_some() {
            let first = packer.tables.states.len() as u32;
            packer.tables.written_roots.push_all(plain.roots.iter().map(|root| first + root.1.0));
            packer.machine(plain, &none, &recursions)?;
        }
        packer.known_mistakes(plain)?;
        packer.alternatives(&plain.groups);
        packer.towers(&towers);
        packer.names();
        (packer.tables.pages, packer.tables.choices) = (packer.rows.pages, packer.rows.choices);
        Ok(packer.tables)
    }

    /// The size of the tables that grow faster than the grammar.
    pub fn cells(&self) -> usize {
        self.pages.len()
            + self.choices.len()
            + self.moves.len()
            + self.afters.len()
            + self.sets.len()
    }

    pub fn lend<'a>(&'a self, lexicon: runtime::Lexicon<'a>) -> runtime::Tables<'a> {
        runtime::Tables {
            lexicon,
            token_count: self.token_count,
            states: &self.states,
            written_roots: &self.written_roots,
            pages: &self.pages,
            choices: &self.choices,
            moves: &self.moves,
            sites: &self.sites,
            entries: &self.entries,
            afters: &self.afters,
            alternatives: &self.alternatives,
            towers: &self.towers,
            sets: &self.sets,
            set_words: self.set_words,
            twins: &self.twins,
            arcs: &self.arcs,
            names: &self.names,
            name_ends: &self.name_ends,
            has_looseness: self.has_looseness,
            has_preferences: self.has_preferences,
            known_mistakes: self.known_mistakes.as_ref().map(KnownMistakes::lend),
        }
    }
}

/// The number by which the runtime knows a token, rule or group. A leaf rule has its token's.
pub fn symbol(grammar: &Grammar, child: Child) -> u32 {
    match child {
        Child::Token(token) => token.0,
        Child::Rule(rule) => owner_symbol(grammar, Owner::Rule(rule)),
        Child::Group(group) => owner_symbol(grammar, Owner::Group(group)),
    }
}

fn owner_symbol(grammar: &Grammar, owner: Owner) -> u32 {
    let own = (grammar.tokens.len() + grammar.owner_index(owner)) as u32;
    grammar.leaf_of(owner).map_or(own, |token| token.0)
}

fn flag(flag: u32, is_set: bool) -> u32 {
    if is_set { flag } else { 0 }
}

struct Packer<'a> {
    grammar: &'a Grammar,
    written: &'a Written,
    layout: &'a Layout,
    tables: Tables,
    sets: Map<TokenSet, u32>,
    rows: Rows<'a>,
}

impl Packer<'_> {
    fn set(&mut self, set: TokenSet) -> u32 {
        let (index, tables) = (self.sets.len() as u32, &mut self.tables);
        *self.sets.entry(set).or_insert_with(|set| {
            tables.sets.extend_from_slice(set.words());
            tables.sets.resize(((index + 1) * tables.set_words) as usize, 0);
            index
        })
    }
}
