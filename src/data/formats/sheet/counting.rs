//! Recognises numbers that count up, and so may be headings and not payoffs.

use super::block::{MatrixBlock, has_repeats};
use super::cell::{Cell, SheetRow, cell_name};
use super::{Ambiguity, SheetReader, numeral};
use crate::theory::number::Number;

fn whole(cell: &Cell) -> Option<i64> {
    cell.text().parse::<i32>().ok().map(i64::from)
}

/// Reads each cell under either decimal mark, or returns `None` if one of them
/// is no number.
fn numbers<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> Option<Vec<Number>> {
    cells
        .map(|cell| {
            numeral::number(&cell.text(), '.')
                .or_else(|_| numeral::number(&cell.text(), ','))
                .ok()
        })
        .collect()
}

/// Whether the cells are the integers `start`, `start + 1` and so on.
pub fn counts_from<'a>(start: i64, cells: impl Iterator<Item = &'a Cell<'a>>) -> bool {
    cells
        .zip(start..)
        .all(|(cell, expected)| whole(cell) == Some(expected))
}

pub fn is_rising<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> bool {
    numbers(cells).is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b))
}

/// Whether the cells are at least three numbers that rise by equal steps.
fn is_progression<'a>(cells: impl Iterator<Item = &'a Cell<'a>> + Clone) -> bool {
    let rises_evenly = |numbers: Vec<Number>| {
        let step = |pair: &[Number]| pair[1].minus(&pair[0]).ok();
        numbers.len() > 2
            && numbers[0] < numbers[1]
            && numbers.windows(2).all(|pair| step(pair) == step(&numbers))
    };
    // The first three cells rule out nearly every row of a large matrix.
    numbers(cells.clone().take(3)).is_some_and(rises_evenly)
        && numbers(cells).is_some_and(rises_evenly)
}

impl SheetReader<'_> {
    /// Whether the first row of `body` is the 0, 1, 2 … that pandas writes, or
    /// consecutive integers above rows that all have fractions.
    pub(super) fn counts_like_a_header(&self, body: &[SheetRow], columns: &[usize]) -> bool {
        let start =
            whole(body[0].at(columns[0])).filter(|_| self.per_cell == 1 && columns.len() > 1);
        let has_fractions = |row: &SheetRow| {
            columns
                .iter()
                .any(|&column| whole(row.at(column)).is_none())
        };
        start.is_some_and(|start| {
            counts_from(start, columns.iter().map(|&column| body[0].at(column)))
                && (start == 0 && columns.len() > 2
                    || body.len() > 2 && body[1..].iter().all(has_fractions))
        })
    }

    /// Warns of a first row or column of payoffs that counts up, when no other
    /// one does.
    pub(super) fn review_numeric_headings(
        &mut self,
        block: &MatrixBlock,
        is_named_in_comment: bool,
    ) {
        let MatrixBlock {
            header,
            body,
            labels,
            columns,
        } = *block;
        let (row, column) = (
            |row: usize| columns.iter().map(move |&column| body[row].at(column)),
            |column: usize| body.iter().map(move |row| row.at(columns[column])),
        );
        let cell = || cell_name(body[0].number, columns[0]);
        if self.options.header.is_none() && header.is_none() && body.len() > 1 {
            let is_alone = || (1..body.len()).all(|other| !is_progression(row(other)));
            if body.len() > 2 && counts_from(0, row(0)) && (labels.is_none() || columns.len() > 1)
                || labels.is_some() && is_progression(row(0)) && is_alone()
            {
                self.ambiguities
                    .push(Ambiguity::PayoffsMayBeHeader { cell: cell() });
            }
        }
        // Split at blanks, `Route 1` and `Route 2` leave equal labels and a
        // column that counts.
        let names = labels.map(|labels| {
            body.iter()
                .map(|row| row.at(labels).text())
                .collect::<Vec<_>>()
        });
        if self.options.labels.is_some()
            || columns.len() < 2
            || names.as_ref().is_some_and(|names| !has_repeats(names))
        {
            return;
        }
        let is_index = counts_from(0, column(0)) || counts_from(1, column(0));
        let is_alone = || (1..columns.len()).all(|other| !is_progression(column(other)));
        let may_be_labels = match (
            header.is_some() || is_named_in_comment || names.is_some(),
            body.len(),
        ) {
            (_, 1) => false,
            (true, 2) => is_index && columns.len() > 2,
            (true, _) => is_progression(column(0)) && is_alone(),
            (false, rows) => rows > 2 && counts_from(0, column(0)) && is_alone(),
        };
        if may_be_labels {
            self.ambiguities
                .push(Ambiguity::PayoffsMayBeLabels { cell: cell() });
        }
    }
}
