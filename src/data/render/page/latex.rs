//! Writes tables that pdflatex compiles with no package but booktabs.
//!
//! A `tabular` cannot break across pages, and TeX gives up on a very large one.
//! So a table that no page could hold is cut into several, each with the header
//! and the first column.
//!
//! After changing what is written, run `cargo test pdflatex -- --ignored`,
//! which compiles every snapshot and thousands of awkward texts.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::latex_text::LatexWriter;
use super::sheets::{PageContent, Sheet, SheetKind};
use super::{Page, PageOptions};
use crate::data::value::DisplayTable;

/// About how many lines a page holds. A longer table is cut into pieces of
/// [`PIECE_LINES`], which suit an ordinary page.
const MOST_LINES: usize = 50;
const PIECE_LINES: usize = 40;
/// About how many characters fit across a landscape page in small type. A wider
/// table is cut into pieces of [`PIECE_WIDTH`], which suit an ordinary page.
const MOST_WIDTH: usize = 130;
const PIECE_WIDTH: usize = 85;
/// Every page holds a table this many characters wide, so it is never scaled.
const WIDEST_UNSCALED: usize = 64;
/// The space between two columns, in characters.
const GUTTER: usize = 2;
/// A column with texts of more characters than this is set as paragraphs, about
/// this wide.
const WIDEST_TEXT: usize = 48;

/// Defines `\stkFit`, which scales a table down if it is wider than the text
/// and graphicx is loaded.
const FIT_MACRO: &str = r"\providecommand{\stkFit}[1]{\ifdefined\resizebox
  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}\else#1\fi}%
";

pub fn write(content: &PageContent, options: PageOptions) -> Page {
    let mut writer = LatexWriter::default();
    let (mut parts, mut height, mut definitions) = (Vec::new(), 0, "");
    match content {
        PageContent::Words(words) => parts.push(guarded(writer.text(words)) + "\n"),
        PageContent::Sheets(sheets) => {
            for sheet in sheets {
                let (widths, heights) = extents(&sheet.cells);
                let repeated = sheet.spanner.as_ref().map_or(1, |it| it.first_column);
                for columns in pieces(&widths, repeated, MOST_WIDTH, PIECE_WIDTH) {
                    let columns: Vec<usize> = (0..repeated).chain(columns).collect();
                    for rows in pieces(&heights, 0, MOST_LINES, PIECE_LINES) {
                        height += 2 + heights[rows.clone()].iter().sum::<usize>();
                        let mut part = tabular(sheet, rows, &columns, &widths, &mut writer);
                        // Only a table with a caption is scaled, since a bare
                        // one is for its user to place.
                        if options.caption.is_some()
                            && columns.iter().map(|&it| widths[it]).sum::<usize>() > WIDEST_UNSCALED
                        {
                            (part, definitions) =
                                (format!("\\stkFit{{%\n{}}}\n", part.trim_end()), FIT_MACRO);
                        }
                        parts.push(part);
                    }
                }
            }
        }
    }
    let mut text = parts.join("\\par\\medskip\n");
    if let Some(caption) = options.caption {
        let head = writer.caption(caption) + options.name.map(label).unwrap_or_default().as_str();
        text = if parts.len() == 1 || height <= MOST_LINES {
            format!(
                "\\begin{{table}}[htbp]\n\\centering\n{head}\\smallskip\n{text}\\end{{table}}\n"
            )
        } else {
            // A float cannot break across pages, so a long table goes in a
            // `center` that takes a table's caption.
            let as_table = "\\expandafter\\def\\csname @captype\\endcsname{table}";
            format!(
                "\\begin{{center}}\n{as_table}\n{head}\\nopagebreak\\smallskip\n{text}\\end{{center}}\n"
            )
        };
    }
    Page {
        text: [&writer.stand_ins(), definitions, &text].concat(),
        warnings: writer.warnings(),
    }
}

fn label(name: &str) -> String {
    let key = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "-");
    format!("\\label{{tab:{key}}}\n")
}

/// Returns each column's width in characters, with its gutter, and each row's
/// height in lines.
fn extents(cells: &DisplayTable) -> (Vec<usize>, Vec<usize>) {
    let mut widths = vec![0; cells.is_numeric.len()];
    let mut height = |row: &Vec<String>| {
        let mut most = 1;
        for (cell, width) in row.iter().zip(&mut widths) {
            let mut lines = 0;
            for line in cell.lines() {
                *width = line.width().min(WIDEST_TEXT + 1).max(*width);
                lines += line.width().div_ceil(WIDEST_TEXT).max(1);
            }
            most = most.max(lines);
        }
        most
    };
    height(&cells.header);
    let heights = cells.rows.iter().map(height).collect();
    (widths.iter().map(|width| width + GUTTER).collect(), heights)
}

/// Cuts `sizes` into runs of about `room`, if they add up to more than `most`.
/// The first `repeated` of them belong to every run, and are left out.
fn pieces(sizes: &[usize], repeated: usize, most: usize, room: usize) -> Vec<Range<usize>> {
    let room = match sizes.iter().sum::<usize>() {
        total if total <= most => total,
        _ => room,
    };
    let fixed: usize = sizes[..repeated].iter().sum();
    let (mut pieces, mut start, mut used) = (Vec::new(), repeated, fixed);
    for (at, size) in sizes.iter().enumerate().skip(repeated) {
        if at > start && used + size > room {
            pieces.push(start..at);
            (start, used) = (at, fixed);
        }
        used += size;
    }
    pieces.push(start..sizes.len());
    pieces
}

fn tabular(
    sheet: &Sheet,
    rows: Range<usize>,
    columns: &[usize],
    widths: &[usize],
    writer: &mut LatexWriter,
) -> String {
    let (cells, is_game) = (&sheet.cells, sheet.kind == SheetKind::PayoffMatrix);
    let alignment = |&column: &usize| match cells.is_numeric[column] {
        _ if widths[column] > WIDEST_TEXT + GUTTER => "p{0.55\\linewidth}",
        true if is_game => "c",
        true => "r",
        false => "l",
    };
    let alignments: String = columns.iter().map(alignment).collect();
    let mut text = format!("\\begin{{tabular}}{{{alignments}}}\n\\toprule\n");
    if let Some(spanner) = &sheet.spanner {
        let (before, last) = (spanner.first_column, columns.len());
        let name = writer.label(&spanner.name);
        text += &format!(
            "{} \\multicolumn{{{}}}{{c}}{{{name}}} \\\\\n",
            " &".repeat(before),
            last - before
        );
        text += &format!("\\cmidrule(l){{{}-{last}}}\n", before + 1);
    }
    if !cells.header.is_empty() {
        text += &line(
            columns
                .iter()
                .map(|&column| writer.label(&cells.header[column])),
        );
        text += "\\midrule\n";
    }
    for row in &cells.rows[rows] {
        // A cell of several lines takes several rows.
        let mut unwritten: Vec<_> = columns
            .iter()
            .map(|&it| row[it].lines().peekable())
            .collect();
        loop {
            let next = unwritten.iter_mut().map(|lines| lines.next().unwrap_or(""));
            text += &line(
                next.enumerate()
                    .map(|(at, cell)| match sheet.has_labels(columns[at]) {
                        true => writer.label(cell),
                        false => writer.text(cell),
                    }),
            );
            if unwritten.iter_mut().all(|lines| lines.peek().is_none()) {
                break;
            }
        }
    }
    text + "\\bottomrule\n\\end{tabular}\n"
}

fn line(cells: impl Iterator<Item = String>) -> String {
    guarded(cells.collect::<Vec<_>>().join(" & ")) + " \\\\\n"
}

/// Puts `{}` before a leading star or bracket, which LaTeX would read as an
/// argument after `\\` or a rule.
fn guarded(text: String) -> String {
    match text.trim_start().starts_with(['*', '[', '(']) {
        true => format!("{{}}{text}"),
        false => text,
    }
}
