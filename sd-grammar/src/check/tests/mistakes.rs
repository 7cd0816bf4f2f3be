//! Each mistake gives exactly one message.

use super::{accepted, messages, read};

/// Each line is a grammar, `~`, and a piece of its only message.
#[track_caller]
fn each_gives_one_message(table: &str) {
    let mut failures = Vec::new();
    for line in table.trim().lines() {
        let (items, expected) = line.trim().split_once(" ~ ").unwrap();
        let found = messages(&read(items).1);
        if !matches!(&found[..], [only] if only.contains(expected)) {
            failures.push(format!("{items}\n  gave {found:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn in_parameters() {
    each_gives_one_message(
        r#"
        pub S = L<'a', 'b'>; L<T> = T; ~ `L` takes 1 argument, and is given 2
        pub S = L; L<T, U> = T U; ~ `L` takes 2 arguments, and is given 0
        pub S = A<'a'>; A = 'a'; ~ `A` takes no arguments
        pub S = Lisp<'a'>; List<T> = T; ~ did you mean `List`?
        pub S = L<'a' | 'b'> 'c'; L<T> = T; ~ a choice needs brackets
        pub S = L<>; L<T> = T; ~ expected a symbol, found `>`
        pub S = L<'a'; L<T> = T; ~ expected `,` or `>`, found `;`
        pub S = 'a'; L<'a'> = 'b'; ~ parameters are names
        pub S = L<'a', 'b'>; L<T, T> = T; ~ the parameter `T` is already defined
        pub L<T> = T; ~ cannot be `pub`
        pub S = L<'a'> L<'b'>; L<T> = T<'c'>; ~ the parameter `T` takes no arguments
        pub S = L<'a'> L<'b'>; L<T> = T Nope; ~ cannot find rule or token `Nope`
        pub S = 'a'; L<T> = T Nope; ~ cannot find rule or token `Nope`
        pub S = 'a'; L<T> = T B; B = 'b'; ~ rule `L` is never used
        pub S = L<'a'>; L<T> = T | L<T T>; ~ the instances of `L` grow without end
        pub S = L<'a'>; L<T> = T | M<T>; M<U> = L<M<U>>; ~ grow without end
        pub S = L<'a'>; L<T> = T L<T>; ~ `L<"a">` matches no finite text
        pub S = L<S>; L<T> = !T 'a'; ~ a `!` takes only tokens
        pub S = T; token T = L<'a'>; L<X> = X; ~ cannot be part of a token
        pub S = L<!'a'>; L<T> -> Vec<T> = T 'b' => { vec![] }; ~ `T` has no type
        diagram { pub entry S<T> = 1; exit 1; } ~ an entry cannot have parameters
        "#,
    );
}

#[test]
fn in_inline_rules() {
    each_gives_one_message(
        r#"
        pub S = A; #[inline] A = '(' A ')' | 'x'; ~ `A` reaches itself
        pub S = A; #[inline] A = B<A>; #[inline] B<T> = T 'x'; ~ reaches itself
        #[inline] pub S = 'a'; ~ cannot be `pub`
        pub S = A; #[inline] A -> u8 = 'a' => { 1 }; ~ cannot have actions
        pub S = A; #[inline] A = 'a' > 'b'; ~ cannot have levels
        pub S = A; #[inline] A = 'a'; A |= > 'b'; ~ cannot have levels
        pub S = A; #[inline] #[name = "a"] A = 'a'; ~ cannot have a `#[name]`
        pub S = A 'c'; #[inline] A = #[prefer] 'a' | 'b'; ~ must be a whole alternative
        pub S = A; #[inline] token A = 'a'; ~ cannot stand on a token
        pub S = T; token T = A; #[inline] A = 'a'; ~ cannot be part of a token
        diagram { pub entry S = 1; 1 -> A -> 2; exit 2; } #[inline] A = 'a' 'b'; ~ a choice of single symbols
        diagram { #[inline] pub entry S = 1; exit 1; } ~ an entry cannot be `#[inline]`
        "#,
    );
}

#[test]
fn in_includes() {
    each_gives_one_message(
        r#"
        include "a.sd"; pub S = A; B |= 'b'; ~ it is not known which file
        include a.sd; pub S = A; ~ expected a path in quotes
        pub S = 'a' include "a.sd"; ~ a `;` is missing before it
        #[replace] pub S = 'a'; ~ no included file has a `S` to replace
        #[replace] skip 'b'; pub S = 'a'; ~ cannot stand on a skip
        "#,
    );
    accepted(r#"pub S = include "a"; include = "x"; include |= "y";"#);
}

#[test]
fn in_extensions() {
    each_gives_one_message(
        r#"
        pub Stmt = 'a'; Stmd |= 'b'; ~ did you mean `Stmt`?
        pub S = T; token T = 'a'; T |= 'b'; ~ `T` is a token
        diagram { pub entry S = 1; exit 1; } S |= 'b'; ~ an entry of a diagram
        pub S = 'a'; pub S |= 'b'; ~ not before a `|=`
        pub S = 'a'; #[ambiguous] S |= 'b'; ~ cannot stand on a `|=`
        pub S = L<'a'>; L<T> = T; L |= 'b'; ~ write `L<T> |= …`
        pub S = 'a' => One | 'b'; S |= #[level(Two)] 'c'; ~ up to here it has `One`, `B`
        pub S = 'a' => One; S |= 'b' | #[level(One)] 'c'; ~ before the first alternative of a `|=`
        pub S = #[level(One)] 'a' => One; ~ before the first alternative of a `|=`
        pub S = 'a'; S |= #[level] 'b'; ~ malformed `level` attribute
        pub S = 'a'; S |= #[left] S '+' S; ~ write `>` before the associativity
        pub S = 'a' => One; S |= 'b' => One; ~ the variant `One` is already defined
        pub S -> u8 = 'a' => { 1 }; S |= 'b'; ~ needs an action
        pub S = 'a' S |= 'b'; ~ expected `;` after this
        "#,
    );
}

#[test]
fn in_conditions_layout_and_scopes() {
    each_gives_one_message(
        r#"
        pub S = 'a' @sameline 'b'; ~ did you mean `@same_line`?
        pub S = 'a' @ 'b'; ~ a word follows it
        pub S = 'a' x:@end; ~ nothing to label
        pub S = 'a' x:&'b' 'b'; ~ nothing to label
        pub S = 'a' &A A; A = 'b'; ~ a `&` takes only tokens
        pub S = 'a' &@end; ~ a condition needs no `&`
        pub S = 'a' !(@end | 'b'); ~ negate it by itself
        token T = 'a' @end; pub S = T; ~ can stand only in a rule
        token T = 'a' &'b'; pub S = T; ~ can stand only in a rule
        pub S = 'a' @indent 'b' @dedent; ~ needs a rule that takes `@newline`
        pub S = 'a' @newline @indent 'b'; ~ needs a rule that takes `@dedent`
        pub S = 'a' @newline @dedent; ~ needs a rule that takes `@indent`
        #[skip] pub S = 'a'; ~ malformed `skip` attribute
        #[skip()] #[skip(..)] pub S = 'a'; ~ is given twice
        #[skip(.. ' ')] pub S = 'a'; ~ expected `,`
        #[skip(S)] pub S = 'a'; ~ cannot be part of a token
        #[skip()] token T = 'a'; pub S = T; ~ cannot stand on a token
        mod m<u8>; token A = 1; pub S = A @adjacent A; ~ `@adjacent`
        mod m<u8>; token A = 1; pub S = A @newline; ~ `@newline`
        mod m<u8>; token A = 1; #[skip()] pub S = A; ~ `#[skip(…)]`
        "#,
    );
}

#[test]
fn in_the_module_line() {
    each_gives_one_message(
        r#"
        pub S = "mod "; ~ expected the module line, found `S`
        mod ; pub S = 'a'; ~ expected a name for the module
        mod self; pub S = 'a'; ~ expected a name for the module
        mod m pub S = 'a'; ~ expected `;` after this
        mod m { pub S = 'a'; } ~ expected `;`, found `{`
        mod m; mod n; pub S = 'a'; ~ only one module line
        pub(nowhere) mod m; pub S = 'a'; ~ expected a visibility
        mod m<>; pub S = (); ~ expected a type, found `>`
        mod m<Tok; pub S = (); ~ expected `>`
        mod m(&mut Env); pub S = 'a'; ~ expected a parameter
        mod m(self: Env); pub S = 'a'; ~ a name for the parameter
        mod m(a: A, b: B); pub S = 'a'; ~ actions take one parameter
        mod m; pub S = ('a'; ~ cannot be read as Rust tokens
        "#,
    );
}

#[test]
fn in_attributes() {
    each_gives_one_message(
        r#"
        #[ambigous] mod m; pub S = 'a'; ~ did you mean `ambiguous`?
        #[cfg(test)] pub S = 'a'; ~ unknown attribute `cfg`: a rule takes `ambiguous`, `name`
        #[ambiguous] #[unambiguous] mod m; pub S = 'a'; ~ cannot be both
        #[ambiguous(yes)] mod m; pub S = 'a'; ~ expected `]`
        #[derive] mod m; pub S = 'a'; ~ malformed `derive`
        #[derive(A B)] mod m; pub S = 'a'; ~ expected a path
        #[runtime = "a"] mod m; pub S = 'a'; ~ malformed `runtime`
        #[allow] mod m; pub S = 'a'; ~ malformed `allow`
        #![allow(unused)] mod m; pub S = 'a'; ~ no inner attributes
        #[] pub S = 'a'; ~ expected the name of an attribute
        #[left] pub S = 'a'; ~ `#[left]` cannot stand on a rule
        #[name(a)] pub S = 'a'; ~ malformed `name`
        #[name = "a"] #[name = "b"] pub S = 'a'; ~ given twice
        #[doc(hidden)] pub S = 'a'; ~ only plain doc comments
        #[allow(missing_docs)] pub S = 'a'; ~ other lints go on the module line
        #[immediate] skip ' '; pub S = 'a'; ~ cannot stand on a skip
        pub S = 'a' | #[left] S S; ~ first alternative of a level
        pub S = 'a' > #[left] #[right] S S; ~ only one associativity
        pub S = (#[prefer] 'a' | 'b'); ~ cannot stand on an alternative inside a group
        pub S = 'a' #[prefer] 'b'; ~ cannot stand inside an alternative
        pub S = 'a'; #[ambiguous] ~ found the end of the grammar
        "#,
    );
}

#[test]
fn in_the_syntax_of_rules() {
    each_gives_one_message(
        r#"
        pub S = A B = 'b'; A = B; ~ expected `;` after this
        pub S = A /** Doc. */ pub A = 'a'; ~ expected `;` after this
        pub S = T token T = 't'; ~ expected `;` after this
        pub S = E diagram { entry E = 1; exit 1; } ~ expected `;` after this
        pub S = 'a' skip ' '; ~ a `;` is missing before it
        pub S = 'a' ~ expected `;` after this
        pub S = 'a';; ~ expected a rule, `token`, `skip` or `diagram`, found `;`
        pub S = A; A ~ expected `=` after `A`
        pub S = A B; A B = 'b'; ~ expected `=` after `A`
        pub S = A B; A = B = 'b'; ~ expected a symbol, found `B`
        pub S : A; A = 'a'; ~ expected `=` after `S`, found `:`
        pub S = ; ~ write `()` to match nothing
        pub S = S 'a' | ; ~ write `()` to match nothing
        pub S = []; ~ expected a symbol, found `]`
        pub S = 'a', A; A = 'a'; ~ need nothing between them
        pub S = 'a' / 'b'; ~ separated by `|`
        pub S = 'a'~'b'~'c'; ~ need nothing between them
        pub S = &!'a' 'a'; ~ a lookahead has one sign
        pub S = ^"a"; ~ put `#[ignore_case]` on the module line
        pub S = "a"i; ~ put `#[ignore_case]` on the module line
        pub S = {2,3} 'b'; ~ nothing to repeat
        pub S = 'a'{3,2}; ~ write `{2,3}`
        pub S = 'a'{,2}; ~ expected a whole number, found `,`
        pub S = 'a'{1,2,3}; ~ expected `}`
        pub S = 'a'{1.5}; ~ expected a whole number
        pub S = 'a'{99999999999999999999}; ~ at most 1000
        pub S = 'a'{1000}{1000}{1000}; ~ more than 10000 parts
        pub S = ('a'? 'b'*){1000}; ~ more than 400 parts, all optional
        pub S = (!S){3} 'a'; ~ takes only tokens
        pub S = 'a' S{1,2}; ~ matches no finite text
        pub S = T; token T = 'a'{1000}{1000}; ~ more than 100000 parts
        pub S = T; token T = [a-zA-Z_]+; ~ not a class of characters
        pub S = [^0-9]; ~ not a class of characters
        pub S = 'a' > left S '+' S; ~ write `#[left]`
        pub S = SOI 'a'; ~ from the start of the input
        pub S = 'a'..'z'; ~ a range of characters
        pub S = <A>; A = 'a'; ~ without angle brackets
        <S> ::= 'a'; ~ expected a rule
        pub S = 'ab; ~ takes double quotes
        pub S = 'a' - 'b'; ~ subtracts words
        pub S = 'a' %; ~ expected a symbol, found `;`
        pub S = x:; ~ expected a symbol, found `;`
        pub S = x:y:'a'; ~ only one label
        pub S = x:!'a'; ~ nothing to label
        pub S = !x:'a'; ~ nothing to label
        pub S = x:(!'a'); ~ nothing to label
        pub S = ('a' > 'b'); ~ `>` can only stand between
        pub S = ""; ~ cannot be empty
        pub S = "a"b; ~ put a space before `b`
        pub S = b"a"; ~ byte and C literals
        pub S = 12; ~ write "12"
        pub(crate) S = 'a'; ~ plain `pub`
        pbu S = 'a'; ~ expected `pub`, found `pbu`
        pub S = T; tokn T = 't'; ~ expected `token`, found `tokn`
        pub S = T; pub token T = 't'; ~ only a rule or an entry can be `pub`
        pub S = E; entry E = 1; ~ only stand inside `diagram
        "#,
    );
}

#[test]
fn in_actions() {
    each_gives_one_message(
        r#"
        pub S = 'a' => { 1 } | 'b' => { 2 }; ~ `S -> Type = …`
        pub S = x:('a' => { 1 }); ~ `(-> Type = …)`
        pub S -> u8 = 'a'; ~ needs an action
        pub S -> u8 = A; A = 'a'; ~ needs an action
        pub S -> u8 = x:A; A -> u8 = 'a' => { 1 }; ~ needs an action
        pub S -> u8 = Missing; ~ cannot find
        pub S -> u8 = 'a' => One; ~ `=> { One }`
        pub S -> u8 = 'a' => 1; ~ expected a variant's name or `{ code }`
        pub S -> u8 = 'a' => f(1); ~ an action needs braces
        pub S -> u8 = n:'1' => n.text().parse()? | 'b' => { 2 }; ~ an action needs braces
        pub S -> u8 = p:'1' => p.0; ~ an action needs braces
        pub S -> u8 = 'a' =>; ~ after `=>`
        pub S -> u8 = => { 1 }; ~ expected a symbol, found `=>`
        pub S -> = 'a' => { 1 }; ~ expected a type, found `=`
        pub S -> Vec<u8 = 'a' => { 1 }; ~ expected a type
        pub S -> u8 'a' => { 1 }; ~ expected `=` after `S`
        pub S = x:(-> u8 'a' => { 1 }); ~ expected `=` after the group's type
        pub S = ('a' => A | 'b' => B); ~ only a labelled group
        pub S = (-> u8 = 'a' => { 1 }); ~ only a labelled group
        "#,
    );
}

#[test]
fn in_names_and_recursion() {
    each_gives_one_message(
        r#"
        pub S = Trem Trem; Term = 'x'; ~ cannot find rule or token `Trem`: did you mean `Term`?
        pub Expr = Exrp '+'; ~ did you mean `Expr`?
        pub S = x:(Missing | 'a') !Missing; ~ write "Missing"
        pub S = A; A = 'x'; A = 'y'; ~ `A` is already defined: first defined here
        pub S = A; token A = 'x'; A = 'y'; ~ share one namespace
        pub S = my_list MyList; my_list = 'a'; MyList = 'b'; ~ both become the type `MyList`
        S = 'a'; ~ no `pub` rule
        mod m; ~ no `pub` rule
        pub S = !A 'a'; A = 'a'; ~ takes only tokens
        pub S = !('a' 'b') 'a'; ~ takes only tokens
        pub S = nested('(', ')'); ~ cannot stand in a rule
        pub S = A; A = Y; Y = Y 'a'; ~ `Y` matches no finite text
        pub S = S 'a' | Y; Y = x:('(' Y+ ')'); ~ `Y` matches no finite text
        pub S = A; A = B % 'a'; B = A | 'b' B; ~ each of `A`, `B` needs
        pub S = E; diagram { entry E = 1; 1 -> E -> 2; exit 2; } ~ `E` matches no finite text
        pub S = 'a'; U = U? 'u'; ~ Warning: rule `U` is never used
        pub S = 'a'; token T = r"t"; ~ Warning: token `T` is never used
        "#,
    );
}

#[test]
fn in_tokens() {
    each_gives_one_message(
        r#"
        pub S = T; token T = '(' T ')' T | 'x'; ~ `T` is recursive
        pub S = A; token A = B; token B = C; token C = A; ~ is recursive
        pub S = T; token T = S 'a'; ~ the rule `S` cannot be part of a token
        pub S = T; token T = Digit+; token Digits = r"\d"; ~ did you mean `Digits`?
        pub S = T; token T = x:'a'; ~ no fields to label
        pub S = T; token T = ('a' => A); ~ a token or a skip cannot have
        pub S = T; token T = 'a' > 'b'; ~ `>` can only stand between
        pub S = T; token T = !'a' 'b'; ~ can only end it
        pub S = T; token T = 'a' | 'b' !'c'; ~ can only end it
        pub S = T; token T = A 'b'; token A = 'a' !'c'; ~ defined with a `!`
        pub S = T; token T = A+; token A = 'a' then f; ~ defined with `then`
        pub S = T; token T = A 'a'; token A = nested('(', ')'); ~ defined with `nested`
        pub S = T; token T = B+; token B = A; token A = 'a' then f; ~ `B` cannot be part
        pub S = 'a'; skip ' ' | nested('(', ')'); ~ `nested` cannot be part
        pub S = 'a'; skip nested('|', '|'); ~ two different literals
        pub S = 'a'; skip nested(r"a", 'b'); ~ a literal in plain quotes
        pub S = 'a'; skip nested('a'); ~ takes two literals
        pub S = T; token T = r"a" - r"b"; ~ only `keywords` and literals
        pub S = T; token T = 'a' - keywords; ~ subtracted from a literal
        pub S = T; token T = r"a" -; ~ expected a symbol
        pub S = T; token T = r"a" then f g; ~ the path of a function
        pub S = T; token T = r"a" then; ~ the path of a function
        pub S = T; token T r"a"; ~ expected `=` after `T`
        pub S = T; token T = ; ~ expected a symbol
        pub S = '+'; token "+" = r"a"; ~ literals are declared only
        pub S = A B; token A = 'a'; #[immediate] token B = 'a'; ~ differ in `#[immediate]`
        pub S = A; #[name = "a"] token A = 'a'; #[name = "b"] token B = A; ~ differ in `#[name]`
        mod m<T>; pub S = '+' '+'; ~ the literal "+" is not declared
        mod m<T>; pub S = r"a"; ~ a pattern has no meaning
        mod m<T>; pub S = (); skip ' '; ~ `skip` has no meaning
        #[ignore_case] mod m<T>; pub S = (); ~ `#[ignore_case]` has no meaning
        mod m<T>; pub S = A; #[immediate] token A = 1; ~ `#[immediate]` has no meaning
        mod m<T>; pub S = '+'; token "+" = 1; token '+' = 2; ~ "+" is already defined
        mod m<T>; pub S = A; token A = ; ~ expected a Rust pattern
        mod m<T>; token A = T::A token B = T::B; pub S = A B; ~ expected `;` after this
        "#,
    );
}

#[test]
fn in_diagrams() {
    each_gives_one_message(
        r#"
        diagram { pub entry S = 1; 1 -> 'a' -> 2; } ~ has no exit
        pub S = 'a'; diagram { 1 -> 2; exit 2; } ~ has no entry
        diagram { pub entry S = 7; 1 -> 2; exit 2; } ~ entry is at node `7`
        diagram { pub entry S = 1; 1 -> 'done; exit 'dnoe; } ~ did you mean `'done`?
        diagram { pub entry S = 1; 1 -> 2; 1 -> 3 -> 4; exit 2; } ~ reached from node `4`
        diagram { pub entry S = 1; 1 -> 3 -> 4 -> 3; 2 -> 2; exit 2; } ~ reached from node `3`
        diagram { pub entry S = 1; 1 -> 2; 4 -> 2; 3 -> 4; exit 2; } ~ Warning: node `3` is unreachable
        diagram { pub entry S = 1; 1 -> 'a'* -> 2; exit 2; } ~ an arc carries one symbol
        diagram { pub entry S = 1; 1 -> x:('a' | 'b') -> 2; exit 2; } ~ an arc carries one symbol
        diagram { pub entry S = 1; 1 -> 'a' 'b' -> 2; exit 2; } ~ an arc carries one symbol
        diagram { pub entry S = 1; 1 -> 'a'; exit 2; } ~ expected `->` and a node
        diagram { pub entry S = 1; start -> 2; exit 2; } ~ expected a node, found `start`
        diagram { pub entry S = 1u8; exit 1; } ~ expected a node
        diagram { pub entry S = 1 1 -> 2; exit 2; } ~ expected `;` after this
        diagram { pub entry S = 1; 1; exit 1; } ~ expected `->`
        diagram { pub entry S -> u8 = 1; exit 1; } ~ cannot have a type
        diagram { pub entry = 1; exit 1; } ~ expected a name for the entry
        diagram { pub S = 1; exit 1; } ~ expected `entry`
        diagram { pub entry S = 1; 1 -> A -> 2; A = 'a'; exit 2; } ~ outside the diagram
        diagram { pub entry S = 1; exti 1; } ~ expected `exit`
        diagram D { pub entry S = 1; exit 1; } ~ a diagram has no name
        digram { pub entry S = 1; exit 1; } ~ expected `diagram`
        "#,
    );
}

#[test]
fn separate_mistakes_are_all_reported_and_every_rule_is_kept() {
    let (grammar, diagnostics) = read("pub S = A , | (B |) | Nope; A -> u8 = B = B; C = 'c' C;");
    let found: Vec<_> = diagnostics.iter().map(|each| each.message.as_str()).collect();
    let expected = [
        "expected a symbol, found `,`",
        "expected a symbol, found `)`",
        "expected a symbol, found `B`",
        "cannot find rule or token `Nope`",
        "`B` matches no finite text",
        "`C` matches no finite text",
    ];
    assert_eq!(found, expected);
    let rules = grammar.unwrap().rules;
    assert_eq!(rules.iter().map(|rule| &*rule.name.text).collect::<String>(), "SABC");
    assert!(rules.as_slice()[1].output.is_some());
}

#[test]
fn written_names_that_collide_are_errors() {
    let taken = "the name `span` is already taken";
    for (source, message) in [
        (r#"pub S = "a" => A | "b" => A;"#, "the variant `A` is already defined"),
        (r#"pub S = g:("a" S => A | "b" => A);"#, "the variant `A` is already defined"),
        (r#"pub S = span:("a" | "b");"#, taken),
        (r#"pub S = span:("a" "b")*;"#, taken),
        (r#"diagram { pub entry S = 1; pub entry T = 1; 1 -> span:"a" -> 2; exit 2; }"#, taken),
        (r#"mod g(env: u8); pub S -> () = env:"a" => {};"#, "the name `env` is already taken"),
    ] {
        let found: Vec<_> = read(source).1.into_iter().map(|error| error.message).collect();
        assert_eq!(found, [message], "in {source}");
    }
    accepted(r#"mod g(env: u8); pub S = env:"a";"#);
}

#[test]
fn a_full_stop_after_a_variant_still_ends_the_rule() {
    accepted("pub S = A => X | T => Y. A = 'a' => Z. skip (' '). token T = 't'.");
    accepted("pub S = 'a' => X | E => Y. diagram { entry E = 1. exit 1. }");
    accepted("pub S = 'a' => X | 'b' => Y. skip ' '.");
}

#[test]
fn a_pattern_in_plain_quotes() {
    each_gives_one_message(
        r#"
        pub S = T; token T = "[0-9]+"; ~ Warning: the literal "[0-9]+" matches only
        pub S = T; token T = '_' "[A-Z]"*; ~ a pattern is a raw string
        pub S = 'a'; skip "[ \t]+"; ~ a pattern is a raw string
        pub S = 'a'; skip "\\s+"; ~ a pattern is a raw string
        pub S = x:("//[^\n]*" | 'a'); ~ a pattern is a raw string
        "#,
    );
    accepted(
        r#"pub S = "[^" | "\\d" | "[]*" | "[*]" | "[x]" | "[-]" | "[:alpha:]" | "<![CDATA[";"#,
    );
    accepted(r#"mod m<u8>; token "[0-9]" = b'0'..=b'9'; pub S = "[0-9]";"#);
}
