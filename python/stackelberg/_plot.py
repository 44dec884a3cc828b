"""A plot that was written to no file."""

from ._encoding import printable
from ._native import PlotHandle

# A browser slows down on more than this, so such a plot is shown in pixels.
_MOST_SVG_BYTES = 1_000_000


class Plot:
    """A picture in a notebook, and text anywhere else. For a file, give `to=` to the function that drew it."""

    __slots__ = ("_handle",)

    def __init__(self, handle: PlotHandle) -> None:
        self._handle = handle

    def __repr__(self) -> str:
        return printable(self._handle.text())

    def _repr_svg_(self) -> str | None:
        svg = self._handle.svg()
        return svg.decode() if len(svg) <= _MOST_SVG_BYTES else None

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        png = self._handle.png()
        # It has two pixels or more for each of a screen's.
        width, height = (int.from_bytes(png[at : at + 4], "big") // 2 for at in (16, 20))
        return png, {"width": width, "height": height}
