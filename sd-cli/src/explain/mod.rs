//! `cargo sd explain`: which classes a grammar is in, where it forks, and the textbook tables.

mod grid;
mod summary;

use std::io::Write;

use sd_grammar::Compiled;
use sd_tools::textbook::{
    BottomUp, Grid, Lookahead, Membership, Precedence, Relations, TopDown, listing,
};

use crate::failure::Failure;
use crate::places::Sources;
use crate::source::{FileOptions, GrammarFile};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    file: FileOptions,
    /// Prints one analysis in full, instead of the classes and forks.
    #[arg(long, value_name = "WHAT")]
    show: Option<Show>,
    /// Lists every fork in full, instead of the first few.
    #[arg(long, conflicts_with = "show")]
    all: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Show {
    /// Nullable, FIRST and FOLLOW sets
    Sets,
    /// The table form of each diagram, and its select sets
    Select,
    /// The LL(1) table
    Ll,
    /// The action and goto tables, with SLR(1) lookaheads
    Slr,
    /// The action and goto tables, with LALR(1) lookaheads
    Lr,
    /// Precedence relations, and Floyd's functions f and g
    Precedence,
    /// The grammar as it runs, with shared beginnings merged and loops for left recursion
    Machine,
}

enum Section {
    Table(Grid),
    /// Says why a table is missing.
    Absence(String),
}

pub fn run(options: &Options, out: &mut impl Write) -> Result<(), Failure> {
    let (source, found) = GrammarFile::open(&options.file)?.only()?;
    let compiled = found.compile(&source)?;
    let Some(show) = options.show else {
        return Ok(summary::write(&compiled, &source, options.all, out)?);
    };
    let sections = sections(&compiled, &source, show)
        .ok_or_else(|| Failure::unable("the grammar is too large for this analysis".to_owned()))?;
    for (index, section) in sections.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match section {
            Section::Table(table) => grid::write(table, matches!(show, Show::Machine), out)?,
            Section::Absence(text) => writeln!(out, "{text}")?,
        }
    }
    Ok(())
}

fn sections(compiled: &Compiled, source: &Sources, show: Show) -> Option<Vec<Section>> {
    let lr = |lookahead| Some(BottomUp::new(compiled)?.tables(lookahead).to_vec());
    let tables = |grids: Vec<Grid>| grids.into_iter().map(Section::Table).collect();
    match show {
        Show::Sets => Some(tables(vec![TopDown::new(compiled).sets()])),
        Show::Select => Some(tables(TopDown::new(compiled).diagram_tables().concat())),
        Show::Ll => Some(tables(vec![TopDown::new(compiled).ll_table()])),
        Show::Slr => lr(Lookahead::Slr).map(tables),
        Show::Lr => lr(Lookahead::Lalr).map(tables),
        Show::Machine => Some(tables(listing(compiled))),
        Show::Precedence => Precedence::new(compiled).map(|precedence| {
            let mut sections = relations("operator", precedence.operator_relations(), source);
            sections.extend(relations("simple", precedence.simple_relations(), source));
            sections
        }),
    }
}

fn relations(
    kind: &str,
    found: Result<Relations<'_>, Membership>,
    source: &Sources,
) -> Vec<Section> {
    match found {
        Ok(relations) => {
            let none = format!("No functions f and g fit the {kind} precedence relations.");
            let functions = relations.functions().map_or(Section::Absence(none), Section::Table);
            vec![Section::Table(relations.table()), functions]
        }
        Err(reason) => {
            let answer = summary::answer(&reason, source);
            vec![Section::Absence(format!("Has {kind} precedence relations: {answer}"))]
        }
    }
}
