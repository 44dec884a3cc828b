"""Stops the callbacks that are still running when Python exits, as one may be after a timeout.

A closing interpreter kills any other thread that asks for the GIL. On one of stk's threads that aborts the process.
This module is loaded with the first callback, so that merely importing stk sets no hook.
"""

import atexit
import threading
import time

from . import _native

# A callback that takes longer to notice is blocked outside Python, and is unlikely to wake while Python closes.
_PATIENCE_SECONDS = 2.0


@atexit.register
def _stop_callbacks() -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while (threads := _native.threads_in_callbacks()) and time.monotonic() < deadline:
        import ctypes

        for thread in set(threads) - {threading.get_ident()}:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
        time.sleep(0.005)
