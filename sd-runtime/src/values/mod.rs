//! What typed trees are made of.

mod address;
mod blocks;
mod boxed;
mod items;
mod list;
mod nesting;
mod owned_token;
#[cfg(feature = "serde")]
mod serialize;
mod spares;
mod stack;
mod standard;
mod token;
mod walk;

pub mod public {
    pub use super::boxed::Boxed;
    pub use super::list::List;
    pub use super::owned_token::OwnedToken;
    pub use super::token::Token;
}

pub mod private {
    pub use super::blocks::Blocks;
    pub use super::boxed::{boxed, boxed_if_any, room};
    pub use super::items::Filling;
    pub use super::nesting::{AnyNesting, Nesting};
    pub use super::owned_token::Copies;
    pub use super::spares::Spares;
    pub use super::stack::DEFAULT_DEPTH_LIMIT;
    pub use super::standard::*;
    pub use super::token::{Input, token};
    pub use super::walk::*;

    /// Carries the `N`th of the user's types from the scope around a grammar into its module.
    pub trait UserType<const N: usize, Arguments = ()> {
        type Is: ?Sized;
    }

    /// Lets a `where` clause name a type, which unlike an associated type may be private.
    pub trait Same {
        type Is: ?Sized;
    }

    impl<T: ?Sized> Same for T {
        type Is = T;
    }
}
