"""Turns other types into those that the native module reads.

NumPy and pandas are never imported here: whoever holds one of their objects has done that.
"""

import inspect
import numbers
import os
import sys
from collections.abc import Callable, Mapping, MappingView, Sequence
from datetime import date, time
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Error
from ._output import warn
from ._values import HeadedList

if TYPE_CHECKING:
    import pandas
    from numpy.typing import NDArray


def simplified(thing: Any, as_matrix: bool) -> Any:
    """Something nearer to what stk takes, or else `thing` itself. `as_matrix` says what a data frame stands for."""
    if (numpy := sys.modules.get("numpy")) and isinstance(thing, numpy.ndarray | numpy.generic):
        return _array(numpy.asanyarray(thing))
    if pandas := sys.modules.get("pandas"):
        if isinstance(thing, pandas.DataFrame):
            return _matrix(thing) if as_matrix else _table(thing)
        if isinstance(thing, pandas.Series | pandas.Index):
            return _cells(thing)
        if thing is pandas.NA or thing is pandas.NaT:
            # Not `None`, which would ask for an option's default.
            return float("nan")
    match thing:
        case HeadedList():
            return thing.plain()
        case numbers.Integral():
            return int(thing)
        case numbers.Rational():
            return _native.ratio(int(thing.numerator), int(thing.denominator))
        case Decimal() if thing.is_finite():
            return _native.ratio(*thing.as_integer_ratio())
        case numbers.Real() | Decimal():
            return float(thing)
        case os.PathLike():
            return os.fsdecode(thing)
        case date() | time():
            return thing.isoformat()
        case Mapping():
            return dict(thing)
        case bytes() | bytearray():
            return thing
        # Not every iterable: a set has no order, and some tables iterate over their columns.
        case Sequence() | MappingView():
            return iter(thing)  # type: ignore[arg-type]
    if numpy and hasattr(thing, "__array__"):
        return numpy.asarray(thing)
    return thing.toarray() if hasattr(thing, "toarray") else thing


def _array(array: "NDArray[Any]") -> Any:
    if array.dtype.names and array.ndim == 1:
        return _native.table(array.dtype.names, [array[name] for name in array.dtype.names])
    if array.dtype.kind in "mM":
        return array.astype(str).tolist()
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:
        # A 32-bit 0.1 means 0.1, which it would not once it was widened.
        return array.astype(str).astype(float).tolist()
    return array.tolist()


def _cells(column: "pandas.Series[Any] | pandas.Index[Any]", missing: float | None = None) -> list[Any]:
    if hasattr(column, "levels"):  # The labels of several levels are tuples, and none is missing.
        return column.tolist()
    kind, size = getattr(column.dtype, "kind", ""), getattr(column.dtype, "itemsize", 8)
    cells = _array(column.to_numpy(f"f{size}", na_value=float("nan"))) if kind == "f" else column.tolist()
    return [missing if is_missing else cell for cell, is_missing in zip(cells, column.isna().tolist())]


def _columns(frame: "pandas.DataFrame", missing: float | None = None) -> list[list[Any]]:
    return [_cells(column, missing) for _, column in frame.items()]


def _table(frame: "pandas.DataFrame") -> _native.Handle:
    """The index gives the first columns, unless it only numbers the rows or repeats a column."""
    names: list[object] = list(frame.columns)
    columns = _columns(frame)
    for level, name in reversed(list(enumerate(frame.index.names))):
        labels = frame.index.get_level_values(level)
        if name not in names and (name is not None or labels.dtype.kind not in "iu" and len(labels) > 0):
            names.insert(0, name if name is not None else "index" if frame.index.nlevels == 1 else f"level_{level}")
            columns.insert(0, _cells(labels))
    texts = ["_".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name) for name in names]
    return _native.table(texts, columns)


def _names(axis: "pandas.Index[Any]") -> list[Any] | None:
    """`None` for pandas's own numbers. A named axis from 0 holds quantities, as a pivot's does."""
    labels = _cells(axis)
    return None if axis.name is None and axis.dtype.kind in "iu" and labels == list(range(len(labels))) else labels


def _matrix(frame: "pandas.DataFrame") -> _native.Handle:
    rows, columns = map(_names, frame.axes)
    cells = _columns(frame, missing=float("nan"))
    first = frame.columns[0] if cells else None
    if cells and (first == "Unnamed: 0" or any(isinstance(cell, str) for cell in cells[0])):
        raise Error(
            f"the data frame's column {first!r} holds the rows' labels, and not payoffs\n"
            f"  help: read it with `index_col=0`, or write `.set_index({first!r})`"
        )
    for last in {str(names[-1]) for names in (rows, columns) if names}:
        if last.lower() in ("all", "total", "sum"):
            warn(
                f"`{last}` is taken as an action\n  help: if it is a total, `.drop(…)` it; if not, give it another name"
            )
    return _native.matrix(list(zip(*cells)), rows, columns)


def name_and_parameters(function: Callable[..., Any]) -> tuple[str | None, list[str]]:
    """For messages, and for a plot's labels."""
    name = str(getattr(function, "__name__", ""))
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # Some functions that are written in C have none.
        parameters = inspect.Signature().parameters.values()
    names = [it.name for it in parameters if it.kind <= it.POSITIONAL_OR_KEYWORD and it.default is it.empty]
    return (name if name.isidentifier() else None), names
