//! Finding grammars, and reading files as they are saved.

use crate::shell::{LIST, Shell};

const SEVERAL: &str = r#"#!/usr/bin/env -S cargo -Zscript '
use sd_macros::{grammar, grammar as syntax};
// grammar! { mod in_a_comment; }
const TEXT: &str = "grammar! { mod in_a_string; }";
::sd_macros::grammar! { mod one; pub S = "1"; }
mod outer { fn inner() { let _ = || { grammar!(mod two; pub S = "2";); }; } }
syntax![mod three; pub S = "3";];
mod again { crate::grammar! { mod one; pub S = "4"; } }
macro_rules! make { ($word:literal) => { grammar! { mod made; pub S = $word; } } }
"#;

fn wide(text: &str, bytes: impl Fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The text in every form that needs no option.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let each_encoding = |line_end| {
        let text = text.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        let utf32 = marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
        let utf16 = [wide(&marked, u16::to_le_bytes), wide(&marked, u16::to_be_bytes)];
        [text.into_bytes(), marked.into_bytes(), utf32].into_iter().chain(utf16)
    };
    ["\n", "\r\n", "\r"].into_iter().flat_map(each_encoding).collect()
}

#[test]
fn calls_are_found_at_any_depth_with_any_path_and_bracket() {
    let shell = Shell::new();
    shell.write("lib.rs", SEVERAL);
    let reports =
        shell.run("check lib.rs --format json").says(0, &["left out", "lib.rs:9:"]).json();
    let names: Vec<_> = reports.iter().map(|report| &report["grammar"]).collect();
    assert_eq!(names, ["one", "two", "three", "one"]);

    shell.run("parse lib.rs").says(2, &["`one:5`, `two`, `three` and `one:8`", "--grammar"]);
    shell.run("parse lib.rs --grammar one").says(2, &["`one:5` and `one:8`"]);
    assert_eq!(shell.feed("parse lib.rs --grammar two", "2").out, "(S \"2\")\n");
    assert_eq!(shell.feed("parse lib.rs --grammar one:8", "4").out, "(S \"4\")\n");
}

#[test]
fn files_without_a_grammar_get_a_message() {
    let shell = Shell::new();
    for (name, content, status, phrase) in [
        ("a.rs", "fn main() {}", 2, "no `grammar!` call"),
        ("a.rs", "\n\nfn f() { grammar! {} }", 1, "a.rs:3:19"),
        ("a.rs", "fn main() {\n \"open }", 1, "a.rs:2:2"),
        ("a.sd", "", 1, "mod"),
        ("a.sd", "pub S = 'a';", 1, "mod"),
    ] {
        shell.write(name, content);
        shell.run(&format!("check {name}")).says(status, &[phrase]);
        shell.run(&format!("parse {name}")).says(status, &[phrase]);
    }
}

#[test]
fn deep_brackets_do_not_overflow_the_stack() {
    let deep = |inside: &str| format!("{}{inside}{}", "(".repeat(200_000), ")".repeat(200_000));
    let shell = Shell::new();
    shell.write("a.rs", deep("grammar! { mod m; pub S = 'a'; }"));
    assert_eq!(shell.run("check a.rs").quiet(), "m: unambiguous\n");
    shell.write("a.rs", format!("grammar! {{ mod m; pub S = {}; }}", deep("'a'")));
    shell.run("check a.rs").says(1, &["nested more than"]);
}

#[test]
fn every_form_of_a_grammar_gives_the_same_message() {
    let source = "grammar! { mod m; // é\n/// Docs.\npub S = \"😀\" Nope; }\n";
    let shell = Shell::new();
    shell.write("a.rs", source);
    let expected = shell.run("check a.rs").says(1, &["a.rs:3:13"]);
    for form in forms(source) {
        shell.write("a.rs", form);
        assert_eq!(shell.run("check a.rs"), expected);
    }
}

#[test]
fn every_form_of_an_input_gives_the_same_tree_and_place() {
    let shell = Shell::with(LIST);
    for form in forms("[ // 😀\né]\n") {
        assert_eq!(shell.feed("parse g.sd", form).quiet(), "(List \"[\" (Item \"é\") \"]\")\n");
    }
    for (text, place) in [("[a,\n\n é b]", "<stdin>:3:4\n"), ("[,", "<stdin>:1:2\n")] {
        for form in forms(text) {
            shell.feed("parse g.sd", form).says(1, &[place]);
        }
    }
}

#[test]
fn another_encoding_gets_a_place_and_can_be_named() {
    let shell = Shell::with(r#"mod m; skip r"\s+"; pub S = "a" "café";"#);
    let tree = "(S \"a\" \"café\")\n";
    shell.feed("parse g.sd", b"a\r\ncaf\xE9").says(2, &["0xE9", "<stdin>:2:4", "--encoding"]);
    assert_eq!(shell.feed("parse g.sd --encoding latin-1", b"a\r\ncaf\xE9").quiet(), tree);
    assert_eq!(shell.feed("parse g.sd --encoding cp1252", "\u{feff}a café").quiet(), tree);

    let unmarked = wide("a café", u16::to_be_bytes);
    shell.feed("parse g.sd", &unmarked).says(2, &["--encoding utf-16be"]);
    assert_eq!(shell.feed("parse g.sd --encoding utf-16be", &unmarked).quiet(), tree);
    shell.feed("parse g.sd", b"\xFF\xFEa\0\0\xD8").says(2, &["UTF-16LE", "<stdin>:1:2"]);

    shell.write("g.sd", b"mod m; skip \" \";\npub S = \"a\" \"caf\xE9\";");
    shell.run("check g.sd").says(2, &["g.sd:2:17"]);
    assert_eq!(shell.feed("parse g.sd --encoding cp1252", b"a caf\xE9").quiet(), tree);
    assert_eq!(shell.feed("parse g.sd --grammar-encoding cp1252", "a café").quiet(), tree);
}

#[test]
fn names_are_compared_in_normal_form_and_strings_are_not() {
    let (whole, split) = ("caf\u{e9}", "cafe\u{301}");
    let grammar = format!(r#"mod {whole}; pub S = ({split}); r#{whole} = "{split}";"#);
    let shell = Shell::with(&grammar);
    shell.write("a.rs", format!("grammar! {{ {grammar} }}"));
    for file in ["g.sd", "a.rs"] {
        assert_eq!(shell.run(&format!("check {file}")).quiet(), format!("{whole}: unambiguous\n"));
        let parse = format!("parse {file} --grammar {split} --rule {split} --format count");
        assert_eq!(shell.feed(&parse, split).quiet(), "1\n");
        shell.feed(&parse, whole).says(1, &["<stdin>:1:1"]);
    }
    let twice = format!("mod m; pub {whole} = 'a';\n{split} = 'b';");
    Shell::with(&twice).run("check g.sd").says(1, &["g.sd:2:1"]);
}
