//! `mutact generate`.

use crate::support::Sandbox;

#[test]
fn the_car_alarm_gets_a_small_suite_that_kills_every_faulty_mutant() {
    let sandbox = Sandbox::with_models(&["cas_1.pl"]);
    let ran = sandbox.run("generate cas_1.pl --operators paper --out suite --format json");
    let summary = &ran.exits(0).json()["summary"];
    assert_eq!(summary["killed"], 193);
    assert_eq!(summary["conforming"], 7);
    let tests = sandbox.json("suite/suite.json")["tests"].as_array().unwrap().len();
    assert_eq!(summary["tests"], tests);
    assert!(tests <= 30, "{tests} tests");
}
