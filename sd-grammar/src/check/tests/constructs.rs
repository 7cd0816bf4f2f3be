//! What each construct becomes in the model.

use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};

use super::{accepted, messages};
use crate::model::*;

fn suffix(repeat: Repeat) -> &'static str {
    match repeat {
        Repeat::Optional => "?",
        Repeat::ZeroOrMore => "*",
        Repeat::OneOrMore => "+",
    }
}

fn joined<T>(items: &[T], between: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(between)
}

/// Every sequence and choice is in parentheses, and a group with a type in `<…>`.
fn show(grammar: &Grammar, expr: &Expr) -> String {
    let inner = |expr: &Expr| show(grammar, expr);
    let token = |id: &TokenId| grammar.tokens[*id].display.clone();
    match &expr.kind {
        ExprKind::Leaf(Leaf { symbol, label, .. }) => {
            let label = label.as_ref().map(|label| format!("{}:", label.text)).unwrap_or_default();
            match symbol {
                Symbol::Token(id) => label + &token(id),
                Symbol::Rule(id) => label + &grammar.rules[*id].name.text,
            }
        }
        ExprKind::Group(id) => {
            format!("{}:<{}>", grammar.groups[*id].label.text, body(grammar, Owner::Group(*id)))
        }
        ExprKind::If(condition) => format!("{condition:?}"),
        ExprKind::Not(tokens) => format!("!{}", joined(tokens, ",", token)),
        ExprKind::Sequence(items) => format!("({})", joined(items, " ", inner)),
        ExprKind::Choice(items) => format!("({})", joined(items, " | ", inner)),
        ExprKind::Repeat(item, repeat) => inner(item) + suffix(*repeat),
        ExprKind::Scoped(item, _) => format!("#{}", inner(item)),
        ExprKind::Counted(copies, times) => format!("{}{times}", inner(&copies[0])),
        ExprKind::Separated { item, separator, trailing } => {
            format!("({} {} {})", inner(item), if *trailing { "%%" } else { "%" }, inner(separator))
        }
    }
}

fn body(grammar: &Grammar, owner: Owner) -> String {
    joined(grammar.alternatives_of(owner), " | ", |&id| {
        let alternative = &grammar.alternatives[id];
        assert_eq!(alternative.owner, owner);
        let Body::Expr(expr) = &alternative.body else { return "entry".into() };
        match (&alternative.variant, &alternative.action) {
            (Some(name), _) => format!("{} => {}", show(grammar, expr), name.text),
            (_, Some(code)) => format!("{} => {code}", show(grammar, expr)),
            _ => show(grammar, expr),
        }
    })
}

fn first_rule(grammar: &Grammar) -> String {
    body(grammar, Owner::Rule(RuleId(0)))
}

fn text(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}

fn displays(grammar: &Grammar) -> String {
    joined(&grammar.tokens.as_slice()[1..], " ", |token| token.display.clone())
}

fn matcher<'g>(grammar: &'g Grammar, name: &str) -> &'g Matcher {
    match grammar.tokens.iter().find(|token| token.display == name).map(|token| &token.kind) {
        Some(TokenKind::Text(matcher)) => matcher,
        _ => panic!("no text token {name}"),
    }
}

#[test]
fn expressions_and_labels() {
    for (written, expected) in [
        ("| A | B T", "A | (B T)"),
        ("()", "()"),
        ("A? B* T+", "(A? B* T+)"),
        ("[A B] {A | B}", "((A B)? (A | B)*)"),
        ("A*?", "A*?"),
        ("A{3} x:B {2,4} T{2,}? {A}", "(A{3} x:B{2,4} T{2,}? A*)"),
        ("x:(A B){2} % T", "(x:<(A B)>{2} % T)"),
        ("A % ',' B%%T", r#"((A % ",") (B %% T))"#),
        ("A+ % T?", "(A+ % T?)"),
        (r#"!"a" !("a" | (T | "a")) A"#, r#"(!"a" !T,"a" A)"#),
        ("x:A* y:[A] z:{A} w:((A))", "(x:A* y:A? z:A* w:A)"),
        ("x:A % T", "(x:A % T)"),
        ("[x:A %% op:T]", "(x:A %% op:T)?"),
        ("x:('a' | (T | r\"b\"))+", r#"(x:"a" | x:T | x:r"b")+"#),
        ("x:(A | T)", "x:<A | T>"),
        ("x:(A B)*", "x:<(A B)>*"),
        ("x:[A B]", "x:<(A B)>?"),
        ("x:(A B) % T", "(x:<(A B)> % T)"),
        ("x:(y:A)", "x:<y:A>"),
        ("x:(y:A % T)", "x:<(y:A % T)>"),
        ("x:(T | ())", "x:<T | ()>"),
        ("x:(T => One | 'a' => Two)", r#"x:<T => One | "a" => Two>"#),
        ("x:(-> u8 = T => { 1 })*", "x:<T => { 1 }>*"),
        ("A => r#type | r#B=>Self", "A => type | B => Self"),
    ] {
        let items = format!("pub S = {written}; pub A = T; pub B = T; token T = r\"t\";");
        assert_eq!(first_rule(&accepted(&items)), expected, "for {written}");
    }
}

#[test]
fn inline_rules_and_instances_are_written_out() {
    let parts = r#"pub A = T; token T = r"t";
        #[allow(unused)] #[inline] Op = '+' | '-';
        #[allow(unused)] #[inline] Sum = A '+' A => Add | A;
        #[allow(unused)] #[inline] Minus = '-' A;
        #[allow(unused)] #[inline] #[skip()] In<L, T, R> = L T R;
        #[allow(unused)] List<T, Sep> = T % Sep;"#;
    for (written, expected) in [
        ("Op", r#""+" | "-""#),
        ("op:Op !Op", r#"((op:"+" | op:"-") !"+","-")"#),
        ("Sum | Minus", r#"(A "+" A) => Add | A | ("-" A) => Minus"#),
        ("Sum => Any", r#"((A "+" A) | A) => Any"#),
        ("x:Sum*", r#"x:<(A "+" A) => Add | A>*"#),
        ("In<'(', xs:A*, ')'> T", r##"(#("(" xs:A* ")") T)"##),
        ("List<(A), ','> List<A T, Op,>", r#"(List<A, ","> List<A T, Op>)"#),
        ("List<List<A, T>, ()>", "List<List<A, T>, ()>"),
    ] {
        let items = format!("pub S = {written}; {parts}");
        assert_eq!(first_rule(&accepted(&items)), expected, "for {written}");
    }
    let grammar = accepted(&format!("pub S = List<A T, Op> List<(A T), Op>; {parts}"));
    assert_eq!(body(&grammar, Owner::Rule(RuleId(2))), r#"(t:<(A T)> % ("+" | "-"))"#);
    assert_eq!(grammar.rules.len(), 3);
}

#[test]
fn extensions_come_last_and_find_their_levels() {
    let grammar = accepted(
        "S |= 'x'; pub S = 'n' > #[left] S '*' S => Mul > #[left] S '+' S => Add;
         S |= #[level(Mul)] S '/' S > #[right] S '^' S => Power;
         S |= #[level(Power)] > '-' S; S |= > S '!';",
    );
    let levels = grammar.alternatives.iter().map(|alternative| alternative.level);
    assert_eq!(Vec::from_iter(levels), [0, 2, 5, 0, 2, 3, 4, 1]);
    let (left, right) = (Some(Associativity::Left), Some(Associativity::Right));
    assert_eq!(grammar.rules[RuleId(0)].levels, [None, None, left, right, None, left]);
}

#[test]
fn both_spellings_of_a_rule_survive_joined_punctuation() {
    let grammar = accepted("pub S::=A?.A=|B*;B::='b'+.");
    let bodies = joined(&[0, 1, 2], "; ", |&rule| body(&grammar, Owner::Rule(RuleId(rule))));
    assert_eq!(bodies, r#"A?; B*; "b"+"#);
}

#[test]
fn special_words_and_keywords_are_names_elsewhere() {
    let names = "skip token diagram entry exit nested keywords then pub mod r#type self crate _ fn";
    let rules: String = names.split(' ').map(|name| format!("{name}= 'x';")).collect();
    let grammar = accepted(&format!("mod m; pub S = {names} diagram {{ S }} nested (S?); {rules}"));
    assert_eq!(grammar.rules.len(), 16);
    let grammar = accepted("token then = r\"a\"; token T = then then; pub token = T;");
    assert!(matcher(&grammar, "T").then.is_none());
}

#[test]
fn levels_attributes_and_docs() {
    let grammar = accepted(
        r#"/** Rule. */ #[name = "a sum"] #[ambiguous] pub S = /** One. */ 'n'
           /** Two. */ > #[right] S '^' S | #[prefer] S '!' > '-' S >#[nonassoc] S '<' S;
           pub L = #[left] L L | 'l';"#,
    );
    let rule = &grammar.rules[RuleId(0)];
    assert_eq!(rule.levels, [None, Some(Associativity::Right), None, Some(Associativity::None)]);
    assert_eq!((rule.display.as_deref(), rule.ambiguous), (Some("a sum"), true));
    assert_eq!(rule.docs, [" Rule. "]);
    let alternatives = joined(&rule.alternatives, ";", |&id| {
        let each = &grammar.alternatives[id];
        format!("{}{}{}", each.level, if each.preferred { "p" } else { "" }, each.docs.concat())
    });
    assert_eq!(alternatives, "0 One. ;1 Two. ;1p;2;3");
    assert_eq!(grammar.rules[RuleId(1)].levels, [Some(Associativity::Left)]);
}

#[test]
fn output_types_end_at_their_own_equals_sign() {
    for written in ["Vec<T>", "Box<dyn Iterator<Item=&'i str>>", "fn(u8)->Vec<u8>", "[u8;2]", "!"] {
        for definer in ["=", "::=", " = "] {
            let grammar = accepted(&format!("pub S->{written}{definer}'a'=>{{ half. }};"));
            let output = grammar.rules[RuleId(0)].output.as_ref().unwrap();
            assert_eq!(text(output), written.replace(' ', ""));
        }
    }
}

#[test]
fn a_lone_rule_may_pass_its_value_on() {
    accepted("pub S -> Alias = !'b' (A); A -> u8 = 'a' => { 1 };");
    accepted("pub S -> m::ArgList<'i> = arg_list; arg_list = 'a';");
}

#[test]
fn the_module_line() {
    let module = accepted(
        "/** Doc. */ #[derive(Visit, serde::Serialize,)] #[derive(Hash)] #[ignore_case]
         #[unambiguous] #[runtime(::a::b)] #[deny(missing_docs)] #[doc(hidden)]
         pub(in crate::x) mod r#type(env: &mut Map<u8, u8>,). pub S = 'a';",
    )
    .module;
    assert_eq!((&*module.name.text, &*text(&module.visibility)), ("type", "pub(incrate::x)"));
    assert_eq!(module.docs, [" Doc. "]);
    assert_eq!(joined(&module.derives, " ", text), "Visit serde::Serialize Hash");
    assert_eq!(joined(&module.attributes, "", text), "#[deny(missing_docs)]#[doc(hidden)]");
    assert_eq!(text(&module.runtime), "::a::b");
    assert!(module.ignore_case && module.unambiguous.is_some() && !module.ambiguous);
    let (name, state) = module.state.unwrap();
    assert_eq!((&*text(&name), &*text(&state)), ("env", "&mutMap<u8,u8>"));
}

#[test]
fn tokens_keep_source_order_and_equal_ones_are_one() {
    let grammar = accepted(
        r#"token A = r"a"; pub S = r"b" A C r"b" Plus Add Sum '+' Named; token C = r"c" Part;
           token Sum = Add; token Plus = "+"; token Add = ('+'); token Part = r"p";
           #[name = "a dash"] token Named = "-";"#,
    );
    assert_eq!(displays(&grammar), r#"A r"b" C "+" Part a dash"#);
    assert_eq!(first_rule(&grammar), r#"(r"b" A C r"b" "+" "+" "+" "+" a dash)"#);
    let in_rules: Vec<bool> = grammar.tokens.iter().map(|token| token.in_rule).collect();
    assert_eq!(in_rules, [false, true, true, true, true, false, true]);
}

#[test]
fn ignoring_case_makes_literals_one_token() {
    let rule = r#"pub S = "if" "IF" "σ" "ς" "Σ";"#;
    assert_eq!(displays(&accepted(&format!("#[ignore_case] mod m; {rule}"))), r#""if" "σ""#);
    assert_eq!(accepted(rule).tokens.len(), 6);
}

#[test]
fn everything_a_token_can_have() {
    let grammar = accepted(
        r#"skip r"\s+", nested("/*", "*/"), '#' then a::b::<1, 2>, Long,;
           token Digits = r"\d+"; token Else = "else";
           token Whole = Digits % '_' "."? !"." !("e" Digits);
           token Name = r"\w+" - keywords - ("if" | Else) !"(";
           #[immediate] token Long = r"\[" then long;
           token Alias = Name - "do";
           pub S = Whole Alias;"#,
    );
    assert!(
        matches!(&grammar.skips[1].pattern.kind, PatternKind::Nested { open, .. } if open == "/*")
    );
    assert_eq!(joined(&grammar.skips, ",", |skip| text(&skip.then)), ",,a::b::<1,2>,");
    assert!(matcher(&grammar, "Long").immediate && !grammar.skips[3].immediate);
    let whole = matcher(&grammar, "Whole");
    assert!(matches!(&whole.pattern.kind, PatternKind::Sequence(parts) if parts.len() == 2));
    let ahead = &whole.not_before.as_ref().unwrap().kind;
    assert!(matches!(ahead, PatternKind::Choice(options) if options.len() == 2));
    let name = matcher(&grammar, "Name");
    assert!(name.minus_keywords && name.not_before.is_some());
    assert_eq!(name.minus_words, ["if", "else"]);
    let PatternKind::Token(aliased) = matcher(&grammar, "Alias").pattern.kind else {
        panic!("not an alias")
    };
    assert_eq!(grammar.tokens[aliased].display, "Name");
}

#[test]
fn a_token_with_a_subtraction_can_be_a_part() {
    accepted(r#"pub S = Label; token Label = Name ":"; token Name = r"\w+" - keywords;"#);
}

#[test]
fn user_tokens_keep_their_patterns_unparsed() {
    let grammar = accepted(
        r#"mod m<Tok<'i>>(n: u8); pub S = A '+' B C D;
           token "+" = Tok::Plus | Tok::Add; token A = LOW..=HIGH. token B = t if t.x == 1.5;
           token C = t if let Some(_) = t.y; token D = Tok::;"#,
    );
    assert_eq!(text(&grammar.module.item_type), "Tok<'i>");
    assert_eq!(displays(&grammar), r#""+" A B C D"#);
    let patterns = joined(&grammar.tokens, " ", |token| match &token.kind {
        TokenKind::Item { pattern, .. } => text(pattern),
        _ => "END".into(),
    });
    assert_eq!(patterns, "END Tok::Plus|Tok::Add LOW..=HIGH tift.x==1.5 tifletSome(_)=t.y Tok::");
}

#[test]
fn diagrams() {
    let grammar = accepted(
        "pub R = S; diagram { pub entry S = 1, 'a, 01; entry entry ::= 2.
           1->'a'->'a->x:entry->3. 2 -> 3 -> !'b' -> 4 -> () -> 4; exit 3, 4. }
         diagram { pub entry Empty = 1; exit 1; };",
    );
    let component = &grammar.components[ComponentId(0)];
    let node = |index: &usize| {
        let node = &component.nodes[*index];
        format!("{}{}", node.name.text, if node.exit { "." } else { "" })
    };
    let arcs = joined(&component.arcs, ", ", |arc| {
        format!("{} {} {}", node(&arc.from), show(&grammar, &arc.carries), node(&arc.to))
    });
    assert_eq!(arcs, r#"1 "a" 'a, 'a x:entry 3., 2 () 3., 3. !"b" 4., 4. () 4."#);
    let entry = &grammar.alternatives[grammar.rules[RuleId(1)].alternatives[0]];
    let Body::Entry { starts, .. } = &entry.body else { panic!("not an entry") };
    assert_eq!(joined(starts, " ", node), "1 'a");
}

#[test]
fn fragments_from_macro_rules_are_seen_through() {
    let [nothing, name, output, literal, choice, code] =
        [quote!(), quote!(m), quote!(Vec<u8>), quote!("a"), quote!("b" | "c"), quote!({ 1 })]
            .map(|tokens: TokenStream| Group::new(Delimiter::None, tokens));
    let (grammar, diagnostics) =
        crate::read(quote!(#nothing mod #name; pub S -> #output = #literal #choice => #code;));
    assert_eq!(messages(&diagnostics), [""; 0]);
    assert_eq!(first_rule(&grammar.unwrap()), r#"("a" ("b" | "c")) => { 1 }"#);
}

#[test]
fn unused_things_can_be_allowed() {
    accepted("pub S = 'a'; _U = V; V = 'v'; token _T = P 'x'; token P = r\"p\";");
    accepted("pub S = 'a'; #[allow(unused)] U = 'u'; #[expect(dead_code)] token T = 't';");
    accepted("#[allow(missing_docs, dead_code)] mod m; pub S = 'a'; U = 'u';");
    accepted("pub S = 'a'; #[allow(unused)] diagram { entry E = 1; 1 -> 2; 3 -> 2; exit 2; }");
    accepted("diagram { pub entry E = 1; 1 -> 2; '_spare -> 2; exit 2; }");
}
