//! `==` on whole values.
//!
//! The comparison takes a watch and can fail, because a run's field `outcome`
//! is found by solving its game.

use std::sync::Arc;

use super::{Fallible, Value};
use crate::base::watch::Watch;

impl Value {
    pub fn equals(&self, other: &Self, watch: &Watch) -> Fallible<bool> {
        Ok(match (self, other) {
            (Self::None | Self::Nothing, Self::None | Self::Nothing) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => items_equal(a, b, watch)?,
            (Self::Record(a), Self::Record(b)) => {
                let matches = |(name, value): &(Arc<str>, Self)| {
                    b.get(name)
                        .map_or(Ok(false), |other| value.equals(other, watch))
                };
                a.fields().len() == b.fields().len() && all(a.fields().iter().map(matches))?
            }
            (Self::Table(a), Self::Table(b)) => {
                a.has_columns_of(b)
                    && a.rows().len() == b.rows().len()
                    && all(a
                        .rows()
                        .iter()
                        .zip(b.rows())
                        .map(|(a, b)| items_equal(a, b, watch)))?
            }
            (Self::Game(a), Self::Game(b)) => a.equals(&**b),
            (Self::Solution(a), Self::Solution(b)) if Arc::ptr_eq(a, b) => true,
            (Self::Run(a), Self::Run(b)) if Arc::ptr_eq(a, b) => true,
            // Results are compared field by field, so that a difference in an
            // earlier field saves the solve that `outcome` needs.
            (Self::Solution(_) | Self::Run(_), Self::Solution(_) | Self::Run(_)) => {
                let names = self.field_names();
                let matches = |name: &Arc<str>| {
                    self.field(name, watch)?
                        .equals(&other.field(name, watch)?, watch)
                };
                names == other.field_names() && all(names.iter().map(matches))?
            }
            (Self::Function(a), Self::Function(b)) => Arc::ptr_eq(a, b),
            (Self::Foreign(a), Self::Foreign(b)) => Arc::ptr_eq(a, b),
            _ => false,
        })
    }
}

fn items_equal(a: &[Value], b: &[Value], watch: &Watch) -> Fallible<bool> {
    Ok(a.len() == b.len() && all(a.iter().zip(b).map(|(a, b)| a.equals(b, watch)))?)
}

/// Returns whether every verdict is true. It stops at the first that is false
/// or an error.
fn all(mut verdicts: impl Iterator<Item = Fallible<bool>>) -> Fallible<bool> {
    verdicts
        .find(|verdict| !matches!(verdict, Ok(true)))
        .unwrap_or(Ok(true))
}
