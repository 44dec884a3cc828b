"""Makes a Python function of each entry in stk's registry."""

import inspect
import keyword
import textwrap
from collections.abc import Callable
from typing import Any

from . import _native

_KINDS = {"Variadic": inspect.Parameter.VAR_POSITIONAL, "Named": inspect.Parameter.KEYWORD_ONLY}


def spelling(parameter: _native.Parameter) -> str:
    return parameter.name + "_" * keyword.iskeyword(parameter.name)


def signature(builtin: _native.Builtin) -> inspect.Signature:
    """As `none` does in a script, `None` asks for an option's default."""
    return inspect.Signature(
        [
            inspect.Parameter(
                spelling(parameter),
                _KINDS.get(parameter.presence, inspect.Parameter.POSITIONAL_OR_KEYWORD),
                default=None if parameter.presence in ("Optional", "Named") else inspect.Parameter.empty,
            )
            for parameter in builtin.parameters
        ]
    )


def docstring(builtin: _native.Builtin) -> str:
    """Its lines are not wrapped, since that would slow every import."""
    parts = [builtin.help]
    options = []
    for parameter in builtin.parameters:
        if parameter.help:
            quoted = ", ".join(f'"{choice}"' for choice in parameter.choices)
            choices = f" : {{{quoted}}}, by default the first" if quoted else ""
            options.append(f"{spelling(parameter)}{choices}\n    {parameter.help}")
    if options:
        parts.append("Options\n-------\n" + "\n".join(options))
    if builtin.fields:
        parts.append("Fields\n------\n" + ", ".join(builtin.fields))
    parts.append("In a script\n-----------\n" + textwrap.indent(builtin.example, "    "))
    return "\n\n".join(parts)


def _function(builtin: _native.Builtin) -> Callable[..., Any]:
    call = builtin.call

    def function(*arguments: Any, **options: Any) -> Any:
        return call(arguments, options)

    function.__name__ = function.__qualname__ = builtin.name
    function.__code__ = function.__code__.replace(co_name=builtin.name)
    function.__module__ = "stackelberg"
    function.__doc__ = docstring(builtin)
    function.__dict__["__signature__"] = signature(builtin)
    return function


def everything() -> dict[str, Any]:
    """An entry with no parameters is a constant, as `pi` is."""
    return {it.name: _function(it) if it.parameters else it.call((), {}) for it in _native.builtins()}
