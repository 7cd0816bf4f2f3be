//! Trees that outlive their input.

use sd_runtime::OwnedToken;

use crate::token_values::Tok;

sd_macros::grammar! {
    #[owned]
    #[derive(Visit, VisitMut, Fold, Eq, Hash, PartialOrd, Ord)]
    pub mod g;
    skip " ";
    token Name = r"[a-zé]+";
    pub Expr = Name
        | "(" [head:Name] ":" tail:Name* ")" => List
        | "[" (key:Name "=" value:Expr ";")* "]" => Map
        > #[left] lhs:Expr op:"+" rhs:Expr => Add;
}

#[derive(Default)]
struct Texts(Vec<String>);

impl<'ast> g::visit::Visit<'ast> for Texts {
    fn visit_token(&mut self, token: &'ast OwnedToken) {
        self.0.push(token.text().to_owned());
    }
}

struct Blank;

impl g::visit_mut::VisitMut for Blank {
    fn visit_token_mut(&mut self, token: &mut OwnedToken) {
        *token = OwnedToken::default();
    }
}

fn texts(tree: &g::Expr) -> Vec<String> {
    let mut texts = Texts::default();
    g::visit::Visit::visit_expr(&mut texts, tree);
    texts.0
}

#[test]
fn a_tree_goes_to_another_thread_without_its_text() {
    let long = "é".repeat(40);
    let tree = g::Expr::parse(&format!("(a: b {long}) + [k = v;] + z")).unwrap();
    let mut tree = std::thread::spawn(move || tree).join().unwrap();
    assert_eq!(texts(&tree), ["a", "b", &long, "+", "k", "v", "+", "z"]);
    g::visit_mut::VisitMut::visit_expr_mut(&mut Blank, &mut tree);
    assert_eq!(texts(&tree), [""; 8]);
}

#[test]
fn tokens_keep_their_methods_and_traits() {
    let g::Expr::Name(name) = g::Expr::parse(" été").unwrap() else { panic!() };
    assert_eq!((name.span().range(), name.is_missing()), (1..6, false));
    assert_eq!(format!("{name:>4} {name:?}"), " été \"été\"@1..6");
    // What follows a token in the text is no part of it.
    let first = |text: &str| match g::Expr::parse(&format!("{text:40}")).unwrap() {
        g::Expr::Add(add) => add.lhs.clone(),
        other => other,
    };
    assert_eq!(first("a + b"), first("a"));
    assert!(first("a") < first("b"));
    let (repaired, _) = g::Expr::parse_recovering("[k = ;]");
    assert_eq!(texts(&repaired.unwrap()), ["k", ""]);
}

#[test]
fn a_deep_tree_is_cloned_compared_and_dropped() {
    let tree = g::Expr::parse(&vec!["a"; 100_000].join("+")).unwrap();
    assert!(tree.clone() == tree);
    assert_eq!(texts(&tree).len(), 199_999);
}

sd_macros::grammar! {
    #[owned]
    #[derive(Visit)]
    mod lexed<Tok<'s>>;
    token Word = Tok::Word(_);
    pub Words = Word+;
}

#[test]
fn a_token_owns_a_copy_of_its_item() {
    let words: lexed::Words<'static> = lexed::Words::parse(&vec![Tok::Word("a"); 2]).unwrap();
    assert_eq!((words.word[1].item(), words.word[1].span().range()), (Some(&Tok::Word("a")), 1..2));
}
