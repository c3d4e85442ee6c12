//! Small models and checks that the tests share.

#![allow(dead_code, reason = "each test binary uses its own part")]

pub mod random;

use std::path::Path;

use mutact_model::Model;
use mutact_syntax::{Source, parse, parse_str};

pub const DECLARATIONS: &str = "\
type(small, X) :- X in -3..7.
type(bit, X) :- X in 0..1.
var([x, y, 'Z z'], small). var([flag], bit).
state_def([x, y, 'Z z', flag]). init([0, 7, -3, 0]).
";

/// A model over [`DECLARATIONS`], whose `as` clause is on line 5.
pub fn system(actions: &str, do_od: &str) -> String {
    format!("{DECLARATIONS}as :- actions({actions}), dood({do_od}).\n")
}

pub fn with_body(body: &str) -> String {
    system(&format!("a::(true) => {body}"), "a")
}

pub fn with_guard(guard: &str) -> String {
    system(&format!("a::{guard} => skip"), "a")
}

#[track_caller]
pub fn model(text: &str) -> Model {
    parse_str(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn load(source: &Source) -> Model {
    parse(source)
        .unwrap_or_else(|error| panic!("{error}"))
        .model
}

/// Asserts that `source` is refused with a diagnostic that has each of `phrases`.
#[track_caller]
pub fn assert_refused(source: &Source, phrases: &[&str]) {
    let Err(error) = parse(source) else {
        panic!("accepted:\n{}", source.text());
    };
    let rendered = error.to_string();
    for phrase in phrases {
        assert!(rendered.contains(phrase), "no {phrase:?} in:\n{rendered}");
    }
}

/// The file `name` in `models/`.
pub fn shipped(name: &str) -> Source {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../models");
    Source::read(folder.join(name)).unwrap()
}

/// The files in `folder` with this `extension`, of which there are some.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<Source> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty());
    paths.iter().map(|it| Source::read(it).unwrap()).collect()
}

/// The files in `models/` with this `extension`.
pub fn all_shipped(extension: &str) -> Vec<Source> {
    files(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../models"),
        extension,
    )
}
