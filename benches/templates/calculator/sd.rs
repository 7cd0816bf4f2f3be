//! A calculator with sd, for timing a clean build.

sd_macros::grammar! {
    pub mod calc;

    skip r"\s+";
    token Num = r"[0-9]+";

    pub Expr -> f64 = n:Num => { n.text().parse()? }
        | "(" inner:Expr ")" => { inner }
        > #[right] l:Expr "^" r:Expr => { l.powf(r) }
        > "-" operand:Expr => { -operand }
        > #[left] l:Expr "*" r:Expr => { l * r }
        | l:Expr "/" r:Expr => { l / r }
        > #[left] l:Expr "+" r:Expr => { l + r }
        | l:Expr "-" r:Expr => { l - r };
}

fn main() {
    for text in std::env::args().skip(1) {
        println!("{}", calc::Expr::parse(&text).unwrap());
    }
}
