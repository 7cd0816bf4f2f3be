//! A contender's running process.
//!
//! Each contender has a process of its own, so that none parses in a heap that another has churned.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;

use crate::Result;

pub type Facts = BTreeMap<String, u64>;

pub struct Worker {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Worker {
    pub fn start(program: &Path, case: &str, files: &[PathBuf]) -> Result<Worker> {
        let mut command = Command::new(program);
        command.arg(case).args(files).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn()?;
        let commands = process.stdin.take().expect("it is piped");
        let answers = BufReader::new(process.stdout.take().expect("it is piped"));
        Ok(Worker { process, commands, answers })
    }

    pub fn time(&mut self) -> Result<Duration> {
        Ok(Duration::from_nanos(self.ask("time")?.trim().parse()?))
    }

    pub fn check(&mut self) -> Result<Facts> {
        let fact = |word: &str| {
            let (name, value) = word.split_once('=').ok_or("a fact has no value")?;
            Ok((name.to_owned(), value.parse()?))
        };
        self.ask("check")?.split_whitespace().map(fact).collect()
    }

    fn ask(&mut self, command: &str) -> Result<String> {
        let mut answer = String::new();
        let sent = self.commands.write_all(format!("{command}\n").as_bytes());
        if sent.is_err() || self.answers.read_line(&mut answer)? == 0 {
            return Err(format!("ended with {}", self.process.wait()?).into());
        }
        Ok(answer)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // These fail only if the process has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
