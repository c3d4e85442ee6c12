//! Verdicts where the allowed outputs are too many to list.

use mutact_model::{Event, Operators};
use mutact_testing::{Ending, Runner, Simulator, Status};

use crate::support::{Case, Script, written};

/// Hands out any of a billion tickets that is no multiple of 7, and then repeats it.
const TICKETS: &str = r"
    type(number, X) :- X in 0..1000000000.
    type(stage, X) :- X in 0..2.
    var([last], number). var([phase], stage).
    state_def([phase, last]). init([0, 0]). input([ask]).
    as :- actions(
        ask::(phase #= 0) => (phase := 1),
        ticket(N)::(phase #= 1 #/\ N mod 7 #\= 0) => (last := N; phase := 2),
        again(N)::(phase #= 2 #/\ N #= last) => (phase := 0; last := 0)
    ), dood(ask [] [N:number]:ticket(N) [] [N:number]:again(N)).";

fn ask_and_listen() -> Runner {
    let steps = r#"[{"do": "send", "input": {"label": "ask"}, "next": 1},
        {"do": "observe", "branches": [], "otherwise": 2},
        {"do": "observe", "branches": [], "otherwise": "pass"}]"#;
    written(TICKETS, steps)
}

#[test]
fn the_model_judges_outputs_that_no_list_holds() {
    let runner = ask_and_listen();
    for (ticket, again, verdict) in [
        (&[1][..], 1, "pass"),
        (&[999_999_998], 999_999_998, "pass"),
        (&[1_000_000_000], 1_000_000_000, "pass"),
        (&[999_999_994], 999_999_994, "fail"),
        (&[1_000_000_002], 1_000_000_002, "fail"),
        (&[-1], -1, "fail"),
        (&[i64::MIN], 1, "fail"),
        (&[], 1, "fail"),
        (&[1, 1], 1, "fail"),
        (&[123_456_790], 123_456_791, "fail"),
    ] {
        let outputs = [Event::new("ticket", ticket), Event::new("again", [again])];
        let report = runner.run(&mut Script::new(outputs));
        assert_eq!(report.tests[0].ending.verdict(), verdict, "{ticket:?}");
    }
}

#[test]
fn a_failure_says_that_its_list_is_cut() {
    let report = ask_and_listen().run(&mut Script::new([]));
    let Ending::Fail(failure) = &report.tests[0].ending else {
        panic!("{report}");
    };
    assert!(failure.output.is_quiescence() && failure.allows_more);
    assert!(failure.to_string().ends_with("and others"), "{failure}");
}

#[test]
fn a_generated_suite_passes_whichever_allowed_value_comes() {
    let case = Case::new(
        mutact_syntax::Source::new("tickets.pl", TICKETS),
        Operators::paper(),
    );
    let suite = case.suite();
    assert!(suite.count(Status::Killed) > 0);
    let runner = case.runner(&suite).retries(0);
    runner
        .run(&mut Simulator::new(&case.model, 0))
        .assert_passed();
    let far_off = TICKETS.replace(r"N mod 7 #\= 0", "N #= 987654322");
    let far_off = mutact_syntax::parse_str(&far_off).unwrap();
    runner.run(&mut Simulator::new(&far_off, 0)).assert_passed();
}

#[test]
fn the_suite_for_the_ledger_does_what_it_claims() {
    let case = Case::shipped("ledger.pl", Operators::paper());
    let suite = case.suite();
    let decided = suite.count(Status::Killed) + suite.count(Status::Conforming);
    assert_eq!(decided, suite.mutants.len());
    let report = case.runner(&suite).run(&mut Simulator::new(&case.model, 0));
    report.assert_passed();
    case.assert_statuses_hold(&suite, 30);
}
