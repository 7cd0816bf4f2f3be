//! The measuring loop.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use crate::{Facts, heap};

/// A name for the command line, and a function that calls [`Session::serve`].
pub type Case = (&'static str, fn(&Session));

/// The `main` of a contender's program.
pub fn main(cases: &[Case]) -> ExitCode {
    match run(cases) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(cases: &[Case]) -> Result<(), String> {
    let names: Vec<&str> = cases.iter().map(|case| case.0).collect();
    let usage = || format!("expected [--loop N] {} FILE…", names.join("|"));
    let mut arguments = env::args().skip(1).peekable();
    let passes = match arguments.next_if_eq("--loop") {
        Some(_) => Some(arguments.next().and_then(|n| n.parse().ok()).ok_or_else(usage)?),
        None => None,
    };
    let name = arguments.next().ok_or_else(usage)?;
    let (_, case) = cases.iter().find(|case| case.0 == name).ok_or_else(usage)?;
    let texts = arguments
        .map(|path| fs::read_to_string(&path).map_err(|error| format!("{path}: {error}")))
        .collect::<Result<_, _>>()?;
    case(&Session { texts, passes });
    Ok(())
}

/// The texts to parse, and who decides how often.
pub struct Session {
    texts: Vec<String>,
    passes: Option<u32>,
}

impl Session {
    /// Measures `parse` from its call to its return, so dropping the result is included.
    pub fn serve<'i>(&'i self, mut parse: impl FnMut(&'i str, Lap<'_>) -> Finished) {
        if let Some(passes) = self.passes {
            let best = (0..passes).map(|_| self.time(&mut parse)).min().unwrap_or_default();
            eprintln!("fastest of {passes} passes: {best:.3?}");
            return;
        }
        for command in io::stdin().lines().map_while(Result::ok) {
            match command.as_str() {
                "time" => println!("{}", self.time(&mut parse).as_nanos()),
                "check" => println!("{}", self.check(&mut parse)),
                _ => panic!("unknown command {command:?}"),
            }
        }
    }

    fn time<'i>(&'i self, parse: &mut dyn FnMut(&'i str, Lap<'_>) -> Finished) -> Duration {
        let lap = |text: &'i String| {
            let start = Instant::now();
            parse(black_box(text), Lap { facts: None });
            heap::settle();
            start.elapsed()
        };
        self.texts.iter().map(lap).sum()
    }

    fn check<'i>(&'i self, parse: &mut dyn FnMut(&'i str, Lap<'_>) -> Finished) -> Facts {
        let mut facts = Facts::default();
        let mut peak = 0;
        for text in &self.texts {
            heap::reset();
            heap::set_counting(true);
            let parsed = parse(text, Lap { facts: Some(&mut facts) }).heap;
            heap::set_counting(false);
            let freed_with_result = parsed.live_blocks - heap::usage().live_blocks;
            peak = peak.max(parsed.peak_bytes);
            facts.work("spare_allocations", (parsed.requests - freed_with_result).max(0) as u64);
        }
        facts.work("peak_heap", peak as u64);
        facts
    }
}

/// One parse, being measured.
pub struct Lap<'a> {
    facts: Option<&'a mut Facts>,
}

/// Proof that a parse showed its result.
pub struct Finished {
    heap: heap::Usage,
}

impl Lap<'_> {
    /// Keeps the result from being optimised away. `describe` runs only when the driver asks for a check.
    pub fn finish<T>(self, result: &T, describe: impl FnOnce(&T, &mut Facts)) -> Finished {
        black_box(result);
        let finished = Finished { heap: heap::usage() };
        if let Some(facts) = self.facts {
            heap::set_counting(false);
            describe(result, facts);
            heap::set_counting(true);
        }
        finished
    }
}
