//! JSON, as RFC 8259 defines it. One token settles every choice, so the parser never forks.

sd_macros::grammar! {
    /// A JSON text. Strings and numbers are checked, and kept as they are written.
    #[derive(Visit)]
    #[unambiguous]
    pub mod json;

    skip r"[ \t\r\n]+";

    #[name = "a string"]
    token String = '"' (r#"[^"\\\x00-\x1F]"# | Escape)* '"';
    token Escape = r#"\\["\\/bfnrt]"# | r"\\u[0-9A-Fa-f]{4}";

    #[name = "a number"]
    token Number = r"-?(0|[1-9][0-9]*)" [r"\.[0-9]+"] [r"[eE][+-]?[0-9]+"];

    #[name = "a value"]
    pub Value = Object | Array | String | Number | "true" | "false" | "null";

    Object = "{" [members:Member % ","] "}";
    Member = key:String ":" Value;
    Array = "[" [items:Value % ","] "]";
}
