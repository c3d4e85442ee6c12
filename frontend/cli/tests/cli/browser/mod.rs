//! Opens a report in headless Chromium, acts on it, and reads what it shows.

use std::collections::HashMap;

use assert_cmd::Command;
use serde::{Deserialize, Serialize};

use crate::support::{PATIENCE, Ran, Sandbox};

pub const PROGRAM: &str = "chromium";

/// Chromium's sandbox does not start as root, which CI often is. The rest keeps it off the network.
const FLAGS: [&str; 8] = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--user-data-dir=profile",
    "--window-size=1400,900",
    "--dump-dom",
];

/// Things to do on a page, one after the other. Elements are given by CSS selectors.
#[derive(Default)]
pub struct Visit {
    actions: Vec<Action>,
    readings: Vec<&'static str>,
}

#[derive(Serialize)]
struct Action {
    r#do: &'static str,
    on: String,
    value: String,
}

#[derive(Deserialize)]
struct Seen {
    readings: Vec<Vec<String>>,
    errors: Vec<String>,
}

impl Visit {
    /// Clicks the first of the elements whose text contains `text`.
    pub fn click(self, selector: &str, text: &str) -> Self {
        self.then("click", selector, text)
    }

    pub fn enter(self, selector: &str, value: &str) -> Self {
        self.then("type", selector, value)
    }

    pub fn press(self, selector: &str, key: &str) -> Self {
        self.then("press", selector, key)
    }

    pub fn scroll_to_end(self, selector: &str) -> Self {
        self.then("scroll", selector, "")
    }

    /// Keeps the texts of the visible elements under `name`.
    pub fn read(mut self, name: &'static str, selector: &str) -> Self {
        self.readings.push(name);
        self.then("read", selector, "")
    }

    fn then(mut self, verb: &'static str, selector: &str, value: &str) -> Self {
        self.actions.push(Action {
            r#do: verb,
            on: selector.to_owned(),
            value: value.to_owned(),
        });
        self
    }

    /// Does it all on `report`, whose address ends in `fragment`. Any error in the page fails the test.
    pub fn to(
        self,
        sandbox: &Sandbox,
        report: &str,
        fragment: &str,
    ) -> HashMap<&'static str, Vec<String>> {
        let actions = serde_json::to_string(&self.actions)
            .unwrap()
            .replace('<', r"\u003c");
        let scripts = format!(
            r#"<script id="actions" type="application/json">{actions}</script><script>{}</script></head>"#,
            include_str!("visit.js")
        );
        sandbox.write(
            "visit.html",
            sandbox.read(report).replacen("</head>", &scripts, 1),
        );
        let address = format!("file://{}{fragment}", sandbox.path("visit.html").display());
        let mut chromium = Command::from_std(sandbox.process(PROGRAM));
        let ran = Ran::of(chromium.timeout(PATIENCE).args(FLAGS).arg(address)).exits(0);
        let json = ran
            .stdout
            .split_once("SEEN ")
            .and_then(|it| it.1.rsplit_once(" END"));
        let seen: Seen = serde_json::from_str(json.expect("the visit ended").0).unwrap();
        assert_eq!(seen.errors, [""; 0]);
        self.readings.into_iter().zip(seen.readings).collect()
    }
}
