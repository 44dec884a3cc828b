"""Writes `_functions.pyi` from the registry."""

import inspect
import textwrap

from . import _native, _registry

_HEADER = """\
# Generated from the registry. To update: UPDATE_DOCS=1 python/check

from collections.abc import Callable, Iterable
from os import PathLike
from typing import Any, Literal, SupportsFloat, SupportsIndex, type_check_only

from ._plot import Plot
from ._values import Game, Record, Run, Solution, Table
"""

_BOTH_WAYS = {"Any": "Any", "Truth": "bool", "Text": "str", "Game": "Game"}
_ACCEPTED = _BOTH_WAYS | {
    "Integer": "SupportsIndex",
    "Number": "SupportsFloat",
    "Path": "str | PathLike[str]",
    "List": "Iterable[Any]",
    "Function": "Callable[..., Any]",
    "Choice": "{choices}",
    "Rule": "{choices} | Callable[..., Any] | Iterable[SupportsFloat]",
}
_GIVEN = _BOTH_WAYS | {name: name for name in ["Record", "Table", "Solution", "Run"]}
_GIVEN |= {"Integer": "int", "List": "list[Any]", "Nothing": "None", "Picture": "Plot | None"}


def _parameters(builtin: _native.Builtin) -> list[str]:
    lines = []
    for parameter, python in zip(builtin.parameters, _registry.signature(builtin).parameters.values()):
        choices = ", ".join(f'"{choice}"' for choice in parameter.choices)
        hint = _ACCEPTED[parameter.accepts].format(choices=f"Literal[{choices}]")
        is_optional = python.default is None
        if hint != "Any" and (is_optional or parameter.takes_none):
            hint += " | None"
        if python.kind is inspect.Parameter.KEYWORD_ONLY and "*" not in lines:
            lines.append("*")
        star = "*" * (python.kind is inspect.Parameter.VAR_POSITIONAL)
        lines.append(f"{star}{python.name}: {hint}{' = None' * is_optional}")
    return lines


def _definition(builtin: _native.Builtin, result: str) -> str:
    if not builtin.parameters:
        return f"{builtin.name}: {type(builtin.call((), {})).__name__}\n"
    parameters = "".join(f"    {line},\n" for line in _parameters(builtin))
    text = textwrap.indent(_registry.docstring(builtin), "    ").lstrip()
    return f'def {builtin.name}(\n{parameters}) -> {result}:\n    r"""{text}\n    """\n'


def text() -> str:
    """Results with known fields get a class that lists them, for an editor to offer."""
    results: dict[tuple[str, ...], str] = {}
    parts = [_HEADER]
    for builtin in _native.builtins():
        result = _GIVEN[builtin.gives]
        if fields := builtin.fields:
            name = "_" + builtin.name.title().replace("_", "") + "Result"
            if results.setdefault((result, *fields), name) == name:
                body = "".join(f"    {field}: Any\n" for field in fields)
                parts.append(f"@type_check_only\nclass {name}({result}):\n{body}")
            result = results[(result, *fields)]
        parts.append(_definition(builtin, result))
    return "\n".join(parts)
