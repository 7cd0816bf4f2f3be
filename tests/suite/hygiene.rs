//! Generated code and the user's names keep out of each other's way. What needs a crate of its
//! own is in `tests/fixtures`.
#![deny(warnings)]
#![forbid(unsafe_code)]

/// A grammar that takes every path through the emitters, with a function that checks it.
macro_rules! whole_grammar {
    ($name:ident, $check:ident) => {
        ::sd_macros::grammar! {
            #[derive(Visit, VisitMut, Fold, Eq, Hash)]
            pub mod $name(calls: &mut u32);
            skip r"\s+", nested("/*", "*/");
            token Num = r"[0-9]+";
            token Name = r"[a-z]+" - keywords;

            pub Program = (Statement ";")* last:("end" Chain)?;
            Statement = Left "." | Right "!" | "let" Name "=" Expr => Let;
            Left = Name+;
            Right = Name+;
            Chain ::= Name Chain?;
            Expr = Number | "[" (Expr %% ",")? "]" > #[left] l:Expr op:("+" | "-") r:Expr;
            pub Number -> u8 = Num => { *calls += 1; num.text().parse()? };
        }

        #[test]
        fn $check() {
            let mut calls = 0;
            let text = "a b !; let c = [1, 2] + 3; end d e";
            let program = $name::Program::parse(text, &mut calls).unwrap();
            ::core::assert_eq!((program.statement.len(), calls), (2, 3));
            ::core::assert!($name::Number::parse("256", &mut calls).is_err());
        }
    };
}

mod without_the_prelude {
    #![no_implicit_prelude]
    use ::core::prelude::v1::test;

    whole_grammar!(first, works);
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
mod with_the_prelude_shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct String;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Token;
    struct Span;
    struct Error;
    trait Clone {}
    trait Default {}
    trait From {}
    trait Into {}
    trait Sized {}
    trait Iterator {}
    fn drop() {}
    mod core {}
    mod std {}
    mod alloc {}
    mod sd_runtime {}
    macro_rules! vec {
        () => {};
    }
    macro_rules! matches {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    whole_grammar!(first, works);
}

mod twice_in_one_module {
    whole_grammar!(first, the_first_works);
    whole_grammar!(second, the_second_works);
}

mod rules_named_as_rusts_types {
    sd_macros::grammar! {
        #[derive(Visit, VisitMut, Fold)]
        pub mod r#type;
        pub Result = Option? Vec* Box Token Span List Boxed Self visit Error Some None Ok str;
        Option = "o" Option?;
        Vec = r"v";
        Box = "b" | "(" Box ")";
        Token = r"t";
        Span = "s";
        List = "l";
        Boxed = "x";
        Self = "S";
        visit = "V";
        Error = "e";
        Some = "1";
        None = "0";
        Ok = "k";
        str = fn:r"f" crate:r"c" Upper:r"U";
    }

    #[test]
    fn they_are_only_names() {
        let result = r#type::Result::parse("oovv(b)tslxSVe10kfcU").unwrap();
        assert_eq!((result.vec.len(), result.box_.span().range()), (2, 4..7));
        let r#type::Str { r#fn, crate_, Upper: upper, .. } = result.str;
        assert_eq!([r#fn, crate_, upper].map(|token| token.text()), ["f", "c", "U"]);
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Outer<'a>(&'a str);

mod private_types {
    use std::borrow::Cow;

    #[derive(Clone, Debug, PartialEq)]
    struct Expr(usize);

    #[derive(Clone, Debug, PartialEq)]
    struct Name<'a, T = ()>(&'a str, T);

    sd_macros::grammar! {
        #[derive(Visit)]
        pub mod public;
        skip " ";
        token Word = r"[a-z]+";

        pub Expr -> Expr = Word => { Expr(word.text().len()) };
        pub Name -> Name<'i> = Word => { Name(word.text(), ()) };
        Relative -> (self::Name<'i, self::Expr>, super::Outer<'i>) =
            Word => { (Name(word.text(), Expr(0)), super::Outer(word.text())) };
        Imported -> Vec<Cow<'i, str>> = Word => { vec![word.text().into()] };
        Own -> Option<public::Leaf<'i>> = Leaf => { Some(leaf) };
        Leaf = Word;
        pub All = Expr Name Relative Imported Own;
    }

    #[test]
    fn generated_names_never_shadow_them() {
        assert_eq!(public::Expr::parse("abc").unwrap(), Expr(3));
        let all = public::All::parse("ab c d e f").unwrap();
        assert_eq!((all.expr, all.name), (Expr(2), Name("c", ())));
        assert_eq!(all.relative, (Name("d", Expr(0)), super::Outer("d")));
        assert_eq!((&*all.imported[0], all.own.unwrap().word.text()), ("e", "f"));
    }

    #[test]
    fn the_tree_stays_covariant() {
        fn shorten<'a>(all: &'a public::All<'static>) -> &'a public::All<'a> {
            all
        }
        assert_eq!(shorten(&public::All::parse("a b c d e").unwrap()).name.0, "b");
    }
}

mod unusual_types {
    const N: usize = 1;

    #[derive(Clone, Debug, PartialEq)]
    struct Words<'a, const LENGTH: usize>([&'a str; LENGTH]);

    trait Shown: std::fmt::Debug {}
    impl Shown for u8 {}
    impl PartialEq for dyn Shown + '_ {
        fn eq(&self, other: &Self) -> bool {
            format!("{self:?}") == format!("{other:?}")
        }
    }

    macro_rules! text {
        ($lifetime:lifetime) => { &$lifetime str };
    }

    sd_macros::grammar! {
        pub mod held;
        pub All = Object Constant Macro;
        Object -> &'i dyn Shown = "a" => { &7u8 };
        Constant -> Words<'i, N> = b:"b" => { Words([b.text()]) };
        Macro -> [text!('i); N] = c:"c" => { [c.text()] };
    }

    #[test]
    fn they_can_be_fields() {
        let all = held::All::parse("abc").unwrap();
        assert_eq!(
            format!("{:?} {:?} {:?}", all.object, all.constant.0, all.macro_),
            r#"7 ["b"] ["c"]"#
        );
    }
}

#[test]
fn a_grammar_in_a_function_sees_the_functions_items() {
    #[derive(Clone, Debug, PartialEq)]
    struct Length(usize);
    #[derive(Clone, Debug, PartialEq)]
    struct Text<'a>(&'a str);
    struct Offset(usize);
    fn one_more(_: &str, rest: &str) -> Option<usize> {
        rest.chars().next().map(char::len_utf8)
    }

    sd_macros::grammar! {
        mod local(offset: &Offset);
        token Escape = "%" then one_more;
        pub Both = Length Text;
        Length -> Length = Escape => { Length(escape.text().len() + offset.0) };
        Text -> Option<(Text<'i>, Length)> = Escape => { Some((Text(escape.text()), Length(0))) };
    }
    let both = local::Both::parse("%é%b", &Offset(10)).unwrap();
    assert_eq!((both.length, both.text), (Length(13), Some((Text("%b"), Length(0)))));
}

#[test]
fn a_grammar_in_a_function_reads_the_functions_tokens() {
    #[derive(Clone, Debug, PartialEq)]
    enum Tok<'a> {
        Word(&'a str),
        Comma,
    }
    sd_macros::grammar! {
        mod words<Tok<'i>>;
        token Word = Tok::Word(_);
        token "," = Tok::Comma;
        pub Words = Word % ",";
    }
    let text = String::from("ab");
    let input = [Tok::Word(&text[..1]), Tok::Comma, Tok::Word(&text[1..])];
    assert_eq!(words::Words::parse(&input).unwrap().word[1].item(), Some(&Tok::Word("b")));
}

#[test]
fn labels_do_not_meet_the_parsers_own_variables() {
    fn input() -> usize {
        100
    }
    sd_macros::grammar! {
        mod labels;
        pub S -> usize = text:"a" stack:"b" state:"c" value:"d" start:"e" end:"f" this:"g" => {
            [text, stack, state, value, start, end, this].map(|token| token.span().end())[6] + input()
        };
        pub Literal -> usize = "input" => { input() };
    }
    assert_eq!(labels::S::parse("abcdefg").unwrap(), 107);
    assert_eq!(labels::Literal::parse("input").unwrap(), 100);
}

#[test]
fn a_symbol_from_a_macros_argument_is_a_variable_in_its_action() {
    macro_rules! length_of {
        ($token:ident, $ty:ty) => {
            sd_macros::grammar! {
                mod made;
                token $token = r"[a-z]+";
                pub Holder = S;
                S -> $ty = $token => { Outer(word.text()) };
            }
        };
    }
    length_of!(Word, Outer<'i>);
    assert_eq!(made::Holder::parse("abc").unwrap().s, Outer("abc"));
}

mod through_a_reexport {
    mod facade {
        pub use sd_runtime as runtime;
    }

    sd_macros::grammar! {
        #[runtime(facade::runtime)]
        #[derive(Visit)]
        mod bare;
        pub S = r"a" S?;
    }
    sd_macros::grammar! {
        #[runtime(self::facade::runtime)]
        mod relative;
        pub S = r"a" S?;
    }

    #[test]
    fn the_runtime_can_be_named() {
        assert_eq!(bare::S::parse("aa").unwrap().span, relative::S::parse("aa").unwrap().span);
    }
}
