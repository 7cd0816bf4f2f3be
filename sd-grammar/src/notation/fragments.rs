//! Makes the fragments of a `macro_rules!` keep their meaning in the Rust that is passed on.
//!
//! A fragment such as `$e` arrives in an invisible group. rustc ignores such a group once a
//! procedural macro has handled it, so with `1 + 2` for `$e`, `$e * 2` would be 5. Where the
//! grouping matters it is made visible.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use crate::collections::{CollectVec, PushAll};

/// A pattern or an expression, with parentheses around each fragment that an operator could split.
pub fn grouped(code: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = code.into_iter().collect_vec();
    let separates = |tree: Option<&TokenTree>| tree.is_none() || is_one_of(tree, ",;");
    let mut output = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let (before, after) = (trees[..index].last(), &trees[index + 1..]);
                let is_alone = separates(before) && separates(after.first());
                let inside = grouped(group.stream());
                if is_alone || is_unit(&inside, after) {
                    output.extend(inside);
                } else {
                    output.extend([visible(Delimiter::Parenthesis, inside, group)]);
                }
            }
            TokenTree::Group(group) => output.extend([refilled(group, grouped(group.stream()))]),
            _ => output.extend([tree.clone()]),
        }
    }
    output
}

/// Whether the fragment holds together as it is, or is of a kind that cannot stand in parentheses.
fn is_unit(fragment: &TokenStream, after: &[TokenTree]) -> bool {
    let trees: Vec<TokenTree> = fragment.clone().into_iter().collect_vec();
    match &trees[..] {
        [] | [_] => true,
        // `-1` may bound a range, but `-1.abs()` is not `(-1).abs()`.
        [minus, TokenTree::Literal(_)] if is_one_of(Some(minus), "-") => {
            !is_one_of(after.first(), ".") || is_one_of(after.get(1), ".")
        }
        [first, ..] => {
            is_one_of(Some(first), "'#")
                || is_word(first, &["pub", "let", "fn", "struct", "enum", "impl", "use"])
                || trees.iter().any(|tree| is_one_of(Some(tree), ";"))
                || is_path(&trees)
        }
    }
}

/// `a::B`, `Vec<T>` or `<T as U>::V`, but not `a < b`.
fn is_path(trees: &[TokenTree]) -> bool {
    let mut angles = Angles::default();
    let mut after_name = false;
    let fits = trees.iter().all(|tree| {
        let was_inside = angles.is_open();
        angles.pass(tree);
        let is_name = !angles.is_open() && matches!(tree, TokenTree::Ident(_));
        let follows_name = std::mem::replace(&mut after_name, is_name || was_inside);
        was_inside || is_one_of(Some(tree), ":<") || is_name && !follows_name
    });
    fits && !angles.is_open()
}

/// The constant expressions of some types, taken out so that syn can parse the rest: without its
/// feature `full`, which would slow every user's build, it knows only a few kinds of expression.
#[derive(Default)]
pub struct Constants(Vec<TokenStream>);

const PLACEHOLDER: &str = "__SD_CONSTANT_";

impl Constants {
    /// Types, or an item that holds types, with a name in place of each constant expression and with
    /// no invisible group left.
    pub fn take_from(&mut self, types: TokenStream) -> TokenStream {
        let mut output: Vec<TokenTree> = Vec::new();
        let mut angles = Angles::default();
        let mut trees = types.into_iter();
        while let Some(tree) = trees.next() {
            angles.pass(&tree);
            let is_argument = angles.is_open() && is_one_of(output.last(), "<,=");
            match tree {
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    output.push_all(self.fragment(&group, is_argument));
                }
                TokenTree::Group(group) if is_one_of(output.last(), "!") => {
                    output.push(refilled(&group, grouped(group.stream())));
                }
                TokenTree::Group(group) if is_argument && group.delimiter() == Delimiter::Brace => {
                    output.push(self.name(grouped(TokenTree::from(group).into())));
                }
                TokenTree::Group(group) => {
                    output.push(refilled(&group, self.take_from(group.stream())));
                }
                // All the rest is the length of an array.
                _ if is_one_of(Some(&tree), ";") => {
                    let length = grouped(trees.by_ref().collect());
                    output.push(tree);
                    output.push_all((!length.is_empty()).then(|| self.name(length)));
                }
                _ => output.push(tree),
            }
        }
        output.into_iter().collect()
    }

    fn fragment(&mut self, fragment: &Group, is_argument: bool) -> TokenStream {
        let before = self.0.len();
        let inside = self.take_from(fragment.stream());
        let mut outermost = inside.clone().into_iter().take_while(|it| !is_one_of(Some(it), "<"));
        if outermost.any(|tree| is_word(&tree, &["dyn", "impl"])) {
            return visible(Delimiter::Parenthesis, inside, fragment).into();
        }
        if is_argument && is_expression(&inside) {
            self.0.truncate(before);
            let block = visible(Delimiter::Brace, grouped(fragment.stream()), fragment);
            return self.name(block.into()).into();
        }
        inside
    }

    fn name(&mut self, expression: TokenStream) -> TokenTree {
        self.0.push(expression);
        Ident::new(&format!("{PLACEHOLDER}{}", self.0.len() - 1), Span::call_site()).into()
    }

    /// `tokens` with each expression in place of its name.
    pub fn put_back(&self, tokens: TokenStream) -> TokenStream {
        if self.0.is_empty() {
            return tokens;
        }
        let named = |name: &Ident| {
            self.0.get(name.to_string().strip_prefix(PLACEHOLDER)?.parse::<usize>().ok()?)
        };
        let restored = |tree| match &tree {
            TokenTree::Ident(name) => named(name).cloned().unwrap_or_else(|| tree.into()),
            TokenTree::Group(group) => refilled(group, self.put_back(group.stream())).into(),
            _ => TokenStream::from(tree),
        };
        tokens.into_iter().flat_map(restored).collect()
    }
}

/// Whether a generic argument needs braces. syn reads `N + M` as a trait object without `dyn`.
fn is_expression(argument: &TokenStream) -> bool {
    use syn::{GenericArgument, Type};

    !matches!(
        syn::parse2(argument.clone()),
        Ok(GenericArgument::Lifetime(_) | GenericArgument::Const(syn::Expr::Lit(_)))
    ) && matches!(syn::parse2(argument.clone()), Err(_) | Ok(Type::TraitObject(_)))
}

/// Counts the `<` that are open.
#[derive(Default)]
pub struct Angles {
    open: usize,
    after_minus: bool,
}

impl Angles {
    pub fn pass(&mut self, tree: &TokenTree) {
        if is_one_of(Some(tree), "<") {
            self.open += 1;
        } else if is_one_of(Some(tree), ">") && !self.after_minus {
            self.open = self.open.saturating_sub(1);
        }
        self.after_minus = is_one_of(Some(tree), "-");
    }

    pub fn is_open(&self) -> bool {
        self.open > 0
    }
}

/// Whether the tree is one of these marks of punctuation.
pub fn is_one_of(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

pub fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
}

/// The group with other tokens in it.
pub fn refilled(group: &Group, inside: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), inside);
    copy.set_span(group.span());
    copy.into()
}

/// The brackets are the macro's own, so that no lint calls them needless.
fn visible(delimiter: Delimiter, inside: TokenStream, fragment: &Group) -> TokenTree {
    let mut group = Group::new(delimiter, inside);
    group.set_span(fragment.span().resolved_at(Span::mixed_site()));
    group.into()
}

/// The names of the lifetimes that a type uses and no `for<…>` in it declares, each once.
pub fn free_lifetimes(ty: TokenStream) -> Vec<Ident> {
    let (mut free, mut bound) = (Vec::new(), Vec::new());
    let (mut pending, mut is_in_binder) = (vec![ty.into_iter()], false);
    let mut previous = None;
    while let Some(innermost) = pending.last_mut() {
        let Some(tree) = innermost.next() else {
            pending.pop();
            continue;
        };
        match &tree {
            TokenTree::Group(group) => pending.push(group.stream().into_iter()),
            TokenTree::Ident(name) if is_one_of(previous.as_ref(), "'") => {
                if is_in_binder {
                    bound.push(name.clone());
                } else if name != "static" && name != "_" && !free.contains(name) {
                    free.push(name.clone());
                }
            }
            _ if is_one_of(Some(&tree), ">") => is_in_binder = false,
            _ => is_in_binder |= is_word(&tree, &["for"]),
        }
        previous = Some(tree);
    }
    free.retain(|name| !bound.contains(name));
    free
}
