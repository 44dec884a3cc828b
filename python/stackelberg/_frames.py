"""Data frames and labelled arrays, from whichever library, in one form.

No library is imported here unless its object has been given, apart from one to read the Arrow interface.
"""

import importlib
import itertools
import math
import sys
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import Error

if TYPE_CHECKING:
    import pandas
    from numpy.typing import NDArray

# pyarrow gives a pandas index this name if it had none.
_UNNAMED_INDEX = "__index_level_0__"


@dataclass
class Axis:
    """The labels along the rows or the columns."""

    labels: list[Any]
    name: object = None
    # The library numbered the items itself. Filtering leaves gaps in such numbers, and sorting makes them say more.
    is_numbering: bool = False

    def action_names(self) -> list[Any] | None:
        """`None` for a library's own numbers. A named axis from 0 holds quantities, as a pivot's does."""
        return None if self.is_numbering and self.labels == list(range(len(self.labels))) else self.labels


@dataclass
class Matrix:
    """A data frame that stands for payoffs or probabilities."""

    rows: Axis
    columns: Axis
    # It gives a list for each column. Only a conversion needs the cells, and a check of the labels does not.
    read: Callable[[], list[list[Any]]]
    # Another way to read its first column, if there is one.
    doubt: str | None = None


def array_cells(values: "NDArray[Any]") -> Any:
    if values.dtype.kind in "mM":
        return values.astype(str).tolist()
    if values.dtype.kind == "f" and values.dtype.itemsize != 8:
        # A 32-bit 0.1 means 0.1, which it would not once it was widened.
        return values.astype(str).astype(float).tolist()
    return values.tolist()


def pandas_cells(column: "pandas.Series[Any] | pandas.Index[Any]", missing: float | None = None) -> list[Any]:
    if hasattr(column, "levels"):  # The labels of several levels are tuples, and none is missing.
        return column.tolist()
    kind, size = getattr(column.dtype, "kind", ""), getattr(column.dtype, "itemsize", 8)
    cells = array_cells(column.to_numpy(f"f{size}", na_value=float("nan"))) if kind == "f" else column.tolist()
    return [missing if is_missing else cell for cell, is_missing in zip(cells, column.isna().tolist())]


def pandas_axis(index: "pandas.Index[Any]") -> Axis:
    is_numbering = index.name is None and index.dtype.kind in "iu" and index.is_monotonic_increasing
    return Axis(pandas_cells(index), index.name, is_numbering)


def is_instance(thing: object, module: str, name: str) -> bool:
    """Whoever holds a library's object has imported that library."""
    library = sys.modules.get(module)
    return library is not None and isinstance(thing, getattr(library, name))


def from_xarray(thing: Any) -> Any:
    """A `DataArray` of one or two dimensions, or a `Dataset`, as pandas holds it. Anything else is left as it is."""
    if is_instance(thing, "xarray", "Dataset"):
        return thing.to_dataframe()
    if not is_instance(thing, "xarray", "DataArray") or thing.ndim not in (1, 2) or not thing.indexes:
        return thing
    converted = thing.to_pandas()
    for axis, dimension in enumerate(thing.dims):
        if dimension not in thing.indexes:
            converted = converted.rename_axis(None, axis=axis)
    return converted


def xarray_axes(thing: Any) -> tuple[Axis, Axis] | None:
    """Those of a `DataArray` of two dimensions. A dimension has a name even if it has no labels."""
    if not is_instance(thing, "xarray", "DataArray") or thing.ndim != 2:
        return None

    def axis(dimension: str) -> Axis:
        name = None if dimension in ("dim_0", "dim_1") else dimension
        return Axis(pandas_cells(thing.get_index(dimension)), name, dimension not in thing.indexes)

    return axis(thing.dims[0]), axis(thing.dims[1])


def _is_arrow_frame(thing: object) -> bool:
    """A single column offers the same interface, but has no columns of its own."""
    return hasattr(thing, "__arrow_c_stream__") and any(hasattr(type(thing), it) for it in ("columns", "schema"))


def _arrow_columns(frame: Any, missing: float | None) -> list[tuple[object, list[Any]]]:
    """A NaN is missing, as it is in pandas."""

    def cells(values: list[Any], is_single: bool) -> list[Any]:
        if is_single:
            values = [it if it is None else _shortest_single(it) for it in values]
        return [missing if it is None or type(it) is float and math.isnan(it) else it for it in values]

    if not is_instance(frame, "polars", "DataFrame") and (pyarrow := _optional("pyarrow")):
        table = pyarrow.table(frame)
        pairs = zip(table.column_names, table.columns)
        return [(name, cells(it.to_pylist(), it.type == pyarrow.float32())) for name, it in pairs]
    if polars := _optional("polars"):
        columns = polars.DataFrame(frame).get_columns()
        return [(it.name, cells(it.to_list(), it.dtype == polars.Float32)) for it in columns]
    raise Error(
        f"reading a `{type(frame).__name__}` needs pyarrow or polars\n  help: install one, or give a dict of its columns"
    )


def _optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        return None


def _shortest_single(widened: float) -> float:
    """The shortest decimal that a 32-bit float stands for."""
    for digits in range(1, 9):
        decimal = float(f"{widened:.{digits}g}")
        if array("f", [decimal])[0] == widened:
            return decimal
    return widened


def _as_number(name: object) -> int | float | None:
    text = str(name)
    if not text.lstrip("-").replace(".", "", 1).isdecimal():
        return None
    return float(text) if "." in text else int(text)


def _index_names(frame: Any) -> list[object]:
    """pyarrow remembers which of its columns were a pandas index."""
    metadata = getattr(getattr(frame, "schema", None), "pandas_metadata", None) or {}
    return [_UNNAMED_INDEX, *metadata.get("index_columns", [])]


def _counts_up(cells: list[Any]) -> bool:
    if len(cells) < 3 or not all(type(it) in (int, float) for it in cells):
        return False
    return cells[0] < cells[1] and len({round(b - a, 9) for a, b in itertools.pairwise(cells)}) == 1


def _arrow_matrix(frame: Any) -> Matrix:
    """Such a frame has no index, so a pivot puts the rows' labels in its first column."""
    named = _arrow_columns(frame, missing=float("nan"))
    rows = Axis(list(range(len(named[0][1]) if named else 0)), is_numbering=True)
    are_numbers = [_as_number(name) is not None for name, _ in named]
    heads_numbers = len(named) > 1 and not are_numbers[0] and all(are_numbers[1:])
    position = next((at for at, (name, _) in enumerate(named) if name in _index_names(frame)), None)
    doubt = None
    if position is None and len(named) > 1:
        name, cells = named[0]
        if heads_numbers or any(type(it) is str for it in cells):
            position = 0
        elif _native.is_labels_name(str(name)):
            position, doubt = 0, f"the column `{name}` is taken as the rows' labels, and not as payoffs"
        elif _counts_up(cells):
            doubt = f"the column `{name}` is taken as payoffs, but counts up as the rows' labels would"
    if position is not None:
        name, cells = named.pop(position)
        rows = Axis(cells, None if name == _UNNAMED_INDEX else name)
    names = [str(name) for name, _ in named]
    numbers = [_as_number(name) for name in names]
    defaults = [[f"{prefix}{position}" for position in range(len(names))] for prefix in ("column_", "f", "")]
    if names in defaults[: 2 if heads_numbers else 3]:
        columns = Axis(list(range(len(names))), is_numbering=True)
    else:
        columns = Axis(names if None in numbers else numbers)
    return Matrix(rows, columns, lambda: [cells for _, cells in named], doubt)


def as_matrix(thing: Any) -> Matrix | None:
    """`None` for what is no data frame."""
    if is_instance(thing, "pandas", "DataFrame"):
        rows, columns = map(pandas_axis, thing.axes)
        return Matrix(rows, columns, lambda: [pandas_cells(column, float("nan")) for _, column in thing.items()])
    return _arrow_matrix(thing) if _is_arrow_frame(thing) else None


def as_columns(thing: Any) -> list[tuple[object, list[Any]]] | None:
    """A data frame's columns with their names, or else `None`.

    pandas's index gives the first columns, unless it only numbers the rows or repeats a column.
    """
    if not is_instance(thing, "pandas", "DataFrame"):
        return _arrow_columns(thing, None) if _is_arrow_frame(thing) else None
    columns: list[tuple[object, list[Any]]] = [(name, pandas_cells(column)) for name, column in thing.items()]
    for level, name in reversed(list(enumerate(thing.index.names))):
        labels = thing.index.get_level_values(level)
        if name is None and (labels.dtype.kind in "iu" or len(labels) == 0):
            continue
        cells = pandas_cells(labels)
        if name is None:
            name = "index" if thing.index.nlevels == 1 else f"level_{level}"
        if (name, cells) not in columns:
            while any(name == other for other, _ in columns):
                name = f"{name}_index"
            columns.insert(0, (name, cells))
    return columns
