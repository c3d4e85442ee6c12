//! Follows a reported counterexample on a model, and tells what the model makes of its witness.

use std::path::Path;

use indexmap::IndexMap;
use mutact_model::interpreter::{Exhausted, Position, Role};
use mutact_model::{Event, Model};
use mutact_testing::Stepper;
use serde::Deserialize;

use super::{too_hard, tour};
use crate::exit::Failure;
use crate::input::Document;
use crate::output::console;
use crate::output::text::{BAD, GOOD, join, paint, plain};

/// The fields that matter here, of a whole document or of one mutant in it.
#[derive(Deserialize)]
struct Fields {
    id: Option<String>,
    verdict: Option<String>,
    trace: Option<Vec<Step>>,
    witness: Option<Step>,
    mutants: Option<Vec<Fields>>,
}

/// A whole step with its post-state or, under ioco, one event.
#[derive(Deserialize)]
struct Step {
    events: Vec<Event>,
    #[serde(default)]
    state: IndexMap<String, i64>,
}

pub struct Reported {
    trace: Vec<Step>,
    witness: Option<Step>,
    /// Whether `--mutant` has chosen it among those of `analyze`.
    pub is_from_analysis: bool,
}

impl Reported {
    pub fn read(path: &Path, mutant: Option<&str>) -> Result<Self, Failure> {
        let refuse = |cause: String| Failure::file("follow", path, cause);
        let mut fields: Fields = Document::read(path)?.parse("a counterexample")?;
        let is_from_analysis = fields.mutants.is_some();
        if let Some(mutants) = fields.mutants.take() {
            let choose = || refuse("it has several mutants; choose one with --mutant ID".into());
            let id = mutant.ok_or_else(choose)?;
            let chosen = mutants.into_iter().find(|it| it.id.as_deref() == Some(id));
            fields = chosen.ok_or_else(|| refuse(format!("it has no mutant `{id}`")))?;
        }
        match (fields.trace, fields.verdict) {
            (Some(trace), _) => Ok(Self {
                trace,
                witness: fields.witness,
                is_from_analysis,
            }),
            (None, Some(verdict)) => Err(refuse(format!(
                "the verdict is `{verdict}`, which has no counterexample"
            ))),
            (None, None) => Err(refuse(
                "it has no trace; `check` and `analyze` write one with --format json".into(),
            )),
        }
    }

    pub fn follow(&self, stepper: &Stepper) -> Result<(), Failure> {
        let model = stepper.model();
        let steps = self.trace.iter().chain(&self.witness);
        let is_known = |name: &&String| model.variables().iter().any(|it| it.name.node == **name);
        if let Some(name) = steps
            .flat_map(|it| it.state.keys())
            .find(|it| !is_known(it))
        {
            return Err(Failure::input(format!(
                "the trace does not fit this model, which has no variable `{name}`"
            )));
        }
        let mut way = self.way(stepper, Role::Specification).map_err(too_hard)?;
        // A mutant under ioco gets along the original's trace by ignoring inputs.
        if way.steps < self.trace.len() && self.trace.iter().all(|it| it.state.is_empty()) {
            way = self.way(stepper, Role::Implementation).map_err(too_hard)?;
        }
        console::print(&way.text)?;
        if let Some(step) = self.trace.get(way.steps) {
            return Err(Failure::input(format!(
                "the trace does not fit this model, which cannot take step {}: {}",
                way.steps + 1,
                step.describe()
            )));
        }
        match &self.witness {
            Some(witness) => console::print(way.judge(witness).map_err(too_hard)?),
            None => Ok(()),
        }
    }

    /// As much of the trace as the model follows in `role`.
    fn way<'a>(&self, stepper: &'a Stepper, role: Role) -> Result<Way<'a>, Exhausted> {
        let here = vec![stepper.start()];
        let mut way = Way {
            text: tour::beginning(stepper.model(), &here),
            stepper,
            role,
            here,
            steps: 0,
        };
        for step in &self.trace {
            let Some((there, lines)) = way.take(step)? else {
                break;
            };
            way.here = there;
            way.text += &lines;
            way.steps += 1;
        }
        Ok(way)
    }
}

struct Way<'a> {
    stepper: &'a Stepper,
    role: Role,
    here: Vec<Position>,
    steps: usize,
    text: String,
}

impl Way<'_> {
    /// Where `step` leads from here, if the model has it, and its lines.
    fn take(&self, step: &Step) -> Result<Option<(Vec<Position>, String)>, Exhausted> {
        let model = self.stepper.model();
        let (mut here, mut lines) = (self.here.clone(), String::new());
        for (index, event) in step.events.iter().enumerate() {
            let mut there = self.stepper.after(&here, event, self.role)?;
            if index + 1 == step.events.len() {
                there.retain(|position| step.ends_at(model, position));
            } else {
                there.retain(|position| !position.begun.is_empty());
            }
            let is_enabled = !(self.stepper.after(&here, event, Role::Specification)?).is_empty();
            lines += &if is_enabled {
                tour::line(model, event, &here, &there)
            } else {
                tour::remark(model, event, "(ignored)")
            };
            here = there;
        }
        here.retain(|position| step.ends_at(model, position));
        Ok((!here.is_empty()).then_some((here, lines)))
    }

    fn judge(&self, witness: &Step) -> Result<String, Exhausted> {
        let (model, shown) = (self.stepper.model(), witness.describe());
        if self.take(witness)?.is_some() {
            let verdict = paint(GOOD, "allows");
            return Ok(format!("\nThis model {verdict} the witness: {shown}\n"));
        }
        let heading = format!(
            "\nThis model {} the witness: {shown}\n",
            paint(BAD, "forbids")
        );
        let mut there = self.here.clone();
        for event in &witness.events {
            there = self.stepper.after(&there, event, Role::Specification)?;
        }
        there.retain(|position| position.begun.is_empty());
        let instead = if there.is_empty() {
            let inputs = tour::listing(self.stepper.inputs(&self.here)?);
            let outputs = tour::listing(self.stepper.outputs(&self.here)?);
            format!("Its inputs here: {inputs}\nIts outputs here: {outputs}\n")
        } else {
            format!("It has instead: {}\n", tour::state(model, &there))
        };
        Ok(heading + &instead)
    }
}

impl Step {
    fn ends_at(&self, model: &Model, position: &Position) -> bool {
        let mut values = model.variables().iter().zip(&position.state);
        self.state.is_empty()
            || position.begun.is_empty()
                && values
                    .all(|(it, value)| self.state.get(&it.name.node).is_none_or(|it| it == value))
    }

    fn describe(&self) -> String {
        let events = join(&self.events, "; ");
        let state = self
            .state
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        let text = match join(state, ", ") {
            state if state.is_empty() => events,
            state if events.is_empty() => format!("a start with {state}"),
            state => format!("{events}, leading to {state}"),
        };
        plain(&text).into_owned()
    }
}
