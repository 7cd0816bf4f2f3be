//! What the parsers that `sd_macros::grammar!` generates link against.
//!
//! You reach it through the functions of a grammar's `pub` rules:
//!
//! | Function | Gives | See |
//! |---|---|---|
//! | `R::parse`, `R::parse_recovering` | The typed tree, or the value of the actions | [`Token`], [`OwnedToken`], [`Span`], [`Boxed`], [`List`] |
//! | `R::recognize` | Nothing, or an error | [`Error`] |
//! | `R::parse_tree`, `R::parse_tree_recovering` | An untyped tree with every token | [`Tree`], [`Skip`] |
//! | `R::parse_forest` | All the trees of an ambiguous input | [`Forest`] |
//! | `R::parser` | A parser to use again, with limits, prefixes and completion | [`Parser`] |
//!
//! ```
//! sd_macros::grammar! {
//!     mod list;
//!     skip " ";
//!     token Word = r"[a-z]+";
//!     pub Words = words:Word % ",";
//! }
//!
//! let list = list::Words::parse("one, two")?;
//! assert_eq!((list.words[1].text(), list.words[1].span().range()), ("two", 5..8));
//! # Ok::<(), sd_runtime::Error>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `stacker` (default) | Typed trees of any depth, on Unix and Windows. Elsewhere, and without it, the crate needs only `core` and `alloc`, and [limits the depth](Parser::depth_limit). |
//! | `serde` | `Serialize` for what typed trees are made of |
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//!
//! Cargo's first resolver, the default before edition 2021, gives a program the features of its
//! macros' dependencies. To be without `stacker` there, turn off the default features of sd-macros too.
#![no_std]

extern crate alloc;

mod budget;
mod collections;
mod completion;
mod diagnosis;
mod engine;
mod error;
mod fields;
mod forest;
mod gll;
mod ids;
mod interpreter;
mod job;
mod limits;
mod packed;
mod parser;
mod prefix;
mod probe;
mod recovery;
mod rule;
mod scan;
mod source;
mod span;
mod start;
mod stats;
mod stop;
mod tables;
mod token_set;
mod tree;
pub mod until;
mod values;

pub use completion::Completion;
pub use error::{Error, ErrorKind};
pub use forest::{Ambiguity, Count, Forest, ForestFold, Piece, Reading};
pub use parser::Parser;
pub use span::Span;
pub use stats::Stats;
pub use tree::{Node, Skip, Tree, WalkEvent};
pub use values::public::*;

/// Internals for generated code and for sd's own crates. The name carries the version, so that a
/// macro and a runtime that do not match fail to build.
#[doc(hidden)]
pub mod __private_0_1_0 {
    pub use alloc::vec::Vec;

    pub use crate::budget::Budget;
    pub use crate::collections::*;
    pub use crate::engine::{Build, Cursor, Engine, after};
    pub use crate::fields::take::*;
    pub use crate::fields::{Child, UNBUILT, take_group};
    pub use crate::forest::inspect;
    pub use crate::gll::Frame;
    pub use crate::ids::*;
    pub use crate::interpreter::{Interpreter, Untyped};
    pub use crate::packed::{Packed, Row};
    pub use crate::parser::following_chains;
    pub use crate::rule::*;
    pub use crate::scan::*;
    pub use crate::source::{Readable, scan_item};
    pub use crate::span::{Span, span};
    pub use crate::start::*;
    pub use crate::stats::ForkCost;
    pub use crate::stop::{ActionError, Outcome};
    pub use crate::tables::*;
    pub use crate::token_set::TokenSet;
    pub use crate::values::private::*;
    pub use crate::values::public::{Boxed, List};
}
