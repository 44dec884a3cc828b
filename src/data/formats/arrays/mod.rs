//! Matrices from the files of NumPy, MATLAB and Octave, which may hold several
//! under their names.

mod element;
pub mod matlab;
pub mod numpy;
pub mod octave;

use super::Problem;
use super::sheet::Matrix;
use crate::base::limits;
use crate::theory::number::Number;

/// A numeric variable. Texts, structures and the like are passed over.
pub struct Variable {
    pub name: String,
    pub is_scalar: bool,
    /// One that cannot be read is still listed, so that another is never taken
    /// in its place.
    pub array: Result<Array, Unsuitable>,
}

pub struct Array {
    sizes: Vec<usize>,
    order: Order,
    /// `None` for NaN or an infinity.
    numbers: Vec<Option<Number>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Order {
    ByRows,
    ByColumns,
}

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
}

fn damaged(format: &'static str) -> Problem {
    Problem::Damaged { format }
}

/// How many numbers an array of these sizes holds, if that is within the limit.
fn count(sizes: &[usize]) -> Result<usize, Problem> {
    let count = sizes
        .iter()
        .fold(1_usize, |count, &size| count.saturating_mul(size));
    limits::PAYOFFS.check(count)?;
    Ok(count)
}

/// The variable of that name, or else the only one that is more than a single
/// number.
pub fn choose(mut variables: Vec<Variable>, wanted: Option<&str>) -> Result<Matrix, Problem> {
    let names = |variables: &[Variable]| {
        variables
            .iter()
            .take(30)
            .map(|variable| format!("\"{}\"", variable.name))
            .collect()
    };
    if variables.is_empty() {
        return Err(Problem::NoMatrix);
    }
    match wanted {
        Some(wanted) if !variables.iter().any(|variable| variable.name == wanted) => {
            return Err(Problem::NoSuchVariable {
                wanted: wanted.into(),
                variables: names(&variables),
            });
        }
        Some(wanted) => variables.retain(|variable| variable.name == wanted),
        None if variables.iter().all(|variable| variable.is_scalar) => {}
        None => variables.retain(|variable| !variable.is_scalar),
    }
    match <[Variable; 1]>::try_from(variables) {
        Ok([Variable { name, array, .. }]) => array
            .and_then(Array::into_matrix)
            .map_err(|reason| Problem::Unsuitable { name, reason }),
        Err(several) => Err(Problem::SeveralVariables(names(&several))),
    }
}

impl Array {
    /// An array of one dimension is a single row.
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
