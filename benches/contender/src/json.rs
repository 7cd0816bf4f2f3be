//! The tree that every JSON contender builds.

use crate::{Digest, Facts, Session};

/// Numbers and strings are validated and then borrowed as written, strings with their quotes.
pub enum Json<'i> {
    Null,
    Bool(bool),
    Number(&'i str),
    String(&'i str),
    Array(Vec<Json<'i>>),
    Object(Vec<(&'i str, Json<'i>)>),
}

impl Json<'_> {
    pub fn describe(&self, facts: &mut Facts) {
        let mut digest = Digest::default();
        self.digest(&mut digest);
        facts.result("digest", digest.value());
        facts.result("values", self.count());
    }

    /// What a parser that decodes and reorders can still agree on.
    fn count(&self) -> u64 {
        1 + match self {
            Json::Array(items) => items.iter().map(Json::count).sum(),
            Json::Object(members) => members.iter().map(|member| member.1.count()).sum(),
            _ => 0,
        }
    }

    fn digest(&self, digest: &mut Digest) {
        match self {
            Json::Null => digest.add("null"),
            Json::Bool(value) => digest.add(if *value { "true" } else { "false" }),
            Json::Number(text) | Json::String(text) => digest.add(text),
            Json::Array(items) => {
                digest.add("[");
                items.iter().for_each(|item| item.digest(digest));
                digest.add("]");
            }
            Json::Object(members) => {
                digest.add("{");
                for (key, value) in members {
                    digest.add(key);
                    value.digest(digest);
                }
                digest.add("}");
            }
        }
    }
}

/// Measures a parser that builds [`Json`].
pub fn serve<'i>(session: &'i Session, mut parse: impl FnMut(&'i str) -> Json<'i>) {
    session.serve(|text, lap| lap.finish(&parse(text), Json::describe));
}
