//! The backend over a SAT solver.

use mutact_ir::circuit::{self, Circuit};
use mutact_ir::{Answer, Backend, BackendError, Deadline, Term, Terms};
use rustc_hash::FxHashSet;

use crate::SatSolver;
use crate::cnf::Cnf;

/// A [`Backend`] that lowers terms to gates, and gates to clauses for the solver `S`.
pub struct BitBlaster<S> {
    circuit: Circuit,
    cnf: Cnf<S>,
    /// How many of the circuit's variables are confined to their ranges.
    confined: usize,
}

impl<S: SatSolver> BitBlaster<S> {
    /// A backend over `solver`, which has no clauses yet.
    pub fn new(solver: S) -> Self {
        Self {
            circuit: Circuit::new(),
            cnf: Cnf::new(solver),
            confined: 0,
        }
    }

    pub(crate) fn into_solver(self) -> S {
        self.cnf.solver
    }

    pub(crate) fn require(&mut self, terms: &Terms, truth: Term) {
        let lit = self.circuit.lower(terms, truth);
        self.confine_new_variables(terms);
        self.cnf.assert(self.circuit.gates(), lit);
    }

    fn literals(&mut self, terms: &Terms, truths: &[Term]) -> Vec<i32> {
        // All are lowered before any is encoded, so that the encoding sees which gates are shared.
        let lowered: Vec<_> = truths
            .iter()
            .map(|&truth| self.circuit.lower(terms, truth))
            .collect();
        self.confine_new_variables(terms);
        lowered
            .into_iter()
            .map(|lit| self.cnf.encode(self.circuit.gates(), lit))
            .collect()
    }

    fn confine_new_variables(&mut self, terms: &Terms) {
        while let Some(&variable) = self.circuit.variables().get(self.confined) {
            let domain = self.circuit.domain(terms, variable);
            self.cnf.assert(self.circuit.gates(), domain);
            self.confined += 1;
        }
    }
}

impl<S: SatSolver> Backend for BitBlaster<S> {
    fn assert(&mut self, terms: &Terms, term: Term) -> Result<(), BackendError> {
        self.require(terms, term);
        Ok(())
    }

    fn check(
        &mut self,
        terms: &Terms,
        assumptions: &[Term],
        deadline: &Deadline,
    ) -> Result<Answer, BackendError> {
        if deadline.expired() {
            return Ok(Answer::out_of_time());
        }
        let literals = self.literals(terms, assumptions);
        self.cnf.solver.solve(&literals, deadline)
    }

    fn values(&mut self, terms: &Terms, variables: &[Term]) -> Result<Vec<i128>, BackendError> {
        let value = |&variable| {
            let range = terms.range(variable);
            self.circuit.known_bits(variable).map_or(range.lo, |bits| {
                circuit::decode(bits.iter().map(|&bit| self.cnf.value(bit)), range)
            })
        };
        Ok(variables.iter().map(value).collect())
    }

    fn failed_assumptions(
        &mut self,
        terms: &Terms,
        assumptions: &[Term],
        deadline: &Deadline,
    ) -> Result<Vec<Term>, BackendError> {
        let literals = self.literals(terms, assumptions);
        let failed = self.cnf.solver.failed_assumptions(&literals, deadline)?;
        let mut failed = FxHashSet::from_iter(failed);
        Ok(std::iter::zip(assumptions, literals)
            .filter_map(|(&assumption, literal)| failed.remove(&literal).then_some(assumption))
            .collect())
    }
}
