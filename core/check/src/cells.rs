//! Representatives of overlapping ranges of arguments.

use mutact_ir::Interval;
use mutact_model::interpreter::{Effort, Exhausted};

/// Points of `whole`, so that any point of it lies in exactly the same `parts` as one of them.
pub(crate) fn representatives(
    whole: &[Interval],
    parts: &[&[Interval]],
    effort: &Effort,
) -> Result<Vec<Vec<i128>>, Exhausted> {
    let mut points = vec![Vec::new()];
    for (axis, range) in whole.iter().enumerate() {
        let edges = parts
            .iter()
            .flat_map(|part| [part[axis].lo, part[axis].hi + 1]);
        let mut starts: Vec<_> = edges
            .chain([range.lo])
            .filter(|&edge| range.contains(edge))
            .collect();
        starts.sort_unstable();
        starts.dedup();
        effort.spend(points.len() * starts.len() + parts.len() / 8)?;
        points = points
            .iter()
            .flat_map(|point| {
                starts
                    .iter()
                    .map(move |&start| [&point[..], &[start]].concat())
            })
            .collect();
    }
    Ok(points)
}
