//! Everything that goes through the macros, in one binary.

mod actions;
mod agreement;
mod deep;
mod derives;
mod errors;
mod examples;
mod forest;
mod fragments;
mod gaps;
mod groups;
mod hiding;
mod hygiene;
mod known_mistakes;
mod large;
mod layers;
mod limits;
mod owned;
mod parts;
mod prefix;
mod random;
mod recovery;
mod scanning;
#[cfg(feature = "serde")]
mod serialize;
mod standard_traits;
mod token_values;
mod typed;
mod user_tokens;
mod visitors;
mod work;
