//! sd on PostgreSQL's grammar, into both kinds of tree.

use contender::Session;
use sd_runtime::WalkEvent;

use crate::Start;

pub fn typed(session: &Session) {
    session.serve(|text, lap| {
        lap.finish(&Start::parse(text).unwrap(), |_, facts| facts.result("end", text.len() as u64))
    });
}

pub fn tree(session: &Session) {
    session.serve(|text, lap| {
        lap.finish(&Start::parse_tree(text).unwrap(), |tree, facts| {
            let (mut nodes, mut statements) = (0, 0);
            for event in tree.walk() {
                if let WalkEvent::Enter(node) = event {
                    nodes += 1;
                    statements +=
                        u64::from(node.name() == "toplevel_stmt" && !node.text().is_empty());
                }
            }
            facts.result("end", text.len() as u64);
            facts.result("nodes", nodes);
            facts.result("statements", statements);
        })
    });
}
