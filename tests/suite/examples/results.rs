//! The smaller examples.

use std::collections::HashMap;

use sd_runtime::WalkEvent;

use super::calculator::calc;
use super::diagram::two_entries;
use super::indent::{braces, grammar::indented, lexer::lex};
use super::json::{census::Census, grammar::json::Value};
use super::one_address::{Code, assignments};
use super::sentences::grammar::{english::Sentence, probability};
use super::sentences::likeliest;

#[test]
fn json_creates_no_descriptor() {
    let mut parser = Value::parser();
    let value = parser.parse(r#"{"a": [-0.5e+3, "\u00e9\n", true, false, null, {}, []], "": 0}"#);
    assert_eq!(
        Census::of(&value.unwrap()).to_string(),
        "objects 2, arrays 2, strings 1, numbers 2, booleans 2, nulls 1, depth 3"
    );
    assert_eq!((parser.stats().descriptors(), parser.stats().fast_tokens()), (0, 25));
}

#[test]
fn json_is_strict() {
    for text in ["", "01", "1.", "+1", "[1,]", "{1: 2}", "\"\t\"", r#""\u12""#, "\u{c}1", "1 2"] {
        assert!(Value::recognize(text).is_err(), "{text}");
    }
}

#[test]
fn json_can_be_deep() {
    let text = "[".repeat(50_000) + &"]".repeat(50_000);
    assert!(Census::of(&Value::parse(&text).unwrap()).to_string().ends_with("depth 50000"));
}

#[test]
fn indentation_becomes_braces() {
    let text =
        "while a:\n\tif b < 1: # c\n\n\t  f(b)\n  # d\n\telse:\n\t\treturn\nx = -1\nif x:\n f()";
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', line_end);
        let lexed = lex(&text);
        assert_eq!(lexed.faults, []);
        assert_eq!(
            braces::rewrite(&indented::Program::parse(&lexed.tokens).unwrap(), &lexed),
            "while a {\n    if b < 1 {\n        f(b);\n    } else {\n        return;\n    }\n}\n\
             x = -1;\nif x {\n    f();\n}\n"
        );
    }
}

#[test]
fn bad_indentation_is_found_where_it_is() {
    for text in ["if a:\n    f()\n  g()", "if a:\n\tf()\n        g()"] {
        assert_eq!(lex(text).faults[0].0, text.find('g').unwrap());
    }
    for text in ["f()\n  g()", "if a:\ng()"] {
        let lexed = lex(text);
        let error = indented::Program::parse(&lexed.tokens).unwrap_err();
        assert_eq!(error.in_text(text, lexed.ranges.clone()).line(), 2);
    }
}

#[test]
fn each_attached_phrase_gives_the_next_catalan_number() {
    for (phrases, readings) in [1, 2, 5, 14, 42, 132].into_iter().enumerate() {
        let text = format!("We watched him{}", " on a hill".repeat(phrases));
        assert_eq!(Sentence::parse_forest(&text).unwrap().count(), readings);
    }
}

#[test]
fn the_fold_agrees_with_weighing_every_tree() {
    for text in ["Time flies like an arrow.", "I saw her duck", "we saw old man park on a moon"] {
        let forest = Sentence::parse_forest(text).unwrap();
        let weigh = |event| match event {
            WalkEvent::<str>::Enter(node) => probability(node.name(), node.alternative().unwrap()),
            _ => 1.0,
        };
        let trees: Vec<_> = forest.trees().collect();
        let weights: HashMap<String, f64> = trees
            .iter()
            .map(|t| (t.to_string().replace('"', ""), t.root().walk().map(weigh).product()))
            .collect();
        let best = weights.values().copied().fold(0.0, f64::max);

        let (tree, share) = likeliest::reading(&forest);
        assert!(weights.len() > 1, "{text}");
        assert!((weights[&tree] / best - 1.0).abs() < 1e-9, "{text}");
        assert!((share - best / weights.values().sum::<f64>()).abs() < 1e-9, "{text}");
    }
}

#[test]
fn the_diagram_has_both_trees() {
    let forest = two_entries::S::parse_forest("ac").unwrap();
    let mut trees: Vec<_> = forest.trees().map(|tree| tree.to_string()).collect();
    trees.sort();
    assert_eq!(trees, [r#"(S "a" "c")"#, r#"(S (A "a") "c")"#]);
}

#[test]
fn the_calculator_groups_as_usual() {
    for (text, value) in [("8 - 2 - 1", 5.0), ("1 + 6 / 4 * (1 + 1)", 4.0), ("-4 ^ 2 ^ -1", -2.0)] {
        assert_eq!(calc::Expr::parse(text).unwrap(), value, "{text}");
    }
}

fn compile(text: &str) -> String {
    let mut code = Code::default();
    assignments::Program::parse(text, &mut code).unwrap();
    code.listing
}

#[test]
fn one_address_code_saves_only_what_it_must() {
    assert_eq!(
        compile("g := a + b * c / d + e * f; h := g").replace('\n', "; "),
        "LOAD b; MUL c; DIV d; ADD a; STORE $1; LOAD e; MUL f; ADD $1; STORE g; LOAD g; STORE h; "
    );
}

#[test]
fn one_address_code_computes_its_expression() {
    fn random(rng: &mut fastrand::Rng, depth: u32) -> (String, f64) {
        if depth == 0 || rng.u8(..5) == 0 {
            let number = rng.u8(1..);
            return (number.to_string(), number.into());
        }
        let ((a, x), (b, y)) = (random(rng, depth - 1), random(rng, depth - 1));
        match rng.u8(..5) {
            0 => (format!("({a} + {b})"), x + y),
            1 => (format!("({a} - {b})"), x - y),
            2 => (format!("({a} * {b})"), x * y),
            3 if y != 0.0 => (format!("({a} / {b})"), x / y),
            _ => (format!("-{a}"), -x),
        }
    }
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..300 {
        let (text, expected) = random(&mut rng, 5);
        let listing = compile(&format!("x := {text}"));
        let (mut accumulator, mut cells) = (0.0, HashMap::new());
        for line in listing.lines() {
            let (operation, address) = line.split_once(' ').unwrap_or((line, ""));
            let operand = || address.parse::<f64>().unwrap_or_else(|_| cells[address]);
            match operation {
                "LOAD" => accumulator = operand(),
                "ADD" => accumulator += operand(),
                "SUB" => accumulator -= operand(),
                "MUL" => accumulator *= operand(),
                "DIV" => accumulator /= operand(),
                "NEG" => accumulator = -accumulator,
                "STORE" => _ = cells.insert(address, accumulator),
                _ => panic!("{line}"),
            }
        }
        assert_eq!(cells["x"], expected, "{text}");
    }
}
