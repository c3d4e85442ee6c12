//! Reads Mealy machines in Graphviz's DOT language.
//!
//! The DOT crates under a permissive licence keep no places, which diagnostics and mutants both need.

mod graph;
mod label;
mod token;

use mutact_model::ast::{Located, Span};
use mutact_model::mealy::{Edge, Machine};
use mutact_model::{Model, QUIESCENCE};

use crate::limits::MAX_EDGES;
use crate::snippet::quote;
use crate::{Diagnostic, Parsed, Source};
use graph::{Arrow, Graph};

type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn parse(source: &Source) -> Result<Parsed> {
    let machine = machine(source, &Graph::read(source)?)?;
    let model = Model::from_mealy(machine)
        .map_err(|error| Diagnostic::error(source, Span::default(), error.to_string()))?;
    Ok(Parsed {
        model,
        warnings: Vec::new(),
    })
}

fn machine(source: &Source, graph: &Graph<'_>) -> Result<Machine> {
    let mut states = Vec::new();
    let mut state_of_node = Vec::new();
    for node in &graph.nodes {
        let is_state = !is_start_marker(&node.node);
        state_of_node.push(is_state.then_some(states.len()));
        states.extend(is_state.then(|| Located::new(node.node.to_string(), node.span)));
    }

    let mut initial = None;
    let mut edges: Vec<Edge> = Vec::new();
    for arrow in &graph.arrows {
        let refuse = |cause: &str| not_mealy(source, graph, arrow, cause);
        let target =
            state_of_node[arrow.to].ok_or_else(|| refuse("leads into the start marker"))?;
        let Some(from) = state_of_node[arrow.from] else {
            if *initial.get_or_insert(target) != target {
                return Err(refuse("names a second initial state"));
            }
            if arrow.shares_statement {
                return Err(refuse("marks the start, and needs a statement of its own"));
            }
            continue;
        };
        let label = arrow.label.as_deref().ok_or("has no label");
        let (inputs, output) = label.and_then(label::split).map_err(|cause| {
            refuse(cause).help(
                "each edge needs a label `input/output`, except the one from `__start0` to the initial state",
            )
        })?;
        if inputs.iter().any(|input| **input == *QUIESCENCE) {
            return Err(refuse("has the reserved input `quiescence`"));
        }
        let places = arrow.places.filter(|_| inputs.len() == 1);
        edges.extend(inputs.into_iter().map(|input| Edge {
            source: from,
            input,
            output: output.clone(),
            target,
            statement: arrow.statement,
            places,
        }));
        check_edges(edges.len(), source, arrow.statement)?;
    }
    let first = edges.first().ok_or_else(|| {
        let message = "this graph is no Mealy machine: it has no edge labelled `input/output`";
        Diagnostic::error(source, graph.head, message)
    })?;
    Ok(Machine {
        states,
        initial: initial.unwrap_or(first.source),
        edges,
    })
}

/// `__start0`, or one of the further markers that `LearnLib` writes if there are several initial states.
fn is_start_marker(name: &str) -> bool {
    let number = name.strip_prefix("__start");
    number.is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}

fn not_mealy(source: &Source, graph: &Graph<'_>, arrow: &Arrow<'_>, cause: &str) -> Diagnostic {
    let [from, to] = [arrow.from, arrow.to].map(|node| &graph.nodes[node].node);
    let edge = quote(&format!("{from} -> {to}"));
    let message = format!("this graph is no Mealy machine: the edge {edge} {cause}");
    Diagnostic::error(source, arrow.statement, message)
}

fn check_edges(count: usize, source: &Source, span: Span) -> Result<()> {
    if count <= MAX_EDGES {
        return Ok(());
    }
    let message = "the machine has more than the limit of 1,000,000 edges";
    Err(Diagnostic::error(source, span, message))
}
