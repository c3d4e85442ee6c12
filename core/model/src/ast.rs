//! The tree of an action system, with every name resolved.
//!
//! Trees compare and hash without their places in the source, and share subtrees through [`Arc`], so a
//! mutant costs only the path to its change.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use mutact_ir::Interval;

/// The name of an action, and of the events that it emits.
pub type Label = Arc<str>;

/// A range of bytes in the source text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

/// A node and its place in the source, without any parentheses around it.
#[derive(Clone, Debug)]
pub struct Located<T> {
    /// The node.
    pub node: T,
    /// Its place, which equality and hashing ignore.
    pub span: Span,
}

impl<T> Located<T> {
    /// `node` at `span`.
    pub fn new(node: T, span: Span) -> Self {
        Self { node, span }
    }
}

impl<T: PartialEq> PartialEq for Located<T> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

impl<T: Eq> Eq for Located<T> {}

impl<T: Hash> Hash for Located<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

/// An integer expression.
pub type Expr = Located<ExprKind>;

/// The forms of an [`Expr`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// An integer.
    Literal(i128),
    /// A state variable, by its position in the state.
    Variable(usize),
    /// A parameter, by its position in the action's head.
    Parameter(usize),
    /// `-E`
    Negate(Box<Expr>),
    /// `abs(E)`
    Abs(Box<Expr>),
    /// An operator and its two operands.
    Binary(Located<Arithmetic>, Box<Expr>, Box<Expr>),
}

/// The operators on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/` and `//`, which round toward zero.
    Quot,
    /// `div`, which rounds down.
    Div,
    /// `mod`, which has the divisor's sign.
    Mod,
    /// `rem`, which has the dividend's sign.
    Rem,
    /// `min`
    Min,
    /// `max`
    Max,
}

impl Arithmetic {
    /// Whether the second operand must not be zero.
    pub fn divides(self) -> bool {
        matches!(self, Self::Quot | Self::Div | Self::Mod | Self::Rem)
    }
}

/// A condition.
pub type Guard = Located<GuardKind>;

/// The forms of a [`Guard`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum GuardKind {
    /// `true` or `false`
    Constant(bool),
    /// A comparison, which is false where it divides by zero.
    Compare(Located<Comparison>, Expr, Expr),
    /// `E in lo..hi`, which is false where it divides by zero or `lo` exceeds `hi`.
    In(Expr, Located<i128>, Located<i128>),
    /// `#\ G`
    Not(Box<Guard>),
    /// A chain of `#/\`.
    All(Vec<Guard>),
    /// A chain of `#\/`.
    Any(Vec<Guard>),
    /// Any other connective and its two operands.
    Connect(Connective, Box<Guard>, Box<Guard>),
}

/// The comparisons of two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `#=`
    Eq,
    /// `#\=`
    Ne,
    /// `#<`
    Lt,
    /// `#=<`
    Le,
    /// `#>`
    Gt,
    /// `#>=`
    Ge,
}

/// The connectives that do not form chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    /// `#\`
    Xor,
    /// `#=>`
    Implies,
    /// `#<=`
    ImpliedBy,
    /// `#<=>`
    Iff,
}

/// The three ways to put bodies, or parts of the do-od block, together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Composition {
    /// `;`: one after the other.
    Sequence,
    /// `[]`: any one.
    Choice,
    /// `//`: the first that can run through.
    Priority,
}

/// What an action does.
pub type Body = Located<BodyKind>;

/// The forms of a [`Body`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum BodyKind {
    /// `skip`
    Skip,
    /// `v := E`
    Assign {
        /// The position of `v` in the state.
        variable: Located<usize>,
        /// The type of `v`. A value outside it blocks the assignment.
        range: Interval,
        /// `E`
        value: Expr,
    },
    /// `G => B`
    Guarded(Arc<Guard>, Arc<Body>),
    /// A chain of one composition.
    Compose(Composition, Vec<Arc<Body>>),
}

/// `label(X, ...) :: G => B`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    /// The label.
    pub label: Located<Label>,
    /// The names of the parameters.
    pub parameters: Arc<[Located<String>]>,
    /// The action's own guard.
    pub guard: Arc<Guard>,
    /// The body.
    pub body: Arc<Body>,
}

/// The do-od block, or a part of it.
pub type Process = Located<ProcessKind>;

/// The forms of a [`Process`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ProcessKind {
    /// Runs an action and emits its event.
    Call(Arc<Action>, Vec<Argument>),
    /// `[X:t, ...]:P`
    Bind(Arc<[Binder]>, Arc<Process>),
    /// A chain of one composition.
    Compose(Composition, Vec<Arc<Process>>),
}

/// `X:t`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    /// `X`
    pub name: Located<String>,
    /// `t`
    pub type_name: String,
    /// The values of `t`.
    pub range: Interval,
}

/// What a call passes for one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    /// An integer.
    Literal(i64),
    /// One of the binders around the call, counted from the outermost.
    Bound(usize),
}

impl Argument {
    /// The values that it can have, given the binders around the call.
    pub fn range(self, scope: &[&Binder]) -> Interval {
        match self {
            Self::Literal(value) => Interval::point(value.into()),
            Self::Bound(level) => scope[level].range,
        }
    }
}

impl Process {
    /// Visits each call in source order, with its arguments and the binders around it.
    pub fn for_each_call<'a>(
        &'a self,
        visit: &mut impl FnMut(&'a Arc<Action>, &'a [Argument], &[&'a Binder]),
    ) {
        self.calls_within(&mut Vec::new(), visit);
    }

    fn calls_within<'a>(
        &'a self,
        scope: &mut Vec<&'a Binder>,
        visit: &mut impl FnMut(&'a Arc<Action>, &'a [Argument], &[&'a Binder]),
    ) {
        match &self.node {
            ProcessKind::Call(action, arguments) => visit(action, arguments, scope),
            ProcessKind::Bind(binders, inner) => {
                scope.extend(binders.iter());
                inner.calls_within(scope, visit);
                scope.truncate(scope.len() - binders.len());
            }
            ProcessKind::Compose(_, parts) => parts
                .iter()
                .for_each(|part| part.calls_within(scope, visit)),
        }
    }
}
