//! Finds the columns of a table that must not be rounded to a fixed number of
//! decimal places, because their values identify the rows.

use std::collections::HashSet;

use super::{Numbers, Style, Table, Value};

impl Table {
    /// Returns the columns in which rounding exact numbers to `places` would
    /// make different values look alike, as in a sweep over 0.001 and 0.002.
    ///
    /// Only the first columns are looked at, as many as it takes to tell the
    /// rows apart, and never the last.
    pub fn columns_left_unrounded(&self, places: usize) -> Vec<usize> {
        let text = |cell: &Value| cell.describe(Style::whole(Numbers::Plain));
        let (mut unrounded, mut keys) = (Vec::new(), vec![String::new(); self.rows().len()]);
        for column in 0..self.columns().len().saturating_sub(1) {
            if keys.iter().collect::<HashSet<_>>().len() == keys.len() {
                break;
            }
            let cells = || self.rows().iter().map(|row| &row[column]);
            let rounded = |cell: &Value| match cell {
                Value::Number(number) if number.is_exact() => number.fixed(places),
                _ => text(cell),
            };
            let [before, after] = [
                cells().map(text).collect::<HashSet<_>>(),
                cells().map(rounded).collect(),
            ];
            unrounded.extend((after.len() < before.len()).then_some(column));
            for (key, cell) in keys.iter_mut().zip(cells()) {
                key.extend([text(cell), ",".into()]);
            }
        }
        unrounded
    }
}
