//! A calculator with LALRPOP, for timing a clean build.

lalrpop_util::lalrpop_mod!(calc);

fn main() {
    for text in std::env::args().skip(1) {
        println!("{}", calc::SumParser::new().parse(&text).unwrap());
    }
}
