//! Joins the results of `analyze --shard`.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use super::Merge;
use super::parts::{self, Part};
use crate::exit::{Failure, Status};
use crate::options::Shard;
use crate::output::files;
use crate::output::text::join;
use crate::results::{Header, Results};

impl Part for Results {
    fn shard(&self) -> Option<Shard> {
        self.header.shard
    }

    fn difference(&self, other: &Self) -> Option<&'static str> {
        let (this, other) = (&self.header, &other.header);
        [
            (this.operators != other.operators, "other --operators"),
            (
                this.fingerprint != other.fingerprint,
                "another model, or other mutants,",
            ),
            (this.relation != other.relation, "another --relation"),
            (this.max_depth != other.max_depth, "another --max-depth"),
        ]
        .into_iter()
        .find_map(|(differs, what)| differs.then_some(what))
    }
}

impl Merge {
    pub(super) fn merge_results(&self, parts: Vec<(&Path, Results)>) -> Result<Status, Failure> {
        for (path, part) in &parts {
            if part
                .mutants
                .iter()
                .any(|it| it.status() == Status::Interrupted)
            {
                let cause = "its run was interrupted; finish it with --resume";
                return Err(Failure::file("merge", path, cause));
            }
        }
        let inputs: Vec<_> = parts.iter().map(|&(path, _)| path).collect();
        let results = joined(parts::in_order(parts)?)?;
        if let Some(path) = &self.out {
            files::prepare_result(path, &inputs)?;
            files::write_json(path, &results)?;
        }
        results.print(self.output.format)?;
        Ok(results.conclude())
    }
}

/// Deals the mutants back into the order of an undivided run.
fn joined(parts: Vec<Results>) -> Result<Results, Failure> {
    let all = |field: fn(&Header) -> &String| {
        let names: BTreeSet<_> = parts.iter().map(|it| field(&it.header)).collect();
        join(names, ", ")
    };
    let header = Header {
        engine: all(|it| &it.engine),
        backend: all(|it| &it.backend),
        shard: None,
        ..parts[0].header.clone()
    };
    let elapsed = parts.iter().map(|it| it.elapsed).max().unwrap_or_default();
    let (count, total) = (parts.len(), parts.iter().map(|it| it.mutants.len()).sum());

    let mut hands: Vec<_> = parts.into_iter().map(|it| it.mutants.into_iter()).collect();
    let mutants = (0..total).map(|number| hands[number % count].next());
    let mutants: Vec<_> = (mutants.collect::<Option<_>>())
        .ok_or_else(|| Failure::input("mutants are missing from one of the shards"))?;
    let mut seen = HashSet::new();
    if let Some(id) = (mutants.iter().map(|it| &it.description.id)).find(|&id| !seen.insert(id)) {
        return Err(Failure::input(format!("the mutant `{id}` is given twice")));
    }
    Ok(Results {
        header,
        mutants,
        elapsed,
    })
}
