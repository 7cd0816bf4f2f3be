//! JSON into the tree that sd derives.

sd_macros::grammar! {
    pub mod json;

    skip r"[ \n\r\t]+";
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Text = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Value = Text | Number | Array | Object | "true" | "false" | "null";
    Array = "[" (items:Value % ",")? "]";
    Object = "{" (members:Member % ",")? "}";
    Member = key:Text ":" Value;
}
