//! The classes of a grammar, and its forks.

use std::io::{self, Write};

use sd_grammar::Compiled;
use sd_tools::textbook::{BottomUp, ForkReport, Membership, Precedence, TopDown, forks};

use crate::message::counted;
use crate::places::{Places, Sources};

/// How many forks are listed unless all are asked for, and how many tokens and moves of each.
const FEW: usize = 10;

pub fn write(
    compiled: &Compiled,
    source: &Sources,
    all: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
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
        writeln!(out, "{class}: {}", answer(&membership.unwrap_or(Membership::Unknown), source))?;
    }
    let (forks, most) = (forks(compiled), if all { usize::MAX } else { FEW });
    match forks.len() {
        0 => writeln!(out, "\nThe parser never forks.")?,
        count => writeln!(out, "\nThe parser may fork at {}.", counted(count, "place"))?,
    }
    forks.iter().take(most).try_for_each(|fork| write_fork(fork, source, most, out))?;
    if forks.len() > most {
        writeln!(out, "\n`--all` lists the other {}.", forks.len() - most)?;
        writeln!(out, "`cargo sd parse --stats` shows which of them cost on a real input.")?;
    }
    Ok(())
}

pub fn answer(membership: &Membership, source: &Sources) -> String {
    match membership {
        Membership::Yes => "yes".to_owned(),
        Membership::No(place, reason) => format!("no\n  {}: {reason}", source.position(*place)),
        Membership::Unknown => "unknown, since the analysis ran out of steps".to_owned(),
    }
}

fn write_fork(
    fork: &ForkReport,
    source: &Sources,
    most: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let more = |count: usize| if count == 0 { String::new() } else { format!(" and {count} more") };
    let (place, state, others) =
        (source.position(fork.place), fork.state.0, more(fork.other_states));
    writeln!(out, "\n{place}: in {}, at state {state}{others}", fork.owner)?;
    match (&fork.text, &fork.path) {
        (Some(text), _) => writeln!(out, "  after   {text:?}")?,
        (None, Some(path)) => writeln!(out, "  after   the tokens {}", path.join(" "))?,
        (None, None) => writeln!(out, "  after   no text that the search could find")?,
    }
    let (tokens, left_out) = fork.tokens.split_at(most.min(fork.tokens.len()));
    writeln!(out, "  on      {}{}", tokens.join(" "), more(left_out.len()))?;
    for (index, choice) in fork.choices.iter().take(most).enumerate() {
        writeln!(out, "  {:<8}{choice}", if index == 0 { "it can" } else { "or" })?;
    }
    if fork.choices.len() > most {
        writeln!(out, "  or      {} more", fork.choices.len() - most)?;
    }
    if fork.is_circular {
        writeln!(out, "  and that can come round again before a token is taken")?;
    }
    Ok(())
}
