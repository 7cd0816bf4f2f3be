//! yacc and bison.

use super::import;

const CALCULATOR: &str = "%token N
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEG
%right '^'
%left '!'
%%
e : e '<' e | e '+' e | e '-' e | e '*' e | '-' e %prec NEG | e '^' e | e '!' | '(' e ')' | N ;";

/// The groupings are those of bison 3.8.2.
#[test]
fn precedence_gives_bison_s_trees() {
    let imported = import("g.y", CALCULATOR);
    for (input, grouping) in [
        ("N-N+N*N", "((N - N) + (N * N))"),
        ("N^N^N", "(N ^ (N ^ N))"),
        ("-N^N*N", "((- (N ^ N)) * N)"),
        ("N^-N^N*N", "((N ^ (- (N ^ N))) * N)"),
        ("-N!<N+N", "((- (N !)) < (N + N))"),
    ] {
        assert_eq!(imported.grouping(input), grouping);
    }
    imported.takes(&["(N<N)<N"], &["N<N<N", "N<N+N<N"]).says(&["in full: 2, 3, 4, 5, 6, 7\n"]);
}

#[test]
fn the_output_keeps_names_comments_and_order() {
    let source = r#"/* Lists. */
%union { int n; }
%token <n> NUM
%token ARROW "->" /* an alias */
%left ARROW
%type <std::vector<int>> item.list
%start item.list
%%
item: NUM | item[from] "->" item[to] { $$ = $from; }
// All of them.
item.list[all]
    : %empty          /* none */
    | item.list item '\n'
    ;
%%
"#;
    let expected = r#"// Lists.
pub mod lists;

// import: a yacc grammar does not say what its lexer skips, so this is a guess
skip r"[ \t\r]+";

// import: a token's alias is taken for its text
// an alias
token ARROW = "->";

// import: the file does not spell these tokens, so each is a placeholder literal of its own name:
// put in what your lexer matches
token NUM = "NUM";

// import: `%left ARROW` is a level in `item`

item = NUM
    > #[left] from:item "->" to:item; // import: this action is left out: { $$ = $from; }

// All of them.
pub item_list = () // none
    | item_list item "\n";
"#;
    assert_eq!(import("lists.y", source).says(&["lists.y:3:12", "lists.y:9:38"]).text, expected);
}

#[test]
fn a_shift_that_always_wins_is_a_not() {
    let rules = "%%\ns : 'i' s | 'i' s 'e' s | 'x' ;";
    for declarations in ["", "%nonassoc 'i'\n%nonassoc 'e'\n"] {
        let imported = import("g.y", &format!("{declarations}{rules}"));
        imported.has_no_warning().has(&[r#""i" s !"e""#]);
        assert_eq!(imported.grouping("iixex"), "(i (i x e x))");
    }
    import("g.y", "%%\ns : 'i' s else | 'x' ; else : | 'e' s ;").has(&[r#"else = !"e" | "e" s;"#]);
    assert_eq!(import("g.y", "%%\ne : e '-' e | 'x' ;").grouping("x-x-x"), "(x - (x - x))");
    import("g.y", &format!("%glr-parser\n{rules}")).has(&["#[ambiguous]"]);
}

#[test]
fn an_earlier_alternative_wins_a_reduction() {
    let imported = import("g.y", "%%\ns : b | a | b ';' ; a : 'x' ; b : 'x' ;");
    assert_eq!(imported.has_no_warning().tree("x"), r#"(s (a "x"))"#);
    assert_eq!(imported.tree("x;"), r#"(s (b "x") ";")"#);
}

#[test]
fn what_levels_and_nots_cannot_say_is_warned_of() {
    import("g.y", "%left '+'\n%%\ne : sum | 'x' ;\nsum : e '+' e ;")
        .says(&["g.y:1:1", "g.y:4:7", "not carried over: 1\n"])
        .has(&["#[ambiguous]", "// import: before `+`, yacc can end this alternative"]);
    // A `!` would refuse the second alternative, where no shift competes.
    import("g.y", "%%\ns : 'a' t 'b' | 'c' u 'b' ; t : u | 'b' ;\nu : %empty ;")
        .says(&["g.y:3:5", "yacc can shift"])
        .takes(&["cb"], &[]);
    import("g.y", "%left '+'\n%left '*'\n%%\ne : e op e %prec '+' | 'x' ; op : '+' | '*' ;")
        .says(&["g.y:4:5", "by the precedence of `*`"]);
    import("g.y", "%left '+'\n%right 'i' 'e'\n%%\ne : 'i' e | 'i' e 'e' e | e '+' e | 'x' ;")
        .says(&["g.y:4:5", "middle operand"]);
}

#[test]
fn bison_s_other_syntax_is_read() {
    let source = r#"%{ #include "a.h" %}
%define api.value.type {union { int a; }}
%name-prefix="x"
%token END 0 "end of file" A 300 _("a"), B
%%
s : A { c = '}'; } <int>{ 1; }[mid] t END ; | error B ;
%token C "\x63";
t : '\101' %dprec 1 | %?{ ok } C
t : '\''
%% int main() { %% "
"#;
    import("g.y", source)
        .says(&["g.y:1:1", "error recovery", "g.y:8:12", "this predicate", "g.y:10:1"])
        .takes(&["a A", "a c", "a '"], &["B"]);
}
