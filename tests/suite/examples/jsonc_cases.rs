//! The formatter for JSON with comments.

use super::jsonc::format::format;

const MESSY: &str = r#"// first
{"a":[1,2 , /* second */ 3],   // third


/* fourth */
"b" :{ },"c":{"d":null,
"e":"// no comment"}
} // fifth"#;

const TIDY: &str = r#"// first
{
  "a": [
    1,
    2, /* second */
    3
  ], // third

  /* fourth */
  "b": {},
  "c": {
    "d": null,
    "e": "// no comment"
  }
} // fifth
"#;

#[test]
fn every_comment_stays_where_it_was() {
    assert_eq!(format(MESSY), (TIDY.to_owned(), Vec::new()));
    assert_eq!(format(TIDY).0, TIDY);
}

#[test]
fn a_broken_line_is_left_as_it_is() {
    let (text, errors) = format("{\"a\":[1,2],\n   \"b\" : [1  2 ? ],\n\"c\":[3]}");
    let expected =
        "{\n  \"a\": [\n    1,\n    2\n  ],\n   \"b\" : [1  2 ? ],\n\"c\": [\n    3\n  ]\n}\n";
    assert_eq!((&*text, errors.is_empty()), (expected, false));
}

#[test]
fn any_text_loses_only_blanks_and_is_done_after_one_run() {
    const PIECES: [&str; 10] = ["", "", "\"", "{", "]", ",", "\n", "/*", "// x", "?"];
    let (random, mut changed) = (&mut fastrand::Rng::with_seed(3), 0);
    for _ in 0..500 {
        let mut text = if random.bool() { MESSY } else { TIDY }.replace(": ", " : ");
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..text.len() - 2);
            text.replace_range(at..at + random.usize(..3), PIECES[random.usize(..PIECES.len())]);
        }
        let once = format(&text).0;
        assert_eq!(format(&once).0, once, "{text}");
        assert_eq!(
            String::from_iter(once.split_whitespace()),
            String::from_iter(text.split_whitespace())
        );
        changed += usize::from(once != text);
    }
    assert!(changed > 350, "{changed}");
}
