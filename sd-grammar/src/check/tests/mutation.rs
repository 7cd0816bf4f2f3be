//! Whatever is done to a grammar's tokens, `read` returns, and any model it gives is well formed.

use fastrand::Rng;
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::diagnostic::any_error;
use crate::model::*;

const SEEDS: [&str; 2] = [
    r#"#[derive(Visit)] #[ignore_case] pub(crate) mod m(env: &mut Env);
       skip r"\s+", nested("/*", "*/"), '#' then a::b;
       token Digits = r"\d+"; token Float = Digits{1,2} "." [Digits] !"."; token Plus = "+";
       #[name = "a name"] token Name = r"\w+" - keywords - ("if" | Plus); token Alias = Name;
       /** Doc. */ pub E = Float | "(" args:E %% "," ")" => Call > #[left] E op:(Plus | '-') E;
       pub V -> Vec<u8> ::= xs:(-> u8 = Alias !r"a" => { 1 })* { D } => { xs } | V.
       #[inline] #[skip()] In<T> = "<" T ">" | Plus; L<T> -> Vec<T> = t:T* In<T> => { t };
       E |= #[level(Call)] In<x:E> > L<(E | "?")>;
       diagram { entry D = 1, 'a; 1 -> x:E -> 'a -> !"(" -> 2 -> 1; exit 2. }"#,
    r#"#[allow(unused)] mod m<Tok<'i>>; token "+" = Tok::Plus; token N = Tok::N(n) if n.ok();
       pub S = #[prefer] N % "+" | pair:(N S){0,2};"#,
];

fn mutate(tokens: TokenStream, spares: &[TokenTree], rng: &mut Rng) -> TokenStream {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    let spare = spares[rng.usize(..spares.len())].clone();
    if trees.is_empty() {
        return spare.into();
    }
    let (at, other) = (rng.usize(..trees.len()), rng.usize(..trees.len()));
    match (&trees[at], rng.u8(..12)) {
        (TokenTree::Group(group), 0..9) => {
            trees[at] = Group::new(group.delimiter(), mutate(group.stream(), spares, rng)).into();
        }
        (_, 0..3) => drop(trees.remove(at)),
        (_, 3..6) => trees.insert(at, spare),
        (_, 6..9) => trees[at] = spare,
        (_, 9..11) => trees.swap(at, other),
        _ => trees.truncate(at),
    }
    trees.into_iter().collect()
}

fn check_expr(grammar: &Grammar, expr: &Expr, parent: Option<AlternativeId>) {
    let inner = |expr: &Expr| check_expr(grammar, expr, parent);
    match &expr.kind {
        ExprKind::Leaf(leaf) => match leaf.symbol {
            Symbol::Token(id) => assert!(grammar.tokens[id].in_rule),
            Symbol::Rule(id) => assert!(id.index() < grammar.rules.len()),
        },
        ExprKind::Group(id) => assert_eq!(Some(grammar.groups[*id].parent), parent),
        ExprKind::If(Condition::At { .. }) => {}
        ExprKind::Not(tokens) | ExprKind::If(Condition::Before(tokens)) => {
            assert!(tokens.iter().all(|&id| grammar.tokens[id].in_rule))
        }
        ExprKind::Sequence(items) | ExprKind::Choice(items) | ExprKind::Counted(items, _) => {
            items.iter().for_each(inner)
        }
        ExprKind::Repeat(item, _) | ExprKind::Scoped(item, _) => inner(item),
        ExprKind::Separated { item, separator, .. } => {
            [&**item, separator].into_iter().for_each(inner)
        }
    }
}

fn check_pattern(grammar: &Grammar, pattern: &Pattern, tokens_entered: usize) {
    assert!(tokens_entered <= grammar.tokens.len(), "tokens form a cycle");
    let inner = |pattern: &Pattern| check_pattern(grammar, pattern, tokens_entered);
    match &pattern.kind {
        PatternKind::Token(id) => match &grammar.tokens[*id].kind {
            TokenKind::Text(part) => check_pattern(grammar, &part.pattern, tokens_entered + 1),
            _ => panic!("a part of a token is not text"),
        },
        PatternKind::Sequence(items) | PatternKind::Choice(items) => items.iter().for_each(inner),
        PatternKind::Repeat(item, _) | PatternKind::Counted(item, _) => inner(item),
        PatternKind::Separated { item, separator, .. } => {
            [&**item, separator].into_iter().for_each(inner)
        }
        PatternKind::Literal(text) => assert!(!text.is_empty()),
        PatternKind::Regex(_) | PatternKind::Nested { .. } => {}
    }
}

fn check_model(grammar: &Grammar) {
    for owner in grammar.owners() {
        assert!(!grammar.alternatives_of(owner).is_empty());
        for &id in grammar.alternatives_of(owner) {
            let alternative = &grammar.alternatives[id];
            assert_eq!(alternative.owner, owner);
            assert!(alternative.level < grammar.rules[grammar.rule_of(id)].levels.len());
            assert!(alternative.action.is_none() || grammar.output_of(owner).is_some());
            match &alternative.body {
                Body::Expr(expr) => check_expr(grammar, expr, Some(id)),
                Body::Entry { component, starts } => {
                    let count = grammar.components[*component].nodes.len();
                    assert!(!starts.is_empty() && starts.iter().all(|&start| start < count));
                }
            }
        }
    }
    for arc in grammar.components.iter().flat_map(|component| &component.arcs) {
        check_expr(grammar, &arc.carries, None);
    }
    for token in &grammar.tokens {
        if let TokenKind::Text(matcher) = &token.kind {
            check_pattern(grammar, &matcher.pattern, 0);
        }
    }
    crate::fields::all(grammar, &crate::written::Written::new(grammar), &mut Vec::new());
}

#[test]
fn mutated_grammars_give_well_formed_models() {
    let mut rng = Rng::with_seed(1);
    let seeds = SEEDS.map(|seed| {
        super::accepted(seed);
        seed.parse::<TokenStream>().unwrap()
    });
    let oddities: TokenStream = r#"b"x" 1.5 3. "" r#_x () [] {} entry exit 'n $"#.parse().unwrap();
    let spares: Vec<TokenTree> = seeds.iter().cloned().chain([oddities]).flatten().collect();
    let (mut sound, mut refused) = (0, 0);
    for round in 0..4000 {
        let mut tokens = seeds[usize::from(round % 4 == 0)].clone();
        for _ in 0..rng.usize(1..5) {
            tokens = mutate(tokens, &spares, &mut rng);
        }
        let (grammar, diagnostics) = crate::read(tokens);
        grammar.iter().for_each(check_model);
        if any_error(&diagnostics) {
            refused += 1;
        } else {
            assert!(grammar.unwrap().start_rules().next().is_some());
            sound += 1;
        }
    }
    assert!(sound > 20 && refused > 2000, "{sound} sound, {refused} refused");
}
