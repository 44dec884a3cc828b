"""Games, results and tables. Each stays in stk and never changes; its fields are copied out when they are read."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Rational
from typing import TYPE_CHECKING, Any

from ._encoding import printable
from ._errors import Error, NoAttribute, NoIndex, NoKey
from ._native import Handle, builtins, restore

if TYPE_CHECKING:
    import pandas


class Value:
    """One of stk's values. Read a field as `value.name` or `value["name"]`."""

    __slots__ = ("_handle",)
    # Without this, Python would iterate by calling `__getitem__` with 0, 1, 2 …
    __iter__: Any = None

    def __init__(self, handle: Handle) -> None:
        if not isinstance(handle, Handle):
            raise TypeError(f"a {type(self).__name__} comes from a function such as `bimatrix`, `solve` or `table`")
        self._handle = handle

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self._handle.field(name)
        except Error as error:
            raise self._failure(name, error, NoAttribute) from None

    def __getitem__(self, name: str) -> Any:
        try:
            return self._handle.field(name)
        except Error as error:
            raise self._failure(name, error, NoKey) from None

    def _failure(self, name: str, error: Error, missing: type[Error]) -> Error:
        return error if name in self else missing(*error.args)

    def __contains__(self, name: object) -> bool:
        return name in self._handle.names()

    def keys(self) -> list[str]:
        """The names of the fields, or of a table's columns."""
        return self._handle.names()

    def to_dict(self) -> dict[str, Any]:
        """Every field, or every column, by its name."""
        return {name: self[name] for name in self._handle.names()}

    def __dir__(self) -> list[str]:
        methods = [name for name in super().__dir__() if not isinstance(getattr(type(self), name, None), property)]
        return [*methods, *filter(str.isidentifier, self.keys())]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value | dict) and self._handle.equals(other)

    def __repr__(self) -> str:
        return printable(self._handle.text())

    def _repr_html_(self) -> str | None:
        return self._handle.html()

    def __copy__(self) -> "Value":
        return self

    def __deepcopy__(self, memo: object) -> "Value":
        return self

    def to_json(self) -> str:
        """The text that `--format json` shows for it."""
        return self._handle.json()

    def __reduce__(self) -> tuple[Callable[[list[Any]], Any], tuple[list[Any]]]:
        try:
            return _restored, (self._handle.snapshot(),)
        except Error as error:
            raise TypeError(*error.args) from None


def _restored(snapshot: list[Any]) -> Any:
    """Pickles name this function, so it keeps its name and its module."""
    return restore(snapshot)


class Game(Value):
    """A game of any kind."""

    __slots__ = ()

    def __getattr__(self, name: str) -> Any:
        return _in_integers(super().__getattr__(name))

    def __getitem__(self, name: str) -> Any:
        return _in_integers(super().__getitem__(name))


def _in_integers(field: Any) -> Any:
    """Whole payoffs come back as they went in, since NumPy cannot compute with fractions."""
    if type(field) is list:
        return [item if type(item) is float else _in_integers(item) for item in field]
    is_whole = isinstance(field, Rational) and not isinstance(field, bool) and field.denominator == 1
    return field.numerator if is_whole else field


class _Fields(Value, Mapping[str, Any]):  # type: ignore[misc]
    """A value that can be used as a dict that never changes, so that a list of them makes a data frame."""

    __slots__ = ()

    def __len__(self) -> int:
        return len(self.keys())

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())


class _Result(_Fields):
    __slots__ = ()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Without this, an array of results would be filled with their fields' names."""
        import numpy

        whole = numpy.empty((), object)
        whole[()] = self
        return whole


class Solution(_Result):
    """A commitment or an equilibrium."""

    __slots__ = ()


def _shortcut(name: str) -> property:
    return property(lambda solution: Value.__getattr__(solution, name))


# Before 3.12, Python builds an exception on its way to `__getattr__`, which takes half as long as a small solve.
for _name in next(builtin.fields for builtin in builtins() if builtin.name == "solve"):
    setattr(Solution, _name, _shortcut(_name))


class Run(_Result):
    """What happened in repeated play."""

    __slots__ = ()


class Record(_Fields):
    """Named values, such as a table's row."""

    __slots__ = ()

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Without this, an array of a table's rows would be filled with the columns' names."""
        import numpy

        return numpy.array(list(self.values()), dtype)


class Function(Value):
    """A script's function or family of games. It sees the script's variables as they were when it was taken out."""

    __slots__ = ()

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self._handle.call(arguments, options)


class Table(Value):
    """Rows with named columns. `t.name` is a column, `t[0]` a row, `t[1:3]` some rows and `t[["a"]]` some columns."""

    __slots__ = ()

    def __len__(self) -> int:
        return self._handle.rows()

    def __iter__(self) -> Iterator[Record]:
        return (self[row] for row in range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            return super().__getitem__(index)
        if isinstance(index, Integral) and not -len(self) <= int(index) < len(self):
            raise NoIndex(f"there is no row {index} in a table of {len(self)}")
        parts = index if isinstance(index, tuple) else (index,)
        sizes = [len(self), len(self.keys())] + [0] * len(parts)
        return self._handle.index([range(size)[it] if isinstance(it, slice) else it for it, size in zip(parts, sizes)])

    def to_pandas(self, *, exact: bool = False) -> "pandas.DataFrame":
        """As a data frame. Fractions become floats, which pandas can compute with, unless `exact` is true."""
        import pandas

        columns = self.to_dict()
        return pandas.DataFrame(columns if exact else {name: _in_floats(cells) for name, cells in columns.items()})


def _in_floats(cells: list[Any]) -> list[Any]:
    from fractions import Fraction

    return [float(it) if type(it) is Fraction else _in_floats(it) if type(it) is list else it for it in cells]


class HeadedList(list[Any]):
    """A matrix that was read with the names of its rows and columns. They last until it is changed."""

    def __init__(self, rows: Iterable[Any] = (), handle: Handle | None = None) -> None:
        super().__init__(rows)
        self._handle = handle

    def plain(self) -> Handle | list[Any]:
        rows = list(self)
        return self._handle if self._handle is not None and self._handle.equals(rows) else rows

    def __deepcopy__(self, memo: dict[int, Any]) -> "HeadedList":
        from copy import deepcopy

        return HeadedList(deepcopy(list(self), memo), self._handle)

    def __reduce__(self) -> tuple[type[list[Any]], tuple[list[Any]]]:
        return list, (list(self),)
