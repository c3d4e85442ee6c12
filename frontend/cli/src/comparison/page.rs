//! A comparison as one HTML file that needs no network and no scripts.

use std::slice;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::table::COLUMNS;
use super::{Comparison, Contest};
use crate::output::table::Align;
use crate::output::text::plain;

impl Comparison {
    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { "Backends compared" }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    h1 { "Backends compared" }
                    (self.agreement())
                    (self.table())
                    (self.plots())
                    (self.versions())
                }
            }
        };
        page.into_string() + "\n"
    }

    fn agreement(&self) -> Markup {
        html! {
            p.conclusion.wrong[!self.agrees()] { (self.conclusion()) }
            @if !self.agrees() {
                ul {
                    @for disagreement in self.contests.iter().flat_map(Contest::disagreements) {
                        li { (plain(&disagreement.to_string())) }
                    }
                }
            }
        }
    }

    fn table(&self) -> Markup {
        html! {
            div.wide {
                table {
                    thead {
                        tr {
                            @for (heading, align) in COLUMNS {
                                th.number[align == Align::Right] { (heading) }
                            }
                        }
                    }
                    @for contest in &self.contests {
                        tbody {
                            @for row in contest.rows() {
                                tr.wrong[row.refuted > 0] {
                                    @for (text, (_, align)) in row.cells().iter().zip(COLUMNS) {
                                        td.number[align == Align::Right] { (plain(text)) }
                                    }
                                }
                            }
                        }
                    }
                }
            }
            p.note {
                "Times are sums over the mutants (" (self.settings()) "): to find the mutated action, "
                "and to reach an unsafe state. Agreement counts the verdicts that no other backend "
                "refutes, out of those that could be compared."
            }
        }
    }

    fn plots(&self) -> Markup {
        html! {
            @if self.contests.len() > 1 {
                h2 { "All models" }
                (self.cactus(&self.contests))
            }
            @for contest in &self.contests {
                h2 { (plain(contest.model())) " " small { (contest.subject()) } }
                (self.cactus(slice::from_ref(contest)))
            }
            p.note { "A lower line is faster. A line that ends early leaves mutants undecided." }
        }
    }

    fn versions(&self) -> Markup {
        html! {
            h2 { "Versions" }
            table {
                tr { th { "mutact" } td { (env!("CARGO_PKG_VERSION")) } }
                @for backend in &self.backends {
                    tr {
                        th { (plain(&backend.name)) }
                        td { (plain(backend.version.as_deref().unwrap_or("unknown"))) }
                    }
                }
            }
        }
    }
}
