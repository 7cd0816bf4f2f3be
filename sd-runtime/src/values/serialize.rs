//! serde's `Serialize` for the parts of a typed tree.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::owned_token::Ownable;
use super::public::{Boxed, List, OwnedToken, Token};
use super::stack::descend;
use crate::Span;

/// As a struct with `start` and `end`.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Span", 2)?;
        fields.serialize_field("start", &self.start())?;
        fields.serialize_field("end", &self.end())?;
        fields.end()
    }
}

/// As a struct with `text` and `span`.
impl Serialize for Token<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Token", 2)?;
        fields.serialize_field("text", self.text())?;
        fields.serialize_field("span", &self.span())?;
        fields.end()
    }
}

/// As a struct with `item` and `span`.
impl<T: Serialize> Serialize for Token<'_, [T]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Token", 2)?;
        fields.serialize_field("item", &self.item())?;
        fields.serialize_field("span", &self.span())?;
        fields.end()
    }
}

/// As a [`Token`].
impl Serialize for OwnedToken {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Ownable::lend(self).serialize(serializer)
    }
}

/// As a [`Token`].
impl<T: Serialize> Serialize for OwnedToken<[T]> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Ownable::lend(self).serialize(serializer)
    }
}

/// As the value inside.
impl<T: Serialize> Serialize for Boxed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        descend::<T, _>(|| T::serialize(self, serializer))
    }
}

/// As a sequence.
impl<T: Serialize> Serialize for List<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        descend::<T, _>(|| serializer.collect_seq(self))
    }
}
