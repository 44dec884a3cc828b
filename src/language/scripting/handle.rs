//! Games, tables and results as Rhai holds them: whole, without converting
//! them.

use crate::data::value::Value;

#[derive(Clone)]
pub struct Handle(pub Value);

/// A table's rows; any other value has just itself.
impl IntoIterator for Handle {
    type Item = Self;
    type IntoIter = Box<dyn Iterator<Item = Self>>;

    fn into_iter(self) -> Self::IntoIter {
        match self.0 {
            Value::Table(table) => Box::new(
                (0..table.rows().len())
                    .filter_map(move |row| table.row(row).ok())
                    .map(Self),
            ),
            other => Box::new(std::iter::once(Self(other))),
        }
    }
}
