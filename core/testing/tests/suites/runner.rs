//! How runs add up to a test's verdict, and how a system in the same process may break.

use mutact_model::Event;
use mutact_testing::{Ending, Runner, SystemError, SystemUnderTest};

use crate::support::{Script, written};

const COIN: &str = "
    type(bit, X) :- X in 0..1.
    var([up], bit). state_def([up]). init([0]). input([toss]).
    as :- actions(
        toss::(up #= 0) => (up := 1),
        heads::(up #= 1) => (up := 0),
        tails::(up #= 1) => (up := 0)
    ), dood(toss [] heads [] tails).";

fn hoping_for_heads() -> Runner {
    let steps = r#"[{"do": "send", "input": {"label": "toss"}, "next": 1},
        {"do": "observe", "branches": [{"label": "heads", "next": "pass"}], "otherwise": "inconclusive"}]"#;
    written(COIN, steps)
}

fn showing(labels: &str) -> Script {
    Script::new(labels.split_whitespace().map(|it| Event::new(it, [])))
}

#[test]
fn one_failed_run_fails_a_test_and_otherwise_one_pass_passes_it() {
    for (repeat, retries, outputs, verdict, runs) in [
        (1, 3, "heads", "pass", 1),
        (1, 3, "tails tails heads", "pass", 3),
        (1, 1, "tails tails heads", "inconclusive", 2),
        (1, 0, "tails", "inconclusive", 1),
        (1, 3, "tails edge", "fail", 2),
        (3, 3, "heads tails tails", "pass", 3),
        (5, 3, "heads heads edge heads", "fail", 3),
        (1, 3, "", "fail", 1),
        (1, 3, "toss", "fail", 1),
    ] {
        let runner = hoping_for_heads().repeat(repeat).retries(retries);
        let report = runner.run(&mut showing(outputs));
        let test = &report.tests[0];
        assert_eq!(
            (test.ending.verdict(), test.runs),
            (verdict, runs),
            "{outputs}"
        );
    }
}

#[test]
fn an_input_that_the_model_has_not_enabled_is_not_sent() {
    let steps = r#"[{"do": "send", "input": {"label": "toss"}, "next": 1},
        {"do": "send", "input": {"label": "toss"}, "next": "pass"}]"#;
    let report = written(COIN, steps).run(&mut showing(""));
    assert!(matches!(report.tests[0].ending, Ending::Inconclusive(_)));
    assert_eq!(report.tests[0].events.len(), 1);
}

#[test]
#[should_panic(expected = "got edge, but the model allows only heads or tails")]
fn a_failed_assertion_tells_what_was_allowed() {
    hoping_for_heads().run(&mut showing("edge")).assert_passed();
}

struct Fragile(fn() -> Result<(), SystemError>);

impl SystemUnderTest for Fragile {
    fn reset(&mut self) -> Result<(), SystemError> {
        Ok(())
    }

    fn input(&mut self, _: &Event) -> Result<(), SystemError> {
        self.0()
    }

    fn observe(&mut self) -> Result<Option<Event>, SystemError> {
        Ok(None)
    }
}

#[test]
fn an_error_or_a_panic_is_no_verdict() {
    for (mut system, error) in [
        (Fragile(|| Err("jammed".into())), "jammed"),
        (Fragile(|| panic!("lost")), "the system panicked: lost"),
    ] {
        let report = hoping_for_heads().run(&mut system);
        assert_eq!(report.tests[0].ending, Ending::Broken(error.to_owned()));
        assert!(!report.passed() && !report.failed());
    }
}
