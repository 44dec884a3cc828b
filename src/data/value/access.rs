//! Fields, columns and positions.

use std::sync::Arc;

use super::{Fault, GAME_FIELDS, Outcome, SOLUTION_FIELDS, Value, game};
use crate::base::watch::Watch;
use crate::base::words::suggestion;

impl Value {
    pub fn field_names(&self) -> Vec<Arc<str>> {
        let fixed = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
        match self {
            Self::Record(record) => record.fields().iter().map(|(name, _)| name.clone()).collect(),
            Self::Table(table) => table.columns().to_vec(),
            Self::Game(_) => fixed(GAME_FIELDS),
            Self::Types(_) => fixed(game::TYPES_FIELDS),
            Self::Solution(solution) => fixed(&solution.field_names()),
            Self::Run(run) => fixed(&run.field_names()),
            _ => Vec::new(),
        }
    }

    #[inline]
    pub fn field(&self, name: &str, watch: &Watch) -> Outcome<Self> {
        let found = match self {
            Self::Solution(solution) => solution.field(name)?,
            Self::Record(record) => record.get(name).cloned(),
            Self::Table(table) => table.column(name)?,
            Self::Game(game) => game.field(name)?,
            Self::Types(types) => game::types_field(types, name)?,
            Self::Run(run) => run.field(name, watch)?,
            _ => None,
        };
        found.ok_or_else(|| self.no_field(name))
    }

    #[cold]
    fn no_field(&self, name: &str) -> Fault {
        let noun = if let Self::Table(_) = self { "column" } else { "field" };
        let fault = Fault::new(format!(
            "{} has no {noun} `{name}`",
            self.kind().replace("true or false", "a truth value")
        ));
        match self {
            Self::Game(_) if SOLUTION_FIELDS.contains(&name) => {
                fault.hint(format!("solve it first: `solve(g).{name}`"))
            }
            Self::None | Self::Nothing => fault.hint("`find` gives `none` when no case meets its condition"),
            _ => fault.hint(suggestion(name, &format!("{noun}s"), &self.field_names())),
        }
    }

    /// Every field with its value.
    pub fn fields(&self, watch: &Watch) -> Outcome<Vec<(Arc<str>, Self)>> {
        self.field_names().into_iter().map(|name| Ok((name.clone(), self.field(&name, watch)?))).collect()
    }

    pub fn index(&self, index: &Self, watch: &Watch) -> Outcome<Self> {
        let length = match (self, index) {
            (Self::List(_), Self::Text(_)) => {
                return Err(index
                    .mismatch("a position")
                    .hint("positions count from 0; an action's label is not one"));
            }
            (Self::List(list), _) => list.len(),
            (_, Self::Text(name)) => return self.field(name, watch),
            (Self::Table(table), _) => table.rows().len(),
            _ => return Err(self.mismatch("a list or a table")),
        };
        let position = usize::try_from(index.as_whole(i64::MIN)?).ok().filter(|&position| position < length);
        match (self, position) {
            (Self::List(list), Some(position)) => Ok(list[position].clone()),
            (Self::Table(table), Some(position)) => table.row(position),
            _ if length == 0 => Err(Fault::new(format!("this is empty, so it has no position {index}"))),
            _ => Err(Fault::new(format!("position {index} is out of range"))
                .hint(format!("positions count from 0, up to {} here", length - 1))),
        }
    }
}
