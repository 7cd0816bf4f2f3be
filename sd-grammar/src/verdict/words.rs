//! Names the parts of a grammar, and the cause of an ambiguity, as its author would.

use super::cause::Cause;
use crate::collections::CollectVec;
use crate::model::{AlternativeId, Grammar, RuleId, Symbol};

pub struct Words<'g>(pub &'g Grammar);

impl Words<'_> {
    pub fn rule(&self, rule: RuleId) -> String {
        format!("`{}`", self.0.rules[rule].name.text)
    }

    pub fn alternative(&self, alternative: AlternativeId) -> String {
        let rule = self.0.rule_of(alternative);
        match self.0.rules[rule].alternatives.as_slice() {
            [_] => self.rule(rule),
            all => {
                let number = all.iter().take_while(|&&it| it != alternative).count() + 1;
                format!("alternative {number} of {}", self.rule(rule))
            }
        }
    }

    /// As it can be written in a rule.
    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.0.rules[rule].name.text.clone(),
            Symbol::Token(token) => self.0.tokens[token].written().to_owned(),
        }
    }

    pub fn cause(&self, cause: &Cause, parted: RuleId, roots: [AlternativeId; 2]) -> String {
        let token = |token| format!("`{}`", self.symbol(Symbol::Token(token)));
        match *cause {
            Cause::Cycle { ref steps, empty: None } => {
                let round = steps.iter().chain(steps.first());
                let names = round.map(|&step| self.rule(self.0.rule_of(step))).collect_vec();
                format!("the cycle {} takes no token", names.join(" -> "))
            }
            Cause::Cycle { empty: Some(empty), .. } => {
                let (empty, rule) = (self.rule(empty), self.rule(parted));
                format!("{empty} can be empty, so {rule} can match as just itself")
            }
            Cause::EmptyRule(empty) => {
                format!("{} can be empty, and is repeated or optional here", self.rule(empty))
            }
            Cause::Operators(_) => "this level has no associativity".to_owned(),
            Cause::OperatorsElsewhere { operators, operand } => {
                let rules = operators.map(|it| self.0.rule_of(it));
                let helper = if rules[0] == operand { rules[1] } else { rules[0] };
                let (operand, helper) = (self.rule(operand), self.rule(helper));
                format!("the levels of {operand} do not reach through {helper}")
            }
            Cause::Dangling { short, token: dangling } => format!(
                "{} dangles: {} can end before it, and leave it to an outer match",
                token(dangling),
                self.alternative(short)
            ),
            Cause::MiddleOperand { alternative, token: closer } => format!(
                "levels do not hold in the middle of {}, so the {} before {2} can take a {2} itself",
                self.alternative(alternative),
                self.rule(self.0.rule_of(alternative)),
                token(closer)
            ),
            Cause::Boundary(child) => format!("nothing marks where {} ends", self.rule(child)),
            Cause::Overlap if self.0.alternatives[roots[0]].preferred => {
                "both alternatives match this text, and both are preferred".to_owned()
            }
            Cause::Overlap => "both alternatives match this text".to_owned(),
            Cause::Choice(symbols) => {
                let [one, other] = symbols.map(|symbol| match symbol {
                    Some(symbol) => format!("`{}`", self.symbol(symbol)),
                    None => "nothing".to_owned(),
                });
                format!("at one place {} can take {one} or {other}", self.alternative(roots[0]))
            }
        }
    }
}
