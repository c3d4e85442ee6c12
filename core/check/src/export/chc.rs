//! Writes problems as constrained Horn clauses over the integers.
//!
//! Each mutant has one `check-sat`, whose answer is `sat` if it conforms and `unsat` if it does not.

use mutact_ir::{Node, Term, Terms};

use crate::symbolic::Problem;
use crate::verdict::Attempt;

pub(super) fn write(
    problems: impl Iterator<Item = Attempt<Problem>>,
    names: &[String],
) -> Attempt<String> {
    let mut lines = vec![
        "; One query for each mutant: sat means conforming, unsat nonconforming.".to_owned(),
        "(set-logic HORN)".to_owned(),
    ];
    let mut names = names.iter();
    for problem in problems {
        let Problem {
            mut terms,
            system,
            targets,
        } = problem?;
        let initial: Vec<_> = system
            .initial
            .iter()
            .map(|&value| terms.int(value.into()))
            .collect();
        let clauses = Clauses {
            terms: &terms,
            state: &system.state,
        };
        lines.push(format!(
            "(push 1)\n(declare-fun reach ({}) Bool)",
            vec!["Int"; initial.len()].join(" ")
        ));
        lines.push(format!("(assert {})", clauses.reach(&initial)));
        for transition in &system.transitions {
            lines.push(clauses.clause(
                transition.enabled,
                Some(&transition.post_state(&system.state)),
            ));
        }
        for (target, name) in targets.iter().zip(&mut names) {
            lines.push(format!(
                "(push 1)\n(echo \"{name}\")\n{}\n(check-sat)\n(pop 1)",
                clauses.clause(target.condition, None)
            ));
        }
        lines.push("(pop 1)".to_owned());
    }
    Ok(lines.join("\n") + "\n")
}

struct Clauses<'a> {
    terms: &'a Terms,
    state: &'a [Term],
}

impl Clauses<'_> {
    /// A reachable state in which `condition` holds makes `post` reachable, or else is impossible.
    fn clause(&self, condition: Term, post: Option<&[Term]>) -> String {
        let terms = self.terms;
        let roots = [self.state, post.unwrap_or_default(), &[condition]].concat();
        let (mut bound, mut premises, mut definitions) =
            (Vec::new(), vec![self.reach(self.state)], Vec::new());
        for term in terms.bottom_up(&roots, |term| terms.constant(term).is_some()) {
            let (name, range) = (self.name(term), terms.range(term));
            if let Some(definition) = self.definition(term) {
                definitions.push(format!("(let (({name} {definition})) "));
            } else {
                bound.push(format!("({name} Int)"));
                premises.push(format!(
                    "(<= {} {name} {})",
                    number(range.lo),
                    number(range.hi)
                ));
            }
        }
        let head = post.map_or_else(|| "false".to_owned(), |post| self.reach(post));
        let body = format!(
            "{}(=> (and {} {}) {head}){}",
            definitions.concat(),
            premises.join(" "),
            self.name(condition),
            ")".repeat(definitions.len())
        );
        if bound.is_empty() {
            format!("(assert {body})")
        } else {
            format!("(assert (forall ({}) {body}))", bound.join(" "))
        }
    }

    fn reach(&self, state: &[Term]) -> String {
        if state.is_empty() {
            "reach".to_owned()
        } else {
            format!("(reach {})", self.names(state.iter().copied()))
        }
    }

    fn names(&self, terms: impl Iterator<Item = Term>) -> String {
        terms
            .map(|term| self.name(term))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn name(&self, term: Term) -> String {
        match *self.terms.node(term) {
            Node::Bool(truth) => truth.to_string(),
            Node::Int(value) => number(value),
            _ => format!("t{}", term.index()),
        }
    }

    /// What `term` stands for, unless it is a variable.
    fn definition(&self, term: Term) -> Option<String> {
        let node = self.terms.node(term);
        let operator = match *node {
            Node::Bool(_) | Node::BoolVar | Node::Int(_) | Node::IntVar => return None,
            Node::Quot(a, b) => return Some(self.truncating("div", a, b)),
            Node::Rem(a, b) => return Some(self.truncating("mod", a, b)),
            Node::Not(_) => "not",
            Node::And(_) => "and",
            Node::Eq(..) => "=",
            Node::Le(..) => "<=",
            Node::Ite(..) => "ite",
            Node::Add(..) => "+",
            Node::Sub(..) => "-",
            Node::Mul(..) => "*",
        };
        Some(format!("({operator} {})", self.names(node.operands())))
    }

    /// SMT-LIB's division rounds toward zero only where the dividend is not negative.
    fn truncating(&self, operator: &str, dividend: Term, divisor: Term) -> String {
        let (a, b) = (self.name(dividend), self.name(divisor));
        let mut value = format!("({operator} {a} {b})");
        if self.terms.range(dividend).lo < 0 {
            value = format!("(ite (< {a} 0) (- ({operator} (- {a}) {b})) {value})");
        }
        if self.terms.range(divisor).contains(0) {
            format!("(ite (= {b} 0) 0 {value})")
        } else {
            value
        }
    }
}

fn number(value: i128) -> String {
    if value < 0 {
        format!("(- {})", value.unsigned_abs())
    } else {
        value.to_string()
    }
}
