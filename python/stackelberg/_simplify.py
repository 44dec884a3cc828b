"""Turns other types into those that the native module reads.

NumPy and pandas are never imported here: whoever holds one of their objects has done that.
"""

import inspect
import math
import numbers
import os
import sys
from collections.abc import Callable, Mapping, MappingView, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from . import _frames, _native
from ._errors import Error
from ._output import warn
from ._values import HeadedList

# The native module has the true limit, which is lower. Past this one, even forming the fraction would take too long.
_MOST_DECIMAL_DIGITS = 100_000


def simplified(thing: Any, as_matrix: bool) -> Any:
    """Something nearer to what stk takes, or else `thing` itself. `as_matrix` says what a data frame stands for."""
    if (numpy := sys.modules.get("numpy")) and isinstance(thing, numpy.ndarray | numpy.generic):
        array = numpy.asanyarray(thing)
        if array.dtype.names and array.ndim == 1:
            return _native.table(array.dtype.names, [array[name] for name in array.dtype.names])
        return _frames.array_cells(array)
    as_matrix |= _frames.is_instance(thing, "xarray", "DataArray")
    frame = _frames.from_xarray(thing)
    if as_matrix and (matrix := _frames.as_matrix(frame)) is not None:
        return _matrix(matrix)
    if (columns := _frames.as_columns(frame)) is not None:
        return _native.table([_column_name(name) for name, _ in columns], [cells for _, cells in columns])
    if pandas := sys.modules.get("pandas"):
        if isinstance(frame, pandas.Series | pandas.Index):
            return _frames.pandas_cells(frame)
        if thing is pandas.NA or thing is pandas.NaT:
            # Not `None`, which would ask for an option's default.
            return float("nan")
        if isinstance(thing, pandas.Interval | pandas.Period):
            return str(thing)
    match thing:
        case HeadedList():
            return thing.plain()
        case numbers.Integral():
            return int(thing)
        case numbers.Rational():
            return _native.ratio(int(thing.numerator), int(thing.denominator))
        case Decimal() if thing.is_finite():
            return _decimal(thing)
        case numbers.Real() | Decimal():
            return float(thing)
        case os.PathLike():
            return os.fsdecode(thing)
        case date() | time():
            return thing.isoformat()
        case timedelta():
            return str(thing)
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


def _decimal(number: Decimal) -> _native.Handle:
    if number.is_zero():
        return _native.ratio(0, 1)
    if abs(number.adjusted()) > _MOST_DECIMAL_DIGITS:
        raise Error(f"{number:.3e} is far past the limit on the digits in an exact number")
    return _native.ratio(*number.as_integer_ratio())


def _column_name(name: object) -> str:
    return "_".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


def _matrix(frame: _frames.Matrix) -> _native.Handle:
    if frame.doubt:
        warn(f"{frame.doubt}\n  help: labels that are texts leave no doubt; `.to_numpy()` takes every column as payoffs")
    columns = frame.read()
    row_names, column_names = frame.rows.action_names(), frame.columns.action_names()
    first = frame.columns.labels[0] if columns else None
    if columns and (first == "Unnamed: 0" or any(isinstance(cell, str) for cell in columns[0])):
        raise Error(
            f"the data frame's column {first!r} holds the rows' labels, and not payoffs\n"
            f"  help: read it with `index_col=0`, or write `.set_index({first!r})`"
        )
    if column_names and _ends_in_total(column_names, columns):
        column_names, columns = column_names[:-1], columns[:-1]
    rows = [list(row) for row in zip(*columns)]
    if row_names and _ends_in_total(row_names, rows):
        row_names, rows = row_names[:-1], rows[:-1]
    return _native.matrix(rows, row_names, column_names)


def _ends_in_total(names: list[Any], lines: list[list[Any]]) -> bool:
    """Whether the last row or column is called a total and adds up, as in a sheet. Any summary draws a warning."""
    last = _column_name(names[-1])
    if _native.is_total_name(last) and len(lines) > 1 and all(map(_adds_up, zip(*lines))):
        warn(f"`{last}` is left out, since it is the total of the others\n  help: if it is an action, rename it")
        return True
    if _native.is_total_name(last) or _native.is_margin_name(last):
        warn(f"`{last}` is taken as an action\n  help: if it is a total, `.drop(…)` it; if not, give it another name")
    return False


def _adds_up(cells: tuple[Any, ...]) -> bool:
    if not all(isinstance(cell, numbers.Real | Decimal) for cell in cells):
        return False
    *parts, total = map(float, cells)
    return math.isclose(sum(parts), total, abs_tol=1e-9 * sum(map(abs, parts)))


def name_and_parameters(function: Callable[..., Any]) -> tuple[str | None, list[str]]:
    """For messages, and for a plot's labels."""
    name = str(getattr(function, "__name__", ""))
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # Some functions that are written in C have none.
        parameters = inspect.Signature().parameters.values()
    names = [it.name for it in parameters if it.kind <= it.POSITIONAL_OR_KEYWORD and it.default is it.empty]
    return (name if name.isidentifier() else None), names
