//! The values that scripts compute with, and the context that a running
//! function is handed.
//!
//! A value's *weight* is roughly the memory that it holds, in units of one
//! number. Its *depth* is how deeply it nests other values. The limits on
//! lists, records and tables are set in these terms.

mod access;
mod chart;
mod classes;
mod context;
mod describe;
mod difference;
mod display_table;
mod environment;
mod equality;
mod expect;
mod fault;
mod fields;
mod function;
mod game;
mod game_call;
mod grid;
mod index;
mod joint;
mod list;
pub mod medium;
mod model;
pub mod operators;
mod order;
mod payoff_grid;
mod presentation;
mod rounding;
mod run;
mod run_summary;
mod saving;
mod sequence;
mod solution;
mod summary;
mod support;
mod table;

use std::any::Any;
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

pub use chart::{ActionAxis, Chart, ChartOptions, ReactionCurve, ReactionPoint};
pub use classes::Classes;
pub use context::{Context, Globals};
pub use describe::{Numbers, Style};
pub use difference::Comparison;
pub use display_table::DisplayTable;
pub use environment::{Console, Destination, Emission, Environment, Picture};
pub use fault::{AtSpan, Cause, Fallible, Fault, FaultKind};
pub use fields::{Field, FieldTable, HasFields, Visibility};
pub use function::{Call, Callable, Positional};
pub use game::{MatrixGame, no_such_player, player_named};
pub use game_call::{GameArgument, GameCall};
pub use grid::{Grid, PROBABILITY_SUM_TOLERANCE};
pub use index::Subscript;
pub use joint::{JointFields, JointView};
pub use list::{Headings, List};
pub use medium::Medium;
pub use model::{GameProperties, Model, Solvable};
pub use order::{Direction, sort_keys, sort_rows};
pub use payoff_grid::PayoffGrid;
pub use presentation::{Block, Presentable, Presentation};
pub use run::RunValue;
pub use saving::{GameFile, GameFormat, GameSnapshot, Savable};
pub use sequence::Sequence;
pub use solution::{SOLUTION_FIELDS, Solution};
pub use summary::{NamedMix, Summary};
pub use support::Support;
pub use table::{Pivot, Record, StrategyColumn, Table};

use crate::theory::game::Label;
use crate::theory::number::Number;

/// This many bytes of a text weigh as much as one number.
const TEXT_BYTES_PER_WEIGHT: usize = 24;
/// The weight of a run, apart from its checkpoints.
const RUN_BASE_WEIGHT: usize = 16;

/// Anything that a script can hold. Large values are shared, so a clone is
/// cheap.
#[derive(Clone, Default)]
pub enum Value {
    /// The result of `print`, and the content of an unset slot. Unlike `None`,
    /// it is not shown.
    #[default]
    Nothing,
    /// A script's `none`.
    None,
    Bool(bool),
    Number(Number),
    Text(Arc<str>),
    List(Arc<List>),
    Record(Arc<Record>),
    Table(Arc<Table>),
    Game(Arc<dyn Model>),
    Solution(Arc<dyn Solution>),
    Run(Arc<RunValue>),
    Function(Arc<dyn Callable>),
    /// A Rhai value with no counterpart here, kept for the next block.
    Foreign(Arc<dyn Any + Send + Sync>),
}

impl Value {
    /// Names the kind of value for a message, as in "a list".
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Nothing | Self::None => "none",
            Self::Bool(_) => "true or false",
            Self::Number(_) => "a number",
            Self::Text(_) => "a text",
            Self::List(_) => "a list",
            Self::Record(_) => "a record",
            Self::Table(_) => "a table",
            Self::Game(model) => model.kind(),
            Self::Solution(_) => "a solution",
            Self::Run(_) => "a run",
            Self::Function(_) => "a function",
            Self::Foreign(_) => "a Rhai value",
        }
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        matches!(self, Self::None | Self::Nothing)
    }

    /// Returns the value to keep in a variable or a cell, where `Nothing`
    /// becomes `None`.
    #[inline]
    pub fn stored(self) -> Self {
        if let Self::Nothing = self {
            Self::None
        } else {
            self
        }
    }

    /// Returns the value in `kept`, after building it if there was none. An
    /// error is not cached.
    pub fn cached(kept: &OnceLock<Self>, build: impl FnOnce() -> Fallible<Self>) -> Fallible<Self> {
        if let Some(value) = kept.get() {
            return Ok(value.clone());
        }
        let value = build()?;
        Ok(kept.get_or_init(|| value).clone())
    }

    /// Returns roughly the memory that the value holds, in units of one number.
    #[inline]
    pub fn weight(&self) -> usize {
        match self {
            Self::Number(number) => number.weight(),
            Self::Text(text) => 1 + text.len() / TEXT_BYTES_PER_WEIGHT,
            Self::List(list) => list.size().weight,
            Self::Record(record) => record.size().weight,
            Self::Table(table) => table.size().weight,
            Self::Game(model) => model.weight(),
            Self::Run(run) => RUN_BASE_WEIGHT + run.run.checkpoints.len(),
            _ => 1,
        }
    }

    /// Returns how deeply the value nests others. A number has depth 0, and a
    /// list of numbers has depth 1.
    pub fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.size().depth,
            Self::Record(record) => record.size().depth,
            Self::Table(table) => table.size().depth,
            Self::Function(function) => function.depth(),
            _ => 0,
        }
    }

    /// Whether [`Value::total_cmp`] tells this value from every other.
    pub fn is_sortable(&self) -> bool {
        match self {
            Self::List(list) => list.iter().all(Self::is_sortable),
            _ => matches!(
                self,
                Self::None | Self::Bool(_) | Self::Number(_) | Self::Text(_)
            ),
        }
    }

    /// Orders any two values. `none` comes first, and then truth values,
    /// numbers, texts and lists. All other values come last, and tie with each
    /// other.
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        let rank = |value: &Self| match value {
            Self::None | Self::Nothing => 0,
            Self::Bool(truth) => 1 + u8::from(*truth),
            Self::Number(_) => 3,
            Self::Text(_) => 4,
            Self::List(_) => 5,
            _ => 6,
        };
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::List(a), Self::List(b)) => a
                .iter()
                .zip(b.iter())
                .map(|(a, b)| a.total_cmp(b))
                .find(|order| order.is_ne())
                .unwrap_or(a.len().cmp(&b.len())),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

macro_rules! convert {
    ($($from:ty => |$value:ident| $make:expr;)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from($value: $from) -> Self {
                $make
            }
        }
    )*};
}

convert! {
    bool => |truth| Self::Bool(truth);
    Number => |number| Self::Number(number);
    f64 => |float| Self::Number(Number::Float(float));
    usize => |count| Self::Number(count.into());
    &str => |text| Self::Text(text.into());
    List => |list| Self::List(Arc::new(list));
    Table => |table| Self::Table(Arc::new(table));
    Record => |record| Self::Record(Arc::new(record));
    Label => |label| match label {
        Label::Number(number) => Self::Number(number),
        Label::Text(text) => Self::Text(text),
        Label::Truth(truth) => Self::Bool(truth),
        Label::List(labels) => List::of_labels(&labels).into(),
    };
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}
