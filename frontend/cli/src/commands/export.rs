//! `mutact export`: writes the mutants' reachability problems for other model checkers.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use mutact_check::export::{Format, export};
use mutact_check::{Mutated, Options};
use mutact_model::Mutation;
use mutact_registry::{Registry, Settings};

use crate::analysis::Analysis;
use crate::exit::{Failure, Status};
use crate::input::Loaded;
use crate::options::{OperatorsOption, RelationOption, one_of, seconds};
use crate::output::text::count;
use crate::output::{console, files};

const EXAMPLES: &str = "\
Examples:
  mutact export door.pl --to aiger --out door.aig
  berkeley-abc -c 'read door.aig; pdr -a'     An output is asserted if its mutant is nonconforming

  mutact export door.pl --to chc --out door.smt2
  z3 door.smt2                                `sat` is conforming, and `unsat` nonconforming

  mutact export door.pl --to chc --only lock-guard-true-1 --out one.smt2
                                              A single query, which any Horn solver reads";

/// Write the mutants' reachability problems for another model checker
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The model (.pl or .dot)
    model: PathBuf,
    /// A circuit with an output for each mutant, or Horn clauses with a query for each
    #[arg(long, value_name = "FORMAT", value_parser = one_of::<Format>())]
    to: Format,
    /// The file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    mutation: OperatorsOption,
    /// Write only these mutants
    #[arg(long, value_name = "ID,...", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    relation: RelationOption,
    /// For ioco: the time to find out in how many states the model can be after one trace
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(default_value = "60", value_parser = seconds)]
    timeout: Duration,
}

impl Export {
    pub fn run(self, registry: &Registry) -> Result<Status, Failure> {
        let mut analysis = Analysis::load(&self.model, self.mutation.operators, None)?;
        if !self.only.is_empty() {
            analysis.keep_only(&self.only)?;
        }
        let Loaded { source, model } = &analysis.original;
        let cannot = |why: &str| format!("cannot export {}: {why}", source.name());
        let mutations = analysis.mutations();
        if mutations.is_empty() {
            return Err(Failure::input(cannot("these operators make no mutant")));
        }
        if self.out.canonicalize().ok() == self.model.canonicalize().ok() && self.out.is_file() {
            return Err(Failure::file("write", &self.out, "it is the model"));
        }
        files::prepare_file(&self.out)?;

        let backend = registry.select(Registry::DEFAULT, &Settings::default());
        let mut options = Options::new(backend.map_err(Failure::broken)?);
        options.relation = self.relation.resolve(source.is_mealy());
        options.timeout = self.timeout;
        let ids: Vec<_> = mutations.iter().map(Mutation::id).collect();
        let contents = export(model, &Mutated(model, &mutations), &ids, self.to, &options)
            .map_err(|why| Failure::Message(why.cause.into(), cannot(&why.reason)))?;
        files::write(&self.out, contents)?;
        let (mutants, out) = (count(ids.len(), "mutant"), self.out.display());
        console::note(format!(
            "wrote {mutants} under {} to {out}",
            options.relation
        ));
        Ok(Status::Done)
    }
}
