//! Runs the real `cargo-sd`.

mod check;
mod diagram;
mod explain;
mod files;
mod generate;
mod parse;
mod shell;
mod usage;
