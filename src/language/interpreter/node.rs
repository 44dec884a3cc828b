//! The resolved form of a script, which the interpreter runs. Names have become
//! slots, and each built-in's arguments are in the order of its parameters.
//!
//! A *frame* is an array of local variables, and a *slot* is a position in a
//! frame or among the globals. A statement, a function and a lambda each have a
//! frame. Comprehensions, blocks and experiments keep their variables in the
//! frame around them.
//!
//! A *plan* is a resolved construct whose expressions are yet to be evaluated.
//! A *family* is a game block with parameters, which is called like a function.

use std::path::PathBuf;
use std::sync::Arc;

use super::{Builtin, EmbeddedBlock};
use crate::base::source::Span;
use crate::data::value::Value;
use crate::data::value::operators::Operator;
use crate::language::syntax::tree::{MeasureSummary, Name};

/// A script that has passed every check that can be made without running it. It
/// must run in the state that it was analysed for, since its slots are that
/// state's.
#[derive(Default)]
pub struct ResolvedScript {
    pub(super) steps: Vec<ResolvedStatement>,
    /// The global names that this script is the first to use, in the order of
    /// their slots.
    pub(super) new_globals: Vec<Arc<str>>,
    /// The files that this script is the first to import.
    pub(super) imports: Vec<PathBuf>,
    /// The names that this script declares with `param`.
    pub parameters: Vec<Arc<str>>,
}

/// One resolved statement.
pub struct ResolvedStatement {
    pub instruction: Instruction,
    /// The size of the statement's frame.
    pub slots: usize,
    pub span: Span,
}

pub enum Instruction {
    /// Shows a value, and binds it to the name if there is one.
    Show(Node, Option<Arc<str>>),
    Bind(Arc<str>, Node),
    Seed(Node),
    Assert(Box<ResolvedAssertion>),
    Rhai(Box<dyn EmbeddedBlock>),
    /// Imports a file that the script itself saves. Such a file cannot be read
    /// ahead, so it is analysed when this step runs.
    Import(PathBuf, Span),
}

/// A resolved expression.
pub struct Node {
    pub operation: Operation,
    pub span: Span,
}

pub enum Operation {
    Constant(Value),
    Local(usize),
    /// A global's slot, with its name.
    Global(usize, Arc<str>),
    /// The callee where a variable defined further down has a built-in's name.
    /// It is the global in this slot if that holds a function at the time of
    /// the call, and otherwise the built-in. So a new built-in never takes over
    /// a script's own function.
    FunctionOr(usize, &'static Builtin),
    List(Vec<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    Binary(Operator, Box<[Node; 2]>),
    /// The start, the end and the step of a range.
    Range(Box<[Node; 3]>),
    /// The condition, the `then` branch and the `else` branch.
    If(Box<[Node; 3]>),
    /// A call whose callee was known to be a built-in during analysis.
    Builtin(BuiltinCall),
    /// Any other call: the callee, and each argument with its name if it has
    /// one.
    Call(Box<Node>, Vec<(Option<Arc<str>>, Node)>),
    Field(Box<Node>, Box<FieldName>),
    Index(Box<Node>, Vec<SubscriptPlan>),
    /// The expression `game with PLAYER satisfied at THRESHOLD`, or
    /// `game with PLAYER maximising` if there is no threshold.
    With {
        game: Box<Node>,
        player: Arc<str>,
        threshold: Option<Box<Node>>,
    },
    Experiment(Box<ExperimentPlan>),
    Game(Arc<GamePlan>),
    Comprehension(Vec<ResolvedQualifier>, Box<Node>),
    Record(Vec<(Arc<str>, Node)>),
    Block(Vec<ResolvedBlockLine>, Box<Node>),
    /// A lambda, with the slots in the enclosing frame of the variables that it
    /// captures.
    Lambda(Arc<ResolvedFunction>, Vec<usize>),
}

pub struct FieldName {
    pub name: Name,
    /// The hint to give if the field was meant as a method, as in `xs.sort()`.
    /// It says how to call the function of that name.
    pub function_hint: Option<String>,
}

/// A `for` or an `if` of a comprehension. A `for` has its variable's slot.
pub enum ResolvedQualifier {
    For(usize, Node),
    If(Node),
}

/// A line of a block, before the expression that gives the block's value.
pub enum ResolvedBlockLine {
    Let(usize, Node),
    Assert(Box<ResolvedAssertion>),
    /// A call whose value is dropped, such as `print(x)`.
    Effect(Node),
}

/// A function, a family or a lambda that a script defines.
pub struct ResolvedFunction {
    /// The function's name. A lambda has its parameters and arrow here, as in
    /// `x => …`.
    pub name: Arc<str>,
    pub kind: FunctionKind,
    /// Each parameter's name and default. A default may use the parameters
    /// before it.
    pub parameters: Vec<(Arc<str>, Option<Node>)>,
    pub body: Node,
    /// The size of the function's frame, whose first slots hold the parameters.
    pub slots: usize,
    /// The variables that take a lambda's captured values.
    pub captures: Vec<Variable>,
    /// The global names that the body and the defaults use.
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
    /// The start, the end and the step of a range in which just one end is
    /// written with a minus, as in `xs[1 to -1]`.
    Between(Box<[Node; 3]>),
}

pub struct BuiltinCall {
    pub builtin: &'static Builtin,
    /// The argument for each parameter, up to the last one given.
    pub arguments: Vec<Option<Node>>,
    /// The span of each argument. One that is left out has the whole call's
    /// span.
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

pub struct ResolvedAssertion {
    pub condition: Node,
    /// The tolerance of the comparison, if `within` gives one.
    pub within: Option<Node>,
    pub message: Option<Node>,
}

/// A resolved game block.
pub struct GamePlan {
    pub players: Vec<PlayerPlan>,
    /// The bare `payoffs` line, in which every cell holds a payoff for each
    /// player.
    pub shared: Option<GridPlan>,
    /// The parameters of the family that this block defines, if it defines one.
    pub parameters: Vec<Variable>,
    /// The block's `let` lines, in their order.
    pub lets: Vec<LetPlan>,
    /// The global names that the lines which a saved game keeps as text use.
    pub globals: Vec<Arc<str>>,
}

/// What a game block says about one player.
#[derive(Default)]
pub struct PlayerPlan {
    pub name: Arc<str>,
    /// The expression that gives the actions' labels, if they have no variable.
    pub labels: Option<Node>,
    pub decisions: Vec<DecisionPlan>,
    pub payoffs: Option<GridPlan>,
    pub goal: Option<GoalPlan>,
    /// The conditions of the player's `subject to` lines, split at each `and`.
    pub constraints: Vec<GridPlan>,
}

/// An action variable, such as `x` in `leader actions x in 1 to 3`.
pub struct DecisionPlan {
    pub variable: Variable,
    /// The place of the variable's name.
    pub span: Span,
    /// The length, if the variable is a list of decisions.
    pub length: Option<Node>,
    pub range: RangePlan,
}

pub enum RangePlan {
    /// An expression that gives the values that the decision can take.
    List(Node),
    /// The lower and the upper end of an interval.
    Interval([GridPlan; 2]),
}

pub struct LetPlan {
    pub variable: Variable,
    pub value: GridPlan,
}

pub enum GoalPlan {
    Maximise,
    Threshold(Node),
    Condition(GridPlan),
}

/// An expression in a game block, which may use the action variables.
pub struct GridPlan {
    pub node: Node,
    /// The decisions that it uses, directly or through a `let`. Each is given
    /// by its player and its position among that player's.
    pub decisions: Vec<[usize; 2]>,
    /// The positions of the `let`s that must be evaluated first, in order.
    /// Those that use no decision are left out, since they are evaluated only
    /// once.
    pub lets: Vec<usize>,
}

impl GridPlan {
    /// Whether the expression uses an action variable, and so is evaluated once
    /// for each cell.
    pub fn is_formula(&self) -> bool {
        !self.decisions.is_empty()
    }
}

impl GamePlan {
    pub fn decisions(&self) -> impl Iterator<Item = &DecisionPlan> + Clone {
        self.players.iter().flat_map(|player| &player.decisions)
    }

    pub fn has_interval(&self) -> bool {
        (self.decisions()).any(|it| matches!(it.range, RangePlan::Interval(_)))
    }

    /// Whether each player makes at most one decision, which nothing else
    /// restricts.
    pub fn has_one_free_decision_each(&self) -> bool {
        let is_plain = |it: &DecisionPlan| match &it.range {
            RangePlan::List(_) => it.length.is_none(),
            RangePlan::Interval(ends) => {
                it.length.is_none() && !ends.iter().any(GridPlan::is_formula)
            }
        };
        let is_free = |it: &PlayerPlan| it.decisions.len() <= 1 && it.constraints.is_empty();
        self.players.iter().all(is_free) && self.decisions().all(is_plain)
    }
}

/// A resolved experiment.
pub struct ExperimentPlan {
    pub seed: Option<Node>,
    /// The clauses in the order in which they run. Each `sweep` or `trials` is
    /// a loop around the clauses after it.
    pub clauses: Vec<ResolvedClause>,
    pub sweeps: Vec<ResultColumn>,
    pub groups: Vec<ResultColumn>,
    pub measures: Vec<Measure>,
    /// The sweeps and `let`s, whose values `find` reports.
    pub variables: Vec<ResultColumn>,
    pub has_trials: bool,
    /// Whether some measure's summary needs the value of every case.
    pub keeps_cases: bool,
    /// Whether the experiment has a `find`, and so stops at the first case that
    /// passes every clause.
    pub is_search: bool,
    pub span: Span,
}

pub enum ResolvedClause {
    /// A loop over a list. `varies` says that the list may differ between
    /// trials. The result's rows are then matched by value instead of position,
    /// provided that the values can be sorted.
    Sweep {
        slot: usize,
        list: Node,
        varies: bool,
    },
    Trials(Node),
    /// A `let` or a `measure`, which evaluates an expression into a slot.
    Let(usize, Node),
    Group(usize, Node),
    Assert(Box<ResolvedAssertion>),
    /// A `where` or a `find`, which drops the case unless the condition holds.
    Where(Node),
}

/// A name in an experiment's result, and the slot that its values come from.
#[derive(Clone)]
pub struct ResultColumn {
    pub name: Arc<str>,
    pub slot: usize,
}

pub struct Measure {
    /// The column's name. It is `None` for the built-in `sweep`, where the
    /// measure may be a record whose fields become the columns.
    pub name: Option<Arc<str>>,
    pub slot: usize,
    pub summary: MeasureSummary,
    pub span: Span,
}
