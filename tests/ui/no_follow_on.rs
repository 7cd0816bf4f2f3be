//! A faulty grammar still has its types and functions, so the code that uses it gives no errors.

use sd_macros::grammar;

grammar! {
    #[derive(Visit)]
    mod misspelt;
    token Num = r"[0-9]+";
    pub List = "[" items:Item % "," "]" Trailor?;
    Item = Num | List;
    Trailer = "!";
}

grammar! {
    mod half_typed;
    token Num = r"[0-9]+";
    pub Sum -> u32 = n:Num => { n.text().parse()? } | sum:Sum "+" , ;
}

grammar! {
    mod ambiguous;
    token Num = r"[0-9]+";
    pub Expr = Num | lhs:Expr "+" rhs:Expr => Add;
}

struct Numbers(usize);

impl<'ast> misspelt::visit::Visit<'ast> for Numbers {
    fn visit_item(&mut self, item: &'ast misspelt::Item<'ast>) {
        self.0 += usize::from(matches!(item, misspelt::Item::Num(_)));
        misspelt::visit::visit_item(self, item);
    }
}

fn main() -> Result<(), sd_runtime::Error> {
    let list = misspelt::List::parse("[1]")?;
    misspelt::visit::Visit::visit_list(&mut Numbers(list.items.len()), &list);
    let sum: u32 = half_typed::Sum::parser().parse("1")?;
    if let ambiguous::Expr::Add(add) = ambiguous::Expr::parse("1+2")? {
        println!("{sum} {:?} {}", add.lhs, ambiguous::Expr::parse_forest("1")?.count());
    }
    Ok(())
}
