//! The results of several backends on the same mutants, and their forms as text, JSON, CSV and HTML.

mod cactus;
mod contest;
mod data;
mod page;
mod table;

use std::collections::BTreeMap;

use mutact_check::{Engine, Verdict};
use mutact_ir::BackendFactory;
use mutact_model::Operators;
use serde::Serialize;

use crate::exit::Status;
use crate::output::console;
use crate::output::text::count;

pub use contest::Contest;

/// How many disagreements on one model go to standard error. The files have them all.
const REPORTED: usize = 10;

pub struct Comparison {
    pub engine: Engine,
    pub operators: Operators,
    pub jobs: usize,
    pub backends: Vec<Entrant>,
    /// One for each model.
    pub contests: Vec<Contest>,
}

/// A backend that takes part.
#[derive(Serialize)]
pub struct Entrant {
    name: String,
    version: Option<String>,
}

impl Entrant {
    pub fn of(backend: &dyn BackendFactory) -> Self {
        Self {
            name: backend.name().to_owned(),
            version: backend.version().ok(),
        }
    }
}

impl Comparison {
    /// The exit status. Disagreements and the reasons for missing verdicts go to standard error.
    pub fn conclude(&self) -> Status {
        let mut status = Status::Done;
        for contest in &self.contests {
            status = status.max(explain_undecided(contest));
            let disagreements = contest.disagreements();
            for disagreement in disagreements.iter().take(REPORTED) {
                console::error(format!("the backends disagree on {disagreement}"));
            }
            if let more @ 1.. = disagreements.len().saturating_sub(REPORTED) {
                let more = count(more, "more mutant");
                console::error(format!(
                    "they disagree on {more}, which --format json lists"
                ));
            }
        }
        // A solver that is wrong often breaks its protocol too, and the wrong verdict matters more.
        if self.agrees() { status } else { Status::Found }
    }

    fn agrees(&self) -> bool {
        self.contests.iter().all(|it| it.disagreements().is_empty())
    }

    /// "engine paper, operators all, 2 jobs"
    fn settings(&self) -> String {
        let jobs = count(self.jobs, "job");
        format!(
            "engine {}, operators {}, {jobs}",
            self.engine, self.operators
        )
    }

    /// Whether the backends agree, in a sentence.
    fn conclusion(&self) -> String {
        let sum = |figure: fn(&Contest) -> usize| self.contests.iter().map(figure).sum();
        match (sum(Contest::compared), sum(|it| it.disagreements().len())) {
            (0, _) => "No mutant has verdicts from two backends, so none were compared.".to_owned(),
            (all, 0) => format!("The backends agree on {}.", count(all, "mutant")),
            (all, some) => format!(
                "The backends disagree on {some} of {}.",
                count(all, "mutant")
            ),
        }
    }
}

/// Tells why backends left mutants undecided. One that cannot express a model is only undecided.
fn explain_undecided(contest: &Contest) -> Status {
    let mut gravest = Status::Done;
    for run in contest.runs() {
        let mut causes = BTreeMap::new();
        for mutant in &run.mutants {
            gravest = gravest.max(match mutant.status() {
                Status::BadInput => Status::Undecided,
                status => status,
            });
            if let Verdict::Unknown(why) = &mutant.decision.verdict {
                causes.entry(why.cause).or_insert((why, 0)).1 += 1;
            }
        }
        for (cause, (example, number)) in causes {
            let (backend, model) = (&run.header.backend, &run.header.model);
            let mutants = count(number, "mutant");
            let message = format!("{backend} leaves {mutants} of {model} undecided: {example}");
            match Status::from(cause) {
                Status::Broken => console::error(message),
                _ => console::note(message),
            }
        }
    }
    gravest
}
