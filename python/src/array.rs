//! Reads NumPy's common arrays in bulk. NumPy itself is never imported.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyType};
use stk::unstable::{self, ArrayCells, Fallible, LIST_ITEMS, Number, Value};

use crate::errors::raised;

/// A copy of a NumPy array, with its cells in row-major order.
pub struct PyArray {
    shape: Vec<usize>,
    cells: ArrayCells,
}

/// Whether `object` is a `numpy.ndarray` itself. A subclass does not count,
/// since it may have a mask or units.
pub fn is_plain_array(object: &Bound<PyAny>) -> PyResult<bool> {
    static NDARRAY: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let (py, class) = (object.py(), object.get_type());
    if NDARRAY.get(py).is_none() && class.name()? == "ndarray" && class.module()? == "numpy" {
        NDARRAY.get_or_init(py, || class.clone().unbind());
    }
    Ok(NDARRAY.get(py).is_some_and(|ndarray| class.is(ndarray)))
}

impl PyArray {
    /// Copies `object` if it is a plain array of 64-bit integers or finite
    /// floats. Any other array gives `None` and goes the slow way, which can
    /// say which cell is at fault.
    pub fn of(object: &Bound<PyAny>) -> PyResult<Option<Self>> {
        let py = object.py();
        if !is_plain_array(object)? {
            return Ok(None);
        }
        let shape: Vec<usize> = object.getattr(intern!(py, "shape"))?.extract()?;
        let size = shape
            .iter()
            .fold(1, |cells: usize, &size| cells.saturating_mul(size.max(1)));
        LIST_ITEMS
            .check(size)
            .map_err(|limit| raised(py, unstable::Fault::from(limit)))?;
        let element = object.getattr(intern!(py, "dtype"))?;
        let is_float = match element.getattr(intern!(py, "char"))?.extract()? {
            'd' => true,
            'l' | 'q' => false,
            _ => return Ok(None),
        };
        let bytes = object.call_method0(intern!(py, "tobytes"))?;
        let (cells, _) = bytes.cast::<PyBytes>()?.as_bytes().as_chunks::<8>();
        // A C `long` has 32 bits on Windows.
        if cells.len() != shape.iter().product::<usize>()
            || !element.getattr(intern!(py, "isnative"))?.is_truthy()?
        {
            return Ok(None);
        }
        let floats = cells.iter().copied().map(f64::from_ne_bytes);
        let cells = match is_float {
            false => ArrayCells::Numbers(
                cells
                    .iter()
                    .map(|&cell| Number::integer(i64::from_ne_bytes(cell)))
                    .collect(),
            ),
            true if floats.clone().all(f64::is_finite) => ArrayCells::Floats(floats.collect()),
            true => return Ok(None),
        };
        Ok(Some(Self { shape, cells }))
    }

    pub fn into_value(self) -> Fallible<Value> {
        match self.cells {
            ArrayCells::Floats(floats) => {
                nest(&self.shape, &mut floats.iter().copied().map(Number::Float))
            }
            ArrayCells::Numbers(numbers) => nest(&self.shape, &mut numbers.into_iter()),
        }
    }
}

/// Builds nested lists of this `shape` from the next of the `cells`.
fn nest(shape: &[usize], cells: &mut impl Iterator<Item = Number>) -> Fallible<Value> {
    match shape {
        [] => Ok(cells.next().into()),
        [length] => Value::list(cells.take(*length)),
        [length, inner @ ..] => Value::try_list((0..*length).map(|_| nest(inner, cells))),
    }
}

/// Builds a game straight from two arrays of payoffs, since taking them apart
/// into lists would cost several times as much as solving the game. `None`
/// leaves the call, and any error, to the built-in.
pub fn bimatrix(leader: &Bound<PyAny>, follower: &Bound<PyAny>) -> PyResult<Option<Value>> {
    let (Some(leader), Some(follower)) = (PyArray::of(leader)?, PyArray::of(follower)?) else {
        return Ok(None);
    };
    Ok(match leader.shape[..] {
        [rows, columns] if leader.shape == follower.shape => {
            unstable::bimatrix([rows, columns], [leader.cells, follower.cells]).ok()
        }
        _ => None,
    })
}

/// Builds a zero-sum game straight from the leader's array, for speed. `None`
/// leaves the call, and any error, to the built-in.
pub fn zero_sum(leader: &Bound<PyAny>) -> PyResult<Option<Value>> {
    let Some(PyArray { shape, cells }) = PyArray::of(leader)? else {
        return Ok(None);
    };
    let losses = match &cells {
        // Subtracting keeps a zero from turning into -0.
        ArrayCells::Floats(wins) => ArrayCells::Floats(wins.iter().map(|win| 0.0 - win).collect()),
        ArrayCells::Numbers(wins) => {
            ArrayCells::Numbers(wins.iter().map(Number::negated).collect())
        }
    };
    Ok(match shape[..] {
        [rows, columns] => unstable::bimatrix([rows, columns], [cells, losses]).ok(),
        _ => None,
    })
}
