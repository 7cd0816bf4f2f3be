//! Compares automata with a naive matcher, on random patterns.

use std::collections::BTreeSet;

use fastrand::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::*;

const LETTERS: [char; 9] = ['a', 'a', 'b', 'K', '1', ' ', 'é', '日', '😀'];

fn random_pattern(random: &mut Rng, depth: usize, lazy: bool) -> String {
    const ATOMS: &[&str] =
        &["a", "b", "é", "ab", "[ab]", "[^a]", ".", r"\s", "[é-日]", "(?i:k)", "(?-u:\\w)", "()"];
    let choice = if depth == 0 { 0 } else { random.usize(..if lazy { 4 } else { 5 }) };
    match choice {
        0 if random.u8(..60) == 0 => r"\w".to_owned(),
        0 => ATOMS[random.usize(..ATOMS.len())].to_owned(),
        1 => {
            let repeat = ["*", "+", "?", "{2,}", "{1,3}"][random.usize(..5)];
            let item = random_pattern(random, depth - 1, lazy);
            format!("({item}){repeat}{}", if lazy { "?" } else { "" })
        }
        _ => {
            let [a, b] = [(); 2].map(|()| random_pattern(random, depth - 1, lazy));
            if choice == 4 { format!("({a}|{b})") } else { format!("{a}{b}") }
        }
    }
}

/// Where matches that begin at any of `starts` can end. Notes if the pattern is lazy.
fn ends(hir: &Hir, text: &str, starts: BTreeSet<usize>, lazy: &mut bool) -> BTreeSet<usize> {
    let step = |length: &dyn Fn(&str) -> Option<usize>| {
        starts.iter().filter_map(|&at| Some(at + length(&text[at..])?)).collect()
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => starts,
        HirKind::Literal(it) => {
            step(&|rest| rest.as_bytes().starts_with(&it.0).then_some(it.0.len()))
        }
        HirKind::Class(class) => {
            let class = match class {
                Class::Unicode(class) => class.clone(),
                Class::Bytes(class) => class.to_unicode_class().unwrap(),
            };
            let holds = |next: &char| class.iter().any(|it| (it.start()..=it.end()).contains(next));
            step(&|rest| rest.chars().next().filter(holds).map(char::len_utf8))
        }
        HirKind::Capture(capture) => ends(&capture.sub, text, starts, lazy),
        HirKind::Concat(items) => items.iter().fold(starts, |at, it| ends(it, text, at, lazy)),
        HirKind::Alternation(items) => {
            items.iter().flat_map(|item| ends(item, text, starts.clone(), lazy)).collect()
        }
        HirKind::Repetition(it) => {
            *lazy |= !it.greedy && it.max != Some(it.min);
            let (mut all, mut current) = (BTreeSet::new(), starts);
            for count in 0..=it.max.unwrap_or(it.min + text.len() as u32 + 1) {
                all.extend(current.iter().filter(|_| count >= it.min));
                current = ends(&it.sub, text, current, lazy);
                if current.is_subset(&all) {
                    break;
                }
            }
            all
        }
    }
}

#[test]
fn automata_agree_with_a_naive_matcher() {
    let (mut random, mut matches) = (Rng::with_seed(2), 0);
    for round in 0..600 {
        let pattern = random_pattern(&mut random, 1 + round % 4, round % 5 == 0);
        let hir = regex_syntax::parse(&pattern).unwrap();
        let fixture = Fixture::new(&format!(r#"token T = r"{pattern}"; pub S = T;"#));
        let matches_empty = hir.properties().minimum_len() == Some(0);
        assert_eq!(any_error(&fixture.diagnostics), matches_empty, "{pattern}");
        if matches_empty {
            continue;
        }
        let token = fixture.token("T");
        let mut valid = fixture.lexicon.samples(token);
        valid.push(fixture.lexicon.random_text(token, &mut |bound| random.usize(..bound)).unwrap());
        let mut texts = valid.clone();
        for index in 0..20 {
            let tail = (0..random.usize(1..7)).map(|_| LETTERS[random.usize(..LETTERS.len())]);
            texts.push(valid.get(index).map_or("", String::as_str).chars().chain(tail).collect());
        }
        for text in &texts {
            let mut lazy = false;
            let ends = ends(&hir, text, BTreeSet::from([0]), &mut lazy);
            let expected = if lazy { ends.first() } else { ends.last() };
            assert!(!valid.contains(text) || expected == Some(&text.len()), "{pattern} {text:?}");
            let expected = expected.map_or("?0".to_owned(), |&end| format!("T:{}", &text[..end]));
            let tables = fixture.lexicon.lend();
            let found = fixture.scan_by(tables, text, &mut Budget::new(1000), &|_| true);
            assert_eq!(found[0], expected, "{pattern} on {text:?}");
            matches += usize::from(!ends.is_empty());
        }
    }
    assert!(matches > 2000, "only {matches} texts matched");
}

#[test]
fn automata_are_minimal() {
    for (pattern, states) in [(r"\w+", 3), ("a+|a+a|aaa*", 3), ("(a|b)*a(a|b){3}", 17)] {
        let fixture = Fixture::new(&format!(r#"token T = r"{pattern}"; pub S = T;"#));
        assert_eq!(fixture.lexicon.dfa(fixture.token("T").index()).unwrap().states(), states);
    }
}

#[test]
fn samples_are_readable_and_avoid_other_tokens() {
    let fixture = Fixture::new(
        r##"skip r"//[^\n]*", r"\s+", nested("(*", "*)");
        token Id = r"\w+" - ("b"); token Str = r#""([^"\\]|\\.)*""#; token Long = "[" then f;
        pub S = "a" Id Str Long;"##,
    );
    let samples = |display| fixture.lexicon.samples(fixture.token(display));
    assert_eq!(samples("Id")[0], "c");
    assert_eq!(samples("Str")[..2], ["\"\"", "\"a\""]);
    assert_eq!(samples("\"a\""), ["a"]);
    assert!(samples("Long").is_empty());
    assert_eq!(fixture.lexicon.separators(), [" ", "\n", "\t", "//\n", "(**)"]);
}
