//! One random way through the rules, which follows a route first.

use fastrand::Rng;
use sd_grammar::bits::TokenSet;
use sd_grammar::model::{Owner, RuleId, TokenId};
use sd_grammar::written::{ArcId, Step};

use super::map::{Map, TOKEN_COST, Turn};

#[derive(Default)]
pub struct Walked {
    pub tokens: Vec<TokenId>,
    pub arcs: Vec<ArcId>,
}

pub struct Walk<'a> {
    pub map: &'a Map<'a>,
    pub random: &'a mut Rng,
    /// By arc: whether some sentence has taken it. Others are preferred.
    pub taken: &'a [bool],
}

/// An alternative that is not finished.
struct Frame {
    node: usize,
    /// How many more tokens than the fewest it may still take.
    spare: u64,
    /// Whether the route goes on from here.
    guided: bool,
}

impl Walk<'_> {
    /// `route` has its last turn first, and may be empty. None if a `!` named the next token.
    pub fn from(&mut self, start: RuleId, mut route: Vec<Turn>, spare: u64) -> Option<Walked> {
        let written = &self.map.compiled.written;
        let (mut walked, mut forbidden) = (Walked::default(), TokenSet::new());
        let mut stack = vec![match route.pop() {
            Some(Turn::Into(_, id)) => Frame { node: written.start(id), spare, guided: true },
            _ => self.enter(Owner::Rule(start), spare),
        }];
        loop {
            let depth = stack.len();
            let Some(frame) = stack.last_mut() else { break };
            let (arc, into) = match frame.guided.then(|| route.pop()).flatten() {
                Some(Turn::Along(arc)) => (arc, None),
                Some(Turn::Into(Some(arc), alternative)) => (arc, Some(alternative)),
                _ => (self.choose(frame, depth, &forbidden)?, None),
            };
            walked.arcs.push(arc);
            frame.node = written.arcs[arc].to;
            if let Some(token) = self.map.token(arc) {
                if std::mem::take(&mut forbidden).contains(token) {
                    return None;
                }
                walked.tokens.push(token);
            } else if let Some(owner) = self.map.called(arc) {
                let spare = self.share(frame);
                frame.guided &= into.is_none();
                stack.push(match into {
                    Some(id) => Frame { node: written.start(id), spare, guided: true },
                    None => self.enter(owner, spare),
                });
            } else if let Step::Not(tokens) = &written.arcs[arc].step {
                forbidden.insert_all(tokens);
            } else if let Step::Exit = written.arcs[arc].step {
                let unused = stack.pop().map_or(0, |frame| frame.spare);
                stack.last_mut().into_iter().for_each(|caller| caller.spare += unused);
            }
        }
        Some(walked)
    }

    /// Gives a child some of the spare tokens. Halving them each time would leave none at the
    /// end of a chain of rules.
    fn share(&mut self, frame: &mut Frame) -> u64 {
        let is_last = self.map.cost_from(frame.node).is_some_and(|cost| cost < TOKEN_COST);
        let gives_all = is_last && self.random.usize(..4) > 0;
        let share = if gives_all { frame.spare } else { self.random.u64(..=frame.spare) };
        frame.spare -= share;
        share
    }

    fn enter(&mut self, owner: Owner, mut spare: u64) -> Frame {
        let (map, compiled) = (self.map, self.map.compiled);
        let options = compiled.grammar.alternatives_of(owner).iter().filter_map(|&id| {
            let (node, mut arcs) = (compiled.written.start(id), compiled.written.arcs_of(id));
            let is_new = arcs.any(|arc| !self.taken[arc.index()]);
            Some((node, map.cost_from(node)?, is_new))
        });
        let options: Vec<_> = options.collect();
        let node = self.pick(&options, &mut spare, false).expect("only what can end is entered");
        Frame { node, spare, guided: false }
    }

    fn choose(&mut self, frame: &mut Frame, depth: usize, forbidden: &TokenSet) -> Option<ArcId> {
        let arcs = self.map.compiled.written.nodes[frame.node].iter().copied();
        let open =
            arcs.filter(|&arc| !self.map.token(arc).is_some_and(|it| forbidden.contains(it)));
        let option = |arc: ArcId| Some((arc, self.map.cost_by(arc)?, !self.taken[arc.index()]));
        // Many grammars open with a list that may be empty, which would end half the walks at once.
        self.pick(&open.filter_map(option).collect::<Vec<_>>(), &mut frame.spare, depth <= 2)
    }

    /// Picks an option that `spare` can pay for. Each comes with its cost and whether it is new.
    fn pick<T: Copy>(
        &mut self,
        options: &[(T, u64, bool)],
        spare: &mut u64,
        eager: bool,
    ) -> Option<T> {
        let least = options.iter().map(|option| option.1).min()?;
        let price = |cost: u64| (cost - least).div_ceil(TOKEN_COST);
        let weight = |&(_, cost, is_new): &(T, u64, bool)| match price(cost) {
            price if price > *spare => 0,
            price => (if is_new { 4 } else { 1 }) * if eager && price > 0 { 4 } else { 1 },
        };
        let mut lot = self.random.usize(..options.iter().map(weight).sum::<usize>());
        let &(picked, cost, _) = options.iter().find(|option| {
            let is_drawn = lot < weight(option);
            lot = lot.saturating_sub(weight(option));
            is_drawn
        })?;
        *spare -= price(cost);
        Some(picked)
    }
}
