//! Grammars that are built from parts, and the types that they get.

use sd_runtime::Token;

fn texts<'i>(tokens: &[Token<'i>]) -> Vec<&'i str> {
    tokens.iter().map(|token| token.text()).collect()
}

sd_macros::grammar! {
    #[derive(Visit)]
    mod counts;
    skip " ";
    token Id = r"[a-z]";
    token Hex = "#" r"[0-9a-f]"{3,4};

    pub Plain = one:Id{1} "," some:Hex{0,2} "," more:Id{2,} ","{0};
    pub Called = pairs:(key:Id "=" value:(Id | Hex "!")){2,3};
    pub Inlined = heads:(Id Id? => Name | Hex => Colour){1,3} last:Id;
    pub Values -> usize = sizes:(-> usize = Id+ ";" => { id.len() }){2} => { 10 * sizes[0] + sizes[1] };
}

#[test]
fn a_count_gives_a_list() {
    let plain = counts::Plain::parse("a, #abc, b c d").unwrap();
    assert_eq!(texts(&plain.one), ["a"]);
    assert_eq!(texts(&plain.some), ["#abc"]);
    assert_eq!(texts(&plain.more), ["b", "c", "d"]);
    for text in [", , b c", "a, #abc #abc #abc, b c", "a, , b", "a, #ab, b c", "a, , b c,"] {
        assert!(counts::Plain::parse(text).is_err(), "{text}");
    }
}

#[test]
fn the_copies_of_a_counted_group_have_one_type() {
    let text = "a = b c = #123! e = f";
    let called = counts::Called::parse(text).unwrap();
    let pairs: &[counts::CalledPairs] = &called.pairs;
    assert_eq!(Vec::from_iter(pairs.iter().map(|pair| pair.key.text())), ["a", "c", "e"]);
    assert!(matches!(pairs[1].value, counts::CalledPairsValue::Alt2(_)));
    assert_eq!(called, counts::Called::parse_tree(text).unwrap().to_ast().unwrap());

    let inlined = counts::Inlined::parse("a b #123 c d").unwrap();
    let spans = Vec::from_iter(inlined.heads.iter().map(|head| head.span().range()));
    assert_eq!((spans, inlined.last.text()), (vec![0..3, 4..8, 9..10], "d"));
    assert_eq!(counts::Values::parse("a b; c;").unwrap(), 21);
}

sd_macros::grammar! {
    #[derive(Visit, Fold)]
    mod made;
    skip " ";
    token Num = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Expr = Num | Negation > #[left] lhs:Expr op:MulOp rhs:Expr => Mul > #[left] Sum;
    #[inline] Negation = "-" Expr;
    #[inline] MulOp = "*" | "/";
    #[inline] Sum = l:Expr "+" r:Expr => Add | l:Expr "-" r:Expr => Sub;
    #[inline] #[skip()] Tight<L, T> = L T;
    Expr |= Tight<"$", variable:Name> => Variable | Between<"(", List<Expr, ",">, ")">;
    MulOp |= "%";

    List<T, Sep> = items:T (Sep items:T)*;
    Between<Open, T, Close> = Open T Close;
    Either<A, B> = A | B;
    Comma<T> -> Vec<T> = items:T % "," => { items };
    Both<T> -> (T, T) = first:T "&" second:T => { (first, second) };

    pub Lists = List<Name "=" Num, ";"> ":" List<Name, ","> ":" List<Name, ";"> ":" Either<Num, Name Name>;
    pub Values = exprs:Comma<Expr> ":" names:Comma<Name> ":" sizes:Comma<Both<Size>> ":" both:Both<Name Num>;
    Size -> usize = Name => { name.text().len() };
    token Byte -> u8 = "#" r"[0-9]+" => { text[1..].parse()? };
    pub Bytes -> Vec<u8> = Comma<Byte>;
    pub Nest = "[" [inner:Comma<Nest>] "]";
}

#[test]
fn the_fields_and_variants_of_an_inline_rule_are_its_users() {
    use made::Expr;

    let Expr::Sub(sub) = Expr::parse("-1 % $x - 2").unwrap() else { panic!("no difference") };
    let Expr::Mul(mul) = &sub.l else { panic!("no product") };
    assert!(matches!((&mul.lhs, mul.op.text()), (Expr::Negation(_), "%")));
    assert!(matches!(&mul.rhs, Expr::Variable(it) if it.variable.text() == "x"));
    assert_eq!(Expr::parse("$ x").unwrap_err().span().start(), 1);
}

#[test]
fn instances_are_named_after_their_arguments() {
    let made::Expr::BetweenListExpr(call) = made::Expr::parse("(1, 2)").unwrap() else { panic!() };
    let list: &made::ListExpr = &call.t;
    assert_eq!((call.open.text(), list.items.len(), texts(&list.sep)), ("(", 2, vec![","]));

    let text = "a = 1; b = 2 : c, d : e : f g";
    let lists = made::Lists::parse(text).unwrap();
    let pairs: &[made::ListNameNumItems] = &lists.list_name_num.items;
    assert_eq!(Vec::from_iter(pairs.iter().map(|pair| pair.num.text())), ["1", "2"]);
    let (commas, semicolons): (&made::ListName, &made::ListName_) =
        (&lists.list_name, &lists.list_name_);
    assert_eq!([texts(&commas.items), texts(&semicolons.items)], [vec!["c", "d"], vec!["e"]]);
    assert!(matches!(lists.either_num_name_name, made::EitherNumNameName::B(_)));
    let tree = made::Lists::parse_tree(text).unwrap();
    assert!(
        tree.to_string().ends_with(r#"(List "c" "," "d") ":" (List "e") ":" (Either "f" "g"))"#)
    );
    assert_eq!(lists, tree.to_ast().unwrap());
}

#[test]
fn in_a_type_a_parameter_is_its_arguments_type() {
    let values = made::Values::parse("1, -2 : a, b : a & bc, def & g : x 1 & y 2").unwrap();
    let exprs: &Vec<made::Expr> = &values.exprs;
    assert_eq!((exprs.len(), texts(&values.names)), (2, vec!["a", "b"]));
    assert_eq!(values.sizes, [(1, 2), (3, 1)]);
    assert_eq!([values.both.0.num.text(), values.both.1.name.text()], ["1", "y"]);
    assert_eq!(made::Bytes::parse("#1, #20").unwrap(), [1, 20]);
    let nest: made::Nest = made::Nest::parse(&String::from("[[], [[]]]")).unwrap();
    assert_eq!(nest.inner.unwrap().len(), 2);
}

#[test]
fn the_actions_of_an_included_file_resolve_around_the_call() {
    fn weight(word: &str) -> usize {
        word.len()
    }
    macro_rules! counting {
        () => {
            sd_macros::grammar! {
                mod sums(additions: &mut u32);
                include "parts/sums.sd";
                Sum |= "(" Sum ")" => { 10 * sum };
            }
        };
    }
    counting!();
    let mut additions = 0;
    assert_eq!((sums::Sum::parse("a + (bc + d)", &mut additions).unwrap(), additions), (31, 2));
}
