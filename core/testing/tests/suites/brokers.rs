//! Suites for Mealy machines: the shipped one, and those learned from MQTT brokers.

use std::io::Write;
use std::path::Path;

use mutact_model::Operators;
use mutact_syntax::Source;
use mutact_testing::{Simulator, Status};

use crate::support::Case;

const BROKERS: [&str; 5] = ["ActiveMQ", "emqtt", "VerneMQ", "hbmqtt", "mosquitto"];

#[test]
fn a_suite_finds_every_wrong_output_and_target() {
    let case = Case::shipped("door_lock.dot", Operators::all());
    let suite = case.suite();
    assert_eq!(suite.count(Status::Killed), suite.mutants.len());
    let report = case.runner(&suite).run(&mut Simulator::new(&case.model, 0));
    report.assert_passed();
    case.assert_statuses_hold(&suite, 1);
}

#[test]
fn a_brokers_suite_passes_it_and_fails_each_that_differs() {
    let Some(folder) = std::env::var_os("MUTACT_PUBLIC_MODELS") else {
        // The test harness would swallow `eprintln!`.
        let notice = b"SKIPPED the MQTT brokers: MUTACT_PUBLIC_MODELS is not set\n";
        return std::io::stderr().write_all(notice).unwrap();
    };
    let cases = BROKERS.map(|name| {
        let path = Path::new(&folder).join(format!("{name}__two_client_will_retain.dot"));
        Case::new(Source::read(path).unwrap(), Operators::all())
    });
    let mut wrong = Vec::new();
    for (model, case) in cases.iter().enumerate() {
        let runner = case.runner(&case.suite()).fail_fast(true);
        for (system, other) in cases.iter().enumerate() {
            let report = runner.run(&mut Simulator::new(&other.model, 0));
            // The first two behave alike.
            let is_alike = model == system || model + system == 1;
            if (report.passed(), report.failed()) != (is_alike, !is_alike) {
                wrong.push((BROKERS[model], BROKERS[system], report.summary()));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
