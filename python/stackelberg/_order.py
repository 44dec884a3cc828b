"""pandas lines values up by their labels, and stk by their positions. Here the two are kept from parting in silence."""

import sys
from collections.abc import Iterable
from typing import Any

from ._errors import Error
from ._output import warn
from ._values import Game


def warn_if_shuffled(labels: list[Any]) -> None:
    """Sorting a data frame leaves its row numbers like this."""
    numbers = list(range(len(labels)))
    if labels != numbers and all(type(label) is int for label in labels) and sorted(labels) == numbers:
        warn(
            f"the labels 0 to {numbers[-1]} are out of order, and stk goes by position\n"
            "  help: `.sort_index()` puts them back; `.to_numpy()` keeps this order"
        )


def _action_lists(game: Game) -> list[list[Any]]:
    if "targets" in game:
        return [game.targets["target"]]
    return [game[name] for name in ("leader_actions", "follower_actions") if name in game]


def check(arguments: Iterable[Any]) -> None:
    """Of a call that takes a game and probabilities for its actions."""
    if not (pandas := sys.modules.get("pandas")):
        return
    arguments = list(arguments)
    axes = [axis for it in arguments if isinstance(it, pandas.Series | pandas.DataFrame) for axis in it.axes]
    games = [it for it in arguments if isinstance(it, Game)]
    for labels in (axis.tolist() for axis in axes if games):
        texts = list(map(str, labels))
        alike = [it for it in _action_lists(games[0]) if sorted(map(str, it)) == sorted(texts)]
        if not alike:
            warn_if_shuffled(labels)
        elif all(list(map(str, it)) != texts for it in alike):
            raise Error(
                f"these labels are the game's actions in another order, which starts with {alike[0][0]!r}\n"
                "  help: put them in the game's order with `.reindex(…)`"
            )
