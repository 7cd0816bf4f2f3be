//! PostgreSQL's own parser. Its tree is abstract, holds decoded names and constants, and lives in
//! an arena.

use std::ffi::{CString, c_char, c_int};
use std::process::ExitCode;

unsafe extern "C" {
    fn count_statements(text: *const c_char) -> c_int;
}

fn main() -> ExitCode {
    contender::main(&[("raw", |session| {
        session.serve(|text, lap| {
            let terminated = CString::new(text).unwrap();
            // SAFETY: the text ends with a zero, and the function only reads it and keeps nothing.
            let count = unsafe { count_statements(terminated.as_ptr()) };
            lap.finish(&u64::try_from(count).expect("syntax error"), |&count, facts| {
                facts.result("end", text.len() as u64);
                facts.result("statements", count);
                facts.allocates_in_c();
            })
        })
    })])
}
