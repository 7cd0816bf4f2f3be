//! The Rust in a grammar means what it does outside: `macro_rules!` fragments stay whole, and a type
//! may hold any constant expression. `.ci/hygiene` runs these again without syn's feature `full`.
#![deny(warnings)]

use std::fmt::Debug;

use sd_macros::{Visit, grammar};

#[derive(Clone, Debug, PartialEq)]
struct Wide<const N: usize>;

impl<const N: usize> Wide<N> {
    fn width(&self) -> usize {
        N
    }
}

fn take<const N: usize>(_: &str, rest: &str) -> Option<usize> {
    (rest.len() >= N).then_some(N)
}

#[test]
fn in_patterns_and_guards() {
    macro_rules! make {
        ($sum:expr, $low:literal, $either:pat, $test:expr, $make:path) => {
            grammar! {
                mod g<i32>;
                token A = n if *n == $sum * 2;
                token B = n if [$sum * 3].contains(n);
                token C = $low..=-5;
                token D = n @ $either if *n != 21;
                token E = n if *n == $low.abs() && $test;
                token F = n if $make(*n) == Some(30) && !$test;
                pub S = A | B | C | D | E | F;
            }
        };
    }
    make!(1 + 2, -8i32, 20 | 21, 1 < 2 || 2 < 1, Option::<i32>::Some);
    let kind = |item| g::S::parse(&[item]).map_or('-', |tree| format!("{tree:?}").remove(0));
    let kinds = [5, 6, 7, 9, -6, 20, 21, 8, 30].map(kind);
    assert_eq!(String::from_iter(kinds), "-A-BCD-E-");
}

#[test]
fn in_types_actions_and_then_paths() {
    macro_rules! make {
        ($sum:expr, $body:block, $then:path) => {
            grammar! {
                mod g;
                token Three = "<" then take::<$sum>;
                token Six = ">" then take::<{ $sum * 2 }>;
                token One = "^" then $then;
                pub All = Array Lent Argument Block Action Body group:(-> [u8; $sum * 2] = "g" => { [0; 6] });
                Array -> [u8; $sum * 2] = Three => { Default::default() };
                Lent -> [&'i str; $sum * 2] = Six => { Default::default() };
                Argument -> Wide<$sum> = One => { Wide };
                Block -> Wide<{ $sum * 2 }> = "b" => { Wide };
                Action -> usize = "a" => { $sum * 2 };
                Body -> usize = "c" => $body;
            }
        };
    }
    make!(1 + 2, { 3 + 3 }, take::<1>);
    let all = g::All::parse("<...>......^.bacg").unwrap();
    let sizes = [all.array.len(), all.lent.len(), all.block.width(), all.action, all.body];
    assert_eq!((sizes, all.argument.width(), all.group.len()), ([6; 5], 3, 6));
}

#[test]
fn in_the_module_line() {
    macro_rules! make {
        ($object:ty, $sum:expr, $visibility:vis, $derive:path, $lifetime:lifetime) => {
            grammar! {
                $visibility mod state(env: (&$object, &[u8; $sum & 6]));
                pub S -> String = "a" => { format!("{:?} {}", env.0, env.1.len()) };
            }
            grammar! {
                #[derive($derive)]
                mod items<&$lifetime [u8; $sum * 2]>;
                token Any = _;
                pub S = Any;
            }
        };
    }
    make!(dyn Debug + Send, 4 | 3, pub(crate), std::cmp::Eq, 'i);
    assert_eq!(state::S::parse("a", (&1, &[0; 6])).unwrap(), "1 6");
    assert!(items::S::parse(&[&[0; 14]]).is_ok());
}

#[test]
fn in_derives() {
    macro_rules! make {
        ($sum:expr, $leaf:ty, $visibility:vis) => {
            #[derive(Visit)]
            #[visit(nodes($leaf))]
            $visibility struct Root<const N: usize = { $sum * 2 }> {
                $visibility leaves: [$leaf; $sum * 2],
                chosen: [$leaf; if BIG { 2 } else { 1 }],
            }
        };
    }
    const BIG: bool = true;
    make!(1 + 2, Leaf<{ 1 + 1 }>, pub(crate));

    #[derive(Visit, Clone, Copy)]
    #[repr(u8)]
    pub(crate) enum Leaf<const N: usize> {
        A = 1 << 2,
        B = if BIG { 2 } else { 3 },
        C = size_of::<Result<u8, u8>>() as u8 + 5,
        D = (1 < 2) as u8,
    }

    struct Count(usize);
    impl Visit<'_, 6> for Count {
        fn visit_leaf(&mut self, _: &Leaf<2>) {
            self.0 += 1;
        }
    }
    let leaves = [Leaf::A, Leaf::A, Leaf::A, Leaf::B, Leaf::C, Leaf::D];
    let mut count = Count(0);
    count.visit_root(&Root { leaves, chosen: [Leaf::A; 2] });
    assert_eq!(count.0, 8);
}

#[test]
fn a_type_may_hold_any_constant_expression() {
    const BIG: bool = true;
    grammar! {
        mod g;
        pub All = A B C D;
        A -> Wide<{ 4 + 4 }> = "a" => { Wide };
        B -> [u8; size_of::<u32>() * 2] = "b" => { [0; 8] };
        C -> [u8; if BIG { 8 } else { 4 }] = "c" => { [0; 8] };
        D -> Vec<[&'i str; match 1 < 2 { true => 8, false => 4 }]> = "d" => { vec![[""; 8]] };
    }
    let all = g::All::parse("abcd").unwrap();
    assert_eq!([all.a.width(), all.b.len(), all.c.len(), all.d[0].len()], [8; 4]);
}
