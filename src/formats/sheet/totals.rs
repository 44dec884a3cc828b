//! A last row or column that is named as a total, and is one, is no action.

use super::Matrix;
use crate::game::Actions;
use crate::number::Number;

const NAMES: [&str; 8] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme", "totaal"];

pub fn removed(mut matrix: Matrix) -> Matrix {
    let Matrix { rows, columns, numbers, headings } = &mut matrix;
    let width = numbers.len() / *rows;
    if is_named_total(headings.rows.as_ref())
        && (0..width).all(|at| adds_up(numbers[at..].iter().step_by(width).map(Number::to_f64)))
    {
        *rows -= 1;
        numbers.truncate(*rows * width);
        headings.rows = headings.rows.as_ref().map(|actions| actions.without(*rows));
    }
    let per_cell = width / *columns;
    let row_adds_up = |row: &[Number]| {
        (0..per_cell).all(|at| adds_up(row[at..].iter().step_by(per_cell).map(Number::to_f64)))
    };
    if is_named_total(headings.columns.as_ref()) && numbers.chunks(width).all(row_adds_up) {
        *columns -= 1;
        *numbers = numbers.chunks(width).flat_map(|row| &row[..width - per_cell]).cloned().collect();
        headings.columns = headings.columns.as_ref().map(|actions| actions.without(*columns));
    }
    matrix
}

fn is_named_total(actions: Option<&Actions>) -> bool {
    let last = actions.filter(|actions| actions.len() > 2).and_then(|actions| actions.labels().last());
    last.is_some_and(|label| NAMES.contains(&label.to_string().trim_end_matches(':').to_lowercase().as_str()))
}

/// Whether the last value is the sum of the others, as far as a sheet's rounding shows.
fn adds_up(values: impl Iterator<Item = f64>) -> bool {
    let (sum, size, last) =
        values.fold((0.0, 0.0, 0.0), |(sum, size, _), value| (sum + value, size + value.abs(), value));
    (sum - 2.0 * last).abs() <= 1e-4 * size
}
