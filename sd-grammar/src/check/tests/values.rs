//! Mistakes with the values of tokens, `#[owned]` and `#[error]`.

use super::{messages, read};

#[test]
fn each_gets_one_message() {
    for (items, message) in [
        (r#"token N -> u8 = "n"; pub S = N;"#, "this token needs an action"),
        (r#"token N = "n" => { 1 }; pub S = N;"#, "give the token one: `token N -> Type = …`"),
        (r#"token N = "n" => One; pub S = N;"#, "a token has no variants"),
        (r#"mod m<u8>; token "n" -> u8 = 1 => { 1 }; pub S = "n";"#, "needs a name"),
        (
            r#"token N -> u8 = "n" => { 1 }; token M = "n"; pub S = N M;"#,
            "neither can have a value",
        ),
        (r#"token N -> u8 = "n" => { 1 }; pub S = x:N x:"m";"#, "on two different types"),
        (r#"#[owned] mod m; pub S -> &'i str = "n" => { "" };"#, "yield an owned type"),
        (r#"#[owned] mod m<&'i str>; token N = "n"; pub S = N;"#, "like `'s`"),
        (r#"pub S = #[error] "a" | "b";"#, "malformed `error` attribute"),
        (r#"pub S = (#[error = "no"] "a" | "b");"#, "`#[error]` cannot stand on"),
    ] {
        let (grammar, mut diagnostics) = read(items);
        assert!(crate::Compiled::new(grammar.unwrap(), &mut diagnostics).is_none(), "{items}");
        let messages = messages(&diagnostics);
        assert!(matches!(&messages[..], [only] if only.contains(message)), "{items}: {messages:?}");
    }
}
