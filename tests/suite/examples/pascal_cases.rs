//! The corners of Pascal's syntax.

use super::pascal::grammar::pascal::{Action, Program, Type};
use super::pascal::outline;

/// Puts each text in place of the `$` of `frame`.
#[track_caller]
fn check(frame: &str, valid: &[&str], invalid: &[&str]) {
    for text in valid {
        let error = Program::parse(&frame.replace('$', text)).err();
        assert_eq!(error.map(|error| error.to_string()), None, "{text}");
    }
    for text in invalid {
        assert!(Program::recognize(&frame.replace('$', text)).is_err(), "{text}");
    }
}

#[test]
fn tokens_and_comments() {
    check(
        "PROGRAM p; Begin x := $ end.",
        &["1e5 + 1.5E-3", "'it''s'", "''''", "a(.1.)@.b", "(.1..2.)", "(..)", "a[1.)", "ending"],
        &["1.", ".5", "1div 2", "12div 2", "''", "'a\nb'", "a_b", "End", "\"a\""],
    );
    check(
        "program p; begin $ end.",
        &["{ ? }", "(* ? *)", "{ ? *)", "(* ? }", "(***)", "(*)*)", "{ { (* }", "{*}"],
        &["(*)", "{ { } }", "(* } *)", "{ *) }", "{"],
    );
}

#[test]
fn expressions() {
    check(
        "program p; begin x := $ end.",
        &["-a * b + c < +d", "not not a in [1, b..c]", "f(g(1), nil)", "a[1, 2][3]^.b^", "[]"],
        &["a < b < c", "a * -b", "- -a", "f()", "f(1)^", "f(1:2)", "a[]", "[1,]"],
    );
}

#[test]
fn statements() {
    check(
        "program p; begin $ end.",
        &[
            ";;",
            "1: ; goto 1",
            "p; write(a:1:2, b:3)",
            "if a then else",
            "case a of 1, -b, 'c': 2: p; 3: ; end",
            "repeat until a",
            "for i := 2 downto 1 do with a, b^ do while c do",
        ],
        &["if a then p; else q", "case a of end", "case a of 1: p else q end", "a.b", "1: 2: p"],
    );
}

#[test]
fn types() {
    check(
        "program p; type t = $; begin end.",
        &[
            "-a..+1",
            "(a)",
            "@t",
            "packed array (.a, 'a'..'z', (b, c).) of packed file of packed set of char",
            "record end",
            "record a, b: t; end",
            "record a: t; case b: t of 1: (); 2, 3: (case t of 4: (c: t;);); end",
        ],
        &["packed t", "^1..2", "set of ^t", "record ; end", "record case t of 1: (); a: t end"],
    );
}

#[test]
fn declarations() {
    check(
        "program p(input, output); $ begin end.",
        &[
            "label 1, 2; const a = -b; c = 'd'; type t = u; var v, w: t;",
            "function f(a: t): t; forward; function f; begin end;",
            "procedure p(var a, b: t; procedure q(c: t); function f: t); begin end;",
            "procedure p(a: array [l..h: t; m..n: t] of packed array [i..j: t] of t); forward;",
            "var forward: t;",
        ],
        &[
            "var v: t; const a = 1;",
            "const a = 1 + 2;",
            "const a = -'b';",
            "var",
            "function f; forward;",
            "function f(a: t); begin end;",
            "procedure p(a: 1..2); forward;",
        ],
    );
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let program = Program::parse("program p; begin if a then if b then c else d end.").unwrap();
    let Some(Action::If(outer)) = &program.block.body.statements[0].action else { panic!() };
    let Some(Action::If(inner)) = &outer.then.action else { panic!() };
    assert!(outer.otherwise.is_none() && inner.otherwise.is_some());
}

#[test]
fn entries_that_share_arcs_keep_their_own_fields() {
    let program = Program::parse("program p; var v: packed array [a, b] of file of c; begin end.");
    let program = program.unwrap();
    let Type::Array(array) = &program.block.variables[0].of_type else { panic!() };
    let Type::File(file) = &array.component else { panic!() };
    assert_eq!((array.packed.is_some(), array.indexes.len()), (true, 2));
    assert!(file.packed.is_none() && matches!(file.component, Type::Ordinal(_)));
}

#[test]
fn the_outline_has_each_block() {
    let program = Program::parse(include_str!("../../../examples/pascal/sample.pas")).unwrap();
    assert_eq!(
        outline::blocks(&program).into_iter().map(|block| block.1).collect::<Vec<_>>(),
        [
            "program Towers: variables 1, statements 3",
            "procedure Move: variables 0, statements 6",
            "function Number: variables 0, statements 1",
        ]
    );
}
