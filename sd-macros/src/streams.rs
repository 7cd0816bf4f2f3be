//! Joins token streams.
//!
//! `collect` compiles some thirty functions for each call, and `extend` with a stream fetches each of
//! its tokens from rustc, only to send it back.

use proc_macro2::TokenStream;

pub trait PushStream {
    fn push(&mut self, more: TokenStream);
}

impl PushStream for TokenStream {
    fn push(&mut self, more: TokenStream) {
        self.extend(Some(more));
    }
}

pub trait Joined: Iterator<Item = TokenStream> + Sized {
    fn joined(self) -> TokenStream {
        let mut all = TokenStream::new();
        for stream in self {
            all.push(stream);
        }
        all
    }
}

impl<I: Iterator<Item = TokenStream>> Joined for I {}
