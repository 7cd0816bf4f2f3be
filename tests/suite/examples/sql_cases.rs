//! The SQL that is kept in a file, and its dialect.

use super::sql::grammar::{dialect, sql};
use super::sql::needs::Needs;

#[test]
fn the_dialect_has_the_trees_of_the_grammar_that_it_includes() {
    let text = "insert into t (a, b) values (1, 'it''s'), (-2 * (3 + f(x)), null);
        UPDATE t SET a = a + 1, b = (select * from u) WHERE NOT a < 2 or b = 1 and c <> 2; -- done
        delete from t;";
    let tree = sql::Script::parse_tree(text).unwrap().to_string();
    assert_eq!(dialect::Script::parse_tree(text).unwrap().to_string(), tree);
    let script = sql::Script::parse(text).unwrap();
    let sql::Statement::Update(update) = &script.statements[1] else { panic!("no update") };
    assert!(matches!(update.filter, Some(sql::Expr::Or(_))));
}

#[test]
fn the_dialect_adds_to_it() {
    let text = r#"select a || b + $2::int ilike $1 from "T"; truncate u, v"#;
    assert!(sql::Script::parse(text).is_err());
    let script = dialect::Script::parse(text).unwrap();
    assert_eq!(Needs::of(&script).to_string(), r#"tables: "T", u, v; parameters: $1, $2"#);

    let dialect::Statement::Select(select) = &script.statements[0] else { panic!("no query") };
    let dialect::Expr::Comparison(like) = &select.columns[0] else { panic!("no comparison") };
    let dialect::Expr::Concatenation(joined) = &like.left else { panic!("no `||`") };
    let dialect::Expr::Sum(sum) = &joined.right else { panic!("no sum") };
    assert!(matches!((like.op.text(), &sum.right), ("ilike", dialect::Expr::Cast(_))));
}
