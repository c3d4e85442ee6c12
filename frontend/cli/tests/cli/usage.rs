//! Finding one's way: help, mistakes in the arguments, `new`, `backends`, completions and the manual.

use std::fs;

use crate::samples::{self, column, list, scripts_in};
use crate::support::{Ran, Sandbox, repository};

fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run("--help").exits(0).prints("Examples:").stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = lines.map_while(|line| line.split_whitespace().next());
    names
        .filter(|name| *name != "help")
        .map(str::to_owned)
        .collect()
}

#[test]
fn every_command_has_examples_and_stands_in_the_manual() {
    let sandbox = Sandbox::new();
    let manual = fs::read_to_string(repository("docs/commands.md")).unwrap();
    let commands = commands(&sandbox);
    assert!(commands.iter().any(|it| it == "generate"), "{commands:?}");
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).exits(0).stdout;
        let (_, examples) = help.split_once("Examples:").expect(&command);
        assert!(examples.contains(&format!("mutact {command}")), "{command}");
        assert!(manual.contains(&format!("| `{command}")), "{command}");
    }
}

#[test]
fn the_commands_in_the_manual_run() {
    let scripts = scripts_in("commands.md");
    assert!(scripts.len() > 5);
    Sandbox::new().shell(&scripts.concat()).exits(0);
}

#[test]
fn bad_arguments_exit_2_and_say_what_is_expected() {
    let sandbox = samples::sandbox();
    for (arguments, complaint) in [
        ("", "Usage"),
        ("analyse meter.pl", "analyze"),
        ("generate meter.pl", "--out"),
        ("analyze meter.pl --backend cadicle", "cadical"),
        ("analyze meter.pl --backend smtlib", "--solver-command"),
        ("analyze meter.pl --backend z3 --portfolio z3", "not chosen"),
        ("analyze meter.pl --operators guard", "guard-true"),
        ("analyze meter.pl --jobs 0", "at least 1"),
        ("analyze meter.pl --timeout -1", "positive number"),
        ("analyze meter.pl --timeout nan", "positive number"),
        ("analyze meter.pl --max-depth -1", "at least 0"),
        ("analyze meter.pl --shard 4/4", "count from 0"),
        ("analyze meter.pl --shard 0/0", "K/N"),
        ("analyze meter.pl --journal door.pl", "holds something else"),
        ("compare meter.pl --backends cadical,minion", "varisat"),
        (
            "compare meter.pl --backends cadical --csv meter.pl",
            "it is an input",
        ),
    ] {
        assert_eq!(
            sandbox.run(arguments).exits(2).complains(complaint).stdout,
            ""
        );
    }
}

#[test]
fn the_starters_have_no_slips_and_every_faulty_mutant_dies() {
    let sandbox = samples::sandbox();
    for model in ["door.pl", "turnstile.dot"] {
        assert_eq!(sandbox.run(&format!("lint {model}")).exits(0).stderr, "");
        let ran = sandbox.run(&format!("generate {model} --out suite --format json"));
        let summary = &ran.exits(0).json()["summary"];
        assert!(
            summary["killed"] != 0 && summary["survived"] == 0,
            "{summary}"
        );
    }
}

#[test]
fn new_never_writes_over_a_file() {
    let sandbox = Sandbox::new();
    sandbox
        .run("new")
        .exits(0)
        .prints("mutact generate model.pl");
    sandbox.write("model.pl", "mine");
    sandbox.run("new").exits(2).complains("exists already");
    assert_eq!(sandbox.read("model.pl"), "mine");
}

#[test]
fn a_missing_solver_comes_with_advice() {
    let sandbox = samples::sandbox();
    let without_z3 = |arguments: &str| {
        let mut command = sandbox.command();
        Ran::of(
            command
                .env("MUTACT_Z3", "./absent")
                .args(arguments.split(' ')),
        )
    };
    let document = without_z3("backends --format json").exits(0).json();
    let backends = &document["backends"];
    assert_eq!(column(backends, "name")[..3], ["cadical", "varisat", "z3"]);
    assert_eq!(
        column(backends, "installed")[..3],
        ["true", "true", "false"]
    );
    assert!(list(backends)[0]["version"].is_string());
    without_z3("backends").exits(0).prints("apt install z3");
    without_z3("analyze meter.pl --backend z3")
        .exits(2)
        .complains("apt install z3");
}

#[test]
fn completions_offer_commands_and_backends() {
    let sandbox = Sandbox::new();
    for shell in ["zsh", "fish"] {
        sandbox
            .run(&format!("completions {shell}"))
            .exits(0)
            .prints("varisat");
    }
    let ran = sandbox.shell(
        r#"eval "$(mutact completions bash)"
           COMP_WORDS=(mutact analyze --backend var) COMP_CWORD=3
           _mutact mutact var --backend
           echo "${COMPREPLY[@]}""#,
    );
    assert_eq!(ran.exits(0).stdout, "varisat\n");
}
