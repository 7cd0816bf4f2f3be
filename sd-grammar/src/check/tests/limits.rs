//! Deep grammars are refused and long ones are read, all on a small stack.

use super::{messages, read};
use crate::MAX_NESTING;

/// Half of a test thread's, which leaves room for whatever calls `read`.
const STACK: usize = 1 << 20;

fn on_small_stack(items: String) -> Vec<String> {
    let thread = std::thread::Builder::new().stack_size(STACK);
    thread.spawn(move || messages(&read(&items).1)).unwrap().join().unwrap()
}

fn wrapped(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn assert_limit(limit: usize, message: &str, grammar: impl Fn(usize) -> String) {
    assert_eq!(on_small_stack(grammar(limit)), [""; 0]);
    for depth in [limit + 1, 5000] {
        let found = on_small_stack(grammar(depth));
        assert!(matches!(&found[..], [only] if only.contains(message)), "{found:?}");
    }
}

#[test]
fn brackets_and_operators_nest_to_the_limit() {
    for (open, close) in
        [("(", ")"), ("['b' | 'c' ", "]"), ("x:{'b' ", "}"), ("", "?"), ("", "% 'b'")]
    {
        assert_limit(MAX_NESTING, "nested more than 64", |depth| {
            format!("pub S = {};", wrapped(open, "'a'", close, depth))
        });
    }
}

#[test]
fn tokens_nest_to_the_limit() {
    let chain = |link: &'static str, length: usize| {
        let links = (0..length)
            .map(|n| format!("token T{} = {};", n + 1, link.replace('N', &n.to_string())));
        format!("pub S = T{length}; token T0 = r\"a\"; {}", links.collect::<String>())
    };
    assert_limit(MAX_NESTING, "nested more than 64", |length| chain("TN", length));
    assert_limit(14, "more than 100000 parts", |length| chain("TN TN", length));
}

#[test]
fn types_and_code_nest_to_their_limits() {
    for (open, close) in [("Vec<", ">"), ("&", ""), ("(", ",)"), ("Map<u8, ", ">")] {
        assert_limit(16, "too complex", |depth| {
            format!("pub S -> {} = 'a' => {{}};", wrapped(open, "u8", close, depth))
        });
    }
    assert_limit(256, "nested more than 256", |depth| {
        format!("pub S -> u8 = 'a' => {};", wrapped("{", "1", "}", depth))
    });
}

#[test]
fn parts_are_written_out_to_their_limits() {
    let chain = |first: &str, link: &str, length: usize| {
        let link =
            |n: usize| link.replace('M', &format!("R{}", n + 1)).replace('N', &format!("R{n}"));
        format!(
            "{} {}",
            first.replace('M', &format!("R{length}")),
            String::from_iter((0..length).map(link))
        )
    };
    let inline = "pub S = M; #[inline] R0 = 'a';";
    assert_limit(MAX_NESTING - 1, "nested more than 64", |it| {
        chain(inline, "#[inline] M = N;", it)
    });
    let instance = "pub S = M<'a'>; R0<T> = T;";
    for (first, link, message) in [
        (inline, "#[inline] M = N N;", "more than 200000 parts"),
        (instance, "M<T> = N<T T>;", "more than 200000 parts"),
        (instance, "M<T> = N<T 'a'> N<T 'b'>;", "more than 2000 instances"),
        (instance, "M<T> = N<[[[[[[[[T]]]]]]]]>;", "nested more than 64"),
    ] {
        let found = on_small_stack(chain(first, link, 30));
        assert!(matches!(&found[..], [only] if only.contains(message)), "{link}: {found:?}");
    }
}

#[test]
fn length_is_not_depth() {
    const LENGTH: usize = 5000;
    let each = |piece: &dyn Fn(usize) -> String| (0..LENGTH).map(piece).collect::<String>();
    for items in [
        format!("pub S = {};", each(&|n| format!("\"{n}\" "))),
        format!("pub S = x:({});", each(&|n| format!("| \"{n}\""))),
        format!("pub S = R0; {} R{LENGTH} = 'a';", each(&|n| format!("R{n} = R{};", n + 1))),
        format!(
            "diagram {{ pub entry S = 0; {} {LENGTH}; exit {LENGTH}; }}",
            each(&|n| format!("{n} -> "))
        ),
    ] {
        assert_eq!(on_small_stack(items), [""; 0]);
    }
}
