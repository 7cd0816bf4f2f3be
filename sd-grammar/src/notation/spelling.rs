//! Writes expressions of the syntax tree in one canonical way, so that equal ones have equal texts.

use std::fmt::{Display, Formatter, Result};

use quote::ToTokens;

use super::syntax::{Alternative, Choice, Ending, Expr, ExprKind};
use crate::collections::CollectVec;
use crate::model::Repeat;

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match &self.kind {
            ExprKind::Name(name) => out.write_str(&name.text),
            ExprKind::Instance(name, arguments) => {
                write!(out, "{}<", name.text)?;
                joined(&arguments.iter().map(Argument).collect_vec(), ", ", out)?;
                out.write_str(">")
            }
            ExprKind::Literal(text) => write!(out, "{text:?}"),
            ExprKind::Regex { written, .. } => out.write_str(written),
            ExprKind::Nested { open, close } => write!(out, "nested({open:?}, {close:?})"),
            ExprKind::Group(_) if is_atom(self.bare()) => self.bare().fmt(out),
            ExprKind::Group(choice) => write!(out, "({choice})"),
            ExprKind::Repeat(inner, Repeat::Optional) => write!(out, "{inner}?"),
            ExprKind::Repeat(inner, Repeat::ZeroOrMore) => write!(out, "{inner}*"),
            ExprKind::Repeat(inner, Repeat::OneOrMore) => write!(out, "{inner}+"),
            ExprKind::Counted(inner, times) => write!(out, "{inner}{times}"),
            ExprKind::Separated { item, separator, trailing } => {
                write!(out, "{item} {} {separator}", if *trailing { "%%" } else { "%" })
            }
            ExprKind::Labelled(label, inner) => write!(out, "{}:{inner}", label.text),
            ExprKind::Not(inner) => write!(out, "!{inner}"),
            ExprKind::And(inner) => write!(out, "&{inner}"),
            ExprKind::At(name) => write!(out, "@{}", name.text),
            ExprKind::Mistake => out.write_str("…"),
        }
    }
}

impl Display for Choice {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        if let Some((output, _)) = &self.output {
            write!(out, "-> {} = ", output.to_token_stream())?;
        }
        joined(&self.alternatives, " | ", out)
    }
}

impl Display for Alternative {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        self.scopes.iter().try_for_each(|scope| write!(out, "#[skip({scope})] "))?;
        joined(&self.terms, " ", out)?;
        match &self.ending {
            Some(Ending::Variant(name)) => write!(out, " => {}", name.text),
            Some(Ending::Action(code, _)) => write!(out, " => {code}"),
            None => Ok(()),
        }
    }
}

/// A sequence needs no brackets there.
struct Argument<'e>(&'e Expr);

impl Display for Argument<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        if let ExprKind::Group(choice) = &self.0.bare().kind
            && let ([only], None) = (&choice.alternatives[..], choice.decoration())
            && !only.terms.is_empty()
        {
            return only.fmt(out);
        }
        self.0.bare().fmt(out)
    }
}

fn is_atom(expr: &Expr) -> bool {
    expr.as_use().is_some() || matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Regex { .. })
}

fn joined(parts: &[impl Display], between: &str, out: &mut Formatter<'_>) -> Result {
    for (index, part) in parts.iter().enumerate() {
        write!(out, "{}{part}", if index == 0 { "" } else { between })?;
    }
    Ok(())
}
