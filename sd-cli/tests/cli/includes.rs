//! Grammars that include other files.

use crate::shell::Shell;

const BASE: &str = r#"mod base;
skip " ";
token Word = r"[a-z]+";
token Unused = "?";
pub List = Item*;
Item = Word | "(" List ")";
"#;

fn with_base(grammar: &str) -> Shell {
    let shell = Shell::with(grammar);
    std::fs::create_dir(shell.path("lib")).unwrap();
    shell.write("lib/base.sd", BASE);
    shell
}

fn tree(shell: &Shell, text: &str) -> String {
    shell.feed("parse g.sd", text).quiet().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_refused(shell: &Shell, pieces: &[&str]) {
    let outcome = shell.run("check g.sd");
    assert_eq!(
        (outcome.status, outcome.messages.matches("error:").count()),
        (1, 1),
        "{}",
        outcome.messages
    );
    let messages = outcome.messages.replace('\\', "/");
    assert!(pieces.iter().all(|piece| messages.contains(piece)), "{messages}");
}

#[test]
fn a_grammar_takes_the_module_line_of_its_first_include() {
    let shell = with_base(r#"Item |= "!"; include "lib/more.sd";"#);
    shell.write("lib/more.sd", r#"include "base.sd"; Item |= Number; token Number = r"[0-9]+";"#);
    assert_eq!(shell.run("check g.sd").quiet(), "base: unambiguous\n");
    assert_eq!(tree(&shell, "a ! 1"), r#"(List (Item "a") (Item "!") (Item "1"))"#);
}

#[test]
fn a_file_joins_once() {
    let shell = with_base(r#"mod g; include "lib/base.sd"; include "lib/../lib/more.sd";"#);
    shell.write("lib/more.sd", r#"include "./base.sd"; Item |= "!";"#);
    assert_eq!(shell.run("check g.sd").quiet(), "g: unambiguous\n");
}

#[test]
fn the_outermost_replacement_wins_and_keeps_its_place() {
    let shell = with_base(
        r#"mod g; token Early = r"[a-z0-9]+"; #[replace] token Word = r"[0-9]+"; include "lib/more.sd";
           Item |= Early "!";"#,
    );
    shell.write(
        "lib/more.sd",
        r#"include "base.sd"; #[replace] token Word = r"[A-Z]+"; #[replace] Item = Word;"#,
    );
    assert!(shell.run("check g.sd").messages.contains("`Word` can never"));

    shell.write("g.sd", r#"mod g; include "lib/more.sd"; token Late = r"[a-z0-9]+"; Item |= Late "!"; #[replace] token Word = r"[0-9]+";"#);
    assert_eq!(tree(&shell, "1 a!"), r#"(List (Item "1") (Item "a" "!"))"#);
    for text in ["A", "(1)"] {
        assert_eq!(shell.feed("parse g.sd", text).status, 1, "{text}");
    }
}

#[test]
fn two_replacements_side_by_side_need_a_third() {
    let grammar = r#"include "lib/one.sd"; include "lib/two.sd";"#;
    let shell = with_base(grammar);
    shell.write("lib/one.sd", r#"include "base.sd"; #[replace] Item = "1";"#);
    shell.write("lib/two.sd", r#"include "base.sd"; #[replace] Item = "2";"#);
    assert_refused(&shell, &["`Item` is already defined", "lib/two.sd:1:31", "lib/one.sd:1:31"]);
    shell.write("g.sd", format!("{grammar} #[replace] Item = '3';"));
    assert_eq!(tree(&shell, "3"), r#"(List (Item "3"))"#);
}

#[test]
fn an_entry_can_be_replaced() {
    let shell = Shell::with(r#"include "d.sd"; #[replace] B = "x";"#);
    shell.write(
        "d.sd",
        "mod d; diagram { pub entry A = 1; entry B = 2; 1 -> B -> 2 -> 'b' -> 3; exit 3. }",
    );
    assert_eq!(tree(&shell, "xb"), r#"(A (B "x") "b")"#);
}

#[test]
fn included_files_are_read_as_people_save_them() {
    let shell = with_base(r#"include "lib/base.sd"; Item |= Été;"#);
    let text = format!("\u{feff}{BASE}// A comment.\nE\u{301}te\u{301} = \"é\";\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
    ] {
        shell.write("lib/base.sd", bytes);
        assert_eq!(tree(&shell, "é"), r#"(List (Item (Été "é")))"#);
    }
    shell.write("lib/base.sd", utf16(BASE, u16::to_le_bytes));
    assert_refused(&shell, &["UTF-16 with no byte-order mark", "lib/base.sd:1:1"]);
    shell.write("lib/base.sd", b"mod m;\r\nA = \"\xE9\";");
    assert_refused(&shell, &["the byte 0xE9 is not valid UTF-8", "lib/base.sd:2:6"]);
}

#[test]
fn a_mistake_is_shown_in_its_own_file() {
    let shell = with_base(r#"mod g; include "lib/base.sd";"#);
    for (old, new, pieces) in [
        ("Word |", "Wrod |", ["cannot find rule or token `Wrod`", "lib/base.sd:6:8"]),
        (r#""(" List ")""#, "(List ,)", ["expected a symbol, found `,`", "lib/base.sd:6:21"]),
        (r#""(" List ")""#, "[List |]", ["expected a symbol, found `]`", "lib/base.sd:6:22"]),
        ("Item*", "(Item*", ["never closed", "lib/base.sd:5:12"]),
        ("Word |", "Word | Word |", ["ambiguous", "6 | Item = Word | Word |"]),
        ("mod base", "#[ignore_case] mod base", ["has `#[ignore_case]`", "g.sd:1:5"]),
    ] {
        shell.write("lib/base.sd", BASE.replace(old, new));
        assert_refused(&shell, &pieces);
    }
}

#[test]
fn a_file_that_cannot_be_included_is_one_error() {
    for (path, piece) in [
        ("none.sd", "cannot read none.sd"),
        ("lib", "not a regular file"),
        ("g.sd", "g.sd includes itself"),
        ("lib/back.sd", "the cycle is g.sd -> lib/back.sd -> lib/../g.sd"),
    ] {
        for module_line in ["mod g;", ""] {
            let shell = with_base(&format!("{module_line} include {path:?}; pub S = A; A |= 'a';"));
            shell.write("lib/back.sd", r#"include "../g.sd";"#);
            assert_refused(&shell, &[piece]);
        }
    }
}

#[test]
fn every_command_sees_the_included_rules() {
    let shell =
        with_base(r#"include "lib/base.sd"; Item |= Pair<Word, "!">; Pair<A, B> = "<" A B;"#);
    shell.write("lib/base.sd", BASE.replace("Word |", "Word | Word '.' |"));
    assert!(shell.run("explain g.sd").out.replace('\\', "/").contains("lib/base.sd:6:"));
    assert!(shell.run("generate g.sd").out.contains('('));
    assert_eq!(shell.run("diagram g.sd --out pictures").status, 0);
    assert!(shell.read("pictures/PairWord.svg").contains("Word"));
}

#[test]
fn a_fix_goes_into_the_file_that_needs_it() {
    let shell = with_base(r#"include "lib/base.sd"; Item |= ("(" Word ")");"#);
    assert_eq!(shell.run("check g.sd --fix").status, 0);
    assert!([shell.read("g.sd"), shell.read("lib/base.sd")].concat().contains("#[prefer]"));

    shell.write("g.sd", r#"include "lib/base.sd";"#);
    let sums = |level: &str| format!("mod m;\r\n/// Sums.\r\npub E = ('n'){level} (E) '+' E;\r\n");
    shell.write("lib/base.sd", sums(" |"));
    assert_eq!(shell.run("check g.sd --fix").out, "m: unambiguous\n");
    assert_eq!(shell.read("lib/base.sd"), sums(" > #[left]"));
}
