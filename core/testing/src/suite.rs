//! A test suite, as `suite.json` holds it.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::{Next, Test, TestStep, json};

/// The version of the format that is written.
pub const FORMAT: u64 = 1;

/// Tests, the model that judges their outputs, and what became of each mutant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Suite {
    format: u64,
    /// The mutation operators, as `--operators` takes them.
    pub operators: String,
    /// The part of the mutants that it covers, if not all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The model.
    pub model: ModelText,
    /// The tests.
    pub tests: Vec<Test>,
    /// The mutants, in source order.
    pub mutants: Vec<MutantRecord>,
}

/// One of several parts of the mutants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which, counted from 0.
    pub index: usize,
    /// Of how many.
    pub count: usize,
}

/// The source of a model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModelText {
    /// The file's name, without its folder. Its ending tells the language.
    pub name: String,
    /// The text, line by line.
    pub lines: Vec<String>,
}

impl ModelText {
    /// The text of the file `name`, the same whatever its folder and its line ends.
    pub fn new(name: &str, text: &str) -> Self {
        let name = name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned();
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self {
            name,
            lines: text.lines().map(str::to_owned).collect(),
        }
    }

    /// The text.
    pub fn text(&self) -> String {
        self.lines.join("\n") + "\n"
    }
}

/// A mutant, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MutantRecord {
    /// Its id.
    pub id: String,
    /// What became of it.
    pub status: Status,
    /// The line of its change.
    pub line: usize,
    /// The column of its change.
    pub column: usize,
    /// The change, in words.
    pub change: String,
}

/// What a suite does to a mutant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// A test kills it.
    Killed,
    /// It conforms, so no test can.
    Conforming,
    /// It does not conform, but no test was found that would not also fail the original.
    Survived,
    /// No test kills it, and whether one could is not known.
    Undecided,
}

/// Why a text is no suite.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SuiteError {
    /// It is not JSON, or lacks something.
    #[error("this is not a test suite: {0}")]
    Malformed(#[from] serde_json::Error),
    /// It has a format that this version does not know.
    #[error("this suite has format {0}, and this version of mutact reads only format {FORMAT}")]
    UnknownFormat(u64),
    /// One of its tests makes no sense.
    #[error("the test `{name}` {problem}")]
    BrokenTest {
        /// The test's name.
        name: String,
        /// What is wrong with it.
        problem: String,
    },
}

impl Suite {
    /// A suite for all mutants of `operators`.
    pub fn new(
        model: ModelText,
        operators: String,
        tests: Vec<Test>,
        mutants: Vec<MutantRecord>,
    ) -> Self {
        Self {
            format: FORMAT,
            operators,
            shard: None,
            model,
            tests,
            mutants,
        }
    }

    /// Reads a suite, and checks that each of its tests ends.
    pub fn from_json(text: &str) -> Result<Self, SuiteError> {
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        let Header { format } = serde_json::from_str(text)?;
        if format != FORMAT {
            return Err(SuiteError::UnknownFormat(format));
        }
        let suite: Self = serde_json::from_str(text)?;
        let mut names = FxHashSet::default();
        for test in &suite.tests {
            let problem = if names.insert(&test.name) {
                problem_of(test)
            } else {
                Some("occurs twice".to_owned())
            };
            problem.map_or(Ok(()), |problem| {
                Err(SuiteError::BrokenTest {
                    name: test.name.clone(),
                    problem,
                })
            })?;
        }
        Ok(suite)
    }

    /// The suite as JSON, with each step, kill, mutant and source line on a line of its own.
    pub fn to_json(&self) -> String {
        json::to_lines(self)
    }

    /// How many mutants have `status`.
    pub fn count(&self, status: Status) -> usize {
        self.mutants
            .iter()
            .filter(|mutant| mutant.status == status)
            .count()
    }
}

fn problem_of(test: &Test) -> Option<String> {
    if test.steps.is_empty() {
        return Some("has no steps".to_owned());
    }
    test.steps
        .iter()
        .enumerate()
        .find_map(|(index, step)| match step {
            TestStep::Send { input, .. } if input.is_quiescence() => {
                Some(format!("sends quiescence in step {index}"))
            }
            _ => step.successors().into_iter().find_map(|next| match next {
                Next::Step(next) if next <= index || next >= test.steps.len() => Some(format!(
                    "goes from step {index} to {next}, which is not a later step"
                )),
                _ => None,
            }),
        })
}
