//! Building integer terms.

use crate::{Interval, Node, Term, Terms};

const TOO_WIDE: &str = "callers check with `Interval` that the arithmetic fits";

impl Terms {
    /// `a + b`.
    ///
    /// # Panics
    /// If [`Interval::checked_add`] fails on the operands' ranges.
    pub fn add(&mut self, a: Term, b: Term) -> Term {
        let range = self.range(a).checked_add(self.range(b)).expect(TOO_WIDE);
        let (a, b) = self.constant_last(a, b);
        let (base, offset) = self.offset(a);
        match self.constant(b) {
            Some(0) => a,
            Some(more)
                if offset != 0
                    && (offset.saturating_add(more)).saturating_abs() <= Interval::LIMIT =>
            {
                let sum = self.int(offset + more);
                if offset + more == 0 {
                    base
                } else {
                    self.integer(Node::Add(base, sum), range)
                }
            }
            _ => self.integer(Node::Add(a, b), range),
        }
    }

    /// `a - b`.
    ///
    /// # Panics
    /// If [`Interval::checked_sub`] fails on the operands' ranges.
    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        if a == b {
            return self.int(0);
        }
        if let Some(value) = self.constant(b) {
            let negated = self.int(-value);
            return self.add(a, negated);
        }
        let range = self.range(a).checked_sub(self.range(b)).expect(TOO_WIDE);
        self.integer(Node::Sub(a, b), range)
    }

    /// `-a`.
    pub fn neg(&mut self, a: Term) -> Term {
        let zero = self.int(0);
        self.sub(zero, a)
    }

    /// `a * b`.
    ///
    /// # Panics
    /// If [`Interval::checked_mul`] fails on the operands' ranges.
    pub fn mul(&mut self, a: Term, b: Term) -> Term {
        let range = self.range(a).checked_mul(self.range(b)).expect(TOO_WIDE);
        let (a, b) = self.constant_last(a, b);
        match self.constant(b) {
            Some(1) => a,
            Some(-1) => self.neg(a),
            _ => self.integer(Node::Mul(a, b), range),
        }
    }

    /// `a / b` rounded toward zero; 0 where `b` is 0.
    pub fn quot(&mut self, a: Term, b: Term) -> Term {
        match self.constant(b) {
            Some(1) => a,
            Some(-1) => self.neg(a),
            _ => self.integer(Node::Quot(a, b), self.range(a).quot(self.range(b))),
        }
    }

    /// The remainder of [`Terms::quot`], with the sign of `a`; 0 where `b` is 0.
    pub fn rem(&mut self, a: Term, b: Term) -> Term {
        if self.range(a).magnitude() < self.range(b).abs().lo {
            return a;
        }
        self.integer(Node::Rem(a, b), self.range(a).remainder(self.range(b)))
    }

    /// `a / b` rounded down; 0 where `b` is 0.
    ///
    /// # Panics
    /// If the quotient's range reaches down to -[`Interval::LIMIT`].
    pub fn div(&mut self, a: Term, b: Term) -> Term {
        let (quotient, rounded_up) = (self.quot(a, b), self.rounds_up(a, b));
        let (one, zero) = (self.int(1), self.int(0));
        let excess = self.ite(rounded_up, one, zero);
        self.sub(quotient, excess)
    }

    /// The remainder of [`Terms::div`], with the sign of `b`; 0 where `b` is 0.
    ///
    /// # Panics
    /// If twice the magnitude of `b` exceeds [`Interval::LIMIT`].
    pub fn modulo(&mut self, a: Term, b: Term) -> Term {
        let (remainder, rounded_up) = (self.rem(a, b), self.rounds_up(a, b));
        if rounded_up == Term::FALSE {
            return remainder;
        }
        let shifted = self.add(remainder, b);
        let divisor = self.range(b);
        let range = Interval::new((divisor.lo + 1).min(0), (divisor.hi - 1).max(0));
        self.ite_within(rounded_up, shifted, remainder, range)
    }

    /// Whether `a / b` is negative and not whole, so that rounding toward zero rounds up.
    fn rounds_up(&mut self, a: Term, b: Term) -> Term {
        let remainder = self.rem(a, b);
        let (below, above) = (self.at_most(remainder, -1), self.at_least(remainder, 1));
        let negative_divisor = self.at_most(b, -1);
        self.ite(negative_divisor, above, below)
    }

    /// The absolute value of `a`.
    pub fn abs(&mut self, a: Term) -> Term {
        let (negative, negated) = (self.at_most(a, -1), self.neg(a));
        self.ite_within(negative, negated, a, self.range(a).abs())
    }

    /// The smaller of `a` and `b`.
    pub fn min(&mut self, a: Term, b: Term) -> Term {
        let ordered = self.le(a, b);
        self.ite_within(ordered, a, b, self.range(a).smaller(self.range(b)))
    }

    /// The larger of `a` and `b`.
    pub fn max(&mut self, a: Term, b: Term) -> Term {
        let ordered = self.le(a, b);
        self.ite_within(ordered, b, a, self.range(a).larger(self.range(b)))
    }

    /// A term whose range lies inside `range`, and that equals `a` wherever `a` does too.
    pub fn confine(&mut self, a: Term, range: Interval) -> Term {
        let Some(common) = self.range(a).intersect(range) else {
            return self.int(range.lo);
        };
        let (inside, fallback) = (self.within(a, common), self.int(common.lo));
        self.ite_within(inside, a, fallback, common)
    }

    /// An if-then-else over integers whose value is known to lie in `range`.
    pub(crate) fn ite_within(
        &mut self,
        condition: Term,
        then: Term,
        otherwise: Term,
        range: Interval,
    ) -> Term {
        let hull = self.range(then).hull(self.range(otherwise));
        let chosen = match *self.node(condition) {
            _ if then == otherwise => then,
            Node::Bool(holds) => {
                if holds {
                    then
                } else {
                    otherwise
                }
            }
            Node::Not(opposite) => return self.ite_within(opposite, otherwise, then, range),
            _ => {
                let range = hull.intersect(range).unwrap_or(range);
                return self.integer(Node::Ite(condition, then, otherwise), range);
            }
        };
        // The promised range must show in the result, or arithmetic on it could grow without bound.
        match self.range(chosen).intersect(range) {
            Some(common) if common != self.range(chosen) && !self.is_variable(chosen) => {
                self.integer(self.node(chosen).clone(), common)
            }
            _ => chosen,
        }
    }

    /// Splits `term` into a base and an added constant.
    pub(crate) fn offset(&self, term: Term) -> (Term, i128) {
        match *self.node(term) {
            Node::Add(base, addend) => self
                .constant(addend)
                .map_or((term, 0), |offset| (base, offset)),
            _ => (term, 0),
        }
    }

    fn constant_last(&self, a: Term, b: Term) -> (Term, Term) {
        let key = |term| (self.constant(term).is_some(), term);
        if key(a) <= key(b) { (a, b) } else { (b, a) }
    }

    fn integer(&mut self, node: Node, range: Interval) -> Term {
        match range.as_point() {
            Some(value) => self.int(value),
            None => self.intern(node, range),
        }
    }
}
