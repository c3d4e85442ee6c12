//! The suite for the paper's car alarm.

use std::sync::LazyLock;

use mutact_model::Operators;
use mutact_testing::{Simulator, Status, Suite};

use crate::oracle::Player;
use crate::support::Case;

fn case() -> Case {
    Case::shipped("cas_1.pl", Operators::paper())
}

static SUITE: LazyLock<Suite> = LazyLock::new(|| case().suite());

#[test]
fn the_suite_is_small_and_no_test_is_redundant() {
    assert_eq!(SUITE.count(Status::Killed), 193);
    assert_eq!(SUITE.count(Status::Conforming), 7);
    assert!(SUITE.tests.len() <= 30, "{} tests", SUITE.tests.len());
    for test in &SUITE.tests {
        let killers = |id| {
            SUITE
                .tests
                .iter()
                .filter(|it| it.kills.contains(id))
                .count()
        };
        assert!(
            test.kills.iter().any(|id| killers(id) == 1),
            "{}",
            test.name
        );
    }
}

#[test]
fn the_suite_does_not_depend_on_the_number_of_threads() {
    assert_eq!(case().extend(&[], 3).suite, *SUITE);
}

#[test]
fn the_original_passes_every_run() {
    let case = case();
    let runner = case.runner(&SUITE).retries(0);
    for seed in 0..20 {
        let report = runner.run(&mut Simulator::new(&case.model, seed));
        report.assert_passed();
    }
}

#[test]
fn a_system_that_always_picks_one_order_passes() {
    let case = case();
    let runner = case.runner(&SUITE).retries(0);
    for choose in [|_| 0, |choices| choices - 1] {
        runner
            .run(&mut Player::new(&case.model, choose))
            .assert_passed();
    }
}

#[test]
fn every_killable_mutant_fails_and_no_other() {
    case().assert_statuses_hold(&SUITE, 30);
}

#[test]
fn wider_times_need_no_other_tests() {
    let case = Case::shipped("cas_1000.pl", Operators::paper());
    let suite = case.suite();
    assert_eq!(suite.count(Status::Killed), 193);
    assert_eq!(suite.tests.len(), SUITE.tests.len());
    case.assert_statuses_hold(&suite, 30);
}
