//! Runs the real `cargo-sd`.

mod check;
mod diagram;
mod explain;
mod files;
mod fix;
mod generate;
mod import;
mod includes;
mod messages;
mod parse;
mod shell;
mod usage;
