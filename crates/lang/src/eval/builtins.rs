//! The functions that the language cannot define for itself.

use fluxwright_graph::{Binary, Unary};

use super::names::wrong_count;
use super::{Evaluator, Scope, Value, rank};
use crate::Span;
use crate::diagnostic::Result;
use crate::module::Modules;
use crate::syntax::{Expr, Form, Operator};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Unary(Unary),
    /// Takes two arguments or more.
    Fold(Binary),
    Atan2,
    Jump,
    Mean,
}

pub(super) fn all() -> impl Iterator<Item = (&'static str, Builtin)> {
    let others = [
        ("min", Builtin::Fold(Binary::Min)),
        ("max", Builtin::Fold(Binary::Max)),
        ("atan2", Builtin::Atan2),
        ("jump", Builtin::Jump),
        ("mean", Builtin::Mean),
    ];
    Unary::FUNCTIONS.into_iter().map(|(name, op)| (name, Builtin::Unary(op))).chain(others)
}

impl Evaluator<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        name: &Span,
        arguments: &[Expr],
        scope: &mut Scope,
    ) -> Result<Value> {
        match (builtin, arguments) {
            (Builtin::Unary(op), [argument]) => {
                let argument = self.scalar(argument, scope)?;
                Ok(Value::Scalar(self.graph.unary(op, argument)))
            }
            (Builtin::Fold(op), [first, rest @ ..]) if !rest.is_empty() => self.fold(op, first, rest, scope),
            (Builtin::Atan2, [first, rest @ ..]) if rest.len() == 1 => {
                self.fold(Binary::Atan2, first, rest, scope)
            }
            (Builtin::Jump, [expr]) => {
                let (left, right) = self.on_both_sides(name, expr, scope)?;
                let jump = self.operate(Operator::Minus, &right, &left, name)?;
                self.named_after(jump, name, expr)
            }
            (Builtin::Mean, [expr]) => {
                let (left, right) = self.on_both_sides(name, expr, scope)?;
                let (half, sum) =
                    (self.graph.constant(0.5), self.operate(Operator::Plus, &left, &right, name)?);
                let mean = self.operate(Operator::Times, &Value::Scalar(half), &sum, name)?;
                self.named_after(mean, name, expr)
            }
            (Builtin::Fold(_), _) => Err(name.error(format!("`{}` takes 2 arguments or more", name.text()))),
            (Builtin::Atan2, _) => Err(wrong_count(name, 2, arguments.len())),
            _ => Err(wrong_count(name, 1, arguments.len())),
        }
    }

    /// Printed code calls `jump(p)` `jump_p`.
    fn named_after(&mut self, value: Value, function: &Span, argument: &Expr) -> Result<Value> {
        if let Form::Call(field, None) = &argument.form {
            self.label(&value, &format!("{}_{}", function.text(), field.text()), rank::PRELUDE_LOCAL, field)?;
        }
        Ok(value)
    }

    fn fold(&mut self, op: Binary, first: &Expr, rest: &[Expr], scope: &mut Scope) -> Result<Value> {
        let mut result = self.scalar(first, scope)?;
        for expr in rest {
            let next = self.scalar(expr, scope)?;
            result = self.graph.binary(op, result, next);
        }
        Ok(Value::Scalar(result))
    }

    fn on_both_sides(&mut self, name: &Span, expr: &Expr, scope: &mut Scope) -> Result<(Value, Value)> {
        let mut on = |side: &str| {
            let state = self.global(Modules::PRELUDE, side, Vec::new(), name)?;
            let state = state
                .ok_or_else(|| name.error(format!("`{}` has a meaning only in a scheme", name.text())))?;
            let outer = scope.side.replace((state, false));
            let value = self.value(expr, scope)?;
            match std::mem::replace(&mut scope.side, outer) {
                Some((_, true)) => Ok(value),
                _ => Err(expr
                    .span
                    .error("this is the same on both sides of the face")
                    .help(format!("name the fields of a state bare, as in `{}(rho * un)`", name.text()))),
            }
        };
        Ok((on("L")?, on("R")?))
    }
}
