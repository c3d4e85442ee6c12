//! Closed integer ranges, and the ranges that arithmetic on them yields.

/// The integers from `lo` to `hi`, both included. Never empty.
///
/// Arithmetic gives `None` where a result could lie beyond ±[`Interval::LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Interval {
    /// The least value.
    pub lo: i128,
    /// The greatest value.
    pub hi: i128,
}

impl Interval {
    /// The greatest magnitude of any value: that of a product of two 64-bit integers.
    pub const LIMIT: i128 = 1 << 126;

    /// The range `lo..=hi`, where `lo <= hi`.
    #[inline]
    pub const fn new(lo: i128, hi: i128) -> Self {
        debug_assert!(lo <= hi);
        Self { lo, hi }
    }

    /// The range of one value.
    #[inline]
    pub const fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    /// The only value, if there is just one.
    #[inline]
    pub fn as_point(self) -> Option<i128> {
        (self.lo == self.hi).then_some(self.lo)
    }

    /// How many values there are.
    #[inline]
    pub fn size(self) -> u128 {
        self.hi.abs_diff(self.lo).saturating_add(1)
    }

    /// Whether `value` lies inside.
    #[inline]
    pub fn contains(self, value: i128) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// Whether all of `other` lies inside.
    #[inline]
    pub fn covers(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// The least range that covers both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// The common values, if any.
    #[inline]
    pub fn intersect(self, other: Self) -> Option<Self> {
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        (lo <= hi).then_some(Self { lo, hi })
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> i128 {
        self.lo.saturating_abs().max(self.hi.saturating_abs())
    }

    /// The range of the sum.
    #[inline]
    pub fn checked_add(self, other: Self) -> Option<Self> {
        Self::limited(
            self.lo.checked_add(other.lo)?,
            self.hi.checked_add(other.hi)?,
        )
    }

    /// The range of the difference.
    #[inline]
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        Self::limited(
            self.lo.checked_sub(other.hi)?,
            self.hi.checked_sub(other.lo)?,
        )
    }

    /// The range of the product.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let a = self.lo.checked_mul(other.lo)?;
        let b = self.lo.checked_mul(other.hi)?;
        let c = self.hi.checked_mul(other.lo)?;
        let d = self.hi.checked_mul(other.hi)?;
        Self::limited(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    /// The range of the quotient rounded toward zero, which is 0 for a divisor of 0.
    pub fn quot(self, divisor: Self) -> Self {
        // The extremes lie at the divisor's ends and on either side of zero.
        [divisor.hi, -1, 0, 1]
            .into_iter()
            .filter(|&by| divisor.contains(by))
            .fold(self.quot_by(divisor.lo), |range, by| {
                range.hull(self.quot_by(by))
            })
    }

    /// The range of the remainder of [`Interval::quot`], which is 0 for a divisor of 0.
    pub fn remainder(self, divisor: Self) -> Self {
        if let Some(by) = divisor.as_point().filter(|&by| by != 0)
            && self.lo / by == self.hi / by
        {
            return Self::new(self.lo % by, self.hi % by);
        }
        let most = (divisor.magnitude() - 1).max(0);
        Self::new(self.lo.clamp(-most, 0), self.hi.clamp(0, most))
    }

    /// The range of the absolute value.
    pub fn abs(self) -> Self {
        Self::new(self.lo.max(-self.hi).max(0), self.magnitude())
    }

    /// The range of the smaller of two values.
    pub fn smaller(self, other: Self) -> Self {
        Self::new(self.lo.min(other.lo), self.hi.min(other.hi))
    }

    /// The range of the larger of two values.
    pub fn larger(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.max(other.hi))
    }

    fn quot_by(self, by: i128) -> Self {
        let quotient = |value: i128| Self::point(value.checked_div(by).unwrap_or(0));
        quotient(self.lo).hull(quotient(self.hi))
    }

    #[inline]
    fn limited(lo: i128, hi: i128) -> Option<Self> {
        (-Self::LIMIT <= lo && hi <= Self::LIMIT).then_some(Self { lo, hi })
    }
}

impl std::fmt::Display for Interval {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.as_point() {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "{}..{}", self.lo, self.hi),
        }
    }
}
