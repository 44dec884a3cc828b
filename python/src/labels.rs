//! Hands `_labels.py` whatever may hold a data frame's labels. Common arguments
//! never get there, since that would cost as much as a small solve.

use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyString, PyTuple};
use stk::unstable::Type;

use crate::frames::Frames;
use crate::lookup::imported;
use crate::{array, from_stk};

/// Whether `object` may be or hold a labelled thing, such as a data frame. Only
/// a list's first item is looked at, and only to a small `depth`.
fn may_have_labels(object: &Bound<PyAny>, depth: usize) -> PyResult<bool> {
    const DEEPEST_LABELS: usize = 2;
    if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        // A list's items are nearly always of one kind.
        let first = object.try_iter()?.next().filter(|_| depth < DEEPEST_LABELS);
        return first.map_or(Ok(false), |first| may_have_labels(&first?, depth + 1));
    }
    let is_plain = object.is_instance_of::<PyFloat>()
        || object.is_instance_of::<PyInt>()
        || object.is_instance_of::<PyString>()
        || object.is_none()
        || array::is_plain_array(object)?
        || from_stk::is_wrapped(object)?;
    Ok(!is_plain)
}

/// Has `_labels.py` check that the labels of a call's arguments agree with each
/// other. `gives` is the type of the call's result.
pub fn check_call<'a, 'py: 'a>(
    arguments: impl Iterator<Item = (&'a Bound<'py, PyAny>, Frames)> + Clone,
    gives: Type,
) -> PyResult<()> {
    for (object, _) in arguments.clone() {
        if may_have_labels(object, 0)? {
            let arguments = arguments.map(|(it, frames)| (it, frames == Frames::AreMatrices));
            let check = imported!(object.py(), "stackelberg._labels", "check_call")?;
            return check
                .call1((arguments.collect::<Vec<_>>(), <&str>::from(gives)))
                .map(drop);
        }
    }
    Ok(())
}

/// Has `_labels.py` check the labels of a value whose use is not known.
pub fn check_alone(object: &Bound<PyAny>) -> PyResult<()> {
    if may_have_labels(object, 0)? {
        imported!(object.py(), "stackelberg._labels", "check_alone")?.call1((object,))?;
    }
    Ok(())
}
