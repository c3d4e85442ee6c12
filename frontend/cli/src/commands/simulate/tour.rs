//! The lines that show a way through a model: each event, and the variables that it changes.

use std::collections::BTreeSet;

use mutact_model::interpreter::Position;
use mutact_model::{Event, Model, Variable};
use mutact_testing::Offers;

use crate::output::text::{join, plain};

/// The most values of one variable that are shown, and the most ranges of events in one line.
const SHOWN_VALUES: usize = 6;
const SHOWN_OFFERS: usize = 12;

/// The values of all variables at `positions`.
pub fn state(model: &Model, positions: &[Position]) -> String {
    let named = model
        .variables()
        .iter()
        .enumerate()
        .map(|(index, variable)| {
            let values = alternatives(&values(positions, index));
            format!("{} = {values}", plain(&variable.name.node))
        });
    join(named, ", ")
}

/// The first line of a way that begins at `start`.
pub fn beginning(model: &Model, start: &[Position]) -> String {
    format!("start {}", state(model, start))
        .trim_end()
        .to_owned()
        + "\n"
}

/// The line for `event`, which leads from `before` to `after`.
pub fn line(model: &Model, event: &Event, before: &[Position], after: &[Position]) -> String {
    let change = |(index, variable): (usize, &Variable)| {
        let new = values(after, index);
        let name = plain(&variable.name.node);
        (new != values(before, index)).then(|| format!("{name} := {}", alternatives(&new)))
    };
    let changes = model.variables().iter().enumerate().filter_map(change);
    remark(model, event, &join(changes, ", "))
}

/// The line for `event`, with `text` beside it.
pub fn remark(model: &Model, event: &Event, text: &str) -> String {
    let direction = direction(model, &event.label);
    let line = format!("{direction:5} {:22}  {text}", plain(&event.to_string()));
    line.trim_end().to_owned() + "\n"
}

pub fn direction(model: &Model, label: &str) -> &'static str {
    if model.is_input(label) { "in" } else { "out" }
}

/// `offers` in one line.
pub fn listing(mut offers: Offers) -> String {
    offers.truncate(SHOWN_OFFERS);
    match plain(&join(&offers.ranges, ", ")) {
        listed if listed.is_empty() => "none".to_owned(),
        listed if offers.is_complete => listed.into_owned(),
        listed => format!("{listed} and others"),
    }
}

fn values(positions: &[Position], variable: usize) -> BTreeSet<i64> {
    positions.iter().map(|it| it.state[variable]).collect()
}

/// Events alone may leave open which choice the model made.
fn alternatives(values: &BTreeSet<i64>) -> String {
    let rest = if values.len() > SHOWN_VALUES {
        " or ..."
    } else {
        ""
    };
    join(values.iter().take(SHOWN_VALUES), " or ") + rest
}
