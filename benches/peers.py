"""The peers, each used as well as we know how. Unless they say otherwise, they take NumPy payoffs and give the leader's value."""

import subprocess
import tempfile
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog, minimize, minimize_scalar
from scipy.special import softmax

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


def random_targets(generator: np.random.Generator, *shape: int) -> Array:
    """The four columns of `random_security`, each of this shape."""
    draws = generator.random((4, *shape))
    draws *= np.reshape([100.0, -100.0, -100.0, 100.0], (4,) + (1,) * len(shape))
    return draws


def origami(targets: Array, resources: int) -> Array:
    """The defender's value, with no loop over targets. The columns may hold one game, or a game in each row.

    Holding the k most attractive targets to one level takes the whole budget at a level that a running
    sum gives. The greatest of those is the attacker's, unless some target offers more when covered.
    """
    defended, lost, caught, won = targets
    rates = 1 / (won - caught)
    order = np.argsort(-won, axis=-1)
    ranked = np.take_along_axis(rates, order, -1) if won.ndim > 1 else rates[order]
    offers = np.take_along_axis(won, order, -1) if won.ndim > 1 else won[order]
    levels = ((offers * ranked).cumsum(-1) - resources) / ranked.cumsum(-1)
    level = np.maximum(levels.max(-1, keepdims=True), caught.max(-1, keepdims=True))
    coverage = (won - level) * rates
    return np.where(coverage >= 0, lost + coverage * (defended - lost), -np.inf).max(-1)


def mip_p_s(types: Array, resources: int, seconds: float) -> tuple[float, float]:
    """Equally likely attacker types as MIP-p-S (Casorrán and others, 2019). Gives the best value found, and the bound.

    For each type, q[t] says that it attacks t, and y[t, j] that it does so while j is covered.
    """
    count, _, n = types.shape
    same, others = sparse.eye_array(n), np.ones((1, n))
    repeat, own = sparse.kron(same, others.T), sparse.eye_array(n * n).tocsr()[:: n + 1]
    blocks, costs = [], []
    for defended, lost, caught, won in types:
        fall = sparse.diags_array(np.tile(won - caught, n))
        leads = sparse.diags_array(np.subtract.outer(won, won).ravel()) @ repeat
        blocks.append(sparse.block_array([
            [fall - repeat @ own @ fall, leads],
            [-sparse.eye_array(n * n), repeat],
            [-sparse.kron(same, others), resources * same],
            [None, sparse.csr_array(others)],
        ]))
        costs.append(np.r_[np.diag(defended - lost).ravel(), lost] / count)
    coverage = sparse.hstack([sparse.kron(others, same), sparse.csr_array((n, n))])
    rows = sparse.vstack([sparse.block_diag(blocks), sparse.kron(np.diff(np.eye(count), axis=0), coverage)])
    is_total = np.r_[np.zeros(2 * n * n + n), 1.0]
    lower = np.r_[np.tile(is_total, count), np.zeros((count - 1) * n)]
    upper = np.r_[np.tile(np.where(is_total, 1.0, INFINITY), count), np.zeros((count - 1) * n)]
    is_binary = np.tile(np.r_[np.zeros(n * n), np.ones(n)], count)
    highs = maximise(np.concatenate(costs), rows, lower, upper, is_binary, mip_rel_gap=0.0, time_limit=float(seconds))
    return highs.getObjectiveValue(), highs.getInfo().mip_dual_bound


def logit_climb(targets: Array, resources: int, rationality: float) -> float:
    """A local optimum against a logit attacker, by SLSQP with its gradient from an even coverage."""
    defended, lost, caught, won = targets

    def loss(coverage: Array) -> tuple[float, Array]:
        chances = softmax(rationality * (won + coverage * (caught - won)))
        utilities = lost + coverage * (defended - lost)
        value = chances @ utilities
        return -value, -chances * (defended - lost + rationality * (caught - won) * (utilities - value))

    n = len(won)
    budget = {"type": "ineq", "fun": lambda coverage: resources - coverage.sum(), "jac": lambda _: -np.ones(n)}
    return -minimize(loss, np.full(n, resources / n), jac=True, method="SLSQP", bounds=[(0, 1)] * n, constraints=budget, options={"maxiter": 2000, "ftol": 1e-12}).fun


def logit_starts(leader: Array, follower: Array, rationality: float, starts: int) -> float:
    """The best local optimum against a logit follower, by SLSQP with its gradient from the pure strategies and random ones."""

    def loss(x: Array) -> tuple[float, Array]:
        chances, utilities = softmax(rationality * x @ follower), x @ leader
        value = chances @ utilities
        return -value, -(leader @ chances + rationality * follower @ (chances * (utilities - value)))

    def climb(start: Array) -> float:
        total = {"type": "eq", "fun": lambda x: x.sum() - 1, "jac": lambda _: np.ones(m)}
        x = minimize(loss, start, jac=True, method="SLSQP", bounds=[(0, 1)] * m, constraints=total, options={"maxiter": 500, "ftol": 1e-12}).x.clip(0)
        return -loss(x / x.sum())[0]

    m = len(leader)
    return max(map(climb, np.r_[np.eye(m), np.random.default_rng(0).dirichlet(np.ones(m), starts - m)]))


def robust_mip(leader: Array, follower: Array, margin: float) -> float:
    """The robust commitment, over x, the leader's value t, the follower's best v, and two binaries for each action.

    y says that the action is the best, and z that it is at least the margin behind. Payoffs are moved to start at 0.
    """
    (m, n), least = leader.shape, leader.min()
    a, b = (leader - least).T, (follower - follower.min()).T
    same, ones, none, empty = np.eye(n), np.ones((n, 1)), np.zeros((n, 1)), np.zeros((n, n))
    most_behind, most_missed = (b.max(axis=0) - b).max(axis=1), a.max() - a.min(axis=1)
    rows = np.block([
        [-b, none, ones, empty, -margin * same],
        [b, none, -ones, -np.diag(most_behind), empty],
        [a, -ones, none, empty, np.diag(most_missed)],
        [np.zeros((n, m + 2)), -same, -same],
        [np.ones((1, m)), np.zeros((1, 2 + 2 * n))],
        [np.zeros((1, m + 2)), ones.T, none.T],
    ])
    lower, upper = np.r_[np.zeros(n), -most_behind, np.zeros(n), -np.ones(n), 1, 1], np.r_[np.full(4 * n, INFINITY), 1, 1]
    costs, is_binary = np.eye(m + 2 + 2 * n)[m], np.r_[np.zeros(m + 2), np.ones(2 * n)]
    return least + maximise(costs, sparse.csr_array(rows), lower, upper, is_binary, mip_rel_gap=0.0).getObjectiveValue()


def lrsnash(leader: list[list[float]], follower: list[list[float]]) -> int:
    """The number of extreme equilibria. Payoffs are nested lists, taken as the decimals they show."""
    with tempfile.NamedTemporaryFile("w") as game:
        print(len(leader), len(leader[0]), file=game)
        for row in leader + follower:
            print(*(Fraction(repr(payoff)) for payoff in row), file=game)
        game.flush()
        output = subprocess.run(["lrsnash", game.name], capture_output=True, text=True, check=True).stdout
    return int(output.rsplit("Number of equilibria found:", 1)[1].split()[0])


class IntervalGame(NamedTuple):
    """Its payoffs take the leader's action, and one or many of the follower's."""

    leader_ends: tuple[float, float]
    follower_ends: tuple[float, float]
    leader: Callable[[float, Any], Any]
    follower: Callable[[float, Any], Any]


def interval_games(k: float) -> dict[str, IntervalGame]:
    """Those of scripts/continuous_families.stk."""
    return {
        "duopoly": IntervalGame((0, 100), (0, 100), lambda x, y: x * (90 + k - x - y), lambda x, y: y * (80 - x - y)),
        "pricing": IntervalGame((1, 50), (0, 100), lambda x, y: (x - 2 - k) * y, lambda x, y: 23 * np.log1p(y) - x * y),
        "deterrence": IntervalGame((0, 100), (0, 100), lambda x, y: x * (100 - x - y), lambda x, y: (y > 0) * (y * (100 - x - y) - 110 - k)),
        "rate_target": IntervalGame((0, 10), (0, 20), lambda x, y: np.log1p(x / (1 + 0.2 * y)) - 0.1 * x, lambda x, y: (y / (1 + 0.3 * x) >= 3 + k) * (1000 - y) - 1000),
        "two_peaks": IntervalGame((0, 1), (-2, 2), lambda x, y: y - 3 * x, lambda x, y: -((y**2 - 1) ** 2) + (x - 0.3 - k / 10) * y),
    }


def brent(function: Callable[[float], float], low: float, high: float) -> tuple[float, float]:
    """A local maximum's value and place."""
    found = minimize_scalar(lambda point: -function(point), bounds=(low, high), method="bounded", options={"xatol": 1e-10})
    return -found.fun, found.x


def scan_and_refine(function: Callable[[float], float], points: Array, values: Array) -> tuple[float, float]:
    """The best of a scan's peaks, each refined by Brent's method between its neighbours."""
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    peaks = np.flatnonzero((values > padded[:-2]) & (values >= padded[2:]) & (values > values.min()))
    refined = [brent(function, points[max(peak - 1, 0)], points[min(peak + 1, len(points) - 1)]) for peak in peaks.tolist()]
    return max([(values.max(), points[values.argmax()]), *refined])


def nested_scans(game: IntervalGame, points: int) -> float:
    """A global search inside another. NumPy does the follower's scan in one call."""
    xs, ys = np.linspace(*game.leader_ends, points), np.linspace(*game.follower_ends, points)

    def worth(x: float) -> float:
        return float(game.leader(x, scan_and_refine(lambda y: game.follower(x, y), ys, game.follower(x, ys))[1]))

    return scan_and_refine(worth, xs, np.array([worth(x) for x in xs]))[0]


def nested_brent(game: IntervalGame) -> float:
    """A local search inside another, which is right only for single smooth peaks."""
    return brent(lambda x: game.leader(x, brent(lambda y: game.follower(x, y), *game.follower_ends)[1]), *game.leader_ends)[0]
