use serde_json::json;

use crate::shell::{LIST, SUMS, Shell};

#[test]
fn one_tree_is_shown_in_each_format() {
    let shell = Shell::with(LIST);
    shell.write("input", "[ a]");
    let shown = |format| shell.run(&format!("parse g.sd input --format {format}"));
    assert_eq!(shown("tree").quiet(), "(List \"[\" (Item \"a\") \"]\")\n");
    assert_eq!(shown("outline").quiet(), "List\n  \"[\"\n  Item\n    Word \"a\"\n  \"]\"\n");
    assert_eq!(shown("count").quiet(), "1\n");
    let token = |name, text, at| json!({"token": name, "text": text, "start": at, "end": at + 1});
    let node = |rule, start, end, children| json!({"rule": rule, "alternative": 0, "start": start, "end": end, "children": children});
    let item = node("Item", 2, 3, vec![token("Word", "a", 2)]);
    let list = node("List", 0, 4, vec![token("\"[\"", "[", 0), item, token("\"]\"", "]", 3)]);
    assert_eq!(shown("json").json(), [json!({"count": "1", "trees": [list]})]);
}

#[test]
fn an_input_without_a_tree_gives_status_1() {
    let shell = Shell::with(LIST);
    assert_eq!(shell.feed("parse g.sd", "[a\n b]").says(1, &["<stdin>:2:2", "\",\""]).out, "");
    let error = &shell.feed("parse g.sd --format json", "[a\n b]").json()[0]["error"];
    assert_eq!([&error["line"], &error["column"], &error["offset"]], [2, 2, 4]);
    assert_eq!(error["expected"].as_array().unwrap().len(), 2);
    for (end, place) in [("", "1:1\n"), ("\u{feff}", "1:1\n"), ("[", "1:2\n")] {
        shell.feed("parse g.sd", end).says(1, &[place]);
    }
}

#[test]
fn several_trees_are_shown_up_to_a_stated_cap() {
    let shell = Shell::with(SUMS);
    let all = shell.feed("parse g.sd", "1-2-3-4").says(0, &["has 5 trees", "<stdin>:1:1"]);
    assert_eq!(all.out.lines().collect::<std::collections::BTreeSet<_>>().len(), 5);
    let few = shell.feed("parse g.sd --max-trees 2 --format json", "1-2-3-4");
    let few = few.says(0, &["only 2 are shown"]).json().remove(0);
    assert_eq!((&few["count"], few["trees"].as_array().unwrap().len()), (&json!("5"), 2));

    let cyclic = Shell::with(r#"mod m; pub S = S | "x";"#);
    assert_eq!(cyclic.feed("parse g.sd --format count", "x").quiet(), "infinite\n");
    assert_eq!(cyclic.feed("parse g.sd", "x").says(0, &["infinitely many"]).out, "(S \"x\")\n");
    cyclic.feed("parse g.sd --format svg", "x").says(2, &["--format dot"]);
}

#[test]
fn the_engines_agree() {
    let shell = Shell::with(SUMS);
    for engine in ["gll", "earley", "glr", "all"] {
        let parse = |input| shell.feed(&format!("parse g.sd --engine {engine}"), input);
        assert_eq!(parse("1-2-3-4").says(0, &["5 trees"]).out.lines().count(), 5);
        parse("1--2").says(1, &["<stdin>:1:3", "Num"]);
    }
    shell.feed("parse g.sd --engine all", "1").says(0, &["agree"]);
}

#[test]
fn any_rule_can_start_and_the_default_is_named() {
    let shell = Shell::with(r#"mod m; pub A = "a"; pub B = C; C = "c";"#);
    assert_eq!(shell.feed("parse g.sd", "a").says(0, &["starting at `A`"]).out, "(A \"a\")\n");
    assert_eq!(shell.feed("parse g.sd --rule C", "c").quiet(), "(C \"c\")\n");
}

#[test]
fn actions_are_ignored() {
    let shell = Shell::with(r#"mod m(n: &mut u8); pub S -> u8 = "a" => { panic!() };"#);
    assert_eq!(shell.feed("parse g.sd", "a").quiet(), "(S \"a\")\n");
}

#[test]
fn stats_name_the_rule_that_forks() {
    let shell = Shell::with(
        "mod m;\npub S = Item*;\nItem = 'z'\n| A 'b' | B 'c';\nA = X+; B = Y+; X = 'a'; Y = 'a';",
    );
    shell.feed("parse g.sd --stats", "zzz").says(0, &["3 tokens, 3 of them", "0 forks"]);
    shell.feed("parse g.sd --stats", "zaabzaaaac").says(0, &["2 forks", " 1:7 ", "(g.sd:5)"]);
}

#[test]
fn stats_name_a_fork_between_two_only_parents() {
    let grammar = "mod m;\npub S = A '.' 'a' | B '.' 'b';\nA = C; B = C;\nC = 'x' | B '!';";
    Shell::with(grammar).feed("parse g.sd --stats", "x.b").says(0, &["1 fork", "(g.sd:3)"]);
}

#[test]
fn a_limit_is_no_verdict_on_the_input() {
    let input = ["1"; 40].join("-");
    Shell::with(SUMS).feed("parse g.sd --step-limit 100", &input).says(2, &["--step-limit"]);
    let shell = Shell::with(SUMS);
    shell
        .feed("parse g.sd --memory-limit 8K", &input)
        .says(2, &["readings of `", "--memory-limit"]);
    shell.feed("parse g.sd --memory-limit 8Q", "1").says(2, &["is no unit"]);
}

#[test]
fn a_tree_may_be_of_any_depth() {
    let (shell, depth) = (Shell::with(LIST), 30_000);
    shell.write("input", "[".repeat(depth) + &"]".repeat(depth));
    for format in ["tree", "json", "outline"] {
        let out = shell.run(&format!("parse g.sd input --format {format}")).quiet();
        assert_eq!(out.matches("List").count(), depth);
    }
}

#[test]
fn a_then_function_is_refused_only_where_it_would_be_called() {
    let shell = Shell::with(
        r#"mod m; skip " ", "/*" then comment;
        token Long = "[[" then strings::long; token Quoted = r"'[^']*'";
        pub S = (Long | Quoted | "[" "]" | "x" "[" "[" | "y" "y")*;"#,
    );
    for exact in ["[ ]", "'[[ /*'", "x[["] {
        assert_eq!(shell.feed("parse g.sd --format count", exact).quiet(), "1\n");
    }
    shell.feed("parse g.sd", "y [[").says(1, &["<stdin>:1:3"]);
    shell.feed("parse g.sd", "] [[").says(1, &["<stdin>:1:1"]);
    for engine in ["gll", "earley"] {
        let parse = |input| shell.feed(&format!("parse g.sd --engine {engine}"), input);
        assert_eq!(parse("[] [[a]]").says(2, &["`strings::long`", "<stdin>:1:4"]).out, "");
        parse("y /* */ y").says(2, &["`comment`", "<stdin>:1:3"]);
    }
}

#[test]
fn the_ready_made_then_functions_are_run() {
    let shell = Shell::with(
        r###"mod m; skip " ";
        token Long = r"\[=*\[" then sd_runtime::until::long_bracket;
        token Raw = r##"r#*""## then ::sd_runtime::until::raw_quote;
        token Tagged = r"\$\w*\$" then sd_runtime::until::same_text;
        token Own = "[[!" then long_bracket;
        pub S = (Long | Raw | Tagged | Own)*;"###,
    );
    let parsed = shell.feed("parse g.sd --engine all", r##"[=[]]]=] r#"""# $a$$$a$"##);
    assert_eq!(parsed.says(0, &["agree"]).out.trim(), r##"(S "[=[]]]=]" "r#\"\"\"#" "$a$$$a$")"##);
    shell.feed("parse g.sd", "[[]] [=[ ]]").says(1, &["opened at 1:6 is not closed"]);
    shell.feed("parse g.sd", "[[]] [[!]]").says(2, &["`long_bracket`", "<stdin>:1:6"]);
}

#[test]
fn the_lua_example_takes_its_sample() {
    let shell = Shell::new();
    shell.write("lua.rs", include_str!("../../../examples/lua/grammar.rs"));
    let sample = include_str!("../../../examples/lua/sample.lua");
    assert!(shell.feed("parse lua.rs", sample).quiet().contains(r#"(String "[[ in all]]")"#));
}

#[test]
fn a_then_function_is_found_behind_a_name() {
    let shell = Shell::with(
        r#"mod m; skip Comment; token Comment = "/*" then comment;
        token Long = "[[" then long; token Alias = Long;
        pub S = "a" Alias?;"#,
    );
    shell.feed("parse g.sd", "/* */a").says(2, &["`comment`", "<stdin>:1:1"]);
    shell.feed("parse g.sd", "a[[]]").says(2, &["`long`", "<stdin>:1:2"]);
}

#[test]
fn a_grammar_on_user_tokens_reads_no_text() {
    let shell = Shell::with("mod m<Tok>; token N = Tok::N(_); pub S = N;");
    shell.run("parse g.sd").says(2, &["your own tokens"]);
    shell.run("generate g.sd").says(2, &["your own tokens"]);
    shell.run("diagram g.sd --out out").quiet();
}

#[test]
fn text_stays_text_in_every_format() {
    let shell = Shell::with(r#"mod m; pub S = "</svg>" "&amp;" "\"\\" "\u{1}";"#);
    let shown =
        |format| shell.feed(&format!("parse g.sd --format {format}"), "</svg>&amp;\"\\\u{1}");
    let children = shown("json").json()[0]["trees"][0]["children"].as_array().unwrap().clone();
    let texts: Vec<_> = children.iter().map(|child| &child["text"]).collect();
    assert_eq!(texts, ["</svg>", "&amp;", "\"\\", "\u{1}"]);

    let dot = shown("dot").quiet();
    assert!(dot.contains(r#"label="\"&amp;amp;\"""#), "{dot}");
    assert!(dot.contains(r#"label="\"\\\"\\\\\"""#), "{dot}");

    let texts = crate::diagram::texts(&shown("svg").quiet());
    assert_eq!(texts, ["</svg>", "&amp;", "\"\\", r#""\u{1}""#, "S"]);
}

#[test]
fn a_broken_input_is_shown_as_repaired_with_all_its_errors() {
    let shell = Shell::with(LIST);
    let shown = |format| shell.feed(&format!("parse g.sd --recover --format {format}"), "?[a\n b]");
    let tree = shown("tree").says(1, &["<stdin>:1:1", "<stdin>:2:2", "inserting \",\""]).out;
    assert_eq!(
        tree,
        "<deleted \"?\"> (List \"[\" (Item \"a\") <missing \",\"> (Item \"b\") \"]\")\n"
    );
    assert!(shown("outline").out.starts_with("List\n  <deleted \"?\">\n  \"[\"\n"));
    let report = shown("json").json().remove(0);
    let children = &report["trees"][0]["children"];
    assert_eq!(children[0], json!({"deleted": "?", "start": 0, "end": 1}));
    assert_eq!(
        children[3],
        json!({"token": "\",\"", "text": "", "start": 3, "end": 3, "missing": true})
    );
    assert_eq!([&report["errors"][0]["offset"], &report["errors"][1]["offset"]], [0, 5]);

    assert_eq!(
        shell.feed("parse g.sd --recover", "[a]").quiet(),
        "(List \"[\" (Item \"a\") \"]\")\n"
    );
    shown("count").says(2, &["--recover"]);
    shell.feed("parse g.sd --recover --engine glr", "[a]").says(2, &["--engine gll"]);
    let sums = Shell::with(SUMS);
    assert_eq!(
        sums.feed("parse g.sd --recover", "1-2-3").says(0, &["warning"]).out.lines().count(),
        1
    );
}
