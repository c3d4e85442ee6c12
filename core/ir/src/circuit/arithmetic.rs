//! Adders, multipliers and dividers. Each gives the low `width` bits of the exact result.

use super::{Circuit, Lit, Word};

impl Circuit {
    pub(super) fn sum(&mut self, a: &Word, b: &Word, subtract: bool, width: usize) -> Vec<Lit> {
        let mut sum = a.low(width);
        self.accumulate(&mut sum, b, subtract);
        sum
    }

    /// Adds or subtracts one shifted copy of `a` for each digit of `factor` in non-adjacent form,
    /// where a run of ones costs two adders however long it is.
    pub(super) fn scale(&mut self, a: &Word, mut factor: i128, width: usize) -> Vec<Lit> {
        let mut product = vec![Lit::FALSE; width];
        for place in 0..width {
            if factor & 1 == 1 {
                let subtract = factor & 2 == 2 && factor != 3;
                self.accumulate(&mut product[place..], a, subtract);
                factor += i128::from(subtract);
            }
            factor >>= 1;
        }
        product
    }

    pub(super) fn product(&mut self, a: &Word, b: &Word, width: usize) -> Vec<Lit> {
        if a.bits.len() < b.bits.len() {
            return self.product(b, a, width);
        }
        let mut product = vec![Lit::FALSE; width];
        for (place, &digit) in b.bits.iter().enumerate().take(width) {
            let useful = a.bits.iter().take(width - place);
            let row = Word {
                bits: useful.map(|&bit| self.and(bit, digit)).collect(),
                signed: a.signed,
            };
            let weighs_negative = b.signed && place + 1 == b.bits.len();
            self.accumulate(&mut product[place..], &row, weighs_negative);
        }
        product
    }

    pub(super) fn quotient(&mut self, a: &Word, b: &Word, width: usize) -> Vec<Lit> {
        let (magnitude, _) = self.divide_magnitudes(a, b);
        let negative = self.xor(a.sign(), b.sign());
        let quotient = self.negate_where(negative, &magnitude.low(width));
        self.zero_where_zero(b, &quotient)
    }

    pub(super) fn remainder(&mut self, a: &Word, b: &Word, width: usize) -> Vec<Lit> {
        let (_, magnitude) = self.divide_magnitudes(a, b);
        let remainder = self.negate_where(a.sign(), &magnitude.low(width));
        self.zero_where_zero(b, &remainder)
    }

    /// Long division, to a quotient and a remainder that mean nothing where `b` is 0.
    fn divide_magnitudes(&mut self, a: &Word, b: &Word) -> (Word, Word) {
        let (dividend, divisor) = (self.magnitude(a), self.magnitude(b));
        let ones = |bit: &Lit| *bit != Lit::FALSE;
        let Some(top) = divisor.bits.iter().rposition(ones) else {
            return (Word::constant(0), Word::constant(0));
        };
        if divisor.bits.iter().position(ones) == Some(top) {
            let (low, high) = dividend.bits.split_at(top.min(dividend.bits.len()));
            return (Word::unsigned(high.to_vec()), Word::unsigned(low.to_vec()));
        }
        let mut quotient = vec![Lit::FALSE; dividend.bits.len()];
        let mut rest = Word::unsigned(Vec::new());
        for (place, &bit) in dividend.bits.iter().enumerate().rev() {
            rest.bits.insert(0, bit);
            let fits = self.at_most(&divisor, &rest);
            // What is left is less than the divisor, and so no wider.
            rest.bits.truncate(top + 1);
            let reduced = self.sum(&rest, &divisor, true, rest.bits.len());
            rest.bits = self.select(fits, &reduced, &rest.bits);
            quotient[place] = fits;
        }
        (Word::unsigned(quotient), rest)
    }

    fn magnitude(&mut self, a: &Word) -> Word {
        Word::unsigned(self.negate_where(a.sign(), &a.bits))
    }

    /// Negation flips every bit above the lowest one that is set.
    fn negate_where(&mut self, negate: Lit, bits: &[Lit]) -> Vec<Lit> {
        if negate == Lit::FALSE {
            return bits.to_vec();
        }
        let mut set_below = Lit::FALSE;
        let flip = |&bit| {
            let flipped = self.and(negate, set_below);
            set_below = self.or(set_below, bit);
            self.xor(bit, flipped)
        };
        bits.iter().map(flip).collect()
    }

    fn zero_where_zero(&mut self, divisor: &Word, bits: &[Lit]) -> Vec<Lit> {
        let zero = self.equal(divisor, &Word::constant(0));
        bits.iter().map(|&bit| self.and(bit, !zero)).collect()
    }

    fn accumulate(&mut self, total: &mut [Lit], addend: &Word, subtract: bool) {
        let width = total.len();
        let mut carry = Lit::from(subtract);
        for (place, bit) in total.iter_mut().enumerate() {
            let (a, b) = (*bit, addend.bit(place).negate_if(subtract));
            let half = self.xor(a, b);
            *bit = self.xor(half, carry);
            if place + 1 < width {
                carry = self.majority(a, b, carry);
            }
        }
    }
}
