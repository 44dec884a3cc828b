//! Spares pest from reading every digit of a large matrix, without deciding
//! anything for it.
//!
//! A long line is first cut down to its outline: each run of digits becomes
//! `0`, and a cell that repeats an earlier one is dropped. So
//! `1.5 22.25 -3 4.75 8` has the outline `0.0 -0 0`. If the grammar takes the
//! outline for a `plain_row`, it would take the line, and the line is abridged
//! to `0#…`: a row of one cell and a comment, which pest skips at once. The
//! row's numbers are later read from the source.
//!
//! The parse stands only if each abridged line did come out as a row. Otherwise
//! the whole text is parsed.

use pest::Parser;
use pest::iterators::Pairs;

use super::{Grammar, Rule};

/// A line of fewer bytes is not abridged, since it is as quickly parsed.
const SHORTEST_LONG_ROW: usize = 200;
/// A line is not abridged if its outline has more different cells than this. A
/// row of numbers has few, and each new cell is compared with them all.
const MOST_DIFFERENT_CELLS: usize = 32;
/// The text that overwrites the start of a long row.
const ABRIDGED: &str = "0#";

/// A script whose long rows have been abridged.
pub struct Abridged {
    /// The abridged text, which has the same offsets as the original.
    pub text: String,
    /// Where each abridged row starts, in order.
    starts: Vec<usize>,
}

/// Abridges every long row of `text`, or returns `None` if it has none.
pub fn abridge(text: &str) -> Option<Abridged> {
    let (mut starts, mut offset) = (Vec::new(), 0);
    for line in text.split_inclusive('\n') {
        let row = line.trim_ascii();
        if row.len() >= SHORTEST_LONG_ROW && is_plain_row(row) {
            starts.push(offset + line.len() - line.trim_ascii_start().len());
        }
        offset += line.len();
    }
    if starts.is_empty() {
        return None;
    }
    let mut text = text.to_owned();
    for &start in &starts {
        text.replace_range(start..start + ABRIDGED.len(), ABRIDGED);
    }
    Some(Abridged { text, starts })
}

impl Abridged {
    /// Whether the parse took every abridged line as a row of a matrix.
    pub fn is_confirmed_by(&self, pairs: &Pairs<Rule>) -> bool {
        let rows = pairs
            .clone()
            .flatten()
            .filter(|pair| pair.as_rule() == Rule::plain_row);
        let abridged = rows.filter(|row| self.starts.binary_search(&row.as_span().start()).is_ok());
        abridged.count() == self.starts.len()
    }
}

fn is_plain_row(line: &str) -> bool {
    outline(line).is_some_and(|outline| {
        let parsed = Grammar::parse(Rule::plain_row, &outline);
        parsed.is_ok_and(|row| row.as_str().len() + 1 == outline.len())
    })
}

/// Returns the outline of `line`, ending in a newline. Returns `None` if the
/// line has a `#`, a character outside ASCII or too many different cells.
///
/// A cell is taken together with the blanks and commas after it, so that
/// dropping a repeat cannot hide a wrong separator.
fn outline(line: &str) -> Option<String> {
    let (mut cells, mut cell) = (Vec::<Vec<u8>>::new(), Vec::new());
    let (mut in_parentheses, mut after_separator) = (false, false);
    let mut rest = line.as_bytes();
    while let Some(&byte) = rest.first() {
        let is_separator = !in_parentheses && matches!(byte, b' ' | b'\t' | b',');
        if after_separator && !is_separator {
            if !cells.contains(&cell) {
                cells.push(cell.clone());
            }
            cell.clear();
        }
        after_separator = is_separator;
        let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        cell.push(if digits > 0 { b'0' } else { byte });
        rest = &rest[digits.max(1)..];
        match byte {
            b'(' | b')' => in_parentheses = byte == b'(',
            _ if byte == b'#' || !byte.is_ascii() || cells.len() > MOST_DIFFERENT_CELLS => {
                return None;
            }
            _ => {}
        }
    }
    cell.push(b'\n');
    cells.push(cell);
    String::from_utf8(cells.concat()).ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::theory::testing::seeded;

    proptest! {
        #![proptest_config(seeded(4000))]

        /// Each line is a row with one kind of separator, into which up to two
        /// stray characters are put anywhere.
        #[test]
        fn the_outline_is_a_row_just_when_the_line_is(
            cells in prop::collection::vec(r"-?[0-9]{1,3}(\.[0-9]{0,2})?(e-?[0-9])?|1/3|\(1,  ?-2\.5\)", 1..12),
            separator in " |, |,|\t| , ",
            strays in prop::collection::vec((any::<prop::sample::Index>(), "[ ,().e/_;x0\\]-]"), 0..3),
        ) {
            let mut line = cells.join(&separator);
            for (place, stray) in strays {
                line.insert_str(place.index(line.len() + 1), &stray);
            }
            let line = line.trim_ascii();
            let whole = format!("{line}\n");
            let is_row =
                Grammar::parse(Rule::plain_row, &whole).is_ok_and(|row| row.as_str() == line);
            prop_assert_eq!(is_plain_row(line), is_row, "{}", line);
        }
    }
}
