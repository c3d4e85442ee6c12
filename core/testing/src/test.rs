//! One adaptive test: a graph of inputs to send and outputs to wait for.

use mutact_ir::Interval;
use mutact_model::ast::Label;
use mutact_model::{Event, EventRange, stored};
use serde::{Deserialize, Serialize};

/// A test. It begins at its first step, and every step leads to a later one or to a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Test {
    /// A name that no other test of the suite has.
    pub name: String,
    /// The id of the mutant that it steers toward.
    pub target: String,
    /// The steps.
    pub steps: Vec<TestStep>,
    /// The ids of the mutants that it kills: always, or where they are non-deterministic, with repeats.
    pub kills: Vec<String>,
}

/// What a test does next.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub enum TestStep {
    /// Sends an input. If the model has not enabled it, the test is inconclusive.
    Send {
        /// The input.
        input: Event,
        /// Where to go on.
        next: Next,
    },
    /// Asks for an output. If the model forbids it, the test fails.
    Observe {
        /// Where to go on after an allowed output; see [`Branch::select`].
        branches: Vec<Branch>,
        /// Where to go on after an allowed output that no branch takes.
        otherwise: Next,
    },
}

/// Where a test goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Next {
    /// It ends: the system has not shown the fault where it could have.
    Pass,
    /// It ends: allowed behaviour has left the fault out of reach.
    Inconclusive,
    /// At the step with this position.
    #[serde(untagged)]
    Step(usize),
}

/// Some allowed outputs, and where they lead.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "StoredBranch", into = "StoredBranch")]
#[non_exhaustive]
pub struct Branch {
    /// The outputs.
    pub outputs: EventRange,
    /// Where to go on.
    pub next: Next,
}

impl Branch {
    /// The branch that takes `outputs` to `next`.
    pub fn new(outputs: EventRange, next: Next) -> Self {
        Self { outputs, next }
    }

    /// The first branch that has `output`, or else the first with its label: arguments may depend on
    /// earlier outputs for which the test could not plan one by one.
    pub fn select<'a>(branches: &'a [Self], output: &Event) -> Option<&'a Self> {
        let exact = branches
            .iter()
            .find(|branch| branch.outputs.contains(output));
        exact.or_else(|| {
            branches
                .iter()
                .find(|branch| branch.outputs.label == output.label)
        })
    }
}

impl TestStep {
    /// Everywhere that this step may lead.
    pub fn successors(&self) -> Vec<Next> {
        match self {
            Self::Send { next, .. } => vec![*next],
            Self::Observe {
                branches,
                otherwise,
            } => branches
                .iter()
                .map(|branch| branch.next)
                .chain([*otherwise])
                .collect(),
        }
    }

    pub(crate) fn redirect(&mut self, redirect: impl Fn(Next) -> Next) {
        match self {
            Self::Send { next, .. } => *next = redirect(*next),
            Self::Observe {
                branches,
                otherwise,
            } => {
                for branch in branches {
                    branch.next = redirect(branch.next);
                }
                *otherwise = redirect(*otherwise);
            }
        }
    }
}

impl Test {
    /// The number of events on the longest way through the test.
    pub fn length(&self) -> usize {
        let mut lengths = vec![0; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().rev() {
            let length = |next| {
                if let Next::Step(next) = next {
                    lengths.get(next).copied()
                } else {
                    None
                }
            };
            lengths[index] = 1 + step
                .successors()
                .into_iter()
                .filter_map(length)
                .max()
                .unwrap_or(0);
        }
        lengths.first().copied().unwrap_or(0)
    }
}

#[derive(Serialize, Deserialize)]
struct StoredBranch {
    label: Label,
    #[serde(default)]
    args: Vec<StoredRange>,
    next: Next,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "an integer, or the two bounds of a range")]
enum StoredRange {
    One(i64),
    Between(i64, i64),
}

impl From<Branch> for StoredBranch {
    fn from(Branch { outputs, next }: Branch) -> Self {
        let store = |range: Interval| match (stored(range.lo), stored(range.hi)) {
            (lo, hi) if lo == hi => StoredRange::One(lo),
            (lo, hi) => StoredRange::Between(lo, hi),
        };
        Self {
            label: outputs.label,
            args: outputs.args.into_iter().map(store).collect(),
            next,
        }
    }
}

impl TryFrom<StoredBranch> for Branch {
    type Error = String;

    fn try_from(StoredBranch { label, args, next }: StoredBranch) -> Result<Self, String> {
        let load = |range| match range {
            StoredRange::One(value) => Ok(Interval::point(value.into())),
            StoredRange::Between(lo, hi) if lo <= hi => Ok(Interval::new(lo.into(), hi.into())),
            StoredRange::Between(lo, hi) => Err(format!("the range from {lo} to {hi} is empty")),
        };
        Ok(Self {
            outputs: EventRange {
                label,
                args: args.into_iter().map(load).collect::<Result<_, _>>()?,
            },
            next,
        })
    }
}
