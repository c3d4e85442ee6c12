//! `mutact analyze`: a verdict for every mutant, which is the paper's experiment.

use std::path::PathBuf;

use clap::Args;
use mutact_check::Options;
use mutact_registry::Registry;

use crate::analysis::{Analysis, Journal, JournalPlace, Mutant};
use crate::exit::{Failure, Status};
use crate::options::{
    Format, FormatOption, LongRunOptions, OperatorsOption, RelationOption, SearchOptions,
};
use crate::output::text::join;
use crate::output::{console, files};
use crate::report::{Findings, Report};
use crate::results::{MutantResult, Results};
use crate::story::{Change, Story, surprises};

const EXAMPLES: &str = "\
Examples:
  mutact analyze door.pl
  mutact analyze door.pl --html door.html
  mutact analyze door.pl --only lock-guard-true-1       Explain one verdict
  mutact analyze door.pl --operators paper --engine paper --backend z3
  mutact analyze door.pl --shard 0/4 --format json > part-0.json";

/// Decide for every mutant of a model whether it conforms
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    /// The model (.pl or .dot)
    model: PathBuf,
    #[command(flatten)]
    mutation: OperatorsOption,
    /// Take the .pl and .dot files in DIR as the mutants
    #[arg(long, value_name = "DIR", conflicts_with = "operators")]
    mutants: Option<PathBuf>,
    /// Decide only these mutants, and show their counterexamples in full
    #[arg(
        long,
        value_name = "ID,...",
        value_delimiter = ',',
        conflicts_with = "shard"
    )]
    only: Vec<String>,
    #[command(flatten)]
    relation: RelationOption,
    #[command(flatten)]
    output: FormatOption,
    /// Also write a report for the browser
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    long_run: LongRunOptions,
    /// Where to keep the verdicts for --resume [default: in the user's cache folder]
    #[arg(long, help_heading = "Long runs", value_name = "FILE")]
    journal: Option<PathBuf>,
}

impl Analyze {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        let mut analysis = Analysis::load(
            &self.model,
            self.mutation.operators,
            self.mutants.as_deref(),
        )?;
        let relation = self.relation.resolve(analysis.has_mealy_machine());
        if !self.only.is_empty() {
            analysis.keep_only(&self.only)?;
        }
        analysis.keep_shard(self.long_run.shard);
        let options = self.search.resolve(registry, relation)?;
        if let Some(path) = &self.html {
            files::prepare_result(path, &[&self.model])?;
        }
        let place = (self.journal.as_deref()).map_or(JournalPlace::Cache, JournalPlace::File);
        let mut journal = Journal::open(place, analysis.header(&options), self.long_run.resume)?;

        let results = analysis.run(&options, Some(&mut journal));
        surprises::warn_of_ambiguous_results(&analysis.original, &results);
        if self.only.is_empty() || self.output.format == Format::Json {
            results.print(self.output.format)?;
        } else {
            console::print(stories(&analysis, &results, &options))?;
        }
        if let Some(path) = &self.html {
            Report::of(&analysis, Findings::Verdicts(&results)).write(path)?;
        }
        let status = results.conclude();
        journal.close(&results);
        Ok(status)
    }
}

fn stories(analysis: &Analysis, results: &Results, options: &Options) -> String {
    let story = |(mutant, result): (&Mutant, &MutantResult)| {
        let story = Story {
            name: mutant.id(),
            original: &analysis.original,
            change: match mutant {
                Mutant::Made(mutation) => Some(Change::Mutation(mutation)),
                Mutant::Read { .. } => mutant.file().map(|file| Change::File(&file.source)),
            },
            decision: &result.decision,
            options,
        };
        story.to_string()
    };
    join(
        analysis.mutants.iter().zip(&results.mutants).map(story),
        "\n\n",
    )
}
