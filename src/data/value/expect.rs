//! Takes a value as the kind that a caller needs. If it is of another kind, the
//! error says what it is instead.

use std::sync::Arc;

use super::{Callable, Fallible, Fault, List, MatrixGame, Model, Style, Table, Value};
use crate::theory::game::{Actions, Label};
use crate::theory::number::Number;

/// A number of this size or more that is refused as a whole number is said to
/// have too many digits. An `i64` ends at about 9.2e18.
const NEAR_I64_LIMIT: f64 = 9e18;

impl Value {
    /// Makes the error "expected `wanted`, but this is …". Some hints are
    /// chosen by the exact words of `wanted`.
    #[cold]
    pub fn mismatch(&self, wanted: &str) -> Fault {
        let found = match self {
            Self::Bool(_) | Self::Number(_) | Self::Text(_) => self.describe(Style::MESSAGE),
            _ => self.kind().into(),
        };
        let fault = Fault::new(format!("expected {wanted}, but this is {found}"));
        match self {
            Self::Solution(_) | Self::Run(_) => {
                fault.hint("pick one of its fields, such as `.leader_utility`")
            }
            Self::Function(function) => fault.hint(format!("call it: `{}`", function.signature())),
            Self::List(_) if wanted == "true or false" => {
                fault.hint("use `all(…)` or `any(…)` on a list")
            }
            Self::List(_) if wanted == "a game" => {
                fault.hint("make one with `bimatrix(leader, follower)` or `zero_sum(leader)`")
            }
            Self::Table(_) if wanted == "a game" => fault.hint(
                "make one with `bimatrix(leader, follower)`, or of targets with `security(…)`",
            ),
            Self::None if wanted == "a number" => {
                fault.hint("to leave such items out, write `filter(xs, x => x != none)`")
            }
            Self::Table(_) if wanted == "a list" => {
                fault.hint("pick one of its columns, as in `t.name`")
            }
            Self::Bool(_) if wanted == "a number" => {
                fault.hint("write `if CONDITION then 1 else 0`")
            }
            _ => fault,
        }
    }

    #[inline]
    pub fn as_number(&self) -> Fallible<&Number> {
        if let Self::Number(number) = self {
            Ok(number)
        } else {
            Err(self.mismatch("a number"))
        }
    }

    /// Returns the value as a number, with `true` counting as 1 and `false` as
    /// 0.
    #[inline]
    pub fn as_number_or_truth(&self) -> Fallible<Number> {
        if let Self::Bool(truth) = self {
            Ok(Number::integer((*truth).into()))
        } else {
            self.as_number().cloned()
        }
    }

    /// Reads a truth value, 0 or 1 as whether an outcome satisfies a player.
    pub fn as_indicator(&self) -> Fallible<bool> {
        match self.as_number_or_truth() {
            Ok(mark) if mark == Number::ZERO || mark == Number::ONE => Ok(mark == Number::ONE),
            _ => Err(self
                .mismatch("a condition, or 0 or 1")
                .hint("for a threshold, write `satisfied at`")),
        }
    }

    /// Returns the value as a whole number of at least `least`. With
    /// `i64::MIN`, the error mentions no lower bound.
    #[inline]
    pub fn as_whole(&self, least: i64) -> Fallible<i64> {
        let whole = if let Self::Number(number) = self {
            number.to_i64()
        } else {
            None
        };
        whole
            .filter(|&whole| whole >= least)
            .ok_or_else(|| match least {
                _ if matches!(self, Self::Number(number) if number.to_f64().abs() >= NEAR_I64_LIMIT) => {
                    self.mismatch("a whole number of at most 18 digits")
                }
                i64::MIN => self.mismatch("a whole number"),
                _ => self.mismatch(&format!("a whole number from {least} up")),
            })
    }

    #[inline]
    pub fn as_bool(&self) -> Fallible<bool> {
        if let Self::Bool(truth) = self {
            Ok(*truth)
        } else {
            Err(self.mismatch("true or false"))
        }
    }

    pub fn as_text(&self) -> Fallible<&Arc<str>> {
        if let Self::Text(text) = self {
            Ok(text)
        } else {
            Err(self.mismatch("a text in double quotes"))
        }
    }

    /// Returns the texts in a list. A single text counts as a list of one.
    pub fn as_texts(&self) -> Fallible<Vec<Arc<str>>> {
        let items = match self {
            Self::List(list) => list,
            _ => std::slice::from_ref(self),
        };
        items.iter().map(|item| item.as_text().cloned()).collect()
    }

    pub fn as_list(&self) -> Fallible<&Arc<List>> {
        if let Self::List(list) = self {
            Ok(list)
        } else {
            Err(self.mismatch("a list"))
        }
    }

    pub fn as_table(&self) -> Fallible<&Table> {
        if let Self::Table(table) = self {
            Ok(table)
        } else {
            Err(self.mismatch("a table"))
        }
    }

    pub fn as_function(&self) -> Fallible<&Arc<dyn Callable>> {
        if let Self::Function(function) = self {
            Ok(function)
        } else {
            Err(self.mismatch("a function"))
        }
    }

    #[inline]
    pub fn as_model(&self) -> Fallible<&Arc<dyn Model>> {
        if let Self::Game(model) = self {
            Ok(model)
        } else {
            Err(self.mismatch("a game"))
        }
    }

    /// Returns the items of a list that must have exactly `N`.
    pub fn as_array<const N: usize>(&self) -> Fallible<&[Self; N]> {
        let items: &[Self] = self.as_list()?;
        (items.try_into()).map_err(|_| self.mismatch(&format!("a list of {N}")))
    }

    /// Returns any game in strategic form.
    pub fn to_matrix_game(&self) -> Fallible<Arc<MatrixGame>> {
        self.as_model()?.clone().strategic_form()
    }

    /// Reads a list as the names of a player's actions.
    pub fn as_actions(&self) -> Fallible<Actions> {
        let labels = self.as_list()?.iter().map(Self::as_label);
        Ok(Actions::named(labels.collect::<Fallible<_>>()?)?)
    }

    /// Reads the value as the name of one action.
    pub fn as_label(&self) -> Fallible<Label> {
        match self {
            Self::Number(number) => Ok(Label::Number(number.clone())),
            Self::Text(text) => Ok(Label::Text(text.clone())),
            Self::Bool(truth) => Ok(Label::Truth(*truth)),
            Self::List(list) => {
                let labels = list.iter().map(Self::as_label);
                labels.collect::<Fallible<_>>().map(Label::List)
            }
            _ => Err(self.mismatch("a number, a text or a list to name an action")),
        }
    }
}
