//! One view of a list or a table as a sequence of items. A table's items are
//! its rows, as records.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Fallible, Headings, List, Table, Value};
use crate::base::watch::Watch;

#[derive(Clone, Copy)]
pub enum Sequence<'a> {
    List(&'a List),
    Table(&'a Table),
}

impl Value {
    pub fn as_sequence(&self) -> Fallible<Sequence<'_>> {
        match self {
            Self::List(list) => Ok(Sequence::List(list)),
            Self::Table(table) => Ok(Sequence::Table(table)),
            Self::Number(count) if count.to_i64().is_some() => Err(self
                .mismatch("a list or a table")
                .hint(format!("write `1 to {count}` for the numbers up to it"))),
            _ => Err(self.mismatch("a list or a table")),
        }
    }

    /// Returns a list as it is, or a table's rows as a list of records.
    pub fn to_items(&self) -> Fallible<Arc<List>> {
        match self {
            Self::Table(table) => Self::try_list(Sequence::Table(table).items())?.to_items(),
            _ => self.as_list().cloned(),
        }
    }
}

impl<'a> Sequence<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::List(list) => list.len(),
            Self::Table(table) => table.rows().len(),
        }
    }

    #[inline]
    pub fn item(self, position: usize) -> Fallible<Value> {
        match self {
            Self::List(list) => Ok(list[position].clone()),
            Self::Table(table) => table.row(position),
        }
    }

    pub fn items(self) -> impl ExactSizeIterator<Item = Fallible<Value>> + 'a {
        (0..self.len()).map(move |position| self.item(position))
    }

    /// Returns the items in the form in which they are compared. A table's rows
    /// become lists, without the columns' names.
    pub fn cells(self) -> Fallible<Cow<'a, [Value]>> {
        Ok(match self {
            Self::List(list) => Cow::Borrowed(list),
            Self::Table(table) => {
                let rows = table.rows().iter();
                Cow::Owned(
                    rows.map(|row| Value::list(row.iter().cloned()))
                        .collect::<Fallible<_>>()?,
                )
            }
        })
    }

    /// Returns the named fields of the first item, then those of the second,
    /// and so on, in one flat vector.
    pub fn fields(self, names: &[Arc<str>], watch: &Watch) -> Fallible<Vec<Value>> {
        match self {
            Self::List(list) => (list.iter())
                .flat_map(|item| names.iter().map(|name| item.field(name, watch)))
                .collect(),
            Self::Table(table) => {
                let columns = names.iter().map(|name| table.find(name));
                let columns: Vec<usize> = columns.collect::<Fallible<_>>()?;
                let rows = table.rows().iter();
                Ok(rows
                    .flat_map(|row| columns.iter().map(|&at| row[at].clone()))
                    .collect())
            }
        }
    }

    /// Returns the items at these positions, as a list or a table like this
    /// one. Rows from a sheet keep their names.
    pub fn take(self, positions: &[usize]) -> Fallible<Value> {
        match self {
            Self::List(list) => {
                let headings = list.headings.as_deref().map(|headings| Headings {
                    rows: headings
                        .rows
                        .as_ref()
                        .and_then(|names| names.take(positions)),
                    columns: headings.columns.clone(),
                });
                let items = positions.iter().map(|&at| Ok(list[at].clone()));
                Value::list_with_headings(headings.map(Arc::new), items)
            }
            Self::Table(table) => {
                let rows = positions.iter().map(|&at| Ok(table.rows()[at].clone()));
                Ok(table.without_rows().with_rows(rows)?.into())
            }
        }
    }
}
