use proc_macro2::{LineColumn, TokenTree};
use sd_grammar::written::Written;

use super::*;

fn expand(source: &str) -> TokenStream {
    let (grammar, mut diagnostics) = sd_grammar::read_str(source);
    let grammar = grammar.expect("a module line");
    let fields = sd_grammar::fields::all(&grammar, &Written::new(&grammar), &mut diagnostics);
    Typed::new(&grammar, &fields, &quote!(::rt)).module()
}

fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) => leaves(group.stream()),
        leaf => vec![leaf],
    };
    tokens.into_iter().flat_map(open).collect()
}

/// The names that follow one of `keywords`.
fn defined(module: TokenStream, keywords: &[&str]) -> Vec<Ident> {
    let name = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(keyword), TokenTree::Ident(name)] => {
            keywords.iter().any(|wanted| keyword == wanted).then(|| name.clone())
        }
        _ => None,
    };
    leaves(module).windows(2).filter_map(name).collect()
}

fn docs(source: &str) -> String {
    let text = |token: TokenTree| syn::parse2::<syn::LitStr>(token.into()).ok();
    let lines = leaves(expand(source)).into_iter().filter_map(text).map(|text| text.value());
    lines.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_grammar_with_errors_still_gets_distinct_types() {
    let source = r#"mod g; pub S = Missing a:(A A) a:(A "b") arg_list ArgList; A = "a"; A = "b";
        arg_list = "c"; ArgList = "d"; Endless = Endless; Half ="#;
    let module = expand(source);
    let mut names = defined(module, &["struct", "enum"]);
    assert!(names.iter().any(|name| name == "Endless"));
    names.sort();
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
}

#[test]
fn names_carry_the_spans_of_the_grammars_names() {
    let module =
        expand("mod g;\npub my_rule = \"a\"\n| \"b\" items:(Other Other) => Pair;\nOther = \"c\";");
    let names = defined(module, &["struct", "enum", "pub"]);
    for (name, line, column) in [
        ("MyRule", 2, 4),
        ("MyRulePair", 3, 29),
        ("MyRulePairItems", 3, 6),
        ("items", 3, 6),
        ("other", 3, 13),
        ("Other", 4, 0),
    ] {
        let found = names.iter().find(|found| *found == name).expect(name);
        assert_eq!(found.span().start(), LineColumn { line, column }, "{name}");
    }
}

#[test]
fn each_types_doc_shows_its_rule() {
    let docs = docs(
        r#"mod g;
        /// Written by hand.
        pub E = N | "(" [E % ","] ")" !"x" => Call > #[left] l:E ("+" | "-") more:(N E)* r:E;
        diagram { entry N = 1; entry M = 3; 1 -> n:"0" -> 'end; 1 -> 'end; 3 -> "m" -> 1; exit 'end; }"#,
    );
    for expected in [
        " Written by hand.\n \n ```text\n E = N\n     | \"(\" (E % \",\")? \")\" !\"x\" => Call\n",
        "\n     > #[left] l:E (\"+\" | \"-\") more:(N E)* r:E;\n ```",
        "The group `more`.\n ```text\n more:(N E)\n ```",
        "entry N = 1;\n 1 -> n:\"0\" -> 'end;\n 1 -> 'end;\n exit 'end;",
    ] {
        assert!(docs.contains(expected), "{expected}\nis not in\n{docs}");
    }
}

#[test]
fn a_fields_doc_names_the_users_type() {
    let docs = docs(r#"mod g; pub S = A*; A -> Vec<(&'i str, a::B)> = "a" => { vec![] };"#);
    assert!(docs.contains("Each `Vec<(&'i str, a::B)>` that `A` yields, in order."), "{docs}");
}

#[test]
fn a_rules_text_cannot_close_its_code_block() {
    let docs = docs(r#"mod g; pub S = "````" | "a";"#);
    assert!(docs.contains("\n `````text\n") && docs.contains("````` \"````\" `````"), "{docs}");
}

#[test]
fn only_a_type_that_can_hold_itself_is_recursive() {
    for (rules, expected) in [
        (r#"pub S = A A; A = "a" | "b";"#, false),
        (r#"pub S = "(" S* ")";"#, true),
        (r#"pub S = "(" A? ")"; A -> u8 = "a" S => { 1 };"#, false),
    ] {
        let (grammar, mut diagnostics) = sd_grammar::read_str(&format!("mod g; {rules}"));
        let grammar = grammar.unwrap();
        let fields = sd_grammar::fields::all(&grammar, &Written::new(&grammar), &mut diagnostics);
        let typed = Typed::new(&grammar, &fields, &quote!(::rt));
        assert_eq!(typed.is_recursive(), expected, "{rules}");
    }
}

#[cfg(feature = "pictures")]
#[test]
fn docs_hold_a_picture_that_links_to_the_other_types() {
    let docs = |source| expand(source).to_string().replace("\\\"", "'");
    let linked = docs(r#"mod g; pub S = item Sum; item = "a" | "b"; Sum -> u8 = "c" => { 0 };"#);
    assert_eq!(linked.matches("<svg ").count(), 2);
    assert!(linked.contains("href='enum.Item.html'") && !linked.contains("Sum.html"));

    let faulty =
        "mod g; pub S = Missing g:( | ) ; diagram { entry A = ; entry B = 1; 1 -> } Half =";
    assert!(docs(faulty).contains("<svg "));
}
