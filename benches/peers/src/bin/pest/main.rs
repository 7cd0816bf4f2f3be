//! pest on JSON: its pairs, and then the tree made from them.

use std::iter;
use std::process::ExitCode;

use contender::json::Json;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "bin/pest/json.pest"]
struct JsonParser;

fn parse(text: &str) -> Json<'_> {
    value(JsonParser::parse(Rule::document, text).unwrap().next().unwrap())
}

fn value(pair: Pair<'_, Rule>) -> Json<'_> {
    match pair.as_rule() {
        Rule::string => Json::String(pair.as_str()),
        Rule::number => Json::Number(pair.as_str()),
        Rule::array => Json::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut inner = pair.into_inner();
            let members = iter::from_fn(|| Some((inner.next()?.as_str(), value(inner.next()?))));
            Json::Object(members.collect())
        }
        Rule::yes => Json::Bool(true),
        Rule::no => Json::Bool(false),
        Rule::null => Json::Null,
        other => unreachable!("{other:?} is not a value"),
    }
}

fn main() -> ExitCode {
    contender::main(&[("json", |session| contender::json::serve(session, parse))])
}
