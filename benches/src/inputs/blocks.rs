//! Programs of the language that has blocks in two forms.

use fastrand::Rng;

use super::{several, word};

/// How blocks are written. Both forms are indented alike, as people write them.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Layout,
    Braces,
}

/// The same seed gives the same program in each form.
pub fn program(random: &mut Rng, statements: usize, form: Form) -> String {
    several(statements, "", || statement(random, 0, form))
}

/// Each line is indented by one more blank, so the text has about `depth² / 2` bytes.
pub fn staircase(depth: usize) -> String {
    let steps: String = (0..depth).map(|step| " ".repeat(step) + "if x:\n").collect();
    steps + &" ".repeat(depth) + "x = 1\n"
}

fn statement(random: &mut Rng, depth: usize, form: Form) -> String {
    let margin = "    ".repeat(depth);
    let block = |random: &mut Rng, head: String| {
        let body = several(random.usize(1..5), "", || statement(random, depth + 1, form));
        match form {
            Form::Layout => format!("{margin}{head}:\n{body}"),
            Form::Braces => format!("{margin}{head} {{\n{body}{margin}}}\n"),
        }
    };
    let value = expression(random);
    match random.usize(..20) {
        0 | 1 if depth < 5 => block(random, format!("while {value}")),
        2 | 3 if depth < 5 => block(random, format!("if {value}")),
        4 if depth < 5 => block(random, format!("if {value}")) + &block(random, "else".into()),
        choice => {
            let before = match choice {
                5 => "\n".into(),
                6 => format!("{margin}# the next step\n"),
                _ => String::new(),
            };
            let end = if form == Form::Braces { ";" } else { "" };
            format!("{before}{margin}{} = {value}{end}\n", word(random))
        }
    }
}

fn expression(random: &mut Rng) -> String {
    match random.usize(..8) {
        0 => format!("{} + {}", expression(random), expression(random)),
        1 => format!("{} * {}", word(random), expression(random)),
        2 => format!("{}({}, {})", word(random), expression(random), word(random)),
        3 | 4 => random.u32(..1000).to_string(),
        _ => word(random).into(),
    }
}
