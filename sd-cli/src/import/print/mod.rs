//! Writes a draft in sd's notation: `patterns` as regular expressions, `phrases` as notation, and
//! `page` in lines that fit.

mod page;
mod patterns;
mod phrases;

pub use patterns::pattern;

use super::draft::{Alternative, Associativity, Comments, Draft, Item, Kind, Limits};
use super::expr::Expr;
use page::{INDENT, Page, Phrase};
use phrases::{Style, quoted};

pub fn grammar(draft: &Draft) -> String {
    let mut page = Page::default();
    page.comments(&all_above(&draft.comments), 0);
    if let Some(finding) = &draft.ambiguity {
        page.blank_line();
        page.comments(&[Some(format!("import: ambiguous, since {finding}"))], 0);
    }
    let attributes = [
        (draft.ambiguity.is_some(), "#[ambiguous]"),
        (draft.scannerless, "#[scannerless]"),
        (draft.ignore_case, "#[ignore_case]"),
        (draft.allow_unused, "#[allow(unused)]"),
    ];
    attributes.iter().filter(|it| it.0).for_each(|it| page.line(0, it.1));
    page.line(0, &format!("pub mod {};", draft.name));

    // Items of one line stand together.
    let mut before = None;
    for item in &draft.items {
        let style = Style { ignore_case: draft.ignore_case, in_rule: item.kind == Kind::Rule };
        let written = self::item(item, style);
        let sort = written.is_one_line().then_some(style.in_rule);
        if item.kind != Kind::Skip && (sort.is_none() || sort != before)
            || written.has_comment_first()
        {
            page.blank_line();
        }
        before = written.ends_in_one_line().then_some(style.in_rule);
        page.append(written);
    }
    page.blank_line();
    page.comments(&draft.closing.iter().cloned().map(Some).collect::<Vec<_>>(), 0);
    page.finish()
}

fn all_above(comments: &Comments) -> Vec<Option<String>> {
    comments.above.iter().cloned().chain(comments.beside.iter().cloned().map(Some)).collect()
}

fn item(item: &Item, style: Style) -> Page {
    let name = &item.name.text;
    let head = match item.kind {
        Kind::Rule if item.public => format!("pub {name} ="),
        Kind::Rule => format!("{name} ="),
        Kind::Token => format!("token {name} ="),
        Kind::Skip => "skip".to_owned(),
    };
    let attributes =
        [(item.allow_unused, "#[allow(unused)] "), (item.ignore_case, "#[ignore_case] ")];
    let head = attributes.iter().filter(|it| it.0).map(|it| it.1).collect::<String>() + &head;

    let mut page = Page::default();
    page.comments(&all_above(&item.comments), 0);
    let alternatives = &item.alternatives;
    let has_comments =
        |it: &Alternative| !it.comments.above.is_empty() || !it.comments.beside.is_empty();
    let is_plain = |it: &Alternative| it.variant.is_none() && it.level == alternatives[0].level;
    let phrases: Vec<_> = alternatives.iter().map(|it| alternative(it, item, style)).collect();
    let width = head.len() + phrases.iter().map(|it| it.width() + 3).sum::<usize>();
    let fits = width <= page::WIDTH && !alternatives.iter().any(has_comments);
    let runs_on =
        alternatives.iter().all(is_plain) && (fits || phrases.iter().all(Phrase::is_word));

    for (index, (alternative, mut phrase)) in alternatives.iter().zip(phrases).enumerate() {
        let starts_level = index == 0 || alternatives[index - 1].level != alternative.level;
        if let Some(associativity) = alternative.associativity.filter(|_| starts_level) {
            phrase = phrase.after(match associativity {
                Associativity::Left => "#[left] ",
                Associativity::Right => "#[right] ",
                Associativity::Nonassoc => "#[nonassoc] ",
            });
        }
        if index + 1 == alternatives.len() {
            phrase = phrase.before(";");
        }
        let sign = if starts_level { ">" } else { "|" };
        if index > 0
            && runs_on
            && !has_comments(alternative)
            && alternatives[index - 1].comments.beside.is_empty()
        {
            page.put(&phrase.after("| "), INDENT);
            continue;
        }
        let (indent, opening) = if index == 0 { (0, &*head) } else { (INDENT, sign) };
        let mut lines = Page::default();
        lines.line(indent, opening);
        lines.put(&phrase, if alternatives.len() == 1 { INDENT } else { 2 * INDENT });
        match lines.try_comment_beside(&alternative.comments.beside) {
            true => page.comments(&alternative.comments.above, indent),
            false => page.comments(&all_above(&alternative.comments), indent),
        }
        page.append(lines);
    }
    page
}

fn alternative(alternative: &Alternative, item: &Item, style: Style) -> Phrase {
    let Limits { not_before, minus_keywords, minus } = &item.limits;
    let is_whole = item.alternatives.len() == 1 && item.limits == Limits::default();
    let mut row = vec![match &alternative.body {
        choice @ Expr::Choice(_) if is_whole && !style.in_rule => style.whole_token(choice),
        body => style.phrase(body),
    }];
    row.extend(not_before.as_ref().map(|it| style.operand(it).after("!")));
    row.extend(minus_keywords.then(|| Phrase::Word("- keywords".into())));
    match &minus[..] {
        [] => {}
        [word] => row.push(Phrase::Word(format!("- {}", quoted(word)))),
        _ => row.push(Phrase::group(minus.iter().map(|it| Phrase::Word(quoted(it)))).after("- ")),
    }
    row.extend(alternative.variant.as_ref().map(|name| Phrase::Word(format!("=> {name}"))));
    Phrase::row(row)
}
