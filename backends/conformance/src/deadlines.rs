//! Giving up in time, and carrying on afterwards.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use mutact_ir::{Answer, BackendFactory, Deadline, Interval, Term, Terms};

use crate::subject::Subject;

/// That one pigeon too many sits in `holes` holes: false, and from about 20 holes out of any solver's reach.
pub fn pigeonhole(terms: &mut Terms, holes: usize) -> Term {
    let mut rules = Vec::new();
    let mut taken = vec![Term::FALSE; holes];
    for _pigeon in 0..=holes {
        let sits: Vec<_> = (0..holes).map(|_| terms.bool_var()).collect();
        for (taken, &sits) in taken.iter_mut().zip(&sits) {
            let crowded = terms.and(*taken, sits);
            rules.push(terms.not(crowded));
            *taken = terms.or(*taken, sits);
        }
        rules.push(terms.any(sits));
    }
    terms.all(rules)
}

/// A deadline that has expired already gives `Unknown`.
pub fn expired_deadline(factory: &dyn BackendFactory) {
    gives_up_and_carries_on(factory, || Deadline::after(Duration::ZERO));
}

/// A deadline that expires during the search gives `Unknown`, be it a time or a condition.
pub fn interrupted_search(factory: &dyn BackendFactory) {
    gives_up_and_carries_on(factory, || Deadline::after(Duration::from_millis(50)));
    gives_up_and_carries_on(factory, || {
        let polls = AtomicU32::new(0);
        Deadline::never().or_when(move || polls.fetch_add(1, Ordering::Relaxed) >= 10)
    });
}

fn gives_up_and_carries_on(factory: &dyn BackendFactory, deadline: impl Fn() -> Deadline) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let x = terms.int_var(Interval::new(0, 9));
    let hard = pigeonhole(&mut terms, 24);
    for least in [3, 6] {
        let high = terms.at_least(x, least);
        subject.assert(&terms, high);
        let answer = subject.backend.check(&terms, &[hard], &deadline());
        assert!(
            matches!(answer, Ok(Answer::Unknown(_))),
            "{answer:?} instead of giving up"
        );
        let low = terms.not(high);
        assert!(!subject.solve(&terms, &[low]), "an assertion was lost");
        assert!(subject.solve(&terms, &[]));
    }
}
