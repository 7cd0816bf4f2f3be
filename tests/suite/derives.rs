//! `Visit`, `VisitMut` and `Fold` on the user's own types.

mod borrowed {
    use std::borrow::Cow;
    use std::collections::BTreeMap;

    use sd_macros::{Fold, Visit, VisitMut};
    use sd_runtime::{Boxed, List, Span};

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    #[visit(nodes(Expr<'a>, Name<'a>, other::Block<'a>))]
    enum Stmt<'a> {
        Let {
            name: Name<'a>,
            value: Option<Expr<'a>>,
            span: Span,
        },
        Block(other::Block<'a>),
        Hidden(#[visit(skip)] Name<'a>, Name<'a>),
        #[visit(skip)]
        Comment(std::time::Duration, Name<'a>),
        Nothing,
    }

    type Arguments<'a> = Vec<(Option<Name<'a>>, Box<Expr<'a>>)>;

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    enum Expr<'a> {
        Number(i64),
        Text(Cow<'a, str>, String, &'static str, &'a [u8]),
        Variable(Name<'a>),
        Call(Boxed<Self>, Arguments<'a>),
        Pair(Box<[Expr<'a>; 2]>),
        Table(BTreeMap<u8, Expr<'a>>),
        Do(Box<Stmt<'a>>),
    }

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    struct Name<'a>(&'a str);

    mod other {
        #[derive(Debug, PartialEq, sd_macros::Visit, sd_macros::VisitMut, sd_macros::Fold)]
        pub(super) struct Block<'a> {
            pub statements: sd_runtime::List<super::Stmt<'a>>,
        }
    }

    /// Holds `names` in this order, and two more that are skipped.
    fn tree(names: [&str; 7]) -> Stmt<'_> {
        let variable = |index: usize| Expr::Variable(Name(names[index]));
        let table = Expr::Table(BTreeMap::from([(2, variable(5)), (1, variable(4))]));
        let pair = Expr::Pair(Box::new([variable(3), table]));
        let arguments = vec![
            (Some(Name(names[2])), Box::new(pair)),
            (None, Box::new(Expr::Text("a".into(), "b".into(), "c", b"d"))),
            (None, Box::new(Expr::Number(1))),
            (None, Box::new(Expr::Do(Box::new(Stmt::Hidden(Name("skip"), Name(names[6])))))),
        ];
        let value = Some(Expr::Call(Boxed::new(variable(1)), arguments));
        let statements = List::from([
            Stmt::Let { name: Name(names[0]), value, span: Span::default() },
            Stmt::Comment(std::time::Duration::ZERO, Name("skip")),
            Stmt::Nothing,
        ]);
        Stmt::Block(other::Block { statements })
    }

    const LONG: [&str; 7] = ["a1", "b1", "c1", "d1", "e1", "f1", "g1"];
    const SHORT: [&str; 7] = ["a", "b", "c", "d", "e", "f", "g"];

    #[derive(Default)]
    struct Names<'ast>(Vec<&'ast str>);

    impl<'ast> Visit<'ast> for Names<'ast> {
        fn visit_name(&mut self, node: &'ast Name<'ast>) {
            self.0.push(node.0);
        }
    }

    #[test]
    fn one_hook_sees_its_nodes_through_every_container_in_order() {
        let (tree, mut names) = (tree(LONG), Names::default());
        names.visit_stmt(&tree);
        assert_eq!(names.0, LONG);
    }

    #[test]
    fn a_visitor_may_be_a_trait_object() {
        let (tree, mut names) = (tree(LONG), Names::default());
        visit_stmt(&mut names as &mut dyn Visit, &tree);
        assert_eq!(names.0, LONG);
    }

    #[test]
    fn a_hook_decides_whether_to_go_on() {
        struct OutsideCalls(usize);
        impl<'ast> Visit<'ast> for OutsideCalls {
            fn visit_expr(&mut self, node: &'ast Expr<'ast>) {
                if !matches!(node, Expr::Pair(_)) {
                    visit_expr(self, node);
                }
            }
            fn visit_name(&mut self, _: &'ast Name<'ast>) {
                self.0 += 1;
            }
        }
        let mut count = OutsideCalls(0);
        count.visit_stmt(&tree(LONG));
        assert_eq!(count.0, 4);
    }

    struct Shorten;

    impl<'a> VisitMut<'a> for Shorten {
        fn visit_name_mut(&mut self, node: &mut Name<'a>) {
            node.0 = &node.0[..1];
        }
    }

    impl<'a> Fold<'a> for Shorten {
        fn fold_name(&mut self, node: Name<'a>) -> Name<'a> {
            Name(&node.0[..1])
        }
    }

    #[test]
    fn visit_mut_and_fold_change_all_but_the_skipped() {
        let mut changed = tree(LONG);
        Shorten.visit_stmt_mut(&mut changed);
        assert_eq!(changed, tree(SHORT));
        assert_eq!(Shorten.fold_stmt(tree(LONG)), tree(SHORT));
    }
}

mod generic {
    use sd_macros::{Fold, Visit, VisitMut};

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    #[visit(nodes(Self, Op, Note<T> as Remark))]
    enum Term<'a, 'b: 'a, T: Clone = i32, const N: usize = 1>
    where
        T: 'a,
    {
        Leaf(T, [T; N], &'a T, &'a str, &'b str),
        Apply(Spanned<Op>, Vec<(T, Spanned<Box<Self>>)>),
        Noted(Rose<Note<T>>),
    }

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    struct Op(char);

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    struct Note<T>(Option<T>);

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    #[visit(through)]
    struct Spanned<T>(T, std::ops::Range<usize>);

    #[derive(Debug, PartialEq, Visit, VisitMut, Fold)]
    #[visit(through)]
    struct Rose<T> {
        item: T,
        more: Vec<Rose<T>>,
    }

    /// Knows nothing of visitors.
    #[derive(Clone, Debug, PartialEq)]
    struct Opaque(u8);

    fn tree(op: char, note: u8) -> Term<'static, 'static, Opaque> {
        let rose = |more| Rose { item: Note(Some(Opaque(note))), more };
        let leaf = Term::Leaf(Opaque(1), [Opaque(2)], &Opaque(3), "a", "b");
        let operands = [leaf, Term::Noted(rose(vec![rose(vec![])]))];
        let operands = operands.map(|term| (Opaque(0), Spanned(Box::new(term), 0..1)));
        Term::Apply(Spanned(Op(op), 0..1), operands.into())
    }

    #[test]
    fn a_visitor_may_be_generic_too() {
        struct Trace(String);
        impl<'ast, T: Clone + 'ast> Visit<'ast, T, 1> for Trace {
            fn visit_term(&mut self, node: &'ast Term<'ast, 'ast, T>) {
                self.0.push('(');
                visit_term(self, node);
                self.0.push(')');
            }
            fn visit_op(&mut self, node: &'ast Op) {
                self.0.push(node.0);
            }
            fn visit_remark(&mut self, _: &'ast Note<T>) {
                self.0.push('n');
            }
        }
        let mut trace = Trace(String::new());
        trace.visit_term(&tree('+', 1));
        assert_eq!(trace.0, "(+()(nn))");
    }

    #[test]
    fn changes_reach_through_wrappers() {
        struct Change;
        impl<'a, 'b: 'a> VisitMut<'a, 'b, Opaque, 1> for Change {
            fn visit_remark_mut(&mut self, node: &mut Note<Opaque>) {
                node.0 = Some(Opaque(9));
            }
        }
        impl<'a, 'b: 'a> Fold<'a, 'b, Opaque, 1> for Change {
            fn fold_op(&mut self, _: Op) -> Op {
                Op('*')
            }
        }
        let mut changed = Change.fold_term(tree('+', 1));
        Change.visit_term_mut(&mut changed);
        assert_eq!(changed, tree('*', 9));
    }
}

#[test]
fn types_may_be_local_shared_and_called_anything() {
    use std::rc::Rc;

    #[derive(sd_macros::Visit)]
    #[visit(nodes(V, Never))]
    struct List<'ast, T>(T, Option<Rc<List<'ast, T>>>, &'ast [V], Option<Never>);

    #[derive(sd_macros::Visit)]
    struct V {
        r#type: u8,
    }

    #[derive(sd_macros::Visit)]
    enum Never {}

    struct Sum(u8);
    impl<'ast> Visit<'ast, ()> for Sum {
        fn visit_v(&mut self, node: &'ast V) {
            self.0 += node.r#type;
        }
    }
    let leaves = [V { r#type: 1 }, V { r#type: 2 }];
    let tail = Rc::new(List((), None, &leaves[..1], None));
    let mut sum = Sum(0);
    sum.visit_list(&List((), Some(tail), &leaves, None));
    assert_eq!(sum.0, 4);
}
