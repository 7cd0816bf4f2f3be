//! The ways in which a command fails, and their exit statuses.

use std::io;
use std::process::ExitCode;

use crate::message::Message;

pub enum Failure {
    /// The grammar or the input is wrong, and that has been said.
    Faulty,
    /// There is no answer, and why has been said.
    NoAnswer,
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    /// Says why there is no answer.
    pub fn unable(why: impl Into<String>) -> Failure {
        Message::error(why).no_answer()
    }

    pub fn report(self) -> ExitCode {
        match self {
            Failure::Faulty => ExitCode::from(1),
            Failure::NoAnswer => ExitCode::from(2),
            // The reader has all that it wants.
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                ExitCode::SUCCESS
            }
            Failure::Output(error) => {
                Failure::unable(format!("cannot write the output: {error}")).report()
            }
        }
    }
}

/// Each prints the message, and gives the failure that it explains.
impl Message<'_> {
    pub fn faulty(self) -> Failure {
        self.print();
        Failure::Faulty
    }

    pub fn no_answer(self) -> Failure {
        self.print();
        Failure::NoAnswer
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}
