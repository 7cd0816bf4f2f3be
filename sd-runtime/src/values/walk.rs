//! What generated visitors go through to get from one node to the next.
//!
//! A derive sees one type at a time, so it reaches fields through traits. `Root` is the type that
//! lists the nodes and declares the visitor trait that `V` implements.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use super::public::{Boxed, List, OwnedToken, Token};
use super::stack::descend;
use crate::Span;

/// Holds any number of items. One that keeps them on the heap guards the stack on the way in.
pub trait Container: Sized {
    type Item;
    fn each<'a>(&'a self, visit: impl FnMut(&'a Self::Item));
    fn each_mut(&mut self, visit: impl FnMut(&mut Self::Item));
    fn fold_each(self, fold: impl FnMut(Self::Item) -> Self::Item) -> Self;
}

/// Declares a trait for a field's type, with the error for a type that lacks it.
macro_rules! field_trait {
    ($(#[$doc:meta])* pub trait $($rest:tt)*) => {
        $(#[$doc])*
        #[diagnostic::on_unimplemented(
            message = "the visitor of `{Root}` does not know what to do with `{Self}`",
            note = "to give it a hook, derive the visitor for it and add it to `#[visit(nodes(…))]`",
            note = "to go through it without a hook, derive the visitor and add `#[visit(through)]`",
            note = "to pass it by, put `#[visit(skip)]` on the field"
        )]
        pub trait $($rest)*
    };
}

field_trait! {
    /// Calls the hooks of the outermost nodes in `self`, which may itself be one.
    pub trait VisitField<'ast, Root, V: ?Sized> {
        fn visit(&'ast self, visitor: &mut V);
    }
}

field_trait! {
    pub trait VisitMutField<Root, V: ?Sized> {
        fn visit_mut(&mut self, visitor: &mut V);
    }
}

field_trait! {
    pub trait FoldField<Root, V: ?Sized> {
        fn fold(self, visitor: &mut V) -> Self;
    }
}

/// Goes on to the fields of a node.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is listed as a node but does not derive `Visit`"
)]
pub trait VisitNode<'ast, Root, V: ?Sized> {
    fn visit(&'ast self, visitor: &mut V);
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is listed as a node but does not derive `VisitMut`"
)]
pub trait VisitMutNode<Root, V: ?Sized> {
    fn visit_mut(&mut self, visitor: &mut V);
}

#[diagnostic::on_unimplemented(message = "`{Self}` is listed as a node but does not derive `Fold`")]
pub trait FoldNode<Root, V: ?Sized> {
    fn fold(self, visitor: &mut V) -> Self;
}

impl<T> Container for Option<T> {
    type Item = T;

    fn each<'a>(&'a self, mut visit: impl FnMut(&'a T)) {
        if let Some(item) = self {
            visit(item);
        }
    }

    fn each_mut(&mut self, mut visit: impl FnMut(&mut T)) {
        if let Some(item) = self {
            visit(item);
        }
    }

    fn fold_each(self, fold: impl FnMut(T) -> T) -> Self {
        self.map(fold)
    }
}

impl<T, const N: usize> Container for [T; N] {
    type Item = T;

    fn each<'a>(&'a self, visit: impl FnMut(&'a T)) {
        self.iter().for_each(visit);
    }

    fn each_mut(&mut self, visit: impl FnMut(&mut T)) {
        self.iter_mut().for_each(visit);
    }

    fn fold_each(self, fold: impl FnMut(T) -> T) -> Self {
        self.map(fold)
    }
}

impl<K: Ord, T> Container for BTreeMap<K, T> {
    type Item = T;

    fn each<'a>(&'a self, visit: impl FnMut(&'a T)) {
        descend::<T, _>(|| self.values().for_each(visit));
    }

    fn each_mut(&mut self, visit: impl FnMut(&mut T)) {
        descend::<T, _>(|| self.values_mut().for_each(visit));
    }

    fn fold_each(self, mut fold: impl FnMut(T) -> T) -> Self {
        descend::<T, _>(|| self.into_iter().map(|(k, v)| (k, fold(v))).collect())
    }
}

macro_rules! boxes {
    ($($boxed:ident: $open:expr),*) => {$(
        impl<T> Container for $boxed<T> {
            type Item = T;

            fn each<'a>(&'a self, mut visit: impl FnMut(&'a T)) {
                descend::<T, _>(|| visit(self));
            }

            fn each_mut(&mut self, mut visit: impl FnMut(&mut T)) {
                descend::<T, _>(|| visit(self));
            }

            fn fold_each(self, mut fold: impl FnMut(T) -> T) -> Self {
                descend::<T, _>(|| Self::new(fold($open(self))))
            }
        }
    )*};
}

boxes!(Box: |boxed: Self| *boxed, Boxed: Boxed::into_inner);

macro_rules! sequences {
    ($($sequence:ty),*) => {$(
        impl<T> Container for $sequence {
            type Item = T;

            fn each<'a>(&'a self, visit: impl FnMut(&'a T)) {
                descend::<T, _>(|| self.iter().for_each(visit));
            }

            fn each_mut(&mut self, visit: impl FnMut(&mut T)) {
                descend::<T, _>(|| self.iter_mut().for_each(visit));
            }

            fn fold_each(self, fold: impl FnMut(T) -> T) -> Self {
                descend::<T, _>(|| self.into_iter().map(fold).collect())
            }
        }
    )*};
}

sequences!(Vec<T>, List<T>, VecDeque<T>, Box<[T]>);

macro_rules! container_fields {
    ($([$($generics:tt)*] $container:ty),* $(,)?) => {$(
        impl<'ast, R, V: ?Sized, T: VisitField<'ast, R, V>, $($generics)*> VisitField<'ast, R, V>
            for $container
        {
            fn visit(&'ast self, visitor: &mut V) {
                self.each(|item| item.visit(visitor));
            }
        }

        impl<R, V: ?Sized, T: VisitMutField<R, V>, $($generics)*> VisitMutField<R, V> for $container {
            fn visit_mut(&mut self, visitor: &mut V) {
                Container::each_mut(self, |item| item.visit_mut(visitor));
            }
        }

        impl<R, V: ?Sized, T: FoldField<R, V>, $($generics)*> FoldField<R, V> for $container {
            fn fold(self, visitor: &mut V) -> Self {
                self.fold_each(|item| item.fold(visitor))
            }
        }
    )*};
}

container_fields! {
    [] Option<T>, [] Box<T>, [] Boxed<T>, [] Vec<T>, [] List<T>, [] VecDeque<T>, [] Box<[T]>,
    [const N: usize] [T; N], [K: Ord] BTreeMap<K, T>,
}

/// What is shared can be looked at, but not changed.
macro_rules! shared_fields {
    ($($pointer:ty),*) => {$(
        impl<'ast, R, V: ?Sized, T: VisitField<'ast, R, V>> VisitField<'ast, R, V> for $pointer {
            fn visit(&'ast self, visitor: &mut V) {
                descend::<T, _>(|| T::visit(self, visitor));
            }
        }
    )*};
}

shared_fields!(&T, Rc<T>);
#[cfg(target_has_atomic = "ptr")]
shared_fields!(alloc::sync::Arc<T>);

impl<'ast, R, V: ?Sized, T: VisitField<'ast, R, V>> VisitField<'ast, R, V> for &[T] {
    fn visit(&'ast self, visitor: &mut V) {
        descend::<T, _>(|| self.iter().for_each(|item| item.visit(visitor)));
    }
}

macro_rules! tuple_fields {
    ($(($($item:ident $index:tt)*))*) => {$(
        impl<'ast, R, V: ?Sized, $($item: VisitField<'ast, R, V>),*> VisitField<'ast, R, V>
            for ($($item,)*)
        {
            fn visit(&'ast self, visitor: &mut V) {
                $(self.$index.visit(visitor);)*
            }
        }

        impl<R, V: ?Sized, $($item: VisitMutField<R, V>),*> VisitMutField<R, V> for ($($item,)*) {
            fn visit_mut(&mut self, visitor: &mut V) {
                $(self.$index.visit_mut(visitor);)*
            }
        }

        impl<R, V: ?Sized, $($item: FoldField<R, V>),*> FoldField<R, V> for ($($item,)*) {
            fn fold(self, visitor: &mut V) -> Self {
                ($(self.$index.fold(visitor),)*)
            }
        }
    )*};
}

tuple_fields! {
    (A 0)
    (A 0 B 1)
    (A 0 B 1 C 2)
    (A 0 B 1 C 2 D 3)
    (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6)
    (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

/// Types that cannot hold a node.
macro_rules! leaves {
    ($([$($generics:tt)*] $leaf:ty),* $(,)?) => {$(
        impl<'ast, R, V: ?Sized, $($generics)*> VisitField<'ast, R, V> for $leaf {
            fn visit(&'ast self, _: &mut V) {}
        }

        impl<R, V: ?Sized, $($generics)*> VisitMutField<R, V> for $leaf {
            fn visit_mut(&mut self, _: &mut V) {}
        }

        impl<R, V: ?Sized, $($generics)*> FoldField<R, V> for $leaf {
            fn fold(self, _: &mut V) -> Self {
                self
            }
        }
    )*};
}

leaves! {
    [] (), [] bool, [] char, [] f32, [] f64,
    [] u8, [] u16, [] u32, [] u64, [] u128, [] usize,
    [] i8, [] i16, [] i32, [] i64, [] i128, [] isize,
    [] String, [] &str, [] Box<str>, [] Rc<str>, [] Cow<'_, str>,
    [] Span, [] Range<usize>, [I: ?Sized] Token<'_, I>, [I: ?Sized] OwnedToken<I>,
    [T: ?Sized] PhantomData<T>,
}
#[cfg(target_has_atomic = "ptr")]
leaves!([] alloc::sync::Arc<str>);
