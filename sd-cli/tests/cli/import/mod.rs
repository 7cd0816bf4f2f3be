//! `cargo sd import`: the command here, and each format in its own file.

mod abnf;
mod antlr;
mod lexers;
mod yacc;

use crate::shell::Shell;

/// A grammar that has been imported to `g.sd`.
struct Imported {
    shell: Shell,
    text: String,
    messages: String,
}

#[track_caller]
fn import(name: &str, source: &str) -> Imported {
    import_all(&[(name, source)], name)
}

/// Whatever is imported must be a grammar that the macro takes, in lines that fit.
#[track_caller]
fn import_all(files: &[(&str, &str)], arguments: &str) -> Imported {
    let shell = Shell::new();
    files.iter().for_each(|(name, source)| shell.write(name, source));
    let messages = shell.run(&format!("import {arguments} --out g.sd")).says(0, &[]).messages;
    let text = shell.read("g.sd");
    let checked = shell.run("check g.sd").says(0, &[]).messages;
    assert!(!checked.contains("never used"), "{checked}");
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
    Imported { shell, text, messages }
}

impl Imported {
    /// Its only tree.
    #[track_caller]
    fn tree(&self, input: &str) -> String {
        let trees = self.shell.feed("parse g.sd", input).says(0, &[]).out;
        assert_eq!(trees.lines().count(), 1, "{trees}");
        trees.trim_end().to_owned()
    }

    /// The tree without names and quotes, and with brackets only around several children.
    #[track_caller]
    fn grouping(&self, input: &str) -> String {
        fn show(node: &serde_json::Value) -> String {
            match node["children"].as_array().map(|all| all.iter().map(show).collect::<Vec<_>>()) {
                None => node["text"].as_str().unwrap().to_owned(),
                Some(children) if children.len() == 1 => children.concat(),
                Some(children) => format!("({})", children.join(" ")),
            }
        }
        let parsed = self.shell.feed("parse g.sd --format json", input).says(0, &[]).json();
        assert_eq!(parsed[0]["count"], "1", "{input}");
        show(&parsed[0]["trees"][0])
    }

    #[track_caller]
    fn takes(&self, accepted: &[&str], refused: &[&str]) -> &Self {
        for (inputs, status) in [(accepted, 0), (refused, 1)] {
            for input in inputs {
                let outcome = self.shell.feed("parse g.sd --format count", input);
                assert_eq!(outcome.status, status, "{input:?} with\n{}", self.text);
            }
        }
        self
    }

    #[track_caller]
    fn has(&self, pieces: &[&str]) -> &Self {
        for piece in pieces {
            assert!(self.text.contains(piece), "no {piece:?} in:\n{}", self.text);
        }
        self
    }

    #[track_caller]
    fn says(&self, phrases: &[&str]) -> &Self {
        for phrase in phrases {
            assert!(self.messages.contains(phrase), "no {phrase:?} in:\n{}", self.messages);
        }
        self
    }

    #[track_caller]
    fn has_no_warning(&self) -> &Self {
        assert!(!self.messages.contains("warning"), "{}", self.messages);
        self
    }
}

const SAMPLES: [(&str, &str); 3] = [
    ("g.g4", "// Größe\ngrammar g;\ns : 'é' /* a\n b */ N EOF ;\nN : [0-9]+ ; // digits\n"),
    ("g.y", "/* Größe */\n%%\ns : 'é' // first\n  | s ',' 'b' ;\n"),
    ("g.abnf", "; Größe\ns = \"a\" ; first\n    DIGIT\n"),
];

#[test]
fn files_are_read_as_people_save_them() {
    for (name, source) in SAMPLES {
        let shell = Shell::new();
        let import = |bytes: Vec<u8>, options: &str| {
            shell.write(name, bytes);
            shell.run(&format!("import {name} {options}"))
        };
        let expected = import(source.into(), "").quiet();
        assert!(expected.starts_with("// Größe\n") || expected.contains("\n// Größe\n"));
        let marked = format!("\u{feff}{}", source.replace('\n', "\r\n"));
        let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in
            [marked.into(), wide, source.replace('\n', "\r").into(), source.trim_end().into()]
        {
            assert_eq!(import(bytes, "").quiet(), expected);
        }
        let latin: Vec<_> = source.chars().map(|it| it as u8).collect();
        import(latin.clone(), "").says(2, &["--encoding"]);
        assert_eq!(import(latin, "--encoding latin1").quiet(), expected);
    }
}

#[test]
fn the_format_follows_from_the_extension_or_an_option() {
    let shell = Shell::new();
    let (name, source) = SAMPLES[2];
    for name in [name, "rfc.txt", "UPPER.ABNF", "g.y"] {
        shell.write(name, source);
    }
    assert!(shell.run("import UPPER.ABNF").quiet().contains("pub mod upper;"));
    assert!(shell.run("import rfc.txt --from abnf").quiet().contains("pub mod rfc;"));
    assert!(shell.feed("import - --from abnf", source).quiet().contains("pub mod grammar;"));
    for (arguments, phrase) in [
        ("import", "FILE"),
        ("import rfc.txt", "--from"),
        ("import absent.y", "cannot read absent.y"),
        ("import g.abnf g.y", "different formats"),
        ("import g.abnf --start t", "it has `s`"),
        ("import g.abnf --out g.abnf", "would replace"),
        ("import g.abnf --out absent/g.sd", "cannot write"),
    ] {
        assert_eq!(shell.run(arguments).says(2, &[phrase]).out, "");
    }
    assert_eq!(shell.read("g.abnf"), source);
}

#[test]
fn a_malformed_file_gets_an_error_with_its_place() {
    for (name, source, place, phrase) in [
        ("g.g4", "", "", "\"grammar\""),
        ("g.g4", "grammar g;\ns : ( 'a' ;", "2:11", "\")\""),
        ("g.g4", "grammar g;\ns : t ;", "2:5", "cannot find the rule `t`"),
        ("g.g4", "grammar g;\ns : A ; A : B ;", "2:13", "cannot find the lexer rule `B`"),
        ("g.g4", "grammar g;\ns : A ; A : s ;", "2:13", "cannot name the parser rule"),
        ("g.g4", "grammar g;\ns : 'a' ; s : 'b' ;", "2:11", "already defined"),
        ("g.g4", "grammar g;\ns : '' ;", "2:5", "cannot be empty"),
        ("g.g4", "grammar g;\ns : '\\q' ;", "2:5", "no valid escape"),
        ("g.g4", "grammar g;\ns : A ; A : [z-a] ;", "2:13", "is empty"),
        ("g.g4", "grammar g;\ns : A ; A : ~'ab' ;", "2:13", "single characters"),
        ("g.g4", "grammar g;\ns : [a] ;", "2:5", "only a lexer rule"),
        ("g.g4", "grammar g;\ns : A ; A : 'a' -> jump ;", "2:20", "no lexer command"),
        ("g.g4", "grammar g;\ns : 'a' { b ;", "2:9", "found"),
        ("g.g4", "grammar g;\ns : '(' s ')' ;", "2:1", "matches no text"),
        ("g.y", "%token A\ns : A ;", "2:3", "\"%%\""),
        ("g.y", "%%\ns : t ;", "2:5", "`t` is not a token, and has no rules"),
        ("g.y", "%token s\n%%\ns : 'a' ;", "3:1", "is a token"),
        ("g.y", "%start t\n%%\ns : 'a' ;", "1:8", "has no rules"),
        ("g.y", "%left 'a'\n%right 'a'\n%%\ns : 'a' ;", "2:1", "already has a precedence"),
        ("g.abnf", "s = \"a\"\ns = \"b\"", "2:1", "`=/` adds"),
        ("g.abnf", "s = %x110000", "1:5", "not the number of a character"),
        ("g.abnf", "s = 3*2\"a\"", "1:5", "least count"),
        ("g.abnf", "s = \"a\" / / \"b\"", "1:11", "an element"),
    ] {
        let shell = Shell::new();
        shell.write(name, source);
        let outcome = shell.run(&format!("import {name}"));
        assert_eq!(outcome.says(1, &[&format!("{name}:{place}"), phrase]).out, "", "{source}");
    }
}

#[test]
fn a_file_that_nests_or_grows_without_end_is_refused() {
    let (open, close) = ("(".repeat(20_000), ")".repeat(20_000));
    let doubling = (0..60).map(|it| format!("fragment F{it} : F{0} F{0} ;", it + 1));
    let doubling = doubling.collect::<String>();
    for (name, source) in [
        ("g.g4", format!("grammar g; s : {open} 'a' {close} ;")),
        ("g.g4", format!("grammar g; s : A ; A : F0 ; {doubling} fragment F60 : 'a'? ;")),
        ("g.abnf", format!("s = {open} \"a\" {close}")),
    ] {
        let shell = Shell::new();
        shell.write(name, source);
        shell.run(&format!("import {name}")).says(2, &["too large"]);
    }
}

#[test]
fn an_ambiguous_result_is_allowed_and_shown() {
    import("g.g4", "grammar g; s : a | b ; a : 'x' ; b : 'x' ;")
        .has(&["// import: ambiguous, since \"x\" has several trees as `s`\n#[ambiguous]\n"])
        .says(&["note: ", "\"x\" has several trees"]);
}
