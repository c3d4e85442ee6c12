//! `mutact merge`: joins the results or the suites of all shards of a run.

mod parts;
mod results;
mod suites;

use std::path::PathBuf;

use clap::Args;
use mutact_registry::Registry;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::exit::{Failure, Status};
use crate::input::Document;
use crate::options::{FormatOption, JobsOption};

const EXAMPLES: &str = "\
Examples:
  mutact merge part-*.json                   Results of `analyze --shard`
  mutact merge part-*.json --out all.json
  mutact merge shard-*/ --out suite          Suites of `generate --shard`";

/// Join the results or the suites of all shards
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Merge {
    /// Each shard's JSON from `analyze`, or each shard's suite.json or its folder
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A .json file to write, or a folder for suite.json and report.html
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    output: FormatOption,
    #[command(flatten)]
    jobs: JobsOption,
}

impl Merge {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        let paths = self.files.iter().map(|path| crate::suites::locate(path));
        let paths: Vec<_> = paths.collect();
        let (mut results, mut suites) = (Vec::new(), Vec::new());
        for path in &paths {
            let document = Document::read(path)?;
            if has_tests(&document)? {
                suites.push((path.as_path(), crate::suites::parse(&document)?));
            } else {
                let kind = "a suite, or the JSON of `analyze`";
                results.push((path.as_path(), document.parse(kind)?));
            }
        }
        match (results.first(), suites.first()) {
            (Some((results, _)), Some((suite, _))) => Err(Failure::input(format!(
                "{} holds results and {} a suite, which do not merge",
                results.display(),
                suite.display()
            ))),
            (Some(_), None) => self.merge_results(results),
            (None, _) => self.merge_suites(suites, registry),
        }
    }
}

fn has_tests(document: &Document) -> Result<bool, Failure> {
    #[derive(Deserialize)]
    struct Outline {
        tests: Option<IgnoredAny>,
    }
    let outline: Outline = document.parse("a JSON document of mutact")?;
    Ok(outline.tests.is_some())
}
