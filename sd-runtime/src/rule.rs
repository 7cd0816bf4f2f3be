//! The types that say which rule a tree, a forest or a parser is for.

pub trait Rule {
    /// [`Stateless`] or [`Stateful`], which decides whether methods take a state.
    type Mode;
}

pub enum Stateless {}
pub enum Stateful {}
