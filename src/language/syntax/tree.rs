//! The syntax tree: a script as it was written, before any name is resolved.

use std::sync::Arc;

use crate::base::source::Span;
use crate::data::value::operators::Operator;
use crate::theory::number::Number;

/// A word or the contents of a quoted text, and where it was written.
#[derive(Debug, Clone)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    /// A bare expression, whose value is shown.
    Show(Expression),
    Let(Binding),
    /// A `param`, whose value is a default that can be set from outside.
    Param(Binding),
    Function {
        name: Name,
        parameters: Vec<DeclaredParameter>,
        body: Expression,
    },
    /// A game block. If it has parameters, it defines a family of games.
    Game {
        name: Name,
        parameters: Option<Vec<DeclaredParameter>>,
        lines: Vec<GameLine>,
    },
    Experiment(Binding),
    Seed(Expression),
    Assert(Assertion),
    Import(Name),
    /// A `rhai` block, given by the span of its body.
    Rhai(Span),
}

#[derive(Debug)]
pub struct Binding {
    pub name: Name,
    pub value: Expression,
}

/// A parameter in the definition of a function or of a family of games.
#[derive(Debug)]
pub struct DeclaredParameter {
    pub name: Name,
    pub default: Option<Expression>,
}

/// An `assert CONDITION within TOLERANCE, MESSAGE`.
#[derive(Debug)]
pub struct Assertion {
    pub condition: Expression,
    pub within: Option<Expression>,
    pub message: Option<Expression>,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: Box<ExpressionKind>,
    pub span: Span,
    /// The height of the expression's tree, which `limits::EXPRESSION_DEPTH`
    /// bounds. Each clause and each qualifier counts as a level.
    pub height: usize,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Number(Number),
    /// A list of plain numbers.
    Numbers(Vec<Number>),
    /// A matrix row of plain tuples.
    Tuples(Vec<Vec<Number>>),
    Text(Arc<str>),
    Bool(bool),
    None,
    Name(Arc<str>),
    List(Vec<Expression>),
    /// A tuple `(a, b)`, which has one payoff for each player.
    Tuple(Vec<Expression>),
    Negate(Expression),
    Not(Expression),
    Binary(Operator, Expression, Expression),
    Range {
        from: Expression,
        to: Expression,
        step: Option<Expression>,
    },
    If {
        condition: Expression,
        then: Expression,
        otherwise: Expression,
    },
    Call {
        callee: Expression,
        arguments: Vec<CallArgument>,
    },
    Field(Expression, Name),
    Index(Expression, Vec<Expression>),
    /// A change of goal, `GAME with PLAYER satisfied at THRESHOLD`. Without a
    /// threshold, the player maximises.
    With {
        game: Expression,
        player: Name,
        threshold: Option<Expression>,
    },
    Experiment(Vec<Clause>),
    /// A list written as `[item for x in xs if condition]`.
    Comprehension {
        item: Expression,
        qualifiers: Vec<Qualifier>,
    },
    Record(Vec<Binding>),
    Block {
        lines: Vec<BlockLine>,
        value: Expression,
    },
    Lambda {
        parameters: Vec<Name>,
        body: Expression,
    },
}

/// A `for` or an `if` in a comprehension.
#[derive(Debug)]
pub enum Qualifier {
    For(Binding),
    If(Expression),
}

/// A line of a block, before the expression that is the block's value.
#[derive(Debug)]
pub enum BlockLine {
    Let(Binding),
    Assert(Assertion),
    /// A call such as `print(x)`, whose value is dropped.
    Effect(Expression),
}

/// An argument of a call, which has a name if it is written `name: value`.
#[derive(Debug)]
pub struct CallArgument {
    pub name: Option<Name>,
    pub value: Expression,
}

/// A line of an experiment.
#[derive(Debug)]
pub struct Clause {
    pub kind: ClauseKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ClauseKind {
    Seed(Expression),
    Sweep(Binding),
    Trials(Expression),
    Let(Binding),
    Assert(Assertion),
    Where(Expression),
    Group(Binding),
    Measure(Binding, MeasureSummary),
    Find(Expression),
}

/// How a `measure` combines its values over an experiment's cases.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum MeasureSummary {
    Mean,
    Min,
    Max,
    Sum,
    Median,
    Std,
    List,
}

impl MeasureSummary {
    /// Whether the summary needs every case's value, and not a running total.
    pub fn keeps_cases(self) -> bool {
        matches!(self, Self::Median | Self::List)
    }
}

/// A line of a game block.
#[derive(Debug)]
pub struct GameLine {
    /// The player that the line is about, or `None` for a `let` or a bare
    /// `payoffs` line.
    pub player: Option<PlayerReference>,
    pub kind: GameLineKind,
    pub span: Span,
}

/// A player, as a script refers to it.
#[derive(Debug)]
pub struct PlayerReference {
    pub name: Name,
    /// Whether the player was written as `follower NAME`.
    pub is_declared: bool,
}

#[derive(Debug)]
pub enum GameLineKind {
    /// Actions that are listed, as in `actions up, down`.
    Labels(Vec<Expression>),
    /// Named decisions, as in `actions n in 1 to 5, x between 0 and 10`.
    Decisions(Vec<DeclaredDecision>),
    Let(Binding),
    SubjectTo(Expression),
    Payoffs(Expression),
    SatisfiedAt(Expression),
    SatisfiedWhen(Expression),
    Maximising,
}

/// One name of an `actions` line, with the values that it can take.
#[derive(Debug)]
pub struct DeclaredDecision {
    pub name: Name,
    /// The length in `price[24]`, which makes the name a list of decisions.
    pub length: Option<Expression>,
    pub range: DeclaredRange,
}

#[derive(Debug)]
pub enum DeclaredRange {
    /// The list in `x in 1 to 5`.
    In(Expression),
    /// The two ends in `x between 0 and 10`.
    Between([Expression; 2]),
}
