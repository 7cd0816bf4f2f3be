//! The `grammar!` macro, and derives that give visitors to your own types.

mod cache;
mod derive;
mod editor;
mod emit;
mod expand;
mod including;
mod names;
mod origin;
mod report;
mod rewrite;
mod runtime_path;
mod source_text;
mod streams;
mod typed;
mod visitors;

use proc_macro::TokenStream;

use crate::visitors::Kind;

/// Turns a grammar into a module with a parser and a typed tree.
///
/// ```
/// sd_macros::grammar! {
///     pub mod calc;
///
///     skip r"\s+";
///     token Num = r"[0-9]+";
///
///     pub Expr = Num
///         | "(" Expr ")"                                 => Group
///         > #[left] lhs:Expr op:("*" | "/") rhs:Expr     => Mul
///         > #[left] lhs:Expr op:("+" | "-") rhs:Expr     => Add;
/// }
///
/// let calc::Expr::Add(add) = calc::Expr::parse("1 + 2 * 3")? else { panic!() };
/// assert_eq!(add.op.text(), "+");
/// # Ok::<(), sd_runtime::Error>(())
/// ```
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    expand::grammar(input.into()).into()
}

/// Gives your own types a visitor that walks them by shared reference.
///
/// Derive it on every type of the tree, and list the others on one of them. Beside that one come a
/// trait `Visit<'ast>`, with a hook for each type, and the free functions that the hooks default to.
///
/// ```
/// use sd_macros::Visit;
///
/// #[derive(Visit)]
/// #[visit(nodes(Name<'a>))]
/// enum Expr<'a> {
///     Number(f64),
///     Call(Name<'a>, Vec<Expr<'a>>),
/// }
///
/// #[derive(Visit)]
/// struct Name<'a>(&'a str);
///
/// struct Names<'ast>(Vec<&'ast str>);
///
/// impl<'ast> Visit<'ast> for Names<'ast> {
///     fn visit_name(&mut self, node: &'ast Name<'ast>) {
///         self.0.push(node.0);
///     }
/// }
///
/// let tree = Expr::Call(Name("f"), vec![Expr::Number(1.0), Expr::Call(Name("g"), vec![])]);
/// let mut names = Names(Vec::new());
/// names.visit_expr(&tree);
/// assert_eq!(names.0, ["f", "g"]);
/// ```
///
/// | Attribute | On | Means |
/// |---|---|---|
/// | `#[visit(nodes(A, B<'a, T>, c::A as Other))]` | one type | This type and those listed have hooks. |
/// | `#[visit(through)]` | a type | It has no hook, and its type parameters are visited: for a wrapper such as `Spanned<T>`. |
/// | `#[visit(skip)]` | a field or variant | The visitor passes it by. |
/// | `#[visit(runtime = path)]` | a type | Where sd-runtime is, if it is not a direct dependency. |
///
/// A field of a type that the visitor does not know is a compile error, so no node is missed.
#[proc_macro_derive(Visit, attributes(visit))]
pub fn derive_visit(input: TokenStream) -> TokenStream {
    derive::expand(Kind::Visit, input.into()).into()
}

/// Gives your own types a visitor that may change them in place.
///
/// It works as [`Visit`](derive@Visit) does, and shares its attributes. The trait is `VisitMut`,
/// with the generics of the type that lists the nodes, and hooks such as
/// `fn visit_expr_mut(&mut self, node: &mut Expr<'a>)`.
#[proc_macro_derive(VisitMut, attributes(visit))]
pub fn derive_visit_mut(input: TokenStream) -> TokenStream {
    derive::expand(Kind::VisitMut, input.into()).into()
}

/// Gives your own types a visitor that takes them apart and builds them again.
///
/// It works as [`Visit`](derive@Visit) does, and shares its attributes. The trait is `Fold`, with
/// the generics of the type that lists the nodes, and hooks such as
/// `fn fold_expr(&mut self, node: Expr<'a>) -> Expr<'a>`.
#[proc_macro_derive(Fold, attributes(visit))]
pub fn derive_fold(input: TokenStream) -> TokenStream {
    derive::expand(Kind::Fold, input.into()).into()
}
