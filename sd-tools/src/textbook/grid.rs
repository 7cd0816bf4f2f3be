//! A table of text, mostly empty.

use std::collections::BTreeMap;

#[derive(Clone, Debug)]
pub struct Grid {
    pub title: String,
    pub columns: Vec<String>,
    /// Each row's name, and by column what its cells hold.
    pub rows: Vec<(String, BTreeMap<usize, Vec<String>>)>,
}

impl Grid {
    pub(super) fn new(
        title: impl Into<String>,
        rows: impl IntoIterator<Item = String>,
        columns: impl IntoIterator<Item = String>,
    ) -> Grid {
        let rows = rows.into_iter().map(|name| (name, BTreeMap::new())).collect();
        Grid { title: title.into(), columns: columns.into_iter().collect(), rows }
    }

    pub(super) fn add(&mut self, row: usize, column: usize, text: impl Into<String>) {
        let (cell, text) = (self.rows[row].1.entry(column).or_default(), text.into());
        if !cell.contains(&text) {
            cell.push(text);
        }
    }
}
