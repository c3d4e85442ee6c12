//! The contract of every backend, and the limits of this one.

use mutact_ir::{Answer, BackendError, BackendFactory, Deadline, Interval, Terms};
use mutact_pumpkin::Pumpkin;

mutact_conformance::suite!(pumpkin, Pumpkin);

#[test]
fn a_value_beyond_32_bits_is_refused() {
    let mut terms = Terms::new();
    let x = terms.int_var(Interval::new(0, 100_000));
    let square = terms.mul(x, x);
    let query = terms.eq_value(square, 49);
    let answer = (Pumpkin.create().unwrap()).check(&terms, &[query], &Deadline::never());
    let Err(BackendError::Unsupported(why)) = answer else {
        panic!("{answer:?}");
    };
    assert!(
        why.contains("32-bit") && why.contains("10000000000"),
        "{why}"
    );
}

#[test]
fn endless_propagation_is_abandoned() {
    let mut terms = Terms::new();
    let [x, y] = [(); 2].map(|()| terms.int_var(Interval::new(0, 1_000_000_000)));
    let (below, above) = (terms.lt(x, y), terms.lt(y, x));
    let mut backend = Pumpkin.create().unwrap();
    backend.assert(&terms, below).unwrap();

    let polls = std::sync::atomic::AtomicU32::new(0);
    let soon = Deadline::never()
        .or_when(move || polls.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 10);
    assert_eq!(
        backend.check(&terms, &[above], &soon),
        Ok(Answer::out_of_time())
    );
    let answer = backend.check(&terms, &[above], &Deadline::never());
    assert!(matches!(answer, Ok(Answer::Unknown(why)) if why.contains("no headway")));

    assert_eq!(
        backend.check(&terms, &[], &Deadline::never()),
        Ok(Answer::Sat)
    );
    let values = backend.values(&terms, &[x, y]).unwrap();
    assert!(values[0] < values[1]);
}
