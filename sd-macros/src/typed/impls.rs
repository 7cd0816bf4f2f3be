//! `span`, `Debug`, `Clone` and `PartialEq` for a type of the tree.
//!
//! The traits behave as the derives do. But a large grammar has thousands of types, and checking
//! these four functions is most of what rustc does for it, so each is as short as can be. They say
//! `Name::Variant` since `Self::Variant` costs the borrow checker a constraint, and
//! `==` since a call of `eq` costs more.
//!
//! Only a derived `PartialEq` lets a constant be a pattern. That is no loss: every node has a
//! `Span`, and users cannot make one in a constant.

use sd_grammar::collections::CollectVec;
use syn::Lifetime;
use syn::ext::IdentExt;

use super::generics;
use super::plan::{Content, Form, Node, Part, Plan};

/// With this many variants that hold a token, two more functions are less code than their arms.
const MIN_TOKENS_TO_NUMBER: usize = 6;

/// The body of each function.
struct Bodies {
    span: String,
    /// Those of `Debug`, `Clone` and `PartialEq`, unless they are derived.
    traits: Option<[String; 3]>,
    /// More functions of the type's own.
    helpers: String,
}

/// Whether the enum treats its tokens alike, through their variants' positions.
pub fn numbers_tokens(node: &Node) -> bool {
    matches!(node.form, Form::Enum)
        && node.parts.iter().filter(|part| part.is_token()).count() >= MIN_TOKENS_TO_NUMBER
}

/// The source text, and whether it leaves the traits to their derives.
pub fn of(plan: &Plan, node: &Node, of_token: &[Lifetime]) -> (String, bool) {
    let Bodies { span, traits, helpers } = match node.form {
        Form::Enum => of_enum(plan, node, of_token),
        _ => of_struct(node),
    };
    let generics = generics(&node.lifetimes, None).to_string();
    let ty = format!("{}{generics}", node.name);
    let mut code = format!(
        "impl{generics} {ty} {{
            /// Where the node stands in the input.
            #[inline] pub fn span(&self) -> __sd::Span {{ {span} }}
            {helpers}
        }}"
    );
    let Some([debug, clone, eq]) = traits else { return (code, true) };
    for (name, signature, body) in [
        ("Debug", "fmt(&self, __f: &mut __private::Formatter<'_>) -> __private::Result", debug),
        ("Clone", "clone(&self) -> Self", clone),
        ("PartialEq", "eq(&self, __other: &Self) -> __private::bool", eq),
    ] {
        code += &format!(
            "impl{generics} __private::{name} for {ty} {{ #[inline] fn {signature} {{ {body} }} }}"
        );
    }
    (code, false)
}

fn of_struct(node: &Node) -> Bodies {
    let (span, helpers) = ("self.span".to_owned(), String::new());
    // A derive explains best that a type of the user's lacks a trait.
    if node.parts.iter().any(|part| matches!(part.content, Content::User(_))) {
        return Bodies { span, traits: None, helpers };
    }
    let name = &node.name;
    let mut labels = name.unraw().to_string();
    let (mut shown, mut cloned, mut compared) = (String::new(), String::new(), String::new());
    for part in &node.parts {
        let field = part.name.to_string();
        labels = labels + " " + field.trim_start_matches("r#");
        shown += &format!("&self.{field},");
        compared += &format!(" && self.{field} == __other.{field}");
        if !part.is_copy() {
            cloned += &format!("{field}: __Clone::clone(&self.{field}),");
        }
    }
    let debug = match node.parts.is_empty() {
        true => format!(r#"__debug_empty(__f, "{labels}", self.span)"#),
        false => format!(r#"__debug_struct(__f, "{labels}", &[{shown}], self.span)"#),
    };
    let clone = format!("{name} {{ {cloned} ..*self }}");
    let eq = format!("__same_span(self.span, __other.span) {compared}");
    Bodies { span, traits: Some([debug, clone, eq]), helpers }
}

fn of_enum(plan: &Plan, node: &Node, of_token: &[Lifetime]) -> Bodies {
    let (name, is_numbered) = (node.name.to_string(), numbers_tokens(node));
    let [mut span, mut debug, mut clone, mut eq] = [const { String::new() }; 4];
    for part in node.parts.iter().filter(|part| !(is_numbered && part.is_token())) {
        let (path, label) = (format!("{name}::{}", part.name), part.name.unraw());
        let is_struct = |held: usize| matches!(plan.nodes[held].form, Form::Struct(_));
        let call =
            if matches!(part.content, Content::Node(it) if is_struct(it)) { "" } else { "()" };
        span += &format!("{path}(ref __a) => __a.span{call},");
        debug += &format!(r#"{path}(ref __a) => ("{label}", __a),"#);
        clone += &match part.is_copy() {
            true => format!("{path}(__a) => {path}(__a),"),
            false => format!("{path}(ref __a) => {path}(__Clone::clone(__a)),"),
        };
        eq += &format!("({path}(__a), {path}(__b)) => *__a == *__b,");
    }
    let mut helpers = String::new();
    if is_numbered {
        let labels = node.parts.iter().map(|part| part.name.unraw().to_string());
        let (labels, width) = padded(&labels.collect_vec());
        span += "_ => self.__token().1.span(),";
        debug += &format!(r#"_ => __private::nth_label("{labels}", {width}, self.__token()),"#);
        clone += &format!("_ => {name}::__of_token(self.__token()),");
        eq += "_ => __private::same_variant(self, __other) && self.__token() == __other.__token(),";
        helpers = token_helpers(&name, &node.parts, of_token);
    } else {
        eq += "_ => false,";
    }
    Bodies {
        span: format!("match *self {{ {span} }}"),
        traits: Some([
            format!("__debug_variant(__f, match *self {{ {debug} }})"),
            format!("match *self {{ {clone} }}"),
            format!("match (self, __other) {{ {eq} }}"),
        ]),
        helpers,
    }
}

/// Take a variant that holds a token apart into its position and its token, and put it together.
fn token_helpers(name: &str, variants: &[Part], of_token: &[Lifetime]) -> String {
    let (mut apart, mut together) = (String::new(), String::new());
    for (position, part) in variants.iter().enumerate().filter(|(_, part)| part.is_token()) {
        apart += &format!("{name}::{}(ref __a) => ({position}, __a),", part.name);
        together += &format!("{position} => {name}::{}(__a),", part.name);
    }
    let pair = format!("(__private::u32, &__Token{})", generics(of_token, None));
    format!(
        "#[inline] #[allow(unreachable_patterns)]
        fn __token(&self) -> {pair} {{ match *self {{ {apart} _ => __private::no_token() }} }}
        #[inline] #[doc(hidden)]
        pub(super) fn __of_token((__n, &__a): {pair}) -> Self {{
            match __n {{ {together} _ => __private::no_token() }}
        }}"
    )
}

/// The labels in a row, each filled up with blanks to the same number of bytes, and that number.
fn padded(labels: &[String]) -> (String, usize) {
    let width = labels.iter().map(String::len).max().unwrap_or(0);
    (labels.iter().map(|label| label.clone() + &" ".repeat(width - label.len())).collect(), width)
}
