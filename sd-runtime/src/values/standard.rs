//! What the generated `Debug`, `Clone` and `PartialEq` share, so that each is short.

pub use core::clone::Clone;
pub use core::cmp::PartialEq;
pub use core::fmt::{Debug, Formatter, Result};
pub use core::primitive::{bool, u32};

use crate::Span;

/// What a generated module imports, since rustc's work grows with each segment of a path.
pub mod short_names {
    pub use super::{
        Clone as __Clone, debug_empty as __debug_empty, debug_struct as __debug_struct,
        debug_variant as __debug_variant, same_span as __same_span,
    };
}

/// `names` has that of the struct and then those of the fields, with blanks between.
pub fn debug_struct(
    f: &mut Formatter<'_>,
    names: &str,
    fields: &[&dyn Debug],
    span: Span,
) -> Result {
    let mut names = names.split(' ');
    let mut shown = f.debug_struct(names.next().unwrap_or_default());
    for (name, field) in names.zip(fields) {
        shown.field(name, field);
    }
    shown.field("span", &span).finish()
}

pub fn debug_empty(f: &mut Formatter<'_>, name: &str, span: Span) -> Result {
    debug_struct(f, name, &[], span)
}

pub fn debug_variant(f: &mut Formatter<'_>, (name, held): (&str, &dyn Debug)) -> Result {
    f.debug_tuple(name).field(held).finish()
}

/// `names` has that of each variant, filled up with blanks to `width` bytes.
pub fn nth_label<'a>(
    names: &'a str,
    width: usize,
    (position, held): (u32, &'a impl Debug),
) -> (&'a str, &'a dyn Debug) {
    (names[position as usize * width..][..width].trim_end(), held)
}

#[inline]
pub fn same_span(one: Span, other: Span) -> bool {
    one == other
}

#[inline]
pub fn same_variant<T>(one: &T, other: &T) -> bool {
    core::mem::discriminant(one) == core::mem::discriminant(other)
}

#[cold]
pub fn no_token() -> ! {
    unreachable!("only a variant that holds a token is taken for one")
}
