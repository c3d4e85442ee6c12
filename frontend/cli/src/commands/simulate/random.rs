//! A random walk through a model's inputs and outputs.

use std::io::Write;
use std::slice::from_ref;

use indexmap::IndexMap;
use mutact_model::interpreter::{Exhausted, Position};
use mutact_model::{Event, Model};
use mutact_testing::Simulator;
use serde::Serialize;

use super::{too_hard, tour};
use crate::exit::Failure;
use crate::options::Format;
use crate::output::{FORMAT, console};

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    seed: u64,
    trace: Vec<NamedStep<'a>>,
}

#[derive(Serialize)]
struct NamedStep<'a> {
    events: Vec<Event>,
    state: IndexMap<&'a str, i64>,
}

/// Each event of a walk, with the position after it. It ends early where nothing is enabled.
struct Walk {
    simulator: Simulator,
    steps_left: usize,
    exhausted: Option<Exhausted>,
}

impl Iterator for Walk {
    type Item = (Event, Position);

    fn next(&mut self) -> Option<Self::Item> {
        if self.steps_left == 0 {
            return None;
        }
        let wandered = self.simulator.wander();
        self.exhausted = wandered.as_ref().err().copied();
        let position = self.simulator.position().clone();
        let event = wandered.ok()??;
        self.steps_left -= usize::from(position.begun.is_empty());
        Some((event, position))
    }
}

pub fn walk(model: &Model, seed: u64, steps: usize, format: Format) -> Result<(), Failure> {
    let mut walk = Walk {
        simulator: Simulator::new(model, seed),
        steps_left: steps,
        exhausted: None,
    };
    match format {
        Format::Text => print_lines(model, &mut walk),
        Format::Json => console::print_json(&Document {
            format: FORMAT,
            seed,
            trace: named_steps(model, &mut walk),
        }),
    }?;
    walk.exhausted.map_or(Ok(()), |cause| Err(too_hard(cause)))
}

fn print_lines(model: &Model, walk: &mut Walk) -> Result<(), Failure> {
    let mut here = walk.simulator.position().clone();
    console::write(|out| {
        out.write_all(tour::beginning(model, from_ref(&here)).as_bytes())?;
        for (event, there) in walk.by_ref() {
            let line = tour::line(model, &event, from_ref(&here), from_ref(&there));
            out.write_all(line.as_bytes())?;
            here = there;
        }
        if walk.steps_left > 0 && walk.exhausted.is_none() {
            writeln!(out, "end   nothing is enabled here")?;
        }
        Ok(())
    })
}

fn named_steps<'a>(model: &'a Model, walk: &mut Walk) -> Vec<NamedStep<'a>> {
    let names = || model.variables().iter().map(|it| it.name.node.as_str());
    let (mut steps, mut events) = (Vec::new(), Vec::new());
    for (event, position) in walk {
        events.push(event);
        if position.begun.is_empty() {
            steps.push(NamedStep {
                events: std::mem::take(&mut events),
                state: names().zip(position.state).collect(),
            });
        }
    }
    steps
}
