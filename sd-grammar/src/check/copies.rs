//! Keeps track of what is lowered more than once, as the item of a count or an argument is.

use crate::argument_types::Argument;
use crate::collections::Map;
use crate::diagnostic::{Diagnostic, Place};
use crate::model::{AlternativeId, GroupId, Name, Repeat, RuleId};
use crate::notation::syntax::{Choice, Expr, ExprKind};

/// How many parts one count may come to, and how many all of them may.
pub const MAX_COUNTED: usize = 10_000;
const MAX_COUNTED_IN_ALL: usize = 100_000;

/// Where the copies can be empty, each can follow any before it, and the work grows with the cube.
const MAX_OPTIONAL: usize = 400;

pub struct Copies {
    pub spare_parts: usize,
    /// For each alternative of a copy of a group, that of the first group.
    pub originals: Map<AlternativeId, AlternativeId>,
    /// By instance and parameter.
    pub arguments: Map<(RuleId, String), Argument>,
    /// By where it stands and how it is written.
    groups: Map<String, GroupId>,
}

impl Copies {
    pub fn new() -> Copies {
        Copies {
            spare_parts: MAX_COUNTED_IN_ALL,
            originals: Map::new(),
            arguments: Map::new(),
            groups: Map::new(),
        }
    }

    /// The earlier group that `group` repeats. Both must have one type, since they share a field,
    /// or are one argument.
    pub fn original_of(
        &mut self,
        group: GroupId,
        (rule, parent): (RuleId, AlternativeId),
        label: &Name,
        choice: &Choice,
    ) -> Option<GroupId> {
        let parent = self.originals.get(&parent).unwrap_or(&parent);
        let key = match &choice.parameter {
            Some(parameter) => format!("{}<{}>", rule.0, parameter.text),
            None => format!("{} {}:{choice}", parent.0, label.text),
        };
        Some(*self.groups.entry(key).or_insert(group)).filter(|&first| first != group)
    }
}

pub fn too_many_parts(place: Place, size: usize) -> Diagnostic {
    let message = match size > MAX_COUNTED {
        true => format!("written out, this has more than {MAX_COUNTED} parts"),
        false => {
            format!("written out, the counts have more than {MAX_COUNTED_IN_ALL} parts in all")
        }
    };
    Diagnostic::error(place, message).help("move what is repeated into a rule of its own")
}

pub fn too_many_optional_parts(counted: &Expr, item: &Expr, size: usize) -> Option<Diagnostic> {
    (size > MAX_OPTIONAL && can_be_empty(item)).then(|| {
        let message = format!("written out, this has more than {MAX_OPTIONAL} parts, all optional");
        let help = "let what is repeated take something, and count from zero: `a{0,500}`";
        Diagnostic::error(counted.place, message).help(help)
    })
}

/// Whether it can match with no child.
fn can_be_empty(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Group(choice) => {
            choice.alternatives.iter().any(|it| it.terms.iter().all(can_be_empty))
        }
        ExprKind::Repeat(item, repeat) => *repeat != Repeat::OneOrMore || can_be_empty(item),
        ExprKind::Counted(item, times) => times.min == 0 || can_be_empty(item),
        ExprKind::Labelled(_, item) | ExprKind::Separated { item, .. } => can_be_empty(item),
        ExprKind::At(name) => super::gaps::test_of(name).is_some(),
        kind => matches!(kind, ExprKind::Not(_) | ExprKind::And(_)),
    }
}
