"""The peers, each used as well as we know how. Unless they say otherwise, they take NumPy payoffs and give the leader's value."""

import subprocess
import tempfile
from fractions import Fraction
from typing import Any, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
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


def maximise(costs: Array, rows: sparse.sparray, lower: Array, upper: Array, is_binary: Array | None = None, **options: Any) -> highspy.Highs:
    """Runs HiGHS on non-negative variables, with each row between its bounds."""
    highs, matrix, count = new_highs(), sparse.csr_array(rows), len(costs)
    for option, value in options.items():
        highs.setOptionValue(option, value)
    matrix.eliminate_zeros()
    kinds = np.zeros(count) if is_binary is None else is_binary
    highs.passModel(
        count, matrix.shape[0], matrix.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMaximize, 0.0,
        costs, np.zeros(count), np.where(kinds, 1.0, INFINITY), lower, upper,
        matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data, kinds.astype(np.int32),
    )
    highs.run()
    return highs


def on_simplex(costs: Array, rows: sparse.sparray, solver: str) -> float:
    """The best distribution that keeps every row non-negative."""
    count = rows.shape[0]
    matrix = sparse.vstack([rows, sparse.csr_array(np.ones((1, len(costs))))])
    lower, upper = np.r_[np.zeros(count), 1.0], np.r_[np.full(count, INFINITY), 1.0]
    return maximise(costs, matrix, lower, upper, solver=solver, run_crossover="off").getObjectiveValue()


def minimax(leader: Array, solver: str) -> float:
    """The value of a constant-sum game, by one program. The interior-point method is spared its crossover."""
    (m, n), least = leader.shape, leader.min()
    rows = np.block([[leader.T - least, -np.ones((n, 1))], [np.ones((1, m)), np.zeros((1, 1))]])
    lower, upper = np.r_[np.zeros(n), 1.0], np.r_[np.full(n, INFINITY), 1.0]
    options = {"solver": solver, "run_crossover": "off", "presolve": "off"}
    return least + maximise(np.r_[np.zeros(m), 1.0], sparse.csr_array(rows), lower, upper, None, **options).getObjectiveValue()


def obedience(payoffs: Array, player: int, is_conditional: bool = True) -> sparse.sparray:
    """For each recommended action and each other one, what the player loses in each cell by switching."""
    size = payoffs.shape[player]
    values = np.moveaxis(payoffs, player, 0).reshape(size, -1)
    cells = np.moveaxis(np.arange(payoffs.size).reshape(payoffs.shape), player, 0).reshape(size, -1)
    losses = values[:, None, :] - values[None, :, :]
    recommended, other, _ = np.indices(losses.shape)
    rows = recommended * size + other if is_conditional else other
    columns = np.broadcast_to(cells[:, None, :], losses.shape)
    return sparse.coo_array((losses.ravel(), (rows.ravel(), columns.ravel())), shape=(rows.max() + 1, payoffs.size))


def obeyed(payoffs: Array, players: range, solver: str, is_conditional: bool = True) -> float:
    """The leader's best distribution from which none of `players` deviates, as one sparse program."""
    rows = sparse.vstack([obedience(payoffs[player], player, is_conditional) for player in players])
    return on_simplex(payoffs[0].ravel(), rows, solver)


def mip_p_g(leaders: Array, followers: Array, seconds: float) -> tuple[float, float]:
    """Equally likely types as the mixed-integer program MIP-p-G, the tightest that Casorrán and others (2019) know.

    Each type has a joint distribution z that it obeys, and a binary q for each column's mass. Gives the
    best value found in the time, and the bound on it.
    """
    count, m, n = leaders.shape
    types = sparse.eye_array(count)
    column_sums, row_sums = np.tile(np.eye(n), m), np.repeat(np.eye(m), n, axis=1)
    obeys = sparse.block_diag([obedience(follower, 1) for follower in followers])
    same_strategy = sparse.kron(np.diff(np.eye(count), axis=0), row_sums)
    rows = sparse.block_array([
        [obeys, None],
        [same_strategy, None],
        [sparse.kron(types, column_sums), -sparse.eye_array(count * n)],
        [None, sparse.kron(types, np.ones((1, n)))],
    ])
    lower = np.r_[np.zeros(rows.shape[0] - count), np.ones(count)]
    upper = np.where(np.arange(len(lower)) < obeys.shape[0], INFINITY, lower)
    costs = np.r_[leaders.ravel() / count, np.zeros(count * n)]
    is_binary = np.r_[np.zeros(leaders.size), np.ones(count * n)]
    highs = maximise(costs, rows, lower, upper, is_binary, mip_rel_gap=0.0, time_limit=float(seconds))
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
