//! What stands in angle brackets: the parameters of a rule, and the arguments of an instance.

use super::MAX_NESTING;
use super::expressions::Context;
use super::reader::Reader;
use super::syntax::{Expr, ExprKind};
use crate::diagnostic::Diagnostic;
use crate::model::Name;

impl Reader<'_> {
    /// The offset after the `<T, Sep>` that stands at `ahead`, or else `ahead`.
    pub fn past_parameters(&self, ahead: usize) -> usize {
        if !self.is(ahead, "<") {
            return ahead;
        }
        let mut end = ahead + 1;
        while self.word(end).is_some() || self.is(end, ",") {
            end += 1;
        }
        if self.is(end, ">") { end + 1 } else { ahead }
    }

    pub fn parameters(&mut self) -> Vec<Name> {
        let mut parameters: Vec<Name> = Vec::new();
        if !self.eat("<") {
            return parameters;
        }
        while let Some(name) = self.eat_name() {
            if let Some(first) = parameters.iter().find(|it| it.text == name.text) {
                let message = format!("the parameter `{}` is already defined", name.text);
                let error = Diagnostic::error(name.span, message);
                self.report(error.label(first.span, "first defined here"));
            }
            parameters.push(name);
            if !self.eat(",") {
                break;
            }
        }
        if parameters.is_empty() || !self.eat(">") {
            let wanted = if parameters.is_empty() { "a parameter" } else { "`,` or `>`" };
            self.report(self.expected(wanted).note("parameters are names, as in `List<T, Sep>`"));
            self.pass_closing_angle();
        }
        parameters
    }

    /// Reads the `<…>` after `name`.
    pub fn instance(&mut self, name: Name) -> Expr {
        let start = self.position - 1;
        self.advance(1);
        let inside = self.position;
        if self.depth == MAX_NESTING {
            self.pass_closing_angle();
            return self.nested_too_deeply(self.place_since(start));
        }
        self.depth += 1;
        let arguments = self.arguments();
        self.depth -= 1;
        let Some(arguments) = arguments else {
            self.position = inside;
            self.pass_closing_angle();
            return Expr::atom(ExprKind::Mistake, self.place_since(start));
        };
        let height = arguments.iter().map(|argument| argument.height).max().unwrap_or(0);
        self.around(ExprKind::Instance(name, arguments), self.place_since(start), height)
    }

    fn arguments(&mut self) -> Option<Vec<Expr>> {
        let mut arguments = vec![self.argument()?];
        while self.eat(",") && !self.is(0, ">") {
            arguments.push(self.argument()?);
        }
        if self.eat(">") {
            return Some(arguments);
        }
        let error = self.expected("`,` or `>`");
        self.report(match self.is(0, "|") {
            true => error.help("as an argument, a choice needs brackets: `List<(A | B)>`"),
            false => error,
        });
        None
    }

    fn argument(&mut self) -> Option<Expr> {
        let (start, mut terms) = (self.position, vec![self.term(Context::Argument)?]);
        let ends = [",", ">", "|", "=>"];
        while !(self.at_end() || self.at_terminator() || ends.iter().any(|end| self.is(0, end))) {
            terms.push(self.term(Context::Argument)?);
        }
        Some(Expr::bracketed(terms, self.place_since(start)))
    }

    /// Moves past the `>` for a `<` that has been passed, or to where the item or its head ends.
    fn pass_closing_angle(&mut self) {
        let mut open = 1;
        while open > 0 && !(self.at_end() || self.is(0, ";") || self.is_definer(0)) {
            if self.eat("->") || self.eat("=>") {
                continue;
            }
            open += i32::from(self.is(0, "<")) - i32::from(self.is(0, ">"));
            self.advance(1);
        }
    }
}
