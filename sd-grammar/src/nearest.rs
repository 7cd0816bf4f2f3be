//! Finds the name that a misspelt one was meant to be.

use crate::collections::CollectVec;

/// The candidate nearest to `written`, if one is near enough to suggest. The earliest wins a tie.
pub(crate) fn nearest<'c>(
    written: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let written = essence(written);
    // One edit turns any short name into too many others.
    let allowed = if written.len() < 3 { 0 } else { (written.len() / 3).min(3) };
    let mut best = None;
    let mut to_beat = allowed + 1;
    for candidate in candidates {
        let letters = essence(candidate);
        if letters.len().abs_diff(written.len()) < to_beat {
            let edits = distance(&written, &letters);
            if edits < to_beat {
                (best, to_beat) = (Some(candidate), edits);
            }
        }
    }
    best
}

/// Case and underscores are free to differ. The cut bounds the quadratic comparison.
fn essence(name: &str) -> Vec<char> {
    name.chars().filter(|&letter| letter != '_').flat_map(char::to_lowercase).take(64).collect_vec()
}

/// Counts insertions, deletions, replacements and swaps of neighbours.
fn distance(a: &[char], b: &[char]) -> usize {
    let width = b.len() + 1;
    let mut table: Vec<usize> = (0..width).collect_vec();
    for i in 1..=a.len() {
        table.push(i);
        for j in 1..width {
            let here = i * width + j;
            let replace = table[here - width - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(table[here - width] + 1).min(table[here - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(table[here - 2 * width - 2] + 1);
            }
            table.push(best);
        }
    }
    table[table.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_near_names() {
        let names = ["A", "Term", "ArgList", "Terms"];
        assert_eq!(nearest("Trem", names), Some("Term"));
        assert_eq!(nearest("arg_list", names), Some("ArgList"));
        assert_eq!(nearest("terms", names), Some("Terms"));
        assert_eq!(nearest("a", names), Some("A"));
        assert_eq!(nearest("B", names), None);
        assert_eq!(nearest("Factor", names), None);
    }
}
