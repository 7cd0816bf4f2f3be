//! Grammars over a slice of the user's own tokens.

use sd_runtime::ErrorKind;

#[derive(Clone, Debug, PartialEq)]
enum Tok<'i> {
    Num(i64),
    Word(&'i str),
    Plus,
    Star,
    Stray,
}

sd_macros::grammar! {
    pub mod sums<Tok<'i>>;
    token Zero = Tok::Num(0);
    token Num = Tok::Num(_);
    token "let" = Tok::Word(word) if *word == "let";
    token Word = Tok::Word(_);
    token "+" = Tok::Plus;
    token "*" = Tok::Star;

    pub Expr = Zero | Num | "let" Word => Let
        > #[left] Expr "*" Expr => Mul
        > #[left] lhs:Expr "+" rhs:Expr => Add;
}

sd_macros::grammar! {
    pub mod bytes<u8>;
    token Digit = b'0'..=b'9';
    token "," = b',';
    pub Total -> u32 = digits:Digit % "," => { digits.iter().filter_map(|digit| digit.item()).map(|byte| u32::from(byte - b'0')).sum() };
}

#[test]
fn the_first_pattern_classifies_and_leaves_give_the_item() {
    let input = vec![Tok::Num(0), Tok::Plus, Tok::Num(7)];
    let sums::Expr::Add(add) = sums::Expr::parse(&input).unwrap() else { panic!("not a sum") };
    assert!(matches!(add.lhs, sums::Expr::Zero(_)));
    let sums::Expr::Num(seven) = &add.rhs else { panic!("not a number") };
    assert_eq!((seven.item(), seven.span().range()), (Some(&Tok::Num(7)), 2..3));
    assert_eq!(bytes::Total::parse(b"1,2,9").unwrap(), 12);
}

#[test]
fn items_run_on_the_fast_path_and_into_every_result() {
    let word = String::from("x");
    let input = vec![Tok::Word("let"), Tok::Word(&word), Tok::Star, Tok::Num(2)];
    let mut parser = sums::Expr::parser();
    let typed = parser.parse(&input[..]).unwrap();
    assert_eq!((parser.stats().tokens(), parser.stats().descriptors()), (4, 0));
    let tree = parser.parse_tree(&input[..]).unwrap();
    assert_eq!(tree.to_string(), r#"(Expr (Expr "let" Word) "*" (Expr Num))"#);
    assert_eq!(tree.to_ast().unwrap(), typed);
    assert_eq!(sums::Expr::parse_forest(&input).unwrap().count(), 1);
}

#[test]
fn errors_count_items() {
    let error = sums::Expr::parse(&[Tok::Num(1), Tok::Stray]).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Syntax, 1..2));
    assert_eq!(error.expected().collect::<Vec<_>>(), ["\"+\"", "\"*\"", "end of input"]);
    assert!(sums::Expr::recognize(&[Tok::Num(1), Tok::Plus]).unwrap_err().is_incomplete());
}

/// The variant that each item is read as, or `-`.
macro_rules! kinds {
    ($rule:ty, $items:expr) => {
        $items.map(|item| match <$rule>::parse(&[item]) {
            Ok(tree) => format!("{tree:?}").remove(0),
            Err(_) => '-',
        })
    };
}

#[test]
fn strings_take_guards_brackets_bindings_and_constants() {
    const IF: &str = "if";
    mod words {
        pub const ELSE: &str = "else";
    }
    fn on(flag: bool) -> bool {
        flag
    }
    sd_macros::grammar! {
        mod g<&'i str>;
        token A = "a" if on(true);
        token B = "b" if on(false) || on(false);
        token C = ("c" | ("b" | r"d"));
        token D = IF | words::ELSE | "e";
        token E = word @ ("f" | "gg") if word.len() == 2;
        token F = &"h";
        token G = word if word.starts_with('i');
        token H = "j" if let Some(1) = [1].first();
        pub S = A | B | C | D | E | F | G | H;
    }
    let items = ["a", "b", "d", "if", "else", "e", "f", "gg", "h", "in", "j", "z"];
    assert_eq!(String::from_iter(kinds!(g::S, items)), "ACCDDD-EFGH-");
}

#[test]
fn a_constant_may_be_an_item_or_a_reference_to_one() {
    #[derive(Clone, Debug, PartialEq)]
    enum Kind {
        A,
        B,
        C,
        Other(String),
    }
    const PLAIN: Kind = Kind::B;
    const LENT: &Kind = &Kind::C;
    sd_macros::grammar! {
        mod owned<Kind>;
        token A = Kind::A;
        token B = PLAIN | Kind::Other(_);
        token C = LENT;
        pub S = A | B | C;
    }
    sd_macros::grammar! {
        mod lent<&'i Kind>;
        token A = Kind::A;
        token B = PLAIN;
        token C = &LENT;
        pub S = A | B | C;
    }
    let items = [Kind::A, Kind::B, Kind::C, Kind::Other(String::new())];
    assert_eq!(kinds!(lent::S, items.each_ref()), ['A', 'B', 'C', '-']);
    assert_eq!(kinds!(owned::S, items), ['A', 'B', 'C', 'B']);
}
