//! Everything that goes through the macros, in one binary.

mod actions;
mod agreement;
mod deep;
mod derives;
mod forest;
mod groups;
mod scanning;
mod user_tokens;
mod work;
mod hygiene;
mod typed;
mod visitors;
