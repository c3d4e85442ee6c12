//! The shipped models, against figures from independent implementations.

use mutact_check::Engine::{self, Auto, Explicit, Ic3, Paper};
use mutact_check::Relation::{self, Ioco, Refinement};

use crate::support::{on, shipped, tally};

// The number of `paper` mutants for each depth of the shortest counterexample.
const CAS: &str = "0:41 1:16 2:8 3:5 4:6 5:16 6:11 7:10 8:8 9:13 10:16 11:4 13:5 \
    conforming:41";
const CAS_IOCO: &str = "0:15 1:9 2:24 3:23 4:7 5:24 6:4 7:14 8:10 9:12 10:21 11:9 12:6 14:7 \
    15:5 18:3 conforming:7";
const KILN: &str = "0:14 1:6 2:5 3:4 4:1 81:1 581:2 582:5 672:1 673:2 1254:4 \
    conforming:12";
const KILN_IOCO: &str = "0:8 1:7 2:10 3:3 4:2 5:4 581:4 582:4 627:1 672:2 673:1 1255:1 1256:2 \
    1257:3 conforming:5";
const LEDGER: &str = "0:22 1:15 2:5 3:10 4:7 5:4 6:1 conforming:17";
const RING: &str = "0:163 1:139 2:14 3:13 4:13 5:13 6:13 7:13 8:13 9:13 10:13 11:13 \
    12:13 13:13 14:13 15:13 16:13 17:13 18:13 19:13 20:13 21:13 22:13 \
    23:13 24:13 25:13 26:13 27:13 28:13 29:13 30:13 31:13 32:8 33:3 \
    conforming:160";

fn expect(model: &str, backend: &str, relation: Relation, engine: Engine, figures: &str) {
    let Some(options) = on(backend, relation, engine) else {
        return;
    };
    let figures = figures
        .split(' ')
        .map(|figure| figure.split_once(':').unwrap());
    let expected = figures
        .map(|(outcome, count)| (outcome.to_owned(), count.parse().unwrap()))
        .collect();
    assert_eq!(
        tally(&shipped(model), &options),
        expected,
        "{model}, {backend}, {relation}, {engine}"
    );
}

#[test]
fn the_papers_experiment_on_the_embedded_solvers() {
    for model in ["cas_1", "cas_10", "cas_100", "cas_1000"] {
        for backend in ["cadical", "varisat"] {
            expect(model, backend, Refinement, Paper, CAS);
        }
    }
}

#[test]
fn the_papers_experiment_on_the_smt_solvers() {
    for backend in ["z3", "cvc5", "yices"] {
        expect("cas_1000", backend, Refinement, Paper, CAS);
    }
}

#[test]
fn the_car_alarm_on_every_proving_engine() {
    for engine in [Auto, Explicit, Ic3] {
        expect("cas_1000", "cadical", Refinement, engine, CAS);
        expect("cas_1000", "cadical", Ioco, engine, CAS_IOCO);
    }
}

#[test]
fn a_deep_model() {
    expect("kiln", "cadical", Refinement, Auto, KILN);
    expect("kiln", "cadical", Ioco, Auto, KILN_IOCO);
}

#[test]
fn a_model_with_wide_data() {
    for (backend, engine) in [("cadical", Auto), ("cadical", Ic3), ("z3", Auto)] {
        expect("ledger", backend, Refinement, engine, LEDGER);
    }
}

#[test]
fn a_model_with_many_states() {
    expect("ring_32", "cadical", Refinement, Auto, RING);
}
