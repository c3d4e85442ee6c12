//! Reachability with sets of states as binary decision diagrams.
//!
//! Two searches take turns. One goes layer by layer and finds shortest traces. The other applies each
//! transition as often as it can, which reaches all states much sooner and so yields the proofs.

mod encoding;
mod order;
mod relation;
mod traces;

use std::time::Duration;

use oxidd::BooleanFunction;
use oxidd::bcdd::BCDDFunction as Diagram;
use oxidd::util::OutOfMemory;

use self::encoding::Encoding;
use self::relation::Relation;
use self::traces::Traces;
use super::{Finding, Lane, Problem};
use crate::verdict::Attempt;
use crate::{Cause, Undecided};

/// Room for nodes. No operation can be interrupted, so a hopeless one should run out of room early.
const CAPACITIES: [usize; 3] = [1 << 19, 1 << 21, 1 << 23];

enum Stop {
    Full,
    Other(Undecided),
}

impl From<OutOfMemory> for Stop {
    fn from(_: OutOfMemory) -> Self {
        Self::Full
    }
}

impl From<Undecided> for Stop {
    fn from(undecided: Undecided) -> Self {
        Self::Other(undecided)
    }
}

pub(super) fn run(problem: &Problem, lane: &Lane) -> Attempt<()> {
    for capacity in CAPACITIES {
        match search(problem, lane, capacity) {
            Ok(()) => return Ok(()),
            Err(Stop::Full) => lane.check_in()?,
            Err(Stop::Other(undecided)) => return Err(undecided),
        }
    }
    Err(Undecided::memory())
}

fn search(problem: &Problem, lane: &Lane, capacity: usize) -> Result<(), Stop> {
    let mut encoding = Encoding::new(problem, lane, capacity);
    let relation = Relation::new(&mut encoding)?;
    let mut targets = Vec::new();
    for index in lane.open() {
        let target = &problem.targets[index];
        targets.push((
            index,
            encoding.condition(target.condition, &target.choices)?,
        ));
    }
    let initial = encoding.state(&problem.system.initial)?;
    let mut traces = Traces::new(&encoding, &relation);
    let (mut layer, mut layered) = (initial.clone(), initial.clone());
    let mut closure = Some((initial, Duration::ZERO));
    while layer.satisfiable() {
        let depth = traces.push_layer(layer.clone());
        targets.retain(|&(index, _)| lane.is_open(index));
        for (index, states) in targets
            .iter()
            .filter(|&&(index, _)| lane.least_depth(index) <= depth)
        {
            lane.check_in()?;
            let reached = layer.and(states)?;
            if reached.satisfiable() {
                lane.report(
                    *index,
                    Finding::Reached(traces.hit(&problem.targets[*index], &reached)?),
                );
            } else {
                lane.raise_least_depth(*index, depth + 1);
            }
        }
        if targets.is_empty() {
            return Ok(());
        }
        layer = layered.imp_strict(&relation.image(&layer, lane)?)?;
        layered = layered.or(&layer)?;

        let is_last = depth >= lane.max_depth;
        while let Some((known, spent)) =
            closure.take_if(|(_, spent)| is_last || *spent * 2 <= lane.used())
        {
            let started = lane.used();
            let more = relation.sweep(&known, lane)?;
            if more == known {
                prove(problem, &encoding, &relation, &known, &targets, lane)?;
            } else {
                closure = Some((more, spent + lane.used().saturating_sub(started)));
            }
        }
        if is_last {
            return Ok(());
        }
    }
    prove(problem, &encoding, &relation, &layered, &targets, lane)
}

/// Reports the targets outside `reachable`, once that is seen again to be an inductive invariant.
fn prove(
    problem: &Problem,
    encoding: &Encoding,
    relation: &Relation,
    reachable: &Diagram,
    targets: &[(usize, Diagram)],
    lane: &Lane,
) -> Result<(), Stop> {
    let entered = relation
        .image(reachable, lane)?
        .or(&encoding.state(&problem.system.initial)?)?;
    if !entered.imp(reachable)?.valid() {
        return Err(
            Undecided::new(Cause::Internal, "the set of reachable states is not closed").into(),
        );
    }
    for (index, states) in targets.iter().filter(|&&(index, _)| lane.is_open(index)) {
        lane.check_in()?;
        if !reachable.and(states)?.satisfiable() {
            lane.report(*index, Finding::Unreachable);
        }
    }
    Ok(())
}
