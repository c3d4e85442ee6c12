//! Checks that every subexpression fits the integers that the semantics computes with.

use std::sync::Arc;

use mutact_ir::Interval;
use rustc_hash::FxHashSet;

use crate::ast::{Action, Arithmetic, Body, BodyKind, Expr, ExprKind, Guard, GuardKind, Process};
use crate::{ModelError, Variable};

/// Checks each call of a `selected` action, under the ranges of that call's arguments.
pub(crate) fn check(
    process: &Process,
    variables: &[Variable],
    selected: impl Fn(&Arc<Action>) -> bool,
) -> Result<(), ModelError> {
    let mut result = Ok(());
    let mut checked = FxHashSet::default();
    process.for_each_call(&mut |action, arguments, scope| {
        if result.is_err() || !selected(action) {
            return;
        }
        let ranges = Ranges {
            variables,
            parameters: arguments
                .iter()
                .map(|argument| argument.range(scope))
                .collect(),
        };
        if checked.insert((Arc::as_ptr(action), ranges.parameters.clone())) {
            result = ranges
                .guard(&action.guard)
                .and_then(|()| ranges.body(&action.body));
        }
    });
    result
}

/// A range that holds the result of `operator` wherever it is defined, and every value on the way.
pub(crate) fn range_of(operator: Arithmetic, a: Interval, b: Interval) -> Option<Interval> {
    let same_sign = (a.lo >= 0 && b.lo >= 0) || (a.hi <= 0 && b.hi <= 0);
    match operator {
        Arithmetic::Add => a.checked_add(b),
        Arithmetic::Sub => a.checked_sub(b),
        Arithmetic::Mul => a.checked_mul(b),
        Arithmetic::Quot => Some(a.quot(b)),
        Arithmetic::Rem => Some(a.remainder(b)),
        Arithmetic::Div => a
            .quot(b)
            .checked_sub(Interval::new(0, i128::from(!same_sign))),
        Arithmetic::Mod if a.lo >= 0 && b.lo >= 0 => Some(a.remainder(b)),
        Arithmetic::Mod => a
            .remainder(b)
            .checked_add(b)
            .map(|_| Interval::new((b.lo + 1).min(0), (b.hi - 1).max(0))),
        Arithmetic::Min => Some(a.smaller(b)),
        Arithmetic::Max => Some(a.larger(b)),
    }
}

struct Ranges<'a> {
    variables: &'a [Variable],
    parameters: Vec<Interval>,
}

impl Ranges<'_> {
    fn body(&self, body: &Body) -> Result<(), ModelError> {
        match &body.node {
            BodyKind::Skip => Ok(()),
            BodyKind::Assign { value, .. } => self.expr(value).map(drop),
            BodyKind::Guarded(guard, inner) => self.guard(guard).and_then(|()| self.body(inner)),
            BodyKind::Compose(_, parts) => parts.iter().try_for_each(|part| self.body(part)),
        }
    }

    fn guard(&self, guard: &Guard) -> Result<(), ModelError> {
        match &guard.node {
            GuardKind::Constant(_) => Ok(()),
            GuardKind::Compare(_, a, b) => self.expr(a).and_then(|_| self.expr(b)).map(drop),
            GuardKind::In(value, ..) => self.expr(value).map(drop),
            GuardKind::Not(inner) => self.guard(inner),
            GuardKind::All(parts) | GuardKind::Any(parts) => {
                parts.iter().try_for_each(|part| self.guard(part))
            }
            GuardKind::Connect(_, a, b) => self.guard(a).and_then(|()| self.guard(b)),
        }
    }

    fn expr(&self, expr: &Expr) -> Result<Interval, ModelError> {
        let zero = Interval::point(0);
        let range = match &expr.node {
            ExprKind::Literal(value) => Interval::point(*value).checked_add(zero),
            ExprKind::Variable(index) => Some(self.variables[*index].range),
            ExprKind::Parameter(index) => Some(self.parameters[*index]),
            ExprKind::Negate(inner) => zero.checked_sub(self.expr(inner)?),
            ExprKind::Abs(inner) => Some(self.expr(inner)?.abs()),
            ExprKind::Binary(operator, a, b) => {
                range_of(operator.node, self.expr(a)?, self.expr(b)?)
            }
        };
        range.ok_or(ModelError::TooWide(expr.span))
    }
}
