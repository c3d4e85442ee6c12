//! `mutact lint`.

use serde_json::json;

use crate::support::Sandbox;

const TANK: &str = "\
type(litres, X) :- X in 0..5.
type(spare, X) :- X in 0..1.
var([level], litres). state_def([level]). init([0]).
as :- actions(
  fill(N)::(N #= 2) => (level := level + N),
  drain::(level #= 3) => (level := 0)
), dood([N:litres]:fill(N) [] drain).
";

const MACHINE: &str = r#"digraph {
  __start0 -> idle;
  idle -> busy [label="start / ok"];
  busy -> idle [label="stop / ok"];
  busy -> broken [label="kick / bang"];
  lost -> idle [label="find / ok"];
}"#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_models(&["kiln.pl", "door_lock.dot"]);
    sandbox.write("tank.pl", TANK);
    sandbox.write("machine.dot", MACHINE);
    sandbox
}

/// The kind, line and trace length of each finding.
fn findings(document: &serde_json::Value) -> Vec<(&str, u64, Option<usize>)> {
    let findings = document["findings"].as_array().unwrap().iter();
    findings
        .map(|it| {
            let length = it["trace"].as_array().map(Vec::len);
            (
                it["kind"].as_str().unwrap(),
                it["line"].as_u64().unwrap(),
                length,
            )
        })
        .collect()
}

#[test]
fn sound_models_have_no_findings() {
    for model in ["kiln.pl", "door_lock.dot"] {
        sandbox()
            .run(&format!("lint {model}"))
            .exits(0)
            .prints("no findings");
    }
}

#[test]
fn each_finding_has_its_place_and_a_shortest_trace() {
    let document = sandbox().run("lint tank.pl --format json").exits(1).json();
    let expected = [
        ("unused-name", 2, None),
        ("leaves-type", 5, Some(2)),
        ("dead-action", 6, None),
        ("deadlock", 7, Some(2)),
    ];
    assert_eq!(findings(&document), expected);
    let overflow = &document["findings"][1];
    assert_eq!(overflow["trace"][1]["state"], json!({"level": 4}));
    assert_eq!(overflow["blocked"], json!([{"label": "fill", "args": [2]}]));
    assert_eq!(document["undecided"], json!([]));
}

#[test]
fn text_shows_the_source_and_the_blocked_event() {
    let ran = sandbox()
        .run("lint tank.pl")
        .exits(1)
        .prints("tank.pl:5:25");
    ran.prints("level = 4\nwhere it blocks\n  fill(2)")
        .prints("tank.pl: 4 findings");
}

#[test]
fn a_mealy_machine_is_told_of_in_its_own_states() {
    let document = sandbox()
        .run("lint machine.dot --format json")
        .exits(1)
        .json();
    let expected = [("deadlock", 5, Some(4)), ("unreachable-state", 6, None)];
    assert_eq!(findings(&document), expected);
    let ran = sandbox()
        .run("lint machine.dot")
        .prints("no edge leaves the state `broken`");
    ran.prints("out  bang")
        .prints("no way leads to the state `lost`");
}

#[test]
fn a_depth_limit_never_makes_an_action_dead() {
    let document = sandbox()
        .run("lint kiln.pl --max-depth 2 --engine bmc --format json")
        .exits(3)
        .json();
    assert_eq!(findings(&document), []);
    assert_ne!(document["undecided"], json!([]));
}
