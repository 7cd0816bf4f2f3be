//! Splits the characters into the classes that a pattern does not tell apart.

use super::dfa::{TooLarge, Work};
use super::terms::CharSet;
use crate::collections::CollectVec;
use crate::runtime::{CLASS_BITS, Order};

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const PAST_THE_LAST: u32 = char::MAX as u32 + 1;

/// Classes are numbered in the order of their first characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    /// The first character of each run, from 0 upwards, and its class.
    pub runs: Vec<(u32, u16)>,
    pub classes: usize,
}

impl Alphabet {
    /// Also gives the classes that make up each set.
    pub fn new(sets: &[&CharSet], work: &mut Work) -> Result<(Self, Vec<Vec<u16>>), TooLarge> {
        let mut firsts = vec![0];
        for set in sets {
            work.spend(4 * set.len())?;
            for &(first, last) in set.iter() {
                firsts.push(first);
                firsts.push(if last + 1 == SURROGATES.start { SURROGATES.end } else { last + 1 });
            }
        }
        // This sort is quick on a few long ascending runs.
        firsts.order();
        firsts.dedup();
        firsts.pop_if(|first| *first == PAST_THE_LAST);

        // Each set moves its runs to fresh classes, one for each class that it meets.
        let mut class_of = vec![0; firsts.len()];
        let mut moved_to = vec![0];
        let mut members = Vec::new();
        for set in sets {
            let (runs, fresh) = (runs_within(set, &firsts, work)?, moved_to.len());
            for &run in &runs {
                let class = class_of[run];
                if moved_to[class] < fresh {
                    moved_to[class] = moved_to.len();
                    moved_to.push(0);
                }
                class_of[run] = moved_to[class];
            }
            members.push(runs);
        }

        let mut numbers = vec![u16::MAX; moved_to.len()];
        let mut alphabet = Alphabet { runs: Vec::new(), classes: 0 };
        for (&first, &class) in firsts.iter().zip(&class_of) {
            if numbers[class] == u16::MAX {
                if alphabet.classes == 1 << CLASS_BITS {
                    return Err(TooLarge);
                }
                numbers[class] = alphabet.classes as u16;
                alphabet.classes += 1;
            }
            alphabet.runs.push((first, numbers[class]));
        }
        let mut seen_in = vec![usize::MAX; alphabet.classes];
        let members = members.into_iter().enumerate().map(|(set, runs)| {
            let classes = runs.into_iter().map(|run| alphabet.runs[run].1);
            classes
                .filter(|&it| std::mem::replace(&mut seen_in[it as usize], set) != set)
                .collect_vec()
        });
        let members = members.collect_vec();
        Ok((alphabet, members))
    }

    pub fn class_of(&self, character: char) -> usize {
        let after = self.runs.partition_point(|run| run.0 <= character as u32);
        self.runs[after - 1].1 as usize
    }

    /// The first and last character of each run, and its class.
    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32, usize)> + '_ {
        self.runs.iter().enumerate().map(|(index, &(first, class))| {
            let end = self.runs.get(index + 1).map_or(PAST_THE_LAST, |next| next.0);
            let end = if end == SURROGATES.end { SURROGATES.start } else { end };
            (first, end - 1, class as usize)
        })
    }

    /// The class of each ASCII character.
    pub fn ascii(&self) -> [u8; 128] {
        let mut classes = [0; 128];
        for (first, last, class) in self.ranges().take_while(|range| range.0 < 128) {
            classes[first as usize..=last.min(127) as usize].fill(class as u8);
        }
        classes
    }
}

fn runs_within(set: &CharSet, firsts: &[u32], work: &mut Work) -> Result<Vec<usize>, TooLarge> {
    let mut runs = Vec::new();
    let start = set.first().map_or(0, |range| firsts.partition_point(|&first| first < range.0));
    let mut run = start;
    for &(first, last) in set {
        while run < firsts.len() && firsts[run] <= last {
            if firsts[run] >= first {
                runs.push(run);
            }
            run += 1;
        }
    }
    work.spend(run - start)?;
    Ok(runs)
}
