"""The `stk` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would wait for the command to return. stk sets its own when it is ready to.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["stk", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
