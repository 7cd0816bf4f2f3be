//! The fields of an alternative: which children it keeps, and how many of each.

use proc_macro2::Span;

use crate::model::{Name, Owner, TokenId};

#[derive(Clone, Debug)]
pub struct Field {
    pub key: FieldKey,
    /// Where its first child is written.
    pub span: Span,
    pub holds: Holds,
    pub count: Count,
}

/// What makes two children share a field.
#[derive(Clone, Debug)]
pub enum FieldKey {
    Label(Name),
    /// An unlabelled rule or token, written by name.
    Symbol(Name),
    /// An unlabelled inline pattern, or the literal of a lone alternative.
    Unnamed(TokenId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    Token,
    Value(Owner),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    AtMostOne,
    Many,
}
