"""Where a run's output goes."""

import sys
import warnings

from ._encoding import printable
from ._errors import StkNote, StkWarning


def say(line: str) -> None:
    print(printable(line))


def show(shown: object) -> None:
    ipython = sys.modules.get("IPython")
    if ipython is not None and ipython.get_ipython() is not None:
        from IPython.display import display

        display(shown)  # type: ignore[no-untyped-call]
    else:
        print(shown)


def warn(text: str, category: type[Warning] = StkWarning) -> None:
    """Blames the nearest line that is not the package's own."""
    level, frame = 1, sys._getframe()
    while frame.f_globals.get("__package__") == __package__ and frame.f_back is not None:
        level, frame = level + 1, frame.f_back
    warnings.warn(printable(text), category, stacklevel=level)


def note(text: str) -> None:
    warn(text, StkNote)
