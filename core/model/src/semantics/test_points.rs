//! The few values of a wide variable at which a formula can become true.
//!
//! Where every integer term is piecewise linear in the variable, the least satisfying value is the
//! variable's lower bound or lies next to the root of a comparison. Division by a constant is linear
//! on each residue class, so the variable is written as `period * q + residue`.

use mutact_ir::{Node, Term, Terms};
use rustc_hash::FxHashMap;

const MAX_PERIOD: i128 = 1024;
const MAX_PIECES: usize = 64;
// These two keep all arithmetic here far from the limit of the terms.
const MAX_SLOPE: i128 = 1 << 40;
const MAX_OFFSET: i128 = 1 << 70;

/// `slope * q + offset`, where the offset does not depend on the variable.
type Line = (i128, Term);

enum Obstacle {
    NotLinear,
    /// The period must be this many times longer.
    Period(i128),
}

/// Values within the range of `variable`, of which one satisfies `formula` wherever any value does.
pub(super) fn test_points(terms: &mut Terms, variable: Term, formula: Term) -> Option<Vec<Term>> {
    let order = terms.bottom_up(&[formula], |term| term < variable);
    let range = terms.range(variable);
    let mut period = 1;
    'period: loop {
        let mut points = Vec::new();
        for least in (range.lo..=range.hi).take(usize::try_from(period).ok()?) {
            let least = terms.int(least);
            let mut class = Class {
                terms,
                lines: FxHashMap::from_iter([(variable, vec![(period, least)])]),
                roots: Vec::new(),
            };
            match order.iter().try_for_each(|&term| class.visit(term)) {
                Ok(()) => {}
                Err(Obstacle::Period(factor)) if factor <= MAX_PERIOD / period => {
                    period *= factor;
                    continue 'period;
                }
                Err(_) => return None,
            }
            let roots = class.roots;
            points.push(least);
            for (slope, offset) in roots {
                let (falling, step) = (terms.int(-slope), terms.int(period));
                let q = terms.div(offset, falling);
                let distance = terms.mul(q, step);
                let before = terms.add(distance, least);
                let after = terms.add(before, step);
                points.extend([before, after].map(|point| terms.confine(point, range)));
            }
        }
        points.sort_unstable();
        points.dedup();
        return Some(points);
    }
}

/// The analysis of one residue class.
struct Class<'a> {
    terms: &'a mut Terms,
    /// For each term that depends on the variable, lines of which it always equals one.
    lines: FxHashMap<Term, Vec<Line>>,
    /// Lines whose change of sign may change the formula.
    roots: Vec<Line>,
}

impl Class<'_> {
    fn visit(&mut self, term: Term) -> Result<(), Obstacle> {
        let node = self.terms.node(term).clone();
        if !node
            .operands()
            .any(|operand| self.lines.contains_key(&operand))
        {
            return Ok(());
        }
        let mut lines = match node {
            Node::Eq(a, b) | Node::Le(a, b) => {
                let differences = self.pairs(a, b, Self::difference)?;
                self.roots
                    .extend(differences.into_iter().filter(|line| line.0 != 0));
                Vec::new()
            }
            Node::Ite(_, a, b) => [self.lines(a)?, self.lines(b)?].concat(),
            Node::Add(a, b) => self.pairs(a, b, |class, a, b| {
                Ok(vec![(a.0 + b.0, class.terms.add(a.1, b.1))])
            })?,
            Node::Sub(a, b) => self.pairs(a, b, Self::difference)?,
            Node::Mul(a, b) => self.pairs(a, b, Self::product)?,
            Node::Quot(a, b) => self.pairs(a, b, Self::quotient)?,
            Node::Rem(a, b) => self.pairs(a, b, Self::remainder)?,
            _ => Vec::new(),
        };
        lines.sort_unstable();
        lines.dedup();
        self.lines.insert(term, lines);
        Ok(())
    }

    fn lines(&self, term: Term) -> Result<Vec<Line>, Obstacle> {
        let lines = self
            .lines
            .get(&term)
            .cloned()
            .unwrap_or_else(|| vec![(0, term)]);
        let tame = |&(slope, offset): &Line| {
            slope.abs() <= MAX_SLOPE && self.terms.range(offset).magnitude() <= MAX_OFFSET
        };
        if lines.len() <= MAX_PIECES && lines.iter().all(tame) {
            Ok(lines)
        } else {
            Err(Obstacle::NotLinear)
        }
    }

    fn pairs(
        &mut self,
        a: Term,
        b: Term,
        combine: fn(&mut Self, Line, Line) -> Result<Vec<Line>, Obstacle>,
    ) -> Result<Vec<Line>, Obstacle> {
        let mut combined = Vec::new();
        for first in self.lines(a)? {
            for second in self.lines(b)? {
                combined.append(&mut combine(self, first, second)?);
            }
        }
        Ok(combined)
    }

    #[expect(clippy::unnecessary_wraps, reason = "the signature that `pairs` takes")]
    fn difference(&mut self, a: Line, b: Line) -> Result<Vec<Line>, Obstacle> {
        Ok(vec![(a.0 - b.0, self.terms.sub(a.1, b.1))])
    }

    fn constant(&self, line: Line) -> Option<i128> {
        self.terms
            .constant(line.1)
            .filter(|value| line.0 == 0 && value.abs() <= MAX_SLOPE)
    }

    fn product(&mut self, a: Line, b: Line) -> Result<Vec<Line>, Obstacle> {
        let slope = match (self.constant(a), self.constant(b)) {
            (_, Some(factor)) => a.0 * factor,
            (Some(factor), _) => b.0 * factor,
            _ if a.0 == 0
                && b.0 == 0
                && self
                    .terms
                    .range(a.1)
                    .checked_mul(self.terms.range(b.1))
                    .is_some() =>
            {
                0
            }
            _ => return Err(Obstacle::NotLinear),
        };
        Ok(vec![(slope, self.terms.mul(a.1, b.1))])
    }

    fn quotient(&mut self, a: Line, b: Line) -> Result<Vec<Line>, Obstacle> {
        if a.0 == 0 && b.0 == 0 {
            return Ok(vec![(0, self.terms.quot(a.1, b.1))]);
        }
        let divisor = self.constant(b).ok_or(Obstacle::NotLinear)?;
        if divisor == 0 {
            return Ok(vec![b]);
        }
        if a.0 % divisor != 0 {
            let factor = (2..=MAX_PERIOD).find(|factor| a.0 * factor % divisor == 0);
            return Err(factor.map_or(Obstacle::NotLinear, Obstacle::Period));
        }
        // It rounds down on one side of the dividend's root and up on the other.
        self.roots.push(a);
        let (down, negated) = (self.terms.div(a.1, b.1), self.terms.neg(a.1));
        let negated_up = self.terms.div(negated, b.1);
        Ok(vec![
            (a.0 / divisor, down),
            (a.0 / divisor, self.terms.neg(negated_up)),
        ])
    }

    fn remainder(&mut self, a: Line, b: Line) -> Result<Vec<Line>, Obstacle> {
        if (a.0 == 0 && b.0 == 0) || self.constant(b) == Some(0) {
            return Ok(vec![(0, self.terms.rem(a.1, b.1))]);
        }
        let quotients = self.quotient(a, b)?;
        let left_over = |(_, quotient): Line| {
            let multiple = self.terms.mul(quotient, b.1);
            (0, self.terms.sub(a.1, multiple))
        };
        Ok(quotients.into_iter().map(left_over).collect())
    }
}
