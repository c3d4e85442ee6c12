//! A verdict told as a story: where the change is, how to get there, and what goes wrong.

pub mod allowed;

mod difference;
pub mod surprises;
mod trace;

use std::fmt::{self, Display, Formatter};

use mutact_check::{Counterexample, Options, Relation, Verdict};
use mutact_model::interpreter::Exhausted;
use mutact_model::{Model, Mutation};
use mutact_syntax::Source;

use crate::input::Loaded;
use crate::output::text::{BAD, GOOD, count, join, paint, plain};
use crate::results::Decision;

pub use difference::first_difference;
pub use trace::{Trace, changes, events, state};

/// How the mutant came about.
#[derive(Clone, Copy)]
pub enum Change<'a> {
    Mutation(&'a Mutation),
    File(&'a Source),
}

pub struct Story<'a> {
    /// What the mutant is called.
    pub name: &'a str,
    pub original: &'a Loaded,
    pub change: Option<Change<'a>>,
    pub decision: &'a Decision,
    pub options: &'a Options,
}

impl Display for Story<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.headline(f)?;
        let source = &self.original.source;
        match self.change {
            Some(Change::Mutation(mutation)) => {
                let title = plain(&mutation.describe(source.text())).into_owned();
                let operator = mutation.operator().into();
                writeln!(
                    f,
                    "\n{}",
                    source.annotate(mutation.span(), &title, operator, true)
                )?;
            }
            Some(Change::File(mutant)) => difference::write(f, source, mutant)?,
            None => {}
        }
        let Some(counterexample) = self.decision.verdict.counterexample() else {
            return Ok(());
        };
        writeln!(f)?;
        match self.options.relation {
            Relation::Refinement => tell_unsafe_step(f, &self.original.model, counterexample),
            _ => tell_forbidden_output(f, &self.original.model, counterexample),
        }
    }
}

impl Story<'_> {
    fn headline(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mutant, original) = (plain(self.name), plain(self.original.source.name()));
        let (verdict, relation) = (&self.decision.verdict, self.options.relation);
        write!(f, "{}: ", paint(self.decision.style(), verdict.name()))?;
        match verdict {
            Verdict::Nonconforming(found) => write!(
                f,
                "{mutant} departs from {original} under {relation}, at depth {}",
                found.depth()
            ),
            Verdict::Conforming => {
                write!(
                    f,
                    "{mutant} conforms to {original} under {relation}, at every depth"
                )
            }
            Verdict::Bounded => write!(
                f,
                "{mutant} has no counterexample up to depth {}, and no proof beyond",
                self.options.max_depth.unwrap_or_default()
            ),
            Verdict::Unknown(why) => {
                write!(
                    f,
                    "{mutant}: {}",
                    join(why.reason.lines().map(plain), "\n  ")
                )
            }
        }?;
        match self.decision.method {
            Some(method) => writeln!(f, " (method: {method})"),
            None => writeln!(f),
        }
    }
}

fn tell_unsafe_step(f: &mut Formatter<'_>, model: &Model, found: &Counterexample) -> fmt::Result {
    let (initial, witness) = (model.initial_state(), &found.witness);
    if witness.events.is_empty() {
        let (theirs, ours) = (state(model, &witness.state), state(model, &initial));
        writeln!(f, "The mutant starts in\n  {}", paint(BAD, theirs))?;
        return writeln!(f, "but the original in\n  {}", paint(GOOD, ours));
    }
    let unsafe_state = found.trace.last().map_or(&initial, |step| &step.state);
    if found.trace.is_empty() {
        writeln!(f, "In the initial state\n  {}", state(model, &initial))?;
    } else {
        writeln!(f, "From the initial state\n  {}", state(model, &initial))?;
        writeln!(f, "the original takes {}", count(found.depth(), "step"))?;
        write!(f, "{}", Trace::new(model, &found.trace))?;
        writeln!(f, "to the unsafe state\n  {}\n", state(model, unsafe_state))?;
    }
    let step = |post: &[i64]| {
        let changes = changes(model, unsafe_state, post);
        let changes = if changes.is_empty() {
            "no change"
        } else {
            &changes
        };
        format!("{}  {changes}", events(&witness.events))
    };
    let opening = if found.trace.is_empty() {
        "the"
    } else {
        "There the"
    };
    writeln!(
        f,
        "{opening} mutant can take\n  {}",
        paint(BAD, step(&witness.state))
    )?;
    // Where the events are right and only the post-state is wrong, other events are beside the point.
    match allowed::post_states(model, unsafe_state, &witness.events) {
        Ok(posts) if posts.is_empty() => {
            write_allowed(f, "allows only", allowed::steps(model, unsafe_state))
        }
        posts => {
            let steps = posts.map(|posts| posts.iter().map(|post| step(post)).collect());
            write_allowed(f, "does this only as", steps)
        }
    }
}

fn tell_forbidden_output(
    f: &mut Formatter<'_>,
    model: &Model,
    found: &Counterexample,
) -> fmt::Result {
    if found.trace.is_empty() {
        write!(f, "At the start ")?;
    } else {
        writeln!(f, "After {}", count(found.depth(), "event"))?;
        write!(f, "{}", Trace::new(model, &found.trace))?;
    }
    let output = events(&found.witness.events);
    writeln!(f, "the mutant can show\n  {}", paint(BAD, output))?;
    let before = found.trace.iter().flat_map(|step| &step.events);
    write_allowed(f, "allows only", allowed::outputs(model, before))
}

fn write_allowed(
    f: &mut Formatter<'_>,
    verb: &str,
    choices: Result<Vec<String>, Exhausted>,
) -> fmt::Result {
    const SHOWN: usize = 12;
    write!(f, "but the original ")?;
    let Ok(choices) = choices else {
        return writeln!(f, "cannot; it has too many cases here to list");
    };
    if choices.is_empty() {
        return writeln!(f, "has no step there at all");
    }
    writeln!(f, "{verb}")?;
    for choice in choices.iter().take(SHOWN) {
        writeln!(f, "  {}", paint(GOOD, choice))?;
    }
    match choices.len().saturating_sub(SHOWN) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more"),
    }
}
