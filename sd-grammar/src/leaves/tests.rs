use crate::verdict::{Effort, Verdict, judge};
use crate::{Compiled, compile_str, read_str};

/// Each line is a grammar with its one mistake between `«` and `»`, then `~` and a piece of the message.
#[test]
fn each_misuse_is_reported_on_its_own_token() {
    let table = r#"
        mod m; #[«soft»] token N = r"a+"; pub S = N; ~ malformed `soft`
        mod m; #[soft(«r"a"»)] token N = r"a+"; pub S = N; ~ expected a literal
        mod m; #[soft(«S»)] token N = r"a+"; pub S = N; ~ only `keywords` and literals
        mod m; #[«soft»("a")] pub S = "a"; ~ cannot stand on a rule
        mod m; #[«soft»("a")] token N = "b"; pub S = N "a"; ~ one literal
        mod m; #[soft(«"b"»)] token N = r"a+"; pub S = N "b"; ~ does not match it
        mod m; #[soft(«"a"»)] token N = r"a+" - "a"; pub S = N "-" "a"; ~ subtracts it
        mod m; #[soft(«"a"»)] token N = r"a+"; pub S = N; ~ no rule has the literal
        mod m; #[soft(«keywords»)] token N = r"a+" - keywords; pub S = N; ~ beside `- keywords`
        mod m; #[«soft»("a")] token N = r"a+" then f; pub S = N "-" "a"; ~ with `then`
        mod m; #[soft("a")] token M = r"a+" !"x"; #[«soft»("a")] token N = r"a+" !"y"; pub S = M "-" N "-" "a"; ~ soft for two tokens
        mod m<T>; #[«soft»(keywords)] token N = T::N; pub S = N; ~ your own tokens
        mod m; #[«ignore_case»] token N = r"a+"; pub S = N; ~ needs a token that is one literal
        #[«scannerless»] mod m<T>; pub S = (); ~ your own tokens
        mod m; #[«scannerless»] pub S = "a"; ~ cannot stand on a rule
        #[scannerless] mod m; skip «" "»; pub S = "a"; ~ a skip has no meaning
        #[scannerless] mod m; token N = r"a+" - «keywords»; pub S = N; ~ subtraction has no
        #[scannerless] mod m; token N = r"a+" then «f»; pub S = N; ~ `then` has no
        #[scannerless] mod m; token N = «nested»("(", ")"); pub S = N; ~ `nested` has no
        #[scannerless] mod m; #[«immediate»] token N = "a"; pub S = N; ~ `#[immediate]` has no
        #[scannerless] mod m; #[«soft»(keywords)] token N = r"a+"; pub S = N; ~ `#[soft]` has no
        #[scannerless] mod m; pub S = «r"a.*?b"»; ~ a lazy pattern has no
        #[scannerless] mod m; token N = r"a+" !«"ab"»; pub S = N; ~ only at the next character
        #[scannerless] mod m; pub S = "a" «!»"ab" "a"; ~ only at the next character
        #[scannerless] mod m; pub S = "a" «&»"ab" "a" "b"; ~ only at the next character
        #[scannerless] mod m; pub S = «r"a\b"»; ~ an anchor has no
        #[scannerless] mod m; pub S = "a" «@»newline; ~ `@newline` has no
        #[scannerless] mod m; pub S = "a" «@»adjacent "b"; ~ `@adjacent` has no
        #[scannerless] mod m; #[«skip»(" ")] pub S = "a"; ~ `#[skip]` has no
    "#;
    for line in table.trim().lines() {
        let (marked, expected) = line.trim().split_once(" ~ ").unwrap();
        let (grammar, mut found) = read_str(&marked.replace(['«', '»'], ""));
        grammar.and_then(|grammar| Compiled::new(grammar, &mut found));
        let [only] = &found[..] else { panic!("{marked} gave {found:#?}") };
        assert!(only.message.contains(expected), "{marked} gave {}", only.message);
        assert_eq!(Some(only.place.first.rust.start().column), marked.find('«'), "{marked}");
    }
}

fn verdict(source: &str) -> Verdict {
    judge(&compile_str(source).unwrap(), Effort::standard()).verdict
}

#[test]
fn verdicts_are_about_readings_and_characters() {
    let soft = r#"mod m; skip " "; #[soft("top")] token N = r"[a-z]+";"#;
    for (source, witness) in [
        (format!(r#"{soft} pub S = ["top" N] N;"#), None),
        (format!(r#"{soft} pub S = "top" | N;"#), Some("top")),
        (format!(r#"{soft} pub S = ["top"] N*;"#), Some("top")),
        (format!(r#"{soft} pub S = "top" | !"top" N;"#), None),
        (r#"#[scannerless] mod m; pub S = "a" "b" "c" | "ab" "d";"#.into(), None),
        (format!(r#"{soft} pub S = "top" "!" | &"top" N "!";"#), Some("top !")),
        (r#"#[scannerless] mod m; pub S = (r"a+" (&"b" | @end) | "b")+;"#.into(), None),
        (r#"#[scannerless] mod m; pub S = "a" "b" | "ab";"#.into(), Some("ab")),
        (r#"#[scannerless] mod m; pub S = ("1" | r"[0-9]");"#.into(), Some("1")),
        (r#"#[scannerless] mod m; pub S = r"a+"+;"#.into(), Some("aa")),
        (r#"#[scannerless] mod m; token A = r"a+" !"a"; pub S = A+;"#.into(), None),
        (r#"#[scannerless] #[ignore_case] mod m; pub S = "é" | r"É";"#.into(), Some("É")),
    ] {
        match verdict(&source) {
            Verdict::Ambiguous { witness: found, .. } => {
                assert_eq!(Some(&*found), witness, "{source}")
            }
            other => assert_eq!((other, witness), (Verdict::Unambiguous, None), "{source}"),
        }
    }
}
