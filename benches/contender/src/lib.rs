//! What every contender's program shares: the measuring loop, and the trees to build.
//!
//! A contender runs as `PROGRAM CASE FILE…` and answers the driver's commands, one a line: `time`
//! with the nanoseconds of one pass over the files, and `check` with the [`Facts`] of one pass.
//! `PROGRAM --loop N CASE FILE…` makes N passes on its own instead, for a profiler.

pub mod arithmetic;
mod facts;
mod heap;
pub mod json;
mod session;

pub use facts::{Digest, Facts, TreeCount};
pub use session::{Case, Finished, Lap, Session, main};
