//! Refinement: does the original reach a state in which the mutant has a step that it lacks?

pub(crate) mod constraint;
mod enumeration;
mod explicit;
mod paper;
mod shared;

use mutact_model::rules::{Delta, Rules};
use mutact_model::{Model, Step};

use self::explicit::Explicit;
use crate::analysis::Analysis;
use crate::{Counterexample, Engine, Method, Verdict, in_parallel};

/// A mutant that comparing the two models has not decided.
struct Suspect {
    index: usize,
    delta: Delta,
}

pub(crate) fn decide(analysis: &Analysis) {
    let options = analysis.options;
    if options.engine == Engine::Paper {
        in_parallel(
            options.jobs,
            &analysis.open(),
            || (),
            |(), &index| paper::decide(analysis, index),
        );
        return;
    }
    let rules = Rules::of(analysis.original);
    let suspects = in_parallel(
        options.jobs,
        &analysis.open(),
        || (),
        |(), &index| inspect(analysis, &rules, index),
    );
    let suspects: Vec<_> = suspects.into_iter().flatten().collect();
    match options.engine {
        Engine::Explicit => Explicit::new(analysis, &rules, &suspects).decide_all(),
        Engine::Auto => {
            let mut explicit = Explicit::new(analysis, &rules, &suspects);
            explicit.decide_if_small();
            shared::decide(analysis, &rules, &suspects, Some(explicit));
        }
        _ => shared::decide(analysis, &rules, &suspects, None),
    }
}

fn inspect(analysis: &Analysis, rules: &Rules, index: usize) -> Option<Suspect> {
    let compared = analysis.finding(index, || {
        analysis.mutant(index).map(|mutant| {
            (
                different_start(analysis.original, &mutant),
                rules.delta(&mutant),
            )
        })
    });
    let verdict = match compared {
        Ok((None, delta)) if !delta.added.is_empty() => return Some(Suspect { index, delta }),
        other => other.map(|(start, _)| start.map_or(Verdict::Conforming, Verdict::Nonconforming)),
    };
    analysis.settle(index, verdict, Method::Inspection);
    None
}

/// The counterexample that different initial states are.
fn different_start(original: &Model, mutant: &Model) -> Option<Counterexample> {
    let witness = || Step {
        events: Vec::new(),
        state: mutant.initial_state(),
    };
    (original.initial() != mutant.initial()).then(|| Counterexample::new(Vec::new(), witness()))
}
