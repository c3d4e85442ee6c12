//! A comparison for programs and spreadsheets: JSON and CSV.

use std::borrow::Cow;

use serde::{Serialize, Serializer};

use super::contest::{Contest, Disagreement, Row};
use super::{Comparison, Entrant};
use crate::output::FORMAT;
use crate::results::MutantResult;

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    engine: mutact_check::Engine,
    operators: String,
    jobs: usize,
    backends: &'a [Entrant],
    agree: bool,
    disagreements: Vec<&'a Disagreement>,
    runs: Vec<Run<'a>>,
}

#[derive(Serialize)]
struct Run<'a> {
    #[serde(flatten)]
    row: Row<'a>,
    verdicts: Vec<Answer<'a>>,
}

#[derive(Serialize)]
struct Answer<'a> {
    id: &'a str,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<usize>,
    seconds: f64,
}

impl<'a> From<&'a MutantResult> for Answer<'a> {
    fn from(mutant: &'a MutantResult) -> Self {
        Self {
            id: &mutant.description.id,
            verdict: mutant.decision.verdict.name(),
            depth: mutant.decision.depth(),
            seconds: mutant.decision.time().as_secs_f64(),
        }
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let contests = self.contests.iter();
        let runs = contests.clone().flat_map(|it| it.rows().zip(it.runs()));
        let runs = runs.map(|(row, results)| Run {
            row,
            verdicts: results.mutants.iter().map(Answer::from).collect(),
        });
        let document = Document {
            format: FORMAT,
            engine: self.engine,
            operators: self.operators.to_string(),
            jobs: self.jobs,
            backends: &self.backends,
            agree: self.agrees(),
            disagreements: contests.flat_map(Contest::disagreements).collect(),
            runs: runs.collect(),
        };
        document.serialize(serializer)
    }
}

impl Comparison {
    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("all keys are text") + "\n"
    }

    pub fn csv(&self) -> String {
        let mut csv = csv::Writer::from_writer(Vec::new());
        for row in self.contests.iter().flat_map(Contest::rows) {
            let slowest = row.slowest_mutant.map(inert);
            let row = Row {
                model: &inert(row.model),
                backend: &inert(row.backend),
                slowest_mutant: slowest.as_deref(),
                ..row
            };
            csv.serialize(row).expect("a row is flat");
        }
        let bytes = csv.into_inner().expect("memory takes every write");
        String::from_utf8(bytes).expect("all fields are text")
    }
}

/// `text`, marked so that no spreadsheet takes it for a formula.
fn inert(text: &str) -> Cow<'_, str> {
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}
