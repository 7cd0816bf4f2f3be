//! Snapshots of the macro's messages. They must be the same without proc-macro-error2:
//!
//! ```text
//! cargo test -p sd-workspace --test compile --no-default-features
//! ```
//!
//! `TRYBUILD=overwrite` writes them anew.

#[test]
fn messages_match_their_snapshots() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
