//! From gates to clauses: Tseitin's encoding, for only the gates that are asked about.

use mutact_ir::circuit::{Gate, Lit};

use crate::SatSolver;

#[derive(Clone, Copy, Default)]
struct GateState {
    /// The solver's variable for the gate's output, or 0 while it has none.
    variable: i32,
    readers: u8,
    /// Whether the output, and its negation, have been asserted.
    asserted: [bool; 2],
}

/// A SAT solver, and what it has been told about the gates of one circuit.
pub(crate) struct Cnf<S> {
    pub solver: S,
    states: Vec<GateState>,
    variables: i32,
    /// Gates that have a variable but not yet the clauses that define it.
    undefined: Vec<usize>,
}

impl<S: SatSolver> Cnf<S> {
    pub fn new(solver: S) -> Self {
        Self {
            solver,
            states: Vec::new(),
            variables: 0,
            undefined: Vec::new(),
        }
    }

    /// Requires `root`, spending no variables on the conjunctions and clauses at its top.
    pub fn assert(&mut self, gates: &[Gate], root: Lit) {
        self.catch_up(gates);
        let mut required = vec![root];
        while let Some(lit) = required.pop() {
            let state = &mut self.states[lit.gate()];
            if std::mem::replace(&mut state.asserted[usize::from(lit.is_negated())], true) {
                continue;
            }
            let sign = if lit.is_negated() { -1 } else { 1 };
            match gates[lit.gate()] {
                Gate::False if lit == Lit::TRUE => {}
                Gate::And(a, b) if state.variable == 0 && sign == 1 => required.extend([b, a]),
                Gate::And(a, b) if state.variable == 0 => {
                    let clause = self.negated_conjuncts(gates, a, b);
                    self.solver.add_clause(&clause);
                }
                Gate::Xor(a, b) if state.variable == 0 => {
                    let (a, b) = (self.name(a), sign * self.name(b));
                    self.add_clauses([[a, b], [-a, -b]]);
                }
                _ => {
                    let unit = self.name(lit);
                    self.solver.add_clause(&[unit]);
                }
            }
        }
        self.define_named(gates);
    }

    /// The solver's literal that is equivalent to `lit`.
    pub fn encode(&mut self, gates: &[Gate], lit: Lit) -> i32 {
        self.catch_up(gates);
        let literal = self.name(lit);
        self.define_named(gates);
        literal
    }

    /// The value of `input` in the last solution. One that no clause mentions can be anything.
    pub fn value(&self, input: Lit) -> bool {
        (self.states.get(input.gate()))
            .is_some_and(|state| state.variable != 0 && self.solver.value(state.variable))
    }

    fn catch_up(&mut self, gates: &[Gate]) {
        let new = &gates[self.states.len()..];
        self.states.resize(gates.len(), GateState::default());
        for operand in new.iter().flat_map(|gate| gate.operands()) {
            let readers = &mut self.states[operand.gate()].readers;
            *readers = readers.saturating_add(1);
        }
    }

    fn name(&mut self, lit: Lit) -> i32 {
        let variable = &mut self.states[lit.gate()].variable;
        if *variable == 0 {
            self.variables += 1;
            *variable = self.variables;
            self.undefined.push(lit.gate());
        }
        if lit.is_negated() {
            -*variable
        } else {
            *variable
        }
    }

    fn define_named(&mut self, gates: &[Gate]) {
        while let Some(gate) = self.undefined.pop() {
            let out = self.states[gate].variable;
            match gates[gate] {
                Gate::False => self.solver.add_clause(&[-out]),
                Gate::Input => {}
                Gate::And(a, b) => {
                    let mut clause = self.negated_conjuncts(gates, a, b);
                    self.add_clauses(clause.iter().map(|negated| [-out, -negated]));
                    clause.push(out);
                    self.solver.add_clause(&clause);
                }
                Gate::Xor(a, b) => {
                    let (a, b) = (self.name(a), self.name(b));
                    self.define_ite(out, a, -b, b);
                }
                Gate::Ite(condition, then, otherwise) => {
                    let [condition, then, otherwise] =
                        [condition, then, otherwise].map(|lit| self.name(lit));
                    self.define_ite(out, condition, then, otherwise);
                }
            }
        }
    }

    fn define_ite(&mut self, out: i32, condition: i32, then: i32, otherwise: i32) {
        self.add_clauses([
            [-condition, -then, out],
            [-condition, then, -out],
            [condition, -otherwise, out],
            [condition, otherwise, -out],
        ]);
    }

    /// The clause that denies `a` and `b`, widened by the conjunctions that nothing else reads.
    fn negated_conjuncts(&mut self, gates: &[Gate], a: Lit, b: Lit) -> Vec<i32> {
        let mut clause = Vec::new();
        let mut conjuncts = vec![a, b];
        while let Some(lit) = conjuncts.pop() {
            let state = self.states[lit.gate()];
            match gates[lit.gate()] {
                Gate::And(a, b)
                    if !lit.is_negated() && state.readers == 1 && state.variable == 0 =>
                {
                    conjuncts.extend([a, b]);
                }
                _ => clause.push(-self.name(lit)),
            }
        }
        clause
    }

    fn add_clauses<const N: usize>(&mut self, clauses: impl IntoIterator<Item = [i32; N]>) {
        for clause in clauses {
            self.solver.add_clause(&clause);
        }
    }
}
