//! Small random models that use the whole language.

use fastrand::Rng;

const VARIABLES: [&str; 3] = ["x", "y", "phase"];
const PARAMETERS: [&str; 2] = ["P", "Q"];

/// The text of a model with at most about a hundred states. Some have a nested do-od block.
pub fn random_model(seed: u64) -> String {
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        parameters: 0,
        arities: Vec::new(),
        is_tame: seed % 4 < 2,
    };
    let (x, y) = (writer.rng.i32(-3..=0), writer.rng.i32(-2..=2));
    let (x_end, y_end) = (x + writer.rng.i32(2..=6), y + writer.rng.i32(1..=3));
    // A parameter with many values is eliminated in another way than one with few.
    let argument = if seed.is_multiple_of(5) {
        "-7..6"
    } else {
        "-1..2"
    };
    let actions: Vec<_> = (0..writer.rng.usize(3..=5))
        .map(|number| writer.action(number))
        .collect();
    let mut branches: Vec<_> = (0..actions.len())
        .map(|action| writer.call(action, 0))
        .collect();
    if seed % 4 == 1 || seed % 8 == 2 {
        let replaced = writer.rng.usize(..branches.len());
        branches[replaced] = writer.process(2, 0);
    }
    format!(
        "type(tx, X) :- X in {x}..{x_end}.\ntype(ty, X) :- X in {y}..{y_end}.\ntype(tp, X) :- X in 0..3.\n\
         type(ta, X) :- X in {argument}.\nvar([x], tx).\nvar([y], ty).\nvar([phase], tp).\n\
         state_def([x, y, phase]).\ninit([{}, {}, 0]).\ninput([a0, a2]).\n\
         as :- actions(\n  {}\n),\ndood({}).\n",
        writer.rng.i32(x..=x_end),
        writer.rng.i32(y..=y_end),
        actions.join(",\n  "),
        branches.join(" [] "),
    )
}

struct Writer {
    rng: Rng,
    /// How many parameters the present action has.
    parameters: usize,
    arities: Vec<usize>,
    /// Whether actions run in phases, which puts faults deeper.
    is_tame: bool,
}

impl Writer {
    fn pick<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.rng.usize(..options.len())]
    }

    fn action(&mut self, number: usize) -> String {
        self.parameters = [0, 0, 1, 1, 2][self.rng.usize(..5)];
        self.arities.push(self.parameters);
        let head = with_arguments(number, &PARAMETERS[..self.parameters]);
        let (guard, body) = (
            if self.rng.bool() {
                self.guard(1)
            } else {
                "true".to_owned()
            },
            self.body(2),
        );
        if self.is_tame {
            let next = if self.rng.u8(..4) > 0 {
                (number + 1) % 3
            } else {
                self.rng.usize(..4)
            };
            format!(
                "{head}::(phase #= {} #/\\ {guard}) => ({body}; phase := {next})",
                number % 3
            )
        } else {
            format!("{head}::({guard}) => ({body})")
        }
    }

    fn body(&mut self, depth: usize) -> String {
        match self.rng.u8(..if depth == 0 { 4 } else { 10 }) {
            0 => {
                let variable = self.pick(&VARIABLES[..2]);
                format!("({variable} := {variable} {} 1)", self.pick(&["+", "-"]))
            }
            1 if self.rng.bool() => "skip".to_owned(),
            1..=3 => format!(
                "({} := {})",
                self.pick(&VARIABLES[..2]),
                self.expr(depth.min(1) + usize::from(!self.is_tame))
            ),
            4 | 5 => format!("(({}) => {})", self.guard(1), self.body(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.body(depth - 1),
                self.pick(&[";", "[]", "[]", "//"]),
                self.body(depth - 1)
            ),
        }
    }

    fn guard(&mut self, depth: usize) -> String {
        match self.rng.u8(..if depth == 0 { 6 } else { 10 }) {
            0 => format!(
                "({} in {}..{})",
                self.expr(1),
                self.rng.i32(-3..=1),
                self.rng.i32(0..=3)
            ),
            1..=5 => format!(
                "({} {} {})",
                self.expr(2),
                self.pick(&["#=", "#\\=", "#\\=", "#<", "#=<", "#>", "#>="]),
                self.expr(1)
            ),
            6 => format!("(#\\ {})", self.guard(depth - 1)),
            _ => format!(
                "({} {} {})",
                self.guard(depth - 1),
                self.pick(&["#/\\", "#\\/", "#\\/", "#\\", "#=>", "#<=", "#<=>"]),
                self.guard(depth - 1)
            ),
        }
    }

    fn expr(&mut self, depth: usize) -> String {
        match self.rng.u8(..if depth == 0 { 6 } else { 12 }) {
            0 | 1 if self.parameters > 0 => self.pick(&PARAMETERS[..self.parameters]).to_owned(),
            0..=3 => self.pick(&VARIABLES).to_owned(),
            4 | 5 => self.rng.i32(-3..=3).to_string(),
            6 => format!("{}({})", self.pick(&["-", "abs"]), self.expr(depth - 1)),
            7 => format!(
                "{}({}, {})",
                self.pick(&["min", "max"]),
                self.expr(depth - 1),
                self.expr(depth - 1)
            ),
            _ => format!(
                "({} {} {})",
                self.expr(depth - 1),
                self.pick(&["+", "-", "*", "/", "//", "div", "mod", "rem"]),
                self.expr(depth - 1)
            ),
        }
    }

    /// A part of the do-od block inside `bound` binders.
    fn process(&mut self, depth: usize, bound: usize) -> String {
        match self.rng.u8(..5) {
            _ if depth == 0 => {
                let action = self.rng.usize(..self.arities.len());
                self.call(action, bound)
            }
            0 => format!("[B{bound}:ta]:({})", self.process(depth - 1, bound + 1)),
            _ => {
                let right = self.rng.usize(..depth);
                format!(
                    "({} {} {})",
                    self.process(depth - 1, bound),
                    self.pick(&[";", ";", "[]", "//"]),
                    self.process(right, bound)
                )
            }
        }
    }

    fn call(&mut self, action: usize, bound: usize) -> String {
        let mut binders = Vec::new();
        let argument = |place| match self.rng.u8(..6) {
            0 => self.rng.i32(-1..=2).to_string(),
            1..=3 if bound > 0 => format!("B{}", self.rng.usize(..bound)),
            _ => {
                binders.push(format!("A{place}:{}", if place == 0 { "ta" } else { "ty" }));
                format!("A{place}")
            }
        };
        let arguments: Vec<_> = (0..self.arities[action]).map(argument).collect();
        let call = with_arguments(action, &arguments);
        if binders.is_empty() {
            call
        } else {
            format!("[{}]:{call}", binders.join(", "))
        }
    }
}

fn with_arguments<S: std::borrow::Borrow<str>>(action: usize, arguments: &[S]) -> String {
    if arguments.is_empty() {
        format!("a{action}")
    } else {
        format!("a{action}({})", arguments.join(", "))
    }
}
