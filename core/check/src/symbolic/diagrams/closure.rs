//! All reachable states, found without regard to their depth.
//!
//! Each transition is repeated while it adds states. The sets then need not count steps, as layers
//! must, and so stay small.

use oxidd::BooleanFunction;

use super::encoding::Encoding;
use super::relation::{Part, Relation};
use super::{Diagram, Stop};

/// A transition that counts through a wide range must not hold up the others.
const MAX_REPEATS: usize = 64;

pub(super) struct Closure {
    /// The states found so far.
    pub known: Diagram,
    /// The transition whose turn it is, and how often it has been taken in this turn.
    turn: usize,
    repeats: usize,
    /// How many transitions in a row have added nothing.
    idle: usize,
}

impl Closure {
    pub fn new(initial: Diagram) -> Self {
        Self {
            known: initial,
            turn: 0,
            repeats: 0,
            idle: 0,
        }
    }

    pub fn is_complete(&self, relation: &Relation) -> bool {
        self.idle >= relation.transitions.len()
    }

    /// Takes one transition once, and tells whether that ended a round over all of them.
    pub fn advance(&mut self, relation: &Relation, encoding: &Encoding) -> Result<bool, Stop> {
        let (part, _) = &relation.transitions[self.turn];
        let more = self
            .known
            .or(&relation.after(part, &self.known, encoding)?)?;
        self.idle = if more == self.known { self.idle + 1 } else { 0 };
        self.known = more;
        self.repeats += 1;
        if self.idle == 0
            && self.repeats < MAX_REPEATS
            && (self.repeats > 1 || can_repeat(part, relation, encoding)?)
        {
            return Ok(false);
        }
        (self.turn, self.repeats) = ((self.turn + 1) % relation.transitions.len(), 0);
        Ok(self.turn == 0)
    }
}

/// Whether `part` can follow itself anywhere.
fn can_repeat(part: &Part, relation: &Relation, encoding: &Encoding) -> Result<bool, Stop> {
    let once = relation.after(part, &encoding.constant(true), encoding)?;
    Ok(relation.after(part, &once, encoding)?.satisfiable())
}
