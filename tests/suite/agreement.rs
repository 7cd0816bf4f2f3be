//! The typed tree, the untyped tree and the actions tell the same story about any text.
//!
//! One language is written twice, with and without actions. Each reading is printed as an untyped
//! tree prints. `Call` and `Assign` begin alike, so the parser forks.

use sd_macros::grammar;
use sd_runtime::{Span, Token};

grammar! {
    pub mod typed;
    skip " ";
    token Num = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Block = (Stmt ";")*;
    Stmt = Call | Assign | open:"{" Block close:"}" => Nested;
    Call = Path "(" (Expr % ",")? ")";
    Assign = Place "=" Expr;
    Path = Name ("." Name)*;
    Place = many:Name* one:Name last:Name?;
    Expr = Num
        | Call
        | "[" pairs:(key:Name ":" value:Expr?)* "]" => Table
        > #[right] l:Expr "^" r:Expr => Pow
        > "-" Expr => Neg
        > #[left] l:Expr op:("+" | "*") r:Expr => Binary;
}

grammar! {
    pub mod acted(spans: &mut Vec<Span>);
    skip " ";
    token Num = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Block -> String = (Stmt ";")* => { block(stmt) };
    Stmt -> String = Call => { node("Stmt", [call]) }
        | Assign => { node("Stmt", [assign]) }
        | open:"{" Block close:"}" => { node("Stmt", [leaf(&open), block, leaf(&close)]) };
    Call -> String = Path "(" (Expr % ",")? ")" => { spans.push(span); call(path, expr) };
    Assign -> String = Place "=" Expr => { node("Assign", [place, quoted("="), expr]) };
    Path -> String = Name ("." Name)* => { path(&name) };
    Place -> String = many:Name* one:Name last:Name? => { place(&many, one, last) };
    Expr -> String = Num => { node("Expr", [leaf(&num)]) }
        | Call => { node("Expr", [call]) }
        | "[" pairs:(-> String = key:Name ":" value:Expr? => { pair(&key, value) })* "]" => { table(pairs) }
        > #[right] l:Expr "^" r:Expr => { node("Expr", [l, quoted("^"), r]) }
        > "-" Expr => { node("Expr", [quoted("-"), expr]) }
        > #[left] l:Expr op:("+" | "*") r:Expr => { node("Expr", [l, leaf(&op), r]) };
}

fn quoted(text: &str) -> String {
    format!("{text:?}")
}

fn leaf(token: &Token) -> String {
    quoted(token.text())
}

fn node(rule: &str, children: impl IntoIterator<Item = String>) -> String {
    children.into_iter().fold(format!("({rule}"), |text, child| text + " " + &child) + ")"
}

fn block(statements: Vec<String>) -> String {
    node("Block", statements.into_iter().flat_map(|statement| [statement, quoted(";")]))
}

fn call(path: String, arguments: Vec<String>) -> String {
    let arguments = arguments.into_iter().flat_map(|argument| [quoted(","), argument]).skip(1);
    node("Call", [path, quoted("(")].into_iter().chain(arguments).chain([quoted(")")]))
}

fn path(names: &[Token]) -> String {
    node("Path", names.iter().flat_map(|name| [quoted("."), leaf(name)]).skip(1))
}

fn place(many: &[Token], one: Token, last: Option<Token>) -> String {
    assert_eq!(last, None, "the greedy reading leaves nothing for the last field");
    node("Place", many.iter().chain([&one]).map(leaf))
}

fn pair(key: &Token, value: Option<String>) -> String {
    [leaf(key), quoted(":")].into_iter().chain(value).collect::<Vec<_>>().join(" ")
}

fn table(pairs: Vec<String>) -> String {
    node("Expr", [quoted("[")].into_iter().chain(pairs).chain([quoted("]")]))
}

/// Prints a typed tree, and notes the span of each call as the actions do.
struct Printer(Vec<Span>);

impl Printer {
    fn block(&mut self, tree: &typed::Block) -> String {
        block(tree.stmt.iter().map(|statement| self.statement(statement)).collect())
    }

    fn statement(&mut self, tree: &typed::Stmt) -> String {
        let children = match tree {
            typed::Stmt::Call(call) => vec![self.call(call)],
            typed::Stmt::Assign(typed::Assign { place: to, expr, .. }) => {
                let to = place(&to.many, to.one, to.last);
                vec![node("Assign", [to, quoted("="), self.expr(expr)])]
            }
            typed::Stmt::Nested(nested) => {
                vec![leaf(&nested.open), self.block(&nested.block), leaf(&nested.close)]
            }
        };
        node("Stmt", children)
    }

    fn call(&mut self, tree: &typed::Call) -> String {
        let arguments = tree.expr.iter().map(|argument| self.expr(argument)).collect();
        self.0.push(tree.span);
        call(path(&tree.path.name), arguments)
    }

    fn expr(&mut self, tree: &typed::Expr) -> String {
        let children = match tree {
            typed::Expr::Num(number) => vec![leaf(number)],
            typed::Expr::Call(call) => vec![self.call(call)],
            typed::Expr::Table(tree) => {
                let print = |entry: &typed::ExprTablePairs| {
                    pair(&entry.key, entry.value.as_ref().map(|value| self.expr(value)))
                };
                return table(tree.pairs.iter().map(print).collect());
            }
            typed::Expr::Pow(pow) => vec![self.expr(&pow.l), quoted("^"), self.expr(&pow.r)],
            typed::Expr::Neg(neg) => vec![quoted("-"), self.expr(&neg.expr)],
            typed::Expr::Binary(sum) => vec![self.expr(&sum.l), leaf(&sum.op), self.expr(&sum.r)],
        };
        node("Expr", children)
    }
}

/// Expands capitals at random. The first choice for each ends the recursion.
fn sentence(random: &mut fastrand::Rng, pattern: &'static str, depth: u32, words: &mut Vec<&str>) {
    for word in pattern.split_whitespace() {
        let choices: &[&str] = match word {
            "B" => &["", "S ; B", "S ; B", "S ; S ; B"],
            "S" => &["a = E", "C", "a bc d = E", "{ B }"],
            "C" => &["f ( )", "f . g ( E )", "f ( E , E , E )"],
            "E" => &["1", "23", "C", "[ P ]", "E ^ E", "- E", "E + E", "E * E"],
            "P" => &["", "k : E P", "k : P"],
            _ => {
                words.push(word);
                continue;
            }
        };
        let choice = if depth == 0 { 0 } else { random.usize(..choices.len()) };
        sentence(random, choices[choice], depth.saturating_sub(1), words);
    }
}

#[test]
fn typed_tree_untyped_tree_and_actions_agree() {
    let mut random = fastrand::Rng::with_seed(4);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..600 {
        let mut words = Vec::new();
        sentence(&mut random, "S ; B", 6, &mut words);
        if random.u8(..4) == 0 {
            words.remove(random.usize(..words.len()));
        }
        let text = words.join(" ");
        let mut spans = Vec::new();
        let readings = (
            typed::Block::parse_tree(&text),
            typed::Block::parse(&text),
            acted::Block::parse(&text, &mut spans),
        );
        match readings {
            (Ok(untyped), Ok(typed), Ok(acted)) => {
                let mut printer = Printer(Vec::new());
                assert_eq!(printer.block(&typed), untyped.to_string(), "{text}");
                assert_eq!(acted, untyped.to_string(), "{text}");
                assert_eq!(printer.0, spans, "{text}");
                assert_eq!(untyped.to_ast().unwrap(), typed, "{text}");
                accepted += 1;
            }
            (Err(untyped), Err(typed), Err(acted)) => {
                assert_eq!(untyped.to_string(), typed.to_string(), "{text}");
                assert_eq!(untyped.to_string(), acted.to_string(), "{text}");
                refused += 1;
            }
            _ => panic!("only some readings accept {text}"),
        }
    }
    assert!(accepted > 400 && refused > 50, "{accepted} accepted and {refused} refused");
}
