//! Says which fields each labelled token is in: by a typed value, and by the greedy, leftmost way
//! through the grammar. Random grammars end their labels with a digit, and start a token's with `t`.

use std::collections::BTreeSet;

use sd_grammar::Compiled;
use sd_grammar::model::Owner;
use sd_grammar::written::{ArcId, Child, Step};
use sd_tools::{Event, PlainTree};

/// For each token, where it starts and the labels on the way down to it.
pub type Homes = BTreeSet<(usize, Vec<String>)>;

fn note(homes: &mut Homes, start: usize, fields: &[String]) {
    let is_label = |name: &&String| name.ends_with(|last: char| last.is_ascii_digit());
    if fields.last().filter(is_label).is_some_and(|label| label.starts_with('t')) {
        homes.insert((start, fields.iter().filter(is_label).cloned().collect()));
    }
}

/// Reads a value as `{:?}` prints it.
pub fn of_value(printed: &str) -> Homes {
    let (mut homes, mut fields) = (Homes::new(), Vec::new());
    for word in printed.split([' ', '(', ')', '[', ']', ',']) {
        if word == "{" {
            fields.push(String::new());
        } else if word == "}" {
            fields.pop();
        } else if let Some(name) = word.strip_suffix(':') {
            *fields.last_mut().unwrap() = name.to_owned();
        } else if let Some((_, span)) = word.split_once('@') {
            note(&mut homes, span.split_once("..").unwrap().0.parse().unwrap(), &fields);
        }
    }
    homes
}

pub fn of_tree(compiled: &Compiled, tree: &PlainTree) -> Homes {
    let mut homes = Homes::new();
    Reader { compiled, events: &tree.events }.node(0, &[], &mut homes);
    homes
}

struct Reader<'a> {
    compiled: &'a Compiled,
    events: &'a [Event<'a>],
}

impl Reader<'_> {
    fn node(&self, at: usize, fields: &[String], homes: &mut Homes) {
        let Compiled { grammar, written, .. } = self.compiled;
        let (name, alternative) = match &self.events[at] {
            Event::Enter { rule, alternative, .. } => (*rule, *alternative),
            Event::Token { span, .. } => return note(homes, span.start, fields),
            Event::Leave => return,
        };
        let rule = grammar.rules.iter().find(|rule| rule.name.text == name).unwrap();
        let start = written.start(rule.alternatives[alternative]);
        for (child, arc) in self.path(start, at + 1, &mut BTreeSet::new()).unwrap() {
            let arc = &written.arcs[arc];
            let label = arc.leaf.as_ref().unwrap().label.as_ref();
            let mut inner = vec![label.map(|label| label.text.clone()).unwrap_or_default()];
            let mut within = arc.alternative;
            while let Owner::Group(group) = grammar.alternatives[within].owner {
                inner.insert(0, grammar.groups[group].label.text.clone());
                within = grammar.groups[group].parent;
            }
            self.node(child, &[fields, &inner].concat(), homes);
        }
    }

    /// The first way from a place that takes the children from event `at` on, as each child's arc.
    fn path(
        &self,
        place: usize,
        at: usize,
        tried: &mut BTreeSet<(usize, usize)>,
    ) -> Option<Vec<(usize, ArcId)>> {
        let Compiled { grammar, written, .. } = self.compiled;
        if !tried.insert((place, at)) {
            return None;
        }
        written.nodes[place].iter().find_map(|&id| {
            let arc = &written.arcs[id];
            let is_rules = matches!(grammar.alternatives[arc.alternative].owner, Owner::Rule(_));
            let takes = match (&arc.step, &self.events[at]) {
                (Step::Exit, event) if is_rules => return (*event == Event::Leave).then(Vec::new),
                (Step::Not(tokens), _) => {
                    let next = self.next_token(at);
                    let mut named = tokens.iter().map(|token| &*grammar.tokens[token].display);
                    return named
                        .all(|name| Some(name) != next)
                        .then(|| self.path(arc.to, at, tried))?;
                }
                (Step::Empty | Step::Exit, _) => return self.path(arc.to, at, tried),
                (Step::Child(Child::Group(group)), _) => {
                    let mut starts = written.groups[group.index()].0.iter();
                    return starts.find_map(|&start| self.path(start, at, tried));
                }
                (Step::Child(Child::Token(token)), Event::Token { name, .. }) => {
                    grammar.tokens[*token].display == *name
                }
                (Step::Child(Child::Rule(id)), Event::Enter { rule, .. }) => {
                    grammar.rules[*id].name.text == *rule
                }
                _ => false,
            };
            let mut rest = takes.then(|| self.path(arc.to, self.past(at), tried))??;
            rest.push((at, id));
            Some(rest)
        })
    }

    fn next_token(&self, at: usize) -> Option<&str> {
        self.events[at..].iter().find_map(|event| match event {
            Event::Token { name, .. } => Some(*name),
            _ => None,
        })
    }

    /// The event after the child that starts at `at`.
    fn past(&self, at: usize) -> usize {
        let mut next = at + 1;
        if let Event::Enter { .. } = self.events[at] {
            while self.events[next] != Event::Leave {
                next = self.past(next);
            }
            next += 1;
        }
        next
    }
}
