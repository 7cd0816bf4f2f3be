//! Says what was learnt where no edit works.

use super::Diligence;
use super::candidates::Candidate;
use super::trial::Outcome;
use crate::diagnostic::Diagnostic;

#[derive(Default)]
pub struct Tally {
    pub tried: usize,
    /// The edit that came nearest by its first lost text, and that text.
    pub losing: Option<(String, String)>,
    /// The first edit after which the ambiguity came back, and the new witness.
    pub returning: Option<(String, String)>,
    pub is_cut_short: bool,
}

impl Tally {
    pub fn count(&mut self, outcome: &Outcome, candidate: &Candidate) {
        self.tried += usize::from(!matches!(outcome, Outcome::Unknown));
        let example = |text: &String| Some((candidate.words.clone(), text.clone()));
        match outcome {
            Outcome::Loses(text)
                if self.losing.as_ref().is_none_or(|it| it.1.len() < text.len()) =>
            {
                self.losing = example(text);
            }
            Outcome::Returns(text, _) if self.returning.is_none() => self.returning = example(text),
            _ => {}
        }
    }

    pub fn explain(&self, diagnostic: &mut Diagnostic, diligence: Diligence) {
        diagnostic.notes.push(match (self.tried, self.is_cut_short) {
            (0, true) => {
                "no edit was tried, since each takes long in a grammar of this size".to_owned()
            }
            (0, false) => "no small edit applies here".to_owned(),
            (1, _) => "the one edit that was tried does not work".to_owned(),
            (count, _) => format!("none of the {count} edits that were tried works"),
        });
        if let Some((words, text)) = &self.losing {
            diagnostic.notes.push(format!("if you {words}, {text:?} is no longer valid"));
        }
        if let Some((words, text)) = &self.returning {
            diagnostic.notes.push(format!("if you {words}, {text:?} has two trees instead"));
        }
        if self.is_cut_short && diligence == Diligence::BRIEF {
            diagnostic.helps.insert(0, "`cargo sd check` tries edits for longer".to_owned());
        }
    }
}
