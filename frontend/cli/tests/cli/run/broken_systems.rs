//! Systems that crash, hang or answer nonsense.

use super::{coin_suite, run_against, verdicts};

/// `command` must break the first test with `error`, and the second must pass after a restart.
#[track_caller]
fn assert_breaks(options: &str, command: &str, error: &str) {
    let sandbox = coin_suite(&["first", "second"]);
    let options = format!("{options} --format json");
    let ran = run_against(&sandbox, &options, &[command, "show heads"]).exits(4);
    assert_eq!(verdicts(&ran), ["inconclusive 1", "pass 1"], "{command}");
    let reported = ran.json()["tests"][0]["error"].as_str().unwrap().to_owned();
    assert!(reported.contains(error), "{command}: {reported}");
    assert_eq!(sandbox.read("starts").lines().count(), 2, "{command}");
}

#[test]
fn a_crash_is_reported_with_its_last_words() {
    assert_breaks(
        "",
        "exit 3",
        "ended (exit status: 3) without answering {\"op\":\"observe\"}",
    );
    assert_breaks("", "kill -s KILL $$", "SIGKILL");
    assert_breaks(
        "",
        "echo out of coins >&2; exit",
        "ends with:\n  out of coins",
    );
    assert_breaks("", "printf half; exit", "it wrote `half` with no line end");
    assert_breaks("", "sleep 600 & exit 1", "ended (exit status: 1)");
}

#[test]
fn a_hang_ends_at_the_limit() {
    assert_breaks(
        "--reply-timeout 2",
        "sleep 600",
        "within 2 s; does it flush",
    );
}

#[test]
fn chatter_does_not_put_the_limit_off() {
    assert_breaks(
        "--reply-timeout 2",
        "while echo; do sleep 0.1; done",
        "within 2 s",
    );
}

#[test]
fn a_closed_output_is_noticed() {
    assert_breaks("", "exec >&-; sleep 600", "closed its output");
}

#[test]
fn nonsense_is_never_an_output() {
    for (command, error) in [
        ("echo heads", "with `heads`: that is not one JSON object"),
        (
            r"printf '\377\033[2J\n'",
            r"\u{1b}[2J`: that is not one JSON object",
        ),
        (r#"echo '{"ok": true}'"#, "needs a \"label\""),
        (r#"echo '{"ok": false, "error": "jammed"}'"#, "jammed"),
        (
            r#"echo '{"label": "heads", "args": [0.5]}'"#,
            "list of integers",
        ),
        (
            r#"echo '{"label": "heads", "args": [9223372036854775808]}'"#,
            "64 signed bits",
        ),
        ("cat /dev/zero", "a line of over 1 MiB"),
    ] {
        assert_breaks("", command, error);
    }
}

#[test]
fn a_surplus_line_is_not_taken_for_the_next_reply() {
    let twice = r#"printf '{"label": "tails"}\n{"ok": true}\n'"#;
    let sandbox = coin_suite(&["only"]);
    let ran = run_against(&sandbox, "", &[twice, "show heads"]);
    ran.exits(4).prints("wrote `{\"ok\": true}` unasked");
}

#[test]
fn an_error_is_told_once_and_fail_fast_stops_at_it() {
    let sandbox = coin_suite(&["first", "second"]);
    let ran = sandbox.run("run suite.json -- false").exits(4);
    ran.prints("error first: the system ended")
        .prints("error second: the same error again")
        .prints("2 broke the system");
    let ran = sandbox.run("run suite.json --fail-fast -- false");
    ran.exits(4).prints("1 broke the system, 1 not run");
}
