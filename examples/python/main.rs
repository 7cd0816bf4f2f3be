//! Checks Python 3.11 files, lists their classes and functions, and counts what they hold.
//!
//! `cargo run --example python -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod outline;
#[cfg(test)]
mod tests;

use common::decode::Unmarked;
use common::position::Positions;
use grammar::python::Module;
use outline::Outline;

fn main() -> std::process::ExitCode {
    common::run(include_str!("sample.py"), Unmarked::Utf8, |name, text| {
        let module = common::flawless(Module::parse_recovering(text))?;
        let Outline { headings, functions, classes, calls, statements, .. } = Outline::of(&module);

        let (mut output, mut positions) = (String::new(), Positions::new(text));
        for (offset, heading) in headings {
            output += &format!("{name}:{}: {heading}\n", positions.of(offset));
        }
        output += &format!("{name}: {functions} functions, {classes} classes, {calls} calls, ");
        Ok(output + &format!("statements by depth {statements:?}\n"))
    })
}
