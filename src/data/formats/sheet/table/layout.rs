//! Finds a table's header and its rows, and names its columns.

use std::collections::HashSet;

use super::margins::{self, RowWidth, extent};
use super::spelling::{CellReading, Quoting, unguarded};
use crate::data::formats::sheet::SheetReader;
use crate::data::formats::sheet::cell::{Cell, Opening, SheetRow, cell_name};
use crate::data::formats::sheet::margins::is_rule;
use crate::data::formats::{Ambiguity, FileProblem};

/// A table's header and its rows of data, without the margins around them.
pub struct TableLayout<'a> {
    header: Option<SheetRow<'a>>,
    pub body: Vec<SheetRow<'a>>,
    pub quoting: Quoting,
}

impl<'a> TableLayout<'a> {
    /// Finds the table among a sheet's `rows`.
    pub fn of(mut rows: Vec<SheetRow<'a>>, reader: &mut SheetReader) -> Result<Self, FileProblem> {
        rows.iter().try_for_each(|row| check_quotes(row, reader))?;
        rows.retain(|row| extent(row) > 0 && !is_rule(row, reader.is_split_at_blanks()));
        let (mut comments, mut body): (Vec<SheetRow>, Vec<SheetRow>) =
            rows.into_iter().partition(SheetRow::has_comment_mark);
        let titles = margins::titles(&body, reader);
        body.drain(..titles);
        let quoting = Quoting::of(&body, reader.delimiter);
        // A program that quotes every cell writes an empty cell, and so an
        // empty row, as quotes.
        if quoting.is_universal {
            body.retain(|row| !row.text().trim().is_empty() || row.cells.len() == 1);
        }
        let header = match reader.options.header {
            Some(false) => None,
            _ => commented_header(&mut comments, body.first(), reader)
                .or_else(|| (!body.is_empty()).then(|| body.remove(0))),
        };
        let top = header
            .as_ref()
            .or(body.first())
            .ok_or(FileProblem::NoTable)?;
        let (first_line, top_width) = (
            top.number,
            RowWidth {
                filled: top.filled().count(),
                cells: reader.delimiter.map_or(0, |_| top.cells.len()),
            },
        );
        let mut layout = Self {
            header,
            body,
            quoting,
        };
        comments.retain(|row| row.number > first_line && row.cells.len() == top_width.cells);
        layout.review_comments(comments, reader);
        if let [units, next, ..] = &layout.body[..]
            && layout.header.is_some()
            && margins::is_units(units, next, quoting)
        {
            layout.body.remove(0);
        }
        margins::drop_remarks(&mut layout.body, top_width, quoting, reader);
        layout.add_corner(reader);
        layout.check_header(reader)?;
        layout.check_widths(reader)?;
        Ok(layout)
    }

    /// Takes each `wide` comment, which has as many cells as the table, back as
    /// a row if its mark starts a label, and warns of the first other one that
    /// could be a row. `#` often puts a row out of use, unless other rows have
    /// names such as `#1`. `%` starts a label.
    fn review_comments(&mut self, wide: Vec<SheetRow<'a>>, reader: &mut SheetReader) {
        let is_numbered =
            |row: &SheetRow| matches!(row.at(0), Cell::Text(name) if name.starts_with('#'));
        let has_numbered_names = self.body.iter().any(is_numbered);
        let (labelled, mut doubtful): (Vec<SheetRow>, Vec<SheetRow>) =
            wide.into_iter().partition(|row| {
                let is_label = has_numbered_names || row.at(0).text().starts_with('%');
                row.cells.len() > 1 && is_label && self.header.is_some()
            });
        doubtful.retain(|row| match row.cells.len() {
            1 => !row.text().contains(' '),
            _ => row.filled().count() > 1,
        });
        if let Some(row) = doubtful.first() {
            reader.warn_of_skipped(row);
        }
        if !labelled.is_empty() {
            self.body.extend(labelled);
            self.body.sort_by_key(|row| row.number);
        }
    }

    /// Gives the header an empty corner if it lacks one. R and aligned text
    /// leave out the name over the rows' own names.
    fn add_corner(&mut self, reader: &SheetReader) {
        let counts = self.counts_rows(0);
        let Some(header) = self.header.as_mut().filter(|_| reader.delimiter.is_some()) else {
            return;
        };
        let length = header.cells.len() + 1;
        if self.body.iter().all(|row| row.cells.len() == length)
            && self.body.iter().any(|row| extent(row) == length)
            && (counts || header.opening != Opening::Plain)
        {
            header.cells.insert(0, Cell::EMPTY);
        }
    }

    /// Whether a column runs 0, 1, 2 … or 1, 2, 3 …, as pandas and R number
    /// their rows.
    fn counts_rows(&self, column: usize) -> bool {
        [0_usize, 1].into_iter().any(|first| {
            let mut numbered = self.body.iter().zip(first..);
            numbered.all(|(row, number)| row.at(column).text().parse() == Ok(number))
        })
    }

    /// Refuses a header of nothing but values, and warns of one that looks like
    /// the row below it. Otherwise a file with no header would lose its first
    /// row.
    fn check_header(&self, reader: &mut SheetReader) -> Result<(), FileProblem> {
        let Some(header) = self
            .header
            .as_ref()
            .filter(|_| reader.options.header.is_none())
        else {
            return Ok(());
        };
        let is_value = |cell: &Cell| self.quoting.reading(cell).is_value();
        let has_corner = self
            .body
            .first()
            .is_some_and(|first| header.at(0).text().is_empty() && !first.at(0).is_empty());
        if has_corner || !header.cells.iter().any(is_value) {
            return Ok(());
        }
        let cell = cell_name(
            header.number,
            header.filled().next().map_or(0, |first| first.0),
        );
        if header.filled().all(|(_, cell)| is_value(cell)) {
            return Err(FileProblem::NumericHeader { cell });
        }
        let is_like = |first: &SheetRow| {
            let mut both = first
                .filled()
                .filter(|&(column, _)| !header.at(column).is_empty());
            both.all(|(column, cell)| is_value(cell) == is_value(header.at(column)))
        };
        if self.body.first().is_none_or(is_like) && !margins::names_columns(header) {
            reader.ambiguities.push(Ambiguity::HeaderMayBeData { cell });
        }
        Ok(())
    }

    /// Refuses a row that is longer than the header, since a delimiter inside a
    /// cell would move the cells after it to the wrong columns. A shorter row
    /// gets a warning, or between blanks an error.
    fn check_widths(&self, reader: &mut SheetReader) -> Result<(), FileProblem> {
        let top = self.header.as_ref().or(self.body.first());
        let Some(top) = top.filter(|_| reader.delimiter.is_some()) else {
            return Ok(());
        };
        if let Some(long) = self.body.iter().find(|row| extent(row) > top.cells.len()) {
            return Err(FileProblem::LongRow {
                row: long.number,
                cells: extent(long),
                columns: extent(top),
            });
        }
        let short = self.body.iter().find(|row| row.cells.len() < extent(top));
        match short {
            // Between blanks, nothing shows which cell is the empty one.
            Some(row) if reader.is_split_at_blanks() => Err(FileProblem::ShortRow {
                row: row.number,
                cells: row.cells.len(),
                columns: extent(top),
            }),
            _ => {
                let warning = short.map(|row| Ambiguity::ShortRow { row: row.number });
                reader.ambiguities.extend(warning);
                Ok(())
            }
        }
    }

    /// Returns the columns to read, each with a name of its own. An unnamed
    /// first column that numbers the rows is left out.
    pub fn named_columns(&self, ambiguities: &mut Vec<Ambiguity>) -> Vec<(usize, String)> {
        let width = self.header.iter().chain(&self.body).map(extent).max();
        let heading = |column: usize| {
            let text = self.header.as_ref()?.at(column).text();
            let name = unguarded(&text).unwrap_or(&text);
            (!text.is_empty()).then(|| match self.header.as_ref().map(|row| row.at(column)) {
                Some(Cell::Quoted(_)) => name.to_owned(),
                _ => name.replace('\u{A0}', " "),
            })
        };
        let is_filled = |column: usize| {
            self.body
                .iter()
                .any(|row| !row.at(column).text().is_empty())
        };
        let mut used: Vec<usize> = (0..width.unwrap_or(0))
            .filter(|&column| heading(column).is_some() || is_filled(column))
            .collect();
        let corner = used
            .first()
            .copied()
            .filter(|&first| heading(first).is_none());
        if self.header.is_some() && corner.is_some_and(|corner| self.counts_rows(corner)) {
            used.remove(0);
        }
        let (mut named, mut seen) = (Vec::new(), HashSet::new());
        for (column, number) in used.into_iter().zip(1..) {
            let own = heading(column);
            let mut name = own.clone().unwrap_or_else(|| format!("column_{number}"));
            while !seen.insert(name.clone()) {
                name = format!("{name} ({number})");
            }
            if let Some(header) = &self.header
                && own.as_ref() != Some(&name)
                && Some(column) != corner
            {
                ambiguities.push(Ambiguity::RenamedColumn {
                    cell: cell_name(header.number, column),
                    name: name.clone(),
                });
            }
            named.push((column, name));
        }
        named
    }
}

/// Refuses a quote that is closed only by another cell's, since it has
/// swallowed the rows between.
fn check_quotes(row: &SheetRow, reader: &SheetReader) -> Result<(), FileProblem> {
    let is_open = |cell: &Cell| matches!(cell, Cell::Text(text) if text.contains('\n'));
    match row.cells.iter().position(is_open) {
        Some(column) if reader.delimiter.is_some() => Err(FileProblem::OpenQuote {
            cell: cell_name(row.number, column),
        }),
        _ => Ok(()),
    }
}

/// Takes from `comments` a header that starts as a comment does, like NumPy's
/// `# x,y` or `#,site`. Such a header stands just above the `first` row, which
/// must not look like a header itself.
fn commented_header<'a>(
    comments: &mut Vec<SheetRow<'a>>,
    first: Option<&SheetRow>,
    reader: &SheetReader,
) -> Option<SheetRow<'a>> {
    let is_value =
        |cell: &Cell| matches!(cell, Cell::Text(text) if CellReading::of(text).is_value());
    let first = first.filter(|first| first.cells.iter().any(is_value))?;
    let has_own_mark = |row: &SheetRow| reader.is_split_at_blanks() && row.at(0).text() == "#";
    let at = comments.iter().position(|row| {
        row.number + 1 == first.number
            && row.cells.len() - usize::from(has_own_mark(row)) == first.cells.len()
            && !row.cells.iter().any(is_value)
            && !margins::names_columns(first)
    })?;
    let mut header = comments.remove(at);
    if has_own_mark(&header) {
        header.cells.remove(0);
    } else if let Some(name) = header.at(0).text().strip_prefix("# ") {
        header.cells[0] = Cell::Text(name.trim().to_owned().into());
    }
    Some(header)
}
