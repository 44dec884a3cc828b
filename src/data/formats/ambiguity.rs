//! Warnings about a file that can be read in more than one way. The reader goes
//! on with one reading, and the warning names the other.
//!
//! A file that loads today must go on loading, so a newly found second reading
//! belongs here and not among the errors of
//! [`FileProblem`](super::FileProblem).

use std::path::Path;

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

/// A doubt about how a file was read or written. In each variant, a `cell` is
/// named as a spreadsheet names it, and a `row` counts from 1.
#[derive(Debug, thiserror::Error)]
pub enum Ambiguity {
    #[error("row {row} is skipped, but `{text}` could be a row of the matrix")]
    SkippedRow { row: usize, text: String },
    #[error("row {row} is skipped as a comment, but `{text}` is as wide as the matrix")]
    WideComment { row: usize, text: String },
    #[error("row {row} has only empty cells, and is skipped")]
    EmptyRow { row: usize },
    #[error("the column from cell {cell} holds no payoffs, and is not read as an action")]
    SkippedColumn { cell: String },
    #[error(
        "the row from cell {cell} is read as the header, but could be payoffs that are not plain \
         numbers"
    )]
    HeaderMayBePayoffs { cell: String },
    #[error(
        "row {header} is read as the header and row {skipped} is skipped, but that could be the \
         header"
    )]
    TwoHeaders { skipped: usize, header: usize },
    #[error(
        "the column from cell {cell} is read as labels, but `{text}` could be meant as a payoff"
    )]
    LabelsMayBePayoffs { cell: String, text: String },
    #[error("the row from cell {cell} is read as payoffs, but counts up as a header would")]
    PayoffsMayBeHeader { cell: String },
    #[error("the column from cell {cell} is read as payoffs, but counts up as labels would")]
    PayoffsMayBeLabels { cell: String },
    #[error(
        "the payoffs from cell {cell} stand apart from those before them, but are read as the \
         same matrix"
    )]
    TwoBlocks { cell: String },
    #[error("`{name}` is read as an action, but looks like a summary of the others")]
    Summary { name: String },
    #[error("cell {cell} holds `{text}`, which is read as one number but could be several")]
    OneNumberOrSeveral { cell: String, text: String },
    #[error("`{text}` in cell {cell} is read as two payoffs, but could be one number")]
    PairOrNumber { cell: String, text: String },
    #[error("row {row} is split inside `{text}`, which could be one cell")]
    SplitCell { row: usize, text: String },
    #[error("each line is read as one pair of payoffs, but could be a row of one player's matrix")]
    PairsOrRows,
    #[error("this is read as lrsnash's input, but could be one column of pairs")]
    LrsnashOrPairs,
    #[error(
        "the workbook asks to be recalculated, so the stored result in cell {cell} may be a \
         placeholder"
    )]
    StaleFormulas { cell: String },
    #[error("sheet {number} is \"{name}\", since hidden sheets are counted too")]
    HiddenSheetCounted { number: usize, name: String },
    #[error("Gambit rejects or alters the name {0}, though stk reads it back")]
    GambitLabel(String),
    #[error("\"{name}\" is read, but the file also holds {}", members.join(", "))]
    UnreadMembers { name: String, members: Vec<String> },

    #[error("row {row} is skipped, but `{text}` could be a row of the table")]
    SkippedRecord { row: usize, text: String },
    #[error("the row from cell {cell} is read as the header, but looks like the rows below it")]
    HeaderMayBeData { cell: String },
    #[error(
        "`{name}` is read as the name of one column, but could be a title over columns with `{mark}` between"
    )]
    ColumnMayBeSeveral { name: String, mark: char },
    #[error("`{name}` is skipped as a title, but could name one column whose cells hold `{mark}`")]
    TitleMayBeName { name: String, mark: char },
    #[error("row {row} is shorter than the header, so its last cells are `none`")]
    ShortRow { row: usize },
    #[error("cell {cell} holds `{text}`, which is read as a text, in a column of {kind}")]
    StrayText {
        cell: String,
        text: String,
        kind: &'static str,
    },
    #[error(
        "cell {cell} holds `{text}`, which is read as a decimal like those in other columns, but \
         could be thousands"
    )]
    InferredDecimalMark { cell: String, text: String },
    #[error("the column from cell {cell} has no name of its own, and is called `{name}`")]
    RenamedColumn { cell: String, name: String },
    #[error("row {row} is read as data, but `{name}` looks like a summary of the others")]
    SummaryRow { row: usize, name: String },
}

impl Ambiguity {
    fn hint(&self) -> &'static str {
        match self {
            Self::SkippedRow { .. } => {
                "fill in its payoffs, or start the line with `#` if it is a remark"
            }
            Self::WideComment { .. } => {
                "put its first cell in quotes if that is a label; otherwise delete the line"
            }
            Self::EmptyRow { .. } => "fill in its payoffs, or delete it",
            Self::SkippedColumn { .. } => "fill in its payoffs, or head it `notes`",
            Self::HeaderMayBePayoffs { .. } | Self::TwoHeaders { .. } => {
                "correct the cells if they are payoffs, or give `header: true` if they name the \
                 actions"
            }
            Self::LabelsMayBePayoffs { .. } => {
                "correct the cells if they are payoffs, or give `labels: true` if they name the \
                 actions"
            }
            Self::PayoffsMayBeHeader { .. } => {
                "give `header: true` if it names the actions, or `header: false` if it is payoffs"
            }
            Self::PayoffsMayBeLabels { .. } => {
                "give `labels: true` if it names the actions, or `labels: false` if it is payoffs"
            }
            Self::TwoBlocks { .. } => {
                "give each matrix a file or sheet of its own, or close the gap if there is only one"
            }
            Self::Summary { .. } => "delete it if it is one, or rename it if it is an action",
            Self::OneNumberOrSeveral { .. } | Self::SplitCell { .. } => {
                "say what separates the cells, as in `delimiter: \" \"` or `delimiter: \";\"`"
            }
            Self::PairOrNumber { .. } => {
                "for one player's payoffs use `read_matrix`; for pairs give `decimal: \".\"`"
            }
            Self::PairsOrRows => {
                "for one player's payoffs use `read_matrix`; for pairs give `delimiter: \";\"`"
            }
            Self::LrsnashOrPairs => {
                "leave a blank line before each matrix, or write pairs as `(3, 1)`"
            }
            Self::StaleFormulas { .. } => {
                "open it in a spreadsheet program, recalculate and save it"
            }
            Self::HiddenSheetCounted { .. } => "pick it by name, as in `sheet: \"name\"`",
            Self::GambitLabel(_) => {
                "Gambit takes no backslash, tab or line break in a name, and only single blanks \
                 between its words"
            }
            Self::UnreadMembers { .. } => "pick one with `variable: \"name\"`",
            Self::SkippedRecord { .. } => {
                "delete it if it is a remark; if it is data, move it among the rows and put its \
                 first cell in quotes"
            }
            Self::HeaderMayBeData { .. } => {
                "give `header: true` if it names the columns, or `header: false` if it is data"
            }
            Self::ColumnMayBeSeveral { .. } | Self::TitleMayBeName { .. } => {
                "put the cells in quotes if they are one column; if not, name the mark, as in \
                 `delimiter: \",\"`"
            }
            Self::ShortRow { .. } => "fill it in, or end it with a delimiter for each empty cell",
            Self::StrayText { .. } => {
                "correct it, empty it if the value is missing, or put it in quotes if it is a text"
            }
            Self::InferredDecimalMark { .. } => {
                "say which mark is the decimal one: `decimal: \".\"` or `decimal: \",\"`"
            }
            Self::RenamedColumn { .. } => "give it a name that no other column has",
            Self::SummaryRow { .. } => "delete it if it is one, or put its name in quotes",
        }
    }

    /// Makes the warning about the file at `path`, which points at `span`.
    pub fn warning(&self, path: &Path, span: Span) -> Diagnostic {
        Diagnostic::new(format!("{}: {self}", path.display()), span).hint(self.hint())
    }
}
