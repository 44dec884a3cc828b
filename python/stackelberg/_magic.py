"""`%%stk` and `%stk`, for IPython and notebooks."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import Magics, line_cell_magic, magics_class, no_var_expand

from ._errors import Error
from ._session import Session


@contextmanager
def _without_traceback() -> Iterator[None]:
    """stk's message has the place in the cell, and Python's frames would only bury it."""
    try:
        yield
    except Error as error:
        lines = f"error: {error}".splitlines()
        if error.__cause__ is None:
            error.__dict__["_render_traceback_"] = lambda: lines
        raise


def _passed(line: str) -> dict[str, list[str]]:
    """The names after each flag."""
    names: dict[str, list[str]] = {"-i": [], "-o": []}
    flag = None
    for word in line.replace(",", " ").split():
        if word in names:
            flag = word
        elif flag is not None and word.isidentifier():
            names[flag].append(word)
        else:
            raise UsageError(f"%%stk does not know `{word}`; write `%%stk -i NAME… -o NAME…`, and the script below it")
    return names


@magics_class
class StkMagics(Magics):
    def __init__(self, shell: InteractiveShell) -> None:
        super().__init__(shell)
        self._variables = shell.user_ns
        self._session = Session()

    @no_var_expand
    @line_cell_magic
    def stk(self, line: str, cell: str | None = None) -> Any:
        """Runs stk code. All cells share one session.

        %%stk -i A B -o best    runs the cell, with Python's A and B passed in and stk's best passed out
        x = %stk solve(g)       gives the value of one line
        """
        with _without_traceback():
            if cell is None:
                return self._session.run(line)
            names = _passed(line)
            for name in names["-i"]:
                if name not in self._variables:
                    raise UsageError(f"Python has no variable `{name}` to pass in")
                self._session[name] = self._variables[name]
            # The blank line makes the line numbers in messages those of the cell.
            self._session._session.run_cell("\n" + cell)
            self._variables.update({name: self._session[name] for name in names["-o"]})
        return None
