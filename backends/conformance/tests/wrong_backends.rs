//! The suite catches backends that are right but for one flaw.

use std::collections::HashMap;

use mutact_cadical::Cadical;
use mutact_conformance::contract;
use mutact_ir::{
    Answer, Backend, BackendError, BackendFactory, Deadline, Interval, Node, Term, Terms,
};

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    None,
    RoundsDown,
    WrapsAt32Bits,
    IgnoresRanges,
    DropsAssertions,
    KeepsAssumptions,
    ShortensCores,
    ShiftsValues,
    TakesTimeOutForUnsat,
    ForgetsAfterTimeOut,
    RefusesAll,
}

impl BackendFactory for Flaw {
    fn name(&self) -> &'static str {
        "flawed"
    }

    fn version(&self) -> Result<String, BackendError> {
        Cadical.version()
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        Ok(Box::new(Flawed {
            flaw: *self,
            sound: Cadical.create()?,
            terms: Terms::new(),
            copies: HashMap::new(),
        }))
    }
}

/// Copies terms, perhaps wrongly, to an arena of its own, and hands them to a sound backend.
struct Flawed {
    flaw: Flaw,
    sound: Box<dyn Backend>,
    terms: Terms,
    copies: HashMap<Term, Term>,
}

impl Flawed {
    fn copy(&mut self, terms: &Terms, roots: &[Term]) -> Vec<Term> {
        for term in terms.bottom_up(roots, |term| self.copies.contains_key(&term)) {
            let (own, of, range) = (&mut self.terms, |a| self.copies[&a], terms.range(term));
            let copy = match *terms.node(term) {
                Node::IntVar if self.flaw == Flaw::IgnoresRanges => {
                    own.int_var(Interval::new(range.lo, range.hi + 1))
                }
                Node::Quot(a, b) if self.flaw == Flaw::RoundsDown => own.div(of(a), of(b)),
                Node::Add(a, b) if self.flaw == Flaw::WrapsAt32Bits => {
                    let (sum, modulus) = (own.add(of(a), of(b)), own.int(1 << 32));
                    own.rem(sum, modulus)
                }
                Node::Bool(truth) => truth.into(),
                Node::BoolVar => own.bool_var(),
                Node::Not(a) => own.not(of(a)),
                Node::And(ref all) => own.all(all.iter().copied().map(of)),
                Node::Eq(a, b) => own.eq(of(a), of(b)),
                Node::Le(a, b) => own.le(of(a), of(b)),
                Node::Int(value) => own.int(value),
                Node::IntVar => own.int_var(range),
                Node::Ite(condition, a, b) => own.ite(of(condition), of(a), of(b)),
                Node::Add(a, b) => own.add(of(a), of(b)),
                Node::Sub(a, b) => own.sub(of(a), of(b)),
                Node::Mul(a, b) => own.mul(of(a), of(b)),
                Node::Quot(a, b) => own.quot(of(a), of(b)),
                Node::Rem(a, b) => own.rem(of(a), of(b)),
            };
            self.copies.insert(term, copy);
        }
        roots.iter().map(|root| self.copies[root]).collect()
    }
}

impl Backend for Flawed {
    fn assert(&mut self, terms: &Terms, term: Term) -> Result<(), BackendError> {
        let copy = self.copy(terms, &[term])[0];
        match self.flaw {
            Flaw::DropsAssertions => Ok(()),
            _ => self.sound.assert(&self.terms, copy),
        }
    }

    fn check(
        &mut self,
        terms: &Terms,
        assumptions: &[Term],
        deadline: &Deadline,
    ) -> Result<Answer, BackendError> {
        let copies = self.copy(terms, assumptions);
        if self.flaw == Flaw::KeepsAssumptions {
            let all = self.terms.all(copies.iter().copied());
            self.sound.assert(&self.terms, all)?;
        }
        let answer = self.sound.check(&self.terms, &copies, deadline)?;
        match (self.flaw, &answer) {
            (Flaw::RefusesAll, _) => return Err(BackendError::Unsupported("no".to_owned())),
            (Flaw::TakesTimeOutForUnsat, Answer::Unknown(_)) => return Ok(Answer::Unsat),
            (Flaw::ForgetsAfterTimeOut, Answer::Unknown(_)) => self.sound = Cadical.create()?,
            _ => {}
        }
        Ok(answer)
    }

    fn values(&mut self, terms: &Terms, variables: &[Term]) -> Result<Vec<i128>, BackendError> {
        let copies = self.copy(terms, variables);
        let mut values = self.sound.values(&self.terms, &copies)?;
        if self.flaw == Flaw::ShiftsValues && !values.is_empty() {
            values.rotate_left(1);
        }
        Ok(values)
    }

    fn failed_assumptions(
        &mut self,
        _: &Terms,
        assumptions: &[Term],
        _: &Deadline,
    ) -> Result<Vec<Term>, BackendError> {
        let skipped = usize::from(self.flaw == Flaw::ShortensCores);
        Ok(assumptions.iter().copied().skip(skipped).collect())
    }
}

mutact_conformance::suite!(without_a_flaw, Flaw::None);

macro_rules! caught {
    ($($name:ident: $flaw:ident by $clause:ident saying $message:literal;)+) => {$(
        #[test]
        #[should_panic(expected = $message)]
        fn $name() {
            contract::$clause(&Flaw::$flaw);
        }
    )+};
}

caught! {
    rounding: RoundsDown by narrow_operators saying "quot";
    rounding_by_a_constant: RoundsDown by constant_operands saying "quot";
    overflow: WrapsAt32Bits by wide_operators saying "+";
    loose_range: IgnoresRanges by variables_stay_in_range saying "leaves";
    lost_assertion: DropsAssertions by assertions_accumulate saying "does not satisfy";
    sticky_assumption: KeepsAssumptions by assumptions_are_forgotten saying "assertion failed";
    false_core: ShortensCores by random_sessions saying "the core is satisfiable";
    false_solution: ShiftsValues by random_sessions saying "the ";
    answer_after_time_out: TakesTimeOutForUnsat by interrupted_search saying "instead of giving up";
    amnesia: ForgetsAfterTimeOut by interrupted_search saying "does not satisfy";
    blanket_refusal: RefusesAll by narrow_operators saying "support for small integers";
}
