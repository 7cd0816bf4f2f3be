//! What users can ask of an SPPF, which `gll/sppf` describes.

mod ambiguity;
mod choose;
mod count;
mod dot;
mod fold;
pub mod inspect;
mod message;
mod trees;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::collections::{CollectVec, PushAll};
use crate::engine::{Engine, Making, Run};
use crate::error::Error;
use crate::gll::sppf::order::Order;
use crate::gll::sppf::tree_moves::{Picker, TreeMoves};
use crate::gll::sppf::{Derivation, Ref, Sppf, Target};
use crate::ids::AlternativeId;
use crate::rule::Rule;
use crate::scan::origin;
use crate::scan::{Lexeme, NO_TOKEN};
use crate::source::{Readable, Source};
use crate::span::Span;
use crate::tables::{Alternative, Tables};
use crate::tree::{Tree, TreeNode};

pub use ambiguity::{Ambiguity, Piece, Reading};
pub use count::Count;
pub use fold::ForestFold;

/// Every tree of the rule `R` for one input, with what they have in common stored once.
///
/// Its size is at most cubic in the input, however many trees it holds, and it holds at least one.
/// For a grammar on your own tokens, `I` is `[Tok]`.
///
/// ```
/// sd_macros::grammar! {
///     #[ambiguous]
///     mod sums;
///     pub Sum = Sum "+" Sum | "n";
/// }
///
/// let forest = sums::Sum::parse_forest("n+n+n")?;
/// assert_eq!(forest.count(), 2);
///
/// // The reading whose first child is longest.
/// let left = forest.choose(|node| {
///     node.readings().max_by_key(|reading| reading.children().next().map(|child| child.span()))
/// })?;
/// assert_eq!(left.to_string(), r#"(Sum (Sum (Sum "n") "+" (Sum "n")) "+" (Sum "n"))"#);
/// # Ok::<(), sd_runtime::Error>(())
/// ```
pub struct Forest<'i, R, I: ?Sized = str> {
    raw: RawForest<'i>,
    input: &'i I,
    rule: PhantomData<fn() -> R>,
}

/// A forest with its types erased.
#[derive(Clone)]
pub(crate) struct RawForest<'i> {
    pub tables: Tables<'i>,
    pub text: Option<&'i str>,
    pub sppf: Sppf,
    pub tokens: Vec<Lexeme>,
    pub root: Ref,
}

impl<'i, R: Rule, I: Readable + ?Sized> Forest<'i, R, I> {
    pub(crate) fn new(raw: RawForest<'i>, input: &'i I) -> Self {
        Forest { raw, input, rule: PhantomData }
    }

    /// How many trees there are. Takes time linear in the forest.
    #[must_use]
    pub fn count(&self) -> Count {
        self.raw.count()
    }

    /// The trees, made one at a time and each once, in no promised order. Of infinitely many, it
    /// gives those in which no node stands below itself.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'i, R, I>> {
        self.raw.trees().map(|nodes| Tree::new(self.raw.tables, self.input, nodes))
    }

    /// The nodes at which trees part, from left to right, and outer ones before those in them.
    pub fn ambiguities(&self) -> impl Iterator<Item = Ambiguity<'_>> {
        self.raw.ambiguities()
    }

    /// The tree that has, wherever there is a choice, the reading that `pick` returns.
    ///
    /// `pick` is asked from the root down, and only about nodes of the tree that it is choosing.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Ambiguous`](crate::ErrorKind::Ambiguous) if `pick` returns `None` or a reading of
    /// another node, or if its choices go round a cycle.
    pub fn choose<'f>(
        &'f self,
        mut pick: impl FnMut(Ambiguity<'f>) -> Option<Reading<'f>>,
    ) -> Result<Tree<'i, R, I>, Error> {
        Ok(Tree::new(self.raw.tables, self.input, self.raw.choose(&mut pick)?))
    }

    /// Computes one value for all the trees together, from the leaves up, in time linear in the
    /// forest. `None` if there are infinitely many.
    pub fn fold<F: ForestFold<'i, I>>(&self, folder: &mut F) -> Option<F::Value> {
        self.raw.unfolded().fold(self.input, folder)
    }

    /// The forest as a graph in Graphviz's language. A dot below a node stands for each way to read it.
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.raw.unfolded().to_dot()
    }
}

impl<R, I: ?Sized> Clone for Forest<'_, R, I> {
    fn clone(&self) -> Self {
        Forest { raw: self.raw.clone(), input: self.input, rule: PhantomData }
    }
}

impl<R, I: ?Sized> fmt::Debug for Forest<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.raw.count()).finish_non_exhaustive()
    }
}

/// Which tokens each live node covers.
struct Extents {
    order: Order,
    starts: Vec<u32>,
    lengths: Vec<u32>,
}

#[cfg(target_has_atomic = "ptr")]
type SharedExtents = alloc::sync::Arc<Extents>;
#[cfg(not(target_has_atomic = "ptr"))]
type SharedExtents = alloc::rc::Rc<Extents>;

impl Extents {
    fn length(&self, part: Ref) -> u32 {
        self.order.length(&self.lengths, part)
    }

    /// The index of the first token of a node or a token, and how many it has.
    fn of(&self, part: Ref) -> (u32, u32) {
        match (self.order.index(part), part.target()) {
            (Some(index), _) => (self.starts[index], self.lengths[index]),
            (None, Target::Token { position, .. }) => (position.0, 1),
            (None, _) => (0, 0),
        }
    }
}

impl<'i> RawForest<'i> {
    /// The same forest without towers, for those who look at every node.
    fn unfolded(&self) -> Cow<'_, Self> {
        let mut forest = Cow::Borrowed(self);
        if !self.tables.towers.is_empty() {
            forest.to_mut().sppf.unfold_all(&self.tables);
        }
        forest
    }

    fn order(&self) -> Order {
        Order::new(&self.sppf, &[self.root], 0)
    }

    fn extents(&self) -> Extents {
        let order = self.order();
        let (lengths, starts) = (order.lengths(&self.sppf), vec![0; self.sppf.node_count()]);
        let mut extents = Extents { order, starts, lengths };
        for &node in extents.order.nodes.iter().rev() {
            let start = extents.of(node).0;
            for Derivation { left, right } in self.sppf.derivations(node) {
                for (part, start) in [(left, start), (right, start + extents.length(left))] {
                    if let Some(index) = extents.order.index(part) {
                        extents.starts[index] = start;
                    }
                }
            }
        }
        extents
    }

    /// The node of an `#[error]` alternative that ends first, in any tree.
    pub(crate) fn first_known_mistake(&self) -> Option<(AlternativeId, Span)> {
        let (extents, tables) = (self.extents(), &self.tables);
        let mut first: Option<(AlternativeId, Span)> = None;
        for &node in &extents.order.nodes {
            let exits = self.sppf.derivations(node).filter_map(|it| it.alternative());
            for id in exits.flat_map(|exit| tables.storeys(exit)) {
                let span = self.span(extents.of(node));
                if tables.alternative(id).is(Alternative::KNOWN_MISTAKE)
                    && first.is_none_or(|(_, first)| span.end < first.end)
                {
                    first = Some((id, span));
                }
            }
        }
        first
    }

    /// An empty stretch sits at the end of the token before it.
    fn span(&self, (first, count): (u32, u32)) -> Span {
        let last = (first + count).checked_sub(1);
        let end = last.map_or(origin(self.text), |last| self.tokens[last as usize].end);
        Span { start: if count == 0 { end } else { self.tokens[first as usize].start }, end }
    }

    /// The rule of a node that is in trees, as intermediate nodes and groups are not.
    fn rule(&self, node: Ref) -> Option<&'i str> {
        let alternative = self.tables.alternative(self.sppf.alternative(node)?);
        (!alternative.is(Alternative::GROUP)).then(|| self.tables.name(alternative.symbol))
    }

    /// Whether it is a match of a leaf rule, which users see as a token.
    fn is_leaf(&self, node: Ref) -> bool {
        let alternative = self.sppf.alternative(node).map(|it| self.tables.alternative(it));
        alternative.is_some_and(|it| self.tables.is_token(it.symbol))
    }

    /// Leaves out what only leaf rules are made of. Gives the other nodes, children first, and
    /// whether each token is a child of one.
    fn outside_leaves(&self, extents: &Extents) -> (Vec<Ref>, Vec<bool>) {
        let mut nodes = vec![false; self.sppf.node_count()];
        let mut tokens = vec![false; self.tokens.len()];
        let mut pending = vec![self.root];
        while let Some(part) = pending.pop() {
            match (extents.order.index(part), part.target()) {
                (Some(index), _) if core::mem::replace(&mut nodes[index], true) => {}
                (Some(_), _) if !self.is_leaf(part) => {
                    pending
                        .push_all(self.sppf.derivations(part).flat_map(|it| [it.left, it.right]));
                }
                (None, Target::Token { position, .. }) => tokens[position.index()] = true,
                _ => {}
            }
        }
        let is_shown = |&node: &Ref| extents.order.index(node).is_some_and(|index| nodes[index]);
        (extents.order.nodes.iter().copied().filter(is_shown).collect_vec(), tokens)
    }

    /// The nodes of the tree that `picker` picks.
    fn tree(&self, picker: &mut impl Picker) -> Option<Vec<TreeNode>> {
        let mut tree = TreeMoves::default();
        if !tree.append(&self.tables, &self.sppf, self.root, picker) {
            return None;
        }
        let source = Source { text: self.text, length: 0, classify: &|_| NO_TOKEN, patches: &[] };
        // A limit that ended the replay would drop the tree without a word.
        let mut engine = Engine::default();
        (engine.limits.steps, engine.limits.memory) = (Some(u64::MAX), Some(usize::MAX));
        Run::new(&mut engine, &self.tables, source, Making::Tree)
            .replay(&tree.moves, &self.tokens)
            .ok()?;
        Some(engine.tree)
    }
}
