//! The HTML report, as a browser shows it.

use std::fmt::Write;

use serde_json::Value;

use crate::browser::{self, Visit};
use crate::support::{Sandbox, installed};

const LAMP: &str = "\
% Ünïcödé 🙂 shifts the bytes of all that follows.
type(level, X) :- X in 0..2.
var([light], level). state_def([light]). init([0]). input([press]).
as :- actions(
  press::(light #= 0) => (light := 1),
  glow::(light #= 1) => (light := 2),
  fade::(light #= 2) => (light := 0)
), dood(press [] glow [] fade).
";

fn strings(list: &Value) -> Vec<&str> {
    let items = list.as_array().unwrap().iter();
    items.map(|it| it.as_str().unwrap()).collect()
}

#[test]
fn a_suite_is_shown_with_its_totals_tests_and_kills() {
    if !installed(browser::PROGRAM) {
        return;
    }
    let sandbox = Sandbox::with_models(&["cas_1.pl"]);
    (sandbox
        .run("generate cas_1.pl --operators paper --out suite")
        .exits(0))
    .prints("suite/report.html");
    let suite = sandbox.json("suite/suite.json");
    let tests = suite["tests"].as_array().unwrap();
    let (name, kills) = (
        tests[1]["name"].as_str().unwrap(),
        strings(&tests[1]["kills"]),
    );
    let victim = kills[0];

    let seen = Visit::default()
        .read("totals", ".total b")
        .click(".total", "conforming")
        .read("conforming", ".choices .size")
        .read("proof", ".details .remark")
        .click(".reset", "")
        .click(".tab", "Tests")
        .click(".test", name)
        .read("inputs", ".canvas .input text:not(.verdict)")
        .read("verdicts", ".canvas .verdict")
        .read("victims", ".victims .id")
        .click(".victims .mutant", "")
        .read("chosen", ".details h3")
        .click(".tab", "Kills")
        .read("rows", ".matrix .row .id")
        .read("killed", ".matrix .row:has(.kill:nth-of-type(2)) .id")
        .click(".tab", "Tests")
        .click(".victims .link", "")
        .read("marked", ".choices .size")
        .to(&sandbox, "suite/report.html", "");

    assert_eq!(seen["totals"], ["193", "7", "0", "0"]);
    assert_eq!(seen["conforming"], ["7 of 200"]);
    assert_eq!(
        seen["proof"],
        ["Proved: no test can tell it from the model."]
    );
    let steps = tests[1]["steps"].as_array().unwrap().iter();
    let sent = steps.filter_map(|it| Some(format!("? {}", it["input"]["label"].as_str()?)));
    let (mut sent, mut drawn) = (sent.collect::<Vec<_>>(), seen["inputs"].clone());
    sent.sort();
    drawn.sort();
    assert_eq!(drawn, sent);
    assert!(
        ["pass", "fail"]
            .iter()
            .all(|word| seen["verdicts"].iter().any(|it| it == word))
    );
    assert_eq!(seen["victims"], kills[..seen["victims"].len()]);
    assert_eq!(seen["chosen"], [victim]);
    let mut killed = seen["rows"].clone();
    killed.retain(|id| kills.contains(&id.as_str()));
    assert!(!killed.is_empty());
    assert_eq!(seen["killed"], killed);
    assert_eq!(seen["marked"], [format!("{} of 200", kills.len())]);
}

#[test]
fn a_mutant_is_shown_with_its_change_and_counterexample() {
    if !installed(browser::PROGRAM) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("lamp.pl", LAMP.replace('\n', "\r\n"));
    sandbox
        .run("analyze lamp.pl --operators paper --html lamp.html")
        .exits(0);
    let seen = Visit::default()
        .read("tabs", ".tab")
        .read("changed", ".source .changed")
        .read("difference", ".difference pre")
        .read("trace", ".trace code")
        .read("ending", ".ending > *")
        .read("counts", ".source .count")
        .click(".source .mark", "#=")
        .read("clicked", ".details h3")
        .enter("select", "guard-true")
        .read("guards", ".choices .id")
        .press(".choices .list", "ArrowDown")
        .read("next", ".details h3")
        .enter("input", "FADE")
        .read("found", ".choices .id")
        .enter("input", "no such thing")
        .read("nothing", ".details, .source .mark")
        .to(&sandbox, "lamp.html", "#mutants=glow-increment-2");

    assert_eq!(seen["tabs"], ["Mutants"]);
    assert_eq!(seen["changed"], ["2"]);
    let lines = [
        "glow::(light #= 1) => (light := 2),",
        "glow::(light #= 1) => (light := 0),",
    ];
    assert_eq!(seen["difference"], lines);
    assert_eq!(seen["trace"], ["press", "light := 1"]);
    let ending = "In the state|light = 1|The mutant can take|glow  light := 0|The model allows|glow  light := 2";
    assert_eq!(seen["ending"].join("|"), ending);
    assert_eq!(seen["counts"], ["≠4"; 3]);
    assert_eq!(seen["clicked"], ["press-invert-equality-1"]);
    assert_eq!(
        seen["guards"],
        [
            "press-guard-true-1",
            "glow-guard-true-1",
            "fade-guard-true-1"
        ]
    );
    assert_eq!(seen["next"], ["glow-guard-true-1"]);
    assert_eq!(seen["found"], ["fade-guard-true-1"]);
    assert_eq!(seen["nothing"], ["No mutant passes the filters."]);
}

#[test]
fn merged_shards_get_a_report_on_all_their_mutants() {
    if !installed(browser::PROGRAM) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("lamp.pl", LAMP);
    for shard in 0..2 {
        let options = format!("--operators paper --shard {shard}/2 --out part-{shard}");
        sandbox.run(&format!("generate lamp.pl {options}")).exits(0);
    }
    sandbox
        .run("merge part-0/suite.json part-1/suite.json --out all")
        .exits(0);
    let seen = (Visit::default().read("ids", ".choices .id")).to(&sandbox, "all/report.html", "");
    let suite = sandbox.json("all/suite.json");
    let ids = suite["mutants"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["id"].as_str().unwrap());
    assert_eq!(seen["ids"], ids.collect::<Vec<_>>());
}

#[test]
fn labels_stay_text() {
    const LABEL: &str = "</script><!--<script><b>&amp;";
    if !installed(browser::PROGRAM) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("<i>.pl", LAMP.replace("glow", &format!("'{LABEL}'")));
    sandbox.run("generate <i>.pl --out suite").exits(0);
    let seen = Visit::default()
        .read("title", "h1")
        .read("source", ".source .row > code")
        .enter("input", "press-guard-false")
        .read("allowed", ".ending .right code")
        .click(".killers .chip", "")
        .read("diagram", ".canvas text")
        .to(&sandbox, "suite/report.html", "");
    assert_eq!(seen["title"], ["<i>.pl"]);
    assert_eq!(seen["source"].join("\n"), sandbox.read("<i>.pl"));
    assert_eq!(seen["allowed"], [LABEL]);
    assert!(
        seen["diagram"].contains(&format!("! {LABEL}")),
        "{:?}",
        seen["diagram"]
    );
}

#[test]
fn ten_thousand_mutants_take_only_the_rows_in_sight() {
    const STATES: usize = 25;
    if !installed(browser::PROGRAM) {
        return;
    }
    let mut machine = "digraph {\n".to_owned();
    for (state, input) in (0..STATES).flat_map(|state| (0..16).map(move |input| (state, input))) {
        let target = (state + 3 * input + 1) % STATES;
        writeln!(
            machine,
            r#"s{state} -> s{target} [label="i{input} / o{state}"];"#
        )
        .unwrap();
    }
    let sandbox = Sandbox::new();
    sandbox.write("large.dot", machine + "}");
    let results = sandbox
        .run("analyze large.dot --html large.html --format json")
        .exits(0)
        .json();
    let seen = Visit::default()
        .read("size", ".choices .size")
        .scroll_to_end(".choices .list")
        .click(".choices .row:last-child", "")
        .read("last", ".details h3")
        .read("line", ".source .chosen .number")
        .read("rows", ".row")
        .to(&sandbox, "large.html", "");
    assert_eq!(seen["size"], ["10,000 of 10,000"]);
    assert_eq!(results["mutants"][9_999]["id"], seen["last"][0]);
    assert_eq!(seen["line"], ["401"]);
    assert!(seen["rows"].len() < 100, "{} rows", seen["rows"].len());
}

#[test]
fn the_report_refers_to_nothing_outside_itself() {
    let sandbox = Sandbox::new();
    sandbox.write("lamp.pl", LAMP);
    sandbox.run("analyze lamp.pl --html out/lamp.html").exits(0);
    let report = sandbox
        .read("out/lamp.html")
        .replace("http://www.w3.org/2000/svg", "");
    assert!(report.contains("default-src 'none'"));
    for reference in ["://", "src=", "href=", "url(", "\nimport "] {
        assert!(!report.contains(reference), "{reference}");
    }
}

#[test]
fn a_report_that_cannot_be_written_is_refused_before_the_analysis() {
    let sandbox = Sandbox::new();
    sandbox.write("lamp.pl", LAMP);
    for (file, cause) in [("lamp.pl", "it is an input"), (".", "it is a folder")] {
        let ran = sandbox.run(&format!("analyze lamp.pl --html {file}"));
        assert_eq!(ran.exits(2).complains(cause).stdout, "");
    }
    assert_eq!(sandbox.read("lamp.pl"), LAMP);
}
