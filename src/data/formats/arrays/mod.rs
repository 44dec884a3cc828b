//! Reads matrices from the files of NumPy, MATLAB and Octave, which may hold
//! several under their names.
//!
//! The reader of each format lists the variables in a [`Catalogue`], which then
//! chooses one.

mod catalogue;
mod element;
pub mod matlab;
pub mod numpy;
pub mod octave;

pub use catalogue::Catalogue;

use super::FileProblem;
use super::sheet::Matrix;
use crate::theory::number::Number;

/// The members of a structure or cell array that is nested more deeply than
/// this are passed over.
const DEEPEST_NESTING: usize = 32;

/// An array of any number of dimensions, with its numbers in the order of its
/// file.
pub struct StoredArray {
    sizes: Vec<usize>,
    order: Order,
    /// The entries, with `None` for NaN or an infinity.
    numbers: Vec<Option<Number>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Order {
    ByRows,
    ByColumns,
}

/// Why a variable cannot be read as a matrix. A message follows the variable's
/// name.
#[derive(Debug, thiserror::Error)]
pub enum Unsuitable {
    #[error("is complex")]
    Complex,
    #[error("is sparse; save `full(A)` instead")]
    Sparse,
    #[error("is empty")]
    Empty,
    #[error("has {0} dimensions, not two")]
    Dimensions(usize),
    #[error("has the type `{0}`, which stk does not read; convert it to ordinary floats")]
    Type(String),
    #[error("has NaN or an infinity in row {row}, column {column}")]
    NotFinite { row: usize, column: usize },
    #[error("is a MATLAB `{0}`, which stk does not read; save its numbers as a matrix")]
    Object(String),
    /// The variable is damaged or too large, which spoils no other variable in
    /// the file.
    #[error(transparent)]
    Unreadable(Box<FileProblem>),
}

fn damaged(format: &'static str) -> FileProblem {
    FileProblem::Damaged { format }
}

impl From<FileProblem> for Unsuitable {
    fn from(problem: FileProblem) -> Self {
        Self::Unreadable(Box::new(problem))
    }
}

/// Returns how many numbers an array of these sizes holds, or `usize::MAX` if
/// that overflows.
fn count(sizes: &[usize]) -> usize {
    (sizes.iter()).fold(1_usize, |count, &size| count.saturating_mul(size))
}

impl StoredArray {
    /// Converts the array to a matrix. An array of one dimension is a single
    /// row.
    fn into_matrix(self) -> Result<Matrix, Unsuitable> {
        let (rows, columns) = match self.sizes[..] {
            _ if self.numbers.is_empty() => return Err(Unsuitable::Empty),
            [] | [_] => (1, self.numbers.len()),
            [rows, columns] => (rows, columns),
            _ => return Err(Unsuitable::Dimensions(self.sizes.len())),
        };
        let number = |cell: usize| {
            let (row, column) = (cell / columns, cell % columns);
            let stored = if self.order == Order::ByRows {
                cell
            } else {
                column * rows + row
            };
            self.numbers[stored].clone().ok_or(Unsuitable::NotFinite {
                row: row + 1,
                column: column + 1,
            })
        };
        let numbers = (0..rows * columns).map(number).collect::<Result<_, _>>()?;
        Ok(Matrix {
            rows,
            columns,
            numbers,
            headings: Default::default(),
        })
    }
}
