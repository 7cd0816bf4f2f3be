//! Trees far deeper than the stack, on a small thread.

use std::fmt::{self, Debug, Write};
use std::hash::{BuildHasher, Hash, RandomState};

use sd_macros::grammar;
use sd_runtime::{Boxed, List, Token};

const MILLION: usize = 1_000_000;

pub fn on_a_small_thread(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

/// Whether too small a margin overflows depends on where the stack's end falls between two guards.
fn from_many_depths(work: fn()) {
    fn go_down(steps: u32, work: fn()) {
        let padding = [0u8; 32 << 10];
        work();
        if steps > 0 {
            go_down(steps - 1, work);
        }
        std::hint::black_box(&padding);
    }
    on_a_small_thread(move || go_down(12, work));
}

/// Counts what is written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

fn clone_compare_and_print<T: Clone + PartialEq + Debug>(tree: &T, depth: usize) {
    let copy = tree.clone();
    assert!(copy == *tree);
    let mut length = Length(0);
    write!(length, "{copy:?}").unwrap();
    assert!(length.0 > depth);
}

grammar! {
    #[derive(Visit, VisitMut, Fold, Eq, Hash, PartialOrd, Ord)]
    pub mod calc;
    token Num = r"[0-9]+";

    pub Expr = Num
        | "(" Expr ")" => Group
        | "[" Expr* "]" => Array
        > #[left] lhs:Expr "+" rhs:Expr => Add;
}

struct Count(usize);

impl<'ast> calc::visit::Visit<'ast> for Count {
    fn visit_expr(&mut self, node: &'ast calc::Expr<'ast>) {
        self.0 += 1;
        calc::visit::visit_expr(self, node);
    }
}

impl<'i> calc::visit_mut::VisitMut<'i> for Count {
    fn visit_token_mut(&mut self, _: &mut Token<'i>) {
        self.0 += 1;
    }
}

impl<'i> calc::fold::Fold<'i> for Count {
    fn fold_token(&mut self, node: Token<'i>) -> Token<'i> {
        self.0 += 1;
        node
    }
}

fn parse_and_use(text: String, expressions: usize) {
    on_a_small_thread(move || {
        let (tree, mut count) = (calc::Expr::parse(&text).unwrap(), Count(0));
        calc::visit::Visit::visit_expr(&mut count, &tree);
        assert_eq!(count.0, expressions);
        clone_compare_and_print(&tree, MILLION);
    });
}

#[test]
fn a_sum_of_a_million_terms() {
    parse_and_use("1+".repeat(MILLION - 1) + "1", 2 * MILLION - 1);
}

#[test]
fn a_million_nested_brackets() {
    parse_and_use("(".repeat(MILLION) + "1" + &")".repeat(MILLION), MILLION + 1);
}

#[test]
fn a_million_nested_lists() {
    parse_and_use("[".repeat(MILLION) + &"]".repeat(MILLION), MILLION);
}

#[test]
fn the_other_traits_and_visitors_go_as_deep() {
    fn order_and_hash(tree: &(impl Ord + Hash + Clone)) {
        let (copy, hasher) = (tree.clone(), RandomState::new());
        assert!(copy.cmp(tree).is_eq() && copy <= *tree);
        assert_eq!(hasher.hash_one(&copy), hasher.hash_one(tree));
    }
    on_a_small_thread(|| {
        let depth = 30_000;
        let text =
            "(".repeat(depth) + &"[".repeat(depth) + "1" + &"]".repeat(depth) + &")".repeat(depth);
        let (mut tree, mut count) = (calc::Expr::parse(&text).unwrap(), Count(0));
        order_and_hash(&tree);
        calc::visit_mut::VisitMut::visit_expr_mut(&mut count, &mut tree);
        calc::fold::Fold::fold_expr(&mut count, tree);
        assert_eq!(count.0, 2);
    });
}

#[test]
fn a_deep_tree_is_dropped_when_an_error_follows_it() {
    on_a_small_thread(|| {
        let text = "1+".repeat(100_000) + "?";
        assert_eq!(calc::Expr::parse(&text).unwrap_err().column(), text.len());
    });
}

#[test]
fn big_nodes_get_more_room() {
    #[derive(Clone, Debug, PartialEq)]
    struct Big(Option<Boxed<Big>>, List<Big>, [u64; 8_000]);

    from_many_depths(|| {
        let mut tree = Big(None, List::new(), [0; 8_000]);
        for _ in 0..20 {
            tree = Big(Some(Boxed::new(tree)), List::new(), [1; 8_000]);
            tree = Big(None, vec![tree].into(), [2; 8_000]);
        }
        clone_compare_and_print(&tree, 40);
    });
}

#[test]
fn long_unboxed_chains_get_more_room() {
    #[derive(Clone, Debug, PartialEq, Default)]
    struct Link<T>(T, [u64; 8]);
    type Four<T> = Link<Link<Link<Link<T>>>>;
    type Twenty<T> = Four<Four<Four<Four<Four<T>>>>>;
    type Eighty<T> = Twenty<Twenty<Twenty<Twenty<T>>>>;
    #[derive(Clone, Debug, PartialEq, Default)]
    struct Chain(Eighty<Option<Boxed<Chain>>>);

    macro_rules! innermost {
        ($place:expr;) => { $place };
        ($place:expr; $four:tt $($more:tt)*) => { innermost!($place.0.0.0.0; $($more)*) };
    }
    from_many_depths(|| {
        let mut tree = Chain::default();
        for _ in 0..50 {
            let mut outer = Chain::default();
            innermost!(outer.0; 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4 4) = Some(Boxed::new(tree));
            tree = outer;
        }
        clone_compare_and_print(&tree, 50);
    });
}

#[test]
fn derived_visitors_go_as_deep() {
    #[derive(sd_macros::Visit, sd_macros::VisitMut, sd_macros::Fold)]
    #[visit(nodes(Self))]
    enum Own {
        Leaf(usize),
        Plain(Box<Own>),
        Many(Vec<Own>),
    }

    struct Bump(usize);
    impl<'ast> Visit<'ast> for Bump {
        fn visit_own(&mut self, node: &'ast Own) {
            self.0 += 1;
            visit_own(self, node);
        }
    }
    impl VisitMut for Bump {
        fn visit_own_mut(&mut self, node: &mut Own) {
            self.0 += 1;
            visit_own_mut(self, node);
        }
    }
    /// `Box` and `Vec` would overflow in `Drop`, so this takes the tree apart.
    impl Fold for Bump {
        fn fold_own(&mut self, node: Own) -> Own {
            self.0 += 1;
            fold_own(self, node);
            Own::Leaf(self.0)
        }
    }

    on_a_small_thread(|| {
        let boxes = (0..50_000).fold(Own::Leaf(0), |inner, _| Own::Plain(Box::new(inner)));
        let mut tree = (0..50_000).fold(boxes, |inner, _| Own::Many(vec![inner]));
        let mut bump = Bump(0);
        bump.visit_own(&tree);
        bump.visit_own_mut(&mut tree);
        assert!(matches!(bump.fold_own(tree), Own::Leaf(300_003)));
    });
}
