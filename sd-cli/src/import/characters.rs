//! Sets of characters, kept in the order in which they were written.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Set {
    pub ranges: Vec<(char, char)>,
    /// Such as `\p{Lu}`.
    pub properties: Vec<String>,
    pub negated: bool,
}

impl Set {
    pub fn range(first: u32, last: u32) -> Set {
        let mut set = Set::default();
        set.add(first, last);
        set
    }

    /// Surrogates are no characters, and are left out.
    pub fn add(&mut self, first: u32, last: u32) {
        let first = char::from_u32(first).unwrap_or('\u{e000}');
        let last = char::from_u32(last).unwrap_or('\u{d7ff}');
        if first <= last {
            self.ranges.push((first, last));
        }
    }

    /// Negated, if that is shorter.
    pub fn of(class: &ClassUnicode) -> Set {
        let mut others = class.clone();
        others.negate();
        let negated = others.ranges().len() < class.ranges().len();
        let ranges = if negated { &others } else { class }.iter();
        Set { ranges: ranges.map(|it| (it.start(), it.end())).collect(), negated, ..Set::default() }
    }

    pub fn class(&self) -> ClassUnicode {
        let mut class = class_of(&self.ranges);
        self.properties.iter().filter_map(|it| named_class(it)).for_each(|it| class.union(&it));
        if self.negated {
            class.negate();
        }
        class
    }

    pub fn is_empty(&self) -> bool {
        self.class().ranges().is_empty()
    }

    pub fn is_any(&self) -> bool {
        self.negated && self.ranges.is_empty() && self.properties.is_empty()
    }

    pub fn only(&self) -> Option<char> {
        match (&self.ranges[..], self.properties.is_empty() && !self.negated) {
            (&[(first, last)], true) if first == last => Some(first),
            _ => None,
        }
    }

    pub fn unite(&mut self, other: &Set) {
        if self.negated || other.negated {
            let mut class = self.class();
            class.union(&other.class());
            *self = Set::of(&class);
        } else {
            self.ranges.extend(&other.ranges);
            self.properties.extend_from_slice(&other.properties);
        }
    }

    /// Adds the other case of each letter that it lists, without the long `ſ` and the Kelvin sign.
    pub fn add_cases(&mut self) {
        let listed = class_of(&self.ranges);
        let mut added = listed.clone();
        added.case_fold_simple();
        added.difference(&listed);
        added.difference(&class_of(&[('\u{17f}', '\u{17f}'), ('\u{212a}', '\u{212a}')]));
        self.ranges.extend(added.iter().map(|range| (range.start(), range.end())));
    }
}

pub fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

/// The characters of a pattern such as `\w` or `\p{Greek}`, if there is such a class.
pub fn named_class(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => {
            let only = str::from_utf8(&only.0).ok()?.chars().next()?;
            Some(class_of(&[(only, only)]))
        }
        _ => None,
    }
}

pub fn has_case(text: &str) -> bool {
    text.chars().any(|it| it.to_lowercase().ne(it.to_uppercase()))
}
