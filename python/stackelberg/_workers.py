"""Warns a worker process that draws without a seed of its own, since its siblings draw the very same numbers."""

import os
import sys

from ._output import warn

_IMPORTED_IN = os.getpid()
_seeded_in: int | None = None


def _is_importing_main() -> bool:
    """A spawned worker first runs the program's top level, as each of its siblings does."""
    multiprocessing = sys.modules.get("multiprocessing")
    return multiprocessing is not None and getattr(multiprocessing.current_process(), "_inheriting", False)


def _is_worker() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")
    return os.getpid() != _IMPORTED_IN or multiprocessing is not None and multiprocessing.parent_process() is not None


def note_seed() -> None:
    global _seeded_in
    if not _is_importing_main():
        _seeded_in = os.getpid()


def check_draws(is_session: bool) -> bool:
    """Warns if need be, and says whether that settles the matter for this process."""
    if _is_importing_main():
        return False
    if _is_worker() and (is_session or _seeded_in != os.getpid()):
        cure = "make its session with `stk.Session(seed=task)`" if is_session else "start it with `stk.seed(task)`"
        warn(
            "this worker process draws the same random numbers as every other, since it has no seed of its own\n"
            f"  help: give each task a different whole number, and {cure}"
        )
    return True
