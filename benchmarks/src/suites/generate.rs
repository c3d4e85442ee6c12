//! Generating a suite: the ioco verdicts, and the tests for them.

use std::cell::LazyCell;

use criterion::Criterion;
use mutact_check::{Engine, Options, Relation};
use mutact_model::Operators;
use mutact_testing::{Status, Subject};

use super::workload::Workload;
use super::{Plan, slow_group};

const MODELS: [&str; 5] = [
    "door_lock.dot",
    "cas_1.pl",
    "cas_1000.pl",
    "kiln.pl",
    "ledger.pl",
];

/// `generate/MODEL`: all `paper` mutants, since the suite is kept small across them.
pub fn generate(criterion: &mut Criterion, plan: &Plan) {
    let mut group = slow_group(criterion, "generate");
    let count = if plan.is_smoke_test {
        plan.mutants
    } else {
        usize::MAX
    };
    for model in MODELS {
        let workload = LazyCell::new(|| Workload::new(plan, model, Relation::Ioco, count));
        group.bench_function(model, |bencher| {
            let options = workload.options(&plan.reference, Engine::Auto);
            bencher.iter(|| kill_all(&workload, &options));
        });
    }
}

fn kill_all(workload: &Workload, options: &Options) {
    let outcomes = workload.decide(options).expect("`auto` decides all");
    let verdicts: Vec<_> = outcomes.into_iter().map(|it| it.verdict).collect();
    let subject = Subject {
        model: &workload.model,
        name: workload.source.name(),
        text: workload.source.text(),
        locate: &|span| workload.source.position(span),
        operators: &Operators::paper(),
        mutations: &workload.mutations,
    };
    let generated = mutact_testing::generate(&subject, &verdicts, &[], options);
    let suite = generated.expect("nothing interrupts it").suite;
    assert_eq!(
        suite.count(Status::Killed),
        workload.depths.iter().flatten().count()
    );
}
