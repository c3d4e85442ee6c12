//! Results as text: a line for each mutant, then the summary.

use std::fmt;

use mutact_check::Verdict;

use super::{MutantResult, Results, Summary};
use crate::output::table::Align::{Left, Right};
use crate::output::table::{Cell, Table};
use crate::output::text::{FAINT, plain};

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::with_headings(&[
            ("mutant", Left),
            ("verdict", Left),
            ("depth", Right),
            ("line", Right),
            ("change", Left),
        ]);
        self.mutants.iter().for_each(|it| table.row(row(it)));
        if !self.mutants.is_empty() {
            writeln!(f, "{table}")?;
        }
        let header = &self.header;
        write!(f, "{} under {}", plain(&header.model), header.relation)?;
        if let Some(shard) = header.shard {
            write!(f, ", shard {shard}")?;
        }
        let (engine, backend) = (plain(&header.engine), plain(&header.backend));
        writeln!(f, " (engine {engine}, backend {backend})")?;
        Summary::of(self).fmt(f)
    }
}

fn row(mutant: &MutantResult) -> [Cell; 5] {
    let (description, decision) = (&mutant.description, &mutant.decision);
    [
        Cell::new(&description.id),
        Cell::styled(decision.style(), decision.verdict.name()),
        decision.depth().map_or_else(|| Cell::new(""), Cell::new),
        Cell::styled(FAINT, description.line),
        match &decision.verdict {
            Verdict::Unknown(why) => {
                let reason = why.reason.lines().next().unwrap_or_default();
                Cell::new(format!("{} ({reason})", description.change))
            }
            _ => Cell::new(&description.change),
        },
    ]
}
