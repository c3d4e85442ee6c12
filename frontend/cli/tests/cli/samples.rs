//! Models, solvers and ways to read results that several tests share.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, repository};

/// Two coins buy a ticket. Its mutants fail at several depths, and some conform.
pub const METER: &str = "\
type(coins, X) :- X in 0..3.
var([paid], coins). state_def([paid]). init([0]).
input([coin]).
as :- actions(
  coin::(paid #< 2) => (paid := paid + 1),
  ticket(N)::(paid #= 2 #/\\ N #= 1) => (paid := 0)
), dood(coin [] [N:coins]:ticket(N)).
";

/// A sandbox with `meter.pl`, and the starters `door.pl` and `turnstile.dot`.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("meter.pl", METER);
    sandbox.run("new door.pl").exits(0);
    sandbox.run("new turnstile.dot").exits(0);
    sandbox
}

pub fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("no list: {value}"))
}

/// The `field` of each of `items`, as text.
pub fn column(items: &Value, field: &str) -> Vec<String> {
    list(items).iter().map(|item| text(&item[field])).collect()
}

fn text(value: &Value) -> String {
    value
        .as_str()
        .map_or_else(|| value.to_string(), str::to_owned)
}

/// Each mutant's id with its depth, or with its verdict if it has no depth.
pub fn outcomes(results: &Value) -> Vec<(String, String)> {
    let outcome = |it: &Value| {
        (
            text(&it["id"]),
            text(it.get("depth").unwrap_or(&it["verdict"])),
        )
    };
    list(&results["mutants"]).iter().map(outcome).collect()
}

/// How many mutants have each of the [`outcomes`].
pub fn histogram(results: &Value) -> Value {
    let mut counts = BTreeMap::<_, usize>::new();
    for (_, outcome) in outcomes(results) {
        *counts.entry(outcome).or_default() += 1;
    }
    serde_json::to_value(counts).unwrap()
}

/// The names in a folder of the sandbox, sorted.
pub fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = names.collect();
    names.sort();
    names
}

/// The `sh` blocks of a page in `docs/`.
pub fn scripts_in(page: &str) -> Vec<String> {
    let page = fs::read_to_string(repository("docs").join(page)).unwrap();
    let blocks = page.split("```sh\n").skip(1);
    blocks
        .map(|it| it.split_once("```").unwrap().0.to_owned())
        .collect()
}

/// Writes a solver that runs `on_check` for each query, and gives the option that chooses it.
pub fn scripted_solver(sandbox: &Sandbox, on_check: &str) -> &'static str {
    install(
        sandbox,
        &format!(
            r#"while read -r line; do case $line in
                 "(check-sat"*) {on_check};;
                 "(get-"*) echo "()";;
               esac; done"#
        ),
    )
}

/// As [`scripted_solver`], for Z3 with `fault` in place of its answer to query `number` of a whole run.
pub fn faulty_z3(sandbox: &Sandbox, number: usize, fault: &str) -> &'static str {
    sandbox.write("queries", "0\n");
    install(
        sandbox,
        &format!(
            r#"exec 3>&1
               while read -r line; do
                 case $line in "(check-sat"*)
                   read -r n < queries; echo $((n + 1)) > queries
                   if [ $((n + 1)) = {number} ]; then {{ {fault}; }} >&3; continue; fi;;
                 esac
                 printf '%s\n' "$line"
               done | z3 -in"#
        ),
    )
}

fn install(sandbox: &Sandbox, script: &str) -> &'static str {
    sandbox.write("solver.sh", format!("#!/bin/sh\n{script}\n"));
    // A program that this process wrote could still be open in a child of another test's thread.
    sandbox.shell("install solver.sh solver").exits(0);
    "--solver-command ./solver"
}
