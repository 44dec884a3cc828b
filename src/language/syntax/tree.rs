//! The syntax tree.

use std::sync::Arc;

use crate::base::source::Span;
use crate::data::value::operators::Operator;
use crate::theory::number::Number;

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
    Show(Expression),
    Let(Binding),
    Param(Binding),
    Function {
        name: Name,
        parameters: Vec<Parameter>,
        body: Expression,
    },
    /// With parameters, a family.
    Game {
        name: Name,
        parameters: Option<Vec<Parameter>>,
        lines: Vec<GameLine>,
    },
    Experiment(Binding),
    Seed(Expression),
    Assert(Assertion),
    Import(Name),
    Rhai(Span),
}

#[derive(Debug)]
pub struct Binding {
    pub name: Name,
    pub value: Expression,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub default: Option<Expression>,
}

#[derive(Debug)]
pub struct Assertion {
    pub condition: Expression,
    pub within: Option<Expression>,
    pub message: Option<Expression>,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: Box<Kind>,
    pub span: Span,
    /// The longest path to a leaf, which the limits bound.
    pub height: usize,
}

#[derive(Debug)]
pub enum Kind {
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
    /// `(a, b)`: one payoff for each player.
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
        arguments: Vec<Argument>,
    },
    Field(Expression, Name),
    Index(Expression, Vec<Expression>),
    /// Without a threshold, the player maximises.
    With {
        game: Expression,
        player: Name,
        threshold: Option<Expression>,
    },
    Experiment(Vec<Clause>),
    /// `[item for x in xs if condition]`.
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

#[derive(Debug)]
pub enum Qualifier {
    For(Binding),
    If(Expression),
}

#[derive(Debug)]
pub enum BlockLine {
    Let(Binding),
    Assert(Assertion),
    /// A call such as `print(x)`, whose value is dropped.
    Effect(Expression),
}

#[derive(Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Expression,
}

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
    Measure(Binding, Summary),
    Find(Expression),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Summary {
    Mean,
    Min,
    Max,
    Sum,
    Median,
    Std,
    List,
}

impl Summary {
    pub fn keeps_cases(self) -> bool {
        matches!(self, Self::Median | Self::List)
    }
}

#[derive(Debug)]
pub struct GameLine {
    /// `None` for bare `payoffs`.
    pub player: Option<Player>,
    pub kind: GameLineKind,
    pub span: Span,
}

#[derive(Debug)]
pub struct Player {
    pub name: Name,
    /// Written `follower NAME`.
    pub is_declared: bool,
}

#[derive(Debug)]
pub enum GameLineKind {
    Labels(Vec<Expression>),
    Variable(Binding),
    /// The variable and the two ends.
    Interval(Name, [Expression; 2]),
    Payoffs(Expression),
    SatisfiedAt(Expression),
    SatisfiedWhen(Expression),
    Maximising,
}
