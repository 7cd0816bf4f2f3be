//! The language of the example `indent`, with no lexer: the grammar says all there is to say about lines.

sd_macros::grammar! {
    #[derive(Visit)]
    #[unambiguous]
    pub mod layout;

    // A backslash joins two lines.
    skip r"[ \t]+", r"#[^\r\n]*", r"\\(\r\n?|\n)";

    pub Program = statements:Statement*;

    #[name = "a statement"]
    Statement =
        | Simple @newline => Line
        | "def" Name Parameters body:Block => Def
        | "while" condition:Expr body:Block => While
        | "if" condition:Expr body:Block ["else" otherwise:Block] => If;

    Simple = target:Name "=" value:Expr => Assign | "return" [value:Expr] => Return | Call;
    Block = ":" @newline @indent statements:Statement+ @dedent;
    Call = Name Arguments;

    // Between brackets, line ends and indentation count for nothing.
    #[skip(.., r"[\r\n]")] Parameters = "(" [names:Name %% ","] ")";
    #[skip(.., r"[\r\n]")] Arguments = "(" [values:Expr %% ","] ")";
    #[skip(.., r"[\r\n]")] Parenthesized = "(" Expr ")";

    #[name = "an expression"]
    Expr =
        | Name | Number | Text | Call | Parenthesized
        > "-" Expr => Negation
        > #[left] left:Expr op:("*" | "/" | "%") right:Expr => Product
        > #[left] left:Expr op:("+" | "-") right:Expr => Sum
        > #[nonassoc] left:Expr op:Relation right:Expr => Comparison;

    #[name = "a name"] token Name = r"[A-Za-z_]\w*" - keywords;
    #[name = "a number"] token Number = r"[0-9]+";
    #[name = "a string"] token Text = r#""[^"\r\n]*""#;
    #[name = "a comparison"] token Relation = "==" | "!=" | "<" | "<=" | ">" | ">=";
}
