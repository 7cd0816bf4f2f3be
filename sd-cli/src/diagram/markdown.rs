//! Doc comments as HTML.

use pulldown_cmark::{
    BrokenLink, CowStr, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd,
};

/// HTML in a comment stays text, and the page loads nothing from elsewhere. `link` gives the
/// address of a name in brackets.
pub fn to_html(docs: &[String], link: &dyn Fn(&str) -> Option<String>) -> String {
    let text = unindented(docs);
    let resolve = |name: &str| link(name.trim_matches('`'));
    let mend = |broken: BrokenLink| Some((resolve(&broken.reference)?.into(), CowStr::from("")));
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let parser = Parser::new_with_broken_link_callback(&text, options, Some(mend));
    // For each link or image around an event, whether it is written as a link.
    let mut around: Vec<bool> = Vec::new();
    let events = parser.filter_map(|event| match event {
        Event::Start(
            Tag::Link { link_type, dest_url, title, id }
            | Tag::Image { link_type, dest_url, title, id },
        ) => {
            let address = if link_type == LinkType::Email || is_address(&dest_url) {
                Some(dest_url)
            } else {
                resolve(&dest_url).map(CowStr::from)
            };
            // What leads nowhere, or stands inside another link, leaves only its text.
            let address = address.filter(|_| !around.contains(&true));
            around.push(address.is_some());
            Some(Event::Start(Tag::Link { link_type, dest_url: address?, title, id }))
        }
        Event::End(TagEnd::Link | TagEnd::Image) => {
            around.pop()?.then_some(Event::End(TagEnd::Link))
        }
        other => Some(tamed(other)),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

/// Whether a browser can follow it, and runs no code by doing so. A Rust path is no address.
fn is_address(target: &str) -> bool {
    const SCHEMES: [&str; 5] = ["http", "https", "mailto", "ftp", "tel"];
    match target.split_once(':').filter(|(before, _)| !before.contains(['/', '?', '#'])) {
        Some((scheme, _)) => SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme)),
        None => target.contains(['.', '/', '#']),
    }
}

fn tamed(event: Event) -> Event {
    match event {
        Event::Html(html) | Event::InlineHtml(html) => Event::Text(html),
        Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
        Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
        // The page's own headings rank above those of a comment.
        Event::Start(Tag::Heading { id, classes, attrs, .. }) => {
            Event::Start(Tag::Heading { level: HeadingLevel::H4, id, classes, attrs })
        }
        Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(HeadingLevel::H4)),
        other => other,
    }
}

fn unindented(docs: &[String]) -> String {
    let text = docs.join("\n");
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let common = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    text.lines().map(|line| line.get(common..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_lead_somewhere_and_never_nest() {
        for (comment, expected) in [
            ("<me@example.org>", r#"<a href="mailto:me@example.org">me@example.org</a>"#),
            ("[mail](mailto:me@example.org)", r#"<a href="mailto:me@example.org">mail</a>"#),
            ("[up](HTTPS://example.org)", r#"<a href="HTTPS://example.org">up</a>"#),
            ("[near](../notes.html#a:b)", r#"<a href="../notes.html#a:b">near</a>"#),
            (
                "[![badge](https://example.org/b.svg)](http://a.b)",
                r#"<a href="http://a.b">badge</a>"#,
            ),
            ("[see <http://c.d>](http://a.b)", r#"<a href="http://a.b">see http://c.d</a>"#),
            ("[S] [rule](S)", r##"<a href="#S">S</a> <a href="#S">rule</a>"##),
            ("[a](crate::Ast) [b](Gone) [c](JavaScript:f.g) [d](<java&#9;script:f.g>)", "a b c d"),
        ] {
            let html = to_html(&[comment.to_owned()], &|name| (name == "S").then(|| "#S".into()));
            assert_eq!(html, format!("<p>{expected}</p>\n"));
        }
    }
}
