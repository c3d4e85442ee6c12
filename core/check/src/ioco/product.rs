//! ioco as reachability: the mutant, beside a few copies of the original that hold all its states.
//!
//! A deterministic original needs one copy. Running out of copies is a target too, so that the search
//! can begin again with more, and no state of the original is ever dropped.

use indexmap::IndexMap;
use mutact_ir::{Substitution, Term, Terms};
use mutact_model::ast::Label;
use mutact_model::interpreter::Role;
use mutact_model::semantics::{MAX_QUANTIFIER_TERMS, Transition, exists};
use mutact_model::{Event, Model, QUIESCENCE};

use super::moves::{Alphabet, Move, Moves};
use crate::symbolic::{Hit, Problem, System, Target};
use crate::verdict::Attempt;
use crate::{Cause, Counterexample, Undecided};

/// The most states that the original may be in after one trace.
pub(super) const MAX_COPIES: usize = 64;
/// The most combinations of choices that one event of the original may have.
const MAX_OUTCOMES: usize = 4096;

pub(super) fn too_many_states() -> Undecided {
    Undecided::new(
        Cause::TooLarge,
        format!("the original can be in more than {MAX_COPIES} states after one trace"),
    )
}

/// Each output that the mutant may show where it is forbidden, and when.
pub(super) struct Violations(Vec<((Label, Vec<Term>), Term)>);

impl Violations {
    fn any(&self, terms: &mut Terms) -> Term {
        terms.any(self.0.iter().map(|violation| violation.1))
    }

    /// The counterexample that `hit` is, unless it only shows that more copies are needed.
    pub fn counterexample(
        &self,
        problem: &Problem,
        target: &Target,
        hit: &Hit,
    ) -> Option<Counterexample> {
        let valuation = problem.system.valuation(target, hit);
        let (output, _) = self
            .0
            .iter()
            .find(|(_, condition)| valuation.satisfies(&problem.terms, *condition))?;
        let trace = hit
            .trace
            .iter()
            .flat_map(|step| step.events.iter().cloned());
        Some(Counterexample::of_events(trace.chain::<[Event; 1]>([
            valuation.event(&problem.terms, output),
        ])))
    }
}

/// What a product's one target is.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    Violation,
    TooFewCopies,
    Either,
}

/// The product with this many `copies` of the original.
pub(super) fn product(
    original: &Model,
    mutant: &Model,
    copies: usize,
    aim: Aim,
    least_depth: usize,
) -> Attempt<(Problem, Violations)> {
    let mut terms = Terms::new();
    let alphabet = Alphabet::new(&mut terms, original, mutant);
    let specification = Moves::new(&mut terms, original, &alphabet, Role::Specification)?;
    let implementation = Moves::new(&mut terms, mutant, &alphabet, Role::Implementation)?;
    let mut builder = Builder::new(terms, &specification, &implementation, copies);

    for (signature, arguments) in &alphabet.arguments {
        let mut shown = implementation
            .on
            .get(signature)
            .cloned()
            .unwrap_or_default();
        let is_input = alphabet.inputs.contains(&signature.0);
        if is_input {
            shown.push(ignoring(&mut builder.terms, &implementation, &shown)?);
        }
        let allowed = outcomes(
            &mut builder.terms,
            specification.on.get(signature).map_or(&[], Vec::as_slice),
        )?;
        builder.add(
            &(signature.0.clone(), arguments.clone()),
            is_input,
            &allowed,
            &shown,
        );
    }
    let silence = |moves: &Moves| {
        [Move {
            guard: moves.is_quiescent,
            next: moves.state.clone(),
            choices: Vec::new(),
        }]
    };
    builder.add(
        &(QUIESCENCE.into(), Vec::new()),
        false,
        &silence(&specification),
        &silence(&implementation),
    );

    let guesses = builder.guesses(original, mutant);
    let Builder {
        mut terms,
        state,
        transitions,
        violations,
        overflows,
        ..
    } = builder;
    let violations = Violations(violations);
    let (is_violated, overflows) = (violations.any(&mut terms), terms.any(overflows));
    let condition = match aim {
        Aim::Violation => is_violated,
        Aim::TooFewCopies => overflows,
        Aim::Either => terms.or(is_violated, overflows),
    };
    let target = Target {
        least_depth,
        ..Target::new(&terms, &state, condition)
    };
    let initial = [specification.initial.repeat(copies), implementation.initial].concat();
    let system = System {
        guesses,
        ..System::new(&mut terms, state, initial, transitions)
    };
    Ok((
        Problem {
            terms,
            system,
            targets: vec![target],
        },
        violations,
    ))
}

/// The move that stays put where none of `moves` is enabled.
fn ignoring(terms: &mut Terms, model: &Moves, moves: &[Move]) -> Attempt<Move> {
    let enabled = moves
        .iter()
        .map(|taken| exists(terms, &taken.choices, taken.guard, MAX_QUANTIFIER_TERMS));
    let enabled = enabled.collect::<Result<Vec<_>, _>>()?;
    let any = terms.any(enabled);
    Ok(Move {
        guard: terms.not(any),
        next: model.state.clone(),
        choices: Vec::new(),
    })
}

/// `moves` with their choices spelt out, and one move for each next state.
fn outcomes(terms: &mut Terms, moves: &[Move]) -> Attempt<Vec<Move>> {
    let mut guards = IndexMap::<Vec<Term>, Vec<Term>>::new();
    let (mut pending, mut tried) = (moves.to_vec(), 0);
    while let Some(mut taken) = pending.pop() {
        let Some(choice) = taken.choices.pop() else {
            guards.entry(taken.next).or_default().push(taken.guard);
            continue;
        };
        let range = terms.range(choice);
        tried = range.size().saturating_add(tried);
        if tried > MAX_OUTCOMES as u128 {
            return Err(Undecided::new(
                Cause::TooLarge,
                format!(
                    "one event of the original has more than {MAX_OUTCOMES} combinations of choices"
                ),
            ));
        }
        for value in range.lo..=range.hi {
            let value = terms.int(value);
            let mut fixing = Substitution::new(terms, [(choice, value)]);
            let guard = fixing.apply(terms, taken.guard);
            if guard != Term::FALSE {
                pending.push(Move {
                    guard,
                    next: fixing.apply_all(terms, &taken.next),
                    choices: taken.choices.clone(),
                });
            }
        }
    }
    Ok(guards
        .into_iter()
        .map(|(next, guards)| Move {
            guard: terms.any(guards),
            next,
            choices: Vec::new(),
        })
        .collect())
}

struct Builder {
    terms: Terms,
    /// The copies of the original, then the mutant. Spare copies repeat the first.
    state: Vec<Term>,
    width: usize,
    copies: Vec<Substitution>,
    transitions: Vec<Transition>,
    violations: Vec<((Label, Vec<Term>), Term)>,
    overflows: Vec<Term>,
}

impl Builder {
    fn new(mut terms: Terms, specification: &Moves, implementation: &Moves, count: usize) -> Self {
        let (mut state, mut copies) = (specification.state.clone(), vec![Substitution::default()]);
        for _ in 1..count {
            let copy: Vec<_> = specification
                .state
                .iter()
                .map(|&variable| terms.int_var(terms.range(variable)))
                .collect();
            copies.push(Substitution::new(
                &terms,
                specification
                    .state
                    .iter()
                    .copied()
                    .zip(copy.iter().copied()),
            ));
            state.extend(copy);
        }
        state.extend(&implementation.state);
        let width = specification.state.len();
        Self {
            terms,
            state,
            width,
            copies,
            transitions: Vec::new(),
            violations: Vec::new(),
            overflows: Vec::new(),
        }
    }

    /// Adds what the two models do on `event`.
    fn add(
        &mut self,
        event: &(Label, Vec<Term>),
        is_input: bool,
        allowed: &[Move],
        shown: &[Move],
    ) {
        let (is_allowed, overflows, copies) = self.copies_after(allowed);
        let terms = &mut self.terms;
        let is_shown = terms.any(shown.iter().map(|taken| taken.guard));
        self.overflows.push(terms.and(is_shown, overflows));
        if !is_input {
            self.violations
                .push((event.clone(), terms.and_not(is_shown, is_allowed)));
        }
        let goes_on = terms.and_not(is_allowed, overflows);
        for taken in shown {
            let arguments = event
                .1
                .iter()
                .filter(|&&argument| terms.is_variable(argument));
            let choices = arguments.chain(&taken.choices).copied().collect();
            let writes = copies
                .iter()
                .chain(&taken.next)
                .copied()
                .enumerate()
                .collect();
            let enabled = terms.and(goes_on, taken.guard);
            self.transitions.push(Transition {
                events: vec![event.clone()],
                enabled,
                writes,
                choices,
                probes: Vec::new(),
            });
        }
    }

    /// Whether any copy has one of `moves`, whether their outcomes are too many, and the copies afterwards.
    fn copies_after(&mut self, moves: &[Move]) -> (Term, Term, Vec<Term>) {
        let terms = &mut self.terms;
        let mut left = Vec::new();
        for copy in &mut self.copies {
            left.extend(moves.iter().map(|taken| {
                (
                    copy.apply(terms, taken.guard),
                    copy.apply_all(terms, &taken.next),
                )
            }));
        }
        let is_allowed = terms.any(left.iter().map(|outcome| outcome.0));
        let (mut after, mut spare) = (
            Vec::new(),
            left.last().map_or_else(
                || self.state[..self.width].to_vec(),
                |outcome| outcome.1.clone(),
            ),
        );
        for _ in 0..self.copies.len() {
            let mut first = spare;
            for (guard, next) in left.iter().rev() {
                first
                    .iter_mut()
                    .zip(next)
                    .for_each(|(value, &next)| *value = terms.ite(*guard, next, *value));
            }
            // The first outcome is certainly taken, if it is enabled.
            left.drain(..left.len().min(1));
            for (guard, next) in &mut left {
                let is_taken = equal(terms, next, &first);
                *guard = terms.and_not(*guard, is_taken);
            }
            after.append(&mut first);
            spare = after[..self.width].to_vec();
        }
        (
            is_allowed,
            terms.any(left.iter().map(|outcome| outcome.0)),
            after,
        )
    }

    /// Variables of the same name often stay equal, and the mutant often is in a state of the original.
    fn guesses(&mut self, original: &Model, mutant: &Model) -> Vec<Term> {
        let (copies, own) = self.state.split_at(self.width * self.copies.len());
        let (theirs, ours) = (original.variables(), mutant.variables());
        let named = theirs.iter().enumerate().filter_map(|(index, variable)| {
            Some((
                index,
                ours.iter().position(|other| other.name == variable.name)?,
            ))
        });
        let twins: Vec<_> = named
            .chain((theirs.len()..self.width).zip(ours.len()..own.len()))
            .collect();
        let (mut guesses, mut in_some_copy) = (Vec::new(), Vec::new());
        for copy in copies.chunks(self.width) {
            let equalities: Vec<_> = twins
                .iter()
                .map(|&(theirs, ours)| self.terms.eq(copy[theirs], own[ours]))
                .collect();
            in_some_copy.push(self.terms.all(equalities.iter().copied()));
            guesses.extend(equalities);
        }
        guesses.push(self.terms.any(in_some_copy));
        guesses.retain(|&guess| self.terms.constant(guess).is_none());
        guesses
    }
}

fn equal(terms: &mut Terms, a: &[Term], b: &[Term]) -> Term {
    let equalities: Vec<_> = a.iter().zip(b).map(|(&a, &b)| terms.eq(a, b)).collect();
    terms.all(equalities)
}
