//! Packs what the runtime knows of the grammar as written: its alternatives, arcs and names.

use super::towers::Towers;
use super::{Packer, flag, owner_symbol, symbol};
use crate::collections::{CollectVec, PushAll};
use crate::machine::Fetch;
use crate::machine::fetching::lookahead_decides;
use crate::model::{AlternativeId, Owner};
use crate::printing::Printer;
use crate::runtime::{self, Alternative, WrittenArc, rows};
use crate::written::{ArcId, Child, Groups, Step};

impl Packer<'_> {
    pub(super) fn alternatives(&mut self, groups: &[Groups]) {
        let grammar = self.grammar;
        let nodes = self.written_arcs();
        let mut sites = vec![0; grammar.tokens.len() + grammar.owners().count()];
        // The last site of each is in the machine as written, where a call reads that symbol alone.
        for (index, site) in self.tables.sites.iter().enumerate() {
            sites[site.symbol.index()] = index as u32;
        }
        for id in grammar.alternative_ids() {
            let owner = grammar.alternatives[id].owner;
            let symbol = owner_symbol(grammar, owner);
            let position =
                grammar.alternatives_of(owner).iter().take_while(|&&other| other != id).count()
                    as u32;
            let flags = flag(Alternative::GROUP, matches!(owner, Owner::Group(_)))
                | flag(Alternative::INLINES_GROUPS, groups[id.index()] == Groups::Inline)
                | flag(Alternative::KNOWN_MISTAKE, grammar.alternatives[id].error.is_some())
                | flag(Alternative::PREFERRED, grammar.alternatives[id].preferred)
                | flag(
                    Alternative::BY_PATH,
                    matches!(self.layout.fetches[id.index()], Fetch::ByPath),
                )
                | flag(
                    Alternative::RECORDS_SELF,
                    self.layout.records_self[grammar.owner_index(owner)],
                );
            let scoped = grammar.gaps.scoped_rules.iter().find(|it| Owner::Rule(it.0) == owner);
            let flags =
                flags | scoped.map_or(0, |it| (it.1 as u32 + 1) << Alternative::SCOPE_SHIFT);
            let (site, written) = (sites[symbol as usize], nodes[self.written.start(id)]);
            self.tables
                .alternatives
                .push(rows::alternative([symbol, position, site, written, flags]));
        }
    }

    pub(super) fn towers(&mut self, towers: &Towers) {
        let tables = &mut self.tables;
        for &(lowest, rest) in &towers.towers {
            let top = tables.alternatives[rest.index()];
            tables.alternatives.push(Alternative { flags: 0, ..top });
            tables.towers.push([lowest.0, rest.0]);
        }
        tables.climbers.push_all(towers.climbers.iter().map(|climber| climber.of));
    }

    /// Returns the index of each written node. Each group's choice of alternative follows them.
    fn written_arcs(&mut self) -> Vec<u32> {
        let (grammar, written) = (self.grammar, self.written);
        let enters = |arc: &&ArcId| matches!(written.child(**arc), Some(Child::Group(_)));
        let sizes =
            written.nodes.iter().map(|arcs| arcs.len() + arcs.iter().filter(enters).count());
        let sizes = sizes.chain(written.groups.iter().map(|(starts, _)| starts.len()));
        let nodes: Vec<u32> = sizes
            .scan(0, |next, size| Some(std::mem::replace(next, *next + size as u32 + 1)))
            .collect_vec();

        let is_outermost = |id: AlternativeId| grammar.outermost(id) == id;
        let decides: Vec<bool> = grammar
            .alternative_ids()
            .map(|id| is_outermost(id) && lookahead_decides(written, id))
            .collect_vec();
        for arcs in &written.nodes {
            for &id in arcs {
                let (arc, to) = (&written.arcs[id], nodes[written.arcs[id].to]);
                let packed = match &arc.step {
                    Step::Not(tokens) if decides[grammar.outermost(arc.alternative).index()] => {
                        rows::not(self.set(tokens.clone()), to)
                    }
                    Step::Empty | Step::Not(_) => rows::empty(to),
                    Step::Child(child) => {
                        rows::child(symbol(grammar, *child), self.key(id, *child), to)
                    }
                    Step::Exit => rows::exit(arc.alternative.0, to),
                };
                self.tables.arcs.push(packed);
                if let Step::Child(Child::Group(group)) = arc.step {
                    self.tables.arcs.push(rows::enter(nodes[written.nodes.len() + group.index()]));
                }
            }
            self.tables.arcs.push(WrittenArc::End);
        }
        for (starts, _) in &written.groups {
            self.tables.arcs.push_all(
                starts.iter().map(|&start| rows::empty(nodes[start])).chain([WrittenArc::End]),
            );
        }
        nodes
    }

    fn key(&self, arc: ArcId, child: Child) -> u32 {
        const NO_FIELD: u32 = runtime::UNRECORDED.0 - 1;
        match self.layout.fetches[self.written.arcs[arc].alternative.index()] {
            _ if !self.layout.records(&[arc]) => runtime::UNRECORDED.0,
            Fetch::ByPath => self.layout.field(arc).map_or(NO_FIELD, |field| field as u32),
            Fetch::InOrder(_) | Fetch::BySymbol => symbol(self.grammar, child),
        }
    }

    pub(super) fn names(&mut self) {
        let grammar = self.grammar;
        let tokens = grammar.tokens.iter().map(|token| token.display.as_str());
        let rules = grammar.rules.iter().map(|rule| rule.name_in_trees());
        let groups = grammar.groups.iter().map(|group| group.label.text.as_str());
        let displays = grammar.rules.iter().map(|rule| rule.display.as_deref().unwrap_or_default());
        let printer = Printer { grammar, is_bare: true };
        let skips = grammar.skips.iter().map(|skip| printer.pattern(&skip.pattern)).collect_vec();
        for name in tokens
            .chain(rules)
            .chain(groups)
            .chain(displays)
            .chain(grammar.groups.iter().map(|_| ""))
            .chain(skips.iter().map(String::as_str))
        {
            self.tables.names.push_str(name);
            self.tables.name_ends.push(self.tables.names.len() as u32);
        }
    }
}
