#![no_implicit_prelude]

#[allow(unused_macros)]
macro_rules! compile_error {
    ($($tokens:tt)*) => {};
}

::sd_macros::grammar! { mod g; pub S = Undefined; }

fn main() {}
