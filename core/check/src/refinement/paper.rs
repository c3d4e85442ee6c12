//! The paper's method, for one mutant and with nothing kept for the next: find a mutated action
//! (Algorithm 1), then search the original for a state in which it shows (Algorithm 2).

use std::sync::Arc;

use mutact_ir::Deadline;
use mutact_model::ast::Process;
use mutact_model::rules::{Rule, alternatives};

use super::constraint::{NonRefinement, Semantics};
use super::different_start;
use crate::analysis::Analysis;
use crate::solver::{Solver, Solvers};
use crate::symbolic::Finding;
use crate::symbolic::breadth_first::Search;
use crate::verdict::Attempt;
use crate::{Cost, Counterexample, Method, Verdict};

pub(super) fn decide(analysis: &Analysis, index: usize) {
    let solvers = Solvers::new(&analysis.options.backend);
    let verdict = check(analysis, index, &solvers);
    analysis.charge(
        index,
        Cost {
            solver_calls: solvers.take_calls(),
            ..Cost::default()
        },
    );
    analysis.settle(index, verdict, Method::Paper);
}

fn check(analysis: &Analysis, index: usize, solvers: &Solvers) -> Attempt<Verdict> {
    let deadline = analysis.options.deadline();
    let mutant = analysis.mutant(index)?;
    if let Some(counterexample) = different_start(analysis.original, &mutant) {
        return Ok(Verdict::Nonconforming(counterexample));
    }
    let rules = analysis.finding(index, || Rule::all_of(analysis.original.process()));
    let mut checker = analysis.finding(index, || -> Attempt<_> {
        Ok(Checker {
            original: Semantics::new(analysis.original, &rules)?,
            solver: solvers.create()?,
            solvers,
            deadline,
        })
    })?;

    // A higher-order mutant has several mutated actions, and a later one may show sooner.
    let mut actions = alternatives(mutant.process()).into_iter();
    let (mut verdict, mut max) = (Verdict::Conforming, analysis.options.depth_limit());
    while let Some(non_refinement) =
        analysis.finding(index, || checker.find_mutated_action(&mut actions))?
    {
        match analysis.reaching(index, || checker.reach_non_refine(non_refinement, max))? {
            Verdict::Nonconforming(found) if found.depth() == 0 => {
                return Ok(Verdict::Nonconforming(found));
            }
            Verdict::Nonconforming(found) => {
                (max, verdict) = (found.depth() - 1, Verdict::Nonconforming(found));
            }
            Verdict::Bounded if verdict == Verdict::Conforming => verdict = Verdict::Bounded,
            _ => {}
        }
    }
    Ok(verdict)
}

struct Checker<'a> {
    original: Semantics<'a>,
    solver: Solver,
    solvers: &'a Solvers,
    deadline: Deadline,
}

impl Checker<'_> {
    /// Algorithm 1: the next of `actions` that can do what the original cannot, in any state at all.
    fn find_mutated_action(
        &mut self,
        actions: impl Iterator<Item = Arc<Process>>,
    ) -> Attempt<Option<NonRefinement>> {
        for action in actions {
            let non_refinement = self.original.non_refinement(&Rule::all_of(&action))?;
            let Semantics { terms, system, .. } = &mut self.original;
            let constraint = non_refinement.target(terms, &system.state).condition;
            if self.solver.is_sat(terms, &[constraint], &self.deadline)? {
                return Ok(Some(non_refinement));
            }
        }
        Ok(None)
    }

    /// Algorithm 2, begun anew whenever the constraint turns out to have been too weak.
    fn reach_non_refine(
        &mut self,
        mut non_refinement: NonRefinement,
        max: usize,
    ) -> Attempt<Verdict> {
        let Semantics { terms, system, .. } = &mut self.original;
        loop {
            let target = non_refinement.target(terms, &system.state);
            let mut search = Search {
                terms,
                system,
                solver: &mut self.solver,
                deadline: &self.deadline,
            };
            let hit = match search.reach_non_refine(&target, max)? {
                Finding::Reached(hit) => hit,
                Finding::Unreachable => return Ok(Verdict::Conforming),
                Finding::Bounded => return Ok(Verdict::Bounded),
            };
            let valuation = system.valuation(&target, &hit);
            if let Some(witness) = non_refinement.witness(
                terms,
                &system.state,
                &valuation,
                self.solvers,
                &self.deadline,
            )? {
                return Ok(Verdict::Nonconforming(Counterexample::new(
                    hit.trace, witness,
                )));
            }
        }
    }
}
