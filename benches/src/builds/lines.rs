//! Counts generated lines, in rustfmt's default style on both sides.
//!
//! Iguana's files hold `#[derive]` unexpanded, so what the standard derives make of sd's types is
//! not counted either.

use std::process::Command;

use super::expansion::expand;
use crate::contenders::macro_call;
use crate::inputs::files_in;
use crate::report::Finding;
use crate::workshop::{Workshop, read, run, write_if_changed};
use crate::{Result, iguana};

const DERIVED_TRAITS: [&str; 6] = [
    "::core::clone::",
    "::core::cmp::",
    "::core::fmt::Debug",
    "::core::hash::Hash",
    "::core::marker::Copy",
    "::core::marker::StructuralPartialEq",
];

pub fn compare(workshop: &Workshop, source: &str) -> Result<Finding> {
    let folder = iguana::package(workshop, source)?.folder.join("parser/src");
    let files = files_in(&folder, "rs")?;
    let theirs = files.iter().map(|file| Ok(read(file)?.lines().count())).sum::<Result<usize>>()?;

    let path = workshop.target.join("generated/expanded/formatted.rs");
    write_if_changed(&path, &expand(workshop, &macro_call(source))?.code)?;
    run(Command::new("rustfmt").args(["--edition", "2024"]).arg(&path))?;
    let ours = count_without_derives(&read(&path)?);

    let measure = format!("generated lines, sd ({ours}) against iguana ({theirs})");
    Ok(Finding::at_most(measure, ours as f64 / theirs as f64, 0.25, "×"))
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
    let margin = lines[0].strip_suffix("#[automatically_derived]")?;
    let ends_item = |line: &&str| {
        let unindented = line.strip_prefix(margin).filter(|rest| !rest.starts_with(' '));
        unindented.is_some_and(|rest| rest.ends_with('}'))
    };
    let head = lines.iter().find(|line| !line.trim_start().starts_with('#'))?;
    let derived = DERIVED_TRAITS.iter().any(|name| head.contains(name));
    lines.iter().position(ends_item).filter(|_| derived).map(|last| last + 1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_standard_derives_are_left_out() {
        let code = "\
mod m {
    #[automatically_derived]
    impl ::core::marker::StructuralPartialEq for A {}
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
