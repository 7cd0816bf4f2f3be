//! Small random grammars, for comparing engines and analyses with each other.

use sd_grammar::machine::Entry;
use sd_grammar::model::{Grammar, Rule};
use sd_grammar::{Compiled, compile_str, read_str};

const RULES: [&str; 4] = ["S", "A", "B", "C"];

/// Gives a number below its argument.
pub type Dice<'a> = &'a mut dyn FnMut(usize) -> usize;

pub struct RandomGrammar {
    /// The items after the module line. The first rule, `S`, is the only `pub` one.
    pub items: String,
    pub compiled: Compiled,
    /// The characters that its texts are made of.
    pub alphabet: Vec<char>,
}

/// A grammar that compiles under `#[ambiguous]`. Each uses a random few of the notation's features,
/// since one that used them all would nearly always be cyclic.
pub fn grammar(dice: Dice<'_>) -> RandomGrammar {
    grammar_where(dice, |_| true)
}

/// One that [`prefers_among_levels`]. Few do, and the others are not worth compiling.
pub fn preferring_among_levels(dice: Dice<'_>) -> RandomGrammar {
    grammar_where(dice, |source| {
        source.contains("#[prefer]")
            && read_str(source).0.is_some_and(|it| prefers_among_levels(&it))
    })
}

fn grammar_where(dice: Dice<'_>, is_wanted: fn(&str) -> bool) -> RandomGrammar {
    loop {
        let items = Writer::new(dice).items();
        let source = format!("#[ambiguous] pub mod random; {items}");
        // Chance often writes a rule that matches no finite text, which is refused.
        if is_wanted(&source)
            && let Ok(compiled) = compile_str(&source)
        {
            let mut alphabet = vec!['a', 'b', 'c'];
            alphabet.extend(items.starts_with("skip").then_some(' '));
            return RandomGrammar { items, compiled, alphabet };
        }
    }
}

/// The same with conditions, and with scopes, layout or both. Its texts have blanks and line ends.
pub fn grammar_with_gaps(dice: Dice<'_>) -> RandomGrammar {
    loop {
        let gaps = Some(Gaps { has_scopes: dice(2) == 0, has_layout: dice(2) == 0 });
        let (tokens, lookahead) = (GAP_TOKENS[dice(GAP_TOKENS.len())], dice(3) > 0);
        let items = Writer { gaps, tokens, lookahead, prefer: false, ..Writer::new(dice) }.items();
        if let Ok(compiled) = compile_str(&format!("#[ambiguous] pub mod random; {items}"))
            && compiled.machine.move_count() <= MOST_MOVES
        {
            return RandomGrammar { items, compiled, alphabet: vec!['a', 'b', ' ', '\n'] };
        }
    }
}

/// What makes a token of the grammar differ from those that are scanned.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaves {
    Soft,
    Scannerless,
}

impl Leaves {
    /// Those of the module line.
    pub fn attributes(self) -> &'static str {
        if self == Leaves::Soft { "#[ambiguous]" } else { "#[ambiguous] #[scannerless]" }
    }
}

/// Like [`grammar`], with soft words or without a scanner.
pub fn with_leaves(leaves: Leaves, dice: Dice<'_>) -> RandomGrammar {
    const NAME: &str = r#"#[soft("a")] token Name = r"[a-c]+" - keywords;"#;
    const WORD: &str = r#"#[soft(keywords)] token Word = r"[a-c]+" !"?";"#;
    const RUN: &str = r#"token Run = r"[ab]+" !"b";"#;
    loop {
        let (declared, tokens): (_, &[&str]) = match (leaves, dice(3)) {
            (Leaves::Soft, 0) => (WORD, &[r#""a""#, r#""b""#, "Word"]),
            (Leaves::Soft, _) => (NAME, &[r#""a""#, r#""b""#, "Name"]),
            (_, 0) => ("", &[r#""a""#, r#""ab""#, r#""aa""#, r#"r"[ab]""#, r#""c""#]),
            (_, 1) => ("", &[r#""a""#, r#"r"[ab]+""#, r#"r"a*c""#, r#"r"[bc]""#]),
            (_, _) => (RUN, &[r#""a""#, r#""b""#, r#""bc""#, "Run"]),
        };
        let is_soft = leaves == Leaves::Soft;
        let ahead = if is_soft { tokens } else { &[r#""a""#, r#""b""#, r#"r"[bc]""#] };
        let rules = Writer { tokens, ahead: Some(ahead), ..Writer::new(dice) }.rules().join("\n");
        let items = format!("{}{declared}\n{rules}", if is_soft { r#"skip " "; "# } else { "" });
        if let Ok(compiled) =
            compile_str(&format!("{} pub mod random; {items}", leaves.attributes()))
        {
            let alphabet = "abc ".chars().take(3 + usize::from(is_soft)).collect();
            return RandomGrammar { items, compiled, alphabet };
        }
    }
}

/// [`grammar_with_gaps`] with a soft word.
pub fn soft_with_gaps(dice: Dice<'_>) -> RandomGrammar {
    const NAMES: [&str; 2] = [r#"r"[ab]" - keywords"#, r#"r"(?m)^[ab]""#];
    loop {
        let gaps = Some(Gaps { has_scopes: dice(2) == 0, has_layout: dice(2) == 0 });
        let (name, tokens) = (NAMES[dice(2)], &[r#""a""#, r#""b""#, "Name"]);
        let items = Writer { gaps, tokens, prefer: false, ..Writer::new(dice) }.items();
        let items = format!("{items}\n#[soft(\"a\")] token Name = {name};");
        if let Ok(compiled) = compile_str(&format!("#[ambiguous] pub mod random; {items}"))
            && compiled.machine.move_count() <= MOST_MOVES / 3
            && compiled.grammar.rules.iter().any(|rule| rule.leaf.is_some())
        {
            return RandomGrammar { items, compiled, alphabet: vec!['a', 'b', ' ', '\n'] };
        }
    }
}

pub fn with_any_leaves(dice: Dice<'_>) -> RandomGrammar {
    with_leaves([Leaves::Soft, Leaves::Scannerless][dice(2)], dice)
}

/// Variants multiply the moves, and the LR automaton of a large machine takes long to build.
const MOST_MOVES: usize = 120;

const GAP_TOKENS: [&[&str]; 5] = [
    &[r#""a""#, r#""b""#],
    &[r#""a""#, r#""b""#],
    &[r#""a""#, r#""b""#, r#"r"[ab]""#],
    &[r#""a""#, r#""b""#, r#"r"[ b]+""#],
    &[r#""a""#, r#"r"(?m)^a""#, r#"r"b+\b""#, r#"r"b(?m)$""#],
];

#[derive(Clone, Copy)]
struct Gaps {
    has_scopes: bool,
    has_layout: bool,
}

/// Each engine applies `#[prefer]` within its own nodes, and levels split those differently.
pub fn prefers_among_levels(grammar: &Grammar) -> bool {
    let prefers =
        |rule: &Rule| rule.alternatives.iter().any(|&a| grammar.alternatives[a].preferred);
    grammar.rules.iter().any(|rule| rule.levels != [None] && prefers(rule))
}

/// The exception that docs/notation.md names: with scopes, levels do not hold for an empty left operand.
/// That matters only if an operator can match nothing at all, as `S S` does beside `()`.
pub fn has_empty_operators(Compiled { grammar, machine, .. }: &Compiled) -> bool {
    let is_empty_operator = |entry: &Entry| entry.nullable && entry.has_looseness();
    !grammar.gaps.scopes.is_empty() && machine.entries.iter().any(is_empty_operator)
}

struct Writer<'a> {
    dice: Dice<'a>,
    rules: usize,
    tokens: &'static [&'static str],
    /// Those that a `!` or an `&` may name, if they are others than `tokens`.
    ahead: Option<&'static [&'static str]>,
    labels_made: usize,
    ebnf: bool,
    empties: bool,
    labels: bool,
    lookahead: bool,
    prefer: bool,
    levels: bool,
    gaps: Option<Gaps>,
}

impl<'a> Writer<'a> {
    fn new(dice: Dice<'a>) -> Self {
        let tokens: &[&str] = match dice(6) {
            0 => &[r#""a""#, r#""b""#],
            1 => &[r#""a""#, r#""aa""#, r#""ab""#, r#""b""#],
            2 => &[r#""a""#, r#""ab""#, r#"r"[ab]+""#, r#""c""#],
            _ => &[r#""a""#, r#""b""#, r#""c""#],
        };
        Writer {
            rules: 1 + dice(RULES.len()),
            tokens,
            ahead: None,
            labels_made: 0,
            ebnf: dice(4) > 0,
            empties: dice(2) == 0,
            labels: dice(2) == 0,
            lookahead: dice(3) == 0,
            prefer: dice(4) == 0,
            levels: dice(3) == 0,
            gaps: None,
            dice,
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        (self.dice)(bound)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.below(options.len())].to_owned()
    }

    fn several(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> String) -> Vec<String> {
        (0..=self.below(most)).map(|_| make(self)).collect()
    }

    fn items(&mut self) -> String {
        let mut items = Vec::from_iter(self.one_in(3).then(|| r#"skip " ";"#.to_owned()));
        if let Some(gaps) = self.gaps {
            items = vec![
                if gaps.has_layout { r#"skip " ";"# } else { r#"skip " ", "\n";"# }.to_owned(),
            ];
        }
        items.extend(self.rules());
        items.join("\n")
    }

    fn rules(&mut self) -> Vec<String> {
        let (mut items, mut next) = (Vec::new(), 0);
        while next < self.rules {
            let entries = if self.one_in(5) { 1 + self.below(self.rules - next) } else { 0 };
            let names = &RULES[next..next + entries.max(1)];
            items.push(if entries == 0 { self.rule(names[0]) } else { self.diagram(names) });
            next += names.len();
        }
        items
    }

    fn rule(&mut self, name: &str) -> String {
        let has_levels = self.levels && !self.one_in(3);
        let mut rule = format!("{}{}{name} =", self.scope(), visibility(name));
        for index in 0..1 + self.below(3) + 2 * usize::from(has_levels) {
            let starts_level = has_levels && (index == 0 || !self.one_in(3));
            if index > 0 {
                rule += if starts_level { " >" } else { " |" };
            }
            if starts_level {
                rule += &self.pick(&["", " #[left]", " #[left]", " #[right]", " #[nonassoc]"]);
            }
            if self.prefer && self.one_in(3) {
                rule += " #[prefer]";
            }
            let is_operator = has_levels && index > 0 && !self.one_in(6);
            let body = if is_operator { self.operator(name) } else { self.sequence(2) };
            rule = format!("{rule} {body}");
        }
        rule + ";"
    }

    fn scope(&mut self) -> String {
        if !self.gaps.is_some_and(|gaps| gaps.has_scopes) || self.one_in(3) {
            return String::new();
        }
        format!("#[skip({})] ", self.pick(&["", "", "..", r#".., "\n""#, r#""\n""#, r#"r" +""#]))
    }

    /// An alternative in which the rule can be its own operand.
    fn operator(&mut self, own: &str) -> String {
        let (sign, other) = (self.token(), self.piece(1));
        let (left, right) = (self.labelled(own), self.labelled(own));
        match self.below(14) {
            0..=3 => format!("{left} {sign} {right}"),
            4 | 5 => format!("{sign} {right}"),
            6 | 7 => format!("{left} {sign}"),
            8 => format!("{left} {right}"),
            9 => format!("{left} {sign} {own} {other} {right}"),
            10 => format!("{left} {other} {right}"),
            11 => format!("{left}? {sign} {right}"),
            12 => format!("{left} {sign} {right}?"),
            _ => format!("{left} {}({sign} {right})+", self.fresh_label()),
        }
    }

    fn sequence(&mut self, depth: usize) -> String {
        if self.empties && self.one_in(7) {
            return "()".to_owned();
        }
        self.several(3, |writer| writer.piece(depth)).join(" ")
    }

    fn piece(&mut self, depth: usize) -> String {
        if self.lookahead && self.one_in(6) {
            return self.not();
        }
        if self.gaps.is_some_and(|gaps| gaps.has_layout) && self.one_in(5) {
            let inside = self.leaf();
            return format!("@newline @indent {inside} {}@dedent", self.pick(&["", "@newline "]));
        }
        if !self.ebnf || depth == 0 {
            return self.leaf();
        }
        let item = if self.one_in(4) {
            let options = self.several(2, |writer| writer.sequence(depth - 1));
            format!("{}({})", self.fresh_label(), options.join(" | "))
        } else {
            self.leaf()
        };
        match self.below(14) {
            0 | 1 => format!("{item}?"),
            2 => format!("{item}*"),
            3 => format!("{item}+"),
            4 => format!("({item} {} {})", self.pick(&["%", "%%"]), self.symbol()),
            _ => item,
        }
    }

    fn not(&mut self) -> String {
        if self.gaps.is_some() && !self.one_in(3) {
            return self.pick(&["", "!"]) + &self.pick(&["@end", "@adjacent", "@same_line"]);
        }
        let sign =
            if (self.gaps.is_some() || self.ahead.is_some()) && self.one_in(2) { '&' } else { '!' };
        format!(
            "{sign}({})",
            self.several(2, |it| it.pick(it.ahead.unwrap_or(it.tokens))).join(" | ")
        )
    }

    fn token(&mut self) -> String {
        if self.gaps.is_some_and(|gaps| gaps.has_layout) && self.one_in(5) {
            return "@newline".to_owned();
        }
        self.pick(self.tokens)
    }

    fn symbol(&mut self) -> String {
        if self.below(5) < 2 { self.pick(&RULES[..self.rules]) } else { self.token() }
    }

    fn leaf(&mut self) -> String {
        let symbol = self.symbol();
        self.labelled(&symbol)
    }

    /// Labels repeat, so that one field is filled from several places, but never across types.
    fn labelled(&mut self, symbol: &str) -> String {
        if !self.labels || self.one_in(2) {
            return symbol.to_owned();
        }
        let stem = if RULES.contains(&symbol) { symbol.to_lowercase() } else { "t".to_owned() };
        format!("{stem}{}:{symbol}", self.below(2))
    }

    fn fresh_label(&mut self) -> String {
        self.labels_made += 1;
        if self.labels && !self.one_in(3) {
            format!("g{}:", self.labels_made)
        } else {
            String::new()
        }
    }

    fn diagram(&mut self, entries: &[&str]) -> String {
        let nodes = 2 + self.below(4);
        let node = |writer: &mut Self| writer.below(nodes).to_string();
        let mut lines = Vec::new();
        for name in entries {
            let mut starts = self.several(2, node);
            starts.dedup();
            lines.push(format!(
                "{}{}entry {name} = {};",
                self.scope(),
                visibility(name),
                starts.join(", ")
            ));
        }
        // The first arcs make a chain, so that every node leads to the exit at its end.
        for index in 0..nodes + self.below(4) {
            let (from, to) = if index + 1 < nodes {
                (index, index + 1)
            } else {
                (self.below(nodes), self.below(nodes))
            };
            lines.push(match self.below(6) {
                0 if self.empties => format!("{from} -> {to};"),
                1 if self.lookahead => format!("{from} -> {} -> {to};", self.not()),
                _ => format!("{from} -> {} -> {to};", self.leaf()),
            });
        }
        let also =
            if self.one_in(3) { format!("{}, ", self.below(nodes - 1)) } else { String::new() };
        format!("diagram {{ {} exit {also}{}; }}", lines.join(" "), nodes - 1)
    }
}

fn visibility(rule: &str) -> &'static str {
    if rule == RULES[0] { "pub " } else { "" }
}

/// Offers `visit` every text of up to `length` characters, shortest first. It answers with the offset
/// of the text's syntax error, if any, and a text that failed well before its end is not extended.
pub fn short_texts(alphabet: &[char], length: usize, mut visit: impl FnMut(&str) -> Option<usize>) {
    let mut texts = std::collections::VecDeque::from([String::new()]);
    while let Some(text) = texts.pop_front() {
        // One more character may complete a token of two.
        let is_alive = visit(&text).is_none_or(|offset| offset + 1 >= text.len());
        if is_alive && text.len() < length {
            texts.extend(alphabet.iter().map(|letter| format!("{text}{letter}")));
        }
    }
}
