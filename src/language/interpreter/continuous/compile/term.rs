//! The values of partial evaluation. A *term* is what is known of an
//! expression's value before the actions are known.
//!
//! A term is *known* if it is an ordinary value. A number or truth value that
//! depends on an action is a `Slot`, which names the step that will compute it.

use std::sync::Arc;

use crate::data::value::{Fallible, Fault, Record, Value};
use crate::language::interpreter::node::ResolvedFunction;
use crate::theory::continuous::formula::Slot;

/// A partly evaluated value. Every variant but `Known` holds something that
/// depends on an action.
#[derive(Clone)]
pub enum Term {
    Known(Value),
    Number(Slot),
    /// A truth value, which the step computes as 1 or 0.
    Truth(Slot),
    List(Vec<Term>),
    Record(Vec<(Arc<str>, Term)>),
    /// A lambda, with the terms that it captured.
    Lambda(Arc<ResolvedFunction>, Vec<Term>),
}

/// The reason why an expression gave no term.
pub enum CompileFailure {
    /// Only the interpreter can run this formula, or say what is wrong with it.
    Unsupported,
    /// The expression raises this error wherever the current branch is taken.
    Failed(Fault),
}

pub type Compiled<T> = Result<T, CompileFailure>;

impl<E: Into<Fault>> From<E> for CompileFailure {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl Term {
    pub fn known(&self) -> Option<&Value> {
        match self {
            Self::Known(value) => Some(value),
            _ => None,
        }
    }

    /// Returns the terms' values, if every one of them is known.
    pub fn all_known<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Option<Vec<Value>> {
        terms
            .into_iter()
            .map(|term| term.known().cloned())
            .collect()
    }

    pub fn list(items: Vec<Self>) -> Fallible<Self> {
        Ok(match Self::all_known(&items) {
            Some(values) => Self::Known(Value::list(values)?),
            None => Self::List(items),
        })
    }

    pub fn record(fields: Vec<(Arc<str>, Self)>) -> Fallible<Self> {
        Ok(match Self::all_known(fields.iter().map(|(_, term)| term)) {
            Some(values) => {
                let names = fields.into_iter().map(|(name, _)| name);
                Self::Known(Record::new(names.zip(values))?.into())
            }
            None => Self::Record(fields),
        })
    }

    /// Returns the items of a list, or `None` for any other term.
    pub fn items(&self) -> Option<Vec<Self>> {
        match self {
            Self::List(items) => Some(items.clone()),
            Self::Known(Value::List(items)) => {
                Some(items.iter().cloned().map(Self::Known).collect())
            }
            _ => None,
        }
    }

    /// Returns what a loop goes through: a list's items or a table's rows.
    pub fn sequence(&self) -> Compiled<Vec<Self>> {
        match self {
            Self::Known(value) => (value.as_sequence()?.items())
                .map(|item| Ok(Self::Known(item?)))
                .collect(),
            _ => self.items().ok_or(CompileFailure::Unsupported),
        }
    }

    /// Returns the items of nested lists, flattened in order. A term that is
    /// not a list is its own only leaf.
    pub fn leaves(&self) -> Vec<Self> {
        match self.items() {
            Some(items) => items.iter().flat_map(Self::leaves).collect(),
            None => vec![self.clone()],
        }
    }

    /// Returns the number of terms in this one, itself included, which is what
    /// a copy of it costs.
    pub fn size(&self) -> usize {
        1 + match self {
            Self::List(terms) | Self::Lambda(_, terms) => terms.iter().map(Self::size).sum(),
            Self::Record(fields) => fields.iter().map(|(_, term)| term.size()).sum(),
            Self::Known(_) | Self::Number(_) | Self::Truth(_) => 0,
        }
    }
}
