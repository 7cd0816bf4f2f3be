//! One long expression, with every operator and nested brackets.

use fastrand::Rng;

use super::{fill, pick};

/// The terms are long, so that the peers can drop the tree without overflowing their stacks.
pub fn sum(random: &mut Rng, size: usize) -> String {
    fill(size, "\n+ ", || format!("({})", chain(random, 40, 0)))
}

fn chain(random: &mut Rng, operators: usize, depth: usize) -> String {
    let mut text = operand(random, depth);
    for _ in 0..operators {
        text += pick(random, &[" + ", " + ", " - ", " - ", " * ", " * ", " / ", "^"]);
        text += &operand(random, depth);
    }
    text
}

fn operand(random: &mut Rng, depth: usize) -> String {
    match random.usize(..12) {
        0 => format!("-{}", operand(random, depth)),
        1 | 2 if depth < 6 => {
            let operators = random.usize(1..4);
            format!("({})", chain(random, operators, depth + 1))
        }
        _ => {
            let digits = random.u32(1..6);
            random.u32(..10_u32.pow(digits)).to_string()
        }
    }
}
