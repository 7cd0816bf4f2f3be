use super::{Diligence, warnings};
use crate::diagnostic::Diagnostic;
use crate::model::RuleId;
use crate::{Compiled, read_str};

/// With all the warnings that a build gives.
fn compile(source: &str) -> (Compiled, Vec<Diagnostic>) {
    let source =
        if source.contains("mod g;") { source.to_owned() } else { format!("mod g; {source}") };
    let (grammar, mut found) = read_str(&source);
    let compiled = grammar.and_then(|grammar| Compiled::new(grammar, &mut found));
    let compiled = compiled.unwrap_or_else(|| panic!("{source}: {found:#?}"));
    found.extend(warnings(&compiled, &found, Diligence::BRIEF));
    (compiled, found)
}

fn parses(compiled: &Compiled, text: &str) -> bool {
    compiled.recognize(RuleId(0), text).is_ok()
}

/// The grammar has one warning, with `message` and `help` in it. Once each of the `changes` is made,
/// it has none, and the `text` is taken if it was refused, or else refused.
#[track_caller]
fn warns(source: &str, message: &str, help: &str, changes: &[(&str, &str)], text: &str) {
    let (before, found) = compile(source);
    let [only] = &found[..] else { panic!("{found:#?}") };
    assert!(only.message.contains(message), "{only:#?}");
    assert!(only.helps.iter().any(|it| it.contains(help)), "{only:#?}");
    let source = format!("mod g; {source}");
    let mended = changes.iter().fold(source, |source, (old, new)| source.replace(old, new));
    let (after, found) = compile(&mended);
    assert!(found.is_empty(), "{mended}: {found:#?}");
    assert_ne!(parses(&before, text), parses(&after, text));
}

const SCANNERLESS: (&str, &str) = ("mod g;", "#[scannerless] mod g;");

#[test]
fn a_longer_token_hides_several() {
    for (source, text) in [
        (r#"pub S = "a" "b" "c" | "ab" "d";"#, "abc"),
        (r#"pub S = "a" "b" "c" "d" | "abc" "e";"#, "abcd"),
        (r#"pub S = A "b" "c" | B; A = "x" | "a"; B = "ab" "d";"#, "abc"),
        (r#"pub S = r"[a-z]+" "ing";"#, "aing"),
        (r#"pub S = r"[0-9]" "." r"[0-9]" "!" | r"[0-9]\.[0-9]";"#, "1.1!"),
    ] {
        let message = format!("the sentence {text:?} is refused");
        warns(source, &message, "`#[scannerless]`", &[SCANNERLESS], text);
    }
}

#[test]
fn a_literal_hides_a_pattern() {
    let (source, message) = (r#"pub S = "1" "x" | r"[0-9]" "y";"#, r#"sentence "1y" is refused"#);
    let token = r#"#[soft("1")] token Name = r"[0-9]";"#;
    let changes = [(r#"r"[0-9]""#, "Name"), ("pub S", &format!("{token} pub S"))];
    warns(source, message, token, &changes, "1y");
    warns(source, message, "`#[scannerless]`", &[SCANNERLESS], "1y");

    let source = r#"skip " "; token Op = r"[-+*]+"; pub S = "a" ("-" "b" | Op "c");"#;
    let changes = [("token Op", r#"#[soft("-")] token Op"#)];
    warns(source, r#""a - c" is refused"#, r#"`#[soft("-")]` before `token Op`"#, &changes, "a-c");
}

#[test]
fn an_earlier_pattern_hides_a_later_one() {
    let source = r#"skip r"\s+"; token Fn = r"[a-z]+"; token Name = r"\w+";
        pub E = Name | Fn "(" E % "," ")";"#;
    warns(
        source,
        r#"sentence "a" is refused"#,
        "`(Name | Fn)`",
        &[("= Name |", "= (Name | Fn) |")],
        "x",
    );
    let (_, found) =
        compile(r#"token Int = r"[0-9]+"; token Real = r"[0-9.]+"; pub S = Int | Real;"#);
    assert!(found[0].message.ends_with(r#"the sentence "1" is read otherwise"#), "{found:#?}");
}

#[test]
fn a_literal_cuts_a_word() {
    let rules = |more| format!(r#"skip r"\s+"; token Name = r"[a-z]+" - keywords; {more}"#);
    for (more, old, new, shown, text) in [
        (
            r#"pub E = Name ["not in" Name];"#,
            r#""not in""#,
            r#"r"not in\b""#,
            "a not ina",
            "a not invalid",
        ),
        (r#"pub E = Name | "!is" E;"#, r#""!is""#, r#"r"!is\b""#, "!isa", "!isa"),
        (r#"pub E = "@import" Name;"#, r#""@import""#, r#"r"@import\b""#, "@importa", "@importfoo"),
        (
            r#"token Op = "and" | "or"; pub E = Name % Op;"#,
            r#""and" | "or""#,
            r#"r"(?:and|or)\b""#,
            "a anda",
            "a order",
        ),
    ] {
        warns(&rules(more), &format!("as it does in {shown:?}"), new, &[(old, new)], text);
    }
}

#[test]
fn layout_and_scopes_do_not_hide_the_warnings() {
    let source = r#"skip " "; token Name = r"[a-z]+"; pub S = "if" @newline @indent Line @dedent;
        Line = "@import" Name @newline;"#;
    warns(source, "cut a word", r"\b", &[(r#""@import""#, r#"r"@import\b""#)], "if\n @importa");
    let source = r#"skip " "; pub S = "x" T; #[skip()] T = "a" "b" "c" | "ab" "d";"#;
    let (_, found) = compile(source);
    assert!(matches!(&found[..], [it] if it.message.contains("abc\" is refused")), "{found:#?}");
}

#[test]
fn a_skip_takes_text_from_a_string() {
    let tokens = r##"skip r"\s+", r"#[^\n]*"; token Name = r"[a-z]+"; #[immediate] token Text = r#"[^"{\n]+"#;"##;
    for rules in [
        r#"pub Str = "\"" (Text | "{" Name "}")* "\"";"#,
        r#"pub Str = "\"" Part* "\""; Part = Text | "{" Name "}";"#,
    ] {
        let changes = [("pub Str", "#[skip()] pub Str")];
        let text = "\"a\n # lost text\n\"";
        warns(&format!("{tokens} {rules}"), "inside `Str`", "`#[skip()]`", &changes, text);
    }
}

#[test]
fn an_immediate_line_end_is_still_swallowed() {
    let source = r#"skip r"\s+"; token Name = r"[a-z]+"; #[immediate] token NL = "\n";
        pub F = Line Line; Line = Name+ NL;"#;
    let changes = [(r#"r"\s+""#, r#"r"[^\S\n]+""#), ("#[immediate]", "")];
    for help in [r#"`r"[^\S\n]+"`"#, "drop `#[immediate]`"] {
        warns(source, "a skip swallows token `NL`", help, &changes, "a b \nc\r\n");
    }
}

#[test]
fn what_is_meant_or_can_be_written_apart_draws_no_warning() {
    let name = r#"token Name = r"[a-z]+";"#;
    for source in [
        r#"skip " "; pub S = "a" "b" "c" | "ab" "d";"#.to_owned(),
        r#"pub S = "a" ("b" | "c") | "x" "ab";"#.to_owned(),
        r#"pub S = !"==" "=" "="? | "x";"#.to_owned(),
        format!(r#"skip " "; {name} pub S = "let" Name | Name "=" Name;"#),
        format!(r#"skip " "; token Type = "int" | "char"; {name} pub S = Type "*" | Name "=";"#),
        format!(r#"skip " "; {name} pub S = "@x" @adjacent Name;"#),
        r#"skip " "; pub S = "a" "b" @adjacent "c" | "ab" "d";"#.to_owned(),
        format!(r#"{name} pub S = (Name | " ")*;"#),
        format!(r#"skip " "; {name} pub S = "0x" Name | "V" r"[0-9]+";"#),
        r#"skip " "; #[immediate] token Dot = "."; #[immediate] token Part = r"[a-z]+";
            pub S = "$" Part (Dot Part)* ";";"#
            .to_owned(),
    ] {
        let found = compile(&source).1;
        assert!(found.is_empty(), "{source}: {found:#?}");
    }
}
