//! The results of an analysis, and their forms as text and as JSON.

mod finding;
mod json;
mod listing;
mod summary;

use std::collections::BTreeMap;
use std::time::Duration;

use anstyle::Style;
use mutact_check::{Cause, Cost, Method, Outcome, Relation, Undecided, Verdict};
use mutact_syntax::Diagnostic;
use serde::{Deserialize, Serialize};

use crate::analysis::{Description, Mutant};
use crate::exit::{Failure, Status};
use crate::options::{Format, Shard};
use crate::output::console;
use crate::output::text::{BAD, DOUBTFUL, GOOD};

pub use finding::Finding;
pub use summary::Summary;

pub struct Results {
    pub header: Header,
    pub mutants: Vec<MutantResult>,
    /// The time on the clock, which for several threads is less than the sum over the mutants.
    pub elapsed: Duration,
}

/// What was analysed, and how.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Header {
    pub model: String,
    pub relation: Relation,
    pub operators: Option<String>,
    pub max_depth: Option<usize>,
    pub engine: String,
    pub backend: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    pub fingerprint: String,
    pub variables: Vec<String>,
}

pub struct MutantResult {
    pub description: Description,
    pub decision: Decision,
}

/// An [`Outcome`] that can also come from a file.
pub struct Decision {
    pub verdict: Verdict,
    pub method: Option<Method>,
    pub cost: Cost,
}

impl Results {
    pub fn print(&self, format: Format) -> Result<(), Failure> {
        match format {
            Format::Text => console::print(self),
            Format::Json => console::print_json(self),
        }
    }

    /// The gravest status of any mutant. Each reason for an error goes to standard error, once.
    pub fn conclude(&self) -> Status {
        let mut errors = BTreeMap::<_, Vec<_>>::new();
        for mutant in &self.mutants {
            if let (Verdict::Unknown(why), Status::BadInput | Status::Broken) =
                (&mutant.decision.verdict, mutant.status())
            {
                errors.entry(&why.reason).or_default().push(mutant.name());
            }
        }
        for (reason, names) in errors {
            console::error(match names.len() - 1 {
                0 => format!("{}: {reason}", names[0]),
                more => format!("{} and {more} more: {reason}", names[0]),
            });
        }
        let statuses = self.mutants.iter().map(MutantResult::status);
        statuses.max().unwrap_or_default()
    }
}

impl MutantResult {
    pub fn status(&self) -> Status {
        match &self.decision.verdict {
            Verdict::Nonconforming(_) | Verdict::Conforming => Status::Done,
            Verdict::Bounded => Status::Undecided,
            // A mutant that mutact made is not the user's mistake.
            Verdict::Unknown(why) if why.cause == Cause::InvalidMutant && !self.is_file() => {
                Status::Undecided
            }
            Verdict::Unknown(why) => why.cause.into(),
        }
    }

    fn is_file(&self) -> bool {
        self.description.operator == Mutant::FROM_FILE
    }

    /// The mutant's file, or else its id.
    fn name(&self) -> &str {
        let Description { id, change, .. } = &self.description;
        if self.is_file() { change } else { id }
    }
}

impl Decision {
    pub fn unreadable(diagnostic: &Diagnostic) -> Self {
        let reason = format!("the file does not load: {}", diagnostic.message());
        Self {
            verdict: Verdict::Unknown(Undecided::new(Cause::InvalidMutant, reason)),
            method: None,
            cost: Cost::default(),
        }
    }

    pub fn time(&self) -> Duration {
        self.cost.find.saturating_add(self.cost.reach)
    }

    pub fn depth(&self) -> Option<usize> {
        self.verdict
            .counterexample()
            .map(mutact_check::Counterexample::depth)
    }

    pub fn style(&self) -> Style {
        match self.verdict {
            Verdict::Nonconforming(_) => BAD,
            Verdict::Conforming => GOOD,
            Verdict::Bounded | Verdict::Unknown(_) => DOUBTFUL,
        }
    }
}

impl From<Outcome> for Decision {
    fn from(outcome: Outcome) -> Self {
        Self {
            verdict: outcome.verdict,
            method: outcome.method,
            cost: outcome.cost,
        }
    }
}
