//! Deadlines expire at the soonest of their limits.

use std::time::Duration;

use mutact_ir::Deadline;

#[test]
fn any_one_limit_is_enough() {
    assert!(!Deadline::after(Duration::MAX).or_when(|| false).expired());
    assert!(
        Deadline::after(Duration::ZERO)
            .or_after(Duration::MAX)
            .expired()
    );
    assert!(
        Deadline::after(Duration::from_hours(1))
            .or_after(Duration::ZERO)
            .expired()
    );
    assert!(
        Deadline::never()
            .or_when(|| false)
            .or_when(|| true)
            .expired()
    );
}
