//! Conditions, scopes, layout and anchors, through generated code.

use sd_macros::grammar;
use sd_runtime::{Completion, Error};

grammar! {
    #[unambiguous]
    mod blocks;

    skip r"[ \t\f]+", r"#[^\r\n]*";
    token Name = r"[a-z]+" - keywords;
    token Text = r"[^ \r\n][^\r\n]*";

    pub File = Stmt*;
    Stmt = Expr end:@newline => Line
        | "if" Expr ":" body:Block ["else" ":" otherwise:Block] => If
        | "text" ":" @newline @indent (Text @newline)+ @dedent => Text;
    Block = @newline open:@indent Stmt+ close:@dedent;
    Expr = Name | Expr Args => Call;
    #[skip(.., r"[\r\n]")] Args = "(" [Expr %% ","] ")";
}

grammar! {
    mod script;

    skip r"\s+", r"//[^\r\n]*";
    token Name = r"[a-z]+" - keywords;
    token Text = r#"[^"{}]+"#;

    pub File = Stmt*;
    Stmt = Expr End => Expr | "throw" @same_line Expr End => Throw | "{" Stmt* "}" => Block;
    End = ";" => Semicolon | &"}" => Brace | !@same_line !(";" | "}") => Line;
    Expr = Path | Str | callee:Path @adjacent "(" ")" => Call;
    #[skip()] Path = Name Rest;
    Rest = ("." parts:Name)*;
    #[skip()] Str = '"' (Text | Hole)* '"';
    #[skip(..)] Hole = "{" Expr "}";
}

grammar! {
    mod lines;

    skip " ", r"(?m)^\*[^\r\n]*";
    token Shebang = r"^#!\w+";
    token Word = r"[a-z]+\b";
    token Last = r"[a-z]+?!(?m)$";

    pub File = [Shebang] Line*;
    Line = (Word | Last | "*")+ (@newline | @end);
    pub Nested = Word @newline @indent Word (@dedent Word | @newline @dedent);
    pub Field = (first:Word @adjacent | other:Word) "=";
    #[skip()] pub Tight = Loose;
    #[skip(..)] Loose = Word+;
}

grammar! {
    mod numbers<u8>;

    token Zero = 0;
    token Other = _;

    pub Runs = Run*;
    Run = Other+ (&Zero | @end) => Digits | Zero;
}

fn messages(errors: &[Error]) -> Vec<String> {
    errors.iter().map(Error::to_string).collect()
}

fn names(completions: Result<Vec<Completion>, Error>) -> Vec<String> {
    completions.unwrap().iter().map(|it| it.name().to_owned()).collect()
}

/// Generated code, table steps and the forest each scan in their own way.
macro_rules! tree {
    ($rule:path, $text:expr) => {{
        use $rule as Rule;
        let tree = Rule::parse_tree($text).unwrap();
        assert_eq!(Rule::parse($text).unwrap(), tree.to_ast().unwrap());
        assert!(Rule::parse_forest($text).unwrap().trees().eq([tree.clone()]));
        tree.to_string()
    }};
}

#[test]
fn layout_tokens_are_kept_only_under_a_label() {
    let text = "if a:\r\n\t\x0c  b(c,\n d)\r\n\n  # note\r  e";
    tree!(blocks::File, text);
    let file = blocks::File::parse(text).unwrap();
    let blocks::Stmt::If(statement) = &file.stmt[0] else { panic!("{file:?}") };
    let blocks::Block { open, stmt, close, .. } = &statement.body;
    assert_eq!((open.span().range(), stmt.len()), (7..7, 2));
    assert_eq!(close.span().range(), text.len()..text.len());
}

#[test]
fn a_token_that_could_follow_the_indent_competes_with_a_comment() {
    assert_eq!(
        tree!(blocks::File, "text:\n  # kept\n# dropped\nif a:\n  # dropped\n  b\n"),
        tree!(blocks::File, "text:\n  # kept\nif a:\n  b\n"),
    );
    assert!(tree!(blocks::File, "text:\n  # kept\n").contains("# kept"));
}

#[test]
fn a_wrongly_indented_line_is_one_error() {
    for (text, error) in [
        ("a\n  b\n  c\nd\n", "2:3: unexpected indentation"),
        ("  a\nb\n", "1:3: unexpected indentation"),
        ("if a:\n    b\n  c\n    d\ne\n", "3:3: this indentation matches no enclosing block"),
        ("if a:\n    b\n  else:\n    c\nd\n", "3:3: this indentation matches no enclosing block"),
        ("if a:\n\tb\n    c\n\td\n", "3:5: tabs and blanks are mixed"),
        ("if a:\nb\n  c\nd\n", "2:1: found \"b\", expected an indented line"),
        ("if a:\n  if b:\nc\nd\n", "3:1: the block ends too early: expected an indented line"),
        ("if a:\n  if b:", "2:8: found end of input, expected an indented line"),
        ("if a\n  b\nc\n", "1:5: found end of line, expected"),
    ] {
        let (file, errors) = blocks::File::parse_recovering(text);
        let errors = messages(&errors);
        assert!(matches!(&errors[..], [only] if only.starts_with(error)), "{text:?}: {errors:?}");
        assert!(file.is_some(), "{text:?}");
        assert!(blocks::File::parse(text).unwrap_err().to_string().starts_with(error), "{text:?}");
    }
}

#[test]
fn completion_goes_by_the_indentation_at_the_cursor() {
    let at_end = |text: &str| names(blocks::File::parser().completions(text, text.len()));
    let has_else = |text| at_end(text).contains(&"\"else\"".to_owned());
    assert!(has_else("if a:\n  b\n") && has_else("if a:\n  b\nel"));
    assert!(!has_else("if a:\n  b\n  ") && at_end("if a:\n  b\n  ").contains(&"Name".to_owned()));
    assert_eq!(at_end("a\n  "), [""; 0]);
    assert_eq!(at_end("if a:\n  # not"), [""; 0]);
    assert_eq!(at_end("a\n\n# not"), [""; 0]);
}

#[test]
fn the_last_line_is_ended_unless_the_input_can_end_without_that() {
    assert_eq!(tree!(lines::File, "a"), r#"(File (Line "a"))"#);
    assert_eq!(tree!(lines::Nested, "a\n b"), r#"(Nested "a" "\n" "" "b" "" "")"#);
}

#[test]
fn a_prefix_can_end_within_a_line() {
    let (file, length) = blocks::File::parser().parse_prefix("a\nif b:\n  c ?").unwrap();
    assert_eq!((file.stmt.len(), length), (2, 11));
}

#[test]
fn deep_blocks_and_long_gaps_stay_within_the_default_steps() {
    let mut text: String = (0..1000).map(|depth| " ".repeat(depth) + "if a:\n").collect();
    text += &(" ".repeat(1000) + "b" + &"\n".repeat(100_000) + "c");
    assert_eq!(blocks::File::parse(&text).unwrap().stmt.len(), 2);
}

#[test]
fn a_gap_goes_past_an_empty_match_to_the_rule_around() {
    assert_eq!(
        tree!(script::File, "a \n{ b.c }"),
        r#"(File (Stmt (Expr (Path "a" (Rest))) (End)) (Stmt "{" (Stmt (Expr (Path "b" (Rest "." "c"))) (End)) "}"))"#
    );
    assert!(
        tree!(script::File, r#"" //{ a } ";"#)
            .contains(r#"" //" (Hole "{" (Expr (Path "a" (Rest))) "}") " ""#)
    );
}

#[test]
fn an_error_says_what_is_wrong_with_the_gap() {
    for (text, reason) in [
        ("throw\na", "no line end may come before Name"),
        ("a ()", "no space may come before \"(\""),
        ("a b", "a line end must come before Name"),
        ("a .b", "this space may not come before \".\""),
    ] {
        let (file, errors) = script::File::parse_recovering(text);
        assert!(file.is_some() && errors.len() == 1, "{text:?}: {errors:?}");
        assert!(errors[0].message().contains(reason), "{text:?}: {errors:?}");
    }
    let (tight, errors) = lines::Tight::parse_recovering("a b ");
    assert!(tight.is_some() && errors.len() == 1, "{errors:?}");
    assert!(errors[0].message().contains("no space or comment may end the input"), "{errors:?}");
    let error = lines::File::parse("\n#!sh").unwrap_err();
    assert!(error.message().contains("Shebang must start the input"), "{error}");
}

#[test]
fn completion_leaves_out_what_the_gap_rules_out() {
    let has_bracket = |text: &str| {
        names(script::File::parser().completions(text, text.len())).contains(&"\"(\"".to_owned())
    };
    assert!(has_bracket("f") && !has_bracket("f "));
}

#[test]
fn anchors_hold_at_any_line_end_and_past_a_byte_order_mark() {
    assert_eq!(
        tree!(lines::File, "\u{feff}#!sh a * b!\r* c\r\na *"),
        r##"(File "#!sh" (Line "a" "*" "b!" "\r") (Line "a" "*"))"##
    );
    assert!(lines::File::parse("a! b").is_err() && lines::File::parse("aé").is_err());
}

#[test]
fn a_condition_can_decide_the_field() {
    let field = |text| lines::Field::parse(text).map(|it| (it.first.is_some(), it.other.is_some()));
    assert_eq!((field("a="), field("a =")), (Ok((true, false)), Ok((false, true))));
}

#[test]
fn lookahead_and_the_end_work_on_the_users_tokens() {
    assert_eq!(numbers::Runs::parse(&[1, 2, 0, 3, 4]).unwrap().run.len(), 3);
}
