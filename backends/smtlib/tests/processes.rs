//! Finding, reusing and ending solver processes.
//!
//! Tests that need an environment of their own, or to be killed, run this program again as `host`.

mod common;

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use common::Fake;
use mutact_ir::{Answer, BackendFactory, Deadline, Terms};
use mutact_smtlib::{Encoding, SmtLib, Solver, Z3};
use rustix::process::{Pid, Signal, kill_process};

/// A wrapper that is deaf to polite signals, around a solver that thinks for ever.
const STUBBORN: &str = "trap '' INT TERM HUP; sleep 600 & echo $$ $! > new; mv new pids; wait";

#[test]
#[ignore = "the other tests run it"]
fn host() {
    let factory = match std::env::var("HOST_COMMAND") {
        Ok(command) => SmtLib::command(&command),
        Err(_) => SmtLib::new(Z3, Encoding::BitVectors),
    };
    let check = |mut backend: Box<dyn mutact_ir::Backend>| {
        backend.check(&Terms::new(), &[], &Deadline::never())
    };
    assert_eq!(factory.create().and_then(check), Ok(Answer::Sat));
}

fn host_command() -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--exact", "host"]);
    command
}

fn eventually<T>(what: &str, probe: impl Fn() -> Option<T>) -> T {
    let pause = || std::thread::sleep(Duration::from_millis(10));
    let found = (0..6000).find_map(|_| {
        pause();
        probe()
    });
    found.unwrap_or_else(|| panic!("it never happened that {what}"))
}

fn assert_all_end(pids: &str) {
    for pid in pids.split_whitespace() {
        eventually("the solver ended", || {
            let status = Command::new("ps").args(["-o", "stat=", "-p", pid]).output();
            // A zombie has ended, and waits only for init to notice.
            matches!(status.unwrap().stdout.trim_ascii(), [] | [b'Z', ..]).then_some(())
        });
    }
}

#[test]
fn no_solver_outlives_a_host_that_is_killed() {
    for signal in [Signal::TERM, Signal::KILL] {
        let fake = Fake::new(STUBBORN);
        let mut command = host_command();
        command
            .env("HOST_COMMAND", fake.command())
            .stdout(Stdio::null());
        let mut host = command.spawn().unwrap();
        let pids = eventually("the solver started", || {
            fs::read_to_string(fake.path("pids")).ok()
        });
        kill_process(Pid::from_child(&host), signal).unwrap();
        assert!(!host.wait().unwrap().success());
        assert_all_end(&pids);
    }
}

#[test]
fn a_solver_that_runs_out_of_time_is_ended() {
    let fake = Fake::new(STUBBORN);
    let pids = fake.path("pids");
    let started = Deadline::never().or_when(move || pids.exists());
    let mut backend = fake.factory().create().unwrap();
    assert_eq!(
        backend.check(&Terms::new(), &[], &started),
        Ok(Answer::out_of_time())
    );
    assert_all_end(&fs::read_to_string(fake.path("pids")).unwrap());
}

#[test]
fn a_thread_reuses_its_process_and_ends_it_with_itself() {
    let fake = Fake::new(
        r#"echo $$ >> pids
        while read -r line; do case $line in
            "(reset)") echo reset >> log;;
            "(check-sat)") echo check >> log; echo sat;;
        esac; done"#,
    );
    let script: &str = fake.path("solver").display().to_string().leak();
    let solver = Solver {
        name: "fake",
        program: "/bin/sh",
        arguments: vec![script].leak(),
        install: "",
    };
    let thread = std::thread::spawn(move || {
        for _ in 0..3 {
            let mut backend = SmtLib::new(solver, Encoding::Integers).create().unwrap();
            assert_eq!(
                backend.check(&Terms::new(), &[], &Deadline::never()),
                Ok(Answer::Sat)
            );
        }
    });
    thread.join().unwrap();
    let log = fs::read_to_string(fake.path("log")).unwrap();
    assert!(
        log.starts_with("check\nreset\ncheck\nreset\ncheck\n"),
        "{log}"
    );
    let pids = fs::read_to_string(fake.path("pids")).unwrap();
    assert_eq!(pids.lines().count(), 1);
    assert_all_end(&pids);
}

#[test]
fn a_missing_solver_says_how_to_get_it() {
    for (variable, expected) in [
        (
            "",
            "`z3` is not on PATH; run `apt install z3`, or set MUTACT_Z3",
        ),
        ("/no/z3", "MUTACT_Z3 is `/no/z3`, which is not a program"),
        ("/bin/sh", "z3 ended without an answer"),
    ] {
        let mut command = host_command();
        let output = command
            .env("PATH", "/no")
            .env("MUTACT_Z3", variable)
            .output();
        let printed = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(printed.contains(expected), "{printed}");
    }
}
