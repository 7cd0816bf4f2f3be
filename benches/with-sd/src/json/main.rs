//! sd on JSON.

mod actions;
mod typed;

use std::process::ExitCode;

use contender::json::Json;
use contender::{Facts, Session};
use typed::json::Value;

fn main() -> ExitCode {
    contender::main(&[("actions", by_actions), ("typed", typed), ("reused", reused)])
}

fn by_actions(session: &Session) {
    contender::json::serve(session, |text| actions::json::Value::parse(text).unwrap());
}

fn typed(session: &Session) {
    session.serve(|text, lap| lap.finish(&Value::parse(text).unwrap(), describe));
}

fn reused(session: &Session) {
    let mut parser = Value::parser();
    session.serve(|text, lap| lap.finish(&parser.parse(text).unwrap(), describe));
}

fn describe(value: &Value<'_>, facts: &mut Facts) {
    common_tree(value).describe(facts);
}

fn common_tree<'i>(value: &Value<'i>) -> Json<'i> {
    match value {
        Value::Text(text) => Json::String(text.text()),
        Value::Number(number) => Json::Number(number.text()),
        Value::Array(array) => Json::Array(array.items.iter().map(common_tree).collect()),
        Value::Object(object) => {
            let members = object.members.iter();
            Json::Object(members.map(|m| (m.key.text(), common_tree(&m.value))).collect())
        }
        Value::True(_) => Json::Bool(true),
        Value::False(_) => Json::Bool(false),
        Value::Null(_) => Json::Null,
    }
}
