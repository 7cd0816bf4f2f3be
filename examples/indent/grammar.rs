//! A grammar on the tokens of another lexer. To the parser, `Indent` and `Dedent` are brackets.

use super::lexer::Tok;

sd_macros::grammar! {
    #[derive(Visit)]
    #[unambiguous]
    pub mod indented<Tok<'i>>;

    pub Program = statements:Statement*;

    #[name = "a statement"]
    Statement =
        | Simple Newline => Line
        | "def" Name "(" [parameters:Name % ","] ")" body:Block => Def
        | "while" condition:Expr body:Block => While
        | "if" condition:Expr body:Block ["else" otherwise:Block] => If;

    Simple = target:Name "=" value:Expr => Assign | "return" [value:Expr] => Return | Call;
    Block = ":" Newline Indent statements:Statement+ Dedent;
    Call = Name "(" [arguments:Expr % ","] ")";

    #[name = "an expression"]
    Expr =
        | Name | Number | Text | Call
        | "(" Expr ")" => Parenthesized
        > "-" Expr => Negation
        > #[left] left:Expr op:("*" | "/" | "%") right:Expr => Product
        > #[left] left:Expr op:("+" | "-") right:Expr => Sum
        > #[nonassoc] left:Expr op:Relation right:Expr => Comparison;

    // An item is the first token that it matches, so keywords come before `Name`.
    token "def" = Tok::Word("def");
    token "else" = Tok::Word("else");
    token "if" = Tok::Word("if");
    token "return" = Tok::Word("return");
    token "while" = Tok::Word("while");
    #[name = "a name"] token Name = Tok::Word(_);
    #[name = "a number"] token Number = Tok::Number;
    #[name = "a string"] token Text = Tok::Text;

    token "(" = Tok::Sign("(");
    token ")" = Tok::Sign(")");
    token "," = Tok::Sign(",");
    token ":" = Tok::Sign(":");
    token "=" = Tok::Sign("=");
    token "+" = Tok::Sign("+");
    token "-" = Tok::Sign("-");
    token "*" = Tok::Sign("*");
    token "/" = Tok::Sign("/");
    token "%" = Tok::Sign("%");
    #[name = "a comparison"] token Relation = Tok::Sign("==" | "!=" | "<" | "<=" | ">" | ">=");

    #[name = "the end of the line"] token Newline = Tok::Newline;
    #[name = "an indented line"] token Indent = Tok::Indent;
    #[name = "the end of the block"] token Dedent = Tok::Dedent;
}
