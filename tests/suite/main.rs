//! Everything that goes through the macros, in one binary.

mod derives;
mod scanning;
