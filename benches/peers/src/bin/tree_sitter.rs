//! tree-sitter on Lua. Its tree is untyped, keeps every token and comment, and can be edited.

use std::process::ExitCode;

use contender::{Facts, Session};
use tree_sitter::{Parser, Tree};

fn describe(tree: &Tree, facts: &mut Facts) {
    let (mut functions, mut tables) = (0, 0);
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop() {
        match node.kind() {
            "function_declaration" | "function_definition" => functions += 1,
            "table_constructor" => tables += 1,
            _ => {}
        }
        pending.extend(node.children(&mut node.walk()));
    }
    facts.result("functions", functions);
    facts.result("tables", tables);
    facts.allocates_in_c();
}

fn parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
    parser
}

fn valid(session: &Session) {
    let mut parser = parser();
    session.serve(|text, lap| {
        let tree = parser.parse(text, None).unwrap();
        assert!(!tree.root_node().has_error(), "syntax error");
        lap.finish(&tree, describe)
    })
}

fn broken(session: &Session) {
    let mut parser = parser();
    session.serve(|text, lap| {
        lap.finish(&parser.parse(text, None).unwrap(), |tree, facts| {
            facts.result("is_broken", u64::from(tree.root_node().has_error()));
            facts.allocates_in_c();
        })
    })
}

fn main() -> ExitCode {
    contender::main(&[("lua", valid), ("broken", broken)])
}
