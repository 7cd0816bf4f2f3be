//! Collections that are quick to compile: those of the runtime, and two that can be listed.

mod sorted;
#[cfg(test)]
mod tests;

pub use self::sorted::{SortedMap, SortedSet};
pub use crate::runtime::{CollectVec, Map, PushAll, Set};
