//! The rules of scanning, through generated parsers.
#![allow(deprecated, reason = "some of these tokens hide others, or cut words")]

use sd_grammar::bits::TokenSet;
use sd_grammar::lexicon::Lexicon;
use sd_grammar::model::TokenId;
use sd_grammar::runtime::{self, Budget, END, NO_TOKEN, Then};
use sd_macros::grammar;
use sd_runtime::ErrorKind;

/// Asserts the tree of each text, or the offset of its error, by every way of parsing.
macro_rules! assert_parses {
    ($rule:ty: $($text:literal => $expected:literal),+ $(,)?) => {$(
        let offset = |error: sd_runtime::Error| error.span().start();
        let tree = <$rule>::parse_tree($text).map(|tree| tree.to_string()).map_err(offset);
        let verdict = tree.as_ref().map(drop).map_err(|&offset| offset);
        assert_eq!(<$rule>::recognize($text).map_err(offset), verdict, "{:?}", $text);
        assert_eq!(<$rule>::parse($text).map(drop).map_err(offset), verdict, "{:?}", $text);
        let shown = tree.unwrap_or_else(|offset| format!("error at {offset}"));
        assert_eq!(shown.replace('"', "'"), $expected, "{:?}", $text);
    )+};
}

fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = opener.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&closer)? + closer.len())
}

fn counted(digit: &str, _: &str) -> Option<usize> {
    digit[..1].parse().ok()
}

#[test]
fn only_tokens_that_can_continue_are_candidates() {
    grammar! {
        mod g;
        skip r"\s+";
        token Id = r"[a-z]+";
        pub S = T | "=" T ">>" Id | "{" Id ":" "true";
        T = Id ["<" T ">"];
    }
    assert_parses! { g::S:
        "a<b<c>>" => "(S (T 'a' '<' (T 'b' '<' (T 'c') '>') '>'))",
        "= a<b>>> c" => "(S '=' (T 'a' '<' (T 'b') '>') '>>' 'c')",
        "= a > > b" => "error at 4",
        "{true: true" => "(S '{' 'true' ':' 'true')",
    }
}

#[test]
fn a_token_named_by_a_lookahead_is_a_candidate() {
    grammar! {
        mod g;
        token Id = r"[a-z]+";
        pub S = !"end" Id;
    }
    assert_parses! { g::S: "ends" => "(S 'ends')", "end" => "error at 0" }
}

#[test]
fn the_longest_wins_then_a_literal_then_the_earlier_pattern_then_a_skip() {
    grammar! {
        mod g;
        skip " ", r"1+;?";
        token Dec = r"[0-9]+";
        token Hex = r"[0-9a-f]+";
        token Seven = "7";
        pub S = (D | H | "7")*;
        D = Dec;
        H = Hex;
    }
    assert_parses! { g::S: "12 12f 7 77 11 11;" => "(S (D '12') (H '12f') '7' (D '77') (D '11'))" }
}

#[test]
fn then_extends_tokens_and_skips() {
    grammar! {
        mod g;
        skip " ", r"--\[=*\[" then long_bracket;
        token Long = r"\[=*\[" then long_bracket;
        token Counted = r"[0-9]H" then counted;
        pub S = (Long | Counted | "[" | "-")*;
    }
    assert_parses! { g::S:
        "[=[ ]] ]=] --[[ x ]] 2Hé" => "(S '[=[ ]] ]=]' '2Hé')",
        "--[[" => "(S '-' '-' '[' '[')",
        "1Hé" => "error at 0",
        "9Ha" => "error at 0",
    }
}

#[test]
fn patterns_take_their_longest_match_and_lazy_ones_their_shortest() {
    grammar! {
        mod g;
        token Digits = r"[0-9]+";
        token Num = Digits | Digits "." Digits ("e" Digits)?;
        token Whole = Digits "." !".";
        token Tag = r"<.+?>";
        pub S = (Num | Whole | Tag | "..")*;
    }
    assert_parses! { g::S:
        "1.5e3<>><é>1..2." => "(S '1.5e3' '<>>' '<é>' '1' '..' '2.')",
        "1.5e" => "error at 3",
    }
}

#[test]
fn keywords_are_whole_words_and_reserved_only_by_subtraction() {
    grammar! {
        mod g;
        skip r"\s+";
        token Id = r"[a-z]\w*";
        token Name = r"[a-z]\w*" - keywords;
        token Most = r"[a-z]\w*" - ("in");
        pub S = "let" Id "in" Name ":" Most;
    }
    assert_parses! { g::S:
        "let in in inn: let" => "(S 'let' 'in' 'in' 'inn' ':' 'let')",
        "leté" => "error at 0",
        "let a in let" => "error at 9",
        "let a in b: in" => "error at 12",
    }
}

#[test]
fn an_immediate_token_stops_skips_and_does_not_follow_them() {
    grammar! {
        mod g;
        skip r"\s+", nested("(*", "*)");
        #[immediate] token Text = r"[^`$]+";
        #[immediate] token Suffix = "!";
        pub S = "x" Suffix? | "`" (Text | "${" S "}")* "`";
    }
    assert_parses! { g::S:
        "` ${ (* (* *) *) x! } (**)` " => "(S '`' ' ' '${' (S 'x' '!') '}' ' (**)' '`')",
        "x !" => "error at 2",
    }
}

#[test]
fn ignoring_case_folds_literals_and_subtracted_words() {
    grammar! {
        #[ignore_case]
        mod g;
        skip " ";
        token Id = r"\p{Ll}+" - keywords;
        pub S = "ASK" Id "Σ";
    }
    assert_parses! { g::S:
        "aſK x ς" => "(S 'aſK' 'x' 'ς')",
        "askx σ" => "error at 0",
        "ask aſk σ" => "error at 4",
        "ask X σ" => "error at 4",
    }
}

#[test]
fn a_leading_mark_is_skipped_and_takes_no_column() {
    grammar! {
        mod g;
        skip r"\s+";
        pub S = "é"*;
    }
    assert_parses! { g::S: "\u{FEFF}é" => "(S 'é')", "é\u{FEFF}" => "error at 2" }
    assert_eq!(g::S::parse("\u{FEFF} é é ").unwrap().span().range(), 4..9);
    for (text, place) in [("\u{FEFF}é ?", (1, 3)), ("é\ré\r\n\né?", (4, 2))] {
        let error = g::S::parse(text).unwrap_err();
        assert_eq!((error.line(), error.column()), place);
    }
}

#[test]
fn unclosed_openers_meet_the_step_limit() {
    grammar! {
        mod g;
        skip r"(?s)/\*.*?\*/", nested("(*", "*)"), "[[" then long_bracket;
        pub S = ("/" | "*" | "(" | "[" | "x")*;
    }
    for opener in ["/*x", "(*x", "[[x"] {
        assert!(g::S::recognize(&opener.repeat(100)).is_ok());
        let error = g::S::parser().step_limit(500_000).recognize(&opener.repeat(20_000));
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Limit, "{opener}");
    }
}

/// A test that a grammar of the form `pub S = Item*; Item = …;`, with one token for each
/// alternative, splits random texts as the table scanner does.
macro_rules! agrees_with_the_tables {
    ($name:ident, $thens:expr, $($grammar:tt)*) => {
        #[test]
        fn $name() {
            grammar! { $($grammar)* }
            compare(stringify!($($grammar)*), $thens, |text| {
                let items = g::S::parse(text).map_err(|error| error.span().start())?.item;
                let variant = |item| format!("{item:?}").split('(').next().unwrap().to_owned();
                Ok(items.iter().map(|item| (variant(item), item.span().range())).collect())
            });
        }
    };
}

type Tokens = Result<Vec<(String, std::ops::Range<usize>)>, usize>;

fn compare(source: &str, thens: &[Then], generated: impl Fn(&str) -> Tokens) {
    let grammar = sd_grammar::read_str(source).0.unwrap();
    let lexicon = Lexicon::new(&grammar, &mut Vec::new());
    let tables = runtime::Lexicon { thens, ..lexicon.lend() };
    let all = TokenSet::all(grammar.tokens.len());
    let by_tables = |text: &str| -> Tokens {
        let (mut tokens, mut from) = (Vec::new(), 0);
        loop {
            let (all, mut budget) = (runtime::TokenSet(all.words()), Budget::new(u64::MAX));
            let found = tables.scan(text, from, all, &mut budget, &mut |_| true);
            let name = match found.kind {
                END => return Ok(tokens),
                NO_TOKEN => return Err(found.start as usize),
                kind => grammar.tokens[TokenId(kind.0)].name.as_ref().map(|name| name.text.clone()),
            };
            tokens.push((name.unwrap_or_default(), found.start as usize..found.end as usize));
            from = found.end;
        }
    };

    let mut random = fastrand::Rng::with_seed(7);
    let odd = ["[[", "]]", "--[[", "(*", "*)", "\"", "\\", "é", "ſ", "\u{A0}", "😀", "a", "1", " "];
    let mut pieces: Vec<String> =
        odd.iter().flat_map(|it| [it.to_string(), it.repeat(60)]).collect();
    for token in all.iter() {
        pieces.extend(lexicon.samples(token));
        pieces.extend((0..4).flat_map(|_| lexicon.random_text(token, &mut |n| random.usize(..n))));
    }
    let mut valid = 0;
    for _ in 0..3000 {
        let mut text = String::new();
        for _ in 0..random.usize(1..6) {
            let piece = &pieces[random.usize(..pieces.len())];
            match random.u8(..10) {
                0 => text += &piece.to_uppercase(),
                1 => text.extend(piece.chars().take(piece.chars().count() - 1)),
                2..6 => text += piece,
                _ => text += &format!("{piece} "),
            }
        }
        let (mut found, expected) = (generated(&text), by_tables(&text));
        // Inline literals have no names to compare.
        for (found, expected) in found.iter_mut().flatten().zip(expected.iter().flatten()) {
            if expected.0.is_empty() {
                found.0.clear();
            }
        }
        assert_eq!(found, expected, "{text:?}");
        valid += usize::from(expected.is_ok());
    }
    assert!(valid > 500, "only {valid} texts were valid");
}

agrees_with_the_tables! {
    inlined_scanners_agree_with_the_tables, &[],
    mod g;
    skip r"[ \t\r\n]+";
    token Str = r#""([^"\\\x00-\x1f]|\\(["\\/bn]|u[0-9a-fA-F]{4}))*""#;
    token Num = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    pub S = Item*;
    Item = Str | Num | "[" | "]" | "," | "true" | "null";
}

agrees_with_the_tables! {
    the_shared_scanner_agrees_with_the_tables, &[long_bracket, long_bracket],
    mod g;
    skip r"\s+", r"--[^\n]*", r"--\[=*\[" then long_bracket;
    token Name = r"[A-Za-z_][A-Za-z0-9_]*" - keywords;
    token Long = r"\[=*\[" then long_bracket;
    token Num = r"[0-9]+(\.[0-9]*)?|\.[0-9]+|0[xX][0-9a-f]+" !r"[\w.]";
    #[immediate] token Line = r"#[^\n]*";
    pub S = Item*;
    Item = Name | Long | Num | Line | "do" | "else" | "elseif" | "end" | "-" | "#" | "[" | "]"
        | "=" | "==" | "<" | "<=" | "<<" | "." | ".." | "...";
}

agrees_with_the_tables! {
    folded_and_wide_text_agrees_with_the_tables, &[],
    #[ignore_case]
    mod g;
    skip r"\s+", nested("(*", "*)"), r"(?s)\{.*?\}", ";";
    token Id = r"[\p{L}_]\w*" - keywords - ("été");
    token Hex = "0x" r"[0-9a-f]+";
    token Int = r"\d+";
    pub S = Item*;
    Item = Id | Hex | Int | "ask" | "Σ" => Sigma | "k" | "(" | "*" | "→";
}

agrees_with_the_tables! {
    tangled_automata_agree_with_the_tables, &[counted],
    mod g;
    skip " ";
    token Third = r"(a|b)*a(a|b){2}";
    token Eighth = r"(a|c)*a(a|c){7}";
    token Loops = r"x(yz)*w|y(zy)*zw|(ab|ba|c[^c]c)+d?";
    token Sparse = r"[acegikm]+";
    token Rest = r"(?s)@.*";
    token Counted = r"[0-9]H" then counted;
    pub S = Item*;
    Item = Third | Eighth | Loops | Sparse | Rest | Counted;
}

agrees_with_the_tables! {
    keywords_and_literals_with_one_first_byte_agree_with_the_tables, &[],
    mod g;
    skip r"[ \t\u{A0}]", "<!";
    token Id = r"[a-zé_$][\w$]*" - keywords - ("a$" | "current_times");
    token Op = r"[<>]+" - ("<<" | "<>");
    pub S = Item*;
    Item = Id | Op | "in" | "int" | "été" => Summer | "current_time" | "current_timestamp"
        | "a_keyword_that_is_too_long_to_be_found_by_its_hash" | "IN" => Upper | "INT" => UpperInt
        | "ID" | "IF" | "I" | "<" | "<<" | "<=" | "<<=" | "<>" | "<!-" => Opener;
}
