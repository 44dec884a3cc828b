"""Leader-follower (Stackelberg) games: every function of the stk language, and sessions that run its scripts.

>>> import stackelberg as stk
>>> stk.solve(stk.bimatrix([[2, 4], [1, 3]], [[1, 0], [0, 1]]), exact=True).strategy
[Fraction(1, 2), Fraction(1, 2)]
"""

# Type checkers take this name to be true. Importing `typing` for it would slow the `stk` command.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from ._api import *

    __version__: str
else:

    def _load() -> dict[str, object]:
        """Nothing is loaded until it is asked for, since the `stk` command comes through here and needs none of it."""
        from ._api import _exports

        globals().update(_exports())
        return globals()

    def __getattr__(name: str) -> object:
        is_submodule = name.startswith("_") and not name.endswith("__")
        if is_submodule or name not in _load():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*_load()]
