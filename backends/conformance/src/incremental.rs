//! Assertions, assumptions, values and cores over a series of calls.

use mutact_ir::{BackendFactory, Interval, Term, Terms};

use crate::subject::Subject;

/// The empty query, and `true` and `false` as assumptions and assertions.
pub fn constants(factory: &dyn BackendFactory) {
    let (terms, mut subject) = (Terms::new(), Subject::new(factory));
    assert!(subject.solve(&terms, &[]));
    assert!(subject.solve(&terms, &[Term::TRUE]));
    assert!(!subject.solve(&terms, &[Term::TRUE, Term::FALSE]));
    let core = subject.core(&terms, &[Term::TRUE, Term::FALSE]);
    assert!(core.contains(&Term::FALSE), "the core is satisfiable");
    subject.assert(&terms, Term::TRUE);
    assert!(subject.solve(&terms, &[]));
    subject.assert(&terms, Term::FALSE);
    assert!(!subject.solve(&terms, &[]));
    assert_eq!(subject.core(&terms, &[]), []);
    assert!(!subject.solve(&terms, &[Term::TRUE]));
}

/// Blocking each solution in turn finds them all, and after that there is none for good.
pub fn assertions_accumulate(factory: &dyn BackendFactory) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let x = terms.int_var(Interval::new(-5, 6));
    let negative = terms.at_most(x, -1);
    subject.assert(&terms, negative);
    let mut found = Vec::new();
    while subject.solve(&terms, &[]) {
        let value = subject.values(&terms, &[x])[0];
        found.push(value);
        let same = terms.eq_value(x, value);
        let other = terms.not(same);
        subject.assert(&terms, other);
    }
    found.sort_unstable();
    assert_eq!(found, [-5, -4, -3, -2, -1]);
    let later = terms.bool_var();
    subject.assert(&terms, later);
    assert!(!subject.solve(&terms, &[later]));
}

/// An assumption counts for one check, whatever the answer was.
pub fn assumptions_are_forgotten(factory: &dyn BackendFactory) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let (flag, x) = (terms.bool_var(), terms.int_var(Interval::new(0, 9)));
    let low = terms.at_most(x, 3);
    let (high, no_flag) = (terms.not(low), terms.not(flag));
    let rule = terms.implies(flag, low);
    subject.assert(&terms, rule);
    assert!(subject.solve(&terms, &[flag, flag]));
    assert!(subject.solve(&terms, &[high]));
    assert!(!subject.solve(&terms, &[flag, high]));
    assert!(subject.solve(&terms, &[]));
    assert!(!subject.solve(&terms, &[flag, no_flag]));
    assert!(subject.solve(&terms, &[flag]));
}

/// The failed assumptions include all that are needed, as the terms that were passed.
pub fn failed_assumptions(factory: &dyn BackendFactory) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let [x, y, z] = [(); 3].map(|()| terms.int_var(Interval::new(-20, 20)));
    let idle = terms.bool_var();
    let needed = [terms.lt(x, y), terms.le(y, z), terms.le(z, x)];
    let assumptions = [needed[0], idle, needed[1], Term::TRUE, needed[2], needed[0]];
    assert!(!subject.solve(&terms, &assumptions));
    let core = subject.core(&terms, &assumptions);
    assert!(
        needed.iter().all(|term| core.contains(term)),
        "the core is satisfiable"
    );
    assert!(subject.solve(&terms, &needed[1..]));
}

/// A variable takes every value of its range and no other, even where its bits could spell more.
pub fn variables_stay_in_range(factory: &dyn BackendFactory) {
    for (lo, hi) in [(0, 2), (3, 5), (-3, 1), (-6, -5), (1000, 1002)] {
        let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
        let x = terms.int_var(Interval::new(lo, hi));
        let mut others = Vec::new();
        for value in lo..=hi {
            let same = terms.eq_value(x, value);
            assert!(subject.solve(&terms, &[same]), "{value} is in {lo}..{hi}");
            others.push(terms.not(same));
        }
        assert!(!subject.solve(&terms, &others), "{lo}..{hi} has no more");
    }
}

/// A variable that no query mentions has the least value of its range.
pub fn unmentioned_variables(factory: &dyn BackendFactory) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let (earlier, mentioned) = (terms.int_var(Interval::new(3, 9)), terms.bool_var());
    assert!(subject.solve(&terms, &[mentioned]));
    let (later, flag) = (terms.int_var(Interval::new(-7, 7)), terms.bool_var());
    let variables = [later, mentioned, earlier, flag, mentioned];
    assert_eq!(subject.values(&terms, &variables), [-7, 1, 3, 0, 1]);
    assert_eq!(subject.values(&terms, &[]), []);
}

/// Nothing passes between instances, whether they live side by side or one after another.
pub fn instances_are_independent(factory: &dyn BackendFactory) {
    for round in 0..4 {
        // The same term numbers mean something else in each round.
        let mut terms = Terms::new();
        let x = terms.int_var(Interval::new(10 * round, 10 * round + 3));
        let least = terms.eq_value(x, 10 * round);
        let more = terms.not(least);
        let (mut first, mut second) = (Subject::new(factory), Subject::new(factory));
        first.assert(&terms, least);
        second.assert(&terms, more);
        assert!(first.solve(&terms, &[]) && second.solve(&terms, &[]));
        first.assert(&terms, more);
        assert!(!first.solve(&terms, &[]) && second.solve(&terms, &[]));
    }
}

/// A term thousands of levels deep, whose tree would be astronomic, is no trouble.
pub fn deep_and_shared_terms(factory: &dyn BackendFactory) {
    let (mut terms, mut subject) = (Terms::new(), Subject::new(factory));
    let mut flags = vec![terms.bool_var()];
    let mut odd = flags[0];
    for _ in 0..1000 {
        let (flag, even) = (terms.bool_var(), terms.not(odd));
        odd = terms.ite(flag, even, odd);
        flags.push(flag);
    }
    let (all_set, even) = (terms.all(flags), terms.not(odd));
    subject.assert(&terms, all_set);
    assert!(subject.solve(&terms, &[odd]));
    assert!(!subject.solve(&terms, &[even]));
}
