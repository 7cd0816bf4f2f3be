//! Runs the contenders of one row in turns, and checks that their results agree.

use std::time::{Duration, Instant};

use crate::Result;
use crate::contenders::Program;
use crate::inputs::Input;
use crate::options::Options;
use crate::report::Report;
use crate::targets::{self, Target};
use crate::versions::released_name;
use crate::worker::{Facts, Worker};
use crate::workshop::Workshop;

/// Unless `--rounds` is given, a row goes on for this long, within these numbers of rounds.
const PATIENCE: Duration = Duration::from_secs(3);
const FEWEST_ROUNDS: u32 = 7;
const MOST_ROUNDS: u32 = 201;

pub struct Race {
    /// Times are shown as ratios to the first.
    pub entries: Vec<Entry>,
    pub targets: Vec<Target>,
}

pub struct Entry {
    pub name: String,
    pub program: Program,
    pub case: &'static str,
    pub input: Input,
}

pub struct Measured {
    pub name: String,
    pub input_bytes: u64,
    pub facts: Facts,
    pub times: Vec<Duration>,
}

impl Race {
    /// Each of sd's contenders is joined by the same program on the released sd.
    pub fn new(mut entries: Vec<Entry>, targets: Vec<Target>) -> Race {
        let released: Vec<Entry> = entries.iter().filter_map(Entry::released).collect();
        entries.extend(released);
        Race { entries, targets }
    }

    pub fn run(
        &self,
        row: &str,
        workshop: &Workshop,
        options: &Options,
        report: &mut Report,
    ) -> Result<()> {
        let (mut inputs, mut workers, mut measured) = (Vec::new(), Vec::new(), Vec::new());
        for entry in &self.entries {
            match entry.start(workshop) {
                Ok((worker, first)) => {
                    inputs.push(&entry.input);
                    workers.push(worker);
                    measured.push(first);
                }
                Err(error) => report.fail(row, &format!("{}: {error}", entry.name)),
            }
        }
        for (index, one) in measured.iter().enumerate() {
            for earlier in (0..index).filter(|&earlier| inputs[earlier] == inputs[index]) {
                agree(&measured[earlier], one)?;
            }
        }
        take_turns(&mut workers, &mut measured, options.rounds)?;
        report.measurements(row, &measured);
        if let Some(input) = inputs.first() {
            report.left_out(row, &input.left_out(workshop)?);
        }
        let findings = self.targets.iter().filter_map(|target| target.judge(&measured));
        for finding in findings.chain(targets::no_slower_than_released(&measured)) {
            report.finding(row, finding);
        }
        Ok(())
    }
}

impl Entry {
    fn released(&self) -> Option<Entry> {
        let (name, program) = (released_name(&self.name)?, self.program.released()?);
        Some(Entry { name, program, case: self.case, input: self.input.clone() })
    }

    fn start(&self, workshop: &Workshop) -> Result<(Worker, Measured)> {
        let files = self.input.files(workshop)?;
        let sizes = files.iter().map(|file| Ok(file.metadata()?.len()));
        let input_bytes = sizes.sum::<Result<u64>>()?;
        let mut worker = Worker::start(&self.program.build(workshop)?, self.case, &files)?;
        // The first pass fills caches and a reused parser's buffers.
        worker.time()?;
        let facts = worker.check()?;
        Ok((worker, Measured { name: self.name.clone(), input_bytes, facts, times: Vec::new() }))
    }
}

impl Measured {
    pub fn seconds(&self) -> f64 {
        median(&self.times).as_secs_f64()
    }

    pub fn work(&self, name: &str) -> Option<u64> {
        self.facts.get(&format!("work.{name}")).copied()
    }

    /// Unknown for a parser in C.
    pub fn peak_megabytes(&self) -> Option<f64> {
        let bytes = self.work("peak_heap").filter(|_| self.work("allocates_in_c").is_none())?;
        Some(bytes as f64 / 1e6)
    }
}

pub fn median(times: &[Duration]) -> Duration {
    let mut sorted = times.to_vec();
    sorted.sort();
    (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2
}

fn agree(one: &Measured, other: &Measured) -> Result<()> {
    let names = format!("{} and {}", one.name, other.name);
    let mut compared = false;
    for (key, value) in &one.facts {
        if let Some((result, others)) = key.strip_prefix("result.").zip(other.facts.get(key)) {
            if value != others {
                return Err(format!("{names} disagree on {result}: {value} and {others}").into());
            }
            compared = true;
        }
    }
    if compared { Ok(()) } else { Err(format!("{names} give no result to compare").into()) }
}

fn take_turns(
    workers: &mut [Worker],
    measured: &mut [Measured],
    rounds: Option<u32>,
) -> Result<()> {
    // Each round has a new order, so that nobody always inherits the same neighbour's cache.
    let mut order: Vec<usize> = (0..workers.len()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let start = Instant::now();
    for round in 0..rounds.unwrap_or(MOST_ROUNDS) {
        if rounds.is_none() && round >= FEWEST_ROUNDS && start.elapsed() > PATIENCE {
            break;
        }
        random.shuffle(&mut order);
        for &index in &order {
            let Measured { name, times, .. } = &mut measured[index];
            times.push(workers[index].time().map_err(|error| format!("{name}: {error}"))?);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(facts: &[(&str, u64)]) -> Measured {
        let facts = facts.iter().map(|&(key, value)| (key.to_owned(), value)).collect();
        Measured { name: "any".into(), input_bytes: 0, facts, times: Vec::new() }
    }

    #[test]
    fn agreement_needs_a_common_result_and_no_differing_one() {
        let ours = with(&[("result.end", 9), ("result.trees", 2), ("work.peak_heap", 1)]);
        assert!(agree(&ours, &with(&[("result.end", 9), ("work.peak_heap", 5)])).is_ok());
        assert!(agree(&ours, &with(&[("result.end", 9), ("result.trees", 3)])).is_err());
        assert!(agree(&ours, &with(&[("result.digest", 9), ("work.peak_heap", 1)])).is_err());
    }
}
