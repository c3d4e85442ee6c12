//! From verdicts to a small suite: deep faults get their tests first, a mutant that some test kills
//! gets none of its own, and tests that others make redundant are dropped.

mod bench;
mod merge;
mod minimise;
mod runs;
mod steering;

use mutact_check::ioco::{EventId, Variant, reproducible_trace};
use mutact_check::{Counterexample, Options, Verdict, in_parallel, on_large_stack};
use mutact_model::ast::Span;
use mutact_model::rules::Rules;
use mutact_model::{Model, Mutation, Operators};

use self::bench::Bench;
pub use self::merge::{MergeError, merge};
use crate::{ModelText, MutantRecord, Status, Suite, Test};

/// A model and the mutants that a suite is for.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The model.
    pub model: &'a Model,
    /// The name of its file.
    pub name: &'a str,
    /// Its source.
    pub text: &'a str,
    /// The line and column of a place in the source.
    pub locate: &'a (dyn Fn(Span) -> (usize, usize) + Sync),
    /// The operators that gave the mutations.
    pub operators: &'a Operators,
    /// The mutations: all, or those of one shard.
    pub mutations: &'a [Mutation],
}

/// A new suite, and how it relates to the one that it extends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The suite. It begins with the earlier tests that still hold.
    pub suite: Suite,
    /// How many earlier tests still hold.
    pub kept: usize,
    /// The earlier tests that do not.
    pub outdated: Vec<Outdated>,
    /// The ids of the nonconforming mutants that no kept test kills.
    pub survivors: Vec<String>,
}

/// A test that does not fit the model any more.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outdated {
    /// The test's name.
    pub name: String,
    /// What no longer fits.
    pub reason: String,
}

/// [`Options::interrupt`] expired.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("test generation was interrupted")]
pub struct Interrupted;

/// Tests for `subject`, given each mutation's verdict under ioco. Those of `earlier` are kept if they hold.
///
/// The suite depends on the verdicts and their depths, and not on how they were found.
pub fn generate(
    subject: &Subject,
    verdicts: &[Verdict],
    earlier: &[Test],
    options: &Options,
) -> Result<Generated, Interrupted> {
    on_large_stack(|| {
        let rules = Rules::of(subject.model);
        let mut bench = Bench::new(subject.model, &rules);
        let mut outdated = Vec::new();
        for test in earlier {
            if let Err(reason) = bench.add(test.clone()) {
                outdated.push(Outdated {
                    name: test.name.clone(),
                    reason,
                });
            }
        }
        let kept = bench.tests().len();
        add_missing_tests(subject, verdicts, &mut bench, options)?;

        let may_die: Vec<_> = verdicts
            .iter()
            .map(|verdict| *verdict != Verdict::Conforming)
            .collect();
        let killers = killers(subject, &rules, bench.tests(), &may_die, options)?;
        let is_spared = |index: usize| {
            verdicts[index].counterexample().is_some()
                && killers[index].first().is_none_or(|&test| test >= kept)
        };
        let survivors = (0..verdicts.len())
            .filter(|&index| is_spared(index))
            .map(|index| subject.mutations[index].id().to_owned())
            .collect();
        let unkilled = |index: usize| match verdicts[index] {
            Verdict::Conforming => Status::Conforming,
            Verdict::Nonconforming(_) => Status::Survived,
            _ => Status::Undecided,
        };
        Ok(Generated {
            suite: assemble(subject, bench.tests(), kept, &killers, unkilled),
            kept,
            outdated,
            survivors,
        })
    })
}

/// For each of `tests`, the chance that one run fails `mutant`, if that makes its choices at random.
pub fn kill_chances(model: &Model, tests: &[Test], mutant: &Model) -> Vec<f64> {
    let rules = Rules::of(model);
    let chance = |test: &Test| {
        let mut bench = Bench::new(model, &rules);
        let mut variant = bench.explorer.space.variant(mutant);
        bench
            .add(test.clone())
            .map_or(0.0, |()| bench.chance(0, &mut variant))
    };
    tests.iter().map(chance).collect()
}

fn add_missing_tests(
    subject: &Subject,
    verdicts: &[Verdict],
    bench: &mut Bench,
    options: &Options,
) -> Result<(), Interrupted> {
    let mut faults: Vec<_> = subject
        .mutations
        .iter()
        .zip(verdicts)
        .filter_map(|(mutation, verdict)| Some((mutation, verdict.counterexample()?)))
        .collect();
    faults.sort_by_key(|(_, counterexample)| std::cmp::Reverse(counterexample.depth()));
    let budget = bench.explorer.small_budget();
    let is_small = bench.explorer.explore_lockstep(budget);
    bench.renumber();
    for (mutation, counterexample) in faults {
        if options.interrupt.expired() {
            return Err(Interrupted);
        }
        let Ok(mutant) = mutation.apply(subject.model) else {
            continue;
        };
        let mut variant = bench.explorer.space.variant(&mutant);
        if bench.killers(mutation.id(), &mut variant).next().is_some() {
            continue;
        }
        let enumerated = is_small
            .then(|| bench.explorer.shortest(&mut variant, budget))
            .flatten();
        if let Some(plan) = enumerated.or_else(|| {
            solved_plan(
                subject.model,
                &mutant,
                &mut variant,
                counterexample,
                bench,
                options,
            )
        }) && let Ok(steps) = steering::steps(&mut bench.explorer, &mut variant, &plan)
        {
            let name = bench.unused_name(mutation.id());
            // A test that does not hold is left out, and its mutant shows as a survivor.
            let _ = bench.add(Test {
                name,
                target: mutation.id().to_owned(),
                steps,
                kills: Vec::new(),
            });
        }
    }
    Ok(())
}

/// A way to a forbidden output of `mutant`, where the model is too large to enumerate.
fn solved_plan(
    model: &Model,
    mutant: &Model,
    variant: &mut Variant,
    known: &Counterexample,
    bench: &mut Bench,
    options: &Options,
) -> Option<Vec<EventId>> {
    let explorer = &mut bench.explorer;
    let events = reproducible_trace(model, mutant, known.depth(), options)
        .unwrap_or_else(|_| known.events().cloned().collect());
    let plan: Vec<_> = events
        .iter()
        .map(|event| explorer.space.id(event))
        .collect();
    if explorer.is_violation(variant, &plan) == Ok(true) {
        return Some(plan);
    }
    // The original itself may show this output, having ignored an input. Another may be unambiguous.
    let budget = explorer.small_budget();
    explorer.shortest(variant, budget)
}

/// For each mutant that `may_die`, the positions of the tests that kill it.
fn killers(
    subject: &Subject,
    rules: &Rules,
    tests: &[Test],
    may_die: &[bool],
    options: &Options,
) -> Result<Vec<Vec<usize>>, Interrupted> {
    let prepare = || {
        let mut bench = Bench::new(subject.model, rules);
        for test in tests {
            bench
                .add(test.clone())
                .expect("these tests have been added before");
        }
        bench
    };
    let mutations: Vec<_> = subject.mutations.iter().zip(may_die).collect();
    let kills = |bench: &mut Bench, &(mutation, &may_die): &(&Mutation, &bool)| match mutation
        .apply(subject.model)
    {
        _ if options.interrupt.expired() => Err(Interrupted),
        Ok(mutant) if may_die => {
            let mut variant = bench.explorer.space.variant(&mutant);
            Ok(bench.killers(mutation.id(), &mut variant).collect())
        }
        _ => Ok(Vec::new()),
    };
    in_parallel(options.jobs, &mutations, prepare, kills)
        .into_iter()
        .collect()
}

/// The suite of the first `kept` of `tests`, and of as few others as kill the same mutants.
fn assemble(
    subject: &Subject,
    tests: &[Test],
    kept: usize,
    killers: &[Vec<usize>],
    unkilled: impl Fn(usize) -> Status,
) -> Suite {
    let mut kills = vec![Vec::new(); tests.len()];
    for (mutant, killers) in killers.iter().enumerate() {
        for &test in killers {
            kills[test].push(mutant);
        }
    }
    let mut chosen = minimise::cover(&kills, killers.len(), kept);
    let order: rustc_hash::FxHashMap<_, _> = subject
        .mutations
        .iter()
        .map(Mutation::id)
        .zip(0..)
        .collect();
    chosen[kept..].sort_by_key(|&test| order.get(tests[test].target.as_str()));
    let with_kills = |test: usize| Test {
        kills: kills[test]
            .iter()
            .map(|&mutant| subject.mutations[mutant].id().to_owned())
            .collect(),
        ..tests[test].clone()
    };
    let record = |(index, mutation): (usize, &Mutation)| {
        let (line, column) = (subject.locate)(mutation.span());
        let status = if killers[index].is_empty() {
            unkilled(index)
        } else {
            Status::Killed
        };
        MutantRecord {
            id: mutation.id().to_owned(),
            status,
            line,
            column,
            change: mutation.describe(subject.text),
        }
    };
    let mutants = subject.mutations.iter().enumerate().map(record).collect();
    Suite::new(
        ModelText::new(subject.name, subject.text),
        subject.operators.to_string(),
        chosen.into_iter().map(with_kills).collect(),
        mutants,
    )
}
