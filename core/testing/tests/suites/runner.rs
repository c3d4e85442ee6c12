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

/// `push` is enabled only if the die is low. Otherwise the model hums, which a correct system may too.
const DIE: &str = r"
    type(face, X) :- X in 0..6.
    var([up], face). state_def([up]). init([0]). input([throw, push]).
    as :- actions(
        throw::(up #= 0) => (up := 1 [] up := 6),
        push::(up #= 1) => (up := 2),
        hum::(up #= 6) => (skip),
        show(N)::(up #= 2) => ((N #< 3 => up := 0) [] (N in 3..4 => up := 1))
    ), dood(throw [] push [] hum [] [N:face]:show(N)).";

#[test]
fn an_output_after_an_ignored_input_is_neither_forbidden_nor_listed_as_allowed() {
    let steps = r#"[{"do": "send", "input": {"label": "throw"}, "next": 1},
        {"do": "send", "input": {"label": "push"}, "next": 2},
        {"do": "observe", "branches": [], "otherwise": "pass"}]"#;
    let runner = written(DIE, steps).retries(0);
    let report = runner.run(&mut showing("hum"));
    assert!(matches!(report.tests[0].ending, Ending::Inconclusive(_)));
    let report = runner.run(&mut showing("")).to_string();
    assert!(report.contains("allows only show(0..4)\n"), "{report}");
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
