//! The error for an ambiguous node, which shows two of its readings.

use alloc::string::{String, ToString};

use super::{Ambiguity, Piece};
use crate::collections::{CollectVec, PushAll};
use crate::error::{Error, ErrorKind, Excerpt, Message};

/// How many children of a reading are shown.
const SHOWN: usize = 6;

impl Ambiguity<'_> {
    pub(crate) fn error(&self) -> Error {
        let (text, rule) = (self.forest.text, self.rule());
        let readings = self.readings().take(2).collect_vec();
        let mut message = Message::of(format_args!("ambiguous `{rule}`"));
        if let [one, other] = &readings[..] {
            let shared = one.children().zip(other.children()).take_while(|it| it.0 == it.1).count();
            let shown = [one, other].map(|reading| show(text, rule, reading.children(), shared));
            let looks_alike = shown[0] == shown[1];
            let leads = [": it can be read as ", " or as "];
            for ((lead, reading), shown) in leads.into_iter().zip(&readings).zip(shown) {
                message.say(lead).say(shown);
                if looks_alike && one.alternative() != other.alternative() {
                    message.say(" by alternative ").say(reading.alternative() + 1);
                } else if looks_alike && let Some(child) = reading.children().nth(shared) {
                    let end = child.span().end;
                    message.say(format_args!(" with `{}` ending", child.name()));
                    message.at(crate::span::span(end, end), "may end here");
                }
            }
        }
        Error::new(ErrorKind::Ambiguous, self.span(), message).located(text)
    }
}

/// Of many children, it shows those around the first that is not `shared` with the other reading.
fn show<'f>(
    text: Option<&str>,
    rule: &str,
    children: impl ExactSizeIterator<Item = Piece<'f>>,
    shared: usize,
) -> String {
    let count = children.len();
    let skipped = shared.saturating_sub(1).min(count.saturating_sub(SHOWN));
    let mut parts = alloc::vec![rule.to_string()];
    parts.push_all((skipped > 0).then(|| "…".to_string()));
    parts.push_all(children.skip(skipped).take(SHOWN).map(|child| {
        let (name, span) = (child.name(), child.span());
        match text.map(|text| Excerpt(&text[span.range()])) {
            Some(text) if child.is_token() && span.start < span.end => text.to_string(),
            _ if child.is_token() => name.to_string(),
            _ if span.start == span.end => alloc::format!("({name})"),
            Some(text) => alloc::format!("({name} {text})"),
            None if span.start + 1 == span.end => alloc::format!("({name} token {})", span.end),
            None => alloc::format!("({name} tokens {} to {})", span.start + 1, span.end),
        }
    }));
    parts.push_all((skipped + SHOWN < count).then(|| "…".to_string()));
    alloc::format!("({})", parts.join(" "))
}
