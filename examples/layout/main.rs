//! Reads a small language whose blocks are indented, and lists its blocks with how many statements
//! each holds. It needs no lexer.
//!
//! `cargo run --example layout -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use common::decode::Unmarked;
use grammar::layout::visit::{self, Visit};
use grammar::layout::{Block, Program};

struct Outline<'i> {
    text: &'i str,
    depth: usize,
    lines: String,
}

impl<'ast> Visit<'ast> for Outline<'_> {
    fn visit_block(&mut self, block: &'ast Block<'ast>) {
        // A block starts at its colon, and the rest of that line is its heading.
        let before = &self.text[..block.span().start()];
        let heading = before.rsplit(['\n', '\r']).next().unwrap_or_default().trim();
        let count = block.statements.len();
        self.lines += &format!("{}{heading} ({count})\n", "  ".repeat(self.depth));
        self.depth += 1;
        visit::visit_block(self, block);
        self.depth -= 1;
    }
}

fn main() -> std::process::ExitCode {
    common::run(include_str!("../indent/sample.txt"), Unmarked::Utf8, |_, text| {
        let program = common::flawless(Program::parse_recovering(text))?;
        let mut outline = Outline { text, depth: 0, lines: String::new() };
        outline.visit_program(&program);
        Ok(outline.lines)
    })
}
