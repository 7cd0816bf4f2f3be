//! Lines that fit.

pub const WIDTH: usize = 100;
pub const INDENT: usize = 4;

/// Notation that can be broken into lines.
pub enum Phrase {
    Word(String),
    /// Never empty.
    Row(Vec<Phrase>),
    Group {
        open: String,
        options: Vec<Phrase>,
        close: String,
    },
}

impl Phrase {
    pub fn row(mut parts: Vec<Phrase>) -> Phrase {
        match parts.len() {
            0 => Phrase::Word("()".into()),
            1 => parts.remove(0),
            _ => Phrase::Row(parts),
        }
    }

    pub fn group(options: impl IntoIterator<Item = Phrase>) -> Phrase {
        Phrase::Group {
            open: "(".into(),
            options: options.into_iter().collect(),
            close: ")".into(),
        }
    }

    /// With no break between the two.
    pub fn after(mut self, prefix: &str) -> Phrase {
        let mut first = &mut self;
        loop {
            match first {
                Phrase::Row(parts) => first = &mut parts[0],
                Phrase::Word(text) | Phrase::Group { open: text, .. } => {
                    text.insert_str(0, prefix);
                    return self;
                }
            }
        }
    }

    pub fn before(mut self, suffix: &str) -> Phrase {
        let mut last = &mut self;
        loop {
            match last {
                Phrase::Row(parts) => last = parts.last_mut().expect("a row is never empty"),
                Phrase::Word(text) | Phrase::Group { close: text, .. } => {
                    text.push_str(suffix);
                    return self;
                }
            }
        }
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Phrase::Word(_))
    }

    fn flat(&self) -> String {
        let joined =
            |parts: &[Phrase], sign| parts.iter().map(Phrase::flat).collect::<Vec<_>>().join(sign);
        match self {
            Phrase::Word(text) => text.clone(),
            Phrase::Row(parts) => joined(parts, " "),
            Phrase::Group { open, options, close } => {
                format!("{open}{}{close}", joined(options, " | "))
            }
        }
    }

    pub fn width(&self) -> usize {
        self.flat().chars().count()
    }
}

#[derive(Default)]
pub struct Page {
    lines: Vec<String>,
}

impl Page {
    pub fn line(&mut self, indent: usize, text: &str) {
        self.lines.push(" ".repeat(indent) + text);
    }

    pub fn blank_line(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    pub fn append(&mut self, other: Page) {
        self.lines.extend(other.lines);
    }

    pub fn is_one_line(&self) -> bool {
        self.lines.len() == 1
    }

    /// Whether all that comes before its last line is comments.
    pub fn ends_in_one_line(&self) -> bool {
        self.lines.last().is_some_and(|line| !line.starts_with([' ', ')']))
    }

    pub fn has_comment_first(&self) -> bool {
        self.lines.first().is_some_and(|line| line.starts_with("//"))
    }

    pub fn finish(self) -> String {
        self.lines.join("\n").trim_end().to_owned() + "\n"
    }

    /// How much fits on the last line after a blank.
    fn room(&self) -> usize {
        WIDTH.saturating_sub(self.lines.last().map_or(0, |line| line.chars().count()) + 1)
    }

    fn word(&mut self, word: &str, indent: usize) {
        let fits = word.chars().count() <= self.room();
        match self.lines.last_mut() {
            Some(line) if line.trim().is_empty() => line.push_str(word),
            Some(line) if fits || matches!(line.trim(), "|" | ">") => *line += &format!(" {word}"),
            _ => self.line(indent, word),
        }
    }

    /// Goes on with the last line, and then in lines at `indent`.
    pub fn put(&mut self, phrase: &Phrase, indent: usize) {
        let flat = phrase.flat();
        let width = flat.chars().count();
        match phrase {
            Phrase::Row(parts) if width > self.room() => {
                parts.iter().for_each(|part| self.put(part, indent));
            }
            Phrase::Group { open, options, close }
                if width > self.room() && indent + width > WIDTH =>
            {
                self.word(open, indent);
                let margin = self.lines.last().map_or(0, |it| it.len() - it.trim_start().len());
                let indent = indent.max(margin + INDENT);
                self.line(indent, "");
                let runs_on = options.iter().all(Phrase::is_word);
                for (index, option) in options.iter().enumerate() {
                    match index {
                        0 => self.put(option, indent + INDENT),
                        _ if runs_on => self.word(&format!("| {}", option.flat()), indent),
                        _ => {
                            self.line(indent, "|");
                            self.put(option, indent + INDENT);
                        }
                    }
                }
                self.line(indent - INDENT, close);
            }
            _ => self.word(&flat, indent),
        }
    }

    pub fn comments(&mut self, lines: &[Option<String>], indent: usize) {
        for line in lines {
            let Some(line) = line else {
                self.blank_line();
                continue;
            };
            let (line, room) = (printable(line), WIDTH - indent - "// ".len());
            let mut rest = line.as_str();
            while let Some((limit, _)) = rest.char_indices().nth(room) {
                let margin = rest.len() - rest.trim_start().len();
                let is_inside = |&blank: &usize| blank > margin;
                let cut = (rest[..limit].rfind(' ').filter(is_inside))
                    .or_else(|| rest[limit..].find(' ').map(|blank| limit + blank));
                let Some(cut) = cut else { break };
                self.line(indent, format!("// {}", &rest[..cut]).trim_end());
                rest = rest[cut..].trim_start();
            }
            self.line(indent, format!("// {rest}").trim_end());
        }
    }

    /// Does nothing unless it fits at the end of the page's only line.
    pub fn try_comment_beside(&mut self, lines: &[String]) -> bool {
        let [line] = lines else { return lines.is_empty() };
        let comment = format!("// {}", printable(line));
        let fits = self.is_one_line() && comment.chars().count() <= self.room();
        if fits {
            self.word(comment.trim_end(), 0);
        }
        fits
    }
}

/// rustc refuses a comment with a character that turns the direction of text.
fn printable(comment: &str) -> String {
    let turns = |it| matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    comment.replace(|it: char| it.is_control() || turns(it), " ")
}
