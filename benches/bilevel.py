"""Random bilevel problems, each as a script for stk and as a model for SCIP.

SCIP gets the follower's Karush-Kuhn-Tucker conditions, with an SOS1 constraint for each complementarity.
"""

from typing import Any, NamedTuple

import numpy as np
import pyscipopt
from numpy.typing import NDArray

Whole = NDArray[np.int64]

TOP = 10
"""Every decision lies between 0 and this."""


class Problem(NamedTuple):
    """With z = (x, y), the leader maximises `leader`·z + z·`leader_square`·z and the follower maximises
    `follower`·y + y·`follower_square`·z, subject to `rows`·z <= `sides`."""

    leader: Whole
    leader_square: Whole
    follower: Whole
    follower_square: Whole
    rows: Whole
    sides: Whole

    def script(self, extra: str = "", options: str = "") -> str:
        def quadratic(left: str, linear: Whole, square: Whole) -> str:
            return f"dot({left}, {linear.tolist()}" + (f" + dot({square.tolist()}, z))" if square.any() else ")")

        return f"""game g {{
          leader actions x[{len(self.leader) - len(self.follower)}] between 0 and {TOP}
          follower actions y[{len(self.follower)}] between 0 and {TOP}
          let z = concat(x, y)
          leader payoffs {quadratic("z", self.leader, self.leader_square)} {extra}
          follower payoffs {quadratic("y", self.follower, self.follower_square)}
          follower subject to dot({self.rows.tolist()}, z) <= {self.sides.tolist()}
        }}
        solve(g{options}).leader_utility"""


def linear(seed: int, size: int, opposed: bool = False) -> Problem:
    """As many decisions a side as constraints. An `opposed` follower wants the reverse of what the leader wants of it."""
    generator = np.random.default_rng(seed)
    first, second, follower = generator.integers(-9, 10, (3, size))
    rows, sides = generator.integers(-4, 10, (size, 2 * size)), generator.integers(5 * size, 15 * size, size)
    flat = np.zeros((2 * size, 2 * size), dtype=np.int64)
    return Problem(np.concatenate([first, second]), flat, -second if opposed else follower, flat[:size], rows, sides)


def quadratic(seed: int, size: int) -> Problem:
    """Both payoffs are concave, and the leader's decisions shift the follower's linear terms."""
    generator = np.random.default_rng([seed, 1])
    joint, own = generator.integers(-1, 2, (2, 2 * size)), generator.integers(-1, 2, (size // 2, size))
    shift = generator.integers(-2, 3, (size, size))
    return linear(seed, size)._replace(leader_square=-joint.T @ joint, follower_square=np.hstack([shift, -own.T @ own]))


def pricing(seed: int, size: int) -> Problem:
    """The leader earns the prices that a linear follower pays for goods, under limits on its resources."""
    generator, identity = np.random.default_rng([seed, 2]), np.eye(size, dtype=np.int64)
    rows = np.hstack([0 * identity, generator.integers(0, 10, (size, size))])
    cost, worth = generator.integers(0, 3, size), generator.integers(4, 13, size)
    revenue = np.block([[0 * identity, identity], [0 * identity, 0 * identity]])
    sides = generator.integers(5 * size, 15 * size, size)
    return Problem(np.concatenate([0 * cost, -cost]), revenue, worth, np.hstack([-identity, 0 * identity]), rows, sides)


def scip(problem: Problem, seconds: float) -> tuple[float, bool]:
    """The leader's value, and whether SCIP proved it within the time."""
    model, size = pyscipopt.Model(), len(problem.follower)
    model.hideOutput()
    model.setParam("limits/time", seconds)

    def dot(coefficients: Whole, variables: list[Any]) -> Any:
        return pyscipopt.quicksum(int(c) * v for c, v in zip(coefficients, variables) if c)

    z = [model.addVar(ub=TOP) for _ in problem.leader]
    first, prices = len(z) - size, [model.addVar() for _ in problem.sides]
    for row, side, price in zip(problem.rows, problem.sides, prices):
        slack = model.addVar()
        model.addCons(dot(row, z) + slack == int(side))
        model.addConsSOS1([slack, price])
    slopes = problem.follower_square.copy()
    slopes[:, first:] += problem.follower_square[:, first:].T
    for own in range(size):
        room, below, above = model.addVar(), model.addVar(), model.addVar()
        model.addCons(z[first + own] + room == TOP)
        model.addCons(int(problem.follower[own]) + dot(slopes[own], z) + below - above == dot(problem.rows[:, first + own], prices))
        model.addConsSOS1([z[first + own], below])
        model.addConsSOS1([room, above])
    objective = dot(problem.leader, z)
    if problem.leader_square.any():
        curved = model.addVar(lb=None)
        model.addCons(curved <= pyscipopt.quicksum(v * dot(row, z) for v, row in zip(z, problem.leader_square)))
        objective += curved
    model.setObjective(objective, "maximize")
    model.optimize()
    return model.getObjVal(), model.getStatus() == "optimal"
