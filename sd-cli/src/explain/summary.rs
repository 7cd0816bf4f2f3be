//! The classes of a grammar, and its forks.

use std::io::{self, Write};

use sd_grammar::Compiled;
use sd_grammar::diagnostic::Place;
use sd_tools::textbook::{BottomUp, ForkReport, Membership, Precedence, TopDown, forks};

pub fn write(compiled: &Compiled, file: &str, out: &mut dyn Write) -> io::Result<()> {
    let (lr, precedence) = (BottomUp::new(compiled), Precedence::new(compiled));
    let classes = [
        ("LL(1), or deterministic diagrams", Some(TopDown::new(compiled).deterministic())),
        ("SLR(1)", lr.as_ref().map(BottomUp::slr)),
        ("LALR(1)", lr.as_ref().map(BottomUp::lalr)),
        ("LR(1)", lr.as_ref().map(BottomUp::lr1)),
        ("operator precedence", precedence.as_ref().map(Precedence::operator)),
        ("simple precedence", precedence.as_ref().map(Precedence::simple)),
    ];
    for (class, membership) in classes {
        writeln!(out, "{class}: {}", answer(&membership.unwrap_or(Membership::Unknown), file))?;
    }
    let mut forks = forks(compiled);
    forks.sort_by_key(|fork| fork.place.first.start());
    match forks.len() {
        0 => writeln!(out, "\nThe parser never forks.")?,
        1 => writeln!(out, "\nThe parser forks at 1 node.")?,
        count => writeln!(out, "\nThe parser forks at {count} nodes.")?,
    }
    forks.iter().try_for_each(|fork| write_fork(fork, file, out))
}

pub fn answer(membership: &Membership, file: &str) -> String {
    match membership {
        Membership::Yes => "yes".to_owned(),
        Membership::No(place, reason) => format!("no\n  {}: {reason}", position(*place, file)),
        Membership::Unknown => "unknown, since the analysis ran out of steps".to_owned(),
    }
}

fn write_fork(fork: &ForkReport, file: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "\n{}: in {}, at state {}",
        position(fork.place, file),
        fork.owner,
        fork.state.0
    )?;
    match (&fork.text, &fork.path) {
        (Some(text), _) => writeln!(out, "  after   {text:?}")?,
        (None, Some(path)) => writeln!(out, "  after   the tokens {}", path.join(" "))?,
        (None, None) => writeln!(out, "  after   no text that the search could find")?,
    }
    writeln!(out, "  on      {}", fork.tokens)?;
    for (index, choice) in fork.choices.iter().enumerate() {
        writeln!(out, "  {:<8}{choice}", if index == 0 { "it can" } else { "or" })?;
    }
    if fork.is_circular {
        writeln!(out, "  and that can come round again before a token is taken")?;
    }
    Ok(())
}

fn position(place: Place, file: &str) -> String {
    let start = place.first.start();
    format!("{file}:{}:{}", start.line, start.column + 1)
}
