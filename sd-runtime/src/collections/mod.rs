//! Collections that are quick to compile.
//!
//! rustc compiles the standard library's generic code anew for each type that it is used with, and
//! users wait for that: some 70 functions for a `BTreeMap`, 30 for a `HashMap`, and 16 for each
//! `collect` into a `Vec`. These take a few each.

mod hashed;
mod slots;
mod sorting;
mod vectors;

pub use self::hashed::{Map, Set};
pub use self::sorting::Order;
pub use self::vectors::{CollectVec, PushAll};
