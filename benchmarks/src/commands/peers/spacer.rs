//! Z3's Spacer, on Horn clauses with a query for each mutant.

use std::path::Path;

use anyhow::{Result, ensure};

use super::claims::{Attempt, Claim, Problem, whole_lines};

pub const FILE: &str = "problem.smt2";

pub fn attempt(z3: &Path, problem: &Problem) -> Result<Attempt> {
    let job = (problem.job(z3)).with([&format!("-T:{}", problem.whole_seconds()), FILE]);
    let usage = job.run()?;
    let log = job.output()?;
    let lines: Vec<_> = whole_lines(&log).collect();
    let mut claims = Vec::new();
    for (index, (reply, mutant)) in lines.chunks_exact(2).zip(problem.verdicts).enumerate() {
        match reply[1] {
            "sat" => claims.push((index, Claim::Conforming)),
            "unsat" => claims.push((index, Claim::Nonconforming)),
            _ => continue,
        }
        ensure!(
            reply[0] == mutant.id,
            "Z3 prints `{}` in place of `{}`",
            reply[0],
            mutant.id
        );
    }
    ensure!(
        !log.contains("(error"),
        "Z3 does not accept the problem:\n{log}"
    );
    problem.check("Spacer", &claims)?;
    Attempt::of(&job, usage, claims.len(), problem.verdicts.len())
}
