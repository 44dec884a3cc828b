//! The last step in finding a table's delimiter, which weighs the best mark
//! against blanks and against a single column.

use super::one_column::is_one_column;
use super::spelling::CellReading;
use crate::data::formats::FileProblem;
use crate::data::formats::sheet::cell::{Cell, SheetRow, cell_name};
use crate::data::formats::sheet::trial::{Evenness, Trial};
use crate::data::formats::sheet::{Delimiter, SheetReader};

impl SheetReader<'_> {
    /// Settles a table's delimiter. `marked` is the trial of the best mark, if
    /// any mark splits the table.
    pub fn table_delimiter(
        &mut self,
        sample: &str,
        marked: Option<Trial>,
    ) -> Result<Delimiter, FileProblem> {
        let Some(marked) = marked else {
            return Ok(blanks(sample, Evenness::default(), self)?.unwrap_or(Delimiter::ONE_COLUMN));
        };
        let may_have_header = self.options.header != Some(false);
        if marked.delimiter == Delimiter::COMMA {
            // Commas that split the lines unevenly may be decimal ones.
            let by_commas = marked.evenness();
            if by_commas.even != marked.rows.len()
                && let Some(blanks) = blanks(sample, by_commas, self)?
            {
                return Ok(blanks);
            }
            if may_have_header && self.options.decimal.is_none() {
                check_decimal_commas(&marked.rows)?;
            }
        }
        Ok(match marked.delimiter {
            Delimiter::Byte(mark)
                if may_have_header
                    && is_one_column(sample, &marked.rows, mark, self.ambiguities) =>
            {
                Delimiter::ONE_COLUMN
            }
            delimiter => delimiter,
        })
    }
}

/// Returns the kind of blanks that separates the cells, if any does better than
/// the mark that scored `rival`.
fn blanks(
    sample: &str,
    rival: Evenness,
    reader: &SheetReader,
) -> Result<Option<Delimiter>, FileProblem> {
    const SPACE: Delimiter = Delimiter::Byte(b' ');
    let gaps = reader.trial(sample, Delimiter::Gaps)?;
    let words = reader.trial(sample, Delimiter::Blanks)?;
    let (by_gaps, by_words) = (gaps.evenness(), words.evenness());
    let (gaps, words, is_csv) = (gaps.rows, words.rows, reader.is_csv);
    // Lined-up columns may have single blanks inside their cells, but not
    // between two numbers.
    let holds_several = |cell: &Cell| {
        let text = cell.text();
        text.contains(' ')
            && text
                .split(' ')
                .all(|word| CellReading::of(word) == CellReading::Numeral)
    };
    let is_lined_up = by_gaps.split > rival.split
        && (by_gaps.split >= by_words.split || by_gaps.even >= by_words.even)
        && !gaps.iter().flat_map(|row| &row.cells).any(holds_several);
    if is_lined_up && has_numbers(&gaps, is_csv) {
        return Ok(Some(Delimiter::Gaps));
    }
    // In a CSV file, `Route 1` over `Route 2` is likelier one column than two.
    let is_numbered_name = |row: &SheetRow| match &row.cells[..] {
        [Cell::Text(name), _] => {
            CellReading::of(name) == CellReading::Word && *name == words[1].at(0).text()
        }
        _ => false,
    };
    let starts_alike = words.iter().skip(1).all(is_numbered_name);
    let has_quoted_names = words
        .first()
        .is_some_and(|header| header.cells.len() > 1 && header.cells.iter().all(Cell::is_quoted));
    if by_words.split <= rival.split
        || is_csv && starts_alike
        || !(has_numbers(&words, is_csv) || has_quoted_names)
    {
        return Ok(None);
    }
    // With one blank between cells, two stand around an empty one.
    let spaced = reader.trial(sample, SPACE)?;
    let is_spaced = by_words.even < words.len() && spaced.evenness().even == spaced.rows.len();
    Ok(Some(if is_spaced { SPACE } else { Delimiter::Blanks }))
}

/// Refuses one name above lines such as `3,5`. The name may head one column of
/// decimals, or be a title over two columns.
fn check_decimal_commas(rows: &[SheetRow]) -> Result<(), FileProblem> {
    let is_whole = |cell: &Cell| matches!(cell, Cell::Text(text) if text.parse::<i64>().is_ok());
    let could_be_number = |row: &SheetRow| row.cells.len() <= 2 && row.cells.iter().all(is_whole);
    let split = rows.iter().find(|row| row.cells.len() == 2);
    match (rows, split) {
        ([name, body @ ..], Some(row))
            if name.cells.len() == 1 && body.iter().all(could_be_number) =>
        {
            Err(FileProblem::AmbiguousDelimiter {
                cell: cell_name(row.number, 0),
                text: row.text().replace(' ', ","),
            })
        }
        _ => Ok(()),
    }
}

/// Whether most lines have a number for a cell. Blanks also stand inside texts,
/// so without that they may separate nothing. In a CSV file, where they are
/// unexpected, only the first line is spared as a header.
fn has_numbers(rows: &[SheetRow], is_csv: bool) -> bool {
    let is_number = |cell: &Cell| {
        matches!(
            CellReading::of(&cell.text()),
            CellReading::Numeral | CellReading::Missing
        )
    };
    let has_number = |row: &&SheetRow| row.cells.len() > 1 && row.cells.iter().any(is_number);
    let start = rows.iter().position(|row| has_number(&row));
    let start = start.map(|start| if is_csv { start.min(1) } else { start });
    start.is_some_and(|start| 2 * rows.iter().filter(has_number).count() > rows.len() - start)
}
