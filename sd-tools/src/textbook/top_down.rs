//! FIRST, FOLLOW and select sets, and the LL(1) test.

use std::collections::BTreeSet;

use super::sheets::{Arc, Sheet, Sheets};
use super::{Grid, Membership, words};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::graph::reachable;
use sd_grammar::model::{Grammar, RuleId, Symbol, TokenId};

pub struct TopDown<'g> {
    grammar: &'g Grammar,
    sheets: Sheets,
    /// By node: whether a start rule leads to it.
    is_used: Vec<bool>,
    /// By node: the tokens that the rest of its rule can begin with.
    first: Vec<TokenSet>,
    /// By node: the tokens before which that rest can be empty. Only a `!` makes them matter.
    empty: Vec<TokenSet>,
    /// By node: the tokens that can follow the rules that lead to it.
    follow: Vec<TokenSet>,
    /// By rule.
    rule_follow: Vec<TokenSet>,
}

impl<'g> TopDown<'g> {
    pub fn new(compiled: &'g Compiled) -> Self {
        let (grammar, sheets) =
            (&compiled.grammar, Sheets::new(&compiled.grammar, &compiled.written));
        let none = vec![TokenSet::new(); sheets.nodes.len()];
        let mut sets = TopDown {
            grammar,
            is_used: used_nodes(grammar, &sheets),
            sheets,
            first: none.clone(),
            empty: none.clone(),
            follow: none,
            rule_follow: vec![TokenSet::new(); grammar.rules.len()],
        };
        grammar.start_rules().for_each(|id| _ = sets.rule_follow[id.index()].insert(TokenId::END));
        while sets.grow_first() {}
        while sets.grow_follow() {}
        sets
    }

    fn grow_first(&mut self) -> bool {
        let mut grew = false;
        for (index, node) in self.sheets.nodes.iter().enumerate().rev() {
            for arc in &node.arcs {
                let (first, empty) = self.through(arc);
                grew |= self.first[index].insert_all(&first) | self.empty[index].insert_all(&empty);
            }
        }
        grew
    }

    fn grow_follow(&mut self) -> bool {
        let mut grew = false;
        for sheet in &self.sheets.sheets {
            for rule in &sheet.rules {
                for &start in &self.sheets.starts[rule.index()] {
                    grew |= self.follow[start].insert_all(&self.rule_follow[rule.index()]);
                }
            }
            for node in sheet.nodes.clone().filter(|&node| self.is_used[node]) {
                let follow = self.follow[node].clone();
                for arc in &self.sheets.nodes[node].arcs {
                    let Some(to) = arc.to else { continue };
                    grew |= self.follow[to].insert_all(&follow);
                    if let Some(Symbol::Rule(rule)) = arc.carries {
                        let callee = &mut self.rule_follow[rule.index()];
                        grew |= callee.insert_all(&self.first[to])
                            | callee.insert_all(&self.empty[to].intersection(&follow));
                    }
                }
            }
        }
        grew
    }

    fn of_rule(&self, sets: &[TokenSet], rule: RuleId) -> TokenSet {
        self.sheets.starts[rule.index()].iter().flat_map(|&start| sets[start].iter()).collect()
    }

    /// `first` and `empty` for the paths that begin with an arc.
    fn through(&self, arc: &Arc) -> (TokenSet, TokenSet) {
        let (mut first, mut empty) = match arc.carries {
            Some(Symbol::Token(token)) => (TokenSet::from_iter([token]), TokenSet::new()),
            Some(Symbol::Rule(rule)) => {
                (self.of_rule(&self.first, rule), self.of_rule(&self.empty, rule))
            }
            None => (TokenSet::new(), TokenSet::all(self.grammar.tokens.len())),
        };
        if let Some(to) = arc.to {
            first.insert_all(&empty.intersection(&self.first[to]));
            empty = empty.intersection(&self.empty[to]);
        }
        (first.difference(&arc.unless), empty.difference(&arc.unless))
    }

    fn select(&self, arc: &Arc, follow: &TokenSet) -> TokenSet {
        let (mut first, empty) = self.through(arc);
        first.insert_all(&empty.intersection(follow));
        first
    }

    /// The arcs that leave a rule's start nodes, each with its select set.
    fn first_arcs(&self, rule: RuleId) -> impl Iterator<Item = (&Arc, TokenSet)> {
        let starts = self.sheets.starts[rule.index()].iter();
        let arcs = starts.flat_map(|&start| &self.sheets.nodes[start].arcs);
        arcs.map(move |arc| (arc, self.select(arc, &self.rule_follow[rule.index()])))
    }

    /// Whether the next token always selects one arc.
    pub fn deterministic(&self) -> Membership {
        for sheet in &self.sheets.sheets {
            let starts = sheet.rules.iter().map(|&rule| Vec::from_iter(self.first_arcs(rule)));
            let nodes = sheet.nodes.clone().map(|node| {
                let arcs = self.sheets.nodes[node].arcs.iter();
                arcs.map(|arc| (arc, self.select(arc, &self.follow[node]))).collect()
            });
            let is_used = sheet.nodes.clone().any(|node| self.is_used[node]);
            let mut choices = starts.chain(nodes).filter(|_| is_used);
            if let Some(reason) = choices.find_map(|arcs| self.clash(sheet, &arcs)) {
                return reason;
            }
        }
        Membership::Yes
    }

    fn clash(&self, sheet: &Sheet, arcs: &[(&Arc, TokenSet)]) -> Option<Membership> {
        arcs.iter().enumerate().find_map(|(index, (arc, select))| {
            let (other, theirs) = arcs[..index].iter().find(|other| other.1.intersects(select))?;
            let [one, two] = [other, arc].map(|arc| match (arc.carries, arc.to) {
                (Some(_), _) => format!("the arc with {}", arc.label(self.grammar)),
                (None, Some(_)) => "an empty arc".to_owned(),
                (None, None) => "the exit".to_owned(),
            });
            let both =
                if one == two { format!("{one} and another") } else { format!("{one} and {two}") };
            let token = words::token(self.grammar, select.intersection(theirs).iter().last()?);
            let reason = format!("in {}, {token} selects both {both}", sheet.title(self.grammar));
            Some(Membership::No(arc.place, reason))
        })
    }

    fn rule_names(&self) -> impl Iterator<Item = String> {
        self.grammar.rule_ids().map(|rule| words::rule(self.grammar, rule))
    }

    pub fn sets(&self) -> Grid {
        let columns = ["nullable", "FIRST", "FOLLOW"].map(String::from);
        let mut grid = Grid::new("Nullable, FIRST and FOLLOW", self.rule_names(), columns);
        for (row, rule) in self.grammar.rule_ids().enumerate() {
            grid.add(row, 0, if self.of_rule(&self.empty, rule).is_empty() { "no" } else { "yes" });
            grid.add(row, 1, words::tokens(self.grammar, &self.of_rule(&self.first, rule)));
            grid.add(row, 2, words::tokens(self.grammar, &self.rule_follow[row]));
        }
        grid
    }

    /// For each rule and next token, the alternatives to take, or in a diagram the first arcs.
    pub fn ll_table(&self) -> Grid {
        let terminals = words::terminals(self.grammar);
        let columns = terminals.iter().map(|&token| words::token(self.grammar, token));
        let mut grid = Grid::new("LL(1) table", self.rule_names(), columns);
        for (row, rule) in self.grammar.rule_ids().enumerate() {
            for (arc, select) in self.first_arcs(rule) {
                let text = match (arc.alternative, arc.to) {
                    (Some(id), _) => words::alternative(self.grammar, id),
                    (None, Some(to)) => {
                        format!("{} -> {}", arc.label(self.grammar), self.sheets.nodes[to].name)
                    }
                    (None, None) => arc.label(self.grammar),
                };
                let selected = (0..terminals.len()).filter(|&at| select.contains(terminals[at]));
                selected.for_each(|column| grid.add(row, column, &text));
            }
        }
        grid
    }

    /// For each rule or `diagram`, the two tables of Polyakov and Ryazanov: where the arcs lead, and
    /// their select sets. A column is a node, marked `>` if it is a start and `.` if it is an exit.
    pub fn diagram_tables(&self) -> Vec<[Grid; 2]> {
        self.sheets.sheets.iter().map(|sheet| self.tables_of(sheet)).collect()
    }

    fn tables_of(&self, sheet: &Sheet) -> [Grid; 2] {
        let (grammar, nodes) = (self.grammar, &self.sheets.nodes);
        let key =
            |arc: &Arc| (arc.to.is_none(), arc.carries.is_none(), arc.carries, arc.label(grammar));
        let arcs = sheet.nodes.clone().flat_map(|node| &nodes[node].arcs);
        let rows = Vec::from_iter(arcs.map(key).collect::<BTreeSet<_>>());
        let heading = |node: usize| {
            let starts_here = |rule: &RuleId| self.sheets.starts[rule.index()].contains(&node);
            let start = if sheet.rules.iter().any(starts_here) { ">" } else { "" };
            let exit = if nodes[node].arcs.iter().any(|arc| arc.to.is_none()) { "." } else { "" };
            format!("{start}{}{exit}", nodes[node].name)
        };
        let [mut targets, mut selects] = ["arcs", "select sets"].map(|what| {
            let title = format!("{}: {what}", sheet.title(grammar));
            Grid::new(title, rows.iter().map(|row| row.3.clone()), sheet.nodes.clone().map(heading))
        });
        for (column, node) in sheet.nodes.clone().enumerate() {
            for arc in &nodes[node].arcs {
                let row = rows.partition_point(|row| *row < key(arc));
                arc.to.into_iter().for_each(|to| targets.add(row, column, &nodes[to].name));
                let select = self.select(arc, &self.follow[node]);
                selects.add(row, column, words::tokens(grammar, &select));
            }
        }
        targets.rows.retain(|(_, cells)| !cells.is_empty());
        [targets, selects]
    }
}

fn used_nodes(grammar: &Grammar, sheets: &Sheets) -> Vec<bool> {
    let mut edges = Vec::new();
    for (from, node) in sheets.nodes.iter().enumerate() {
        for arc in &node.arcs {
            edges.extend(arc.to.map(|to| (from, to)));
            if let Some(Symbol::Rule(rule)) = arc.carries {
                edges.extend(sheets.starts[rule.index()].iter().map(|&start| (from, start)));
            }
        }
    }
    let starts = grammar.start_rules().flat_map(|rule| sheets.starts[rule.index()].iter().copied());
    reachable(sheets.nodes.len(), starts, edges)
}
