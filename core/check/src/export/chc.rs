//! Writes problems as constrained Horn clauses over the integers.
//!
//! Each mutant has one query, whose answer is `sat` if it conforms and `unsat` if it does not. SMT-LIB has
//! no way to put several queries to a Horn solver, so a file with more than one is for Z3.

use mutact_ir::{Node, Term, Terms};
use rustc_hash::FxHashSet;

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
    let is_script = names.len() > 1;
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
        lines.extend(is_script.then(|| "(push 1)".to_owned()));
        lines.push(format!(
            "(declare-fun reach ({}) Bool)",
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
            let query = clauses.clause(target.condition, None);
            lines.push(if is_script {
                // After a `push`, a plain `check-sat` would go to Z3's general solver and not to Spacer.
                format!("(push 1)\n(echo \"{name}\")\n{query}\n(check-sat-using horn)\n(pop 1)")
            } else {
                format!("; {name}\n{query}\n(check-sat)")
            });
        }
        lines.extend(is_script.then(|| "(pop 1)".to_owned()));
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
        let mut divisions = FxHashSet::default();
        for term in terms.bottom_up(&roots, |term| terms.constant(term).is_some()) {
            let (name, range) = (self.name(term), terms.range(term));
            if let Node::Quot(a, b) | Node::Rem(a, b) = *terms.node(term)
                && divisions.insert((a, b))
            {
                bound.extend(results(a, b).map(|result| format!("({result} Int)")));
                premises.push(self.division(a, b));
            }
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
            Node::Quot(a, b) => return Some(results(a, b)[0].clone()),
            Node::Rem(a, b) => return Some(results(a, b)[1].clone()),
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

    /// What fixes the [`results`] of a division. Spacer often gives up on SMT-LIB's `div` and `mod`.
    fn division(&self, dividend: Term, divisor: Term) -> String {
        let (a, b) = (self.name(dividend), self.name(divisor));
        let [q, r] = results(dividend, divisor);
        let size = match self.terms.constant(divisor) {
            Some(constant) => constant.unsigned_abs().to_string(),
            None => format!("(ite (< {b} 0) (- {b}) {b})"),
        };
        let is_small = format!("(ite (< {a} 0) (< (- {size}) {r} 1) (< (- 1) {r} {size}))");
        let holds = format!("(and (= {a} (+ (* {b} {q}) {r})) {is_small})");
        if self.terms.range(divisor).contains(0) {
            format!("(ite (= {b} 0) (= {q} {r} 0) {holds})")
        } else {
            holds
        }
    }
}

/// The names of a quotient, rounded toward zero, and of its remainder.
fn results(dividend: Term, divisor: Term) -> [String; 2] {
    ['q', 'r'].map(|letter| format!("{letter}{}_{}", dividend.index(), divisor.index()))
}

fn number(value: i128) -> String {
    if value < 0 {
        format!("(- {})", value.unsigned_abs())
    } else {
        value.to_string()
    }
}
