use super::grammar::python::visit::{self, Visit};
use super::grammar::python::{Expression, FString, Managers, Module, Statement, Variable};
use super::outline::Outline;

fn check(valid: &[&str], invalid: &[&str]) {
    for text in valid {
        assert_eq!(Module::parse(text).err(), None, "{text:?}");
    }
    for text in invalid {
        let kind = Module::parse(text).err().map(|error| error.kind());
        assert_eq!(kind, Some(sd_runtime::ErrorKind::Syntax), "{text:?}");
    }
}

/// The texts of some kinds of node, outermost first.
#[derive(Default)]
struct Found<'i> {
    text: &'i str,
    expressions: Vec<&'i str>,
    variables: Vec<&'i str>,
    fields: Vec<&'i str>,
}

fn found(text: &str) -> Found<'_> {
    let mut found = Found { text, ..Found::default() };
    found.visit_module(&Module::parse(text).unwrap());
    found
}

impl<'ast> Visit<'ast> for Found<'_> {
    fn visit_expression(&mut self, node: &'ast Expression<'ast>) {
        self.expressions.push(&self.text[node.span().range()]);
        visit::visit_expression(self, node);
    }

    fn visit_variable(&mut self, node: &'ast Variable<'ast>) {
        self.variables.push(&self.text[node.span.range()]);
    }

    fn visit_f_string(&mut self, node: &'ast FString<'ast>) {
        self.fields.extend(node.fields.iter().map(|field| &self.text[field.span.range()]));
        visit::visit_f_string(self, node);
    }
}

#[test]
fn the_sample_has_its_outline() {
    let module = Module::parse(include_str!("sample.py")).unwrap();
    let outline = Outline::of(&module);
    assert_eq!(outline.headings[4].1, "def Stock.restock.order");
    assert_eq!((outline.functions, outline.classes, outline.calls), (5, 2, 19));
    assert_eq!(outline.statements, [8, 8, 10, 6, 1, 1]);
}

#[test]
fn operators_group_as_in_python() {
    for (text, operations) in [
        ("-a**-b**c", &["a**-b**c", "-b**c", "b**c"][..]),
        ("a|b^c&d<<e+f*g", &["b^c&d<<e+f*g", "c&d<<e+f*g", "d<<e+f*g", "e+f*g", "f*g"]),
        ("not a is not b and c or d", &["not a is not b and c", "not a is not b", "a is not b"]),
        ("await a.b**c-d-e", &["await a.b**c-d", "await a.b**c", "await a.b"]),
    ] {
        let mut inner = found(text).expressions.split_off(1);
        inner.retain(|text| text.len() > 1);
        assert_eq!(inner, operations);
    }
    check(&[], &["a + not b", "a or lambda: b", "await -a", "[a for a in b if c else d]"]);
}

#[test]
fn only_names_that_are_read_are_variables() {
    let text = "a, [b.c, *d] = e(f=g, *h)\nfor i in j: del k, l[m]";
    let mut variables = found(text).variables;
    variables.sort_unstable();
    assert_eq!(variables, ["b", "e", "g", "h", "j", "l", "m"]);
    check(&["(a) += 1", "() = a"], &["a() = 1", "a + b = 1", "a, b += 1", "del *a", "a := 1"]);
}

#[test]
fn parameters_and_arguments_keep_their_order() {
    check(
        &["def f(a, /, b=1, *c: *d, e, f=2, **g,): 0", "lambda *, a: 0", "f(a=1, *b, **c, d=2)"],
        &["def f(a=1, /, b): 0", "def f(*, **a): 0", "lambda /: 0", "f(a=1, b)", "f(**a, *b)"],
    );
}

#[test]
fn brackets_after_with_hold_managers_if_they_can() {
    let count = |text| match &Module::parse(text).unwrap().statements[0] {
        Statement::With(with) => match &with.managers {
            Managers::Bracketed(managers) => managers.items.len(),
            Managers::Bare(managers) => managers.items.len(),
        },
        other => panic!("{other:?}"),
    };
    assert_eq!(["with (a, b): 0", "with (a, b) as c: 0", "with (a, *b): 0"].map(count), [2, 1, 1]);
}

#[test]
fn soft_keywords_are_names_elsewhere() {
    check(
        &["match(a)", "match[a]: int", "match -a:\n case -1+2j | a.b as case: _ = match"],
        &["match a:\n case 1+2: 0", "match a:\n case b as _: 0", "case a: 0", "async = 1"],
    );
}

#[test]
fn f_strings_have_fields() {
    assert_eq!(found(r#"f"{{a}}{b!r:>{c}}\N{DASH}\{d = }""#).fields, ["{b!r:>{c}}", "{d = }"]);
    assert_eq!(found(r#"rf'\N{a}' f"""#).variables, ["a"]);
    assert_eq!(found("f'''a''{b:=c}'{\nf'{d != e}'}'''").variables, ["b", "d", "e"]);
    check(&[], &["f'{}'", "f'}'", "f'{a! r}'", "f'{lambda: 0}'", r"f'\x'", "f'''a'"]);
}

#[test]
fn literals_are_checked() {
    check(
        &["0_0, 09.5, 1..real, 0x1for a", r"r'\x', b'\u', '\q'", "é·1"],
        &["07", "1_", r"'C:\Users'", "b'é'", "b'' ''", "'''a'", "'a\nb'"],
    );
}

#[test]
fn lines_and_indentation() {
    check(
        &["", "if a:\r\n\tb\r\n # c\r\n\x0c\r\n\td", "if a:\n  b = [\nc] \\\n+ d; e;\nelse: f"],
        &[" a", "if a:\nb", "if a:\n  b\n c", "a +\nb", "a; if b: c", "a \\\n", "a\n\\\n"],
    );
}

#[test]
fn errors_do_not_take_code_for_the_text_of_an_f_string() {
    let error = |text| Module::parse(text).unwrap_err();
    assert_eq!(error("a = 'b' 1+c\n").found(), Some("1"));
    assert_eq!(error("if a\n  b\n").found(), Some("\n"));
    let unclosed = error("a = 'b\n").to_string();
    assert!(unclosed.contains("not closed"), "{unclosed}");
}
