//! Says yacc's decisions with levels and `!`, and warns of those that neither can say.
//!
//! Levels say what happens between an alternative that ends with its own rule and one that starts
//! with it. A `!` at the end of an alternative says that it is never reduced before a token.

use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, HashMap};

use sd_grammar::bits::TokenSet;
use sd_grammar::model::TokenId;

use super::conflicts::{Conflicts, Decision, Outcome, outcome_within};
use super::symbols::Symbols;
use crate::import::draft::{Associativity, Item};
use crate::import::expr::Expr;
use crate::import::neighbours::Neighbours;
use crate::import::sources::{Place, Sources};
use crate::message::{Message, listed};

/// An alternative, seen as an operator.
struct Operator {
    rule: usize,
    place: Place,
    precedence: Option<usize>,
    ends_with_rule: bool,
    /// The tokens that can follow the rule's own name at its start.
    after_operand: TokenSet,
    rank: Rank,
}

/// Loosest first. Without a precedence yacc shifts, as if the alternative were loosest and the
/// token tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Loosest,
    Declared(usize),
    Tightest,
    Operand,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Levels,
    Not,
    Lost,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Loss {
    Decision(Outcome),
    /// The alternative is on another level than a token that follows its left operand.
    Level,
    /// Levels leave an operand in the middle free.
    Middle,
}

/// `precs` has the token after each `%prec`, by the place of its alternative.
pub fn carry_over(
    rules: &mut [Item],
    symbols: &Symbols,
    precs: &HashMap<Place, TokenId>,
    sources: &mut Sources,
) {
    let operators = operators(rules, symbols, precs);
    let precedences: Vec<_> = operators.iter().map(|it| it.precedence).collect();
    let Some(conflicts) = Conflicts::new(rules, symbols, &precedences) else {
        let title = "the grammar is too large to find its conflicts, so none of them is settled";
        return sources.warn(&rules[0].name.place, title);
    };
    let by_rule: Vec<_> = operators.chunk_by(|one, next| one.rule == next.rule).collect();
    let rivals = |decision: &Decision| {
        let (ours, token) = (&operators[decision.alternative], decision.token);
        let all = by_rule[ours.rule].iter();
        all.filter(move |it| ours.ends_with_rule && it.after_operand.contains(token))
    };
    let between_operators = |it: &&Decision| it.by_precedence && rivals(it).next().is_some();
    let with_levels = conflicts.decisions.iter().filter(between_operators);
    let with_levels: BTreeSet<_> = with_levels.map(|it| operators[it.alternative].rule).collect();

    let mut nots = vec![TokenSet::new(); operators.len()];
    let mut losses = BTreeMap::<_, TokenSet>::new();
    let mut fates = vec![BTreeMap::<_, BTreeSet<_>>::new(); symbols.precedences.len()];
    for decision in &conflicts.decisions {
        let &Decision { alternative, token, outcome, by_precedence, cuts_middle } = decision;
        let (ours, of_token) = (&operators[alternative], symbols.tokens[token.index()].precedence);
        let has_levels = with_levels.contains(&ours.rule) && rivals(decision).next().is_some();
        let (fate, loss) = if has_levels && outcome != Outcome::Earlier {
            match rivals(decision).find(|it| by_levels(ours, it, symbols) != outcome) {
                None => (Fate::Levels, cuts_middle.then_some((ours, Loss::Middle))),
                Some(rival) if rival.rank != of_token.map_or(Rank::Tightest, Rank::Declared) => {
                    (Fate::Lost, Some((rival, Loss::Level)))
                }
                Some(_) => (Fate::Lost, Some((ours, Loss::Decision(outcome)))),
            }
        } else if conflicts.reduced_before[alternative].contains(token) {
            (Fate::Lost, Some((ours, Loss::Decision(outcome))))
        } else {
            nots[alternative].insert(token);
            (Fate::Not, (outcome == Outcome::Error).then_some((ours, Loss::Decision(outcome))))
        };
        if let Some((Operator { place, .. }, loss)) = loss {
            losses.entry((place.start, place.end, loss)).or_default().insert(token);
        }
        let mut befall = |declaration: Option<usize>, fate| {
            let rule = &rules[ours.rule].name.text;
            for declaration in declaration.into_iter().filter(|_| by_precedence) {
                fates[declaration].entry(fate).or_default().insert(rule.clone());
            }
        };
        match loss.map(|it| it.1) {
            Some(Loss::Level) => {}
            Some(_) => [fate, Fate::Lost].into_iter().for_each(|it| befall(ours.precedence, it)),
            None => befall(ours.precedence, fate),
        }
        befall(of_token, fate);
    }
    for ((start, end, loss), tokens) in losses {
        let tokens = listed(tokens.iter().map(|token| symbols.display(token)));
        sources.warn(&(start..end), loss.message(&tokens));
    }
    report(&fates, symbols, sources);

    let alternatives = rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for (alternative, tokens) in alternatives.zip(nots) {
        let not = Expr::choice(tokens.iter().map(|token| symbols.symbol(token))).not();
        alternative.body = Expr::sequence([alternative.body.clone(), not]);
    }
    with_levels.into_iter().for_each(|rule| make_levels(&mut rules[rule], by_rule[rule], symbols));
}

fn operators(rules: &[Item], symbols: &Symbols, precs: &HashMap<Place, TokenId>) -> Vec<Operator> {
    let token_of = |leaf: &Expr| symbols.find(leaf);
    let neighbours = Neighbours::new(rules, symbols.tokens.len(), &token_of);
    let precedence_of = |token: TokenId| symbols.tokens[token.index()].precedence;
    let mut operators = Vec::new();
    for (rule, Item { name, alternatives, .. }) in rules.iter().enumerate() {
        for alternative in alternatives {
            let (items, place) = (alternative.body.items(), alternative.place.clone());
            let last_token = items.iter().rev().find_map(token_of).filter(|_| !symbols.needs_prec);
            let precedence = precs.get(&place).copied().or(last_token).and_then(precedence_of);
            let ends_with_rule = matches!(items, [_, .., last] if last.is_name(&name.text));
            let after_operand = match items {
                [first, rest @ ..] if first.is_name(&name.text) => neighbours.first(rest),
                _ => TokenSet::new(),
            };
            let declared = || after_operand.iter().filter_map(precedence_of);
            let of_tokens = declared().find(|&it| Some(it) == precedence).or(declared().max());
            let rank = match (ends_with_rule, after_operand.is_empty()) {
                (true, _) => precedence.or(of_tokens).map_or(Rank::Loosest, Rank::Declared),
                (false, false) => of_tokens.map_or(Rank::Tightest, Rank::Declared),
                (false, true) => Rank::Operand,
            };
            operators.push(Operator {
                rule,
                place,
                precedence,
                ends_with_rule,
                after_operand,
                rank,
            });
        }
    }
    operators
}

fn associativity(rank: Rank, symbols: &Symbols) -> Associativity {
    let Rank::Declared(index) = rank else { return Associativity::Right };
    symbols.precedences[index].associativity.unwrap_or(Associativity::Right)
}

/// What the levels do where `left` could end, and `right` could take its last operand.
fn by_levels(left: &Operator, right: &Operator, symbols: &Symbols) -> Outcome {
    match left.rank.cmp(&right.rank) {
        Ordering::Less => Outcome::Shift,
        Ordering::Greater => Outcome::Reduce,
        Ordering::Equal => {
            outcome_within(Some(associativity(left.rank, symbols))).unwrap_or(Outcome::Shift)
        }
    }
}

fn make_levels(rule: &mut Item, operators: &[Operator], symbols: &Symbols) {
    let ranks: BTreeSet<_> = operators.iter().map(|it| Reverse(it.rank)).collect();
    for (alternative, &Operator { rank, .. }) in rule.alternatives.iter_mut().zip(operators) {
        let level = || operators.iter().filter(|it| it.rank == rank);
        let can_meet =
            level().any(|it| it.ends_with_rule) && level().any(|it| !it.after_operand.is_empty());
        alternative.level = ranks.range(..Reverse(rank)).count();
        alternative.associativity = can_meet.then(|| associativity(rank, symbols));
    }
    rule.alternatives.sort_by_key(|alternative| alternative.level);
}

impl Loss {
    fn message(self, tokens: &str) -> String {
        let decision = match self {
            Loss::Level => {
                let what = "yacc takes this alternative's left operand by the precedence of";
                return format!("{what} {tokens}, but here it has one level");
            }
            Loss::Middle => "also end the middle operand of a longer alternative like this one",
            Loss::Decision(Outcome::Shift) => "shift rather than end this alternative",
            Loss::Decision(Outcome::Reduce) => "end this alternative rather than shift",
            Loss::Decision(Outcome::Error) => "refuse both to shift and to end this alternative",
            Loss::Decision(Outcome::Earlier) => "end an earlier alternative rather than this one",
        };
        format!("before {tokens}, yacc can {decision}, which levels and `!` cannot say")
    }
}

/// `fates` has for each declaration the rules in which each fate befell it.
fn report(fates: &[BTreeMap<Fate, BTreeSet<String>>], symbols: &Symbols, sources: &mut Sources) {
    let mut lines = BTreeMap::<_, Vec<_>>::new();
    for (fates, precedence) in fates.iter().zip(&symbols.precedences) {
        let place = &precedence.place;
        let parts = fates.iter().map(|(fate, rules)| match fate {
            Fate::Levels => format!("is a level in {}", listed(rules)),
            Fate::Not => format!("is a `!` in {}", listed(rules)),
            Fate::Lost => format!("is not carried over for some conflicts in {}", listed(rules)),
        });
        let fate = match parts.collect::<Vec<_>>() {
            parts if parts.is_empty() => "settles no conflict".to_owned(),
            parts => parts.join(", and "),
        };
        let written: Vec<_> = sources.text(place).split_whitespace().collect();
        let text = format!("`{}` {fate}", written.join(" "));
        let is_lost = fates.contains_key(&Fate::Lost);
        if is_lost {
            sources.warn(place, text)
        } else {
            sources.explain(place, text)
        }
        let summary = match (is_lost, fates.len()) {
            (false, 0) => "with no conflict to settle",
            (false, _) => "carried over in full",
            (true, 1) => "not carried over",
            (true, _) => "carried over in part",
        };
        lines.entry(summary).or_default().push(sources.line(place).to_string());
    }
    if !lines.is_empty() {
        let notes = lines.iter().map(|(summary, lines)| format!("{summary}: {}", lines.join(", ")));
        notes.fold(Message::remark("the precedence declarations, by line"), Message::note).print();
    }
}
