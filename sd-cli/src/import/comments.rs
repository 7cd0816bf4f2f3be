//! Gives each comment and warning to the item or alternative that it stands at in the source.

use super::draft::{Comments, Draft};
use super::sources::{NOWHERE, Note, NoteKind, Place, Sources};

/// How many characters of what is left out a comment quotes.
const LONGEST_QUOTE: usize = 56;

pub fn attach(draft: &mut Draft, sources: &Sources) {
    let mut anchors: Vec<(&Place, &mut Comments)> = vec![(&draft.place, &mut draft.comments)];
    let mut dropped = Vec::new();
    for item in &mut draft.items {
        dropped.extend(item.dropped.iter().map(|place| (place, &item.name.place)));
        anchors.push((&item.name.place, &mut item.comments));
        anchors.extend(item.alternatives.iter_mut().map(|it| (&it.place, &mut it.comments)));
    }
    anchors.retain(|anchor| *anchor.0 != NOWHERE);
    anchors.sort_by_key(|anchor| anchor.0.start);
    dropped.sort_by_key(|it| it.0.start);
    let mut notes: Vec<_> = sources.notes.iter().collect();
    notes.sort_by_key(|note| note.place.start);
    notes.dedup_by_key(|note| (&note.place, &note.text));

    for note in notes {
        let lines = lines(note, sources);
        // What stood in an alternative that is left out goes to its rule.
        let around = dropped.get(dropped.partition_point(|it| it.0.end <= note.place.start));
        let rule = around.filter(|it| it.0.contains(&note.place.start)).map(|it| it.1);
        let next = anchors.partition_point(|it| it.0.start <= rule.unwrap_or(&note.place).start);
        let is_beside = |&it: &usize| rule.is_some() || is_beside(note, anchors[it].0, sources);
        let before = next.checked_sub(1).filter(is_beside);
        if let Some(before) = before {
            anchors[before].1.beside.extend(lines);
        } else if let Some((_, comments)) = anchors.get_mut(next) {
            comments.above.extend(lines.into_iter().map(Some));
            if note.kind == NoteKind::Divider || sources.has_blank_line_after(&note.place) {
                comments.above.push(None);
            }
        } else {
            draft.closing.extend(lines);
        }
    }
}

/// Whether it is inside the anchor, or ends the anchor's last line or that of its `;`.
fn is_beside(note: &Note, anchor: &Place, sources: &Sources) -> bool {
    if note.place.start < anchor.end {
        return true;
    }
    let between = sources.text(&(anchor.end..note.place.start));
    note.kind == NoteKind::Comment
        && !sources.starts_line(&note.place)
        && (!between.contains('\n') || between.trim() == ";")
}

fn lines(note: &Note, sources: &Sources) -> Vec<String> {
    match note.kind {
        NoteKind::Divider => Vec::new(),
        NoteKind::Comment => without_delimiters(&note.text),
        NoteKind::Explanation | NoteKind::Warning => vec![format!("import: {}", note.text)],
        NoteKind::Omission => {
            let words: Vec<_> = sources.text(&note.place).split_whitespace().collect();
            let mut quote = words.join(" ");
            if let Some((cut, _)) = quote.char_indices().nth(LONGEST_QUOTE) {
                quote.replace_range(cut.., " …");
            }
            vec![format!("import: {}: {quote}", note.text)]
        }
    }
}

fn without_delimiters(comment: &str) -> Vec<String> {
    let comment = comment.replace('\t', "    ");
    let unpadded = |line: &str| line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
    let Some(block) = comment.strip_prefix("/*").and_then(|it| it.strip_suffix("*/")) else {
        let sign = if comment.starts_with(';') { ';' } else { '/' };
        return vec![unpadded(comment.trim_start_matches(sign))];
    };
    let mut lines = block.trim_matches('*').lines();
    let first = lines.next().unwrap_or_default().trim().to_owned();
    let rest: Vec<_> = lines.collect();
    let filled = || rest.iter().filter(|line| !line.trim().is_empty());
    let has_stars = filled().all(|line| line.trim_start().starts_with('*'));
    let margin = filled().map(|it| it.len() - it.trim_start_matches(' ').len()).min().unwrap_or(0);
    let rest = rest.iter().map(|line| match has_stars {
        true => unpadded(line.trim_start().trim_start_matches('*')),
        false => line.get(margin..).unwrap_or_default().trim_end().to_owned(),
    });
    let mut lines: Vec<_> =
        std::iter::once(first).chain(rest).skip_while(String::is_empty).collect();
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}
