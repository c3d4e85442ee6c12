//! Files of format 1, as version 0.1 wrote them. Every later version must open them, so they never change.

use serde_json::json;

use crate::samples::{METER, histogram, list};
use crate::support::Sandbox;

const SUITE: &str = include_str!("format-1/suite.json");
const RESULTS: [&str; 2] = [
    include_str!("format-1/results-0.json"),
    include_str!("format-1/results-1.json"),
];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("meter.pl", METER);
    sandbox.write("suite.json", SUITE);
    sandbox
}

#[test]
fn a_stored_suite_passes_its_model_and_fails_a_mutant() {
    let sandbox = sandbox();
    sandbox.write("faulty.pl", METER.replace("N #= 1", "N #= 2"));
    sandbox
        .run("run suite.json -- mutact simulate meter.pl --serve")
        .exits(0);
    sandbox
        .run("run suite.json -- mutact simulate faulty.pl --serve")
        .exits(1);
}

#[test]
fn a_stored_suite_can_be_extended() {
    let sandbox = sandbox();
    let ran = sandbox.run("generate meter.pl --extend suite.json --out new --format json");
    let stored = sandbox.json("suite.json");
    assert_eq!(
        ran.exits(0).json()["extend"]["kept"],
        list(&stored["tests"]).len()
    );
}

#[test]
fn stored_results_merge() {
    let sandbox = sandbox();
    sandbox.write("0.json", RESULTS[0]);
    sandbox.write("1.json", RESULTS[1]);
    let results = sandbox
        .run("merge 0.json 1.json --format json")
        .exits(0)
        .json();
    assert_eq!(
        histogram(&results),
        json!({"0": 3, "2": 5, "conforming": 1})
    );
    assert_eq!(
        results["mutants"][0]["witness"]["state"],
        json!({"paid": 3})
    );
}

#[test]
fn a_suite_opens_as_editors_and_shells_save_it() {
    let sandbox = sandbox();
    let marked = format!("\u{feff}{}", SUITE.replace('\n', "\r\n"));
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = sandbox.run("merge suite.json").exits(0).stdout;
    for bytes in [marked.into_bytes(), utf16] {
        sandbox.write("saved.json", bytes);
        assert_eq!(sandbox.run("merge saved.json").exits(0).stdout, expected);
    }
}

#[test]
fn a_later_format_and_a_damaged_file_are_refused() {
    let sandbox = sandbox();
    for stored in [SUITE, RESULTS[0]] {
        let mut later: serde_json::Value = serde_json::from_str(stored).unwrap();
        later["format"] = json!(2);
        sandbox.write("later.json", later.to_string());
        sandbox
            .run("merge later.json")
            .exits(2)
            .complains("upgrade mutact");
        sandbox.write("cut.json", &stored[..stored.len() / 2]);
        sandbox
            .run("merge cut.json")
            .exits(2)
            .complains("cannot read cut.json");
    }
}
