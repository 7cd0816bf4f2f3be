//! Blocks that are not closed, and texts long enough for recovery to leap.

use sd_runtime::WalkEvent;

use crate::examples::json::grammar::json::Value;
use crate::examples::lua::grammar::lua::Chunk;

sd_macros::grammar! {
    mod braces;

    skip r"\s+";
    token Name = r"[a-z]+" - keywords;
    pub File = Function*;
    Function = "fn" Name "(" ")" Block;
    Block = "{" ("if" Call Block | Call ";")* "}";
    Call = Name ["(" ")"];
}

#[test]
fn open_braces_are_closed_together_and_no_later_function_is_changed() {
    for copies in [1, 2, 120] {
        let later = "fn b() {\n w();\n w();\n w();\n w();\n w();\n}\n".repeat(copies);
        let text = format!("fn a() {{\n if x {{\n  y();\n{later}");
        let (file, errors) = braces::File::parse_recovering(&text);
        assert_eq!((file.unwrap().function.len(), errors.len()), (copies + 1, 1), "{errors:?}");
        let remark = r#""{" opened at 2:7 is not closed; "}" probably belongs before "fn" at 4:1"#;
        let repair = r#"repaired by inserting "}" "}" at 3:7"#;
        assert!(errors[0].message().ends_with(&format!("{remark}; {repair}")), "{errors:?}");
    }
}

/// The names of the nodes and tokens, and the number of errors.
fn outline(text: &str) -> (Vec<&str>, usize) {
    let (tree, errors) = Chunk::parse_tree_recovering(text);
    let name = |event| match event {
        WalkEvent::Enter(node) | WalkEvent::Token(node) => Some(node.name()),
        WalkEvent::Leave(_) => Some(")"),
        _ => None,
    };
    (tree.walk().filter_map(name).collect(), errors.len())
}

const PROGRAM: &str = "\
local function f(a)
  for i = 1, 3 do
    if a then
      g(i)
    elseif b then
      while c do h() end
      h()
    else
      g(function()
        return 1
      end)
    end
    t = {
      k = function()
        h()
      end,
      l = 2
    }
  end
  repeat
    h()
  until a
  return a
end
f(1)
";

#[test]
fn a_closer_is_put_back_where_it_was() {
    let whole = outline(PROGRAM).0;
    for closer in ["end", "end)", "end,", "}"] {
        for (at, _) in PROGRAM.match_indices(closer) {
            let broken = [&PROGRAM[..at], &PROGRAM[at + closer.len()..]].concat();
            assert_eq!(outline(&broken), (whole.clone(), 1), "{broken}");
        }
    }
}

#[test]
fn a_closer_that_was_taken_before_a_comma_is_traced_back() {
    let item = "  {\n    \"a\": {\n      \"b\": 1\n    },\n    \"c\": 2\n  }";
    let text = format!("[\n{},\n{item}\n]", item.replacen("},", ",", 1));
    let (tree, errors) = Value::parse_tree_recovering(&text);
    assert!(tree.to_string().contains(r#"(Value "1")) <missing "}">"#), "{tree}");
    assert_eq!(errors.len(), 1);
}

#[test]
fn an_error_names_the_opener_and_the_likely_place_of_the_closer() {
    let remark = |text: &str| {
        let message = Chunk::parse(text).unwrap_err().message();
        assert!(Chunk::parse_recovering(text).1[0].message().starts_with(&message), "{text}");
        message.split_once(" opened").map(|(a, b)| [a.rsplit("; ").next().unwrap(), b].concat())
    };
    for (text, expected) in [
        (
            "function f()\n  if a then\n    b()\n  c()\nend\nd()",
            r#""if" at 2:3 is not closed; "end" probably belongs before "c" at 4:3"#,
        ),
        (
            "repeat\n  b()\nc()",
            r#""repeat" at 1:1 is not closed; "until" probably belongs before "c" at 3:1"#,
        ),
        (
            "f(function() g() )",
            r#""function" at 1:3 is not closed; "end" probably belongs before ")" at 1:18"#,
        ),
        ("local function f(a)\n  b()\n", r#""function" at 1:7 is not closed"#),
        ("while a do\nb()\nc()", r#""while" at 1:1 is not closed"#),
    ] {
        assert_eq!(remark(text).as_deref(), Some(expected), "{text}");
    }
    for text in ["a = ", "if a then\n  b()) \nend", "do\nb()\nend\nc = = 1", "a =\nlocal b"] {
        assert_eq!(remark(text), None, "{text}");
    }
}

#[test]
fn mistakes_far_apart_in_a_long_text_are_each_put_right() {
    let (random, whole) = (&mut fastrand::Rng::with_seed(5), PROGRAM.repeat(60));
    let mistakes = [
        ("    end\n    t", "    t"),
        ("  end\n  repeat", "  repeat"),
        ("end\nf(1)", "f(1)"),
        ("1, 3", "1 3"),
        ("l = 2", "l = = 2"),
    ];
    for count in [1, 1, 1, 2, 2, 3, 5, 8, 30] {
        let mut copies = vec![PROGRAM.to_owned(); 60];
        for copy in &mut copies[..count] {
            let (right, wrong) = mistakes[random.usize(..mistakes.len())];
            *copy = copy.replacen(right, wrong, 1);
        }
        random.shuffle(&mut copies);
        let text = copies.concat();
        let (tree, errors) = Chunk::parse_tree_recovering(&text);
        assert!(outline(&text) == (outline(&whole).0, count), "{errors:#?}");
        assert!(Chunk::parse_recovering(&text) == (tree.to_ast().ok(), errors.clone()));
        assert!(errors[0].to_string().starts_with(&Chunk::parse(&text).unwrap_err().to_string()));
    }
}

#[test]
fn a_valid_stretch_costs_recovery_few_steps() {
    let text = format!("{}a = = 1", PROGRAM.repeat(2000));
    let tokens = Chunk::parse_tree(PROGRAM)
        .unwrap()
        .walk()
        .filter(|it| matches!(it, WalkEvent::Token(_)))
        .count()
        * 2000;
    let mut parser = Chunk::parser().step_limit(2 * tokens as u64);
    let (tree, errors) = parser.parse_recovering(&*text);
    assert_eq!((tree.is_some(), errors.len()), (true, 1), "{errors:?}");
}

/// Each item has ten tokens. The steps are enough to parse them all, but not for a trail to read them.
#[test]
fn a_long_list_is_leapt_over_however_it_is_indented() {
    const ITEMS: usize = 20_000;
    for (before, item, after) in [
        ("[", "{\"a\": [1, 2]},\n", "1 2]"),
        ("[\n", "{\"a\": [1, 2]},\n", "1"),
        ("[0", "\n, {\"a\": [1, 2]}", "\n"),
        ("{\"k\": [\n", "  {\"a\": [1, 2]},\n", "  1\n}"),
    ] {
        let text = [before, &item.repeat(ITEMS), after].concat();
        let mut parser = Value::parser().step_limit(25 * ITEMS as u64);
        let (tree, errors) = parser.parse_recovering(&*text);
        assert_eq!((tree.is_some(), errors.len()), (true, 1), "{item:?}: {errors:?}");
    }
}

#[test]
fn a_closer_is_traced_back_from_the_end_of_a_long_block() {
    let broken = "  if a then\n    g()\n  h()\n";
    for body in ["  if b then g(1, 2) end\n", "if b then g(1, 2) end\n"] {
        let text = format!("do\n{}{broken}{}end\n", body.repeat(8000), "  h(1)\n".repeat(2000));
        let message = Chunk::recognize(&text).unwrap_err().message();
        let remark =
            r#""if" opened at 8002:3 is not closed; "end" probably belongs before "h" at 8004:3"#;
        assert!(message.ends_with(remark), "{body:?}: {message}");
    }
}
