//! A derived visitor never passes by a field without being told to.

use sd_macros::Visit;

#[derive(Visit)]
#[visit(nodes(Underived))]
struct Root(Option<Unlisted>, Underived);

#[derive(Visit)]
struct Unlisted;

struct Underived;

#[derive(Visit)]
#[visit(skip)]
struct Misplaced;

fn main() {}
