//! Builds the action system of a Mealy machine.

use std::sync::Arc;

use mutact_ir::Interval;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Edge, Machine};
use crate::ast::{
    Action, Body, BodyKind, Comparison, Composition, ExprKind, Guard, GuardKind, Label, Located,
    ProcessKind, Span,
};
use crate::{Declarations, Model, ModelError, QUIESCENCE, Type, Variable};

const STATE: usize = 0;
const DUE: usize = 1;

/// A machine with its inputs and outputs numbered.
#[derive(Debug)]
pub(crate) struct Encoded {
    pub machine: Machine,
    pub inputs: Vec<Located<Label>>,
    /// As the text spells them. `due` holds an output's position plus one.
    pub outputs: Vec<Located<Label>>,
    /// One for each edge.
    pub codes: Vec<Code>,
    /// For each input, the positions of its edges.
    pub branches: Vec<Vec<usize>>,
    /// For each state and input that have edges, the distinct outputs of those.
    pub answers: FxHashMap<(usize, usize), Vec<usize>>,
}

/// The numbers of one edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    /// Also the position of the input's action.
    pub input: usize,
    pub output: usize,
    /// Its position among the edges of its input.
    branch: usize,
}

impl Encoded {
    pub fn new(machine: Machine) -> Self {
        let (inputs, input_numbers) = number(&machine.edges, |edge| &edge.input);
        let (mut outputs, output_numbers) = number(&machine.edges, |edge| &edge.output);
        let mut branches = vec![Vec::new(); inputs.len()];
        let mut answers = FxHashMap::<_, Vec<usize>>::default();
        let mut codes = Vec::new();
        for (position, edge) in machine.edges.iter().enumerate() {
            let (input, output) = (input_numbers[position], output_numbers[position]);
            let branch = branches[input].len();
            branches[input].push(position);
            answers
                .entry((edge.source, input))
                .or_default()
                .push(output);
            codes.push(Code {
                input,
                output,
                branch,
            });
        }
        for given in answers.values_mut() {
            given.sort_unstable();
            given.dedup();
        }
        // Where a state may give every output there is, a wrong one has to be invented.
        if answers.values().any(|given| given.len() == outputs.len()) {
            let taken = |name: &str| outputs.iter().any(|output| *output.node == *name);
            let spare = untaken("wrong_output".to_owned(), taken);
            outputs.push(Located::new(spare, outputs[0].span));
        }
        Self {
            machine,
            inputs,
            outputs,
            codes,
            branches,
            answers,
        }
    }

    /// The path from the action of its input to the value that `edge` assigns to `state`.
    pub fn path_to_target(&self, edge: usize) -> Arc<[usize]> {
        self.path_to_value(edge, STATE)
    }

    /// The path from the action of its input to the value that `edge` assigns to `due`.
    pub fn path_to_output(&self, edge: usize) -> Arc<[usize]> {
        self.path_to_value(edge, DUE)
    }

    fn path_to_value(&self, edge: usize, variable: usize) -> Arc<[usize]> {
        let Code { input, branch, .. } = self.codes[edge];
        let branch = (self.branches[input].len() > 1).then_some(branch);
        [1].into_iter()
            .chain(branch)
            .chain([1, variable, 1])
            .collect()
    }

    /// The action system, which does not yet know that it is a machine.
    pub fn model(&self) -> Result<Model, ModelError> {
        let start = self.machine.states[self.machine.initial].span;
        let inputs = self
            .inputs
            .iter()
            .zip(&self.branches)
            .map(|(label, edges)| {
                let branches = edges.iter().map(|&edge| self.branch(edge)).collect();
                action(
                    label.clone(),
                    0,
                    compose(Composition::Choice, branches, label.span),
                )
            });
        let outputs = self
            .output_labels()
            .into_iter()
            .zip(1..)
            .map(|(label, due)| {
                let body = self.assign(DUE, 0, label.span);
                action(label, due, body)
            });
        let actions: Vec<_> = inputs.chain(outputs).collect();
        let call = |action: &Arc<Action>| {
            let call = ProcessKind::Call(Arc::clone(action), Vec::new());
            Arc::new(Located::new(call, action.label.span))
        };
        let mut calls: Vec<_> = actions.iter().map(call).collect();
        // No mutant changes an output's action, so all can share these as one branch.
        if self.outputs.len() > 1 {
            let outputs =
                ProcessKind::Compose(Composition::Choice, calls.split_off(self.inputs.len()));
            calls.push(Arc::new(Located::new(outputs, start)));
        }
        let choice = ProcessKind::Compose(Composition::Choice, calls);
        let initial = [self.machine.initial, 0]
            .map(|value| Located::new(i64::try_from(value).unwrap_or(i64::MAX), start));
        let process = Arc::new(Located::new(choice, start));
        Model::new(self.declarations(start), initial.into(), actions, process)
    }

    fn declarations(&self, span: Span) -> Declarations {
        let mut declarations = Declarations::default();
        for (variable, name, type_name) in [(STATE, "state", "state_id"), (DUE, "due", "output_id")]
        {
            let range = self.range(variable);
            declarations.types.push(Type {
                name: Located::new(type_name.to_owned(), span),
                range,
            });
            declarations.variables.push(Variable {
                name: Located::new(name.to_owned(), span),
                type_name: type_name.to_owned(),
                range,
            });
        }
        declarations.inputs = self.inputs.iter().map(|it| Arc::clone(&it.node)).collect();
        declarations
    }

    /// The outputs, renamed where they could be taken for an input or for silence.
    fn output_labels(&self) -> Vec<Located<Label>> {
        let inputs = self.inputs.iter().map(|input| &*input.node);
        let reserved: FxHashSet<&str> = inputs.chain([QUIESCENCE]).collect();
        let mut taken: FxHashSet<Label> = self.outputs.iter().map(|it| it.node.clone()).collect();
        let mut labels = self.outputs.clone();
        for label in labels.iter_mut().filter(|it| reserved.contains(&*it.node)) {
            let in_use = |name: &str| reserved.contains(name) || taken.contains(name);
            label.node = untaken(label.node.to_string(), in_use);
            taken.insert(Arc::clone(&label.node));
        }
        labels
    }

    fn branch(&self, position: usize) -> Arc<Body> {
        let edge = &self.machine.edges[position];
        let span = edge.statement;
        let effects = vec![
            self.assign(STATE, edge.target, span),
            self.assign(DUE, self.codes[position].output + 1, span),
        ];
        let effects = compose(Composition::Sequence, effects, span);
        let guarded = BodyKind::Guarded(equals(STATE, edge.source, span), effects);
        Arc::new(Located::new(guarded, span))
    }

    fn assign(&self, variable: usize, value: usize, span: Span) -> Arc<Body> {
        let assignment = BodyKind::Assign {
            variable: Located::new(variable, span),
            range: self.range(variable),
            value: Located::new(ExprKind::Literal(value as i128), span),
        };
        Arc::new(Located::new(assignment, span))
    }

    fn range(&self, variable: usize) -> Interval {
        let largest = match variable {
            STATE => self.machine.states.len() - 1,
            _ => self.outputs.len(),
        };
        Interval::new(0, largest as i128)
    }
}

/// The distinct labels, each at its first edge, and the position of each edge's label among them.
fn number(edges: &[Edge], label: fn(&Edge) -> &Label) -> (Vec<Located<Label>>, Vec<usize>) {
    let mut distinct = Vec::new();
    let mut known = FxHashMap::default();
    let numbers = edges.iter().map(|edge| {
        *known.entry(label(edge)).or_insert_with(|| {
            distinct.push(Located::new(Arc::clone(label(edge)), edge.statement));
            distinct.len() - 1
        })
    });
    let numbers = numbers.collect();
    (distinct, numbers)
}

fn untaken(mut name: String, taken: impl Fn(&str) -> bool) -> Label {
    while taken(&name) {
        name.push('!');
    }
    name.into()
}

fn action(label: Located<Label>, due: usize, body: Arc<Body>) -> Arc<Action> {
    Arc::new(Action {
        guard: equals(DUE, due, label.span),
        label,
        parameters: Arc::new([]),
        body,
    })
}

fn equals(variable: usize, value: usize, span: Span) -> Arc<Guard> {
    let comparison = GuardKind::Compare(
        Located::new(Comparison::Eq, span),
        Located::new(ExprKind::Variable(variable), span),
        Located::new(ExprKind::Literal(value as i128), span),
    );
    Arc::new(Located::new(comparison, span))
}

/// Like the parser, this makes no chain of one part.
fn compose(composition: Composition, parts: Vec<Arc<Body>>, span: Span) -> Arc<Body> {
    match &parts[..] {
        [only] => Arc::clone(only),
        _ => Arc::new(Located::new(BodyKind::Compose(composition, parts), span)),
    }
}
