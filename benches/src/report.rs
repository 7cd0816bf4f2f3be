//! The Markdown tables.

use std::fmt;
use std::path::PathBuf;

use crate::race::Measured;

/// One measure beside its target.
pub struct Finding {
    pub measure: String,
    pub result: String,
    pub target: String,
    pub met: bool,
}

impl Finding {
    pub fn at_most(measure: String, value: f64, limit: f64, unit: &str) -> Finding {
        let (result, target) = (number(value) + unit, format!("≤ {limit}{unit}"));
        Finding { measure, result, target, met: value <= limit }
    }

    pub fn at_least(measure: String, value: f64, limit: f64, unit: &str) -> Finding {
        let (result, target) = (number(value) + unit, format!("≥ {limit}{unit}"));
        Finding { measure, result, target, met: value >= limit }
    }
}

#[derive(Default)]
pub struct Report {
    findings: Vec<Vec<String>>,
    measurements: Vec<Vec<String>>,
    notes: Vec<String>,
    skipped: Vec<String>,
    failures: Vec<String>,
}

impl Report {
    pub fn finding(&mut self, row: &str, finding: Finding) {
        let met = if finding.met { "yes" } else { "**no**" };
        let Finding { measure, result, target, .. } = finding;
        self.findings.push(vec![row.into(), measure, result, target, met.into()]);
    }

    pub fn measurements(&mut self, row: &str, measured: &[Measured]) {
        for one in measured {
            let count = |name| one.work(name).map(|n| n.to_string()).unwrap_or_default();
            self.measurements.push(vec![
                row.into(),
                one.name.clone(),
                number(one.seconds() * 1e3),
                number(one.seconds() / measured[0].seconds()),
                number(one.input_bytes as f64 / 1e6 / one.seconds()),
                one.peak_megabytes().map(number).unwrap_or_default(),
                count("descriptors"),
                count("forest_nodes"),
            ]);
        }
    }

    pub fn left_out(&mut self, row: &str, files: &[PathBuf]) {
        let names: Vec<_> = files.iter().filter_map(|file| file.file_name()?.to_str()).collect();
        if !names.is_empty() {
            self.notes.push(format!("{row} leaves out what a peer refuses: {}.", names.join(", ")));
        }
    }

    pub fn skip(&mut self, row: &str) {
        self.skipped.push(row.into());
    }

    pub fn fail(&mut self, row: &str, reason: &str) {
        self.failures.push(format!("{row}: {reason}"));
    }

    pub fn has_failures(&self) -> bool {
        !self.failures.is_empty()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heads = [
            "Row",
            "Contender",
            "Median, ms",
            "Time ratio",
            "MB/s",
            "Peak heap, MB",
            "Descriptors",
            "Forest nodes",
        ];
        table(f, &heads, &self.measurements)?;
        table(f, &["Row", "Measure", "Result", "Target", "Met"], &self.findings)?;
        self.notes.iter().try_for_each(|note| writeln!(f, "- {note}"))?;
        if !self.skipped.is_empty() {
            let rows = self.skipped.join(", ");
            writeln!(f, "- Skipped, since they need files from `--corpora`: {rows}.")?;
        }
        self.failures.iter().try_for_each(|failure| writeln!(f, "- **Failed** {failure}"))
    }
}

/// The first two columns hold words, and the others numbers.
fn table(f: &mut fmt::Formatter<'_>, heads: &[&str], rows: &[Vec<String>]) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    let heads: Vec<String> = heads.iter().map(|head| head.to_string()).collect();
    let width = |column: usize| {
        rows.iter().chain([&heads]).map(|row| row[column].chars().count()).fold(0, usize::max)
    };
    let widths: Vec<usize> = (0..heads.len()).map(width).collect();
    let rule = |(column, width): (usize, &usize)| {
        "-".repeat(width - 1) + if column < 2 { "-" } else { ":" }
    };
    let rule = widths.iter().enumerate().map(rule).collect();
    for row in [&heads, &rule].into_iter().chain(rows) {
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            match column {
                0 | 1 => write!(f, "| {cell:<width$} ")?,
                _ => write!(f, "| {cell:>width$} ")?,
            }
        }
        writeln!(f, "|")?;
    }
    writeln!(f)
}

/// Three significant digits, or all those before the point.
pub fn number(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).max(0.0) } else { 0.0 };
    format!("{value:.*}", decimals as usize)
}
