//! Varisat as a [`SatSolver`] that survives a time-out and names only true cores.

use std::cell::OnceCell;

use mutact_bitblast::SatSolver;
use mutact_ir::{Answer, BackendError, Deadline};
use varisat::solver::SolverError;
use varisat::{CnfFormula, ExtendFormula, Lit, ProofFormat};

use crate::tripwire::Tripwire;

#[derive(Default)]
pub(crate) struct Solver {
    /// Made on demand from `clauses`, since a time-out ruins it.
    running: Option<varisat::Solver<'static>>,
    clauses: CnfFormula,
    tripwire: Tripwire,
    /// The true literals of the last solution, sorted. Fetched on demand, as that takes a while.
    solution: OnceCell<Vec<Lit>>,
}

impl SatSolver for Solver {
    fn add_clause(&mut self, clause: &[i32]) {
        let clause = literals(clause);
        self.clauses.add_clause(&clause);
        if let Some(solver) = &mut self.running {
            solver.add_clause(&clause);
        }
    }

    fn solve(&mut self, assumptions: &[i32], deadline: &Deadline) -> Result<Answer, BackendError> {
        self.solution.take();
        let solver = self.running.get_or_insert_with(|| {
            let mut solver = varisat::Solver::new();
            solver.write_proof(self.tripwire.clone(), ProofFormat::Varisat);
            solver.add_formula(&self.clauses);
            solver
        });
        // Also when there are none, or the previous ones would stay in force.
        solver.assume(&literals(assumptions));
        match self.tripwire.during(deadline, || solver.solve()) {
            Ok(true) => Ok(Answer::Sat),
            Ok(false) => Ok(Answer::Unsat),
            Err(SolverError::ProofIoError { .. }) => {
                self.running = None;
                Ok(Answer::out_of_time())
            }
            Err(error) => Err(BackendError::Failed(format!("varisat failed: {error}"))),
        }
    }

    fn value(&self, variable: i32) -> bool {
        let solution = self.solution.get_or_init(|| {
            let model = self.running.as_ref().and_then(varisat::Solver::model);
            let mut model = model.unwrap_or_default();
            model.sort_unstable();
            model
        });
        solution.binary_search(&literal(variable)).is_ok()
    }

    /// Now and then Varisat leaves a needed assumption out of a core, so each core is checked.
    fn failed_assumptions(
        &mut self,
        assumptions: &[i32],
        deadline: &Deadline,
    ) -> Result<Vec<i32>, BackendError> {
        let claimed = self.running.as_ref().and_then(varisat::Solver::failed_core);
        let mut core = assumptions.to_vec();
        core.retain(|&assumed| claimed.is_none_or(|claimed| claimed.contains(&literal(assumed))));
        if core.len() == assumptions.len() || self.solve(&core, deadline)? == Answer::Unsat {
            return Ok(core);
        }
        Ok(assumptions.to_vec())
    }
}

fn literal(dimacs: i32) -> Lit {
    Lit::from_dimacs(dimacs as isize)
}

fn literals(dimacs: &[i32]) -> Vec<Lit> {
    dimacs.iter().copied().map(literal).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solve(solver: &mut Solver, assumptions: &[i32]) -> Answer {
        solver.solve(assumptions, &Deadline::never()).unwrap()
    }

    #[test]
    fn a_false_core_is_not_passed_on() {
        let mut solver = Solver::default();
        solver.add_clause(&[5]);
        solver.add_clause(&[-7, -8]);
        assert_eq!(solve(&mut solver, &[-5]), Answer::Unsat);
        solver.add_clause(&[-3]);
        assert_eq!(solve(&mut solver, &[]), Answer::Sat);
        assert_eq!(solve(&mut solver, &[8, -4, 7]), Answer::Unsat);
        let claimed = solver.running.as_ref().unwrap().failed_core().unwrap();
        assert!(!claimed.contains(&literal(8)), "Varisat has been mended");

        let core = solver.failed_assumptions(&[8, -4, 7], &Deadline::never());
        assert_eq!(core.unwrap(), [8, -4, 7]);
    }
}
