//! JSON by recursive descent, checking all of RFC 8259's syntax.

use contender::json::Json;

/// The error is the offset of the first wrong byte.
type Parsed<T> = Result<T, usize>;

pub fn parse(text: &str) -> Parsed<Json<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    match parser.next_visible() {
        None => Ok(value),
        Some(_) => Err(parser.at),
    }
}

struct Parser<'i> {
    text: &'i str,
    at: usize,
}

impl<'i> Parser<'i> {
    fn value(&mut self) -> Parsed<Json<'i>> {
        match self.next_visible() {
            Some(b'"') => self.string().map(Json::String),
            Some(b'-' | b'0'..=b'9') => self.number().map(Json::Number),
            Some(b'[') => self.list(b']', Self::value).map(Json::Array),
            Some(b'{') => self.list(b'}', Self::member).map(Json::Object),
            Some(b't') => self.word("true").map(|()| Json::Bool(true)),
            Some(b'f') => self.word("false").map(|()| Json::Bool(false)),
            Some(b'n') => self.word("null").map(|()| Json::Null),
            _ => Err(self.at),
        }
    }

    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        self.at += 1;
        if self.next_visible() != Some(close) {
            items.push(item(self)?);
            while self.next_visible() == Some(b',') {
                self.at += 1;
                items.push(item(self)?);
            }
        }
        self.expect(close)?;
        Ok(items)
    }

    fn member(&mut self) -> Parsed<(&'i str, Json<'i>)> {
        self.next_visible();
        let key = self.string()?;
        self.next_visible();
        self.expect(b':')?;
        Ok((key, self.value()?))
    }

    fn string(&mut self) -> Parsed<&'i str> {
        let start = self.at;
        self.expect(b'"')?;
        loop {
            self.skip_while(|byte| byte >= b' ' && byte != b'"' && byte != b'\\');
            if self.peek() != Some(b'\\') {
                self.expect(b'"')?;
                return Ok(&self.text[start..self.at]);
            }
            self.at += match &self.text.as_bytes()[self.at + 1..] {
                [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'u', a, b, c, d, ..] if [a, b, c, d].into_iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return Err(self.at + 1),
            };
        }
    }

    fn number(&mut self) -> Parsed<&'i str> {
        let start = self.at;
        if self.peek() == Some(b'-') {
            self.at += 1;
        }
        match self.peek() {
            Some(b'0') => self.at += 1,
            _ => self.digits()?,
        }
        if self.peek() == Some(b'.') {
            self.at += 1;
            self.digits()?;
        }
        if let Some(b'e' | b'E') = self.peek() {
            self.at += 1;
            if let Some(b'+' | b'-') = self.peek() {
                self.at += 1;
            }
            self.digits()?;
        }
        Ok(&self.text[start..self.at])
    }

    fn digits(&mut self) -> Parsed<()> {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_digit());
        if self.at == start { Err(start) } else { Ok(()) }
    }

    fn word(&mut self, word: &str) -> Parsed<()> {
        if !self.text.as_bytes()[self.at..].starts_with(word.as_bytes()) {
            return Err(self.at);
        }
        self.at += word.len();
        Ok(())
    }

    fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.peek() != Some(byte) {
            return Err(self.at);
        }
        self.at += 1;
        Ok(())
    }

    fn next_visible(&mut self) -> Option<u8> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
        self.peek()
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let (bytes, mut at) = (self.text.as_bytes(), self.at);
        while at < bytes.len() && wanted(bytes[at]) {
            at += 1;
        }
        self.at = at;
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn it_validates_as_strictly_as_the_grammars_it_races() {
        assert!(parse(r#" {"a\u00e9\n": [-0.5e+3, true, null, {}, []], "é": false} "#).is_ok());
        let wrong =
            ["", "01", "1.", "-", "1e", "[1,]", "[1", "{1:1}", "{\"a\" 1}", "tru", "1 1", "\"\t\""];
        for text in wrong.into_iter().chain([r#""\x""#, r#""\u12g4""#, r#""\"#, r#""a"#]) {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
