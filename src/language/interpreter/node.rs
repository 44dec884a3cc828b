//! The resolved program: names have become slots, and built-ins' arguments are
//! in place.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Block, Builtin};
use crate::base::source::Span;
use crate::data::value::Value;
use crate::data::value::operators::Operator;
use crate::language::syntax::tree::{Name, Summary};

/// A script that has passed every check made without running it. It runs in the
/// state that it was analysed for.
#[derive(Default)]
pub struct ResolvedScript {
    pub(super) steps: Vec<Step>,
    /// The global names that it is the first to use, in the order of their
    /// slots.
    pub(super) new_globals: Vec<Arc<str>>,
    /// The files that it is the first to import.
    pub(super) imports: Vec<PathBuf>,
    /// The names it declares with `param`.
    pub parameters: Vec<Arc<str>>,
}

pub struct Step {
    pub instruction: Instruction,
    /// How many local variables it needs.
    pub slots: usize,
    pub span: Span,
}

pub enum Instruction {
    /// Show, and perhaps bind too.
    Show(Node, Option<Arc<str>>),
    Bind(Arc<str>, Node),
    Seed(Node),
    Assert(Box<Assertion>),
    Rhai(Box<dyn Block>),
    /// Of a file that the script itself saves, and so cannot be read ahead.
    Import(PathBuf, Span),
}

pub struct Node {
    pub operation: Operation,
    pub span: Span,
}

pub enum Operation {
    Constant(Value),
    Local(usize),
    Global(usize, Arc<str>),
    /// The callee where a variable defined further down has a built-in's name.
    /// It hides the built-in only if it holds a function.
    FunctionOr(usize, &'static Builtin),
    List(Vec<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<[Node; 2]>),
    /// From, to and step.
    Range(Box<[Node; 3]>),
    /// The condition and the two branches.
    If(Box<[Node; 3]>),
    Builtin(BuiltinCall),
    Call(Box<Node>, Vec<(Option<Arc<str>>, Node)>),
    Field(Box<Node>, Box<FieldName>),
    Index(Box<Node>, Vec<SubscriptPlan>),
    /// `game with PLAYER satisfied at THRESHOLD`; with no threshold,
    /// `maximising`.
    With {
        game: Box<Node>,
        player: Arc<str>,
        threshold: Option<Box<Node>>,
    },
    Experiment(Box<Plan>),
    Game(Arc<GamePlan>),
    Comprehension(Vec<Qualifier>, Box<Node>),
    Record(Vec<(Arc<str>, Node)>),
    Block(Vec<BlockLine>, Box<Node>),
    /// With the slots, here, of the variables that it captures.
    Lambda(Arc<Function>, Vec<usize>),
}

pub struct FieldName {
    pub name: Name,
    /// The hint for a list that was asked for a method, as in `xs.sort()`.
    pub function_hint: Option<String>,
}

pub enum Qualifier {
    For(usize, Node),
    If(Node),
}

pub enum BlockLine {
    Let(usize, Node),
    Assert(Box<Assertion>),
    Effect(Node),
}

pub struct Function {
    /// For a lambda, its parameters and arrow.
    pub name: Arc<str>,
    pub kind: FunctionKind,
    /// Each with its default, which may use the ones before it.
    pub parameters: Vec<(Arc<str>, Option<Node>)>,
    pub body: Node,
    pub slots: usize,
    /// The variables that take a lambda's captured values.
    pub captures: Vec<Variable>,
    /// The global names that it uses.
    pub globals: Vec<Arc<str>>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Arc<str>,
    pub slot: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FunctionKind {
    Named,
    Family,
    Lambda,
}

pub enum SubscriptPlan {
    Value(Node),
    /// From, to and step, where one end is written with a minus.
    Between(Box<[Node; 3]>),
}

pub struct BuiltinCall {
    pub builtin: &'static Builtin,
    /// One for each parameter, up to the last one given.
    pub arguments: Vec<Option<Node>>,
    /// Those of the arguments; the whole call's for one that is left out.
    pub spans: Vec<Span>,
}

impl Node {
    pub fn constant(value: Value, span: Span) -> Self {
        Self {
            operation: Operation::Constant(value),
            span,
        }
    }
}

pub struct Assertion {
    pub condition: Node,
    pub within: Option<Node>,
    pub message: Option<Node>,
}

/// A game block.
pub struct GamePlan {
    pub players: Vec<PlayerPlan>,
    /// Bare `payoffs`, with one for each player in every cell.
    pub shared: Option<GridPlan>,
    /// A family's parameters.
    pub parameters: Vec<Variable>,
    /// The global names that its payoffs and goals use.
    pub globals: Vec<Arc<str>>,
}

#[derive(Default)]
pub struct PlayerPlan {
    pub name: Arc<str>,
    pub actions: Option<ActionsPlan>,
    pub variable: Option<Variable>,
    pub payoffs: Option<GridPlan>,
    pub goal: Option<GoalPlan>,
}

pub enum ActionsPlan {
    /// A list of labels.
    List(Node),
    /// The two ends.
    Interval([Node; 2]),
}

pub enum GoalPlan {
    Maximise,
    Threshold(Node),
    Condition(GridPlan),
}

pub struct GridPlan {
    pub node: Node,
    /// It uses an action variable, and so is evaluated in each cell.
    pub is_formula: bool,
}

/// An experiment.
pub struct Plan {
    pub seed: Option<Node>,
    pub clauses: Vec<Clause>,
    pub sweeps: Vec<Column>,
    pub groups: Vec<Column>,
    pub measures: Vec<Measure>,
    /// The sweeps and `let`s, which `find` reports.
    pub variables: Vec<Column>,
    pub has_trials: bool,
    /// Some measure's summary does.
    pub keeps_cases: bool,
    /// Stop at the first case that passes every clause.
    pub is_search: bool,
    pub span: Span,
}

pub enum Clause {
    /// A list that `varies` between trials has its rows matched by value
    /// instead of position.
    Sweep {
        slot: usize,
        list: Node,
        varies: bool,
    },
    Trials(Node),
    Let(usize, Node),
    Group(usize, Node),
    Assert(Box<Assertion>),
    Where(Node),
}

#[derive(Clone)]
pub struct Column {
    pub name: Arc<str>,
    pub slot: usize,
}

pub struct Measure {
    /// `None` for a record, whose fields become the columns.
    pub name: Option<Arc<str>>,
    pub slot: usize,
    pub summary: Summary,
    pub span: Span,
}
