//! JSON into the same tree as the hand-written parser's.

use contender::json::Json;

sd_macros::grammar! {
    pub mod json;

    skip r"[ \n\r\t]+";
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Text = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Value -> Json<'i> = Text => { Json::String(text.text()) }
        | Number => { Json::Number(number.text()) }
        | "[" (items:Value % ",")? "]" => { Json::Array(items) }
        | "{" (members:Member % ",")? "}" => { Json::Object(members) }
        | "true" => { Json::Bool(true) }
        | "false" => { Json::Bool(false) }
        | "null" => { Json::Null };
    Member -> (&'i str, Json<'i>) = key:Text ":" Value => { (key.text(), value) };
}
