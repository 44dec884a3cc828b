//! Tables and records. A script sees each row of a table as a record.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use super::list::Size;
use super::{Fallible, Fault, Value};
use crate::base::words::{counted, suggestion};
use crate::theory::game::Actions;

/// Returns the first name that repeats an earlier one.
fn repeated<'a>(names: impl IntoIterator<Item = &'a Arc<str>>) -> Option<&'a Arc<str>> {
    let mut seen = HashSet::new();
    names.into_iter().find(|&name| !seen.insert(name))
}

/// Named values, in the order in which they were given.
pub struct Record {
    fields: Vec<(Arc<str>, Value)>,
    size: Size,
    /// Whether the record was made from a Rhai map, and so becomes a map again
    /// when it goes back to Rhai.
    pub is_map: bool,
}

impl Record {
    /// Makes a record. The caller must know that the names all differ.
    pub fn new<N: Into<Arc<str>>>(fields: impl IntoIterator<Item = (N, Value)>) -> Fallible<Self> {
        let fields: Vec<_> = fields
            .into_iter()
            .map(|(name, value)| (name.into(), value.stored()))
            .collect();
        let mut size = Size::EMPTY;
        fields.iter().try_for_each(|(_, value)| size.add(value))?;
        Ok(Self {
            fields,
            size,
            is_map: false,
        })
    }

    /// Makes a record, and fails if a name is repeated.
    pub fn checked(fields: Vec<(Arc<str>, Value)>) -> Fallible<Self> {
        match repeated(fields.iter().map(|(name, _)| name)) {
            Some(name) => Err(Fault::new(format!("two fields are called `{name}`"))),
            None => Self::new(fields),
        }
    }

    pub fn fields(&self) -> &[(Arc<str>, Value)] {
        &self.fields
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.fields
            .iter()
            .find(|(field, _)| **field == *name)
            .map(|(_, value)| value)
    }

    pub(super) fn size(&self) -> Size {
        self.size
    }
}

/// The columns that a pivoted table was made from. A document's header and a
/// heat map use their names. They never affect equality.
pub struct Pivot {
    /// The number of first columns that name the rows.
    pub kept: usize,
    /// The name of the column whose values became the other columns' names.
    pub across: Arc<str>,
    /// The name of the column whose values became the cells.
    pub values: Arc<str>,
}

/// A column whose cells are strategies, with the actions that they mix. It is
/// only for display, and never affects equality.
pub struct StrategyColumn {
    pub column: usize,
    pub actions: Actions,
}

/// Rows of values under columns that all have different names.
#[derive(Clone, Default)]
pub struct Table {
    columns: Vec<Arc<str>>,
    rows: Vec<Vec<Value>>,
    size: Size,
    /// Whether the table was read from JSON with no rows. JSON names a table's
    /// columns only in its rows, so such a table could have had any columns.
    has_unknown_columns: bool,
    pivot: Option<Arc<Pivot>>,
    strategies: Option<Arc<[StrategyColumn]>>,
    /// Each column as a list, cached so that `t.gain[i]` in a loop does not
    /// build the list each time.
    lists: OnceLock<Box<[OnceLock<Value>]>>,
}

impl Table {
    pub fn new<N: Into<Arc<str>>>(columns: impl IntoIterator<Item = N>) -> Fallible<Self> {
        let columns: Vec<Arc<str>> = columns.into_iter().map(Into::into).collect();
        if let Some(repeated) = repeated(&columns) {
            return Err(Fault::new(format!("two columns are called `{repeated}`"))
                .hint("rename one of them"));
        }
        Ok(Self {
            columns,
            ..Self::default()
        })
    }

    /// Makes an empty table that equals any other table with no rows.
    pub fn of_unknown_columns() -> Self {
        Self {
            has_unknown_columns: true,
            ..Self::default()
        }
    }

    pub fn without_rows(&self) -> Self {
        Self {
            columns: self.columns.clone(),
            has_unknown_columns: self.has_unknown_columns,
            pivot: self.pivot.clone(),
            strategies: self.strategies.clone(),
            ..Self::default()
        }
    }

    pub fn with_pivot(self, pivot: Pivot) -> Self {
        Self {
            pivot: Some(Arc::new(pivot)),
            ..self
        }
    }

    pub fn pivot(&self) -> Option<&Pivot> {
        self.pivot.as_deref()
    }

    pub fn with_strategies(self, columns: impl IntoIterator<Item = StrategyColumn>) -> Self {
        Self {
            strategies: Some(columns.into_iter().collect()),
            ..self
        }
    }

    /// Returns the actions that a column's cells mix, if they are strategies.
    pub fn actions_of(&self, column: usize) -> Option<&Actions> {
        let mut columns = self.strategies.as_deref()?.iter();
        columns.find(|it| it.column == column).map(|it| &it.actions)
    }

    /// Whether the two tables have, or may have had, the same columns in the
    /// same order.
    pub fn has_columns_of(&self, other: &Self) -> bool {
        self.columns == other.columns || self.has_unknown_columns || other.has_unknown_columns
    }

    /// Marks all the numbers of a column as real if any of them is not a count.
    /// See [`Value::has_reals`] for the reason.
    pub fn with_real_columns(mut self) -> Self {
        for column in 0..self.columns.len() {
            if self.rows.iter().any(|row| row[column].has_reals()) {
                for row in &mut self.rows {
                    row[column] = std::mem::take(&mut row[column]).real();
                }
            }
        }
        self
    }

    pub fn with_rows(
        mut self,
        rows: impl IntoIterator<Item = Fallible<Vec<Value>>>,
    ) -> Fallible<Self> {
        rows.into_iter().try_for_each(|row| self.push(row?))?;
        Ok(self)
    }

    pub fn push(&mut self, row: Vec<Value>) -> Fallible<()> {
        if row.len() != self.columns.len() {
            let (cells, columns) = (
                counted(row.len(), "cell"),
                counted(self.columns.len(), "column"),
            );
            return Err(Fault::new(format!(
                "this row has {cells}, but the table has {columns}"
            )));
        }
        row.iter().try_for_each(|cell| self.size.add(cell))?;
        self.rows.push(row);
        self.lists.take();
        Ok(())
    }

    /// Adds a row that is given as a list of cells, or as a record with a field
    /// for each column.
    pub fn push_value(&mut self, row: &Value) -> Fallible<()> {
        let Value::Record(record) = row else {
            return self.push(row.as_list()?.to_vec());
        };
        if let Some((extra, _)) = record
            .fields()
            .iter()
            .find(|(name, _)| !self.columns.contains(name))
        {
            return Err(Fault::new(format!("the table has no column `{extra}`")));
        }
        let cell = |name: &Arc<str>| {
            record
                .get(name)
                .cloned()
                .ok_or_else(|| Fault::new(format!("this row has no `{name}`")))
        };
        self.push(self.columns.iter().map(cell).collect::<Fallible<_>>()?)
    }

    /// Whether the table has neither rows nor columns.
    pub fn is_blank(&self) -> bool {
        self.columns.is_empty() && self.rows.is_empty()
    }

    pub fn columns(&self) -> &[Arc<str>] {
        &self.columns
    }

    pub fn rows(&self) -> &[Vec<Value>] {
        &self.rows
    }

    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|name| **name == *column)
    }

    /// Returns the position of a column, or an error with a suggestion if there
    /// is no such column.
    pub fn find(&self, column: &str) -> Fallible<usize> {
        self.position(column).ok_or_else(|| {
            Fault::new(format!("the table has no column `{column}`")).hint(suggestion(
                column,
                "columns",
                &self.columns,
            ))
        })
    }

    /// Returns the column that holds this one's standard errors. It has the
    /// same name with `_se` added.
    pub fn errors_of(&self, column: usize) -> Option<usize> {
        self.position(&format!("{}_se", self.columns[column]))
    }

    /// Returns a column's cells as a list.
    pub fn cells_of(&self, column: usize) -> Fallible<Value> {
        let empty = || self.columns.iter().map(|_| OnceLock::new()).collect();
        Value::cached(&self.lists.get_or_init(empty)[column], || {
            Value::list(self.rows.iter().map(|row| row[column].clone()))
        })
    }

    /// Returns a row as a record.
    pub fn row(&self, position: usize) -> Fallible<Value> {
        Ok(Record::new(
            self.columns
                .iter()
                .cloned()
                .zip(self.rows[position].iter().cloned()),
        )?
        .into())
    }

    pub(super) fn size(&self) -> Size {
        self.size
    }
}
