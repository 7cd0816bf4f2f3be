//! The shapes and names of the typed tree. Many of these claims are made by the type annotations.
#![allow(deprecated, reason = "some of these tokens hide others, or cut words")]

use std::collections::{BTreeSet, HashSet};

use sd_macros::grammar;
use sd_runtime::{Boxed, List, Span, Token};

fn texts<'i>(tokens: &[Token<'i>]) -> Vec<&'i str> {
    tokens.iter().map(Token::text).collect()
}

grammar! {
    pub mod shapes;
    skip " ";
    token Num = r"[0-9]+";
    token Plus = "+";

    pub key_value = Word "=" Value;
    Word = r"[A-Z]+";
    pub Value = Num
        | Word
        | "nil"
        | "+"
        | "-"
        | "maybe" !"?"
        | "(" Value ")"
        | "[" Value* "]" => Array
        | text:r"'[a-z]*'"
        | Size
        | "none" => Nothing;
    Size -> usize = "#" Num => { num.text().len() };
    pub Blank = "_";
    pub Blanks = Blank+;

    diagram {
        pub entry Path = 1;
        1 -> head:Num -> 2;
        2 -> "." -> 3 -> Word -> 2;
        2 -> "!" -> 4 -> last:Num -> 5;
        exit 2, 5;
    }
}

#[test]
fn one_alternative_is_a_struct_and_several_are_an_enum_in_camel_case() {
    let shapes::KeyValue { word, value, span } = shapes::KeyValue::parse(" A = 1 ").unwrap();
    assert_eq!(word.token.text(), "A");
    assert!(matches!(value, shapes::Value::Num(_)));
    assert_eq!(span.range(), 1..6);
}

#[test]
fn a_diagram_entry_is_a_struct() {
    let shapes::Path { head, word, last, span: _ } = shapes::Path::parse("1.A.B!2").unwrap();
    let (head, word, last): (Token, List<shapes::Word>, Option<Token>) = (head, word, last);
    assert_eq!((head.text(), word.len(), last.unwrap().text()), ("1", 2, "2"));
}

#[test]
fn only_a_type_that_borrows_has_a_lifetime() {
    struct Owned(shapes::Blanks);
    let owned = Owned(shapes::Blanks::parse(&String::from("_ _")).unwrap());
    let shapes::Blank { span } = owned.0.blank[1];
    assert_eq!(span.range(), 2..3);
}

#[test]
fn trees_are_covariant_and_can_cross_threads() {
    fn shorten<'a>(value: shapes::Value<'static>) -> impl Send + Sync + std::fmt::Debug + 'a {
        let shorter: shapes::Value<'a> = value;
        shorter
    }
    assert_eq!(format!("{:?}", shorten(shapes::Value::parse("7").unwrap())), r#"Num("7"@0..1)"#);
}

#[test]
fn a_lone_alternative_holds_its_symbol_and_is_named_after_it() {
    use shapes::Value;
    let parse = |text| Value::parse(text).unwrap();
    assert!(matches!(parse("1"), Value::Num(token) if token.text() == "1"));
    assert!(matches!(parse("A"), Value::Word(shapes::Word { .. })));
    assert!(matches!(parse("nil"), Value::Nil(token) if token.text() == "nil"));
    assert!(matches!(parse("+"), Value::Plus(token) if token.text() == "+"));
    assert!(matches!(parse("-"), Value::Alt5(token) if token.text() == "-"));
    assert!(matches!(parse("maybe"), Value::Maybe(token) if token.text() == "maybe"));
    assert!(matches!(parse("none"), Value::Nothing(token) if token.text() == "none"));
}

#[test]
fn any_other_variant_holds_a_struct_named_rule_plus_variant() {
    use shapes::{Value, ValueAlt7, ValueAlt9, ValueArray, ValueSize};
    let parse = |text| Value::parse(text).unwrap();
    let Value::Alt7(group) = parse("(1)") else { panic!() };
    let ValueAlt7 { value, span: _ } = group.into_inner();
    assert_eq!(value.span().range(), 1..2);
    assert!(matches!(parse("[1 2]"), Value::Array(ValueArray { value, .. }) if value.len() == 2));
    assert!(matches!(parse("'a'"), Value::Alt9(ValueAlt9 { text, .. }) if text.text() == "'a'"));
    assert!(matches!(parse("#123"), Value::Size(ValueSize { size: 3, .. })));
}

#[test]
fn every_type_has_a_span() {
    for text in ["12", "AB", "nil", "( 1 )", "[ ]", "# 1"] {
        let padded = format!("  {text} ");
        let span: Span = shapes::Value::parse(&padded).unwrap().span();
        assert_eq!((span.start(), span.end()), (2, 2 + text.len()));
        assert_eq!(&padded[span.range()], text);
    }
}

grammar! {
    pub mod fields;
    skip " ";
    token Num = r"[0-9]+";
    token UpperName = r"[A-Z]+";

    pub Counts = "(" once:Num UpperName? "," many:Num* ")" (either:Num | "-" either:Num);
    pub Items = Item ("," Item)*;
    pub Twice = Item Item;
    pub Separated = "<" items:Item %% "," ">";
    Item = Num;
    pub Signed = sign:("+" | "-" | UpperName) Num;
    pub Table = rows:(key:UpperName "=" cells:(Num | "-" Num => Negative)+)*;
    pub Call = Num | "f" args:("(" Num ")")? => Apply;
}

#[test]
fn a_field_is_plain_optional_or_a_list_by_how_often_it_matches() {
    let fields::Counts { once, upper_name, many, either, span: _ } =
        fields::Counts::parse("(1 A, 2 3) -4").unwrap();
    let _: (&Token, &Option<Token>, &List<Token>, &Token) = (&once, &upper_name, &many, &either);
    assert_eq!((once.text(), upper_name.unwrap().text(), either.text()), ("1", "A", "4"));
    assert_eq!(texts(&many), ["2", "3"]);

    let sparse = fields::Counts::parse("(1,) 2").unwrap();
    assert_eq!((sparse.upper_name, sparse.many.len()), (None, 0));
}

#[test]
fn every_mention_of_a_symbol_goes_into_one_list() {
    let numbers = |items: List<fields::Item<'static>>| -> Vec<_> {
        items.into_iter().map(|item| item.num.text()).collect()
    };
    assert_eq!(numbers(fields::Items::parse("1, 2, 3").unwrap().item), ["1", "2", "3"]);
    assert_eq!(numbers(fields::Twice::parse("1 2").unwrap().item), ["1", "2"]);
    assert_eq!(numbers(fields::Separated::parse("<1, 2,>").unwrap().items), ["1", "2"]);
}

#[test]
fn a_labelled_choice_of_tokens_is_a_token() {
    for (text, expected) in [("- 1", "-"), ("ABS 1", "ABS")] {
        let sign: Token = fields::Signed::parse(text).unwrap().sign;
        assert_eq!((sign.text(), sign.span().range()), (expected, 0..expected.len()));
    }
}

#[test]
fn any_other_labelled_group_has_a_type_named_owner_plus_label() {
    use fields::{TableRows, TableRowsCells, TableRowsCellsNegative};
    let rows: List<TableRows> = fields::Table::parse("A = 1 -2 B = 3").unwrap().rows;
    assert_eq!((rows[0].span.range(), rows[1].key.text()), (0..8, "B"));
    let [TableRowsCells::Num(one), TableRowsCells::Negative(two)] = &rows[0].cells[..] else {
        panic!("{rows:?}")
    };
    let TableRowsCellsNegative { num: two, span } = two;
    assert_eq!((one.text(), two.text(), span.range()), ("1", "2", 6..8));

    let fields::Call::Apply(call) = fields::Call::parse("f(5)").unwrap() else { panic!() };
    let args: Option<fields::CallApplyArgs> = call.args;
    assert_eq!(args.unwrap().num.text(), "5");
}

grammar! {
    pub mod cycles;
    skip " ";
    token Num = r"[0-9]+";

    pub Expr = Num | "-" Expr => Neg | "[" Expr* "]" => Array | Block | "!" Chain => Other;
    Block = "{" Expr? "}";
    pub Chain = Num Link?;
    Link = "," Chain;
}

#[test]
fn a_variant_is_boxed_if_it_can_hold_its_enum_other_than_through_a_list() {
    use cycles::{Block, Expr, ExprArray, ExprNeg, ExprOther};
    let Expr::Neg(neg) = Expr::parse("-{[!1]}").unwrap() else { panic!() };
    let neg: Boxed<ExprNeg> = neg;
    let Expr::Block(block) = neg.into_inner().expr else { panic!() };
    let block: Boxed<Block> = block;
    let Some(Expr::Array(ExprArray { expr, .. })) = &block.expr else { panic!() };
    assert!(matches!(&expr[..], [Expr::Other(ExprOther { .. })]));
}

#[test]
fn a_field_is_boxed_on_a_cycle_with_no_enum_and_no_list() {
    let link: Option<Boxed<cycles::Link>> = cycles::Chain::parse("1, 2").unwrap().link;
    let chain: Boxed<cycles::Chain> = link.unwrap().into_inner().chain;
    assert_eq!((chain.num.text(), &chain.link), ("2", &None));
}

#[test]
fn boxed_and_list_behave_as_box_and_vec() {
    let mut boxed = Boxed::from(String::from("a"));
    boxed.push('b');
    assert_eq!((boxed.len(), boxed.into_inner()), (2, "ab".to_owned()));

    let mut list: List<i32> = vec![3, 1].into();
    list.push(2);
    list.extend([5, 4]);
    list.sort_unstable();
    list[0] = 0;
    for item in &mut list {
        *item *= 2;
    }
    list.insert(1, 1);
    list.retain(|&item| item != 6);
    assert_eq!((list.pop(), list.remove(0)), (Some(10), 0));
    assert_eq!(list, [1, 4, 8]);
    assert_eq!(list.clone().into_iter().rev().collect::<List<_>>().into_inner(), [8, 4, 1]);
}

grammar! {
    pub mod names;
    skip " ";
    token Num = r"[0-9]+";

    pub Stmt = "a" "b" => Pair | "if" | If | "Alt1" | "c" "d" => Alt6 | "e" "f" | "Self";
    If = "?";
    pub StmtPair = "p";
    pub Fields = Type Span Num num:Type match:Num self:Num r"[x-z]";
    Type = "t";
    Span = "s";
    pub self = "me";
}

#[test]
fn a_made_up_name_gains_underscores_in_source_order() {
    use names::Stmt;
    let parse = |text| Stmt::parse(text).unwrap();
    assert!(matches!(parse("a b"), Stmt::Pair(names::StmtPair_ { .. })));
    assert!(matches!(parse("if"), Stmt::If(_)));
    assert!(matches!(parse("?"), Stmt::If_(names::If { .. })));
    assert!(matches!(parse("c d"), Stmt::Alt6(names::StmtAlt6 { .. })));
    assert!(matches!(parse("e f"), Stmt::Alt6_(names::StmtAlt6_ { .. })));
    assert!(matches!(parse("Self"), Stmt::Self_(_)));
    assert_eq!(names::Self_::parse("me").unwrap().span.range(), 0..2);
}

#[test]
fn a_label_keeps_its_name_and_a_symbol_gives_way() {
    let names::Fields { type_, span_, num_, num, r#match, self_, token, span } =
        names::Fields::parse("t s 1 t 2 3 x").unwrap();
    assert_eq!([type_.span, span_.span, num.span, span].map(Span::start), [0, 2, 6, 0]);
    assert_eq!(texts(&[num_, r#match, self_, token]), ["1", "2", "3", "x"]);
}

mod derived {
    sd_macros::grammar! {
        #[derive(Clone, Eq, std::hash::Hash, PartialOrd, Ord)]
        pub mod tree;
        skip " ";
        token Num = r"[0-9]+";
        pub Item = Num | "-" Item => Neg | "[" Item* "]" => Array;
    }
}

#[test]
fn equality_compares_spans_too() {
    let parse = |text| cycles::Expr::parse(text).unwrap();
    assert_eq!(parse("-[1]").clone(), parse("-[1]"));
    assert_ne!(parse("-[1]"), parse("-[2]"));
    assert_ne!(parse("-[1]"), parse(" -[1]"));
}

#[test]
fn listed_derives_pass_through() {
    let items = ["-[2]", "-[1]", "-[2]"].map(|text| derived::tree::Item::parse(text).unwrap());
    assert_eq!(HashSet::from(items.clone()).len(), 2);
    assert_eq!(BTreeSet::from(items.clone()).first(), Some(&items[1]));
}

#[test]
fn a_token_of_the_users_gives_its_item() {
    grammar! {
        mod bytes<u8>;
        token Digit = b'0'..=b'9';
        token "," = b',';
        pub Digits = Digit % ",";
    }
    let digits: List<Token<[u8]>> = bytes::Digits::parse(b"1,7").unwrap().digit;
    assert_eq!((digits[1].item(), digits[1].span().range()), (Some(&b'7'), 2..3));
}
