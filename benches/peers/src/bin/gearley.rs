//! gearley's forests. Each token is one byte of the text, so it needs no lexer.
//!
//! gearley prints each node while it walks a forest, so its trees are not counted here: the check
//! is that a parse spans the whole text.

use std::process::ExitCode;

use cfg::Symbol;
use cfg::earley::Grammar;
use contender::Session;
use gearley::forest::Bocage;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

fn main() -> ExitCode {
    contender::main(&[("triples", triples), ("sums", sums), ("orlov", orlov)])
}

fn triples(session: &Session) {
    let mut grammar = Grammar::new();
    let (s, b) = grammar.sym();
    grammar.rule(s).rhs([s, s, s]).rhs([s, s]).rhs([b]);
    grammar.set_start(s);
    serve(session, &grammar, &[(b'b', b)]);
}

fn sums(session: &Session) {
    let mut grammar = Grammar::new();
    let (e, plus, n) = grammar.sym();
    grammar.rule(e).rhs([e, plus, e]).rhs([n]);
    grammar.set_start(e);
    serve(session, &grammar, &[(b'+', plus), (b'n', n)]);
}

fn orlov(session: &Session) {
    let mut grammar = Grammar::new();
    let (s, many, optional, x) = grammar.sym();
    grammar.rule(s).rhs([many, x, optional]);
    grammar.rule(many).rhs([many, x]).rhs([]);
    grammar.rule(optional).rhs([x]).rhs([]);
    grammar.set_start(s);
    serve(session, &grammar, &[(b'x', x)]);
}

fn serve(session: &Session, grammar: &Grammar, tokens: &[(u8, Symbol)]) {
    let grammar = InternalGrammar::from_grammar(grammar);
    let token = |byte| tokens.iter().find(|token| token.0 == byte).expect("not a token").1;
    session.serve(|text, lap| {
        let mut recognizer = Recognizer::new(&grammar, Bocage::new(&grammar));
        let mut symbols = text.bytes().map(token).peekable();
        let mut end = 0;
        while let Some(symbol) = symbols.next() {
            recognizer.begin_earleme();
            recognizer.scan(symbol, 0);
            recognizer.lookahead_hint(symbols.peek().copied());
            assert!(recognizer.end_earleme(), "syntax error");
            end += 1;
        }
        assert!(recognizer.is_finished(), "the text ends too early");
        lap.finish(&recognizer, |_, facts| facts.result("end", end))
    });
}
