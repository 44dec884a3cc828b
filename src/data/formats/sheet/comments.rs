//! The lines that are set aside before a matrix is looked for: comments, drawn
//! lines and rows of empty cells. Once the matrix is found, the comments and
//! the empty rows are checked against it, in case they belong to it.

use super::block::{MatrixBlock, has_repeats};
use super::cell::{Cell, CellKind, SheetRow, cell_name, excerpt};
use super::margins::{first_gap, is_rule};
use super::{Ambiguity, SheetReader};

/// The lines that were set aside, and may yet need a warning.
pub struct Asides<'a> {
    comments: Vec<SheetRow<'a>>,
    /// The numbers of the rows that have delimiters and nothing else.
    empty_rows: Vec<usize>,
}

/// Separates the rows in which to look for the matrix from the other lines. A
/// line with a comment mark stays among the rows if it is a header that starts
/// with `#`, or if the mark is part of its label.
pub fn set_aside(
    lines: Vec<SheetRow>,
    is_split_at_blanks: bool,
    per_cell: usize,
) -> (Vec<SheetRow>, Asides) {
    let has_payoff = |row: &SheetRow| {
        row.cells
            .iter()
            .any(|cell| cell.kind(per_cell) == CellKind::Payoff)
    };
    // The first unmarked row of several cells is the header, if there is one.
    let header = lines
        .iter()
        .find(|row| !row.has_comment_mark() && row.filled().count() > 0 && row.cells.len() > 1);
    let header =
        header.filter(|row| !is_split_at_blanks && (row.at(0).is_empty() || !has_payoff(row)));
    let header = header.map(|header| (header.number, header.cells.len()));
    let is_labelled_row = |row: &SheetRow| {
        let name = row.at(0).text();
        header.is_some_and(|(number, width)| row.number > number && row.cells.len() == width)
            && name
                .trim_start_matches(['#', '%', '/', ' '])
                .starts_with(char::is_alphabetic)
    };
    // `#` often puts a row out of use. `%` under a header starts a label,
    // unless the file has comments that start with it.
    let is_percent = |row: &SheetRow| row.has_comment_mark() && row.at(0).text().starts_with('%');
    let has_percent_labels = lines
        .iter()
        .filter(|row| is_percent(row))
        .all(is_labelled_row);
    let has_plain_payoffs = lines
        .iter()
        .any(|row| !row.has_comment_mark() && has_payoff(row));
    let is_in_use = |row: &SheetRow| {
        let is_numbering_corner = !is_split_at_blanks
            && row.at(0).text() == "#"
            && row.filled().count() > 1
            && !has_payoff(row);
        is_numbering_corner
            || is_labelled_row(row) && (!has_plain_payoffs || has_percent_labels && is_percent(row))
    };
    let (mut rows, mut asides) = (
        Vec::new(),
        Asides {
            comments: Vec::new(),
            empty_rows: Vec::new(),
        },
    );
    for row in lines {
        if row.filled().next().is_none() {
            asides.empty_rows.push(row.number);
        } else if row.has_comment_mark() && !is_in_use(&row) {
            asides.comments.push(row);
        } else if !is_rule(&row, is_split_at_blanks) {
            rows.push(row);
        }
    }
    (rows, asides)
}

impl Asides<'_> {
    /// Whether a comment just above the payoffs may name their columns, as
    /// NumPy's header does.
    pub fn has_header_for(&self, block: &MatrixBlock) -> bool {
        let is_header = |row: &SheetRow| {
            row.number + 1 == block.body[0].number && row.filled().count() == block.columns.len()
        };
        self.comments.iter().any(is_header)
    }
}

impl SheetReader<'_> {
    /// Warns of the first comment that could be a row of the matrix.
    pub(super) fn review_comments(&mut self, block: &MatrixBlock, asides: &Asides) {
        let (width, top) = (block.columns.len(), &block.body[0]);
        let is_wide = |row: &&SheetRow| {
            let first = row.at(0).text();
            let first = Cell::Text(first.trim_start_matches(['#', '%', '/', ' ']).into());
            let is_value = |cell: &&Cell| {
                matches!(
                    self.kind(cell),
                    CellKind::Payoff | CellKind::Figure | CellKind::Missing
                )
            };
            let values = row.cells[1..]
                .iter()
                .chain([&first])
                .filter(is_value)
                .count();
            let is_as_long = !self.is_split_at_blanks()
                && row.cells.len() > 1
                && row.cells.len() == top.cells.len();
            let is_above_header = block
                .header
                .is_some_and(|header| row.number < header.number);
            // Words alone above an unlabelled matrix are the header that NumPy
            // writes.
            let could_be_row = values > 0 || block.labels.is_some() && row.filled().count() > width;
            // Besides the values, a row has only its mark and perhaps a label.
            let others = row
                .text()
                .split(' ')
                .count()
                .saturating_sub(values * self.per_cell);
            let is_full = values >= width && others <= 1 + usize::from(block.labels.is_some());
            !is_above_header && (is_full || is_as_long && could_be_row)
        };
        let wide = asides.comments.iter().find(is_wide);
        self.ambiguities
            .extend(wide.map(|row| Ambiguity::WideComment {
                row: row.number,
                text: excerpt(&row.text()),
            }));
    }

    /// Warns of a gap or an empty row inside the matrix. Without distinct names
    /// for the actions, an empty row may be an action, and a gap the start of
    /// another matrix.
    pub(super) fn review_gaps(&mut self, block: &MatrixBlock, asides: &Asides) {
        let MatrixBlock {
            header,
            body,
            labels,
            columns,
        } = *block;
        let row_names = labels.map(|labels| {
            body.iter()
                .map(|row| row.at(labels).text())
                .collect::<Vec<_>>()
        });
        if row_names.is_none_or(|names| has_repeats(&names)) {
            let inside = header.unwrap_or(&body[0]).number..body[body.len() - 1].number;
            let numbers: Vec<usize> = body.iter().map(|row| row.number).collect();
            if let Some(at) = first_gap(&numbers, 0) {
                self.ambiguities.push(Ambiguity::TwoBlocks {
                    cell: cell_name(numbers[at], columns[0]),
                });
            } else if let Some(&row) = asides.empty_rows.iter().find(|row| inside.contains(row)) {
                self.ambiguities.push(Ambiguity::EmptyRow { row });
            }
        }
        let column_names = header.map(|header| {
            columns
                .iter()
                .map(|&column| header.at(column).text())
                .collect::<Vec<_>>()
        });
        if let Some(at) =
            first_gap(columns, 0).filter(|_| column_names.is_none_or(|names| has_repeats(&names)))
        {
            self.ambiguities.push(Ambiguity::TwoBlocks {
                cell: cell_name(body[0].number, columns[at]),
            });
        }
    }
}
