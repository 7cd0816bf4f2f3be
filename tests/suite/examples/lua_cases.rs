//! The corners of Lua's syntax, and its scopes.

use super::lua::grammar::lua::{Chunk, Expression, Statement};
use super::lua::{lint, outline};

const SAMPLE: &str = include_str!("../../../examples/lua/sample.lua");

#[track_caller]
fn check(valid: &[&str], invalid: &[&str]) {
    for text in valid {
        assert_eq!(Chunk::parse(text).err().map(|error| error.to_string()), None, "{text}");
    }
    for text in invalid {
        assert!(Chunk::recognize(text).is_err(), "{text}");
    }
}

#[test]
fn only_variables_are_assigned_and_only_calls_stand_alone() {
    check(
        &["a = 1", "a.b, (c)[1], d().e = 1", "f()", "a.b:c'x'.d{}[[y]]", "(f)()", "f()g()"],
        &["f() = 1", "a, f() = 1", "(a) = 1", "a:b = 1", "a", "a.b", "f().b", "(f())", "a, b"],
    );
}

#[test]
fn a_parenthesis_continues_a_chain() {
    let statements = |text| Chunk::parse(text).unwrap().block.statements.len();
    assert_eq!(statements("a = b\n(f)()"), 1);
    assert_eq!(statements("a = -b.c (f)()"), 1);
    assert_eq!(statements("g() (f)()"), 1);
    assert_eq!(statements("repeat until b (f)()"), 1);
    assert_eq!(statements("a = 1 (f)()"), 2);
    assert_eq!(statements("a = b; (f)()"), 3);
    check(&["a = {} (f).x = 1"], &["a = b (f).x = 1"]);
}

#[test]
fn numerals() {
    check(
        &["x = 3, 3., .5, 3.e-2, 0xA, 0x.8p+1, 0Xa.P1", "x = 0xe+1", "x = 1 ..2", "x = a..5"],
        &["x = 1..2", "x = 3x = 1", "x = 1e", "x = 0x", "x = 1.2.3", "x = 0x1p", "x = 1or 2"],
    );
}

#[test]
fn operators_are_as_long_as_they_can_be() {
    check(&["local x <const> = 1", "x = a.. ..."], &["local x <const>= 1", "x = a...5"]);
}

#[test]
fn escapes() {
    check(
        &[r"x = '\255\0\25a\0651\1\2'", r#"x = "\xfF\u{07FFFFFFF}\"\\""#, "x = 'a\\\r\nb\\z \n c'"],
        &[r"x = '\256'", r"x = '\xf'", r"x = '\u{80000000}'", r"x = '\u{}'", r"x = '\q'"],
    );
    check(&["x = '\\\n\r'"], &["x = 'a\nb'", "x = '\\\n\n'", r"x = '\'"]);
}

#[test]
fn long_brackets() {
    check(
        &["x = [==[ ]] ]=] ]===] ]==]", "x = [[]]", "x = [=[]]=]", "x = t[ [[k]] ]"],
        &["x = [=[ ]]", "x = [[ ]]]", "x = t[[[k]]]", "x = [= []=]"],
    );
    check(
        &["--[[ ? \n ? ]] f()", "--[==[ ]] ]==]", "--[= ?", "--[", "--", "---[[ ?", "-- [[\rf()"],
        &["--[[ ?", "--[=[ ]]\n", "x = 1 --[[\n2", "--[[]] ?"],
    );
}

#[test]
fn only_the_first_line_can_start_with_a_hash() {
    check(&["#!lua\nf()", "#", "\u{feff}# ?\n", ""], &["\n#!lua", " #!lua", "#\n#", "--\n#"]);
}

#[test]
fn blocks_and_lists() {
    check(
        &["return;", "do return end f()", "::a:: goto a", "x = {1; a = 2, [3] = 4,}"],
        &["return f() g()", "return;;", "x = {,}", "f(1,)", "function f(..., a) end", "end = 1"],
    );
}

#[test]
fn operators_group_as_in_the_manual() {
    fn bracket(expression: &Expression, text: &str) -> String {
        let (left, right) = match expression {
            Expression::Power(node) => (&node.left, &node.right),
            Expression::Product(node) => (&node.left, &node.right),
            Expression::Sum(node) => (&node.left, &node.right),
            Expression::Concat(node) => (&node.left, &node.right),
            Expression::Shift(node) => (&node.left, &node.right),
            Expression::BitAnd(node) => (&node.left, &node.right),
            Expression::BitXor(node) => (&node.left, &node.right),
            Expression::BitOr(node) => (&node.left, &node.right),
            Expression::Comparison(node) => (&node.left, &node.right),
            Expression::And(node) => (&node.left, &node.right),
            Expression::Or(node) => (&node.left, &node.right),
            Expression::Unary(node) => {
                return format!("({}{})", node.op.text(), bracket(&node.operand, text));
            }
            other => return text[other.span().range()].into(),
        };
        let operator = &text[left.span().end()..right.span().start()];
        format!("({}{operator}{})", bracket(left, text), bracket(right, text))
    }
    for expected in [
        "(a or (b and (c<(d|(e~(f&(g<<(h..(i+(j*(-(k^l))))))))))))",
        "((a^(-(b^c)))*d)",
        "((a-b)-c)",
        "(a..(b..c))",
        "((a<b)==c)",
    ] {
        let text = format!("x = {}", expected.replace(['(', ')'], ""));
        let chunk = Chunk::parse(&text).unwrap();
        let Statement::Assign(assign) = &chunk.block.statements[0] else { panic!("{text}") };
        assert_eq!(bracket(&assign.values[0], &text), expected);
    }
}

#[test]
fn chains_do_not_fork() {
    let mut parser = Chunk::parser();
    parser.parse("a.b(c)[d].e, f = g:h(1) + i.j; (k).l(function() m() end)").unwrap();
    assert_eq!(parser.stats().descriptors(), 0);
    parser.parse(SAMPLE).unwrap();
    assert!(parser.stats().fast_tokens() * 100 >= parser.stats().tokens() * 95);
}

#[test]
fn the_outline_has_each_named_function() {
    let functions = outline::functions(&Chunk::parse(SAMPLE).unwrap());
    assert_eq!(
        functions.into_iter().map(|function| function.1).collect::<Vec<_>>(),
        ["function Stack.new(...)", "function Stack:push(item)", "local function sum(stack)"]
    );
}

#[test]
fn the_lint_follows_scopes() {
    for (text, expected) in [
        ("a, b.c, d[1], e = 1", "a e"),
        ("local a; do local a, b; a, b = 1 end a, b = 1", "b"),
        ("local f = function() f = 1 end; local function g() g = 1 end", "f"),
        ("function f(a) a, b = 1 end; a = 1; function t.g() end", "f b a"),
        ("function t:m() self = 1 end; function t.f() self = 1 end", "self"),
        ("for i = 1, (function() i = 1 end)() do i = 2 end; i = 3", "i i"),
        ("for k, v in function() k = 1 end do k, v = 1 end; v = 1", "k v"),
        ("repeat local a until function() a = 1 end; a = 2", "a"),
        ("if x then local a elseif y then a = 1 else b = 1 end", "a b"),
        ("do local _ENV = {}; a = 1 end; _ENV, b = 1", "b"),
        ("t[function() a = 1 end].x = { function() b = 1 end }", "a b"),
    ] {
        let chunk = Chunk::parse(text).unwrap();
        let found: Vec<_> = lint::assigned_globals(&chunk).iter().map(|name| name.text()).collect();
        assert_eq!(found.join(" "), expected, "{text}");
    }
}
