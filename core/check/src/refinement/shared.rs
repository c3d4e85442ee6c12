//! Every mutant asks about the reachable states of the same original, so one search serves them all.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use mutact_model::rules::Rules;

use super::Suspect;
use super::constraint::{NonRefinement, Semantics};
use super::explicit::Explicit;
use crate::analysis::Analysis;
use crate::solver::Solvers;
use crate::symbolic::{Finding, Lane, Problem, Race, Target};
use crate::verdict::Attempt;
use crate::{Cost, Counterexample, Undecided, Verdict};

struct Question {
    /// The position among the suspects.
    suspect: usize,
    constraint: NonRefinement,
    least_depth: usize,
}

pub(super) fn decide(
    analysis: &Analysis,
    rules: &Rules,
    suspects: &[Suspect],
    explicit: Option<Explicit>,
) {
    if analysis.open().is_empty() {
        return;
    }
    let explicit = explicit.map(Mutex::new);
    let mut unexpressed = Vec::new();
    match Semantics::new(analysis.original, rules.all()) {
        Ok(mut semantics) => {
            let mut questions = Vec::new();
            for (suspect, Suspect { index, delta }) in suspects
                .iter()
                .enumerate()
                .filter(|(_, suspect)| analysis.is_open(suspect.index))
            {
                let least_depth = explicit
                    .as_ref()
                    .map_or(0, |explicit| locked(explicit).least_depth(suspect));
                match analysis.finding(*index, || semantics.non_refinement(&delta.added)) {
                    Ok(constraint) => questions.push(Question {
                        suspect,
                        constraint,
                        least_depth,
                    }),
                    Err(undecided) => unexpressed.push((*index, undecided)),
                }
            }
            let mut deadline = analysis.options.deadline();
            while !questions.is_empty() && !deadline.expired() {
                let asked = questions.len();
                questions = race(
                    analysis,
                    suspects,
                    &mut semantics,
                    questions,
                    explicit.as_ref(),
                );
                if questions.len() < asked {
                    deadline = analysis.options.deadline();
                }
            }
            for question in questions {
                analysis.give_up(suspects[question.suspect].index, Undecided::timeout());
            }
        }
        Err(undecided) => unexpressed.extend(
            analysis
                .open()
                .into_iter()
                .map(|index| (index, undecided.clone())),
        ),
    }
    if let Some(explicit) = explicit.filter(|_| !unexpressed.is_empty()) {
        locked(&explicit).decide_what_it_can();
    }
    for (index, undecided) in unexpressed {
        analysis.give_up(index, undecided);
    }
}

/// Answers `questions`, and returns those that have to be asked again with a stronger constraint.
fn race(
    analysis: &Analysis,
    suspects: &[Suspect],
    semantics: &mut Semantics,
    mut questions: Vec<Question>,
    explicit: Option<&Mutex<Explicit>>,
) -> Vec<Question> {
    let Semantics { terms, system, .. } = semantics;
    let target = |question: &Question| Target {
        least_depth: question.least_depth,
        ..question.constraint.target(terms, &system.state)
    };
    let targets = questions.iter().map(target).collect();
    let problem = Arc::new(Problem {
        terms: terms.clone(),
        system: system.clone(),
        targets,
    });

    let asked: Vec<_> = questions.iter().map(|question| question.suspect).collect();
    let enumerate =
        |lane: &Lane| explicit.map_or(Ok(()), |explicit| locked(explicit).race(lane, &asked));
    let solvers = Solvers::new(&analysis.options.backend);
    let (mut again, mut since) = (vec![false; questions.len()], Instant::now());
    let enumerator = explicit.map(|_| &enumerate as _);
    Race {
        problem: &problem,
        options: analysis.options,
        solvers: &solvers,
        enumerator,
        wants_proofs: true,
    }
    .run(&mut |place, finding, method| {
        let question = &mut questions[place];
        let verdict: Attempt<_> = finding.and_then(|finding| match finding {
            Finding::Unreachable => Ok(Some(Verdict::Conforming)),
            Finding::Bounded => Ok(Some(Verdict::Bounded)),
            Finding::Reached(hit) => {
                question.least_depth = hit.trace.len();
                let valuation = system.valuation(&problem.targets[place], &hit);
                let witness = question.constraint.witness(
                    terms,
                    &system.state,
                    &valuation,
                    &solvers,
                    &analysis.options.deadline(),
                )?;
                Ok(witness
                    .map(|witness| Verdict::Nonconforming(Counterexample::new(hit.trace, witness))))
            }
        });
        let index = suspects[question.suspect].index;
        analysis.charge(
            index,
            Cost {
                reach: since.elapsed(),
                solver_calls: solvers.take_calls(),
                ..Cost::default()
            },
        );
        match verdict.transpose() {
            Some(verdict) => analysis.settle(index, verdict, method),
            None => again[place] = true,
        }
        since = Instant::now();
    });
    questions
        .into_iter()
        .zip(again)
        .filter_map(|(question, again)| again.then_some(question))
        .collect()
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
