//! What typed trees are made of.

pub mod public {}
pub mod private {}
