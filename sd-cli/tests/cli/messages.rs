//! Errors and repairs in grammars with layout and scopes.

use crate::shell::Shell;

const SCRIPT: &str = r##"mod script;
skip r"[ \t]+", r"#[^\r\n]*";
#[name = "a name"] token Name = r"[a-z]+" - keywords;
token Char = r"'[^'\r\n]*'";
token Text = r#"[^"$\r\n]+"#;
pub File = Stmt*;
Stmt = "if" Expr Block ["else" Block] | Expr @newline;
Block = ":" @newline @indent Stmt+ @dedent;
Expr = Name | Char | Str | Group
    > Expr Group
    > "-" Expr
    > #[left] Expr ("+" | "-" | "*" | "/" | "%") Expr
    > #[nonassoc] Expr "<" Expr;
#[skip(.., r"[\r\n]")] Group = "(" Expr ")";
#[skip()] Str = '"' (Text | "$" Group)* '"';
"##;

/// What recovery says of the text, each error with its line and column.
fn errors(shell: &Shell, text: &str) -> Vec<String> {
    let report = shell.feed("parse g.sd --recover --format json", text).json().remove(0);
    let line = |it: &serde_json::Value| {
        format!("{}:{}: {}", it["line"], it["column"], it["message"].as_str().unwrap())
    };
    report["errors"].as_array().unwrap().iter().map(line).collect()
}

/// Each text has one error, which starts and ends as given.
#[track_caller]
fn check(grammar: &str, cases: &[(&str, &str, &str)]) {
    let shell = Shell::with(grammar);
    for (text, start, end) in cases {
        let errors = errors(&shell, text);
        let fits = matches!(&errors[..], [only] if only.starts_with(start) && only.ends_with(end));
        assert!(fits, "{text:?}: {errors:#?}");
    }
}

#[test]
fn a_wrong_indentation_is_ignored_and_not_hidden_behind_a_token() {
    let ignored = "; repaired by ignoring the indentation";
    check(
        SCRIPT,
        &[
            ("if a:\n    b\n  c(d)\n", "3:3: this indentation matches no", ignored),
            ("if a:\n\tb\n    c\n", "3:5: tabs and blanks are mixed", ignored),
            ("a\n  b\n", "2:3: unexpected indentation", ignored),
            ("a\n  * b\n  c\n", "2:3: ", "ignoring the indentation and inserting a name"),
            ("  a\n", "1:3: unexpected indentation", ignored),
            ("a\n  \"b\"\n", "2:3: unexpected indentation", ignored),
            ("if a:\n    b\n  else:\n    c\n", "3:3: ", "indentation and inserting end of block"),
        ],
    );
}

#[test]
fn a_stray_token_is_one_of_the_scope_at_hand() {
    check(
        SCRIPT,
        &[
            ("a foo(b)+c\n", r#"1:3: found "foo","#, ""),
            ("(a foo(b)+c)\n", r#"1:4: found "foo","#, ""),
            ("\"$(a foo+c)\"\n", r#"1:6: found "foo","#, ""),
            ("else:\n  a\n", r#"1:1: found "else","#, ""),
            ("a+??b\n", r#"1:3: found "??","#, r#"deleting "??""#),
            (
                "a+'b\n",
                "1:3: ",
                r#"Char opened at 1:3 is not closed; repaired by replacing "'b" with Char"#,
            ),
        ],
    );
    let page = r#"mod page; token Text = r"[^{]+"; token Name = r"[a-z]+";
        pub Page = (Text | Tag)*; #[skip(" ")] Tag = "{" Name % "." "}";"#;
    check(page, &[("a {b c.d}", r#"1:6: found "c","#, r#"inserting ".""#)]);
}

#[test]
fn a_known_mistake_starts_at_its_first_token_that_is_not_empty() {
    let grammar = format!(r#"{SCRIPT} Stmt |= #[error = "too deep"] @indent Stmt+ @dedent;"#);
    let text = "a\n\n# note\n  b\n";
    check(&grammar, &[(text, "4:3: too deep", ""), ("\n a\n", "2:2: too deep", "")]);
    Shell::with(&grammar).feed("parse g.sd", text).says(1, &["<stdin>:4:3", "too deep"]);

    let empty = r#"Block |= ":" @newline Flat; Flat = #[error = "too flat"] !@indent;"#;
    check(&format!("{SCRIPT} {empty}"), &[("if a:\n\nb\n", "3:1: too flat", "")]);
}

#[test]
fn named_tokens_in_a_row_have_commas() {
    check(
        SCRIPT,
        &[
            ("if a:\n", "2:1: ", "inserting an indented line, a name, end of line, end of block"),
            ("((a+", "1:5: ", r#"inserting a name ")" ")" end of line"#),
        ],
    );
}

#[test]
fn an_operator_that_cannot_come_is_told_from_those_that_can() {
    check(
        SCRIPT,
        &[
            ("a < b < c\n", r#"1:7: found "<", expected another operator"#, ""),
            ("a b\n", r#"1:3: found "b", expected an operator"#, ""),
        ],
    );
}

#[test]
fn a_string_that_is_a_token_is_mended_though_its_quote_is_one_too() {
    let grammar = format!(r#"{SCRIPT} Str |= "@" Name "'";"#);
    check(&grammar, &[("a+'b\nc\n", "1:3: ", r#"replacing "'b" with Char"#)]);
}

#[test]
fn a_string_that_is_a_rule_gets_its_closing_quote() {
    check(
        SCRIPT,
        &[
            ("\"ab\nc\n", "1:4: ", r#"opened at 1:1 is not closed; repaired by inserting "\"""#),
            ("\"a$(b)\nc\n", "1:7: ", r#"opened at 1:1 is not closed; repaired by inserting "\"""#),
            ("f(\"ab)\nc\n", "1:7: ", r#"at 1:3 is not closed; repaired by inserting "\"" at 1:6"#),
            ("if \"a:\n  b\n", "1:7: ", r#"inserting "\"" at 1:6"#),
            ("f(\"ab)", "1:7: ", r#"at 1:3 is not closed; repaired by inserting "\"" at 1:6"#),
            (
                "f(\"$(a))\nc\n",
                "1:9: ",
                r#"at 1:3 is not closed; repaired by inserting "\"" at 1:8"#,
            ),
        ],
    );
    let tree = Shell::with(SCRIPT).feed("parse g.sd --recover", "f(\"ab)\n").out;
    assert!(tree.contains(r#"(Str "\"" "ab" <missing "\"">)) ")")"#), "{tree}");
}
