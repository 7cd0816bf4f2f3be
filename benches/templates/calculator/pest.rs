//! A calculator with pest, for timing a clean build.

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar = "calc.pest"]
struct Calculator;

fn value(pair: Pair<'_, Rule>, levels: &PrattParser<Rule>) -> f64 {
    if pair.as_rule() == Rule::number {
        return pair.as_str().parse().unwrap();
    }
    levels
        .map_primary(|operand| value(operand, levels))
        .map_prefix(|_, operand| -operand)
        .map_infix(|left, operator, right| match operator.as_rule() {
            Rule::add => left + right,
            Rule::subtract => left - right,
            Rule::multiply => left * right,
            Rule::divide => left / right,
            _ => left.powf(right),
        })
        .parse(pair.into_inner())
}

fn main() {
    let levels = PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::subtract, Assoc::Left))
        .op(Op::infix(Rule::multiply, Assoc::Left) | Op::infix(Rule::divide, Assoc::Left))
        .op(Op::prefix(Rule::negate))
        .op(Op::infix(Rule::power, Assoc::Right));
    for text in std::env::args().skip(1) {
        let sum = Calculator::parse(Rule::calculation, &text).unwrap().next().unwrap();
        println!("{}", value(sum, &levels));
    }
}
