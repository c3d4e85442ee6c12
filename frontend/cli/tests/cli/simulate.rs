//! `mutact simulate`: by hand, at random, along a counterexample, and as a server.

use serde_json::{Value, json};

use crate::support::{Ran, Sandbox};

const TILL: &str = r"
type(cents, X) :- X in 0..1000000000.
var([due], cents). state_def([due]). init([0]). input([pay]).
as :- actions(
    pay(N)::(due #= 0 #/\ N #> 0) => (due := N),
    receipt(N)::(due #> 0 #/\ N #= due) => (due := 0)
), dood([N:cents]:pay(N) [] [N:cents]:receipt(N)).";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with_models(&["cas_1.pl"]);
    sandbox.write("till.pl", TILL);
    sandbox
}

fn typing(arguments: &str, input: impl Into<Vec<u8>>) -> Ran {
    let sandbox = sandbox();
    let mut command = sandbox.command();
    Ran::of(command.args(arguments.split(' ')).write_stdin(input)).exits(0)
}

#[test]
fn events_are_chosen_by_number_or_by_name_and_can_be_undone() {
    let ran = typing("simulate till.pl", "pay(50)\n1\nu\nq\npay(7)\n");
    let expected = "\
start due = 0
   1  in   pay(1..1000000000)
   2  out  quiescence
> pay(50)
in    pay(50)                 due := 50
   1  out  receipt(50)
> 1
out   receipt(50)             due := 0
   1  in   pay(1..1000000000)
   2  out  quiescence
> u
state due = 50
   1  out  receipt(50)
> q
";
    assert!(ran.stdout.ends_with(expected), "{}", ran.stdout);
}

#[test]
fn a_slip_is_explained_and_changes_nothing() {
    typing(
        "simulate till.pl",
        &b"u\n9\npay(0)\npay(lots)\n\xff\ns\n1 25\n"[..],
    )
    .prints("there is nothing to undo")
    .prints("the menu has no number 9")
    .prints("`pay(0)` is not enabled here, but pay(1..1000000000) is")
    .prints("`lots` is not an integer")
    .prints("state due = 0")
    .prints("due := 25");
}

#[test]
fn a_random_walk_obeys_the_model_and_its_seed() {
    let sandbox = sandbox();
    let walk = |seed| {
        sandbox.run(&format!(
            "simulate till.pl --steps 30 --seed {seed} --format json"
        ))
    };
    let trace = walk(1).exits(0).json()["trace"].clone();
    assert_eq!(trace.as_array().unwrap().len(), 30);
    for pair in trace.as_array().unwrap().chunks(2) {
        let step = |label, args, due| json!({"events": [{"label": label, "args": args}], "state": {"due": due}});
        let paid = &pair[0]["state"]["due"];
        assert_eq!(
            pair,
            [
                step("pay", [paid], paid),
                step("receipt", [paid], &json!(0))
            ]
        );
    }
    assert_eq!(walk(1).json()["trace"], trace);
    assert_ne!(walk(2).json()["trace"], trace);
}

#[test]
fn a_walk_without_a_seed_tells_how_to_repeat_it() {
    let sandbox = sandbox();
    let first = sandbox.run("simulate cas_1.pl --steps 40").exits(0);
    let seed = first.stderr.split(' ').nth(2).unwrap();
    let again = sandbox.run(&format!("simulate cas_1.pl --steps 40 --seed {seed}"));
    assert_eq!(first.stdout.lines().count(), 41);
    assert_eq!(again.stdout, first.stdout);
}

#[test]
fn a_counterexample_of_check_is_followed_on_both_models() {
    let sandbox = sandbox();
    sandbox.write(
        "late.pl",
        sandbox.read("cas_1.pl").replace("T #= 20", "T #= 21"),
    );
    for relation in ["refinement", "ioco"] {
        let check = format!("check cas_1.pl late.pl --relation {relation} --format json");
        sandbox.write("check.json", sandbox.run(&check).exits(1).stdout);
        let follow = |model| sandbox.run(&format!("simulate {model} --trace check.json"));
        let original = follow("cas_1.pl").exits(0).prints("in    Lock");
        original
            .prints("forbids the witness: after(21)")
            .prints("outputs here: after(20)");
        follow("late.pl")
            .exits(0)
            .prints("allows the witness: after(21)");
        follow("till.pl")
            .exits(2)
            .complains("does not fit this model");
    }
}

#[test]
fn a_counterexample_of_analyze_is_chosen_by_its_mutant() {
    let sandbox = sandbox();
    let ran = sandbox
        .run("analyze till.pl --operators paper --format json")
        .exits(0);
    sandbox.write("all.json", &ran.stdout);
    let follow = "simulate till.pl --trace all.json";
    sandbox
        .run(follow)
        .exits(2)
        .complains("choose one with --mutant");
    let mut followed = 0;
    for mutant in ran.json()["mutants"].as_array().unwrap() {
        let ran = sandbox.run(&format!(
            "{follow} --mutant {}",
            mutant["id"].as_str().unwrap()
        ));
        if mutant["verdict"] == "nonconforming" {
            ran.exits(0).prints("forbids the witness");
            followed += 1;
        } else {
            ran.exits(2).complains("has no counterexample");
        }
    }
    assert!(followed > 0);
}

#[test]
fn a_served_model_ignores_what_it_has_not_enabled_and_outlives_bad_requests() {
    let pay = |amount| format!(r#"{{"op": "input", "label": "pay", "args": [{amount}]}}"#);
    let (observe, reset) = (r#"{"op": "observe"}"#, r#"{"op": "reset"}"#);
    let requests = [
        &pay(5),
        &pay(6),
        "hello",
        r#"{"op": "fly"}"#,
        observe,
        &pay(7),
        reset,
        observe,
    ];
    let ran = typing("simulate till.pl --serve", requests.join("\n"));
    let reply = |line| {
        let reply: Value = serde_json::from_str(line).unwrap();
        match reply["label"].as_str() {
            Some(label) => format!("{label}{}", reply["args"]),
            None => reply["ok"].to_string(),
        }
    };
    let replies: Vec<_> = ran.stdout.lines().map(reply).collect();
    assert_eq!(
        replies.join(" "),
        "true true false false receipt[5] true true quiescence[]"
    );
}

#[test]
fn bad_usage_is_named() {
    let sandbox = sandbox();
    for (options, complaint) in [
        ("--mutant none", "has no mutant `none`"),
        ("--format json", "add --seed or --steps"),
        ("--serve --steps 3", "cannot be used with"),
        ("--trace till.pl", "not a JSON document"),
    ] {
        sandbox
            .run(&format!("simulate till.pl {options}"))
            .exits(2)
            .complains(complaint);
    }
}
