//! tree-sitter on Python. Its tree is untyped, keeps every token and comment, and can be edited.

use std::process::ExitCode;

use contender::{Facts, Session};
use tree_sitter::{Parser, Tree};

fn describe(tree: &Tree, facts: &mut Facts) {
    let (mut functions, mut classes) = (0, 0);
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop() {
        functions += u64::from(node.kind() == "function_definition");
        classes += u64::from(node.kind() == "class_definition");
        pending.extend(node.children(&mut node.walk()));
    }
    facts.result("functions", functions);
    facts.result("classes", classes);
    facts.allocates_in_c();
}

fn serve(session: &Session) {
    let mut parser = Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).unwrap();
    session.serve(|text, lap| {
        let tree = parser.parse(text, None).unwrap();
        assert!(!tree.root_node().has_error(), "syntax error");
        lap.finish(&tree, describe)
    })
}

fn main() -> ExitCode {
    contender::main(&[("python", serve)])
}
