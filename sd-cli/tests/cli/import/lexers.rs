//! ANTLR's lexer.

use super::{Imported, import};

#[track_caller]
fn grammar(rules: &str) -> Imported {
    import("g.g4", &format!("grammar g;\n{rules}"))
}

#[test]
fn keywords_are_no_names() {
    grammar(
        "s : 'let' ID EOF ; GOTO : 'goto' ; BOOL : 'yes' | 'no' ; ID : [a-z]+ ; WS : ' ' -> skip ;",
    )
    .has_no_warning()
    .takes(&["let lets"], &["let let", "let goto", "let no", "letx"]);
}

#[test]
fn a_token_inside_another_keeps_its_keywords() {
    grammar("s : 'if' (ID | VAR) EOF ; VAR : '$' ID ; ID : [a-z]+ ; WS : ' ' -> skip ;")
        .takes(&["if $if", "if x"], &["if if"]);
}

#[test]
fn a_keyword_needs_no_break_before_what_no_name_takes() {
    grammar("s : 'print' (N | ID) EOF ; ID : [a-z]+ ; N : [0-9]+ ; WS : ' ' -> skip ;")
        .has_no_warning()
        .takes(&["print1", "print x"], &["printx", "print print"]);
}

#[test]
fn the_first_rule_wins_a_tie() {
    let late = grammar("s : a | b ; a : ID ; b : IF ; ID : [a-z]+ ;\nIF : 'if' ;");
    assert_eq!(late.says(&["g.g4:3:1", "reads \"if\" as `ID`"]).tree("if"), r#"(s (a "if"))"#);
    let twice = grammar("s : a | b ; a : A ; b : B ; A : 'x' ; B : 'x' ;");
    assert_eq!(twice.tree("x"), r#"(s (a "x"))"#);
    grammar("s : OTHER+ EOF ; LETTER : [a-z] ; WS : ' ' -> skip ; OTHER : . ;")
        .has_no_warning()
        .takes(&["1 2"], &["a", " "]);
}

#[test]
fn a_skip_wins_or_loses_a_tie_by_its_place() {
    let early = grammar("s : TEXT? ',' EOF ; WS : ' '+ -> skip ; TEXT : ~','+ ;");
    assert_eq!(early.grouping("  ,"), ",");
    assert_eq!(early.grouping(" a,"), "( a ,)");
    grammar(r"s : 'a' 'a' NL EOF ; NL : '\n' ; WS : [ \n]+ -> skip ;")
        .takes(&["a \na\n"], &["a\na\n"]);
}

#[test]
fn a_longer_token_that_cannot_come_is_warned_of() {
    grammar("s : '>' '>' EOF ;\nSHIFT : '>>' ;").says(&["g.g4:3:1", "reads \">>\" as `SHIFT`"]);
    grammar("s : SIGN '=!' EOF ; SIGN : [+<] ; LE : '<=' ;").says(&["reads \"<=\" as `LE`"]);
}

#[test]
fn non_greedy_loops_stop_where_antlr_does() {
    let tokens = |rule: &str, input: &str| {
        let imported = grammar(&format!("s : T+ EOF ; T : {rule} ; fragment F : '<' .*? '>' ;"));
        imported.has_no_warning().grouping(input)
    };
    assert_eq!(tokens("'/*' .*? '*/'", "/*a*//**/"), "(/*a*/ /**/)");
    assert_eq!(tokens(r#"'"' ('\\"' | .)*? '"'"#, r#""a\"b""c\""#), r#"("a\"b" "c\")"#);
    assert_eq!(tokens(r#"'"' (. | '\\"')*? '"'"#, r#""a\""b""#), r#"("a\" "b")"#);
    assert_eq!(tokens(r"'#' .*? '\r'? '\n'", "#a\r\n#\n"), "(#a\r\n #\n)");
    assert_eq!(tokens("'(' .+? ')' | '[' .*? ']'", "())[]"), "(()) [])");
    assert_eq!(tokens("F '!'", "<a>b>!<>!"), "(<a>b>! <>!)");
    assert_eq!(tokens("'a' 'b'?? | 'b'", "ab"), "(a b)");
}

#[test]
fn recursive_rules_become_nested_or_patterns() {
    grammar("s : B EOF ; B : '{' (B | ~[{}])* '}' ;")
        .has_no_warning()
        .has(&[r#"token B = nested("{", "}");"#]);
    grammar("s : 'a' EOF ; C : '/*' (C | .)*? ('*/' | EOF) -> skip ;")
        .says(&["needs its \"*/\""])
        .takes(&["/* /* */ b */a"], &[]);
    grammar("s : N EOF ; N : [0-9]+ ('E' N)* ;").has_no_warning().takes(&["1E2E3"], &["1E"]);
    grammar("s : N EOF ; N : 'a' N? ;").has_no_warning().takes(&[&"a".repeat(30)], &[""]);
    grammar("s : L EOF ; L : '[' M ']' ; fragment M : '=' M '=' | '[' .*? ']' ;")
        .says(&["followed only"])
        .takes(&["[[a]]", "[==[ ]] ]==]"], &["[=[a]]"]);
}

#[test]
fn a_rule_may_match_nothing_or_the_end() {
    grammar("s : A EOF ; A : 'a'? B ; B : 'b'* ; WS : ' '* -> skip ; fragment NONE : ;")
        .takes(&["a", " bb ", "ab"], &[""]);
    grammar(r"s : 'a'+ EOF ; C : '#' ~[\r\n]* ('\n' | EOF) -> skip ;")
        .takes(&["a#b\na#c"], &["a#b\ra"]);
    grammar(r"s : LINE+ EOF ; LINE : 'a' ('\n' | EOF) ; END : EOF ;").takes(&["a\na"], &["aa"]);
}

#[test]
fn commands_skip_and_retype() {
    let imported = grammar(
        "s : (STRING | DOT)+ EOF ; DOUBLE : '\"' -> type(STRING) ; SINGLE : '\\'' -> type(STRING) ;
        DOT : '.' -> channel(DEFAULT_TOKEN_CHANNEL) ; C : '#' -> channel(2) ;",
    );
    assert_eq!(imported.has_no_warning().grouping("\"#'."), "(\" ' .)");
}

#[test]
fn case_is_ignored_by_option_or_by_letters() {
    grammar(
        "options { caseInsensitive = true; } s : 'go' ID X EOF ;
        X options { caseInsensitive = false; } : '#x' ; ID : [a-c] ~[d#]* ; WS : ' ' -> skip ;",
    )
    .takes(&["Go Ab#x"], &["go aD#x", "go a#X"]);
    let letters = "IF : I F ; ID : [a-zA-Z]+ ;
        fragment I : [iI] ; fragment F : 'f' | 'F' ; WS : ' ' -> skip ;";
    grammar(&format!("s : IF ID EOF ; {letters}"))
        .has(&["#[ignore_case]\npub mod g;", "token IF = \"if\";"])
        .takes(&["iF x"], &["if IF"]);
    grammar(&format!("s : IF 'end' ID EOF ; {letters}"))
        .has(&["#[ignore_case] token IF = \"if\";"])
        .takes(&["iF end END"], &["if END x", "if end If"]);
}

#[test]
fn sets_have_antlr_s_escapes_and_no_others() {
    grammar(
        r"s : A B C D EOF ; A : [^\]\-\\a-c-] ; B : [\p{Lu}\u00e9\u{1F600}] ;
        C : '\uD83D\uDE01' | [&&~~] ;
        D : ~('\u0000'..'\uD800' | [\P{L}]) | [\uD800-\uDBFF] [\uDC00-\uDFFF] ;",
    )
    .takes(&["^Ж😁ﬁ", "-😀&ﬁ", "]é~ﬁ"], &["dA&ﬁ", "aa&ﬁ", "aA&a"]);
}
