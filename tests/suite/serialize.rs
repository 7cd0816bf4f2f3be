//! Trees under serde: `cargo test --test suite --features sd-suite/serde`.

use serde::Serialize;

use crate::deep::on_a_small_thread;

sd_macros::grammar! {
    #[derive(Serialize)]
    mod tree;
    token Num = r"[0-9]+";
    pub Item = Num | "-" Item => Neg | "[" Item* "]" => Array;
}

sd_macros::grammar! {
    #[derive(serde::Serialize)]
    mod nest;
    pub Nest = "1" => One | "(" Nest ")" => Group | "[" Nest* "]" => Array;
}

#[test]
fn a_tree_is_written_with_its_spans() {
    let span = |start, end| serde_json::json!({ "start": start, "end": end });
    let one = serde_json::json!({ "Num": { "text": "1", "span": span(2, 3) } });
    let array = serde_json::json!({ "Array": { "item": [one], "span": span(1, 4) } });
    let expected = serde_json::json!({ "Neg": { "item": array, "span": span(0, 4) } });
    assert_eq!(serde_json::to_value(tree::Item::parse("-[1]").unwrap()).unwrap(), expected);
}

#[test]
fn a_tree_of_any_depth_is_written() {
    on_a_small_thread(|| {
        let depth = 30_000;
        let text =
            "(".repeat(depth) + &"[".repeat(depth) + "1" + &"]".repeat(depth) + &")".repeat(depth);
        let written = serde_json::to_string(&nest::Nest::parse(&text).unwrap()).unwrap();
        assert_eq!(written.matches("Array").count(), depth);
    });
}

sd_macros::grammar! {
    #[owned]
    #[derive(serde::Serialize)]
    mod owned;
    token Word = r"[a-z]+";
    pub Words = Word % ",";
}

#[test]
fn an_owned_token_is_written_as_a_borrowed_one_is() {
    let words = serde_json::to_value(owned::Words::parse("a,bc").unwrap()).unwrap();
    assert_eq!(
        words["word"][1],
        serde_json::json!({ "text": "bc", "span": { "start": 2, "end": 4 } })
    );
}
