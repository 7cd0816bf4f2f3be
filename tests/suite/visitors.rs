//! `Visit`, `VisitMut` and `Fold` from the module line.

use sd_macros::grammar;
use sd_runtime::Token;

use self::calc::fold::{self, Fold};
use self::calc::visit::{self, Visit};
use self::calc::visit_mut::{self, VisitMut};
use self::calc::{Expr, ExprAdd, ExprCall};

grammar! {
    #[derive(Visit, VisitMut, Fold)]
    pub mod calc;
    skip " ";
    token Num = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Expr = Num
        | "(" Expr ")" => Group
        | Name "(" (args:(key:Name "=" Expr) % ",")? ")" Suffix? => Call
        | Length
        > #[left] lhs:Expr op:("+" | "-") rhs:Expr => Add;
    Suffix = "." Name Suffix?;
    pub Length -> usize = "#" Name => { name.text().len() };
}

#[derive(Default)]
struct Tokens<'ast>(Vec<&'ast str>);

impl<'ast> Visit<'ast> for Tokens<'ast> {
    fn visit_token(&mut self, node: &'ast Token<'ast>) {
        self.0.push(node.text());
    }
}

fn tokens(expr: &Expr) -> String {
    let mut tokens = Tokens::default();
    tokens.visit_expr(expr);
    tokens.0.join(" ")
}

#[test]
fn the_defaults_reach_every_kept_token_in_order() {
    let expr = Expr::parse("1 + f(a = 2, b = (3 - #ab)).x.y").unwrap();
    assert_eq!(tokens(&expr), "1 + f a 2 b 3 - x y");
}

#[test]
fn a_hook_may_keep_nodes_and_goes_on_through_its_free_function() {
    struct OutsideCalls<'ast>(Vec<&'ast ExprAdd<'ast>>);
    impl<'ast> Visit<'ast> for OutsideCalls<'ast> {
        fn visit_expr_add(&mut self, node: &'ast ExprAdd<'ast>) {
            self.0.push(node);
            visit::visit_expr_add(self, node);
        }
        fn visit_expr_call(&mut self, _: &'ast ExprCall<'ast>) {}
    }
    let expr = Expr::parse("(1 - 2) + f(a = 3 + 4)").unwrap();
    let mut sums = OutsideCalls(Vec::new());
    (&mut sums as &mut dyn Visit).visit_expr(&expr);
    assert_eq!(sums.0.iter().map(|sum| sum.span.range()).collect::<Vec<_>>(), [0..22, 1..6]);
}

#[test]
fn visit_mut_can_put_in_a_subtree_that_it_holds() {
    struct Substitute<'i>(Expr<'i>);
    impl<'i> VisitMut<'i> for Substitute<'i> {
        fn visit_expr_mut(&mut self, node: &mut Expr<'i>) {
            match node {
                Expr::Num(number) if number.text() == "0" => *node = self.0.clone(),
                _ => visit_mut::visit_expr_mut(self, node),
            }
        }
    }
    let mut expr = Expr::parse("0 + f(a = 0, b = 1)").unwrap();
    Substitute(Expr::parse("7 - 8").unwrap()).visit_expr_mut(&mut expr);
    assert_eq!(tokens(&expr), "7 - 8 + f a 7 - 8 b 1");
}

#[test]
fn fold_rebuilds_the_tree() {
    struct Identity;
    impl Fold<'_> for Identity {}

    struct KeepLeft;
    impl<'i> Fold<'i> for KeepLeft {
        fn fold_expr(&mut self, node: Expr<'i>) -> Expr<'i> {
            match fold::fold_expr(self, node) {
                Expr::Add(sum) => sum.into_inner().lhs,
                other => other,
            }
        }
    }
    let expr = Expr::parse("f(a = 1 + 2 + 3, b = #c).x.y - 4").unwrap();
    assert_eq!(Identity.fold_expr(expr.clone()), expr);
    assert_eq!(tokens(&KeepLeft.fold_expr(expr)), "f a 1 b x y");
}

#[test]
fn a_hook_for_a_rule_gives_way_to_the_one_for_tokens() {
    grammar! {
        #[derive(Visit)]
        mod clash;
        pub V = Token visit Self;
        Token = r"t";
        visit = r"v";
        Self = r"s";
    }
    struct Trace(String);
    impl<'ast> clash::visit::Visit<'ast> for Trace {
        fn visit_token(&mut self, node: &'ast Token<'ast>) {
            self.0 += node.text();
        }
        fn visit_token_(&mut self, _: &'ast clash::Token<'ast>) {
            self.0 += "rule ";
        }
    }
    let mut trace = Trace(String::new());
    clash::visit::visit_v(&mut trace, &clash::V::parse("tvs").unwrap());
    assert_eq!(trace.0, "rule vs");
}
