//! What a command costs, with all the processes that it starts.

use std::process::Command;
use std::time::Instant;
use std::{io, mem};

use crate::Result;
use crate::report::{Finding, number};

/// `ru_maxrss` is in bytes on macOS, and in kibibytes elsewhere.
const RESIDENT_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

#[derive(Clone, Copy)]
pub struct Cost {
    pub wall_seconds: f64,
    /// User and system time.
    pub cpu_seconds: f64,
    /// The peak resident memory of the largest process.
    pub megabytes: f64,
}

impl Cost {
    pub fn of(command: &mut Command) -> Result<Cost> {
        let start = Instant::now();
        let id = libc::pid_t::try_from(command.spawn()?.id())?;
        // SAFETY: `rusage` is made of integers, for which zero is a value.
        let (mut status, mut usage) = (0, unsafe { mem::zeroed::<libc::rusage>() });
        // SAFETY: both pointers are valid for the call, and nothing else waits for this child.
        if unsafe { libc::wait4(id, &mut status, 0, &mut usage) } != id {
            return Err(io::Error::last_os_error().into());
        }
        if status != 0 {
            return Err(format!("`{command:?}` failed").into());
        }
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        Ok(Cost {
            wall_seconds: start.elapsed().as_secs_f64(),
            cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            megabytes: usage.ru_maxrss as f64 * RESIDENT_UNIT / 1e6,
        })
    }

    /// The median of each measure, of at least one cost.
    pub fn median(costs: &[Cost]) -> Cost {
        let of = |measure: fn(&Cost) -> f64| {
            let mut values: Vec<f64> = costs.iter().map(measure).collect();
            values.sort_by(f64::total_cmp);
            (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
        };
        Cost {
            wall_seconds: of(|cost| cost.wall_seconds),
            cpu_seconds: of(|cost| cost.cpu_seconds),
            megabytes: of(|cost| cost.megabytes),
        }
    }

    pub fn cpu_against(self, what: &str, peer: &str, theirs: Cost, limit: f64) -> Finding {
        ratio(&format!("{what}, CPU time"), peer, self.cpu_seconds, theirs.cpu_seconds, limit)
    }

    pub fn wall_against(self, what: &str, peer: &str, theirs: Cost, limit: f64) -> Finding {
        ratio(what, peer, self.wall_seconds, theirs.wall_seconds, limit)
    }
}

fn ratio(what: &str, peer: &str, ours: f64, theirs: f64, limit: f64) -> Finding {
    let measure = format!("{what}, sd ({} s) against {peer} ({} s)", number(ours), number(theirs));
    Finding::at_most(measure, ours / theirs, limit, "×")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_that_fails_has_no_cost() {
        assert!(Cost::of(&mut Command::new("true")).unwrap().megabytes > 0.0);
        assert!(Cost::of(&mut Command::new("false")).is_err());
    }
}
