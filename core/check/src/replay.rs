//! Confirms a counterexample on the two models as they were written, before it is reported.

use mutact_model::interpreter::{Effort, Exhausted, Machine, Position, Role, has_step};
use mutact_model::{Event, Model};

use crate::{Counterexample, Relation};

/// The most work that the replay of one trace may take.
pub(crate) const WORK: u64 = 50_000_000;

/// Whether `counterexample` shows that `mutant` does not conform to `original`.
pub(crate) fn confirms(
    relation: Relation,
    original: &Model,
    mutant: &Model,
    counterexample: &Counterexample,
    effort: &Effort,
) -> Result<bool, Exhausted> {
    match relation {
        Relation::Refinement => refutes_refinement(original, mutant, counterexample, effort),
        Relation::Ioco => refutes_ioco(original, mutant, counterexample, effort),
    }
}

fn refutes_refinement(
    original: &Model,
    mutant: &Model,
    found: &Counterexample,
    effort: &Effort,
) -> Result<bool, Exhausted> {
    let initial = original.initial_state();
    if found.witness.events.is_empty() {
        return Ok(found.trace.is_empty()
            && found.witness.state == mutant.initial_state()
            && found.witness.state != initial);
    }
    let mut state = &initial;
    for step in &found.trace {
        if !has_step(&[original.process()], state, step, effort)? {
            return Ok(false);
        }
        state = &step.state;
    }
    Ok(
        has_step(&[mutant.process()], state, &found.witness, effort)?
            && !has_step(&[original.process()], state, &found.witness, effort)?,
    )
}

fn refutes_ioco(
    original: &Model,
    mutant: &Model,
    found: &Counterexample,
    effort: &Effort,
) -> Result<bool, Exhausted> {
    let events: Vec<_> = found.events().collect();
    let shown = |model: &Model, role| -> Result<usize, Exhausted> {
        let mut positions = vec![Position::at(model.initial_state())];
        for (count, event) in events.iter().enumerate() {
            positions = after(original, model, &positions, event, role, effort)?;
            if positions.is_empty() {
                return Ok(count);
            }
        }
        Ok(events.len())
    };
    Ok(events
        .last()
        .is_some_and(|last| !original.is_input(&last.label))
        && shown(original, Role::Specification)? + 1 == events.len()
        && shown(mutant, Role::Implementation)? == events.len())
}

fn after(
    original: &Model,
    model: &Model,
    positions: &[Position],
    event: &Event,
    role: Role,
    effort: &Effort,
) -> Result<Vec<Position>, Exhausted> {
    let mut after = Vec::new();
    for position in positions {
        let machine = Machine {
            processes: &[model.process()],
            inputs: &original.declarations().inputs,
            position,
            effort,
        };
        after.append(&mut machine.after(event, role)?);
    }
    after.sort_unstable();
    after.dedup();
    Ok(after)
}
