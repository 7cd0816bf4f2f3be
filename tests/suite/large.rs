//! A grammar too large for a fast path makes its values in shared methods. They are the same values.

macro_rules! with_rules {
    ($name:ident, $source:ident, $($more:tt)*) => {
        with_rules! { @
            $source,
            #[ambiguous]
            mod $name(sum: &mut u32);
            skip " ";
            token Num = r"[0-9]+";
            token Name = r"[a-z]+" - keywords;
            pub List = Item*;
            Item = Word | "(" List ")" | "[" Sum % "," "]" | "<" pairs:(Name Num? | "=" Word)+ ">"
                | "1:" Name | "2:" Name? ";" | "3:" a:Num b:Num | "4:" Name* Num | "5:" | "6:" Word
                | "7:" (a:Name | b:Num)* ";" | "8:" a:Name* b:Name ";" | "9:" | "a:" | "b:" | "c:"
                | "d:" Word Word | "e:" Sum | "f:" "f:" | "g:" Name;
            Word = "do" | "if" | "in" | "let" "!" | "of" | "to" | "while" | "do" "?" Num | Name "." | "yield";
            Sum -> u32 = Num => { *sum += 1; num.text().parse()? } | l:Sum "+" Num => { l + num.text().parse::<u32>()? };
            $($more)*
        }
    };
    (@ $source:ident, $($all:tt)*) => {
        sd_macros::grammar! { $($all)* }
        const $source: &str = stringify!($($all)*);
    };
}

macro_rules! with_a_thousand_states {
    ($any:tt) => {
        with_rules!(large, LARGE, pub Wide = $any* "A" $any $any $any $any $any $any $any $any $any;);
    };
}

with_rules!(small, SMALL,);
with_a_thousand_states!(("A" | "B" | "C" | "D" | "E" | "F" | "G" | "H" | "I" | "J" | "K" | "L"));

#[test]
fn only_the_large_grammar_is_beyond_the_limit_for_a_fast_path() {
    let moves = |source| sd_grammar::compile_str(source).unwrap().running().move_count();
    assert!(moves(SMALL) < 12_000 && moves(LARGE) > 12_000);
}

#[test]
fn both_make_the_same_values() {
    let text = "do if in let ! of to while do ? 7 x . yield (do (if)) [1+2, 3] <a 1 b = to> 1: a 2: ; 2: b ; \
        3: 1 2 4: a b 3 5: 6: of 7: a 1 b ; 8: a b c ; 9: a: b: c: d: in yield e: 4+5 f: f: g: z";
    let mut sums = [0, 0];
    let small = small::List::parse(text, &mut sums[0]).unwrap();
    let large = large::List::parse(text, &mut sums[1]).unwrap();
    assert_eq!(format!("{small:?}"), format!("{large:?}"));
    assert_eq!((large.item.len(), sums), (30, [3, 3]));
    // Far enough into a text, the large grammar's parser follows chains.
    let (text, mut sums) = (format!("{text} ").repeat(100), [0, 0]);
    let small = small::List::parse(&text, &mut sums[0]).unwrap();
    let large = large::List::parse(&text, &mut sums[1]).unwrap();
    assert!(format!("{small:?}") == format!("{large:?}") && sums == [300, 300]);
    assert!(large::List::parse("[99999999999]", &mut 0).is_err());
}
