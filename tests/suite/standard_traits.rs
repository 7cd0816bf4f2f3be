//! The generated `Debug`, `Clone` and `PartialEq` behave as the derives would.
#![allow(deprecated, reason = "some of these tokens hide others, or cut words")]

use sd_runtime::{List, Span, Token};

sd_macros::grammar! {
    #[derive(Eq, Hash, PartialOrd, Ord)]
    mod g;
    skip " ";
    token Name = r"[a-z]+" - keywords;
    pub Word = "do" | "if" | Pair | "in" | "été" | "of" => r#type | "-" "-" => Dashes | Name;
    Pair = "(" (r#in:Name ":")? Word* ")";
}

/// The same types, with the real derives.
#[derive(Debug)]
#[expect(dead_code, non_camel_case_types)]
enum Word<'i> {
    Do(Token<'i>),
    Pair(Pair<'i>),
    Été(Token<'i>),
    r#type(Token<'i>),
    Dashes(WordDashes),
}

#[derive(Debug)]
#[expect(dead_code)]
struct Pair<'i> {
    r#in: Option<Token<'i>>,
    word: List<Word<'i>>,
    span: Span,
}

#[derive(Debug)]
#[expect(dead_code)]
struct WordDashes {
    span: Span,
}

fn mirrored<'i>(word: &g::Word<'i>) -> Word<'i> {
    match word {
        g::Word::Do(token) => Word::Do(*token),
        g::Word::Été(token) => Word::Été(*token),
        g::Word::r#type(token) => Word::r#type(*token),
        g::Word::Dashes(dashes) => Word::Dashes(WordDashes { span: dashes.span }),
        g::Word::Pair(pair) => {
            let word = pair.word.iter().map(mirrored).collect();
            Word::Pair(Pair { r#in: pair.r#in, word, span: pair.span() })
        }
        other => panic!("{other:?} is not in the text"),
    }
}

#[test]
fn debug_prints_what_the_derive_does() {
    let tree = g::Word::parse("(x: do été (of - -) ())").unwrap();
    let mirror = mirrored(&tree);
    assert_eq!(format!("{tree:?}"), format!("{mirror:?}"));
    assert_eq!(format!("{tree:#?}"), format!("{mirror:#?}"));
    assert_eq!(format!("{tree:#4x?}"), format!("{mirror:#4x?}"));
}

#[test]
fn a_tree_equals_its_clone_and_no_other() {
    let texts =
        ["do", " do", "if", "of", "x", "y", "--", "- -", "()", "( )", "(do)", "(if)", "(do )"];
    let trees = texts.map(|text| g::Word::parse(text).unwrap());
    for (index, tree) in trees.iter().enumerate() {
        assert_eq!(format!("{:?}", tree.clone()), format!("{tree:?}"));
        assert_eq!(tree.span().range().len(), texts[index].trim().len());
        for (other_index, other) in trees.iter().enumerate() {
            assert_eq!(tree.clone() == *other, index == other_index, "{tree:?} and {other:?}");
        }
    }
    let g::Word::Do(token) = trees[0] else { panic!() };
    assert_ne!(g::Word::Do(token), g::Word::If(token));
}
