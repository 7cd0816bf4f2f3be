//! Everything that goes through the macros, in one binary.

mod actions;
mod agreement;
mod deep;
#[cfg(feature = "beyond-the-engine")]
mod derives;
mod errors;
#[cfg(feature = "beyond-the-engine")]
mod examples;
mod forest;
#[cfg(feature = "beyond-the-engine")]
mod fragments;
mod gaps;
mod groups;
mod hiding;
#[cfg(feature = "beyond-the-engine")]
mod hygiene;
mod known_mistakes;
mod large;
#[cfg(feature = "beyond-the-engine")]
mod layers;
mod limits;
mod owned;
#[cfg(feature = "beyond-the-engine")]
mod parts;
mod prefix;
mod random;
mod recovery;
mod scanning;
#[cfg(feature = "serde")]
mod serialize;
#[cfg(feature = "beyond-the-engine")]
mod standard_traits;
mod token_values;
#[cfg(feature = "beyond-the-engine")]
mod typed;
mod user_tokens;
#[cfg(feature = "beyond-the-engine")]
mod visitors;
mod work;
