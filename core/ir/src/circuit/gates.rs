//! Single gates, with constant folding and structural hashing.

use super::Circuit;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

impl Lit {
    /// The output of gate 0.
    pub const FALSE: Self = Self(0);
    /// The negated output of gate 0.
    pub const TRUE: Self = Self(1);

    /// The gate's position in [`Circuit::gates`].
    #[inline]
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether this is the negation of the gate's output.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(super) fn negate_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    #[inline]
    fn plain(self) -> Self {
        Self(self.0 & !1)
    }
}

impl From<bool> for Lit {
    #[inline]
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl std::ops::Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negate_if(true)
    }
}

/// What a gate computes. Its operands are distinct earlier gates, and never constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    /// The constant: gate 0 and no other.
    False,
    /// One bit of a variable.
    Input,
    /// Both hold.
    And(Lit, Lit),
    /// Exactly one holds.
    Xor(Lit, Lit),
    /// The second where the first holds, else the third.
    Ite(Lit, Lit, Lit),
}

impl Gate {
    /// The literals that this gate reads.
    #[inline]
    pub fn operands(self) -> impl Iterator<Item = Lit> {
        let (operands, count) = match self {
            Self::False | Self::Input => ([Lit::FALSE; 3], 0),
            Self::And(a, b) | Self::Xor(a, b) => ([a, b, Lit::FALSE], 2),
            Self::Ite(a, b, c) => ([a, b, c], 3),
        };
        operands.into_iter().take(count)
    }
}

impl Circuit {
    /// `a` and `b`.
    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Lit::FALSE || a == !b {
            Lit::FALSE
        } else if a == Lit::TRUE || a == b {
            b
        } else {
            self.intern(Gate::And(a, b))
        }
    }

    /// `a` or `b`.
    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    /// Exactly one of `a` and `b`.
    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (a.min(b).plain(), a.max(b).plain());
        let plain = if a == b {
            Lit::FALSE
        } else if a == Lit::FALSE {
            b
        } else {
            self.intern(Gate::Xor(a, b))
        };
        plain.negate_if(negate)
    }

    /// `then` where `condition` holds, else `otherwise`.
    pub fn ite(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if condition.is_negated() {
            self.ite(!condition, otherwise, then)
        } else if condition == Lit::FALSE || then == otherwise {
            otherwise
        } else if then == Lit::TRUE || then == condition {
            self.or(condition, otherwise)
        } else if then == Lit::FALSE || then == !condition {
            self.and(!condition, otherwise)
        } else if otherwise == Lit::FALSE || otherwise == condition {
            self.and(condition, then)
        } else if otherwise == Lit::TRUE || otherwise == !condition {
            self.or(!condition, then)
        } else if then == !otherwise {
            self.xor(condition, otherwise)
        } else {
            let negate = then.is_negated();
            let gate = Gate::Ite(condition, then.plain(), otherwise.negate_if(negate));
            self.intern(gate).negate_if(negate)
        }
    }

    /// At least two of the three.
    pub(super) fn majority(&mut self, a: Lit, b: Lit, c: Lit) -> Lit {
        match (a, b, c) {
            (Lit::FALSE, a, b) | (a, Lit::FALSE, b) | (a, b, Lit::FALSE) => self.and(a, b),
            (Lit::TRUE, a, b) | (a, Lit::TRUE, b) | (a, b, Lit::TRUE) => self.or(a, b),
            _ => {
                // An adder has this gate already.
                let differ = self.xor(a, b);
                self.ite(differ, c, a)
            }
        }
    }

    pub(super) fn input(&mut self) -> Lit {
        push(&mut self.gates, Gate::Input)
    }

    fn intern(&mut self, gate: Gate) -> Lit {
        *self
            .known
            .entry(gate)
            .or_insert_with(|| push(&mut self.gates, gate))
    }
}

fn push(gates: &mut Vec<Gate>, gate: Gate) -> Lit {
    let code = u32::try_from(2 * gates.len()).expect("memory runs out before gate numbers do");
    gates.push(gate);
    Lit(code)
}
