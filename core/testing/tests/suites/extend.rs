//! Extending a suite after its model has changed.

use mutact_model::Operators;
use mutact_syntax::Source;
use mutact_testing::{Simulator, Status, Test};

use crate::support::Case;

fn car_alarm() -> Case {
    Case::shipped("cas_1.pl", Operators::paper())
}

fn changed(old: &str, new: &str) -> Case {
    let text = car_alarm().source.text().to_owned();
    assert!(text.contains(old));
    let source = Source::new("cas_1.pl", text.replace(old, new));
    Case::new(source, Operators::paper())
}

fn mentions(test: &Test, words: &str) -> bool {
    serde_json::to_string(&test.steps).unwrap().contains(words)
}

#[test]
fn an_unchanged_model_keeps_its_suite() {
    let case = car_alarm();
    let suite = case.suite();
    let again = case.extend(&suite.tests, 1);
    assert_eq!(again.kept, suite.tests.len());
    assert!(again.outdated.is_empty() && again.survivors.is_empty());
    assert_eq!(again.suite, suite);
}

#[test]
fn exactly_the_tests_that_meet_a_change_are_replaced() {
    let old = car_alarm().suite();
    let case = changed("T #= 30 ", "T #= 45 ");
    let new = case.extend(&old.tests, 1);
    let (stale, fresh): (Vec<_>, Vec<_>) = old.tests.iter().partition(|it| mentions(it, "[30]"));
    assert!(!stale.is_empty() && !fresh.is_empty());
    let outdated = new.outdated.iter().map(|it| &it.name);
    assert!(
        outdated.eq(stale.iter().map(|it| &it.name)),
        "{:?}",
        new.outdated
    );
    let (kept, added) = new.suite.tests.split_at(new.kept);
    assert!(
        kept.iter()
            .map(|it| &it.steps)
            .eq(fresh.iter().map(|it| &it.steps))
    );
    for test in added {
        assert!(test.kills.iter().any(|id| new.survivors.contains(id)));
    }
    assert_eq!(new.suite.count(Status::Killed), 193);
    let runner = case.runner(&new.suite);
    runner
        .run(&mut Simulator::new(&case.model, 0))
        .assert_passed();
    assert!(
        runner
            .run(&mut Simulator::new(&car_alarm().model, 0))
            .failed()
    );
}

#[test]
fn more_operators_add_only_what_is_missing() {
    let old = car_alarm().suite();
    let case = Case::shipped("cas_1.pl", Operators::all());
    let new = case.extend(&old.tests, 1);
    assert_eq!(new.kept, old.tests.len());
    let (kept, added) = new.suite.tests.split_at(new.kept);
    for id in &new.survivors {
        assert!(kept.iter().all(|test| !test.kills.contains(id)), "{id}");
        assert!(added.iter().any(|test| test.kills.contains(id)), "{id}");
    }
    assert!(added.len() <= new.survivors.len());
    case.assert_statuses_hold(&new.suite, 30);
}
