//! Says what SQL scripts need to run, and whether they keep to the grammar in `sql.sd` or use its dialect.
//!
//! `cargo run --example sql -- FILE...`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod needs;

use common::decode::Unmarked;
use grammar::{dialect, sql};

const SAMPLE: &str = r#"
    UPDATE people SET name = first || ' ' || last WHERE id = $1::int;
    SELECT count(id) FROM "Orders" WHERE buyer = (SELECT id FROM people WHERE name ILIKE $2);
"#;

fn main() -> std::process::ExitCode {
    common::run(SAMPLE, Unmarked::Utf8, |name, text| {
        let script = common::flawless(dialect::Script::parse_recovering(text))?;
        let language = match sql::Script::recognize(text) {
            Ok(()) => "plain SQL".to_owned(),
            Err(error) => format!("the dialect, first at {}:{}", error.line(), error.column()),
        };
        Ok(format!("{name}: {language}; {}\n", needs::Needs::of(&script)))
    })
}
