"""The peers, each used as well as we know how. Unless they say otherwise, they take NumPy payoffs and give the leader's value."""

import subprocess
import tempfile
from fractions import Fraction
from typing import TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

Array: TypeAlias = NDArray[np.float64]

INFINITY = highspy.kHighsInf


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1)]:
        highs.setOptionValue(option, value)
    return highs


class Highs:
    """One reused model with stk's bounds: the best pure commitment, falling column maxima and Theorem 1.

    The rows say that no action is worth more than v to the follower. Inducing an action only makes its
    row an equality and changes the costs, so each program starts from the basis of the one before.
    """

    def __init__(self) -> None:
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")

    def load(self, follower: Array) -> None:
        m, n = follower.shape
        rows = np.block([[follower.T, -np.ones((n, 1))], [np.ones((1, m)), np.zeros((1, 1))]])
        self.highs.passModel(
            m + 1, n + 1, rows.size, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMaximize, 0.0,
            np.zeros(m + 1), np.r_[np.zeros(m), -INFINITY], np.full(m + 1, INFINITY),
            np.r_[np.full(n, -INFINITY), 1.0], np.r_[np.zeros(n), 1.0],
            np.arange(0, rows.size, m + 1, dtype=np.int32), np.tile(np.arange(m + 1, dtype=np.int32), n + 1),
            rows.ravel(), np.zeros(m + 1, dtype=np.int32),
        )

    def __call__(self, leader: Array, follower: Array, is_satisficing: bool = False) -> float:
        is_best = follower == follower.max(axis=1, keepdims=True)
        best, maxima, is_loaded = leader[is_best].max(), leader.max(axis=0), False
        variables = np.arange(len(leader), dtype=np.int32)
        for action in np.argsort(-maxima):
            if maxima[action] <= best:
                break
            if is_satisficing and not is_best[:, action].any():
                continue
            if not is_loaded:
                self.load(follower)
                is_loaded = True
            self.highs.changeColsCost(len(variables), variables, np.ascontiguousarray(leader[:, action]))
            self.highs.changeRowBounds(action, 0, 0)
            self.highs.run()
            if self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                best = max(best, self.highs.getObjectiveValue())
            self.highs.changeRowBounds(action, -INFINITY, 0)
        return best


def scipy_linprog(leader: Array, follower: Array, is_satisficing: bool = False) -> float:
    """The textbook way: one program for every action."""
    m, n = leader.shape
    results = (
        linprog(-leader[:, j], A_ub=(follower - follower[:, [j]]).T, b_ub=np.zeros(n), A_eq=np.ones((1, m)), b_eq=[1])
        for j in range(n)
    )
    return max(-result.fun for result in results if result.status == 0)


def open_spiel(leader: Array, follower: Array, is_satisficing: bool = False) -> float:
    import pyspiel
    from open_spiel.python.algorithms.stackelberg_lp import solve_stackelberg

    return solve_stackelberg(pyspiel.create_matrix_game(leader, follower))[2]


def open_spiel_regret_matching(leader: Array, follower: Array, rounds: int) -> None:
    from open_spiel.python.algorithms.regret_matching import regret_matching

    regret_matching(np.array([leader, follower]), iterations=rounds)


def dobss(leaders: Array, followers: Array, seconds: float) -> tuple[float, float]:
    """Equally likely types as one mixed-integer program (DOBSS), with z[i, j] = x[i] * q[j] for each type.

    Gives the best value found in the time, and the bound on it.
    """
    (m, n), count = leaders[0].shape, len(leaders)
    big = max(np.ptp(follower) for follower in followers)
    highs = new_highs()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", float(seconds))
    x = [highs.addVariable(0, 1) for _ in range(m)]
    highs.addConstr(sum(x) == 1)
    objective = 0
    for leader, follower in zip(leaders, followers):
        z = [[highs.addVariable(0, 1) for _ in range(n)] for _ in range(m)]
        q = [highs.addBinary() for _ in range(n)]
        value = highs.addVariable(-INFINITY, INFINITY)
        for i in range(m):
            highs.addConstr(sum(z[i]) == x[i])
        for j in range(n):
            gap = value - sum(follower[i, j] * x[i] for i in range(m))
            highs.addConstr(sum(z[i][j] for i in range(m)) == q[j])
            highs.addConstr(gap >= 0)
            highs.addConstr(gap + big * q[j] <= big)
        objective += sum(leader[i, j] / count * z[i][j] for i in range(m) for j in range(n))
    highs.maximize(objective)
    return highs.getObjectiveValue(), highs.getInfo().mip_dual_bound


def lrsnash(leader: list[list[float]], follower: list[list[float]]) -> int:
    """The number of extreme equilibria. Payoffs are nested lists, taken as the decimals they show."""
    with tempfile.NamedTemporaryFile("w") as game:
        print(len(leader), len(leader[0]), file=game)
        for row in leader + follower:
            print(*(Fraction(repr(payoff)) for payoff in row), file=game)
        game.flush()
        output = subprocess.run(["lrsnash", game.name], capture_output=True, text=True, check=True).stdout
    return int(output.rsplit("Number of equilibria found:", 1)[1].split()[0])
