//! The HTML report: one file that holds its data as JSON, and a script that shows it.

mod counterexamples;
mod data;
mod diagram;
mod edit;
mod texts;

use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use mutact_testing::Suite;

use crate::analysis::{Analysis, Mutant};
use crate::exit::Failure;
use crate::input::Loaded;
use crate::output::files;
use crate::output::text::plain;
use crate::results::Results;

use data::Data;

/// The name of a report beside its suite.
pub const FILE_NAME: &str = "report.html";

/// The browser itself keeps the page from loading anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLE: &str = include_str!("page/report.css");
/// Each comes after those that it imports.
const MODULES: [&str; 12] = [
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/state.js"),
    include_str!("page/list.js"),
    include_str!("page/filters.js"),
    include_str!("page/source.js"),
    include_str!("page/details.js"),
    include_str!("page/mutants.js"),
    include_str!("page/diagram.js"),
    include_str!("page/tests.js"),
    include_str!("page/kills.js"),
    include_str!("page/main.js"),
];

/// A model, its mutants, and what became of each.
pub struct Report<'a> {
    pub original: &'a Loaded,
    pub mutants: &'a [Mutant],
    pub findings: Findings<'a>,
}

#[derive(Clone, Copy)]
pub enum Findings<'a> {
    Verdicts(&'a Results),
    /// A merged suite comes without the verdicts behind it.
    Suite(&'a Suite, Option<&'a Results>),
}

impl<'a> Report<'a> {
    pub fn of(analysis: &'a Analysis, findings: Findings<'a>) -> Self {
        Self {
            original: &analysis.original,
            mutants: &analysis.mutants,
            findings,
        }
    }

    pub fn write(&self, path: &Path) -> Result<(), Failure> {
        let data = serde_json::to_string(&Data::of(self)).map_err(Failure::broken)?;
        files::write(path, page(self.original.source.name(), &data).into_string())
    }
}

fn page(model: &str, data: &str) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (plain(model)) " · mutact" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                noscript { "This report needs JavaScript." }
                // Without a `<`, no label can end the element.
                script #data type="application/json" { (PreEscaped(data.replace('<', r"\u003c"))) }
                script type="module" { (PreEscaped(script())) }
            }
        }
    }
}

/// The modules as one. For that, their top-level names differ and each import takes one line.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|it| it.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
