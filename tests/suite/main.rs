//! Everything that goes through the macros, in one binary.

mod derives;
mod forest;
mod scanning;
mod user_tokens;
mod work;
