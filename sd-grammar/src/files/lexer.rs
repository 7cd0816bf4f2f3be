//! Cuts a text into Rust tokens.
//!
//! Inside a macro, rustc's own lexer tells neither where a token stands nor where a mistake does.
//! This one finds only the ends of tokens, and leaves it to rustc whether a literal is well formed.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// Dropping tokens recurses on their brackets.
const MAX_DEPTH: usize = 512;
const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";
const BRACKETS: [(char, char, Delimiter); 3] = [
    ('(', ')', Delimiter::Parenthesis),
    ('[', ']', Delimiter::Bracket),
    ('{', '}', Delimiter::Brace),
];

/// In source order: where each stands. That of an opening bracket reaches to the closing one.
type Lexemes = Vec<Range<usize>>;
type Mistake = (Range<usize>, &'static str);

/// All the tokens get `span`.
pub fn lex(
    text: &str,
    span: Span,
    normal: fn(&str) -> String,
) -> Result<(TokenStream, Lexemes), Mistake> {
    let mut lexer =
        Lexer { span, normal, trees: Vec::new(), open: Vec::new(), lexemes: Vec::new() };
    let is_shebang = text.strip_prefix("#!").is_some_and(|it| !it.trim_start().starts_with('['));
    let mut at = if is_shebang { line_length(text) } else { 0 };
    while let Some(first) = text[at..].chars().next() {
        let length = lexer.next(first, &text[at..], at);
        at += length.map_err(|(length, message)| (at..at + length, message))?;
    }
    match lexer.open.pop() {
        Some((index, ..)) => {
            Err((lexer.lexemes.swap_remove(index), "this bracket is never closed"))
        }
        None => Ok((lexer.trees.into_iter().collect(), lexer.lexemes)),
    }
}

struct Lexer {
    span: Span,
    normal: fn(&str) -> String,
    /// Inside the innermost brackets.
    trees: Vec<TokenTree>,
    /// Each open bracket's lexeme, and the trees before it.
    open: Vec<(usize, Delimiter, Vec<TokenTree>)>,
    lexemes: Lexemes,
}

impl Lexer {
    /// Takes what `rest` starts with, and gives its length, or that of the mistake.
    fn next(&mut self, first: char, rest: &str, at: usize) -> Result<usize, (usize, &'static str)> {
        let one = first.len_utf8();
        if is_blank(first) {
            return Ok(one);
        }
        if let Some(length) = comment_length(rest) {
            let length = length.ok_or((2, "this comment never ends"))?;
            self.comment(&rest[..length], at..at + length);
            return Ok(length);
        }
        if let Some(length) = literal_length(rest) {
            let length = length.ok_or((one, "this literal never ends"))?;
            let literal = rest[..length].parse::<Literal>();
            self.push(
                literal.map_err(|_| (length, "this is no well-formed literal"))?,
                at..at + length,
            );
            return Ok(length);
        }
        if let Some(&(open, _, delimiter)) =
            BRACKETS.iter().find(|it| first == it.0 || first == it.1)
        {
            match first == open {
                true if self.open.len() == MAX_DEPTH => {
                    return Err((1, "this is nested too deeply"));
                }
                true => self.open(delimiter, at..at + 1),
                false if self.open.last().is_some_and(|it| it.1 == delimiter) => {
                    self.close(at..at + 1)
                }
                false => {
                    return Err((1, "this bracket does not close the last one that was opened"));
                }
            }
            return Ok(1);
        }
        if PUNCTUATION.contains(first) || first == '\'' && rest[1..].starts_with(is_in_word) {
            let touches = rest[1..].starts_with(|next| PUNCTUATION.contains(next) || next == '\'')
                && comment_length(&rest[1..]).is_none();
            let spacing = if touches || first == '\'' { Spacing::Joint } else { Spacing::Alone };
            self.push(Punct::new(first, spacing), at..at + 1);
            return Ok(1);
        }
        let raw = if rest.starts_with("r#") { 2 } else { 0 };
        let length = raw + word_length(&rest[raw..]);
        let name = self.name(&rest[..length]).ok_or((length.max(one), "this is no Rust token"))?;
        self.push(name, at..at + length);
        Ok(length)
    }

    fn name(&self, word: &str) -> Option<Ident> {
        if word.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric()) {
            return (!word.is_empty()).then(|| Ident::new(word, self.span));
        }
        let mut trees = (self.normal)(word).parse::<TokenStream>().ok()?.into_iter();
        match (trees.next(), trees.next()) {
            (Some(TokenTree::Ident(name)), None) => Some(name),
            _ => None,
        }
    }

    /// A doc comment is the attribute `#[doc = "…"]`.
    fn comment(&mut self, comment: &str, range: Range<usize>) {
        let inside =
            if comment.starts_with("/*") { &comment[2..comment.len() - 2] } else { &comment[2..] };
        let (mark, is_inner) = (char::from(comment.as_bytes()[1]), inside.starts_with('!'));
        let is_outer = inside.starts_with(mark) && !comment[3..].starts_with(mark);
        if is_inner || is_outer {
            self.push(Punct::new('#', Spacing::Alone), range.clone());
            if is_inner {
                self.push(Punct::new('!', Spacing::Alone), range.clone());
            }
            self.open(Delimiter::Bracket, range.clone());
            self.push(Ident::new("doc", self.span), range.clone());
            self.push(Punct::new('=', Spacing::Alone), range.clone());
            self.push(Literal::string(&inside[1..]), range.clone());
            self.close(range);
        }
    }

    fn push(&mut self, tree: impl Into<TokenTree>, range: Range<usize>) {
        let mut tree = tree.into();
        tree.set_span(self.span);
        self.trees.push(tree);
        self.lexemes.push(range);
    }

    fn open(&mut self, delimiter: Delimiter, range: Range<usize>) {
        self.open.push((self.lexemes.len(), delimiter, std::mem::take(&mut self.trees)));
        self.lexemes.push(range);
    }

    fn close(&mut self, range: Range<usize>) {
        let Some((index, delimiter, before)) = self.open.pop() else { return };
        let (inside, end) = (std::mem::replace(&mut self.trees, before), range.end);
        self.push(Group::new(delimiter, inside.into_iter().collect()), range);
        self.lexemes[index].end = end;
    }
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200e}' | '\u{200f}')
}

fn is_in_word(letter: char) -> bool {
    letter == '_' || letter.is_ascii_alphanumeric() || !letter.is_ascii() && !is_blank(letter)
}

fn word_length(text: &str) -> usize {
    text.find(|letter| !is_in_word(letter)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Here and below: None if `text` starts with something else, and `Some(None)` if it never ends.
fn comment_length(text: &str) -> Option<Option<usize>> {
    if !text.starts_with("/*") {
        return text.starts_with("//").then(|| Some(line_length(text)));
    }
    let (mut open, mut at) = (1, 2);
    while open > 0 {
        let Some(pair) = text.as_bytes().get(at..at + 2) else { return Some(None) };
        let change = i32::from(pair == b"/*") - i32::from(pair == b"*/");
        open += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(Some(at))
}

fn literal_length(text: &str) -> Option<Option<usize>> {
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return Some(Some(number_length(text)));
    }
    let rest = text.strip_prefix(['b', 'c']).unwrap_or(text);
    let end = if let Some(fenced) = rest.strip_prefix('r') {
        let inside = fenced.trim_start_matches('#').strip_prefix('"')?;
        let fence = format!("\"{}", &fenced[..fenced.len() - inside.len() - 1]);
        inside.split_once(&fence).map(|(_, after)| after)
    } else {
        let quote = rest.chars().next().filter(|it| matches!(it, '"' | '\''))?;
        let word = word_length(&rest[1..]);
        if quote == '\'' && word > 0 && !rest[1 + word..].starts_with('\'') {
            return None;
        }
        let mut is_escaped = false;
        let closes = |letter| {
            let was_escaped = std::mem::replace(&mut is_escaped, false);
            is_escaped = letter == '\\' && !was_escaped;
            letter == quote && !was_escaped
        };
        rest[1..].split_once(closes).map(|(_, after)| after)
    };
    Some(end.map(|after| text.len() - after.len() + word_length(after)))
}

/// A `.` belongs to it unless a name or another `.` follows, and a sign only after an exponent's `e`.
fn number_length(text: &str) -> usize {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let mut end = word_length(text);
    if let Some(after) = text[end..].strip_prefix('.')
        && text[..end].chars().all(|it| is_digit(it) || it == '_')
        && !after.starts_with(|it| it == '.' || is_in_word(it) && !is_digit(it))
    {
        end += 1 + word_length(after);
    }
    if let Some(after) = text[end..].strip_prefix(['+', '-'])
        && text[..end].strip_suffix(['e', 'E']).is_some_and(|it| !it.contains(char::is_alphabetic))
    {
        end += 1 + word_length(after);
    }
    end
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lexed(text: &str) -> Result<(TokenStream, Lexemes), Mistake> {
        lex(text, Span::call_site(), str::to_owned)
    }

    #[test]
    fn it_agrees_with_another_lexer() {
        let tricky = r####"/** a */ /**/ /***/ //// no
            //! inner
            'a 'a' '\'' '"' '\\' b'x' br##"a"#"## c"x" r#type r "a\"\\"s été +// x
            1. 1.5e-3 0..5 1.max(2) 0xe-1 1e+2f32 t.0.1 1usize-2 <'a>::b /* /* */ */ %% |="####;
        for text in [tricky, include_str!("lexer.rs"), include_str!("../notation/expressions.rs")] {
            let expected: TokenStream = text.parse().unwrap();
            let unescaped = |tokens: TokenStream| tokens.to_string().replace("\\'", "'");
            assert_eq!(unescaped(lexed(text).unwrap().0), unescaped(expected));
        }
    }

    #[test]
    fn a_mistake_has_its_place() {
        for (text, wrong) in [
            ("a (b [c] ", "("),
            ("a (b] ", "]"),
            ("a \"b\\\"", "\""),
            ("a 'bc' d", "'bc'"),
            ("a \"\\d\" b", "\"\\d\""),
            ("a /* /* */", "/*"),
            ("a → b", "→"),
            ("a \\ b", "\\"),
            ("a r#self", "r#self"),
        ] {
            assert_eq!(lexed(text).err().map(|mistake| &text[mistake.0]), Some(wrong), "{text}");
        }
    }

    #[test]
    fn no_text_makes_it_panic() {
        let pieces = Vec::from_iter("r b # \" ' \\ / * ! 1 . e - é ( ] ) _ \n".split(' '));
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text =
                String::from_iter((0..rng.usize(..8)).map(|_| pieces[rng.usize(..pieces.len())]));
            let ranges = lexed(&text).map_or_else(|it| vec![it.0], |it| it.1);
            assert!(ranges.into_iter().all(|range| text.get(range).is_some()), "{text}");
        }
    }
}
