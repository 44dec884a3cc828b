//! The resolved program: names have become slots, and built-ins' arguments are in place.

use std::sync::Arc;

use super::assertion::Assertion;
use super::experiment::Plan;
use super::game::GamePlan;
use super::{Block, Builtin};
use crate::base::source::Span;
use crate::syntax::tree::Name;
use crate::value::Value;
use crate::value::operators::Operator;

pub struct Step {
    pub action: Action,
    /// How many local variables it needs.
    pub slots: usize,
    pub span: Span,
}

pub enum Action {
    /// Show, and perhaps bind too.
    Show(Node, Option<Arc<str>>),
    Bind(Arc<str>, Node),
    Seed(Node),
    Assert(Box<Assertion>),
    Rhai(Box<dyn Block>),
    /// Of a file that the script itself saves, and so cannot be read ahead.
    Import(Name),
}

pub struct Node {
    pub operation: Operation,
    pub span: Span,
}

pub enum Operation {
    Constant(Value),
    Local(usize),
    Global(usize, Arc<str>),
    List(Vec<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<[Node; 2]>),
    /// From, to and step.
    Range(Box<[Node; 3]>),
    /// The condition and the two branches.
    If(Box<[Node; 3]>),
    /// An argument for each parameter, up to the last one given.
    Builtin(&'static Builtin, Vec<Option<Node>>),
    Call(Box<Node>, Vec<(Option<Arc<str>>, Node)>),
    Field(Box<Node>, Name),
    Index(Box<[Node; 2]>),
    With {
        game: Box<Node>,
        player: Arc<str>,
        threshold: Option<Box<Node>>,
    },
    Experiment(Box<Plan>),
    Game(Box<GamePlan>),
}

impl Node {
    pub fn constant(value: Value, span: Span) -> Self {
        Self { operation: Operation::Constant(value), span }
    }
}
