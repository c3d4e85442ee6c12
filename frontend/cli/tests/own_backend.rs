//! A crate outside mutact registers a SAT solver of its own, and gets the whole command line.
//!
//! This program is both that crate's binary and the test that runs it.

use std::process::{Command, ExitCode};
use std::{env, fs};

use mutact::backend::{
    Answer, Backend, BackendError, BackendFactory, BitBlaster, Deadline, Registry, SatSolver,
};
use serde_json::Value;

/// Set where this program is to be the command line.
const AS_MUTACT: &str = "OWN_BACKEND_AS_MUTACT";

const MODEL: &str = "
    type(count, X) :- X in 0..3.
    var([n], count). state_def([n]). init([0]).
    as :- actions(up::(n #< 2) => (n := n + 1)), dood(up).";

struct Naive;

impl BackendFactory for Naive {
    fn name(&self) -> &'static str {
        "naive"
    }

    fn version(&self) -> Result<String, BackendError> {
        Ok("1962".to_owned())
    }

    fn create(&self) -> Result<Box<dyn Backend>, BackendError> {
        Ok(Box::new(BitBlaster::new(Backtracking::default())))
    }
}

#[derive(Default)]
struct Backtracking {
    clauses: Vec<Vec<i32>>,
    chosen: Vec<i32>,
}

impl Backtracking {
    /// Whether the chosen literals extend to a solution. It works on the tightest open clause first.
    fn extend(&mut self) -> bool {
        let is_open = |clause: &&Vec<i32>| !clause.iter().any(|it| self.chosen.contains(it));
        let choices = |clause: &Vec<i32>| -> Vec<i32> {
            let literals = clause.iter().copied();
            literals.filter(|it| !self.chosen.contains(&-it)).collect()
        };
        let open = self.clauses.iter().filter(is_open).map(choices);
        let Some(choices) = open.min_by_key(Vec::len) else {
            return true;
        };
        for literal in choices {
            self.chosen.push(literal);
            if self.extend() {
                return true;
            }
            self.chosen.pop();
        }
        false
    }
}

impl SatSolver for Backtracking {
    fn add_clause(&mut self, clause: &[i32]) {
        self.clauses.push(clause.to_vec());
    }

    fn solve(&mut self, assumptions: &[i32], _: &Deadline) -> Result<Answer, BackendError> {
        let asserted = self.clauses.len();
        self.clauses.extend(assumptions.iter().map(|&it| vec![it]));
        self.chosen.clear();
        let is_satisfiable = self.extend();
        self.clauses.truncate(asserted);
        Ok(if is_satisfiable {
            Answer::Sat
        } else {
            Answer::Unsat
        })
    }

    fn value(&self, variable: i32) -> bool {
        self.chosen.contains(&variable)
    }
}

fn main() -> ExitCode {
    if env::var_os(AS_MUTACT).is_some() {
        let mut registry = Registry::builtin();
        registry.register(Naive);
        return mutact::run_cli(registry);
    }

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model.pl"), MODEL).unwrap();
    let run = |arguments: &str| {
        let mut command = Command::new(env::current_exe().unwrap());
        command
            .env(AS_MUTACT, "1")
            .env("XDG_CACHE_HOME", folder.path());
        command.current_dir(&folder).args(arguments.split(' '));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{arguments}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(run("backends").contains("1962"));
    assert!(run("completions fish").contains("naive"));
    assert!(run("analyze model.pl --backend naive --engine paper").contains("backend naive"));

    let comparison = run("compare model.pl --backends cadical,naive --format json");
    let naive = &serde_json::from_str::<Value>(&comparison).unwrap()["runs"][1];
    assert_eq!(naive["compared"], naive["mutants"]);
    assert!(
        naive["solver_calls"] != 0 && naive["nonconforming"] != 0,
        "{naive}"
    );
    println!("a backend of another crate has the whole command line ... ok");
    ExitCode::SUCCESS
}
