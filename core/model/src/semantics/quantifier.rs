//! Eliminates existential quantifiers, so that no backend ever sees one.
//!
//! They arise where the semantics is negated: the left of a `//`, quiescence, and non-refinement.

use std::collections::BTreeSet;
use std::rc::Rc;

use mutact_ir::{Node, Substitution, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

use super::TooComplex;
use super::test_points::test_points;

/// A variable with this few values is simply tried at each.
const FEW_VALUES: u128 = 8;
/// And one with this many, if nothing better applies.
const MANY_VALUES: u128 = 1 << 16;

/// A term without `variables` that holds exactly where some values of them satisfy `formula`.
///
/// Independent conjuncts are treated apart. A wide variable is replaced by the few values at which the
/// formula can change, which needs its arithmetic to be linear. Fails beyond `budget` units of work,
/// each of which builds about one term.
pub fn exists(
    terms: &mut Terms,
    variables: &[Term],
    formula: Term,
    budget: usize,
) -> Result<Term, TooComplex> {
    let variables: Vec<_> = variables
        .iter()
        .copied()
        .filter(|&term| terms.is_variable(term))
        .collect();
    let Some(&oldest) = variables.iter().min() else {
        return Ok(formula);
    };
    let supports = variables
        .iter()
        .map(|&variable| (variable, Rc::new(BTreeSet::from([variable]))))
        .collect();
    Eliminator {
        terms,
        oldest,
        supports,
        results: FxHashMap::default(),
        budget,
    }
    .eliminate(formula)
}

type Support = Rc<BTreeSet<Term>>;

struct Eliminator<'a> {
    terms: &'a mut Terms,
    oldest: Term,
    /// The quantified variables under each term.
    supports: FxHashMap<Term, Support>,
    results: FxHashMap<Term, Term>,
    budget: usize,
}

impl Eliminator<'_> {
    fn eliminate(&mut self, formula: Term) -> Result<Term, TooComplex> {
        if self.support(formula).is_empty() {
            return Ok(formula);
        }
        if let Some(&known) = self.results.get(&formula) {
            return Ok(known);
        }
        let result = if let Node::Not(denied) = *self.terms.node(formula)
            && let Node::And(parts) = self.terms.node(denied).clone()
        {
            let cases: Vec<_> = parts.iter().map(|&part| self.terms.not(part)).collect();
            let cases = cases
                .into_iter()
                .map(|case| self.eliminate(case))
                .collect::<Result<Vec<_>, _>>()?;
            self.terms.any(cases)
        } else {
            let mut parts = Vec::new();
            for group in self.independent_groups(formula) {
                parts.push(self.eliminate_group(&group)?);
            }
            self.terms.all(parts)
        };
        self.results.insert(formula, result);
        Ok(result)
    }

    /// The conjuncts of `formula`, in groups that share no quantified variable.
    fn independent_groups(&mut self, formula: Term) -> Vec<Vec<Term>> {
        let mut free = Vec::new();
        let mut groups: Vec<(BTreeSet<Term>, Vec<Term>)> = Vec::new();
        let (mut pending, mut seen) = (vec![formula], FxHashSet::default());
        while let Some(conjunct) = pending.pop() {
            let support = self.support(conjunct);
            match self.terms.node(conjunct) {
                _ if support.is_empty() => free.push(vec![conjunct]),
                Node::And(parts) => pending.extend(parts.iter().filter(|&&part| seen.insert(part))),
                _ => {
                    let mut joined = (BTreeSet::clone(&support), vec![conjunct]);
                    for (variables, conjuncts) in
                        groups.extract_if(.., |group| !group.0.is_disjoint(&support))
                    {
                        joined.0.extend(variables);
                        joined.1.extend(conjuncts);
                    }
                    groups.push(joined);
                }
            }
        }
        free.into_iter()
            .chain(groups.into_iter().map(|group| group.1))
            .collect()
    }

    fn eliminate_group(&mut self, conjuncts: &[Term]) -> Result<Term, TooComplex> {
        let formula = self.terms.all(conjuncts.iter().copied());
        let is_disjunction = matches!(*self.terms.node(formula), Node::Not(denied) if matches!(self.terms.node(denied), Node::And(_)));
        if is_disjunction || self.support(formula).is_empty() {
            return self.eliminate(formula);
        }
        let size = self
            .terms
            .bottom_up(&[formula], |term| term < self.oldest)
            .len();
        let (variable, values) = self.candidates(conjuncts, formula)?;
        let mut cases = Vec::new();
        for value in values {
            self.budget = self
                .budget
                .checked_sub(size)
                .ok_or(TooComplex::Quantifier)?;
            let instance =
                Substitution::new(self.terms, [(variable, value)]).apply(self.terms, formula);
            match self.eliminate(instance)? {
                Term::TRUE => return Ok(Term::TRUE),
                case => cases.push(case),
            }
        }
        Ok(self.terms.any(cases))
    }

    /// A variable, and values of which one satisfies `formula` wherever any value does.
    fn candidates(
        &mut self,
        conjuncts: &[Term],
        formula: Term,
    ) -> Result<(Term, Vec<Term>), TooComplex> {
        for &conjunct in conjuncts {
            let Node::Eq(a, b) = *self.terms.node(conjunct) else {
                continue;
            };
            for (variable, value) in [(a, b), (b, a)] {
                if self.support(variable).contains(&variable)
                    && !self.support(value).contains(&variable)
                {
                    return Ok((
                        variable,
                        vec![self.terms.confine(value, self.terms.range(variable))],
                    ));
                }
            }
        }
        let variables = self.support(formula);
        let size = |terms: &Terms, variable| terms.range(variable).size();
        if let Some(&variable) = variables
            .iter()
            .find(|&&variable| size(self.terms, variable) <= FEW_VALUES)
        {
            return Ok((variable, self.every_value(variable)));
        }
        for &variable in variables.iter() {
            match test_points(self.terms, variable, formula) {
                Some(points) if (points.len() as u128) < size(self.terms, variable) => {
                    return Ok((variable, points));
                }
                _ => {}
            }
        }
        let narrowest = variables
            .iter()
            .copied()
            .min_by_key(|&variable| size(self.terms, variable));
        let variable = narrowest
            .filter(|&variable| size(self.terms, variable) <= MANY_VALUES)
            .ok_or(TooComplex::Quantifier)?;
        Ok((variable, self.every_value(variable)))
    }

    fn every_value(&mut self, variable: Term) -> Vec<Term> {
        if self.terms.is_bool(variable) {
            return vec![Term::FALSE, Term::TRUE];
        }
        let range = self.terms.range(variable);
        (range.lo..=range.hi)
            .map(|value| self.terms.int(value))
            .collect()
    }

    fn support(&mut self, root: Term) -> Support {
        for term in self.terms.bottom_up(&[root], |term| {
            term < self.oldest || self.supports.contains_key(&term)
        }) {
            let mut support = Support::default();
            for other in self
                .terms
                .node(term)
                .operands()
                .filter_map(|operand| self.supports.get(&operand))
            {
                if support.is_subset(other) {
                    support = Rc::clone(other);
                } else if !other.is_subset(&support) {
                    Rc::make_mut(&mut support).extend(other.iter());
                }
            }
            self.supports.insert(term, support);
        }
        self.supports.get(&root).cloned().unwrap_or_default()
    }
}
