//! ANTLR's parser rules and files.

use super::{import, import_all};
use crate::shell::Shell;

#[test]
fn the_output_keeps_names_comments_and_order() {
    let source = r#"/*
 * Sums.
 */
grammar Sums;

/** A whole file. */
file_ : (items+=statement ';')* EOF ;

statement
    : name=ID '=' expr  # assign // the usual kind
    // Output.
    | 'print' expr      # print
    ;

expr : INT | ID | expr op=('*' | '/') expr | expr op=('+' | '-') expr ;

ID : LETTER (LETTER | [0-9])* ;
INT : '0'..'9'+ ; // no sign
fragment LETTER : [a-z] | '_' ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
WS : [ \t\r\n]+ -> skip ;
"#;
    let expected = r#"// Sums.
pub mod sums;

// A whole file.
pub file_ = (items:statement ";")*;

statement = name:ID "=" expr => Assign // the usual kind
    // Output.
    | "print" expr => Print;

expr = INT
    | ID
    > #[left] expr op:("*" | "/") expr
    > #[left] expr op:("+" | "-") expr;

token ID = LETTER (LETTER | r"[0-9]")* - keywords;
token INT = r"[0-9]+"; // no sign
token LETTER = r"[a-z_]";
token COMMENT = r"(?s)/\*.*?\*/";
skip COMMENT;
token WS = r"[ \t\r\n]+";
skip WS;
"#;
    assert_eq!(import("Sums.g4", source).has_no_warning().text, expected);
}

#[test]
fn left_recursive_alternatives_bind_in_their_order() {
    let imported = import(
        "g.g4",
        "grammar g; s : e EOF ;
        e : e '[' e ']' | '-' e | <assoc=right> e '^' e | e '*' e | e '+' e | 'return' e? | '~' e
          | <assoc = right> e '?' e ':' e | e '!' | N ;
        N : [0-9] ;",
    );
    for (input, grouping) in [
        ("1+2+3*4", "((1 + 2) + (3 * 4))"),
        ("-1^2^3[4]", "((- 1) ^ (2 ^ (3 [ 4 ])))"),
        ("1*~2+3", "(1 * (~ (2 + 3)))"),
        ("1?2:3?4:5", "(1 ? 2 : (3 ? 4 : 5))"),
        ("1+2!*3", "(((1 + 2) !) * 3)"),
        ("return1?2:3", "(return (1 ? 2 : 3))"),
    ] {
        assert_eq!(imported.has_no_warning().grouping(input), grouping);
    }
    import("g.g4", "grammar g;\ne : e '*' e\n | e (',' e)+ | 'x' ;")
        .says(&["g.g4:3:4", "levels cannot say"]);
}

#[test]
fn a_parser_finds_its_lexer_and_what_they_import() {
    let files = [
        (
            "PParser.g4",
            "parser grammar PParser; options { tokenVocab = L; } import Q; s : item+ EOF ;",
        ),
        ("Q.g4", "parser grammar Q; s : 'never' ; item : 'go' WORD ;"),
        ("L.g4", "lexer grammar L; options { caseInsensitive = true; } import M; GO : 'go' ;"),
        ("M.g4", "lexer grammar M; WORD : [a-z]+ ; GO : 'stop' ; WS : ' ' -> skip ;"),
    ];
    for arguments in ["PParser.g4", "L.g4 PParser.g4", "M.g4 Q.g4 PParser.g4 L.g4"] {
        let imported = import_all(&files, arguments);
        imported.has(&["pub mod p;"]).takes(&["GO Home go stop"], &["go GO", "stop x"]);
    }
    let shell = Shell::new();
    shell.write(files[0].0, files[0].1);
    shell.run("import PParser.g4").says(2, &["cannot find the grammar `Q`"]);
    import_all(&files, "L.g4").says(&["no parser rule"]).takes(&["go a b"], &["1"]);
}

#[test]
fn the_start_is_a_rule_with_eof_or_the_first() {
    let source = "grammar g; a : 'a' ; b : a EOF ; c : 'c' (';' | EOF) ; d : 'd' ;";
    import("g.g4", source).has(&[
        "\na = ",
        "pub b = a;",
        "pub c = \"c\" (\";\" | @end);",
        "#[allow(unused)] d = ",
    ]);
    import_all(&[("g.g4", source)], "g.g4 --start c").takes(&["c", "c;"], &["a"]);
    import("g.g4", "grammar g; a : b ; b : 'b' ;").has(&["parse_prefix", "pub a = b;"]);
}

#[test]
fn wildcards_and_negations_take_tokens() {
    import("g.g4", "grammar g; s : '(' x+=~(')' | A)* ')' .*? EOF ; A : 'a' ; B : 'b' ;")
        .takes(&["(b()a)", "()"], &["(a)", "(c)"]);
}

#[test]
fn names_that_sd_cannot_take_are_changed() {
    let imported = import(
        "g.g4",
        "grammar type; s : span=token self=skip x=A x=. arg_list argList EOF ;
        token : 'a' # one | 'b' # one | 'c' # One ; skip : ;
        options : ; arg_list : ; argList : ; A : 'a' ;",
    );
    imported
        .has(&["mod type_;", "span_2:token self:skip x:A x_2:any_token arg_list argList_2;"])
        .has(&["=> One\n", "=> One2\n", "=> One3;", "`argList` is renamed"])
        .takes(&["bac"], &[]);
}

#[test]
fn what_is_left_out_has_a_warning_and_a_comment() {
    let source = r#"grammar g;
options { superClass = Base; }
tokens { INDENT }
@parser::members { int n = '}'; /* } */ }
s[int a] returns [int[] b]
    : {n > 0}? 'a' { print("}"); } {}
    | INDENT WS? | 'b' WS | endless
    ; catch [E e] { fail(); }
endless : 'c' endless ;
WS : ' ' -> skip ;
"#;
    let imported = import("g.g4", source);
    imported
        .says(&[
            "g.g4:2:11",
            "g.g4:4:18",
            "g.g4:5:2",
            "g.g4:5:18",
            "g.g4:6:7",
            "g.g4:6:20",
            "g.g4:8:7",
        ])
        .says(&["no lexer rule makes `INDENT`", "since it is skipped", "`endless` matches no text"])
        .has(&["this predicate is left out: {n > 0}", "this action is left out: { print(\"}\"); }"])
        .has(&["never gets `WS`"])
        .takes(&["a", "<INDENT>"], &["b ", "c"]);
    assert_eq!(imported.messages.matches("this action").count(), 1);
}

#[test]
fn modes_are_warned_of_and_their_tokens_kept() {
    let lexer = "lexer grammar L; OPEN : '<' -> pushMode(TAG) ; TEXT : ~'<'+ ;
mode TAG;
CLOSE : '>' -> popMode ; NAME : [a-z]+ ;";
    let parser = "parser grammar P; s : (TEXT | OPEN NAME CLOSE)* EOF ;";
    import_all(&[("L.g4", lexer), ("P.g4", parser)], "L.g4 P.g4")
        .says(&["modes are not carried over", "L.g4:2:6"])
        .has(&["// import: modes are not carried over"])
        .takes(&["a b<c>d"], &["<c"]);
}
