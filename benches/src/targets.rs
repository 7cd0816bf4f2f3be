//! What sd must reach in a race.

use crate::race::Measured;
use crate::report::Finding;
use crate::versions::released_name;

/// The most that any of sd's contenders may take of its time in the release.
const SLOWDOWN: f64 = 1.1;

/// Contenders are given by name, sd's first.
pub enum Target {
    /// At most this many times the other's time.
    Time(&'static str, &'static str, f64),
    /// At least this many times as fast as the other.
    Speed(&'static str, &'static str, f64),
    /// At most this many times the other's peak heap.
    Heap(&'static str, &'static str, f64),
    /// A peak heap of at most this many megabytes.
    Megabytes(&'static str, f64),
    /// At least this percentage of tokens on the fast path.
    FastPath(&'static str, f64),
    /// Every allocation is part of the result.
    NoSpareAllocation(&'static str),
}

impl Target {
    /// Gives nothing if a contender that it needs did not run.
    pub fn judge(&self, measured: &[Measured]) -> Option<Finding> {
        let find = |name: &str| measured.iter().find(|one| one.name == name);
        Some(match *self {
            Target::Time(ours, other, limit) => {
                let ratio = find(ours)?.seconds() / find(other)?.seconds();
                Finding::at_most(format!("time, {ours} against {other}"), ratio, limit, "×")
            }
            Target::Speed(ours, other, limit) => {
                let ratio = find(other)?.seconds() / find(ours)?.seconds();
                Finding::at_least(format!("speed, {ours} against {other}"), ratio, limit, "×")
            }
            Target::Heap(ours, other, limit) => {
                let ratio = find(ours)?.peak_megabytes()? / find(other)?.peak_megabytes()?;
                Finding::at_most(format!("heap, {ours} against {other}"), ratio, limit, "×")
            }
            Target::Megabytes(ours, limit) => Finding::at_most(
                format!("heap, {ours}"),
                find(ours)?.peak_megabytes()?,
                limit,
                " MB",
            ),
            Target::FastPath(ours, limit) => {
                let ours = find(ours)?;
                let share = 100.0 * ours.work("fast_tokens")? as f64 / ours.work("tokens")? as f64;
                Finding::at_least("tokens on the fast path".into(), share, limit, "%")
            }
            Target::NoSpareAllocation(ours) => {
                let spare = find(ours)?.work("spare_allocations")?;
                Finding {
                    measure: format!("allocations beyond the result, {ours}"),
                    result: spare.to_string(),
                    target: "0".into(),
                    met: spare == 0,
                }
            }
        })
    }
}

pub fn no_slower_than_released(measured: &[Measured]) -> impl Iterator<Item = Finding> {
    measured.iter().filter_map(|ours| {
        let name = released_name(&ours.name)?;
        let ratio = ours.seconds() / measured.iter().find(|one| one.name == name)?.seconds();
        Some(Finding::at_most(format!("time, {} against {name}", ours.name), ratio, SLOWDOWN, "×"))
    })
}
