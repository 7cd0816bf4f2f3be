//! The state of the deterministic parser. Generated code keeps it in registers, and passes ids as
//! plain numbers, which rustc compiles faster.

use alloc::vec::Vec;

use crate::fields::Child;
use crate::gll::{ChildrenSoFar, Frame};
use crate::ids::{Key, NodeKind, SiteId, StateId};
use crate::scan::{Lexeme, NO_TOKEN};
use crate::span::Span;
use crate::tables::Tables;

#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub state: StateId,
    /// The next token. Its kind is `NO_TOKEN` until it has been scanned.
    pub next: Lexeme,
    /// Where the last token ended.
    pub end: u32,
    /// Where the current node starts. It is empty so far unless this is before `end`.
    pub start: u32,
    pub so_far: ChildrenSoFar,
    /// The height of the highest child so far.
    pub height: u32,
    pub max_height: u32,
    /// How many tokens may be taken before the limits are checked again.
    pub fuel: u32,
    /// The same for empty nodes, of which a few tokens can have exponentially many.
    pub empty_fuel: u32,
}

impl Cursor {
    /// How many tokens, or empty nodes, come between two checks of the limits.
    pub(crate) const FULL: u32 = 1024;

    pub(crate) fn new(origin: u32, max_height: u32) -> Self {
        let next = Lexeme { kind: NO_TOKEN, start: origin, end: origin };
        Cursor { next, end: origin, max_height, empty_fuel: Cursor::FULL, ..Cursor::default() }
    }

    #[inline(always)]
    pub fn record(&self, children: &mut Vec<Child>) {
        self.record_as(children, self.next.kind.0);
    }

    /// For a variant, which is recorded as its token.
    #[inline(always)]
    pub fn record_as(&self, children: &mut Vec<Child>, token: u32) {
        children.push(Child { key: Key(token), start: self.next.start, end: self.next.end });
    }

    #[inline(always)]
    pub fn record_call(&self, children: &mut Vec<Child>, symbol: u32) {
        children.push(Child { key: Key(symbol), start: self.next.start, end: self.next.start });
    }

    /// Notes that the child which was recorded last ends here.
    #[inline(always)]
    pub fn end_record(&self, children: &mut [Child]) {
        if let Some(child) = children.last_mut() {
            child.end = self.end;
        }
    }

    /// The current node's recorded children.
    #[inline(always)]
    pub fn recorded<'c>(&self, children: &'c [Child]) -> &'c [Child] {
        &children[self.so_far.first()..]
    }

    #[inline(always)]
    pub fn forget(&self, children: &mut Vec<Child>) {
        children.truncate(self.so_far.first());
    }

    /// Makes `token` the next one. Returns whether it is a token at all.
    #[inline(always)]
    pub fn see(&mut self, token: Lexeme) -> bool {
        self.next = token;
        token.kind != NO_TOKEN
    }

    /// Takes the next token. Returns whether there is fuel for another.
    #[inline(always)]
    pub fn shift(&mut self) -> bool {
        self.end = self.next.end;
        self.next.kind = NO_TOKEN;
        self.fuel -= 1;
        self.fuel != 0
    }

    #[inline(always)]
    pub fn call(&mut self, frames: &mut Vec<Frame>, site: u32, first_child: usize) {
        self.enter(frames, SiteId(site), ChildrenSoFar::on_stack(first_child));
    }

    /// Makes the current node wait, and starts that of a callee.
    #[inline(always)]
    pub(super) fn enter(&mut self, frames: &mut Vec<Frame>, site: SiteId, so_far: ChildrenSoFar) {
        frames.push(Frame { site, start: self.start, so_far: self.so_far, height: self.height });
        (self.start, self.so_far, self.height) = (self.next.start, so_far, 0);
    }

    /// Returns the site of the call.
    #[inline(always)]
    pub fn leave(&mut self, frames: &mut Vec<Frame>) -> SiteId {
        let Some(frame) = frames.pop() else { unreachable!("a root never returns") };
        (self.start, self.so_far, self.height) =
            (frame.start, frame.so_far, self.height.max(frame.height));
        frame.site
    }

    /// Counts the current node if it is empty. Returns false, and does not, if there is no fuel for it.
    #[inline(always)]
    pub fn count_if_empty(&mut self) -> bool {
        if self.start >= self.end {
            let Some(left) = self.empty_fuel.checked_sub(1) else { return false };
            self.empty_fuel = left;
        }
        true
    }

    /// Counts one more level of the tree. Returns false, and does not, if that is one too many.
    #[inline(always)]
    pub fn rise(&mut self) -> bool {
        if self.height == self.max_height {
            return false;
        }
        self.height += 1;
        true
    }

    /// The span of a node that is not empty.
    #[inline(always)]
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.end }
    }

    /// The span of a node that may be empty, unless it takes a look ahead to place it. `loops` says
    /// whether the node can become the first child of another in the same call.
    #[inline(always)]
    pub fn settled_span(&self, frames: &[Frame], loops: bool) -> Option<Span> {
        if self.start < self.end {
            return Some(self.span());
        }
        let follows_a_sibling =
            !loops && frames.last().is_some_and(|caller| caller.start < self.end);
        (follows_a_sibling || self.next.start == self.end)
            .then_some(Span { start: self.end, end: self.end })
    }

    /// Where an empty node sits, if the frame at `depth` is the innermost that takes the next token:
    /// at the end of the last token, or else at the start of that frame's node.
    pub(super) fn empty_span(&self, frames: &[Frame], depth: usize) -> Span {
        let at = self.start_at(frames, depth).max(self.end);
        Span { start: at, end: at }
    }

    /// Whether the node at `depth` has a token already, and so have those around it.
    pub(super) fn has_begun(&self, frames: &[Frame], depth: usize) -> bool {
        self.start_at(frames, depth) < self.end
    }

    fn start_at(&self, frames: &[Frame], depth: usize) -> u32 {
        frames.get(depth).map_or(self.start, |frame| frame.start)
    }
}

/// The state after the innermost call has made a node.
#[inline(always)]
pub fn after(tables: &Tables<'_>, frames: &[Frame], kind: NodeKind) -> StateId {
    let Some(frame) = frames.last() else { unreachable!("a root never reduces") };
    tables.after_reduction(tables.site(frame.site).entry, kind)
}
