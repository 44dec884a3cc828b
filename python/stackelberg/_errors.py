"""Exceptions and warnings."""

from ._encoding import printable


class Error(Exception):
    """stk refused something. The text has the cause, the place and the likely fix."""

    def __str__(self) -> str:
        return printable(Exception.__str__(self))


class AssertionFailed(Error, AssertionError):
    """A script's `assert` did not hold."""


class TimedOut(Error):
    """A script ran past its session's `timeout`."""


class NoAttribute(Error, AttributeError):
    """A value has no such field."""


class NoKey(Error, KeyError):
    """There is no such field, column or variable."""

    # KeyError's own would put the message in quotes.
    __str__ = Error.__str__


class NoIndex(Error, IndexError):
    """A table has no such row."""


class StkWarning(UserWarning):
    """The input may not mean what stk took it for."""


class StkNote(UserWarning):
    """Advice about a result that is right as it stands."""
