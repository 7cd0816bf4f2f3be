//! The logos lexers.

use logos::Logos;

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \n\r\t]+")]
pub enum JsonToken<'i> {
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'i str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'i str),
}

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \n\r\t]+")]
pub enum ArithmeticToken<'i> {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[regex("[0-9]+")]
    Number(&'i str),
}

/// The tokens of `text` in the shape that LALRPOP reads.
pub fn of<'i, T>(text: &'i str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'i, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}
