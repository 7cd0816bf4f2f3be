//! Lists the trees of a forest by backtracking over the choice of a way at each node.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Finished, Part, RuleMatch, Way};
use crate::{Event, PlainTree};

/// On a cyclic forest, listing ends after this many series of choices in a row that met a cycle.
const MAX_DEAD_ENDS: usize = 10_000;

/// For each node of the current tree that has several ways, those not yet tried, the current last.
type Choices = Vec<Vec<Way>>;

enum Task {
    Enter(Part),
    Leave(u32),
}

impl<'a> Finished<'a> {
    pub fn trees(&self) -> impl Iterator<Item = PlainTree<'a>> {
        let mut choices = Some(Choices::new());
        std::iter::from_fn(move || {
            for _ in 0..MAX_DEAD_ENDS {
                let tree = self.tree(choices.as_mut()?);
                choices = choices.take().and_then(next_choices);
                if tree.is_some() {
                    return tree;
                }
            }
            None
        })
    }

    /// Follows the choices, and adds to them when they run out. None if they go round a cycle.
    fn tree(&self, choices: &mut Choices) -> Option<PlainTree<'a>> {
        let (mut events, mut chosen) = (Vec::new(), 0);
        let mut parents: Vec<Range<usize>> = Vec::new();
        // The nodes above this one. A run of children repeats only within one rule's node.
        let mut path = BTreeSet::new();
        let mut pending = vec![Task::Enter(self.root)];
        while let Some(task) = pending.pop() {
            let node = match task {
                Task::Enter(Part::Nothing) => continue,
                Task::Enter(Part::Token(index)) => {
                    events.push(self.token(index));
                    continue;
                }
                Task::Enter(Part::Node(node)) | Task::Leave(node) => node,
            };
            let rule = self.forest.nodes[node as usize].rule;
            if let Some(RuleMatch { rule, start, end }) = rule
                && let Some(token) = self.grammar.rules[rule].leaf
            {
                events.push(self.leaf(token.index(), self.span(start, end)));
                continue;
            }
            let key = (node, rule.is_none().then_some(parents.len()));
            if let Task::Leave(_) = task {
                path.remove(&key);
                events.extend(rule.and_then(|_| parents.pop()).map(|_| Event::Leave));
                continue;
            }
            if !path.insert(key) {
                return None;
            }
            let mut way = self.forest.ways(node).next()?;
            if self.forest.ways(node).nth(1).is_some() {
                if chosen == choices.len() {
                    choices.push(self.forest.ways(node).collect());
                }
                way = *choices[chosen].last()?;
                chosen += 1;
            }
            if let Some(RuleMatch { rule, start, end }) = rule {
                let mut span = self.span(start, end);
                if let Some(parent) = parents.last().filter(|parent| span.start < parent.start) {
                    span = parent.start..parent.start;
                }
                parents.push(span.clone());
                let rule = &self.grammar.rules[rule];
                let alternative =
                    rule.alternatives.iter().position(|&id| Some(id) == way.alternative)?;
                events.push(Event::Enter { rule: rule.name_in_trees(), alternative, span });
            }
            let [left, right] = way.parts;
            pending.extend([Task::Leave(node), Task::Enter(right), Task::Enter(left)]);
        }
        Some(PlainTree { events })
    }

    fn token(&self, index: u32) -> Event<'a> {
        self.leaf(self.tokens[index as usize].kind.index(), self.span(index, index + 1))
    }

    fn leaf(&self, kind: usize, span: Range<usize>) -> Event<'a> {
        let name = &self.grammar.tokens.as_slice()[kind].display;
        Event::Token { name, text: &self.text[span.clone()], span }
    }
}

fn next_choices(mut choices: Choices) -> Option<Choices> {
    while choices.last()?.len() == 1 {
        choices.pop();
    }
    choices.last_mut()?.pop();
    Some(choices)
}
