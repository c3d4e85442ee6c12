//! Decides one mutant on its product with the original.

use std::sync::{Arc, OnceLock};

use mutact_model::Model;
use mutact_model::rules::Rules;

use super::divergence::Lead;
use super::explorer::Extent;
use super::merging::Merged;
use super::product::{Aim, MAX_COPIES, copy_counts, has_parted, product, too_many_states};
use super::{Explorer, Purpose, Space};
use crate::analysis::Analysis;
use crate::solver::Solvers;
use crate::symbolic::breadth_first::Search;
use crate::symbolic::{Finding, Lane, Problem, Race};
use crate::verdict::Attempt;
use crate::{Cause, Cost, Counterexample, Engine, Method, Options, Undecided, Verdict};

/// The moves spent on looking for a forbidden output just beyond a lead.
const SCOUTING: usize = 3_000;

pub(super) fn decide(
    analysis: &Analysis,
    rules: &Rules,
    scout: &mut Explorer,
    index: usize,
    lead: Option<&Lead>,
    jobs: usize,
) {
    let solvers = Solvers::new(&analysis.options.backend);
    let mut options = Options {
        interrupt: analysis.options.deadline(),
        jobs,
        ..analysis.options.clone()
    };
    let found = analysis.reaching(index, || {
        let mutant = analysis.mutant(index)?;
        scout.space.set_deadline(options.interrupt.clone());
        let known = lead
            .and_then(|lead| follow(scout, &mutant, lead))
            .filter(|known| known.depth() <= options.depth_limit());
        let least_depth = lead.map_or(0, |lead| lead.least_depth);
        let enumerator = (options.engine == Engine::Auto).then_some(rules);
        if let Some(known) = &known {
            if known.depth() == least_depth {
                return Ok((Verdict::Nonconforming(known.clone()), Method::Enumeration));
            }
            options.max_depth = Some(known.depth() - 1);
        }
        let mut merged = Merged::at_start(analysis.original, &mutant);
        if let Some(lead) = lead {
            let path = match &known {
                Some(known) => known.events().cloned().collect(),
                None => [&lead.trace[..], &lead.difference].concat(),
            };
            merged.separate(analysis.original, &mutant, &path, lead.equal_for);
        }
        let question = Question {
            original: analysis.original,
            mutant: &mutant,
            options: &options,
            solvers: &solvers,
            enumerator,
        };
        Ok(
            match (
                question.answer(merged, least_depth, known.is_none())?,
                known,
            ) {
                ((Verdict::Bounded | Verdict::Conforming, method), Some(known)) => {
                    (Verdict::Nonconforming(known), method)
                }
                (found, _) => found,
            },
        )
    });
    analysis.charge(
        index,
        Cost {
            solver_calls: solvers.take_calls(),
            ..Cost::default()
        },
    );
    match found {
        Ok((verdict, method)) => analysis.settle(index, Ok(verdict), method),
        Err(undecided) => analysis.give_up(index, undecided),
    }
}

/// A counterexample that begins with `lead`, and may not be a shortest one.
fn follow(scout: &mut Explorer, mutant: &Model, lead: &Lead) -> Option<Counterexample> {
    scout.space.clear();
    let mut variant = scout.space.variant(mutant);
    let [trace, hints] = [&lead.trace, &lead.difference].map(|events| {
        events
            .iter()
            .map(|event| scout.space.id(event))
            .collect::<Vec<_>>()
    });
    // Few events are tried at each position, so starting after the difference reaches much further.
    let found = [trace.clone(), [&trace[..], &hints].concat()]
        .into_iter()
        .find_map(|begun| {
            let (belief, nodes) = scout.follow(&mut variant, &begun).ok()??;
            Some(
                [
                    begun,
                    scout.plan(&mut variant, belief, &nodes, &hints, SCOUTING)?,
                ]
                .concat(),
            )
        })?;
    Some(Counterexample::of_events(
        found
            .into_iter()
            .map(|event| scout.space.event(event).clone()),
    ))
}

pub(super) struct Question<'a> {
    pub original: &'a Model,
    pub mutant: &'a Model,
    pub options: &'a Options,
    pub solvers: &'a Solvers,
    /// The original's rules, if enumeration is to take part.
    pub enumerator: Option<&'a Rules>,
}

impl Question<'_> {
    /// Whether the two are in one and the same state after every trace, and the mutant conforms.
    pub fn is_lockstep(&self) -> Attempt<bool> {
        let merged = Merged::at_start(self.original, self.mutant);
        let problem = Arc::new(product(self.original, self.mutant, 1, &merged, Aim::Either, 0)?.0);
        let found = self.race(&problem, true, &OnceLock::new());
        Ok(matches!(found, Some((Ok(Finding::Unreachable), _))))
    }

    pub fn answer(
        &self,
        merged: Merged,
        least_depth: usize,
        wants_proofs: bool,
    ) -> Attempt<(Verdict, Method)> {
        match (
            self.answer_on_products(merged, least_depth, wants_proofs),
            self.enumerator,
        ) {
            (Err(undecided), Some(rules)) if undecided.cause == Cause::TooLarge => {
                let verdict = self
                    .enumerate(rules, self.options.interrupt.clone())
                    .map_err(|_| undecided)?;
                Ok((verdict, Method::Enumeration))
            }
            (answer, _) => answer,
        }
    }

    fn answer_on_products(
        &self,
        mut merged: Merged,
        mut least_depth: usize,
        wants_proofs: bool,
    ) -> Attempt<(Verdict, Method)> {
        let (original, mutant) = (self.original, self.mutant);
        let mut copies = 1;
        while copies <= MAX_COPIES {
            let (problem, violations) =
                product(original, mutant, copies, &merged, Aim::Either, least_depth)?;
            let (problem, enumerated) = (Arc::new(problem), OnceLock::new());
            let found = match self.options.engine {
                Engine::Paper => Some((self.search_breadth_first(&problem), Method::Paper)),
                _ => self.race(&problem, wants_proofs, &enumerated),
            };
            let Some((finding, method)) = found else {
                let verdict = enumerated.into_inner().ok_or_else(|| {
                    Undecided::new(Cause::Internal, "the race ended without a result")
                });
                return Ok((verdict?, Method::Enumeration));
            };
            match finding? {
                Finding::Unreachable => return Ok((Verdict::Conforming, method)),
                Finding::Bounded => return Ok((Verdict::Bounded, method)),
                Finding::Reached(hit) if has_parted(&hit) => {
                    least_depth = hit.trace.len();
                    merged.correct(original, mutant, &hit.events());
                }
                Finding::Reached(hit) => {
                    if let Some(events) = violations.events(&problem, &hit) {
                        let found = Counterexample::of_events(events);
                        return Ok((Verdict::Nonconforming(found), method));
                    }
                    (least_depth, copies, merged) =
                        (hit.trace.len(), 2 * copies, Merged::default());
                }
            }
        }
        Err(too_many_states())
    }

    /// The finding, unless enumeration has won and left its verdict in `enumerated`.
    fn race(
        &self,
        problem: &Arc<Problem>,
        wants_proofs: bool,
        enumerated: &OnceLock<Verdict>,
    ) -> Option<(Attempt<Finding>, Method)> {
        let enumerate = self.enumerator.map(|rules| {
            move |lane: &Lane| {
                match self.enumerate(rules, lane.deadline())? {
                    Verdict::Bounded => lane.raise_least_depth(0, lane.max_depth.saturating_add(1)),
                    verdict => {
                        enumerated.get_or_init(|| verdict);
                        lane.close(0, None);
                    }
                }
                Ok(())
            }
        });
        let mut found = None;
        let enumerator = enumerate.as_ref().map(|enumerate| enumerate as _);
        Race {
            problem,
            options: self.options,
            solvers: self.solvers,
            enumerator,
            wants_proofs,
        }
        .run(&mut |_, finding, method| found = Some((finding, method)));
        found
    }

    fn enumerate(&self, rules: &Rules, deadline: mutact_ir::Deadline) -> Attempt<Verdict> {
        let mut explorer = Explorer::new(Space::new(self.original, rules, Purpose::Deciding));
        let budget = explorer.allow(Extent::Utmost, 2);
        explorer.space.set_deadline(deadline);
        let mut variant = explorer.space.variant(self.mutant);
        explorer.decide(&mut variant, self.options.depth_limit(), budget)
    }

    fn search_breadth_first(&self, problem: &Problem) -> Attempt<Finding> {
        let (terms, solver) = (&mut problem.terms.clone(), &mut self.solvers.create()?);
        let mut search = Search {
            terms,
            system: &problem.system,
            solver,
            deadline: &self.options.interrupt,
        };
        search.reach_non_refine(&problem.targets[0], self.options.depth_limit())
    }
}

/// A number of copies that hold all states of `original` after any trace.
pub(crate) fn copies_needed(original: &Model, options: &Options) -> Attempt<usize> {
    let solvers = Solvers::new(&options.backend);
    for copies in copy_counts() {
        let problem = Arc::new(
            product(
                original,
                original,
                copies,
                &Merged::default(),
                Aim::TooFewCopies,
                0,
            )?
            .0,
        );
        let mut found = Ok(Finding::Bounded);
        Race {
            problem: &problem,
            options,
            solvers: &solvers,
            enumerator: None,
            wants_proofs: true,
        }
        .run(&mut |_, finding, _| found = finding);
        if matches!(found?, Finding::Unreachable) {
            return Ok(copies);
        }
    }
    Err(too_many_states())
}

/// The product whose target is a violation, given [`copies_needed`].
pub(crate) fn exact_product(original: &Model, mutant: &Model, copies: usize) -> Attempt<Problem> {
    Ok(product(
        original,
        mutant,
        copies,
        &Merged::default(),
        Aim::Violation,
        0,
    )?
    .0)
}
