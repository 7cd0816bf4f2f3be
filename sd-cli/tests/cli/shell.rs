//! A directory to put files in and run the binary in.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const SUMS: &str = r#"mod sums; token Num = r"[0-9]+"; pub Sum = Sum "-" Sum | Num;"#;

pub const LIST: &str = r#"mod list;
skip r"\s+", r"//[^\r\n]*";
token Word = r"\w+";
pub List = "[" (Item %% ",")? "]";
Item = Word | List;
"#;

pub struct Shell(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub messages: String,
}

impl Shell {
    pub fn new() -> Shell {
        Shell(tempfile::tempdir().unwrap())
    }

    /// With the grammar in `g.sd`.
    pub fn with(grammar: &str) -> Shell {
        let shell = Shell::new();
        shell.write("g.sd", grammar);
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-sd"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.feed(arguments, "")
    }

    pub fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // It may have failed before it reads.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        Outcome {
            status: output.status.code().expect("no signal ends it"),
            out: String::from_utf8(output.stdout).unwrap(),
            messages: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Outcome {
    /// Its output, if it succeeded without a message.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert_eq!((self.status, &*self.messages), (0, ""));
        self.out
    }

    #[track_caller]
    pub fn says(self, status: i32, phrases: &[&str]) -> Outcome {
        assert_eq!(self.status, status, "{}", self.messages);
        for phrase in phrases {
            assert!(self.messages.contains(phrase), "no {phrase:?} in:\n{}", self.messages);
        }
        self
    }

    /// One value a line.
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
