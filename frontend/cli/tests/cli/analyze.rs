//! `mutact analyze` and `mutact mutate`.

use serde_json::json;

use crate::samples::{self, METER, column, faulty_z3, histogram, list, names_in, outcomes};
use crate::support::{Sandbox, installed};

#[test]
fn the_experiment_of_the_paper_has_its_known_figures() {
    let sandbox = Sandbox::with_models(&["cas_1.pl"]);
    let ran = sandbox.run("analyze cas_1.pl --operators paper --format json");
    let results = ran.exits(0).json();
    let depths = json!({
        "0": 41, "1": 16, "2": 8, "3": 5, "4": 6, "5": 16, "6": 11, "7": 10, "8": 8, "9": 13,
        "10": 16, "11": 4, "13": 5, "conforming": 41,
    });
    assert_eq!(histogram(&results), depths);
    assert_eq!(results["summary"]["nonconforming"], 159);
    assert_eq!(results["summary"]["conforming"], 41);
}

#[test]
fn each_mutant_has_its_place_and_the_fields_of_check() {
    let sandbox = samples::sandbox();
    let results = sandbox
        .run("analyze meter.pl --operators paper --format json")
        .exits(0)
        .json();
    let first = &results["mutants"][0];
    let fields = [
        "id", "operator", "line", "column", "relation", "verdict", "depth",
    ];
    assert_eq!(
        json!(fields.map(|field| &first[field])),
        json!([
            "coin-guard-true-1",
            "guard-true",
            5,
            10,
            "refinement",
            "nonconforming",
            2
        ])
    );
    assert_eq!(list(&first["trace"]).len(), 2);
    assert_eq!(first["witness"]["state"], json!({"paid": 3}));
}

#[test]
fn the_text_ends_with_the_times_of_both_phases() {
    let ran = samples::sandbox()
        .run("analyze meter.pl --operators paper")
        .exits(0);
    assert!(
        !ran.stdout.contains('\x1b') && ran.stderr.is_empty(),
        "{ran:?}"
    );
    let ran = ran.prints("coin-guard-true-1").prints("average");
    ran.prints("find mutated action")
        .prints("reach unsafe state");
}

#[test]
fn verdicts_and_depths_do_not_depend_on_how_they_are_found() {
    let sandbox = samples::sandbox();
    for relation in ["refinement", "ioco"] {
        let analyze = |options| {
            let command = format!("analyze meter.pl --relation {relation} --format json {options}");
            outcomes(&sandbox.run(&command).exits(0).json())
        };
        let expected = analyze("--jobs 1");
        for options in [
            "--jobs 3",
            "--engine explicit",
            "--engine ic3 --backend varisat",
            "--engine paper --backend pumpkin",
        ] {
            assert_eq!(analyze(options), expected, "{relation} {options}");
        }
    }
}

#[test]
fn written_mutants_get_the_verdicts_of_generated_ones() {
    let sandbox = samples::sandbox();
    for (model, ending) in [("meter.pl", "pl"), ("turnstile.dot", "dot")] {
        let ran = sandbox.run(&format!("mutate {model} --out {ending} --format json"));
        let mut files = column(&ran.exits(0).json()["mutants"], "id");
        for id in &mut files {
            *id = format!("{id}.{ending}");
        }
        files.sort();
        assert_eq!(names_in(&sandbox, ending), files);

        let analyze = |options: &str| {
            let ran = sandbox.run(&format!("analyze {model} --format json {options}"));
            let mut outcomes = outcomes(&ran.exits(0).json());
            outcomes.sort();
            outcomes
        };
        assert_eq!(analyze(&format!("--mutants {ending}")), analyze(""));
    }
    let mutant = sandbox.read("pl/coin-increment-1.pl");
    assert_eq!(mutant, METER.replace("paid #< 2", "paid #< 3"));
}

#[test]
fn a_mutant_that_does_not_load_costs_only_its_own_verdict() {
    let sandbox = samples::sandbox();
    sandbox.write("mutants/broken.pl", "type(");
    sandbox.write("mutants/same.pl", METER);
    let ran = sandbox.run("analyze meter.pl --mutants mutants --format json");
    let results = ran.exits(2).complains("broken.pl").json();
    assert_eq!(
        column(&results["mutants"], "verdict"),
        ["unknown", "conforming"]
    );
}

#[test]
fn only_explains_the_named_mutants() {
    let sandbox = samples::sandbox();
    let ran = sandbox
        .run("analyze meter.pl --only coin-guard-true-1")
        .exits(0);
    assert!(!ran.prints("meter.pl:5:").stdout.contains("increment"));
    sandbox
        .run("analyze meter.pl --only coin-9")
        .exits(2)
        .complains("no mutant `coin-9`");
}

#[test]
fn a_solver_that_misbehaves_once_costs_one_verdict() {
    if !installed("z3") {
        return;
    }
    let sandbox = samples::sandbox();
    let command = "analyze meter.pl --operators paper --engine paper --jobs 1 --format json";
    let expected = outcomes(&sandbox.run(command).exits(0).json());
    for (fault, code, complaint) in [
        ("exit", 4, "ended without an answer"),
        ("echo perhaps", 4, "perhaps"),
        (r#"printf '(error "one\ntwo")\n'"#, 4, "one two"),
        ("echo unknown", 3, ""),
    ] {
        let ran = sandbox.run(&format!("{command} {}", faulty_z3(&sandbox, 9, fault)));
        let found = outcomes(&ran.exits(code).complains(complaint).json());
        let lost = found
            .iter()
            .zip(&expected)
            .filter(|(found, expected)| found != expected);
        let lost: Vec<_> = lost.map(|(found, _)| &found.1).collect();
        assert_eq!(lost, ["unknown"], "{fault}");
    }
}
