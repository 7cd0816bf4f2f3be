//! Each kind of ambiguity, and a proof that is asked for in vain.

use sd_macros::grammar;

grammar! {
    mod associativity;
    skip r"\s+";
    token Name = r"[a-z]+";
    pub Expr = Name
        > #[left] Expr "*" Expr
        > Expr "+" Expr;
}

grammar! {
    mod level;
    token Name = r"[a-z]+";
    pub Expr = Name
        | Expr "!"
        | "-" Expr;
}

grammar! {
    mod operator_elsewhere;
    token Name = r"[a-z]+";
    pub Expr = Name | Sum;
    Sum = Expr "+" Expr;
}

grammar! {
    mod dangling_else;
    skip r"\s+";
    token Name = r"[a-z]+" - keywords;
    pub Stmt = "if" Name "then" Stmt ("else" Stmt)?
        | Name;
}

grammar! {
    mod dangling_rule;
    skip r"\s+";
    pub Stmt = "if" Stmt Else | "x";
    Else = "else" Stmt | ();
}

grammar! {
    mod overlap;
    skip r"\s+";
    token Name = r"[a-z]+";
    pub Stmt = Declaration
        | Product;
    Declaration = Name "*" Name ";";
    Product = Name % "*" ";";
}

grammar! {
    mod overlap_in_a_group;
    pub Call = "(" (Types | Values) ")";
    Types = "t"*;
    Values = "v"*;
}

grammar! {
    mod empty_rule;
    pub Block = "{" Stmt* "}";
    Stmt = "x" ";" | ();
}

grammar! {
    mod cycle;
    pub Expr = Term | Expr "+" Term;
    Term = "n" | Expr;
}

grammar! {
    mod adjacent_lists;
    skip r"\s+";
    token Word = r"[a-z]+";
    pub Text = Sentence*;
    Sentence = Word+;
}

grammar! {
    mod allowed_elsewhere;
    pub Pair = Sum | Sum ","?;
    #[ambiguous]
    Sum = Sum "+" Sum | "n";
}

grammar! {
    mod own_tokens<u8>;
    token Digit = b'0'..=b'9';
    token "-" = b'-';
    pub Difference = Digit | Difference "-" Difference;
}

grammar! {
    #[unambiguous]
    mod unproved;
    pub Odd = "a"
        | "a" Odd "a";
}

fn main() {}
