//! The models of the repository, and what independent implementations found for their mutants.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use mutact_check::Relation;
use serde::Deserialize;

/// The models whose suites take seconds at most to generate.
pub const QUICK_TO_TEST: [&str; 5] = [
    "door_lock.dot",
    "cas_1.pl",
    "cas_1000.pl",
    "kiln.pl",
    "ledger.pl",
];

/// The depth of a mutant's shortest counterexample, or `None` if it conforms.
pub type Depth = Option<usize>;

#[derive(Deserialize)]
struct Figures {
    models: Vec<String>,
    relation: Relation,
    /// How many `paper` mutants have each depth, or conform.
    mutants: BTreeMap<String, usize>,
}

/// The file `name` in `models/`.
pub fn shipped(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent();
    root.unwrap_or(Path::new("..")).join("models").join(name)
}

/// The name of `model` in a table.
pub fn title(model: &Path) -> String {
    let stem = model.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// Checks the depths of all `paper` mutants of `model`, and tells whether it has figures to check.
pub fn check_figures(
    model: &Path,
    relation: Relation,
    depths: impl IntoIterator<Item = Depth>,
) -> Result<bool> {
    let all: Vec<Figures> = serde_json::from_str(include_str!("../expected.json"))?;
    let fits = |it: &Figures| {
        it.relation == relation && it.models.iter().any(|name| shipped(name) == model)
    };
    let Some(expected) = all.into_iter().find(fits) else {
        return Ok(false);
    };
    let mut found = BTreeMap::new();
    for depth in depths {
        let key = depth.map_or("conforming".to_owned(), |depth| depth.to_string());
        *found.entry(key).or_default() += 1;
    }
    ensure!(
        found == expected.mutants,
        "{} under {relation} has the depths {found:?}, and should have {:?}",
        title(model),
        expected.mutants
    );
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_wrong_depth_is_noticed() {
        let counts = [22, 15, 5, 10, 7, 4, 1].into_iter().enumerate();
        let found = counts.flat_map(|(depth, count)| vec![Some(depth); count]);
        let mut depths: Vec<_> = found.chain([None; 17]).collect();
        let check = |name, depths: &[Depth]| {
            check_figures(&shipped(name), Relation::Refinement, depths.to_vec())
        };
        assert!(check("ledger.pl", &depths).unwrap());
        depths[0] = Some(1);
        assert!(check("ledger.pl", &depths).is_err());
        assert!(!check("lift.pl", &depths).unwrap());
    }
}
