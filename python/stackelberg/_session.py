"""Scripts from Python."""

import operator
from collections.abc import Iterator
from datetime import timedelta
from typing import Any, SupportsFloat, SupportsIndex

from . import _native
from ._errors import Error, NoKey
from ._values import Game


class Session:
    """A state in which scripts run one after another, as in the REPL. `session["name"]` reads or sets a variable.

    The options are the command's flags of the same names: `seed` gives a fresh replication, `jobs` counts threads,
    `timeout` is in seconds for each run, and `memory` is the gigabytes that each run may add to what Python holds.
    """

    def __init__(
        self,
        *,
        seed: SupportsIndex | None = None,
        jobs: SupportsIndex | None = None,
        timeout: SupportsFloat | None = None,
        memory: SupportsFloat | None = None,
    ) -> None:
        seed, jobs = (None if it is None else operator.index(it) for it in (seed, jobs))
        timeout, memory = (None if it is None else float(it) for it in (timeout, memory))
        if seed is not None and not 0 <= seed < 2**64:
            raise ValueError("`seed` must be a whole number from 0 up")
        for name, value, most in [("jobs", jobs, 1024), ("timeout", timeout, 10**9), ("memory", memory, 10**9)]:
            if value is not None and not 0 < value <= most:
                raise ValueError(f"`{name}` must be above 0, and at most {most:,}")
        time = None if timeout is None else timedelta(seconds=timeout)
        self._session = _native.Session(seed, jobs, time, None if memory is None else max(1, int(memory * 1e9)))

    def run(self, code: str) -> Any:
        """Runs a script, and gives the last value or plot that it showed. After an error, nothing has changed."""
        return self._session.run(code)

    def __getitem__(self, name: str) -> Any:
        try:
            return self._session.get(name)
        except Error as error:
            raise (error if name in self else NoKey(*error.args)) from None

    def __setitem__(self, name: str, value: Any) -> None:
        self._session.set(name, value)

    def __iter__(self) -> Iterator[str]:
        return iter(self._session.names())

    def __repr__(self) -> str:
        return f"<stk session with {', '.join(self) or 'nothing defined'}>"


def game(lines: str, /, **values: Any) -> Game:
    """Makes a game from the lines of a `game` block. The keywords are values that the lines may use.

    >>> import stackelberg as stk
    >>> duopoly = stk.game('''
    ...     leader actions q between 0 and a; follower actions r between 0 and a
    ...     leader payoffs q * (a - q - r); follower payoffs r * (a - q - r)
    ... ''', a=100)
    >>> stk.solve(duopoly).actions.q
    50.0
    """
    if not isinstance(lines, str):
        raise TypeError("`game` takes the lines of a game block as a text; for two payoff matrices, use `bimatrix`")
    session = Session()
    for name, value in values.items():
        session[name] = value
    session.run(f"game stated {{ {lines}\n}}")
    stated: Game = session["stated"]
    return stated
