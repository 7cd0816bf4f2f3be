//! Splits text into tokens, and turns changes of indentation into tokens too.

use std::ops::Range;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Tok<'s> {
    /// A name or a keyword. The grammar tells them apart.
    #[regex(r"[\p{Alphabetic}_]\w*")]
    Word(&'s str),
    #[regex(r"[0-9]+")]
    Number,
    #[regex(r#""[^"\r\n]*""#)]
    Text,
    #[regex(r"[-+*/%(),:]|[<>=]=?|!=")]
    Sign(&'s str),
    /// The end of a line that has tokens.
    #[regex(r"\r\n?|\n")]
    Newline,
    Indent,
    Dedent,
}

pub struct Lexed<'s> {
    text: &'s str,
    pub tokens: Vec<Tok<'s>>,
    /// Where each token is in the text.
    pub ranges: Vec<Range<usize>>,
    /// The offset and the message of each mistake.
    pub faults: Vec<(usize, String)>,
    /// The margin of each open block. Each is longer than the one before, and starts with it.
    margins: Vec<&'s str>,
}

pub fn lex(text: &str) -> Lexed<'_> {
    let mut lexed = Lexed { text, tokens: vec![], ranges: vec![], faults: vec![], margins: vec![] };
    // None once the line has a token.
    let mut line_start = Some(0);
    for (token, range) in Tok::lexer(text).spanned() {
        match token {
            Ok(Tok::Newline) => {
                if line_start.replace(range.end).is_none() {
                    lexed.push(Tok::Newline, range);
                }
            }
            Ok(token) => {
                if let Some(start) = line_start.take() {
                    lexed.start_line(start, range.start);
                }
                lexed.push(token, range);
            }
            Err(()) if text[range.clone()].starts_with('"') => {
                lexed.faults.push((range.start, "this string is not closed".into()));
                lexed.push(Tok::Text, range);
            }
            Err(()) => lexed.faults.push((range.start, format!("stray {:?}", &text[range]))),
        }
    }
    if line_start.is_none() {
        lexed.push(Tok::Newline, text.len()..text.len());
    }
    lexed.start_line(text.len(), text.len());
    lexed
}

impl<'s> Lexed<'s> {
    /// The text of one or more tokens.
    pub fn text(&self, tokens: Range<usize>) -> &'s str {
        &self.text[self.ranges[tokens.start].start..self.ranges[tokens.end - 1].end]
    }

    fn push(&mut self, token: Tok<'s>, range: Range<usize>) {
        self.tokens.push(token);
        self.ranges.push(range);
    }

    /// Margins are compared as text, so the width of a tab never matters.
    fn start_line(&mut self, start: usize, first_token: usize) {
        let before = &self.text[start..first_token];
        let margin = &before[..before.len() - before.trim_start_matches([' ', '\t']).len()];
        let open = self.margins.last().copied().unwrap_or("");
        if margin.len() > open.len() && margin.starts_with(open) {
            self.margins.push(margin);
            self.push(Tok::Indent, first_token..first_token);
        } else if margin.is_empty() || self.margins.contains(&margin) {
            while self.margins.pop_if(|open| *open != margin).is_some() {
                self.push(Tok::Dedent, first_token..first_token);
            }
        } else {
            self.faults.push((first_token, "this line is indented like no open block".into()));
        }
    }
}
