//! The wrapper in which Rhai holds games, tables and results whole, without
//! converting them.

use crate::data::value::Value;

/// An stk value inside Rhai. `methods.rs` gives it its fields and methods.
#[derive(Clone)]
pub struct Handle(pub Value);

/// A loop over a table goes through its rows. A loop over any other value has
/// just that value.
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
