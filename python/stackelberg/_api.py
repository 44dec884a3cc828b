"""Everything that the package offers."""

import builtins as _python
import typing as _typing

from . import _functions, _native, _workers
from ._errors import AssertionFailed as AssertionFailed
from ._errors import Error as Error
from ._errors import StkNote as StkNote
from ._errors import StkWarning as StkWarning
from ._errors import TimedOut as TimedOut
from ._functions import *
from ._plot import Plot as Plot
from ._session import Session as Session
from ._session import game as game
from ._values import Function as Function
from ._values import Game as Game
from ._values import Record as Record
from ._values import Run as Run
from ._values import Solution as Solution
from ._values import Table as Table
from ._values import Value as Value

if _typing.TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell


def seed(seed: _typing.SupportsIndex) -> None:
    """Restarts this thread's random stream, which then gives the draws of a script that begins with `seed`."""
    _native.seed(seed)
    _workers.note_seed()


def load_ipython_extension(shell: "InteractiveShell") -> None:
    """What `%load_ext stackelberg` calls."""
    from ._magic import StkMagics

    shell.register_magics(StkMagics)


def _exports() -> dict[str, object]:
    own: list[_typing.Any] = [AssertionFailed, Error, StkNote, StkWarning, TimedOut, Plot, Session, game, seed]
    own += [Function, Game, Record, Run, Solution, Table, Value]
    for thing in own:
        thing.__module__ = "stackelberg"
    named = {thing.__name__: thing for thing in own} | vars(_functions)["_everything"]
    # `import *` must not replace Python's own `print`, `sum` or `len`.
    starred = [name for name in named if name not in vars(_python)]
    hooks = {"__all__": starred, "__version__": _native.VERSION, "load_ipython_extension": load_ipython_extension}
    return {**named, **hooks}
