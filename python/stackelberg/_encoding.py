"""Text for a terminal or a file that cannot hold all of Unicode."""

import sys

# Each has the width of what it stands for, so that tables stay lined up.
_ASCII = {"─": "-", "│": "|", "═": "=", "┆": "|", "×": "x", "≈": "~", "−": "-", "…": ".", "\u2800": " "}


def printable(text: str) -> str:
    """The text with a stand-in for each character that standard output cannot encode, as under cp1252."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text if _fits(text, encoding) else "".join(it if _fits(it, encoding) else _stand_in(it) for it in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _stand_in(character: str) -> str:
    """Corners, blocks and a plot's dots have their likenesses, and a letter has its escape."""
    for first, last, likeness in [("\u2500", "\u257f", "+"), ("\u2580", "\u25ff", "#"), ("\u2801", "\u28ff", "*")]:
        if first <= character <= last:
            return _ASCII.get(character, likeness)
    return _ASCII.get(character) or character.encode("ascii", "backslashreplace").decode()
