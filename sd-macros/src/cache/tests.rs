use std::cell::Cell;
use std::fs;
use std::path::PathBuf;

use sd_grammar::diagnostic::{LexemeId, Place, Span};
use sd_grammar::files::File;

use super::*;

const GRAMMAR: &str = r#"mod g; pub S -> u8 = "a" B => { 1 }; B = "b";"#;

struct Fixture {
    path: PathBuf,
    analyses: Cell<usize>,
    included: Files,
}

impl Fixture {
    fn new(name: &str) -> Fixture {
        let path = std::env::temp_dir().join(format!("sd-cache-{name}-{}", std::process::id()));
        Fixture { path, analyses: Cell::new(0), included: Files::default() }
    }

    /// Whether the cache had it. The analysis warns of the fourth token.
    fn hits(&self, build: &str, source: &str) -> bool {
        let input: TokenStream = source.parse().unwrap();
        let span = input.clone().into_iter().nth(3).unwrap().span();
        let span =
            Span { rust: span, lexeme: self.included.list.first().map(|_| LexemeId::new(7)) };
        let machinery = || Machinery { code: "const é: u8 = 1;".to_owned(), thens: vec![2, 0] };
        let warning = Diagnostic::warning(span, "3:odd").label(span, "here").note("a\nb").help("");
        let (folder, before) = (Folder::new(self.path.clone(), build.into()), self.analyses.get());
        let found = remembered_in(&folder, (input, &self.included), || {
            self.analyses.set(before + 1);
            Analysis { machinery: Some(machinery()), diagnostics: vec![warning.clone()] }
        });
        assert_eq!(found.machinery, Some(machinery()));
        assert_eq!(format!("{:?}", found.diagnostics), format!("{:?}", [warning]));
        self.analyses.get() == before
    }

    fn files(&self) -> Vec<PathBuf> {
        fs::read_dir(&self.path).unwrap().map(|file| file.unwrap().path()).collect()
    }
}

impl Drop for Fixture {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.path).or_else(|_| fs::remove_file(&self.path));
    }
}

#[test]
fn a_grammar_may_move_and_its_actions_may_change() {
    let cache = Fixture::new("same");
    assert!(!cache.hits("1", GRAMMAR));
    assert!(cache.hits("1", GRAMMAR));
    assert!(cache.hits("1", &format!("\n\n  // moved\n{}", GRAMMAR.replace(' ', "   "))));
    assert!(cache.hits("1", &GRAMMAR.replace("{ 1 }", "{ 1 + 1 }")));
}

#[test]
fn any_other_change_or_another_build_of_the_macro_misses() {
    let cache = Fixture::new("changed");
    assert!(!cache.hits("1", GRAMMAR));
    assert!(!cache.hits("2", GRAMMAR));
    for (old, new) in
        [("\"b\"", "\"b \""), ("u8", "u16"), (" B =>", " (B) =>"), (" B =>", " [B] =>")]
    {
        assert!(!cache.hits("1", &GRAMMAR.replace(old, new)), "{new}");
    }
}

#[test]
fn a_change_in_an_included_file_misses() {
    let mut cache = Fixture::new("included");
    for (text, hits) in [("A = 'a';", false), ("A = 'a';", true), ("A = 'b';", false)] {
        cache.included.list = vec![File { path: "a.sd".into(), text: text.into() }];
        assert_eq!(cache.hits("1", GRAMMAR), hits);
    }
}

#[test]
fn a_damaged_entry_is_replaced() {
    let cache = Fixture::new("damaged");
    cache.hits("1", GRAMMAR);
    let [file] = &cache.files()[..] else { panic!("one grammar has one file") };
    let whole = fs::read(file).unwrap();
    for at in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1;
        for damaged in [&whole[..at], &flipped] {
            fs::write(file, damaged).unwrap();
            assert!(!cache.hits("1", GRAMMAR), "at {at}");
        }
    }
    assert!(cache.hits("1", GRAMMAR));
}

#[test]
fn a_folder_that_cannot_be_made_costs_only_time() {
    let cache = Fixture::new("blocked");
    fs::write(&cache.path, "a file is in the way").unwrap();
    assert!(!cache.hits("1", GRAMMAR) && !cache.hits("1", GRAMMAR));
}

#[test]
fn a_place_outside_the_grammar_is_not_stored() {
    let key = Key::new("1", (GRAMMAR.parse().unwrap(), &Files::default()));
    let foreign = "x".parse::<TokenStream>().unwrap().into_iter().next().unwrap().span();
    let diagnostics = vec![Diagnostic::error(Place::from(foreign), "elsewhere")];
    assert!(entry::encode(&Analysis { machinery: None, diagnostics }, &key).is_none());
}

#[test]
fn entries_beyond_the_size_limit_are_removed() {
    let cache = Fixture::new("full");
    for build in ["1", "2", "3"] {
        cache.hits(build, GRAMMAR);
    }
    let size = fs::metadata(&cache.files()[0]).unwrap().len();
    Folder::new(cache.path.clone(), String::new()).prune(2 * size);
    assert_eq!(cache.files().len(), 2);
}

#[test]
fn the_build_is_known_by_the_macros_library() {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

    let cache = Fixture::new("library");
    fs::create_dir(&cache.path).unwrap();
    let arguments = ["-L".to_owned(), format!("dependency={}", cache.path.display())];
    let build = || Folder::among(arguments.iter().cloned()).map(|folder| folder.build);
    assert_eq!(build(), None);
    let library = cache.path.join(format!("{DLL_PREFIX}sd_macros-0123{DLL_SUFFIX}"));
    fs::write(&library, "one").unwrap();
    let first = build().unwrap();
    fs::write(&library, "another").unwrap();
    assert_ne!(build().unwrap(), first);
}
