//! A module of functions, with the statements and expressions of ordinary Lua.

use fastrand::Rng;

use super::{fill, pick, several, word};

const DEEPEST: usize = 3;

pub fn chunk(random: &mut Rng, size: usize) -> String {
    fill(size, "\n", || {
        let (name, parameters) = (word(random), names(random));
        let (body, result) = (block(random, 1), expression(random, 1));
        format!(
            "-- Finds the {name}.\nfunction M.{name}({parameters})\n{body}  return {result}\nend\n"
        )
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mistake {
    StrayParenthesis,
    /// Of an inner block, so that it shows only much later.
    DroppedEnd,
}

/// Makes each mistake in the middle of its share of the text.
pub fn broken(mut text: String, mistakes: &[Mistake]) -> String {
    let share = text.len() / mistakes.len();
    for (index, mistake) in mistakes.iter().enumerate().rev() {
        let (right, wrong) = match mistake {
            Mistake::StrayParenthesis => ("\n  local ", "\n  local ("),
            Mistake::DroppedEnd => ("\n  end\n", "\n"),
        };
        let rest = text.split_off(index * share + share / 2);
        text += &rest.replacen(right, wrong, 1);
    }
    text
}

fn block(random: &mut Rng, depth: usize) -> String {
    let margin = "  ".repeat(depth);
    several(random.usize(1..6), "", || format!("{margin}{}\n", statement(random, depth)))
}

fn statement(random: &mut Rng, depth: usize) -> String {
    let margin = "  ".repeat(depth);
    let body = |random: &mut Rng| block(random, depth + 1) + &margin;
    let value = expression(random, 1);
    match random.usize(..if depth < DEEPEST { 14 } else { 8 }) {
        0..3 => format!("local {} = {value}", names(random)),
        3..5 => format!("{} = {value}", variable(random)),
        5..8 => call(random, 1),
        8 | 9 => format!("if {value} then\n{}end", body(random)),
        10 => format!("if {value} then\n{}else\n{}end", body(random), body(random)),
        11 => format!("for {} in pairs({value}) do\n{}end", names(random), body(random)),
        12 => format!("for {} = 1, {value} do\n{}end", word(random), body(random)),
        _ => format!("while {value} do\n{}end", body(random)),
    }
}

fn expression(random: &mut Rng, depth: usize) -> String {
    let inner = |random: &mut Rng| expression(random, depth + 1);
    match random.usize(..if depth < DEEPEST { 16 } else { 7 }) {
        0..3 => variable(random),
        3 | 4 => random.u32(..1_000).to_string(),
        5 => format!("\"{} {}\"", word(random), word(random)),
        6 => pick(random, &["nil", "true", "false", "0.5", "0xff", "'%d\\n'"]).into(),
        7..10 => {
            let operator = pick(random, &["+", "-", "*", "//", "..", "==", "<=", "and", "or"]);
            format!("{} {operator} {}", inner(random), inner(random))
        }
        10 => format!("{}({})", pick(random, &["not ", "#", "-", ""]), inner(random)),
        11..13 => call(random, depth),
        13 => format!("{{{}}}", several(random.usize(..4), ", ", || inner(random))),
        14 => format!("{{{} = {}, [1] = {}}}", word(random), inner(random), inner(random)),
        _ => format!("function({}) return {} end", names(random), inner(random)),
    }
}

fn call(random: &mut Rng, depth: usize) -> String {
    let method = if random.usize(..4) == 0 { format!(":{}", word(random)) } else { String::new() };
    let arguments = several(random.usize(..4), ", ", || expression(random, depth + 1));
    format!("{}{method}({arguments})", variable(random))
}

fn variable(random: &mut Rng) -> String {
    match random.usize(..6) {
        0 => format!("{}.{}", variable(random), word(random)),
        1 => format!("{}[{}]", word(random), word(random)),
        _ => word(random).into(),
    }
}

fn names(random: &mut Rng) -> String {
    several(random.usize(1..3), ", ", || word(random).into())
}
