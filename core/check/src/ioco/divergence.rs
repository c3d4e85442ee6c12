//! Where each mutant first acts differently, found by one search of the original for all of them.
//!
//! A mutant that never does conforms, if the original conforms to itself. For the others, no forbidden
//! output comes earlier, and one often follows soon after.

use std::sync::Arc;
use std::time::Instant;

use mutact_model::Event;
use mutact_model::rules::Rules;
use rustc_hash::FxHashMap;

use super::merging::Merged;
use super::symbolic::Question;
use super::variant::shares_state;
use crate::analysis::Analysis;
use crate::refinement::constraint::{Behaviour, NonRefinement, Semantics};
use crate::solver::Solvers;
use crate::symbolic::{Finding, Problem, Race};
use crate::verdict::Attempt;
use crate::{Cost, Verdict};

/// What is known about a mutant before its own search.
pub(super) struct Lead {
    /// No counterexample is less deep.
    pub least_depth: usize,
    /// After this many events or fewer, the two models are in the same state.
    pub equal_for: usize,
    /// The way to a state in which the two models differ.
    pub trace: Vec<Event>,
    /// The events of a step from there that only one of them has.
    pub difference: Vec<Event>,
}

pub(super) type Leads = FxHashMap<usize, Lead>;

/// The part of the time limit that a question about the original alone may take.
const SHARE_OF_TIME: u32 = 16;

/// Whether the original is quickly shown to be in one state after each trace.
pub(super) fn is_deterministic(analysis: &Analysis) -> bool {
    against_itself(analysis, |itself| itself.is_lockstep().unwrap_or(false))
}

fn against_itself(analysis: &Analysis, ask: impl FnOnce(&Question) -> bool) -> bool {
    let mut options = analysis.options.clone();
    options.interrupt = options.interrupt.or_after(options.timeout / SHARE_OF_TIME);
    ask(&Question {
        original: analysis.original,
        mutant: analysis.original,
        options: &options,
        solvers: &Solvers::new(&options.backend),
        enumerator: None,
    })
}

/// Settles the mutants that never differ, and gives leads for others. What fails here is left to each
/// mutant's own search.
pub(super) fn leads(analysis: &Analysis, rules: &Rules, is_deterministic: bool) -> Leads {
    let (original, mut leads) = (analysis.original, Leads::default());
    let solvers = Solvers::new(&analysis.options.backend);
    let conforms = |itself: &Question| {
        matches!(
            itself.answer(Merged::default(), 0, true),
            Ok((Verdict::Conforming, _))
        )
    };
    if analysis.open().is_empty() || !(is_deterministic || against_itself(analysis, conforms)) {
        return leads;
    }
    let Ok(mut semantics) = Semantics::new(original, rules.all()) else {
        return leads;
    };
    let ask = |index| {
        Some((
            index,
            analysis
                .finding(index, || difference(analysis, rules, &mut semantics, index))
                .ok()??,
        ))
    };
    let questions: Vec<_> = analysis.open().into_iter().filter_map(ask).collect();
    let Semantics {
        mut terms, system, ..
    } = semantics;
    let targets = questions
        .iter()
        .map(|(_, difference)| difference.target(&mut terms, &system.state))
        .collect();
    let problem = Arc::new(Problem {
        terms,
        system,
        targets,
    });

    let mut since = Instant::now();
    Race {
        problem: &problem,
        options: analysis.options,
        solvers: &solvers,
        enumerator: None,
        wants_proofs: true,
    }
    .run(&mut |place, finding, method| {
        let (index, difference) = &questions[place];
        analysis.charge(
            *index,
            Cost {
                find: since.elapsed(),
                solver_calls: solvers.take_calls(),
                ..Cost::default()
            },
        );
        match finding {
            Ok(Finding::Unreachable) => analysis.settle(*index, Ok(Verdict::Conforming), method),
            Ok(Finding::Bounded) => analysis.settle(*index, Ok(Verdict::Bounded), method),
            Ok(Finding::Reached(hit)) => {
                let valuation = problem.system.valuation(&problem.targets[place], &hit);
                let difference = difference.events(&problem.terms, &valuation);
                let trace = hit.events();
                leads.insert(
                    *index,
                    Lead {
                        least_depth: hit.trace.len(),
                        equal_for: if is_deterministic { hit.trace.len() } else { 0 },
                        trace,
                        difference,
                    },
                );
            }
            Err(_) => {}
        }
        since = Instant::now();
    });
    leads
}

/// The steps that only one of the two has, if they have the same states and start alike.
fn difference(
    analysis: &Analysis,
    rules: &Rules,
    semantics: &mut Semantics,
    index: usize,
) -> Attempt<Option<NonRefinement>> {
    let mutant = analysis.mutant(index)?;
    if !shares_state(analysis.original, &mutant) || analysis.original.initial() != mutant.initial()
    {
        return Ok(None);
    }
    let delta = rules.delta(&mutant);
    let removed: Vec<_> = delta
        .removed
        .iter()
        .map(|&position| rules.all()[position].clone())
        .collect();
    let added = Behaviour::new(&mut semantics.terms, &semantics.system.state, &delta.added)?;
    Ok(Some(
        semantics.non_refinement(&delta.added)?.or(semantics.beyond(
            &removed,
            &delta.removed,
            &added,
        )?),
    ))
}
