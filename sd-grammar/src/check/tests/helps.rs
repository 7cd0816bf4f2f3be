//! Every help is followed, and must leave a grammar that has no message and takes the text meant.

use super::{messages, read};
use crate::Compiled;
use crate::diagnostic::Diagnostic;

fn compile(items: &str) -> (Option<Compiled>, Vec<Diagnostic>) {
    let (grammar, mut diagnostics) = read(items);
    (Compiled::new(grammar.unwrap(), &mut diagnostics), diagnostics)
}

/// A case is a grammar, a piece of one of its helps, and perhaps a text, with `~` between them.
/// `«old→new»` in the grammar is the edit, in which `$1` is the help's first code in backticks.
/// `␤` in the text is a line end.
#[track_caller]
fn each_help_works(table: &str) {
    let failures: Vec<String> =
        table.trim().lines().filter_map(|it| follow(it.trim()).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn follow(case: &str) -> Result<(), String> {
    let parts: Vec<&str> = case.split(" ~ ").collect();
    let version = |side: usize| -> String {
        let pieces = parts[0].split(['«', '»']).enumerate();
        pieces
            .map(|(at, it)| if at % 2 == 0 { it } else { it.split('→').nth(side).unwrap() })
            .collect()
    };
    let before = compile(&version(0)).1;
    let help = before.iter().flat_map(|it| &it.helps).find(|help| help.contains(parts[1]));
    let help = help.ok_or_else(|| format!("{case}\n  gave {:?}", messages(&before)))?;
    let codes = help.split('`').skip(1).step_by(2).enumerate();
    let edited =
        codes.fold(version(1), |all, (at, code)| all.replace(&format!("${}", at + 1), code));

    let (compiled, after) = compile(&edited);
    let compiled = compiled.filter(|_| after.is_empty());
    let compiled = compiled.ok_or_else(|| format!("{edited}\n  gave {:?}", messages(&after)))?;
    let start = compiled.machine.roots[0].0;
    parts[2..].iter().try_for_each(|text| {
        let text = text.replace('␤', "\n");
        compiled.parse_tree(start, &text).map(drop).map_err(|error| format!("{edited}\n  {error}"))
    })
}

#[test]
fn about_names() {
    each_help_works(
        r#"
        pub S = «Trem→$1»; Term = 'x'; ~ did you mean ~ x
        pub S = !«Ende→$1» r"\w" Ended; token Ende1 = 'e'; Ended = 'x'; ~ did you mean `Ende1` ~ ax
        pub S = Digit; token Digit = «Digt→"Digt"»+; ~ write "Digt" ~ Digt
        mod m<u8>; pub S = A; «→token A = 1;» ~ `token A = PATTERN;`
        pub S = 'a'«→;» skip ' '; ~ a `;` is missing ~  a
        pub S = 'a'; skip «nested('a')→$2»; ~ takes two literals ~ /**/a
        pub S = T; token T = r"a" «then→then f»; ~ path of a function
        pub S = T 'b'; token T = r"\w" «keywords→$1»; ~ subtracts them
        pub S = 'a' > «left→$1» S '+' S; ~ associativity ~ a+a+a
        pub S = «SOI→» 'a'; ~ leave it out ~ a
        pub S = 'a' «EOF→»; ~ leave it out ~ a
        pub S = 'a'«; S =→ $1» 'b'; ~ join them ~ b
        pub S = 'a' «→E»; diagram { entry «S→E» = 1; exit 1; } ~ rename one ~ a
        pub S = a_b «AB→C»; a_b = 'a'; «AB→C» = 'b'; ~ rename one ~ ab
        «→$1» S = 'a'; ~ before each rule ~ a
        mod m; «→$1» ~ add one ~ a
        mod m<u8>; «→$1» ~ add one
        pub S = 'a'; «→$1» U = 'u'; ~ meant to stay
        pub S = 'a'; «→$1» token U = 'u'; ~ meant to stay
        diagram { pub entry S = 1; «→$1» entry U = 1; exit 1; } ~ meant to stay
        «→$1» diagram { pub entry S = 1; 3 -> 1; exit 1; } ~ before `diagram`
        pub S = «span→place»:'a'; ~ another label ~ a
        pub S = «'a' => Name | 'b' => Name→$1»; a = 'a'; b = 'b'; ~ join them as ~ b
        "#,
    );
}

#[test]
fn about_rules_and_diagrams() {
    each_help_works(
        r#"
        pub S = '(' S ')' «→| 'x'»; ~ add an alternative ~ (x)
        diagram { pub entry S = 1; 1 -> 'a' -> 2 -> S -> 3; «→2 -> 3;» exit 3; } ~ add a path ~ aa
        pub S -> u8 = 'a' «=> One→$1»; ~ if this is the value ~ a
        pub S «→-> u8» = 'a' => { 1 }; ~ `S -> Type = …` ~ a
        pub S = x:(«→-> u8 =» 'a' => { 1 }); ~ `(-> Type = …)` ~ a
        pub S -> u8 = 'a' «→$1»; ~ end it with ~ a
        pub S = «→name:»('a' => A | 'b' => B); ~ label the group ~ b
        pub S = «!A→$1» r"\w"; A = 'a'; pub T = A; token B = 'b'; ~ name a token ~ c
        pub S = «nested('(', ')')→Name; token Name = nested('(', ')')»; ~ declare it ~ (())
        mod m<u8>; pub S = '+'; «→$1» ~ say which of your tokens
        diagram { «→pub $1» 'a -> 'x' -> 'b; exit 'b; } ~ the node where it starts ~ x
        diagram { pub entry S = 5; 5 -> 'x' -> 6; «→$1» } ~ where a match may end ~ x
        diagram { pub entry S = 5; «→$1» } ~ where a match may end
        diagram { pub entry S = 1; 1 -> 2; 1 -> 'x' -> 'z; exit 2; «→$1» } ~ leads on from it ~ x
        diagram { pub entry S = 1; 1 -> 'x' -> 'done; exit «'dnoe→$1»; } ~ did you mean ~ x
        "#,
    );
}

#[test]
fn about_the_parts_of_tokens() {
    each_help_works(
        r##"
        pub S = T; token T = «'a'→$1» - "b"; ~ from a pattern ~ a
        pub S = T; token T = r"\w+" «- r"if"→$2»; ~ write `- keywords` ~ a
        pub S = 'a'; skip «x:→»' '; ~ drop the label ~  a
        pub S = T; token T = «'a' | 'b' !'c'→$1»; ~ all the rest before it ~ b
        pub S = T; token T = «(!'c' r".")→$1»+; ~ any character but some ~ ab
        pub S = 'a'; skip ' ' «|→,» nested('(', ')'); ~ a skip of its own ~ (()) a
        pub S = «T→'x' T»; token T = «'x'→» nested('(', ')'); ~ a rule joins ~ x(())
        pub S = T «→=> A»; token T = 'a' «=> A→»; ~ in the rule that uses the token ~ a
        pub S = T; token T = D+; «→token» D = r"\d"; ~ `token D = …;` ~ 12
        pub S = T; token T = «D→r"\d"»+; pub D = r"\d"; ~ write out what it matches ~ 12
        pub S = T; token T = «'(' T? ')'→$1»; ~ use a repetition ~ (())
        pub S = T; token T = «"\\s+"→$1» 'a'; ~ is a raw string ~   a
        pub S = T; token T = «"\"[^\"\n]*\""→$1»; ~ is a raw string ~ "a"
        #[ignore_case] mod m; pub S = «"[a-z]"→$1»; ~ with escapes ~ [A-Z]
        "##,
    );
}

#[test]
fn about_patterns() {
    each_help_works(
        r##"
        pub S = ("+" «r".*"→$1» "\n")+; ~ `r".+"?` ~ +␤ ~ +a␤+␤
        pub S = '<' «T→$2» '>'; token T = «r"(?i)a{0,3}"→$1»; ~ in the rules ~ <> ~ <AA>
        pub S = '<' T«→$3» '>'; token T = 'a'«*→$1»; ~ in place of ~ <> ~ <aa>
        pub S = '<' «r"a*b*"→r"$1"$3» '>'; ~ at least one character ~ <> ~ <b> ~ <a>
        pub S = 'a' 'b'; skip «r"\s*"→$1»; ~ optional anyway ~ ab ~ a b
        pub S = '<' «r".*?" '>'→r".*?>"»; ~ put what ends it ~ <> ~ <ab>
        pub S = T; token T = «r#""(\\.|.)*?""#→$1»; ~ without lazy quantifiers ~ "a\"b"
        pub S = 'a'; skip r"/\*.*?\*/«|→", r"»//.*"; ~ each alternative ~ /* */a//
        pub S = 'a'; skip r"/\*.*?\*/" «|→,» ' '; ~ each alternative ~ /* */ a
        pub S = r"<a+«→?».*?>"; ~ every quantifier lazy ~ <aab>
        pub S = r"<«.*?→[^>]*»>!*"; ~ without lazy quantifiers ~ <a>!!
        pub S = T; token T = «"/*" r"(?s).*?" "*/"→$1»; ~ one pattern ~ /* a */ ~ /*␤*/
        pub S = T; token T = «'x' P→$1»; «token P = r"<.*?>";→» ~ one pattern ~ x<a>
        pub S = T; token T = r"\w"+ r"<«.*?→[^>]*»>"; ~ without lazy quantifiers ~ ab<c>
        pub S = T 'b'; token T = 'a' !r".*«?→»c"; ~ drop the `?` ~ ab
        pub S = T; «token T = r"a+(?!\w)";→$2» ~ may not come next ~ aa
        pub S = T; «token T = r"(?!if)\w+";→$1» ~ subtract them ~ iffy
        pub S = T; token T = r"a«(?=b)"→" then before_b»; ~ `Some(0)`
        pub S = 'a' r"«(?<=a)→»b"; ~ leave it out ~ ab
        pub S = r"a«^→\^»b"; ~ the characters themselves ~ a^b
        pub S = r"«^a|b→^(a|b)»"; ~ bracket a choice ~ b
        pub S = r"«$→$2»a"; ~ the characters themselves ~ $a
        pub S = T; token T = r"(a+)«b\1"→" then rest»; ~ the rest with a `then`
        pub S = T; token T = r"a«{1000000}"→$1" then count»; ~ match more loosely
        "##,
    );
}

#[test]
fn about_tokens_that_cannot_match() {
    each_help_works(
        r##"
        pub S = A | B '!'; «→token B = r"[a-f]+";» token A = r"[a-z]+"; «token B = r"[a-f]+";→» ~ declare it before ~ ab! ~ z
        pub S = A | «B→A» '!'; token A = r"[a-z]+"; «token B = r"[a-z]+";→» ~ use one for both ~ a!
        pub S = '+' | '-' | «r"[+-]"→('+' | '-')» '!'; ~ use one for both ~ +! ~ -
        skip ' '; #[immediate] token Call = r"\("; «token Open = "(";→$1» pub S = 'f' (Call ')' | Open ']'); ~ no order beats ~ f() ~ f (]
        pub S = ('a' '\n')+; skip «r"\s+"→$1»; ~ out of the skip ~ a ␤ a␤
        pub S = 'a' r"//[a-z]+«→.*»"; skip r"//.*", ' '; ~ match all that the skip would ~ a //b c
        pub S = "(*)"; skip «nested("(*", "*)")→"(*" then comment»; ~ as its opener ~ (*)
        «→$1» pub S = «"v"→Mark» r"[a-z]"+; ~ needs no break ~ vx
        «→$1» pub S = "v" r"[a-z]"+; ~ if blanks may come ~ v x
        «→$1» skip ' '; #[immediate] token T = r"\w+"; pub S = «"v"→Mark» T; ~ needs no break ~ v1
        skip ' '; #[immediate] token Text = r#"[^"]+"#; #[immediate] token Close = «'"'→$2»; pub S = ('"' Text? Close)*; ~ keep them apart ~ "a" "b" ""
        skip ' '; #[immediate] token Dot = '.'; pub S = 'a' Dot «'.'→$1»; ~ if that is meant ~ a..
        "##,
    );
}

#[test]
fn what_can_match_draws_no_warning() {
    for items in [
        r#"pub S = "v" (r"[a-z]" | '-')+;"#,
        r#"pub S = "v" r"[a-z]"*;"#,
        r#"skip ' '; #[immediate] token Dot = '.'; pub S = "v" r"[a-z]"+ '.';"#,
        r#"#[immediate] token Dot = '.'; pub S = '.' Dot;"#,
    ] {
        assert_eq!(messages(&compile(items).1), [""; 0], "{items}");
    }
}

#[test]
fn case_is_ignored_beyond_ascii_unless_a_pattern_says_otherwise() {
    let takes = |keyword: &str, text: &str| {
        let source = format!(
            r#"#[ignore_case] mod m; skip ' '; token Kill = {keyword};
            token Name = r"[A-Za-z]+" - ("kills"); pub S = Kill Name;"#
        );
        let compiled = compile(&source).0.unwrap();
        compiled.recognize(compiled.machine.roots[0].0, text).is_ok()
    };
    let ascii = r#"r"(?i-u)kills" !r"\w""#;
    for text in ["\u{212A}ills a", "kill\u{17F} a"] {
        assert!(takes(r#""kills""#, text) && !takes(ascii, text), "{text}");
    }
    assert!(takes(ascii, "KILLs a") && !takes(ascii, "killsa"));
}
