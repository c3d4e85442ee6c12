//! The table of a comparison, which the terminal and the page share.

use std::fmt;
use std::time::Duration;

use super::Comparison;
use super::contest::{Contest, Row};
use crate::output::table::Align::{self, Left, Right};
use crate::output::table::{Cell, Table};
use crate::output::text::{BAD, GOOD, STRONG, count, paint, time};

pub const COLUMNS: [(&str, Align); 10] = [
    ("model", Left),
    ("backend", Left),
    ("find", Right),
    ("reach", Right),
    ("total", Right),
    ("solver calls", Right),
    ("slowest", Right),
    ("mutant", Left),
    ("undecided", Right),
    ("agreement", Right),
];

impl Row<'_> {
    /// The text under each of [`COLUMNS`].
    pub fn cells(&self) -> [String; COLUMNS.len()] {
        let time = |seconds| time(Duration::from_secs_f64(seconds));
        [
            self.model.to_owned(),
            self.backend.to_owned(),
            time(self.find_seconds),
            time(self.reach_seconds),
            time(self.total_seconds),
            self.solver_calls.to_string(),
            time(self.slowest_seconds),
            self.slowest_mutant.unwrap_or_default().to_owned(),
            self.undecided.to_string(),
            format!("{}/{}", self.compared - self.refuted, self.compared),
        ]
    }
}

impl Contest {
    /// "200 mutants under refinement"
    pub fn subject(&self) -> String {
        let first = &self.runs()[0];
        let mutants = count(first.mutants.len(), "mutant");
        format!("{mutants} under {}", first.header.relation)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::with_headings(&COLUMNS);
        for row in self.contests.iter().flat_map(Contest::rows) {
            let style = if row.refuted > 0 {
                BAD
            } else {
                anstyle::Style::new()
            };
            table.row(row.cells().map(|text| Cell::styled(style, text)));
        }
        writeln!(f, "{table}")?;
        let mut subjects = Table::new([Left; 2]);
        for contest in &self.contests {
            subjects.row([
                Cell::styled(STRONG, contest.model()),
                Cell::new(contest.subject()),
            ]);
        }
        writeln!(
            f,
            "{subjects}Times are sums over the mutants ({}).",
            self.settings()
        )?;
        let style = if self.agrees() { GOOD } else { BAD };
        writeln!(f, "{}", paint(style, self.conclusion()))
    }
}
