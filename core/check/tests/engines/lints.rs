//! Each kind of slip is found at its place, with a shortest trace.

use mutact_check::lint::lint;
use mutact_check::{Engine, Relation};

use crate::corners::model;
use crate::support::{embedded, parse, shipped};

/// Each slip's kind, the start of its source, and the length of its trace.
fn slips(text: &str) -> Vec<String> {
    let lints = lint(&parse(text), &embedded(Relation::Refinement, Engine::Auto));
    assert!(lints.undecided.is_empty(), "{:?}", lints.undecided);
    let place = |slip: &mutact_check::lint::Slip| {
        text[slip.span.start..slip.span.end]
            .chars()
            .take(12)
            .collect::<String>()
    };
    lints
        .slips
        .iter()
        .map(|slip| {
            format!(
                "{} {} {:?}",
                slip.kind,
                place(slip),
                slip.trace.as_ref().map(Vec::len)
            )
        })
        .collect()
}

#[test]
fn every_kind_is_found() {
    let actions = "up::true => (x := x + 1), split::(x #= 2) => (y := 4 / y), never::(y #= 3) => (x := 0 [] x := 1),\
                   pick::(x #= 1) => (y #= 0 => skip [] y #= 2 => skip), spare::true => skip";
    let found = slips(&model(
        "x, y, z",
        "0..4",
        "",
        actions,
        "up [] split [] never [] [N:t]:pick",
    ));
    let expected = [
        "unused-name wide None",
        "unused-name z None",
        "leaves-type x := x + 1 Some(4)",
        "dead-action split None",
        "divides-by-zero y := 4 / y Some(2)",
        "dead-action never None",
        "dead-branch y #= 2 => sk None",
        "unused-name spare None",
        "deadlock up [] split  Some(4)",
        "unused-name N None",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_blocked_assignment_names_the_event_that_meets_it() {
    let lints = lint(
        &shipped("ledger"),
        &embedded(Relation::Refinement, Engine::Auto),
    );
    let blocked: Vec<_> = lints
        .slips
        .iter()
        .filter_map(|slip| Some((&*slip.attempt.first()?.label, slip.trace.as_ref()?.len())))
        .collect();
    assert_eq!(blocked, [("deposit", 3), ("save", 5)]);
}

#[test]
fn a_sound_model_has_none() {
    let lints = lint(
        &shipped("kiln"),
        &embedded(Relation::Refinement, Engine::Auto),
    );
    assert_eq!((lints.slips, lints.undecided), (vec![], vec![]));
}
