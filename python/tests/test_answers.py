"""Whole problems, from Python's values to Python's values."""

import itertools
import json
import random
import subprocess
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import stackelberg as stk


def commitment_value(leader, follower):
    """With two rows, the optimum is pure or makes the follower indifferent between two columns."""
    columns = range(len(leader[0]))
    points = {Fraction(0), Fraction(1)}
    for j, k in itertools.combinations(columns, 2):
        top, bottom = (row[j] - row[k] for row in follower)
        if top * bottom < 0:
            points.add(bottom / (bottom - top))

    def value(p):
        def mixed(matrix, j):
            return p * matrix[0][j] + (1 - p) * matrix[1][j]

        return max((mixed(follower, j), mixed(leader, j)) for j in columns)[1]

    return max(map(value, points))


FORMS = {
    "lists": lambda m: m,
    "tuples": lambda m: tuple(map(tuple, m)),
    "int64": np.array,
    "int8": lambda m: np.array(m, dtype=np.int8),
    "float64": lambda m: np.array(m, dtype=float),
    "float32": lambda m: np.array(m, dtype=np.float32),
    "big-endian": lambda m: np.array(m, dtype=">f8"),
    "by columns": lambda m: np.asfortranarray(m, dtype=float),
    "strided": lambda m: np.repeat(np.array(m)[::-1], 2, axis=1)[::-1, ::2],
    "objects": lambda m: np.array(m, dtype=object),
    "rows of arrays": lambda m: [np.array(row) for row in m],
    "frame": pd.DataFrame,
    "nullable frame": lambda m: pd.DataFrame(m, dtype="Int64"),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_form_of_a_game_with_ties_gets_the_oracles_value(form):
    draw = random.Random(1)
    for _ in range(100):
        width = draw.randint(1, 5)
        matrices = [[[draw.randint(-3, 3) for _ in range(width)] for _ in range(2)] for _ in range(2)]
        wanted = commitment_value(*([list(map(Fraction, row)) for row in it] for it in matrices))
        game = stk.bimatrix(*map(form, matrices))
        assert [game.leader_payoffs, game.follower_payoffs] == matrices
        assert stk.solve(game, exact=True).leader_utility == wanted
        assert stk.solve(game).leader_utility == pytest.approx(wanted, abs=1e-12)


def test_fractions_stay_exact_where_floats_would_tie():
    draw, tiny = random.Random(2), Fraction(1, 10**30)
    for _ in range(100):
        leader, follower = (
            [[Fraction(draw.randint(0, 2), 3) + draw.randint(-1, 1) * tiny for _ in range(3)] for _ in range(2)]
            for _ in range(2)
        )
        solution = stk.solve(stk.bimatrix(leader, follower), exact=True)
        assert solution.leader_utility == commitment_value(leader, follower)
        assert sum(solution.strategy) == 1
        assert not any(isinstance(it, float) for it in solution.strategy)


def test_arrays_that_skip_the_lists_make_the_same_game():
    draw = np.random.default_rng(3)
    for shape, scale in itertools.product([(1, 1), (1, 4), (4, 1), (7, 5)], [1e-200, 1, 1e100]):
        leader, follower = draw.normal(size=shape) * scale, draw.integers(-(2**62), 2**62, size=shape)
        quick, plain = stk.bimatrix(leader, follower), stk.bimatrix(leader.tolist(), follower.tolist())
        assert quick.follower_payoffs == follower.tolist()
        assert quick.to_dict() == plain.to_dict()
        assert stk.solve(quick).to_dict() == stk.solve(plain).to_dict()


@pytest.mark.parametrize("rounds", [10, 3_000_000], ids=["on the caller's thread", "started again, supervised"])
def test_a_seed_gives_the_draws_of_a_script(command, rounds):
    script = f"seed 7; let g = random(3, 4); [g.leader_payoffs, learn(g, rounds: {rounds}).joint, uniform()]"
    wanted = json.loads(subprocess.check_output([command, "--format", "json", "-e", script]))
    stk.seed(7)
    game = stk.random(3, 4)
    assert [game.leader_payoffs, stk.learn(game, rounds=rounds).joint, stk.uniform()] == wanted
    assert stk.Session().run(script) == wanted


def test_a_frame_of_targets_gives_a_coverage_and_a_rota():
    values = pd.Series([60, 30, 1], index=pd.Index(["gate", "shed", "lawn"], name="Target"))
    columns = {
        "Defender Covered": 0,
        "Defender Uncovered": -values,
        "Attacker Covered": 0,
        "Attacker Uncovered": values,
    }
    plan = stk.solve(stk.security(pd.DataFrame(columns), resources=1), exact=True)
    # 60 (1 - c) = 30 c
    assert plan.coverage == [Fraction(2, 3), Fraction(1, 3), 0]
    assert plan.targets.to_pandas().set_index("target").coverage["gate"] == 2 / 3
    assert {tuple(day) for day in stk.sample(plan, 200)} == {("gate",), ("shed",)}


def test_a_family_with_intervals_is_called_from_python():
    session = stk.Session()
    session.run("""game duopoly(a, cost = 0) {
        leader actions q between 0 and a; follower actions r between 0 and a
        leader payoffs q * (a - q - r - cost); follower payoffs r * (a - q - r - cost) }""")
    solution = stk.solve(session["duopoly"](100, cost=20))
    assert [solution.leader_action, solution.response] == pytest.approx([40, 20], abs=1e-6)
