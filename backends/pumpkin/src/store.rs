//! Pumpkin's variables and constraints, kept from overflowing and from its panics on a contradiction.

use mutact_ir::{BackendError, Interval};
use pumpkin_core::Solver;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::predicates::{Predicate, PredicateConstructor};
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::variables::{AffineView, DomainId, Literal, TransformableVariable};

use crate::watchdog::Watchdog;

/// Pumpkin steps a little beyond its bounds when it negates a constraint.
const GREATEST: i32 = i32::MAX - 2;
/// A domain with fewer values cannot keep propagation busy for long.
const WATCH_FROM: u128 = 1 << 10;

/// An integer variable, and the range that it started with.
#[derive(Clone, Copy)]
pub(crate) struct Integer {
    pub domain: DomainId,
    pub range: Interval,
}

impl Integer {
    pub fn at_most(self, most: i32) -> Predicate {
        self.domain.upper_bound_predicate(most)
    }

    pub fn at_least(self, least: i32) -> Predicate {
        self.domain.lower_bound_predicate(least)
    }

    pub fn equals(self, value: i32) -> Predicate {
        self.domain.equality_predicate(value)
    }
}

/// A sum of weighted integers, in Pumpkin's form.
pub(crate) type Sum = Vec<AffineView<DomainId>>;

/// The sum of `parts`, unless some part of it could overflow.
pub(crate) fn sum(parts: &[(i32, Integer)]) -> Result<Sum, BackendError> {
    let magnitude = |&(weight, x): &(i32, Integer)| i128::from(weight).abs() * x.range.magnitude();
    narrow(parts.iter().map(magnitude).sum())?;
    Ok(parts
        .iter()
        .map(|&(weight, x)| x.domain.scaled(weight))
        .collect())
}

pub(crate) fn narrow(value: i128) -> Result<i32, BackendError> {
    let fits = |narrow: &i32| (-GREATEST..=GREATEST).contains(narrow);
    i32::try_from(value).ok().filter(fits).ok_or_else(|| {
        BackendError::Unsupported(format!(
            "pumpkin has only 32-bit integers, and the arithmetic here reaches {value}; choose another backend"
        ))
    })
}

/// Once the constraints contradict each other, further ones are ignored.
pub(crate) struct Store {
    pub solver: Solver,
    pub watchdog: Watchdog,
    pub tag: ConstraintTag,
}

impl Default for Store {
    fn default() -> Self {
        let mut solver = Solver::default();
        Self {
            tag: solver.new_constraint_tag(),
            solver,
            watchdog: Watchdog::default(),
        }
    }
}

impl Store {
    pub fn integer(&mut self, range: Interval) -> Result<Integer, BackendError> {
        let (lo, hi) = (narrow(range.lo)?, narrow(range.hi)?);
        narrow(range.hi - range.lo)?;
        let domain = if self.solver.is_inconsistent() {
            Predicate::trivially_true().get_domain()
        } else {
            self.solver.new_bounded_integer(lo, hi)
        };
        if range.size() >= WATCH_FROM && !self.solver.is_inconsistent() {
            self.solver.add_propagator(self.watchdog.watch(domain));
        }
        Ok(Integer { domain, range })
    }

    pub fn literal(&mut self) -> Literal {
        if self.solver.is_inconsistent() {
            return self.solver.get_true_literal();
        }
        self.solver.new_literal()
    }

    /// A literal that holds exactly where all of `conditions` do.
    pub fn all(&mut self, conditions: &[Predicate]) -> Literal {
        let literal = self.literal();
        for &condition in conditions {
            self.clause([literal.get_false_predicate(), condition]);
        }
        let failures = conditions.iter().map(|&condition| !condition);
        self.clause(failures.chain([literal.get_true_predicate()]));
        literal
    }

    pub fn clause(&mut self, clause: impl IntoIterator<Item = Predicate>) {
        if !self.solver.is_inconsistent() {
            self.solver.add_clause(clause, self.tag);
        }
    }

    pub fn post(&mut self, constraint: impl Constraint) {
        if !self.solver.is_inconsistent() {
            self.solver.add_constraint(constraint).post();
        }
    }

    pub fn post_if(&mut self, condition: Literal, constraint: impl Constraint) {
        if !self.solver.is_inconsistent() {
            self.solver.add_constraint(constraint).implied_by(condition);
        }
    }
}
