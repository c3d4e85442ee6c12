//! Deciding mutants: the backends on the paper's experiment, and the engines on the large models.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::Criterion;
use mutact_check::{Cost, Engine, Options, Relation};
use mutact_ir::Deadline;

use super::workload::Workload;
use super::{Plan, slow_group};

const CAR_ALARMS: [&str; 4] = ["cas_1", "cas_10", "cas_100", "cas_1000"];
const LARGE_MODELS: [&str; 5] = ["ledger", "kiln", "ring_32", "lift", "sliding_window"];

/// A name, and its share of the time for one mutant.
type Phase = (&'static str, fn(Cost) -> Duration);

const PHASES: [Phase; 3] = [
    ("find", |cost| cost.find),
    ("reach", |cost| cost.reach),
    ("total", |cost| cost.find + cost.reach),
];

/// `backends/BACKEND/MODEL/PHASE`: the `paper` engine, in which the solver does all the work.
pub fn backends(criterion: &mut Criterion, plan: &Plan) {
    let mut group = slow_group(criterion, "backends");
    for model in CAR_ALARMS {
        let workload = LazyCell::new(|| workload(plan, model));
        for backend in &plan.backends {
            let case = format!("{}/{model}", backend.name());
            let is_wanted = |(phase, _): &Phase| plan.wants(&format!("backends/{case}/{phase}"));
            if !PHASES.iter().any(is_wanted) {
                continue;
            }
            let options = workload.options(backend, Engine::Paper);
            if !finishes(plan, &format!("backends/{case}"), &workload, &options) {
                continue;
            }
            for (phase, share) in PHASES {
                let run = |_| {
                    let outcomes = workload.decide(&options).expect("the trial decided all");
                    outcomes.into_iter().map(|outcome| share(outcome.cost))
                };
                group.bench_function(format!("{case}/{phase}"), |bencher| {
                    bencher.iter_custom(|runs| (0..runs).flat_map(run).sum());
                });
            }
        }
    }
}

/// `engines/ENGINE/BACKEND/MODEL`: each engine on the default backend, and `auto` on each backend.
pub fn engines(criterion: &mut Criterion, plan: &Plan) {
    let mut group = slow_group(criterion, "engines");
    for model in LARGE_MODELS {
        let workload = LazyCell::new(|| workload(plan, model));
        let engines = [Engine::Bmc, Engine::Ic3, Engine::Explicit].map(|it| (it, &plan.reference));
        let backends = plan.backends.iter().map(|it| (Engine::Auto, it));
        for (engine, backend) in backends.chain(engines) {
            let case = format!("{engine}/{}/{model}", backend.name());
            let id = format!("engines/{case}");
            if !plan.wants(&id) {
                continue;
            }
            let options = workload.options(backend, engine);
            if finishes(plan, &id, &workload, &options) {
                group.bench_function(case, |bencher| {
                    bencher.iter(|| workload.decide(&options).expect("the trial decided all"));
                });
            }
        }
    }
}

fn workload(plan: &Plan, model: &str) -> Workload {
    let file = format!("{model}.pl");
    Workload::new(plan, &file, Relation::Refinement, plan.mutants)
}

/// Tries the case `id` once, and says so if it leaves mutants undecided within the plan's limit.
fn finishes(plan: &Plan, id: &str, workload: &Workload, options: &Options) -> bool {
    let mut trial = options.clone();
    trial.interrupt = Deadline::after(plan.limit);
    let decided = workload.decide(&trial);
    if let Err(obstacle) = &decided {
        eprintln!("SKIPPED {id}: not decided in {:?}: {obstacle}", plan.limit);
    }
    decided.is_ok()
}
