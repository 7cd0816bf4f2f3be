//! Tells whether dropping the value of an action may recurse as deep as the input nests.
//!
//! Generated code reads `Nesting::<T>::CAN_NEST`. Where `T` has an inherent constant here, Rust takes
//! that, and otherwise the trait's.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::needs_drop;

pub struct Nesting<T>(PhantomData<T>);

pub trait AnyNesting {
    const CAN_NEST: bool;
}

/// We cannot see into a type, so whatever has a destructor may hold itself.
impl<T> AnyNesting for Nesting<T> {
    const CAN_NEST: bool = needs_drop::<T>();
}

impl Nesting<String> {
    pub const CAN_NEST: bool = false;
}

impl<T> Nesting<Vec<T>> {
    pub const CAN_NEST: bool = needs_drop::<T>();
}
