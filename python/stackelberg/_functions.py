"""Every built-in under its own name. `_functions.pyi` has their types."""

from ._registry import everything

_everything = everything()
globals().update(_everything)
