//! The built-ins on vectors and matrices.

use std::sync::Arc;

use crate::base::limits;
use crate::base::watch::Watch;
use crate::base::words::counted;
use crate::data::value::{Context, Fallible, Fault, Grid, Headings, List, Value};
use crate::language::interpreter::readers::{Borrowed, LIST, Owned};
use crate::language::interpreter::{Arguments, Builtin, Parameter, Type};
use crate::theory::number::Number;

const FACTOR: Owned<Grid> = Owned::new(Type::List, read_factor);

const MATRIX: Parameter<Borrowed<Arc<List>>> = Parameter::required("matrix", LIST);
const LEFT: Parameter<Owned<Grid>> = Parameter::required("a", FACTOR);
const RIGHT: Parameter<Owned<Grid>> = Parameter::required("b", FACTOR);

pub const ALL: &[Builtin] = &[
    Builtin {
        name: "transpose",
        parameters: &[&MATRIX],
        help: "The matrix with its columns as rows, and a sheet's headings with them. A flat \
               list stays as it is.",
        example: "transpose([[1, 2, 3], [4, 5, 6]])",
        gives: Type::List,
        fields: Vec::new,
        body: |arguments, _| arguments.map(&MATRIX, transpose),
    },
    Builtin {
        name: "dot",
        parameters: &[&LEFT, &RIGHT],
        help: "The product of vectors and matrices, in any pairing.",
        example: "dot([1/2, 1/2], [[2, 4], [1, 3]])",
        gives: Type::Any,
        fields: Vec::new,
        body: dot,
    },
];

fn transpose(matrix: &Arc<List>) -> Fallible<Value> {
    if !matrix.iter().any(|row| matches!(row, Value::List(_))) {
        return Ok(Value::List(matrix.clone()));
    }
    let rows: Vec<_> = matrix.iter().map(Value::as_list).collect::<Fallible<_>>()?;
    let width = rows[0].len();
    if let Some(at) = rows.iter().position(|row| row.len() != width) {
        return Err(Fault::new(format!(
            "the rows differ in length: row {at} has {}, but the first has {width}",
            counted(rows[at].len(), "cell")
        )));
    }
    let headings = matrix.headings.as_deref().map(|headings| Headings {
        rows: headings.columns.clone(),
        columns: headings.rows.clone(),
    });
    let column = |at: usize| Value::list(rows.iter().map(|row| row[at].clone()));
    Value::list_with_headings(headings.map(Arc::new), (0..width).map(column))
}

/// Reads an argument of `dot`, which must be a vector or a matrix.
fn read_factor(value: &Value) -> Fallible<Grid> {
    let grid = Grid::of(value)?;
    let fault = || {
        let found = grid.size_words();
        Fault::new(format!(
            "expected a vector or a matrix, but this is {found}"
        ))
    };
    match grid.sizes.len() {
        0 if value.as_number().is_ok() => Err(fault().hint("multiply by a number with `*`")),
        0 => Err(value.mismatch("a list")),
        1 | 2 => Ok(grid),
        _ => Err(fault()),
    }
}

/// Multiplies vectors and matrices. A vector counts as a row when it is the
/// left factor, and as a column when it is the right one.
fn dot(arguments: &Arguments, context: &mut Context) -> Fallible<Value> {
    let (left, right) = (arguments.get(&LEFT)?, arguments.get(&RIGHT)?);
    let (rows, inner) = left.sizes.split_at(left.sizes.len() - 1);
    let (height, columns) = right.sizes.split_at(1);
    if inner != height {
        let (left, right) = (left.size_words(), right.size_words());
        return Err(
            Fault::new(format!("cannot multiply {left} by {right}")).hint(
                "the first needs as many columns as the second has rows; `transpose` swaps the two",
            ),
        );
    }
    let shape = ProductShape {
        rows: rows.iter().product(),
        inner: inner[0],
        columns: columns.iter().product(),
    };
    limits::LIST_ITEMS.check(shape.rows.saturating_mul(shape.columns))?;
    let amounts = |grid: &Grid, parameter| {
        let numbers = grid.cells.iter().map(Value::as_number_or_truth);
        (numbers.collect::<Fallible<_>>()).map_err(|fault| arguments.blame(parameter, fault))
    };
    let factors = [amounts(&left, &LEFT)?, amounts(&right, &RIGHT)?];
    let cells = shape.multiply(&factors, &context.environment.watch)?;
    match (rows, columns) {
        ([], []) => Ok(cells.into_iter().next().into()),
        ([_], [width]) => {
            let headings = Headings {
                rows: left.headings.and_then(|left| left.rows.clone()),
                columns: right.headings.and_then(|right| right.columns.clone()),
            };
            let row = |at: usize| Value::list(cells[at * width..][..*width].iter().cloned());
            let is_headed = headings.rows.is_some() || headings.columns.is_some();
            Value::list_with_headings(
                is_headed.then(|| Arc::new(headings)),
                (0..shape.rows).map(row),
            )
        }
        _ => Value::list(cells),
    }
}

/// The sizes in a product of a `rows × inner` and an `inner × columns` matrix.
struct ProductShape {
    rows: usize,
    inner: usize,
    columns: usize,
}

impl ProductShape {
    /// Returns the cells of the product. They, and the cells of each factor,
    /// are in row-major order.
    fn multiply(&self, factors: &[Vec<Number>; 2], watch: &Watch) -> Fallible<Vec<Number>> {
        let [left, right] = factors;
        let is_float = |numbers: &[Number]| !numbers.iter().any(Number::is_exact);
        if self.inner == 0 || !is_float(left) && !is_float(right) {
            return self.sum_products(left, right, Number::ZERO, watch, |sum, a, b| {
                *sum = sum.plus(&a.times(b)?)?;
                Ok(())
            });
        }
        // One factor holds only floats, so every term would be a float anyway.
        // The sums can therefore be taken in plain `f64`.
        let [left, right] =
            [left, right].map(|numbers| numbers.iter().map(Number::to_f64).collect::<Vec<_>>());
        let sums = self.sum_products(&left, &right, 0.0, watch, |sum, a, b| {
            *sum += a * b;
            Ok(())
        })?;
        sums.into_iter()
            .map(|sum| Ok(Number::float(sum)?))
            .collect()
    }

    /// Works out the product's cells, adding each term with `add_product`. The
    /// loops go along the rows of both factors, which is how they lie in
    /// memory.
    fn sum_products<T: Clone>(
        &self,
        left: &[T],
        right: &[T],
        zero: T,
        watch: &Watch,
        add_product: impl Fn(&mut T, &T, &T) -> Fallible<()>,
    ) -> Fallible<Vec<T>> {
        let mut sums = vec![zero; self.rows * self.columns];
        for (cell, factor) in left.iter().enumerate() {
            watch.check()?;
            let (row, step) = (cell / self.inner, cell % self.inner);
            let sums = &mut sums[row * self.columns..][..self.columns];
            for (sum, other) in sums.iter_mut().zip(&right[step * self.columns..]) {
                add_product(sum, factor, other)?;
            }
        }
        Ok(sums)
    }
}
