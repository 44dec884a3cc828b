"""Data frames line values up by their labels, and stk by their positions. This keeps the two from parting in silence.

The native module calls it before any conversion that may meet a `Series`, a data frame or a labelled array.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from . import _frames
from ._errors import Error
from ._output import warn
from ._values import Game, Run, Solution

_BY_POSITION = "`.to_numpy()` takes the values as they stand"
# A dict of lists of `Series` is as deep as anything that stk lines up.
_DEEPEST = 2
# Each pair is compared, so of a long list of Series that all differ, only the first are.
_MOST_COMPARED = 100

_Texts = tuple[str, ...]


@dataclass
class _Ordered:
    """Something whose items stk may pair with another's."""

    # Its own labels, without those that only number the rows.
    labels: list[Iterable[Any]]
    # Every order that another's labels could refer to.
    orders: list[Iterable[Any]]
    # The rows and the columns, if it is a matrix.
    axes: tuple[_frames.Axis, _frames.Axis] | None = None


def _texts(lists: list[Iterable[Any]]) -> tuple[_Texts, ...]:
    return tuple(tuple(map(str, items)) for items in lists)


def _action_lists(game: Game) -> list[Iterable[Any]]:
    if "targets" in game:
        return [game.targets["target"]]
    return [game[name] for name in ("leader_actions", "follower_actions") if name in game]


def _ordered(thing: Any, is_matrix: bool = False, depth: int = 0) -> Iterator[_Ordered]:
    """A data frame counts only as a matrix, since a table's columns go by name."""
    axes = _frames.xarray_axes(thing)
    thing = _frames.from_xarray(thing)
    if axes is None and is_matrix and (matrix := _frames.as_matrix(thing)) is not None:
        axes = matrix.rows, matrix.columns
    if axes is not None:
        yield _Ordered([it.labels for it in axes if not it.is_numbering], [it.labels for it in axes], axes)
    elif _frames.is_instance(thing, "pandas", "Series"):
        axis = _frames.pandas_axis(thing.index)
        names = [thing] if thing.dtype.kind == "O" else []
        yield _Ordered([] if axis.is_numbering else [axis.labels], [axis.labels, *names])
    elif _frames.is_instance(thing, "pandas", "Index"):
        yield _Ordered([], [_frames.pandas_cells(thing)])
    elif isinstance(thing, list | tuple) and all(type(it) is str for it in thing):
        yield _Ordered([], [thing])
    elif isinstance(thing, list | tuple | Mapping) and not isinstance(thing, Solution | Run) and depth < _DEEPEST:
        for item in thing.values() if isinstance(thing, Mapping) else thing:
            if not isinstance(item, int | float):
                yield from _ordered(item, depth=depth + 1)


def _are_related(labels: _Texts, order: _Texts) -> bool:
    """One shared name is enough, so that a misspelt label is caught too. Numbers may be shared by chance."""
    shared = set(labels) & set(order)
    return len(labels) == len(order) and (shared == set(labels) or not all(map(_is_number, shared)))


def _is_number(text: str) -> bool:
    return text.lstrip("-").replace(".", "", 1).isdigit()


def _mismatch(labels: _Texts, order: _Texts) -> Error:
    at = next(at for at in range(len(labels)) if labels[at] != order[at])
    return Error(
        f"the labels do not line up: position {at} is `{labels[at]}` in one place and `{order[at]}` in another\n"
        f"  help: give the same labels in the same order, as `.reindex(…)` does; {_BY_POSITION}"
    )


def _compare(things: list[_Ordered]) -> bool:
    """Raises if labels disagree, and says whether some had nothing to agree with."""
    distinct = list(dict.fromkeys((_texts(it.labels), _texts(it.orders)) for it in things))[:_MOST_COMPARED]
    is_any_alone = False
    for own, labels in ((own, labels) for own, (axes, _) in enumerate(distinct) for labels in axes):
        others = (orders for other, (_, orders) in enumerate(distinct) if other != own)
        rivals = [related for orders in others if (related := [it for it in orders if _are_related(labels, it)])]
        for related in rivals:
            if labels not in related:
                raise _mismatch(labels, related[0])
        is_any_alone |= not rivals
    return is_any_alone


def _is_any_transposed(matrices: list[tuple[_frames.Axis, _frames.Axis]], games: list[_Ordered]) -> bool:
    """Whether one of some matrices over the same outcomes has the players the other way round."""
    names = {(rows.name, columns.name) for rows, columns in matrices}
    orders = {_texts([rows.labels, columns.labels]) for rows, columns in matrices if rows.action_names()}
    orders |= {_texts(game.orders) for game in games}
    return any(pair != pair[::-1] and pair[::-1] in pairs for pairs in (names, orders) for pair in pairs)


def _is_symmetric_game(arguments: list[Any]) -> bool:
    """`bimatrix(A, A.T)` swaps the axes on purpose."""
    if len(arguments) != 2 or not all(hasattr(it, "to_numpy") for it in arguments):
        return False
    leader, follower = (it.to_numpy() for it in arguments)
    return bool(leader.shape == follower.shape and leader.tolist() == follower.T.tolist())


def check_call(arguments: list[tuple[Any, bool]], gives: str) -> None:
    """Each argument comes with whether a data frame is a matrix there. `gives` is the kind of the call's result."""
    draws = gives == "Picture"
    things = [thing for argument, is_matrix in arguments for thing in _ordered(argument, is_matrix)]
    matrices = [it.axes for it in things if it.axes]
    if not matrices and not any(thing.labels for thing in things):
        return
    games = [_Ordered([], _action_lists(it)) for it, _ in arguments if isinstance(it, Game)]
    if (games or gives == "Game") and _is_any_transposed(matrices, games):
        problem = "the labels do not line up: the rows in one place are the columns in another"
        if not _is_symmetric_game([it for it, _ in arguments]):
            advice = "every matrix needs a row for each action of the leader's, so transpose one"
            raise Error(f"{problem}\n  help: {advice}; {_BY_POSITION}")
        warn(f"{problem}\n  help: that is right for a symmetric game, and is taken so; {_BY_POSITION}")
    if _compare(games + things) and (games or draws):
        advice = "`.reset_index()` gives a table to plot against them" if draws else "they are not the game's actions"
        warn(f"the labels are left out, and the values go by position\n  help: {advice}; {_BY_POSITION}")


def check_alone(thing: Any) -> None:
    """Of a value whose use is not known: a session's variable, or what passes to or from a function."""
    things = list(_ordered(thing))
    if any(it.labels and not it.axes for it in things) and _compare(things):
        warn(f"a Series loses its labels in stk, and goes by position\n  help: check its order; {_BY_POSITION}")
