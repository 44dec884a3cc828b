//! Splits text into rows of cells, finding the delimiter if it must.

use std::borrow::Cow;

use super::{Cell, Delimiter, Options, Problem, Row, cell_name, numeral};
use crate::base::limits;
use crate::base::words::shortened;
use crate::syntax::scanner::is_blank;

/// In order of preference: a comma or a blank may also stand inside a number.
const CANDIDATES: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Byte(b','),
    Delimiter::Blanks,
];
/// The delimiter is judged on about this much of the start.
const SAMPLE_BYTES: usize = 1 << 16;

pub fn rows<'a>(
    text: &'a str,
    options: &Options,
    per_cell: usize,
) -> Result<(Vec<Row<'a>>, Delimiter), Problem> {
    let first_line = text.lines().next().unwrap_or_default();
    let declared = match first_line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, ..] if byte.is_ascii() => {
            Some(Delimiter::Byte(*byte))
        }
        _ => None,
    };
    let text = if declared.is_some() { &text[first_line.len()..] } else { text };
    let delimiter = match options.delimiter.or(declared) {
        Some(delimiter) => delimiter,
        None => sniff(text, options, per_cell)?,
    };
    Ok((split(text, delimiter, per_cell)?, delimiter))
}

/// The candidate under which most lines come out as nothing but payoffs after their label.
fn sniff(text: &str, options: &Options, per_cell: usize) -> Result<Delimiter, Problem> {
    let lines = text.split_inclusive('\n').scan((0, 0), |(bytes, lines), line| {
        (*bytes < SAMPLE_BYTES || *lines < 8).then(|| {
            (*bytes, *lines) =
                (*bytes + line.len(), *lines + usize::from(line.contains(|c: char| c.is_ascii_digit())));
            line.len()
        })
    });
    let sample = &text[..lines.sum()];
    let is_numeric = |cell: &Cell| numeral::looks_numeric(&cell.text(), per_cell);
    let mut best = (0, CANDIDATES[3]);
    for candidate in CANDIDATES {
        let rows = split(sample, candidate, per_cell)?;
        let is_payoffs = |row: &&Row| {
            let filled: Vec<&Cell> = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
            row.cells.len() > 1
                && filled.last().is_some_and(|cell| is_numeric(cell))
                && filled.iter().skip(1).all(|cell| is_numeric(cell))
        };
        // Rows with a stray word still count for something, so that the error names the right cell.
        let score = 4 * rows.iter().filter(is_payoffs).count()
            + rows.iter().filter(|row| row.cells.len() > 1 && row.cells.iter().any(is_numeric)).count();
        if score > best.0 {
            best = (score, candidate);
        }
    }
    // `2,5` alone on every line is either two columns or one with decimal commas. With `decimal: ","` it is one.
    match (best.1, options.decimal) {
        (Delimiter::Byte(b','), Some(',')) if !sample.contains('"') => Ok(Delimiter::Blanks),
        (Delimiter::Byte(b','), None) if per_cell == 1 => {
            check_grouping(&split(sample, best.1, per_cell)?).map(|()| best.1)
        }
        _ => Ok(best.1),
    }
}

/// A cell such as `050` after a comma is the tail of a number, not a number.
fn check_grouping(rows: &[Row]) -> Result<(), Problem> {
    for row in rows {
        let texts: Vec<String> = row.cells.iter().map(Cell::text).collect();
        let is_digits = |text: &str| {
            !text.is_empty() && text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
        };
        let is_padded = |text: &str| text.len() > 1 && text.starts_with('0') && is_digits(text);
        let is_split = |pair: &[String]| is_digits(&pair[0]) && !is_padded(&pair[0]) && is_padded(&pair[1]);
        if let Some(column) = texts.windows(2).position(is_split).filter(|_| !is_padded(&texts[0])) {
            let text = shortened(&texts[column..column + 2].join(","), 30);
            return Err(Problem::AmbiguousDelimiter { cell: cell_name(row.number, column), text });
        }
    }
    Ok(())
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(is_blank);
    // `#1` is a label, and `#DIV/0!` a formula that failed.
    let is_failure = |rest: &str| {
        ["N/A", "DIV/0", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"].iter().any(|code| rest.starts_with(code))
    };
    let word_follows = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit()) && !is_failure(rest);
    line.starts_with("//") || line.strip_prefix(['#', '%']).is_some_and(word_follows)
}

fn split(text: &str, delimiter: Delimiter, per_cell: usize) -> Result<Vec<Row<'_>>, Problem> {
    let (mut rows, mut total, mut rest, mut number) = (Vec::new(), 0, text, 0);
    while !rest.is_empty() {
        number += 1;
        if is_comment(rest) {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
            continue;
        }
        let mut cells = Vec::new();
        loop {
            let (cell, after) = next_cell(rest, delimiter, per_cell);
            cells.push(Cell::Text(cell));
            limits::PAYOFFS.check(total + cells.len())?;
            rest = after.get(1..).unwrap_or_default();
            if after.is_empty() || after.starts_with('\n') {
                break;
            }
        }
        if !cells.iter().all(Cell::is_empty) {
            total += cells.len();
            rows.push(Row { number, cells });
        }
    }
    Ok(rows)
}

/// A cell, and the text from its delimiter or line end on. Besides CSV's quotes, a pair's parentheses
/// protect a delimiter, and blanks may stand before either; the csv crate takes neither.
fn next_cell(text: &str, delimiter: Delimiter, per_cell: usize) -> (Cow<'_, str>, &str) {
    let is_end = |byte: u8| match delimiter {
        Delimiter::Byte(mark) => byte == mark || byte == b'\n',
        Delimiter::Blanks => matches!(byte, b' ' | b'\t' | b'\n'),
    };
    let text = text.trim_start_matches(|c: char| {
        is_blank(c) && (delimiter == Delimiter::Blanks || !c.is_ascii() || !is_end(c as u8))
    });
    let end_from =
        |start: usize| text.bytes().skip(start).position(is_end).map_or(text.len(), |length| start + length);
    if let Some(length) = quoted_length(text) {
        let end = end_from(length);
        let inner = text[1..length - 1].replace("\"\"", "\"") + &text[length..end];
        return (Cow::Owned(inner.trim_matches(is_blank).to_owned()), &text[end..]);
    }
    let is_pair = per_cell == 2 && text.starts_with(['(', '[']);
    let protected =
        text.bytes().take(if is_pair { 200 } else { 0 }).position(|byte| matches!(byte, b')' | b']' | b'\n'));
    let end = end_from(protected.unwrap_or(0));
    (Cow::Borrowed(text[..end].trim_end_matches(is_blank)), &text[end..])
}

/// The length of a quoted stretch at the start, with its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let mut at = text.starts_with('"').then_some(1)?;
    loop {
        at += text[at..].find('"')? + 1;
        if !text[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}
