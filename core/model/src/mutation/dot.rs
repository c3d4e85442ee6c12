//! Writes the fault of one edge into a DOT text, and puts it into words.

use std::sync::Arc;

use super::rewrite::{padded, shortened};
use crate::ast::Span;
use crate::mealy::{Edge, Encoded};

#[derive(Clone, Debug)]
pub(super) struct EdgeFault {
    pub encoded: Arc<Encoded>,
    pub edge: usize,
    pub fault: Fault,
}

/// The position of the wrong output, or of the wrong target.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Output(usize),
    Target(usize),
}

impl EdgeFault {
    /// What replaces the edge's statement. One that holds several edges is split into one for each.
    pub fn replacement(&self, source: &str) -> String {
        let machine = &self.encoded.machine;
        let text = |span: Span| &source[span.start..span.end];
        let state = |position: usize| text(machine.states[position].span);
        let faulty = self.faulty();
        let statement = faulty.statement;

        if let Some(places) = faulty.places {
            let (place, new) = match self.fault {
                Fault::Output(_) => (places.label, label(&faulty)),
                Fault::Target(target) => (places.target, state(target).to_owned()),
            };
            let before = &source[statement.start..place.start];
            let after = &source[place.end..statement.end];
            return [before, &padded(source, place, &new), after].concat();
        }
        let first = machine
            .edges
            .partition_point(|edge| edge.statement < statement);
        let edges = machine.edges.iter().enumerate().skip(first);
        let statements = edges
            .take_while(|(_, edge)| edge.statement == statement)
            .map(|(position, edge)| {
                let edge = if position == self.edge { &faulty } else { edge };
                let (from, to) = (state(edge.source), state(edge.target));
                format!("{from} -> {to} [label={}]", label(edge))
            });
        padded(
            source,
            statement,
            &statements.collect::<Vec<_>>().join("; "),
        )
    }

    pub fn describe(&self) -> String {
        let machine = &self.encoded.machine;
        let (right, wrong) = (&machine.edges[self.edge], self.faulty());
        let state = |position: usize| shortened(&machine.states[position].node);
        let (verb, new, old) = match self.fault {
            Fault::Output(_) => ("gives", shortened(&wrong.output), shortened(&right.output)),
            Fault::Target(_) => ("leads to", state(wrong.target), state(right.target)),
        };
        let (source, input) = (state(right.source), shortened(&right.input));
        format!("in `{source}`, `{input}` {verb} `{new}` instead of `{old}`")
    }

    fn faulty(&self) -> Edge {
        let mut edge = self.encoded.machine.edges[self.edge].clone();
        match self.fault {
            Fault::Output(output) => edge.output = Arc::clone(&self.encoded.outputs[output].node),
            Fault::Target(target) => edge.target = target,
        }
        edge
    }
}

/// A plain label, unless that would be split inside the input.
fn label(Edge { input, output, .. }: &Edge) -> String {
    if input.contains('/') {
        let escape = |text: &str| {
            let text = text.replace('&', "&amp;").replace('|', "&#124;");
            text.replace('<', "&lt;").replace('>', "&gt;")
        };
        format!("<{}<br />{}>", escape(input), escape(output))
    } else {
        let escape = |text: &str| text.replace('\\', r"\\").replace('"', "\\\"");
        format!("\"{} / {}\"", escape(input), escape(output))
    }
}
