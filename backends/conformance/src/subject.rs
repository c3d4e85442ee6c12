//! A backend under test, whose every solution and core is checked.

use std::time::Duration;

use mutact_ir::{Answer, Backend, BackendError, BackendFactory, Deadline, Term, Terms};

/// Far beyond what any query here takes: it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_mins(2);

pub(crate) struct Subject {
    pub backend: Box<dyn Backend>,
    asserted: Vec<Term>,
}

impl Subject {
    pub fn new(factory: &dyn BackendFactory) -> Self {
        Self {
            backend: factory.create().expect("an instance"),
            asserted: Vec::new(),
        }
    }

    pub fn assert(&mut self, terms: &Terms, term: Term) {
        self.backend.assert(terms, term).expect("an assertion");
        self.asserted.push(term);
    }

    /// Whether there is a solution, which has been checked against the evaluator if so.
    pub fn try_solve(&mut self, terms: &Terms, assumptions: &[Term]) -> Result<bool, BackendError> {
        let deadline = Deadline::after(PATIENCE);
        match self.backend.check(terms, assumptions, &deadline)? {
            Answer::Sat => self.verify_solution(terms, assumptions).map(|()| true),
            Answer::Unsat => Ok(false),
            Answer::Unknown(why) => panic!("no answer to an easy query: {why}"),
        }
    }

    pub fn solve(&mut self, terms: &Terms, assumptions: &[Term]) -> bool {
        self.try_solve(terms, assumptions).expect("an answer")
    }

    pub fn values(&mut self, terms: &Terms, variables: &[Term]) -> Vec<i128> {
        let values = self.backend.values(terms, variables).expect("values");
        assert_eq!(values.len(), variables.len(), "one value a variable");
        values
    }

    pub fn core(&mut self, terms: &Terms, assumptions: &[Term]) -> Vec<Term> {
        let core = (self.backend)
            .failed_assumptions(terms, assumptions, &Deadline::after(PATIENCE))
            .expect("a core");
        assert!(
            core.iter().all(|failed| assumptions.contains(failed)),
            "the core {core:?} is no part of the assumptions {assumptions:?}"
        );
        core
    }

    fn verify_solution(&mut self, terms: &Terms, assumptions: &[Term]) -> Result<(), BackendError> {
        let required = [&self.asserted, assumptions].concat();
        let variables = terms.variables(&required);
        let values = self.backend.values(terms, &variables)?;
        assert_eq!(values.len(), variables.len(), "one value a variable");
        for (&variable, &value) in variables.iter().zip(&values) {
            let range = terms.range(variable);
            assert!(range.contains(value), "the value {value} leaves {range}");
        }
        let value = |variable| values[variables.partition_point(|&other| other < variable)];
        assert!(
            !terms.evaluate(&required, value).contains(&0),
            "the solution {values:?} does not satisfy the query"
        );
        Ok(())
    }
}
