//! A grammar that is kept in a file, and a dialect that builds on it.

sd_macros::grammar! { include "sql.sd"; }

sd_macros::grammar! {
    /// The same SQL, with some of what PostgreSQL adds.
    #[derive(Visit)]
    #[ignore_case]
    #[unambiguous]
    pub mod dialect;

    include "sql.sd";

    Statement |= "truncate" tables:Name % "," => Truncate;
    Relation |= "ilike";
    Expr |= Parameter | value:Expr "::" to:Name => Cast;
    Expr |= #[level(Sum)] > #[left] Binary<"||"> => Concatenation;

    #[replace]
    #[name = "a name"]
    token Name = (r"[A-Za-z_]\w*" | r#""[^"]+""#) - keywords;

    #[name = "a parameter"]
    token Parameter = "$" r"[0-9]"{1,5};
}
