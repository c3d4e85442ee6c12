//! Joins the suites of `generate --shard`.

use std::io::Write;
use std::path::Path;

use mutact_check::Options;
use mutact_model::Operators;
use mutact_registry::{Registry, Settings};
use mutact_syntax::Source;
use mutact_testing::{MergeError, Suite};

use super::Merge;
use super::parts::{self, Part};
use crate::analysis::{Mutant, interrupt, progress};
use crate::exit::{Failure, Status};
use crate::input::Loaded;
use crate::options::Shard;
use crate::output::{console, files};
use crate::report::{self, Findings, Report};
use crate::suites::{self, SuiteSummary};

impl Part for Suite {
    fn shard(&self) -> Option<Shard> {
        self.shard.map(|it| Shard {
            index: it.index,
            count: it.count,
        })
    }

    fn difference(&self, other: &Self) -> Option<&'static str> {
        if self.model.lines == other.model.lines {
            (self.operators != other.operators).then_some("other --operators")
        } else {
            Some("another model")
        }
    }
}

impl Merge {
    pub(super) fn merge_suites(
        &self,
        parts: Vec<(&Path, Suite)>,
        registry: &Registry,
    ) -> Result<Status, Failure> {
        for (path, part) in &parts {
            if let Some(shard) = part.shard().filter(|it| it.index >= it.count) {
                return Err(Failure::file(
                    "merge",
                    path,
                    format!("there is no shard {shard}"),
                ));
            }
        }
        let first_path = parts[0].0;
        let shards = parts::in_order(parts)?;
        let source = Source::new(&shards[0].model.name, shards[0].model.text());
        let model = mutact_syntax::parse(&source)?.model;
        let operators: Operators = (shards[0].operators.parse())
            .map_err(|error| Failure::file("merge", first_path, error))?;
        let path = self.out.as_ref().map(|it| it.join(suites::FILE_NAME));
        path.as_deref().map_or(Ok(()), files::prepare_file)?;

        let backend = registry.select(Registry::DEFAULT, &Settings::default());
        let mut options = Options::new(backend.map_err(Failure::input)?);
        options.jobs = self.jobs.count();
        options.interrupt = interrupt::on_ctrl_c();
        let mutations = mutact_model::mutations(&model, &operators);
        let spinner = progress::spinner("trying each test on all mutants");
        let merged = suites::with_subject((&source, &model), operators, &mutations, |subject| {
            mutact_testing::merge(subject, &shards, &options)
        });
        drop(spinner);
        let suite = match merged {
            Err(MergeError::Interrupted(_)) => return Ok(Status::Interrupted),
            merged => merged.map_err(Failure::input)?,
        };

        if let Some(path) = &path {
            files::write(path, suite.to_json())?;
            let report = Report {
                original: &Loaded { source, model },
                mutants: &Vec::from_iter(mutations.into_iter().map(Mutant::Made)),
                findings: Findings::Suite(&suite, None),
            };
            report.write(&path.with_file_name(report::FILE_NAME))?;
            let summary = SuiteSummary {
                suite: &suite,
                path,
                results: None,
                extension: None,
            };
            summary.print(self.output.format)?;
        } else {
            console::write(|out| out.write_all(suite.to_json().as_bytes()))?;
        }
        Ok(suites::status(&suite))
    }
}
