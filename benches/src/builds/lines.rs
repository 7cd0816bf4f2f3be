//! Counts generated lines.
//!
//! Iguana's files hold `#[derive]` unexpanded, so what the standard derives make of sd's types is
//! not counted either. sd's lines are as rustc prints them, since rustfmt takes minutes over deeply
//! nested blocks. That style is denser, so Iguana's are counted both as written and as printed.

use std::process::Command;

use super::expansion::expand;
use crate::contenders::macro_call;
use crate::inputs::files_in;
use crate::report::Finding;
use crate::workshop::{Workshop, read, run};
use crate::{Result, iguana};

const DERIVED_TRAITS: [&str; 6] = [
    "::core::clone::",
    "::core::cmp::",
    "::core::fmt::Debug",
    "::core::hash::Hash",
    "::core::marker::Copy",
    "::core::marker::StructuralPartialEq",
];

pub fn compare(workshop: &Workshop, source: &str) -> Result<Vec<Finding>> {
    let (mut written, mut printed) = (0, 0);
    for file in files_in(&iguana::package(workshop, source)?.folder.join("parser/src"), "rs")? {
        written += read(&file)?.lines().count();
        let mut print = Command::new("rustc");
        print.args(["--edition=2024", "-Zunpretty=normal"]).arg(&file).env("RUSTC_BOOTSTRAP", "1");
        printed += run(&mut print)?.lines().count();
    }
    let ours = count_without_derives(&expand(workshop, &macro_call(source))?.code);
    let against = |style: &str, theirs: usize| {
        let measure = format!("lines, sd ({ours}) against iguana {style} ({theirs})");
        Finding::at_most(measure, ours as f64 / theirs as f64, 0.25, "×")
    };
    Ok(vec![against("as written", written), against("as rustc prints it", printed)])
}

fn count_without_derives(code: &str) -> usize {
    let lines: Vec<&str> = code.lines().collect();
    let (mut count, mut at) = (0, 0);
    while at < lines.len() {
        match derived_length(&lines[at..]) {
            Some(length) => at += length,
            None => (count, at) = (count + 1, at + 1),
        }
    }
    count
}

/// The number of lines of the standard derive's `impl` that starts here, if one does.
fn derived_length(lines: &[&str]) -> Option<usize> {
    if lines[0].trim() != "#[automatically_derived]" {
        return None;
    }
    let head = lines.iter().find(|line| !line.trim_start().starts_with('#'))?;
    if !DERIVED_TRAITS.iter().any(|name| head.contains(name)) {
        return None;
    }
    let mut depth = 0;
    let closes_item = |line: &&str| {
        depth = depth + line.matches('{').count() - line.matches('}').count();
        depth == 0 && line.contains('}')
    };
    lines.iter().position(closes_item).map(|last| last + 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_standard_derives_are_left_out() {
        let code = "\
mod m {
    #[automatically_derived]
    impl ::core::marker::StructuralPartialEq for
        A { }
    #[automatically_derived]
    impl ::core::clone::Clone for A {
        fn clone(&self) -> A {
            A {}
        }
    }
    #[automatically_derived]
    impl Visit for A {}
}";
        assert_eq!(super::count_without_derives(code), 4);
    }
}
