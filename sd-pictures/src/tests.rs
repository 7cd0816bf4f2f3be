use super::*;
use sd_grammar::compile_str;

fn pictures(source: &str) -> Vec<String> {
    let grammar = sd_grammar::read_str(source).0.unwrap();
    let artist = Artist { grammar: &grammar, link: &|_| None };
    let components = (0..grammar.components.len()).map(|it| artist.component(ComponentId::new(it)));
    grammar.rule_ids().map(|rule| artist.rule(rule)).chain(components).collect()
}

/// Left, top, right and bottom.
fn boxes(picture: &str) -> Vec<[i64; 4]> {
    let number = |tag: &str, name: &str| -> i64 {
        tag.split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let corners = |tag: &str| {
        let (x, y) = (number(tag, "x"), number(tag, "y"));
        [x, y, x + number(tag, "width"), y + number(tag, "height")]
    };
    picture.split("<rect").skip(1).map(corners).collect()
}

fn assert_tidy(picture: &str, context: &str) {
    let view = picture.split("viewBox=\"").nth(1).unwrap().split('"').next().unwrap();
    let view: Vec<i64> = view.split(' ').map(|number| number.parse().unwrap()).collect();
    let boxes = boxes(picture);
    for (index, one) in boxes.iter().enumerate() {
        let inside =
            |axis: usize| view[axis] <= one[axis] && one[axis + 2] <= view[axis] + view[axis + 2];
        assert!(inside(0) && inside(1), "a box is cut off in {context}");
        for other in &boxes[..index] {
            let apart = |axis: usize| one[axis + 2] <= other[axis] || other[axis + 2] <= one[axis];
            assert!(apart(0) || apart(1), "boxes overlap in {context}");
        }
    }
}

#[test]
fn random_components_show_each_arc_once_and_apart() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..60 {
        let (nodes, arcs) = (random.usize(1..9), random.usize(1..13));
        let mut source = format!("mod m; diagram {{ pub entry S = 0; entry T = {}, 0;", nodes - 1);
        let mut signs = 0;
        for _ in 0..arcs {
            let carried = ["", "\"a\" ->", "long_label:S ->", "!\"a\" ->"][random.usize(..4)];
            signs += usize::from(!carried.is_empty());
            source += &format!("{} -> {carried} {};", random.usize(..nodes), random.usize(..nodes));
        }
        source += &format!("exit {}; }}", random.usize(..nodes));
        let pictures = pictures(&source);
        assert_eq!(boxes(&pictures[2]).len(), signs, "{source}");
        pictures.iter().for_each(|picture| assert_tidy(picture, &source));
    }
}

#[test]
fn a_tangle_is_listed_arc_by_arc() {
    let dots = |arcs: String| {
        let source = format!("mod m; diagram {{ pub entry S = 0; {arcs} exit 60; }}");
        let picture = &pictures(&source)[0];
        assert_tidy(picture, &source);
        picture.matches("<circle").count()
    };
    let chain: String = (0..60).map(|node| format!("{node} -> 'a' -> {};", node + 1)).collect();
    let jumps: String = (0..30).map(|node| format!("{} -> 'b' -> {node};", node + 30)).collect();
    assert_eq!(dots(chain.clone()), 61);
    assert_eq!(dots(chain + &jumps), 2 * 90 + 2);
}

#[test]
fn an_entry_shows_only_what_it_reaches() {
    let source = r#"mod m; diagram { pub entry S = 1; entry A = 2;
        1 -> A -> 2 -> "b" -> 3; exit 3; }"#;
    let counts: Vec<_> = pictures(source).iter().map(|picture| boxes(picture).len()).collect();
    assert_eq!(counts, [2, 1, 2]);
}

#[test]
fn long_rules_stay_within_a_page() {
    let words: Vec<_> = (0..200).map(|index| format!("\"word{index}\"")).collect();
    for joint in [" ", " | "] {
        let picture = &pictures(&format!("mod m; pub S = {};", words.join(joint)))[0];
        assert_tidy(picture, joint);
        assert_eq!(boxes(picture).len(), 200);
        assert!(boxes(picture).iter().all(|corners| corners[2] < 960));
    }
}

#[test]
fn the_deepest_nesting_is_drawn_once() {
    for level in [r#"("a" %% X)"#, r#"("a" | "b" X)*"#] {
        let body = (0..20).fold("\"z\"".to_owned(), |inner, _| level.replace('X', &inner));
        let picture = &pictures(&format!("mod m; pub S = {body};"))[0];
        assert_eq!(picture.matches(">a<").count(), 20);
    }
}

#[test]
fn a_forest_shares_its_nodes() {
    let sums = compile_str(r#"mod m; pub S = S "+" S | "x" | "!" S S; "#).ok().unwrap();
    let draw = |text: &str| forest(&sums.parse_forest(RuleId(0), text).unwrap(), text);
    let picture = draw("x+x+x").unwrap();
    assert_eq!((boxes(&picture).len(), picture.matches("<circle").count()), (5 + 6, 2));
    assert_tidy(&draw("!xx+x+x+x").unwrap(), "a forest");
    assert_eq!(draw(&["x"; 60].join("+")), Err(Undrawable::TooLarge));

    let cyclic = compile_str(r#"mod m; pub S = S | "x";"#).ok().unwrap();
    assert_eq!(forest(&cyclic.parse_forest(RuleId(0), "x").unwrap(), "x"), Err(Undrawable::Cyclic));
}
