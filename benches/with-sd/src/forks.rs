//! sd on two unambiguous grammars that no lookahead decides, into the typed tree.

use std::process::ExitCode;

use contender::Session;

sd_macros::grammar! {
    pub mod list;

    skip r"\s+";

    // Only an item's last token tells which rule it is, and nesting puts it beyond any lookahead.
    pub Items = (A | B)*;
    A = Start "a";
    B = Start "b";
    Start = "(" (Start | "x")* ")";
}

sd_macros::grammar! {
    pub mod tail;

    pub S = L "x" "y";
    L = "x" L => More | () => End;
}

fn main() -> ExitCode {
    contender::main(&[("list", list), ("tail", tail)])
}

fn list(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = list::Items::parser();
        lap.finish(&parser.parse(text).unwrap(), |items, facts| {
            assert_eq!(items.a.len(), text.matches('a').count());
            assert_eq!(items.b.len(), text.matches('b').count());
            facts.result("items", (items.a.len() + items.b.len()) as u64);
            with_sd::report(parser.stats(), facts);
        })
    });
}

fn tail(session: &Session) {
    session.serve(|text, lap| {
        let mut parser = tail::S::parser();
        lap.finish(&parser.parse(text).unwrap(), |s, facts| {
            assert_eq!(s.l.span().range(), 0..text.len() - "xy".len());
            facts.result("length", s.l.span().end() as u64);
            with_sd::report(parser.stats(), facts);
        })
    });
}
