//! A random grammar that is built from parts has the trees of the same grammar written out.

use std::collections::BTreeSet;

use sd_grammar::{Compiled, Count, compile_str};

use super::agreement::{Judge, for_random_grammars};
use super::{START, seeds};
use crate::random::{Dice, RandomGrammar, short_texts};
use crate::{Engine, Failure, parse};

const ARGUMENTS: [&str; 5] = ["'a'", "A", "'a' 'b'", "('b' | S)", "'b'?"];

/// A piece of a grammar with parts, and the same written out. There `§` is a parameter, and `L⟦x⟧`
/// the rule for an instance.
#[derive(Clone, Default)]
struct Both(String, String);

impl Both {
    fn same(text: &str) -> Both {
        Both(text.into(), text.into())
    }

    fn map(&self, change: impl Fn(&str) -> String) -> Both {
        Both(change(&self.0), change(&self.1))
    }

    fn join(parts: &[Both], between: &str) -> Both {
        let (ours, theirs): (Vec<_>, Vec<_>) = parts.iter().map(|it| (&*it.0, &*it.1)).unzip();
        Both(ours.join(between), theirs.join(between))
    }
}

struct Writer<'a> {
    dice: Dice<'a>,
    /// The written-out alternatives of `I0`, `I1<T>` and so on: every other one has a parameter.
    inline: Vec<String>,
    has_parameter: bool,
}

impl Writer<'_> {
    fn pick<'t>(&mut self, options: &[&'t str]) -> &'t str {
        options[(self.dice)(options.len())]
    }

    fn choice(&mut self, depth: usize) -> Both {
        let count = 1 + (self.dice)(2);
        Both::join(&Vec::from_iter((0..count).map(|_| self.alternative(depth))), " | ")
    }

    fn alternative(&mut self, depth: usize) -> Both {
        if !self.inline.is_empty() && (self.dice)(4) == 0 {
            return self.inline_use(depth);
        }
        let terms = Vec::from_iter((0..1 + (self.dice)(3)).map(|_| self.term(depth)));
        // Brackets keep a lone use from being taken for the whole alternative.
        Both::join(&terms, " ")
            .map(|it| if terms.len() == 1 { format!("({it})") } else { it.into() })
    }

    fn inline_use(&mut self, depth: usize) -> Both {
        let index = (self.dice)(self.inline.len());
        if index.is_multiple_of(2) {
            return Both(format!("I{index}"), self.inline[index].clone());
        }
        let Both(ours, theirs) = self.term(depth.saturating_sub(1));
        Both(format!("I{index}<{ours}>"), self.inline[index].replace('§', &format!("({theirs})")))
    }

    fn term(&mut self, depth: usize) -> Both {
        let bracketed = |it: &str| format!("({it})");
        match (self.dice)(if depth == 0 { 6 } else { 12 }) {
            0 | 1 if self.has_parameter => Both("T".into(), "§".into()),
            0..5 => Both::same(self.pick(&["'a'", "'b'"])),
            5 => Both::same(self.pick(&["S", "A"])),
            6 => {
                let argument = self.pick(&ARGUMENTS);
                Both(format!("L<{argument}>"), format!("L⟦{argument}⟧"))
            }
            7 | 8 if !self.inline.is_empty() => {
                let Both(ours, theirs) = self.inline_use(depth);
                Both(ours, bracketed(&theirs))
            }
            9 => {
                let Both(ours, it) = self.choice(depth - 1).map(bracketed);
                match (self.dice)(3) {
                    0 => Both(format!("{ours}{{2}}"), format!("({it} {it})")),
                    1 => Both(format!("{ours}{{0,2}}"), format!("[{it} {it}?]")),
                    _ => Both(format!("{ours}{{2,}}"), format!("({it} {it}+)")),
                }
            }
            _ => {
                let suffix = self.pick(&["", "?", "*", "+"]);
                self.choice(depth - 1).map(|it| format!("({it}){suffix}"))
            }
        }
    }

    /// `before_inline` gives the attributes of each inline rule.
    fn items(dice: Dice<'_>, has_levels: bool, before_inline: &[&str]) -> Both {
        let mut writer = Writer { dice, inline: Vec::new(), has_parameter: false };
        let mut ours = String::new();
        for index in 0..3 {
            writer.has_parameter = index % 2 == 1;
            let (body, attributes) = (writer.choice(1), writer.pick(before_inline));
            let parameters = if writer.has_parameter { "<T>" } else { "" };
            ours += &format!("{attributes} I{index}{parameters} = {};\n", body.0);
            writer.inline.push(body.1);
        }
        writer.has_parameter = true;
        let list = Both::join(
            &[Both::same("'b'"), writer.choice(0), Both("T L<T>".into(), "§ L⟦§⟧".into())],
            " | ",
        );
        writer.has_parameter = false;

        let [first, loose, joined, between] = [(); 4].map(|()| writer.alternative(1));
        let other = writer.choice(1);
        let (left, right) = if has_levels { ("> #[left]", "> #[right]") } else { ("|", "|") };
        let ours = format!(
            "pub S = {} {left} {} | S 'b' S => Loose;\nA = {};\nL<T> = {};\n{ours}\
             S |= {} {right} {} | S 'a' S;",
            first.0, loose.0, other.0, list.0, joined.0, between.0
        );
        let mut theirs = format!(
            "pub S = {} | {} {right} {} | S 'a' S {left} {} | S 'b' S;\nA = {};",
            first.1, joined.1, between.1, loose.1, other.1
        );
        for argument in ARGUMENTS {
            let body = list.1.replace("⟦§⟧", &format!("⟦{argument}⟧"));
            theirs +=
                &format!("\nL⟦{argument}⟧ = {};", body.replace('§', &format!("({argument})")));
        }
        for (index, argument) in ARGUMENTS.into_iter().enumerate() {
            theirs = theirs.replace(&format!("⟦{argument}⟧"), &index.to_string());
        }
        Both(ours, theirs)
    }
}

fn compile(items: &str) -> Option<Compiled> {
    compile_str(&format!("#[ambiguous] pub mod random; {items}")).ok()
}

/// The other grammar follows in a comment.
fn paired(ours: &str, theirs: &str, alphabet: &str) -> Option<RandomGrammar> {
    if theirs.len() > 900 {
        return None;
    }
    // The LR automaton of a large machine takes long to build.
    let compiled = compile(ours).filter(|it| it.machine.move_count() <= 120)?;
    let items = format!("{ours}\n/*\n{theirs}\n*/");
    Some(RandomGrammar { items, compiled, alphabet: alphabet.chars().collect() })
}

/// Checks that the engines agree, and that both grammars give the same `summary` for short texts.
fn compare<T: PartialEq + std::fmt::Debug>(
    grammar: &RandomGrammar,
    summary: impl Fn(&Compiled, &str) -> Result<T, Failure>,
    sentences: &mut usize,
) -> Result<(), String> {
    let theirs = grammar.items.split('/').nth(1).unwrap().trim_matches('*');
    let theirs = compile(theirs).ok_or("the other grammar is refused")?;
    let (mut judge, mut fault) = (Judge::new(&grammar.compiled), None);
    short_texts(&grammar.alphabet, 4, |text| {
        let [one, other] =
            [&grammar.compiled, &theirs].map(|it| summary(it, text).map_err(|it| it.offset()));
        let difference = (one != other).then(|| format!("{one:?} but {other:?}"));
        if let Some(difference) = difference.or_else(|| judge.answer(text).err()) {
            fault.get_or_insert(format!("on {text:?}, {difference}"));
        }
        *sentences += usize::from(one.is_ok());
        one.err()?
    });
    fault.map_or(Ok(()), Err)
}

#[test]
fn parts_give_the_trees_of_the_grammar_written_out() {
    let trees = |compiled: &Compiled, text: &str| {
        let parsed = parse(compiled, Engine::Gll, START, text)?;
        let listed = if parsed.count() <= Count::Exactly(200) { 200 } else { 0 };
        let shown =
            parsed.trees().take(listed).map(|it| it.to_string().replace(char::is_numeric, ""));
        Ok((parsed.count(), shown.collect::<BTreeSet<_>>()))
    };
    let draw = |dice: Dice<'_>| {
        let has_levels = dice(2) == 0;
        let Both(ours, theirs) = Writer::items(dice, has_levels, &["#[inline]"]);
        paired(&ours, &theirs, "ab")
    };
    let mut sentences = 0;
    for_random_grammars(200, draw, |grammar, _| compare(grammar, trees, &mut sentences));
    assert!(sentences > 3 * seeds(200).count(), "{sentences}");
}

#[test]
fn inline_rules_keep_their_skips() {
    let draw = |dice: Dice<'_>| {
        let attributes = ["#[inline] #[skip()]", "#[inline] #[skip(..)]", "#[inline]"];
        let items = format!("{}\nskip ' ';", Writer::items(dice, false, &attributes).0);
        let items = if dice(2) == 0 { items } else { format!("#[skip(..)] {items}") };
        paired(&items, &items.replace("#[inline]", ""), "ab ")
    };
    let verdict = |compiled: &Compiled, text: &str| Ok(compiled.recognize(START, text)?);
    let mut sentences = 0;
    for_random_grammars(100, draw, |grammar, _| compare(grammar, verdict, &mut sentences));
    assert!(sentences > 3 * seeds(100).count(), "{sentences}");
}
