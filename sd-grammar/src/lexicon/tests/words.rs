//! The dictionary, against trying each word in turn.

use fastrand::Rng;

use super::*;
use crate::lexicon::folding;

/// Letters with cases of other widths, neighbours of `A` to `Z`, and characters that end a word.
const LETTERS: [&str; 12] = ["a", "Z", "k", "s", "_", "1", "é", "ς", "ж", "文", "prefix__", "ab"];
const OTHERS: [&str; 8] = [" ", " ", " ", "$", "@", "[", "·", "→"];

fn random_word(random: &mut Rng) -> String {
    let length = if random.u8(..8) == 0 { random.usize(1..40) } else { random.usize(1..5) };
    let letters = if random.bool() { &LETTERS[..6] } else { &LETTERS };
    (0..length).map(|_| letters[random.usize(..letters.len())]).collect()
}

/// The word as it is, in other cases, or a little longer or shorter.
fn variant(random: &mut Rng, word: &str) -> String {
    match random.u8(..6) {
        0 | 1 => {
            let any_case = |letter| random.choice(folding::cases(letter, true));
            word.chars().filter_map(any_case).collect()
        }
        2 => format!("{word}{}", LETTERS[random.usize(..LETTERS.len())]),
        3 => word.chars().take(word.chars().count() - 1).collect(),
        _ => word.to_owned(),
    }
}

struct Case {
    fixture: Fixture,
    keywords: Vec<String>,
    listed: Vec<String>,
}

fn random_case(random: &mut Rng, ignore_case: bool) -> Case {
    let keywords: Vec<String> = (0..random.usize(1..90)).map(|_| random_word(random)).collect();
    let listed: Vec<String> =
        (0..8).map(|index| random_word(random) + ["", "$", "@["][index % 3]).collect();
    let choice = |words: &[String]| format!("\"{}\"", words.join("\" | \""));
    let items = format!(
        r#"skip " "; token Most = r"[\w$@\[]+" - ({}); token Id = r"[\w$]+" - keywords;
        token Short = r"[ak]"; #[immediate] token Near = "near";
        pub S = (Id | Most | Short | Near | {})*;"#,
        choice(&listed),
        choice(&keywords),
    );
    let fixture = Fixture::with(if ignore_case { "#[ignore_case]" } else { "" }, &items);
    assert!(!any_error(&fixture.diagnostics), "{:?}", fixture.diagnostics);
    Case { fixture, keywords, listed }
}

#[test]
fn a_word_is_subtracted_exactly_if_it_folds_to_a_listed_one() {
    let (random, mut subtracted) = (&mut Rng::with_seed(1), 0);
    for ignore_case in [false, true].repeat(4) {
        let Case { fixture, keywords, listed } = random_case(random, ignore_case);
        let tables = fixture.lexicon.lend();
        let fold = |word: &String| folding::fold(word, ignore_case);
        let reserved = keywords.iter().filter(|word| !word.starts_with('1'));
        let lists: [(_, Vec<_>); 2] =
            [("Most", listed.iter().map(fold).collect()), ("Id", reserved.map(fold).collect())];
        for word in keywords.iter().chain(&listed).cycle().take(500) {
            let word = variant(random, word);
            for (name, list) in &lists {
                let minus = tables.matchers[fixture.token(name).index()].minus;
                let expected = list.contains(&fold(&word));
                assert_eq!(tables.is_subtracted(minus, &word), expected, "{name}: {word:?}");
                subtracted += usize::from(expected);
            }
        }
    }
    assert!(subtracted > 1000, "only {subtracted} words were subtracted");
}

#[test]
fn hashing_keywords_changes_no_token_question_or_charge() {
    let (random, mut keywords_found) = (&mut Rng::with_seed(2), 0);
    for ignore_case in [false, true].repeat(4) {
        let Case { fixture, mut keywords, listed } = random_case(random, ignore_case);
        keywords.extend(listed.into_iter().chain(["near".to_owned()]));
        let hashed = fixture.lexicon.lend();
        let (contender_starts, contenders) = (hashed.starts, hashed.starters);
        let in_turn = runtime::Lexicon { contender_starts, contenders, ..hashed };
        assert!(hashed.contenders.contains(&runtime::ANY_KEYWORD));
        for _ in 0..1000 {
            let mut text = String::new();
            for _ in 0..random.usize(1..3) {
                let word = &keywords[random.usize(..keywords.len())];
                text += &variant(random, word);
                text.extend(OTHERS.get(random.usize(..OTHERS.len() + 2)).copied());
            }
            let mut most_tokens = || [(); 2].map(|()| random.u64(..) | random.u64(..));
            let (candidates, viable) = (most_tokens(), most_tokens());
            let scan = |tables: runtime::Lexicon| {
                let (mut asked, mut budget) = (Vec::new(), Budget::new(1000));
                let ask = &mut |kind: runtime::TokenId| {
                    asked.push(kind);
                    runtime::TokenSet(&viable).contains(kind.0)
                };
                let token = tables.scan(&text, 0, runtime::TokenSet(&candidates), &mut budget, ask);
                (token, asked, budget.left())
            };
            let expected = scan(in_turn);
            assert_eq!(scan(hashed), expected, "{text:?}");
            let matcher = hashed.matchers.get(expected.0.kind.0 as usize);
            keywords_found += usize::from(matcher.is_some_and(|it| it.keyword));
        }
    }
    assert!(keywords_found > 1000, "only {keywords_found} keywords were found");
}
