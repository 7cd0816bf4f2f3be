//! Prints a table in columns if it fits a terminal, and else row by row.

use std::io::{self, Write};

use sd_tools::textbook::Grid;

const MAX_WIDTH: usize = 120;
const GAP: usize = 2;

pub fn write(grid: &Grid, always_in_columns: bool, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", grid.title)?;
    let width = |text: &str| text.chars().count() + GAP;
    let margin = grid.rows.iter().map(|(name, _)| width(name)).max().unwrap_or(0);
    let mut widths: Vec<usize> = grid.columns.iter().map(|name| width(name)).collect();
    for (&column, cell) in grid.rows.iter().flat_map(|(_, cells)| cells) {
        widths[column] = widths[column].max(width(&joined(cell)));
    }
    if !always_in_columns && margin + widths.iter().sum::<usize>() > MAX_WIDTH {
        return write_rows(grid, out);
    }
    let mut line = |name: &str, cell: &dyn Fn(usize) -> String| {
        let mut text = format!("  {}", padded(name, margin));
        text.extend(widths.iter().enumerate().map(|(column, &to)| padded(&cell(column), to)));
        writeln!(out, "{}", text.trim_end())
    };
    line("", &|column| grid.columns[column].clone())?;
    grid.rows.iter().try_for_each(|(name, cells)| {
        line(name, &|column| cells.get(&column).map(|cell| joined(cell)).unwrap_or_default())
    })
}

/// Columns that hold the same share a line.
fn write_rows(grid: &Grid, out: &mut dyn Write) -> io::Result<()> {
    for (name, cells) in &grid.rows {
        writeln!(out, "  {name}")?;
        let mut lines: Vec<(&Vec<String>, Vec<&str>)> = Vec::new();
        for (&column, cell) in cells {
            match lines.iter_mut().find(|line| line.0 == cell) {
                Some(line) => line.1.push(&grid.columns[column]),
                None => lines.push((cell, vec![&grid.columns[column]])),
            }
        }
        for (cell, columns) in lines {
            writeln!(out, "    {}: {}", columns.join(" "), joined(cell))?;
        }
    }
    Ok(())
}

fn joined(cell: &[String]) -> String {
    cell.join(" / ")
}

/// Not `{:width$}`, which panics on a width above 65,535.
fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.chars().count())))
}
