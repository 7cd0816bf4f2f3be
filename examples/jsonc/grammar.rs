//! JSON with comments, and with a comma allowed after the last item.

sd_macros::grammar! {
    #[unambiguous]
    pub mod jsonc;

    skip r"[ \t\r\n]+", LineComment, BlockComment;
    token LineComment = r"//[^\r\n]*";
    token BlockComment = r"(?s)/\*.*?\*/";

    #[name = "a string"]
    token String = r#""([^"\\\r\n]|\\[^\r\n])*""#;
    #[name = "a number"]
    token Number = r"-?[0-9]+" [r"\.[0-9]+"] [r"[eE][+-]?[0-9]+"];

    #[name = "a value"]
    pub Value = Object | Array | String | Number | "true" | "false" | "null";

    Object = "{" [members:Member %% ","] "}";
    Member = key:String ":" Value;
    Array = "[" [items:Value %% ","] "]";
}
