//! Drops a matrix's last row or column if it is named as a total and is one.

use super::margins::adds_up;
use super::{Ambiguity, Matrix, SheetReader, vocabulary};
use crate::theory::game::Actions;
use crate::theory::number::Number;

/// The last of at least three rows or columns, whose name is that of a summary.
struct LastAction {
    name: String,
    /// Whether this action's payoffs are the sums of the others'.
    is_sum: bool,
    /// Whether this action's payoffs are the others' mean, least or greatest.
    is_statistic: bool,
}

impl LastAction {
    /// Tests the last of `actions`, if it is named as a summary. Each of
    /// `series` ends with a payoff of the last action, after those of the
    /// others.
    fn of(actions: Option<&Actions>, series: impl Iterator<Item = Vec<f64>>) -> Option<Self> {
        let name = actions
            .filter(|actions| actions.len() > 2)?
            .labels()
            .last()?
            .to_string();
        let tests = [
            vocabulary::is_total_name,
            vocabulary::is_margin_name,
            vocabulary::is_statistic_name,
        ];
        tests.iter().any(|is_named| is_named(&name)).then_some(())?;
        let mut holds = [true; 4];
        for values in series {
            let (last, others) = values.split_last()?;
            let sum = others.iter().sum::<f64>();
            let size = values.iter().map(|value| value.abs()).sum::<f64>();
            let [least, most] =
                [f64::min, f64::max].map(|pick| others.iter().copied().fold(others[0], pick));
            for (holds, summary) in
                holds
                    .iter_mut()
                    .zip([sum, sum / others.len() as f64, least, most])
            {
                *holds &= adds_up(summary, *last, size);
            }
        }
        Some(Self {
            name,
            is_sum: holds[0],
            is_statistic: holds[1..].contains(&true),
        })
    }

    /// Whether the action is a summary under the name that pandas gives one.
    fn is_margin(&self) -> bool {
        vocabulary::is_margin_name(&self.name) && (self.is_sum || self.is_statistic)
    }
}

impl SheetReader<'_> {
    /// Drops a last row or column of totals, and warns of one that only looks
    /// like a summary.
    pub(super) fn without_totals(&mut self, mut matrix: Matrix) -> Matrix {
        let Matrix {
            rows,
            columns,
            numbers,
            headings,
        } = &mut matrix;
        let (per_cell, width) = (self.per_cell, numbers.len() / *rows);
        let every = |numbers: &[Number], step: usize| {
            numbers.iter().step_by(step).map(Number::to_f64).collect()
        };
        let last_row = LastAction::of(
            headings.rows.as_ref(),
            (0..width).map(|at| every(&numbers[at..], width)),
        );
        let across = numbers
            .chunks(width)
            .flat_map(|row| (0..per_cell).map(move |at| every(&row[at..], per_cell)));
        let last_column = LastAction::of(headings.columns.as_ref(), across);
        // "All" may be an action whose payoffs add up, but hardly for both
        // players at once.
        let has_margins = [&last_row, &last_column]
            .iter()
            .all(|last| last.as_ref().is_some_and(LastAction::is_margin));
        let [drops_row, drops_column] = [last_row, last_column].map(|last| {
            let Some(LastAction {
                name,
                is_sum,
                is_statistic,
            }) = last
            else {
                return false;
            };
            let is_total = vocabulary::is_total_name(&name);
            let is_dropped = has_margins || is_total && is_sum;
            if !is_dropped && (is_total || is_sum || is_statistic) {
                self.ambiguities.push(Ambiguity::Summary { name });
            }
            is_dropped
        });
        if drops_row {
            *rows -= 1;
            numbers.truncate(*rows * width);
            headings.rows = headings.rows.as_ref().map(|actions| actions.without(*rows));
        }
        if drops_column {
            *columns -= 1;
            *numbers = numbers
                .chunks(width)
                .flat_map(|row| &row[..width - per_cell])
                .cloned()
                .collect();
            headings.columns = headings
                .columns
                .as_ref()
                .map(|actions| actions.without(*columns));
        }
        matrix
    }
}
