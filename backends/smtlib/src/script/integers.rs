//! Arithmetic in `QF_LIA`.

use easy_smt::SExpr;
use mutact_ir::{Interval, Node, Term, Terms};

use super::{NonLinear, Script};

impl Script {
    pub(super) fn over_integers(&self, terms: &Terms, term: Term) -> Result<SExpr, NonLinear> {
        let (smt, of) = (&self.smt, |operand| self.expression(operand));
        let constant = |operand| terms.constant(operand).ok_or(NonLinear);
        Ok(match *terms.node(term) {
            Node::Int(value) => self.integer(value),
            Node::Eq(a, b) => smt.eq(of(a), of(b)),
            Node::Le(a, b) => smt.lte(of(a), of(b)),
            Node::Ite(condition, a, b) => smt.ite(of(condition), of(a), of(b)),
            Node::Add(a, b) => smt.plus(of(a), of(b)),
            Node::Sub(a, b) => smt.sub(of(a), of(b)),
            Node::Mul(a, b) => smt.times(self.integer(constant(b)?), of(a)),
            Node::Quot(a, b) => {
                let by = constant(b)?;
                let quotient = self.toward_zero(terms, a, |a| smt.div(a, self.integer(by.abs())));
                if by < 0 {
                    smt.negate(quotient)
                } else {
                    quotient
                }
            }
            Node::Rem(a, b) => {
                let by = self.integer(constant(b)?.abs());
                self.toward_zero(terms, a, |a| smt.modulo(a, by))
            }
            ref node => unreachable!("{node:?} is not arithmetic"),
        })
    }

    pub(super) fn integer_within(&self, variable: SExpr, range: Interval) -> SExpr {
        let above = self.smt.lte(self.integer(range.lo), variable);
        let below = self.smt.lte(variable, self.integer(range.hi));
        self.smt.and(above, below)
    }

    /// `div` and `mod` are Euclidean, so they get the dividend's magnitude and the sign is put back.
    fn toward_zero(&self, terms: &Terms, dividend: Term, divide: impl Fn(SExpr) -> SExpr) -> SExpr {
        let (smt, a) = (&self.smt, self.expression(dividend));
        if terms.range(dividend).lo >= 0 {
            return divide(a);
        }
        let mirrored = smt.negate(divide(smt.negate(a)));
        smt.ite(smt.lte(self.integer(0), a), divide(a), mirrored)
    }

    /// SMT-LIB has no negative numerals.
    fn integer(&self, value: i128) -> SExpr {
        let magnitude = self.smt.numeral(value.unsigned_abs());
        if value < 0 {
            self.smt.negate(magnitude)
        } else {
            magnitude
        }
    }
}
