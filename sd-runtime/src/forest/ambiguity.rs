//! The nodes at which trees part.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use super::trees::Odometer;
use super::{RawForest, SharedExtents};
use crate::collections::{Order, PushAll, Set};
use crate::error::Excerpt;
use crate::gll::sppf::{Derivation, Ref, Target};
use crate::span::Span;

/// A rule's node that can be read in several ways: as different alternatives, or with different
/// children.
#[derive(Clone)]
pub struct Ambiguity<'f> {
    pub(super) forest: &'f RawForest<'f>,
    pub(super) extents: SharedExtents,
    pub(super) node: Ref,
}

/// One way to read an [`Ambiguity`]. It displays as a tree of one level, with the text of each child.
#[derive(Clone)]
pub struct Reading<'f> {
    pub(super) of: Ambiguity<'f>,
    /// The derivations of the node and of its intermediate nodes, parents first and left to right.
    pub(super) derivations: Vec<Derivation>,
    pub(super) children: Vec<Ref>,
}

/// One child in a [`Reading`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'f> {
    name: &'f str,
    span: Span,
    is_token: bool,
}

impl<'f> Ambiguity<'f> {
    /// The name of the node's rule.
    #[must_use]
    pub fn rule(&self) -> &'f str {
        self.forest.rule(self.node).unwrap_or_default()
    }

    /// Where the node stands in the input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.forest.span(self.extents.of(self.node))
    }

    /// Its readings, made one at a time. Where an empty child can be repeated without end, they
    /// stop after it has been repeated once.
    pub fn readings(&self) -> impl Iterator<Item = Reading<'f>> + use<'f> {
        let (ambiguity, mut odometer) = (self.clone(), Odometer::default());
        core::iter::from_fn(move || {
            while odometer.turn() {
                if let Some(reading) = ambiguity.reading(&mut odometer) {
                    return Some(reading);
                }
            }
            None
        })
    }

    fn reading(&self, odometer: &mut Odometer) -> Option<Reading<'f>> {
        let mut reading =
            Reading { of: self.clone(), derivations: Vec::new(), children: Vec::new() };
        let (mut once, mut twice) = (Set::new(), Set::new());
        let mut pending = vec![self.node];
        while let Some(part) = pending.pop() {
            if reading.derivations.is_empty() || self.forest.is_intermediate(part) {
                let derivation = odometer.pick(&self.forest.sppf, part)?;
                if !once.insert(part)
                    && !twice.insert(part)
                    && self.forest.sppf.only_derivation(part).is_none()
                {
                    return None;
                }
                reading.derivations.push(derivation);
                pending.extend_from_slice(&[derivation.right, derivation.left]);
            } else if !matches!(part.target(), Target::Nothing | Target::Exit(_)) {
                reading.children.push(part);
            }
        }
        Some(reading)
    }
}

impl<'f> Reading<'f> {
    /// Which of the rule's alternatives it is, counting from 0.
    #[must_use]
    pub fn alternative(&self) -> usize {
        self.derivations[0]
            .alternative()
            .map_or(0, |exit| self.of.forest.tables.alternative(exit).position as usize)
    }

    /// The node's children in this reading.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Piece<'f>> + ExactSizeIterator {
        let Ambiguity { forest, extents, .. } = &self.of;
        self.children.iter().map(|&child| {
            let (rule, extent) = (forest.rule(child), extents.of(child));
            let name =
                rule.unwrap_or_else(|| forest.tables.name(forest.tokens[extent.0 as usize].kind));
            Piece {
                name,
                span: forest.span(extent),
                is_token: rule.is_none() || forest.is_leaf(child),
            }
        })
    }
}

impl<'f> Piece<'f> {
    /// The rule's name as written, or what messages call the token.
    #[must_use]
    pub fn name(&self) -> &'f str {
        self.name
    }

    /// Where it stands in the input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether it is a token, and not a rule's node.
    #[must_use]
    pub fn is_token(&self) -> bool {
        self.is_token
    }
}

impl fmt::Display for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.of.rule())?;
        for Piece { name, span, is_token } in self.children() {
            match self.of.forest.text.map(|text| Excerpt(&text[span.range()])) {
                _ if span.start == span.end => write!(f, " ({name})")?,
                Some(text) if is_token => write!(f, " {text}")?,
                Some(text) => write!(f, " ({name} {text})")?,
                None if is_token => write!(f, " {name}")?,
                None => write!(f, " ({name} {span:?})")?,
            }
        }
        f.write_str(")")
    }
}

impl fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Debug for Ambiguity<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ambiguity").field("rule", &self.rule()).field("span", &self.span()).finish()
    }
}

impl RawForest<'_> {
    /// Whether `part` only holds some children of a rule's node. Here a group's node counts too.
    pub(super) fn is_intermediate(&self, part: Ref) -> bool {
        part.index().is_some() && self.rule(part).is_none()
    }

    pub(super) fn has_several_readings(&self, node: Ref) -> bool {
        let mut pending = vec![node];
        while let Some(part) = pending.pop() {
            let Some(Derivation { left, right }) = self.sppf.only_derivation(part) else {
                return true;
            };
            pending.push_all([left, right].into_iter().filter(|&part| self.is_intermediate(part)));
        }
        false
    }

    pub(crate) fn ambiguities(&self) -> impl Iterator<Item = Ambiguity<'_>> {
        let mut found = Vec::new();
        if self.sppf.may_be_ambiguous() {
            let extents = SharedExtents::new(self.extents());
            let nodes = extents.order.nodes.iter().rev().copied();
            let mut seen = Set::new();
            found.push_all(
                nodes
                    .filter(|&node| self.rule(node).is_some() && self.has_several_readings(node))
                    .filter(|&node| seen.insert((self.rule(node), extents.of(node))))
                    .map(|node| Ambiguity { forest: self, extents: extents.clone(), node }),
            );
        }
        found.order_by_key(|ambiguity| {
            let (first, count) = ambiguity.extents.of(ambiguity.node);
            (first, Reverse(count))
        });
        found.into_iter()
    }
}
