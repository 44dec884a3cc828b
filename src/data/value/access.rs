//! Looks up a value's fields and columns.

use std::sync::Arc;

use super::{Fallible, Fault, HasFields, SOLUTION_FIELDS, Value};
use crate::base::watch::Watch;
use crate::base::words::suggestion;

impl Value {
    /// Returns the fields of a game, a solution or a run.
    #[inline]
    pub fn as_fields(&self) -> Option<&dyn HasFields> {
        match self {
            Self::Game(model) => Some(&**model),
            Self::Solution(solution) => Some(&**solution),
            Self::Run(run) => Some(&**run),
            _ => None,
        }
    }

    /// Whether the value's fields serve where a record is expected, as in a row
    /// of a table.
    pub fn is_record_like(&self) -> bool {
        match self {
            Self::Game(model) => model.properties().is_record_like,
            _ => matches!(self, Self::Record(_) | Self::Solution(_) | Self::Run(_)),
        }
    }

    /// Returns the names of the value's listed fields, or of a table's columns.
    pub fn field_names(&self) -> Vec<Arc<str>> {
        match self {
            Self::Record(record) => record
                .fields()
                .iter()
                .map(|(name, _)| name.clone())
                .collect(),
            Self::Table(table) => table.columns().to_vec(),
            _ => self
                .as_fields()
                .into_iter()
                .flat_map(HasFields::field_names)
                .map(Arc::from)
                .collect(),
        }
    }

    /// Returns the field with this name, or a table's column as a list.
    #[inline]
    pub fn field(&self, name: &str, watch: &Watch) -> Fallible<Self> {
        let found = match self {
            Self::Record(record) => record.get(name).cloned().map(Ok),
            Self::Table(table) => table.position(name).map(|column| table.cells_of(column)),
            _ => self.as_fields().and_then(|owner| owner.field(name, watch)),
        };
        found.unwrap_or_else(|| Err(self.no_field(name)))
    }

    /// Makes the error for a missing field, with a hint at the likely slip.
    #[cold]
    fn no_field(&self, name: &str) -> Fault {
        let noun = if let Self::Table(_) = self {
            "column"
        } else {
            "field"
        };
        let fault = Fault::new(format!(
            "{} has no {noun} `{name}`",
            self.kind().replace("true or false", "a truth value")
        ));
        match self {
            Self::Game(_) if SOLUTION_FIELDS.contains(&name) && name != "targets" => {
                fault.hint(format!("solve it first: `solve(g).{name}`"))
            }
            Self::Solution(solution) if let Some(hint) = solution.hint_for_missing(name) => {
                fault.hint(hint)
            }
            Self::None | Self::Nothing => {
                fault.hint("`find` gives `none` when no case meets its condition")
            }
            Self::List(list) if list.first().is_some_and(Self::is_record_like) => {
                fault.hint(format!("for each item's, write `[r.{name} for r in xs]`"))
            }
            _ => fault.hint(suggestion(name, &format!("{noun}s"), &self.field_names())),
        }
    }

    /// Returns every listed field with its value.
    pub fn fields(&self, watch: &Watch) -> Fallible<Vec<(Arc<str>, Self)>> {
        self.field_names()
            .into_iter()
            .map(|name| Ok((name.clone(), self.field(&name, watch)?)))
            .collect()
    }
}
