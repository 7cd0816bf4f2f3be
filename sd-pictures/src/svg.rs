//! What all pictures share: the frame, the style sheet and the escaping of text.

use unicode_width::UnicodeWidthStr;

/// Lines and loose text are of a middle grey, and boxes bring their own background.
const STYLE: &str = "\
.sd:not(:root){max-width:100%;min-width:var(--sd-least);height:auto}\
.sd path{fill:none;stroke:var(--sd-line,#7d8590);stroke-width:1.6}\
.sd rect{stroke:var(--sd-line,#7d8590);stroke-width:1.4}\
.sd circle,.sd polygon{fill:var(--sd-line,#7d8590)}\
.sd text{font:13px ui-monospace,Menlo,Consolas,monospace;text-anchor:middle;\
white-space:pre;fill:var(--sd-text,#1f2328)}\
.sd .sd-rule rect{fill:var(--sd-rule,#dbe9fb)}\
.sd .sd-literal rect{fill:var(--sd-literal,#fdf0cf)}\
.sd .sd-literal text{font-weight:bold}\
.sd .sd-token rect{fill:var(--sd-token,#d9f2dd)}\
.sd .sd-not rect{fill:var(--sd-not,#fde0dd);stroke-dasharray:3}\
.sd a:hover rect,.sd a:focus rect{stroke-width:3}\
.sd text.sd-note,.sd text.comment{font-size:11px;font-weight:normal;fill:var(--sd-note,#757e89)}\
.sd text.sd-entry{font-weight:bold;fill:var(--sd-note,#757e89)}\
.sd rect.sd-frame,.sd .labeledbox>rect{fill:#8881;stroke-width:1;stroke-dasharray:4}\
.sd .sd-way0 path{stroke:#3b82d6}.sd .sd-way0 circle{fill:#3b82d6}\
.sd .sd-way1 path{stroke:#d2691e}.sd .sd-way1 circle{fill:#d2691e}\
.sd .sd-way2 path{stroke:#2f9e5b}.sd .sd-way2 circle{fill:#2f9e5b}\
.sd .sd-way3 path{stroke:#b05fd3}.sd .sd-way3 circle{fill:#b05fd3}";

pub const MARGIN: i64 = 6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Point {
    pub x: i64,
    pub y: i64,
}

/// `body` is drawn between `corner` and `corner + size`.
pub fn frame(corner: Point, size: Point, name: &str, body: &str) -> String {
    let (left, top) = (corner.x - MARGIN, corner.y - MARGIN);
    let (width, height) = (size.x + 2 * MARGIN, size.y + 2 * MARGIN);
    // In a page it shrinks to fit, as long as it can be read.
    let least = width * 2 / 3;
    // A blank line would end the picture in Markdown. Texts have no line ends left in them.
    let body = body.replace('\n', "");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"sd\" width=\"{width}\" \
         height=\"{height}\" viewBox=\"{left} {top} {width} {height}\" role=\"group\" \
         style=\"--sd-least:{least}px\" aria-label=\"{}\"><style>{STYLE}</style>{body}</svg>",
        escape(name)
    )
}

/// Text centred on `x`, with its baseline at `y`.
pub fn text(class: &str, x: i64, y: i64, text: &str) -> String {
    let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
    format!("<text{class} x=\"{x}\" y=\"{y}\">{}</text>", escape(text))
}

pub fn text_width(text: &str) -> i64 {
    8 * visible(text).width() as i64
}

pub fn note_width(text: &str) -> i64 {
    7 * visible(text).width() as i64
}

pub fn dot(Point { x, y }: Point) -> String {
    format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"4\"/>")
}

/// The head of an arrow that points right if `direction` is 1, and left if it is -1.
pub fn arrowhead(Point { x, y }: Point, direction: i64) -> String {
    let back = x - 8 * direction;
    format!("<polygon points=\"{x},{y} {back},{} {back},{}\"/>", y - 4, y + 4)
}

/// Makes text safe in XML and HTML, between tags or in quotes.
pub fn escape(text: &str) -> String {
    let text = visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&#39;")
}

fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match is_invisible(character) {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}

/// XML cannot hold most of these, and the rest would reorder the text around them.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}
