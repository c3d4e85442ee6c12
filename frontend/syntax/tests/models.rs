//! The shipped models and the examples in the manual behave as they are described.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use common::{all_shipped, load, shipped};
use mutact_model::interpreter::{Effort, Goal};
use mutact_syntax::{Source, parse};

#[test]
fn a_random_walk_is_deterministic_and_meets_every_action() {
    for name in ["lift.pl", "sliding_window.pl"] {
        let model = load(&shipped(name));
        let mut random = fastrand::Rng::with_seed(4);
        let mut state = model.initial_state();
        let mut unseen: BTreeSet<_> = model.actions().iter().map(|it| &*it.label.node).collect();
        let mut shunned = BTreeSet::new();
        for number in 0..20_000 {
            // A walk that keeps pressing every button never sees the system come to rest.
            if number % 100 == 0 {
                state = model.initial_state();
                let labels = model.actions().iter().map(|it| &*it.label.node);
                shunned = labels.filter(|_| random.bool()).collect();
            }
            let steps = Goal::exact().steps(&[model.process()], &state, &Effort::of(u64::MAX));
            let steps = steps.unwrap();
            assert!(
                steps
                    .windows(2)
                    .all(|pair| pair[0].events != pair[1].events)
            );
            // Choosing the label first keeps an action with many arguments from crowding out the rest.
            let mut by_label = BTreeMap::<_, Vec<_>>::new();
            for step in &steps {
                by_label
                    .entry(&*step.events[0].label)
                    .or_default()
                    .push(step);
            }
            unseen.retain(|label| !by_label.contains_key(label));
            if unseen.is_empty() {
                break;
            }
            if by_label.keys().any(|label| !shunned.contains(label)) {
                by_label.retain(|label, _| !shunned.contains(label));
            }
            let choices = random.choice(by_label.values()).expect("no deadlock");
            state.clone_from(&random.choice(choices).unwrap().state);
        }
        assert!(unseen.is_empty(), "{name}: {unseen:?}");
    }
}

#[test]
fn the_models_and_the_first_examples_of_the_manual_load_without_warnings() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    let examples = [
        ("language.md", "```prolog", "m.pl"),
        ("mealy.md", "```dot", "m.dot"),
    ];
    let examples = examples.map(|(page, fence, name)| {
        let page = Source::read(docs.join(page)).unwrap();
        let (_, rest) = page.text().split_once(fence).unwrap();
        Source::new(name, rest.split_once("```").unwrap().0)
    });
    for source in all_shipped("pl").into_iter().chain(examples) {
        assert!(parse(&source).unwrap().warnings.is_empty(), "{source:?}");
    }
}
