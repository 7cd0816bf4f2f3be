//! FIRST, FOLLOW and select sets, and the LL(1) test.

use std::collections::BTreeSet;

use super::figures::{Figure, FigureArc, Figures};
use super::{Grid, Membership, words};
use sd_grammar::Compiled;
use sd_grammar::bits::TokenSet;
use sd_grammar::graph::reachable;
use sd_grammar::model::{Grammar, RuleId, Symbol, TokenId};
use sd_grammar::solver::{Phrase, Solver, Variable};

pub struct TopDown<'g> {
    grammar: &'g Grammar,
    figures: Figures,
    /// By node: whether a start rule leads to it.
    is_used: Vec<bool>,
    /// By node and arc: how the rest of the rule can begin, if it takes that arc.
    rests: Vec<Vec<Beginning>>,
    /// By node: the tokens that can follow the rules that lead to it.
    follow: Vec<TokenSet>,
    /// By rule: how it can begin, and what can follow it.
    rules: Vec<(Beginning, TokenSet)>,
}

struct Beginning {
    first: TokenSet,
    /// The tokens before which it can be empty. Only a `!` makes them matter.
    empty: TokenSet,
}

impl<'g> TopDown<'g> {
    pub fn new(Compiled { grammar, written, .. }: &'g Compiled) -> Self {
        let (figures, mut solver) = (Figures::new(grammar, written), Solver::default());
        let is_used = used_nodes(grammar, &figures);
        let [nodes, rules, tokens, nothing] =
            [figures.nodes.len(), grammar.rules.len(), grammar.tokens.len(), 1]
                .map(|count| solver.phrases(count));
        let [follow, rule_follow] = [nodes.len(), rules.len()].map(|count| solver.variables(count));
        let (nothing, no_tokens) = (nothing[0], TokenSet::new());
        solver.add(nothing.empty, &TokenSet::all(tokens.len()));
        for (index, token) in tokens.iter().enumerate() {
            solver.add(token.first, &TokenSet::from_iter([TokenId::new(index)]));
        }
        for rule in grammar.start_rules() {
            solver.add(rule_follow[rule.index()], &TokenSet::from_iter([TokenId::END]));
        }
        for (rule, starts) in figures.starts.iter().enumerate() {
            for &start in starts {
                solver.concatenate(rules[rule], nodes[start], nothing, &no_tokens);
                solver.include(follow[start], rule_follow[rule]);
            }
        }
        let rests =
            Vec::from_iter(figures.nodes.iter().map(|node| solver.phrases(node.arcs.len())));
        for (from, node) in figures.nodes.iter().enumerate() {
            for (arc, &rest) in node.arcs.iter().zip(&rests[from]) {
                let after = arc.to.map_or(nothing, |to| nodes[to]);
                let child = arc.carries.map_or(nothing, |symbol| match symbol {
                    Symbol::Token(token) => tokens[token.index()],
                    Symbol::Rule(rule) => rules[rule.index()],
                });
                solver.concatenate(rest, child, after, &arc.unless);
                solver.concatenate(nodes[from], rest, nothing, &no_tokens);
                let Some(to) = arc.to.filter(|_| is_used[from]) else { continue };
                solver.include(follow[to], follow[from]);
                if let Some(Symbol::Rule(rule)) = arc.carries {
                    solver.include(rule_follow[rule.index()], after.first);
                    solver.include_part(
                        rule_follow[rule.index()],
                        follow[from],
                        Some(after.empty),
                        None,
                    );
                }
            }
        }
        solver.solve();
        let value = |&variable: &Variable| solver.value(variable);
        let beginning =
            |it: &Phrase| Beginning { first: value(&it.first), empty: value(&it.empty) };
        let rests = rests.iter().map(|arcs| arcs.iter().map(beginning).collect()).collect();
        let rules = rules.iter().map(beginning).zip(rule_follow.iter().map(value)).collect();
        let follow = follow.iter().map(value).collect();
        TopDown { grammar, figures, is_used, rests, follow, rules }
    }

    /// The arcs that leave a node, each with its select set if `follow` can come after the rule.
    fn arcs(&self, node: usize, follow: &TokenSet) -> Vec<(&FigureArc, TokenSet)> {
        let select = |rest: &Beginning| {
            let mut select = rest.empty.intersection(follow);
            select.insert_all(&rest.first);
            select
        };
        self.figures.nodes[node].arcs.iter().zip(self.rests[node].iter().map(select)).collect()
    }

    /// The same for a rule's start nodes.
    fn first_arcs(&self, rule: RuleId) -> Vec<(&FigureArc, TokenSet)> {
        let starts = self.figures.starts[rule.index()].iter();
        starts.flat_map(|&start| self.arcs(start, &self.rules[rule.index()].1)).collect()
    }

    /// Whether the next token always selects one arc.
    pub fn deterministic(&self) -> Membership {
        for figure in &self.figures.figures {
            let starts = figure.rules.iter().map(|&rule| self.first_arcs(rule));
            let nodes = figure.nodes.clone().map(|node| self.arcs(node, &self.follow[node]));
            let is_used = figure.nodes.clone().any(|node| self.is_used[node]);
            let mut choices = starts.chain(nodes).filter(|_| is_used);
            if let Some(reason) = choices.find_map(|arcs| self.clash(figure, &arcs)) {
                return reason;
            }
        }
        Membership::Yes
    }

    fn clash(&self, figure: &Figure, arcs: &[(&FigureArc, TokenSet)]) -> Option<Membership> {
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
            let reason = format!("in {}, {token} selects both {both}", figure.title(self.grammar));
            Some(Membership::No(arc.place, reason))
        })
    }

    fn rule_names(&self) -> impl Iterator<Item = String> {
        self.grammar.rule_ids().map(|rule| words::rule(self.grammar, rule))
    }

    pub fn sets(&self) -> Grid {
        let columns = ["nullable", "FIRST", "FOLLOW"].map(String::from);
        let mut grid = Grid::new("Nullable, FIRST and FOLLOW", self.rule_names(), columns);
        for (row, (Beginning { first, empty }, follow)) in self.rules.iter().enumerate() {
            grid.add(row, 0, if empty.is_empty() { "no" } else { "yes" });
            grid.add(row, 1, words::tokens(self.grammar, first));
            grid.add(row, 2, words::tokens(self.grammar, follow));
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
                        format!("{} -> {}", arc.label(self.grammar), self.figures.nodes[to].name)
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
        self.figures.figures.iter().map(|figure| self.tables_of(figure)).collect()
    }

    fn tables_of(&self, figure: &Figure) -> [Grid; 2] {
        let (grammar, nodes) = (self.grammar, &self.figures.nodes);
        let key = |arc: &FigureArc| {
            (arc.to.is_none(), arc.carries.is_none(), arc.carries, arc.label(grammar))
        };
        let arcs = figure.nodes.clone().flat_map(|node| &nodes[node].arcs);
        let rows = Vec::from_iter(arcs.map(key).collect::<BTreeSet<_>>());
        let heading = |node: usize| {
            let starts_here = |rule: &RuleId| self.figures.starts[rule.index()].contains(&node);
            let start = if figure.rules.iter().any(starts_here) { ">" } else { "" };
            let exit = if nodes[node].arcs.iter().any(|arc| arc.to.is_none()) { "." } else { "" };
            format!("{start}{}{exit}", nodes[node].name)
        };
        let [mut targets, mut selects] = ["arcs", "select sets"].map(|what| {
            let title = format!("{}: {what}", figure.title(grammar));
            Grid::new(
                title,
                rows.iter().map(|row| row.3.clone()),
                figure.nodes.clone().map(heading),
            )
        });
        for (column, node) in figure.nodes.clone().enumerate() {
            for (arc, select) in self.arcs(node, &self.follow[node]) {
                let row = rows.partition_point(|row| *row < key(arc));
                arc.to.into_iter().for_each(|to| targets.add(row, column, &nodes[to].name));

                selects.add(row, column, words::tokens(grammar, &select));
            }
        }
        targets.rows.retain(|(_, cells)| !cells.is_empty());
        [targets, selects]
    }
}

fn used_nodes(grammar: &Grammar, figures: &Figures) -> Vec<bool> {
    let mut edges = Vec::new();
    for (from, node) in figures.nodes.iter().enumerate() {
        for arc in &node.arcs {
            edges.extend(arc.to.map(|to| (from, to)));
            if let Some(Symbol::Rule(rule)) = arc.carries {
                edges.extend(figures.starts[rule.index()].iter().map(|&start| (from, start)));
            }
        }
    }
    let starts =
        grammar.start_rules().flat_map(|rule| figures.starts[rule.index()].iter().copied());
    reachable(figures.nodes.len(), starts, edges)
}
