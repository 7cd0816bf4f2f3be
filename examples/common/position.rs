//! From byte offsets to lines and columns.

/// Counts as the parser's errors do. Asked in ascending order, it reads the text only once.
pub struct Positions<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Positions { text, offset: 0, line: 1, column: 1 }
    }

    /// `LINE:COLUMN` of the character at `offset`.
    pub fn of(&mut self, offset: usize) -> String {
        if offset < self.offset {
            *self = Positions::new(self.text);
        }
        for c in self.text[self.offset..offset].chars() {
            self.offset += c.len_utf8();
            if c == '\n' || c == '\r' && !self.text[self.offset..].starts_with('\n') {
                (self.line, self.column) = (self.line + 1, 1);
            } else {
                self.column += 1;
            }
        }
        format!("{}:{}", self.line, self.column)
    }
}
