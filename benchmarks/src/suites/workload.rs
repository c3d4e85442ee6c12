//! Some mutants of one model, with the verdicts that every measured run must give.

use std::sync::Arc;

use mutact_check::{Cause, Engine, Mutated, Options, Outcome, Relation, Verdict, analyze};
use mutact_ir::BackendFactory;
use mutact_model::{Model, Mutation, Operators, mutations};
use mutact_syntax::Source;

use super::Plan;
use crate::models::{Depth, check_figures, shipped};

pub struct Workload {
    pub source: Source,
    pub model: Model,
    pub mutations: Vec<Mutation>,
    pub depths: Vec<Depth>,
    relation: Relation,
}

/// The file `name` in `models/`.
pub fn load(name: &str) -> (Source, Model) {
    let loaded = Source::read(shipped(name))
        .and_then(|source| Ok((mutact_syntax::parse(&source)?.model, source)));
    let (model, source) = loaded.unwrap_or_else(|error| panic!("{error}"));
    (source, model)
}

impl Workload {
    /// At most `count` of the `paper` mutants of the model `name`, spread evenly.
    pub fn new(plan: &Plan, name: &str, relation: Relation, count: usize) -> Self {
        let (source, model) = load(name);
        let all = mutations(&model, &Operators::paper());
        let (total, count) = (all.len(), count.min(all.len()));
        let middle = |part: usize| all[(2 * part + 1) * total / (2 * count)].clone();
        let mut workload = Self {
            source,
            model,
            mutations: (0..count).map(middle).collect(),
            depths: Vec::new(),
            relation,
        };
        let outcomes = workload.analyze(&workload.options(&plan.reference, Engine::Auto));
        for Outcome { verdict, .. } in outcomes {
            assert!(verdict.is_decided(), "{name}: {verdict:?}");
            workload.depths.push(depth(&verdict));
        }
        if count == total {
            check_figures(&shipped(name), relation, workload.depths.clone())
                .unwrap_or_else(|error| panic!("{error}"));
        }
        workload
    }

    /// Options for one core. Unrolling proves nothing, so it ends at the deepest counterexample.
    pub fn options(&self, backend: &Arc<dyn BackendFactory>, engine: Engine) -> Options {
        let mut options = Options::new(Arc::clone(backend));
        (options.relation, options.engine, options.jobs) = (self.relation, engine, 1);
        if engine == Engine::Bmc {
            options.max_depth = Some(self.depths.iter().flatten().copied().max().unwrap_or(0));
        }
        options
    }

    fn analyze(&self, options: &Options) -> Vec<Outcome> {
        let mutants = Mutated(&self.model, &self.mutations);
        analyze(&self.model, &mutants, options, &|_, _| {})
    }

    /// Decides the mutants, or tells why some are beyond these options. Panics on a wrong verdict.
    pub fn decide(&self, options: &Options) -> Result<Vec<Outcome>, String> {
        let outcomes = self.analyze(options);
        let mut obstacle = None;
        for (index, Outcome { verdict, .. }) in outcomes.iter().enumerate() {
            let id = self.mutations[index].id();
            match verdict {
                Verdict::Unknown(why) => match why.cause {
                    Cause::Interrupted => obstacle = Some("too slow".to_owned()),
                    Cause::TooLarge | Cause::Timeout | Cause::GaveUp | Cause::Unsupported => {
                        obstacle = Some(why.to_string());
                    }
                    _ => panic!("{id} on {options:?}: {why}"),
                },
                _ => assert_eq!(depth(verdict), self.depths[index], "{id} on {options:?}"),
            }
        }
        obstacle.map_or(Ok(outcomes), Err)
    }
}

fn depth(verdict: &Verdict) -> Depth {
    verdict
        .counterexample()
        .map(mutact_check::Counterexample::depth)
}
