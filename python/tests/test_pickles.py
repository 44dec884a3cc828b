"""Games, results and tables on their way to another process."""

import json
import pickle
import subprocess

import numpy as np
import pandas as pd
import pytest
import stackelberg as stk

SCRIPT = """
game entry { leader actions fight, [1, true]; payoffs [(2, 1) (4, 0); (1, 0) (3, 1/3)] }
game marked { leader actions q in 0 to 2; follower a actions x in 0 to 1; follower b actions y in 0 to 1
  payoffs (q * x, x - q, y * q); a satisfied when x == y; b satisfied at 1/2 }
let cost = 10
game duopoly { leader actions q between 0 and 100; follower actions r between 0 and 100
  leader payoffs q * (100 - cost - q - r); follower payoffs r * (80 - q - r) }
let drawn = random(3, 8)
let guarded = security({target: ["gate", "dock"], defender_covered: 0, defender_uncovered: [-3, -sqrt(2)],
  attacker_covered: -1, attacker_uncovered: [2, 5]}, resources: 1)
let easy = guarded with attacker satisfied at 3
let typed = types([entry, entry with follower satisfied at 0], [1/3, 2/3])
let typed_guards = types([guarded, easy], [1/4, 3/4])
let exact = solve(entry, exact: true)
let several = solve(marked, equilibrium: "pure_nash")
let point = solve(duopoly)
let plan = solve(guarded)
let answers = solve(typed)
let run = learn(entry, rounds: 5)
let equilibria = nash(drawn, first: true)
let mixed = table({n: [1, 2], share: [1/3, none], game: [entry, drawn], best: [exact, plan]})
let wide = pivot(table({a: [1, 1], b: [2, 3], c: [4, 5]}), rows: "a", columns: "b", values: "c")
let nested = {rows: wide, more: {big: 10^30}}
"""


@pytest.fixture(scope="module")
def values():
    session = stk.Session()
    session.run(SCRIPT)
    return {name: session[name] for name in session if name != "cost"}


def assert_alike(copies, values):
    assert list(copies) == list(values)
    for name, value in values.items():
        copy = copies[name]
        assert (type(copy), copy, repr(copy)) == (type(value), value, repr(value)), name
        assert (copy.to_json(), copy._repr_html_()) == (value.to_json(), value._repr_html_()), name


def test_every_kind_of_value_comes_back_equal(values):
    once = pickle.loads(pickle.dumps(values))
    assert_alike(once, values)
    assert_alike(pickle.loads(pickle.dumps(once)), values)
    for name in ["entry", "duopoly", "drawn", "easy", "typed", "typed_guards"]:
        assert stk.solve(once[name]) == stk.solve(values[name])
    assert type(once["drawn"].leader_payoffs[0][0]) is float
    assert once["point"].support == values["point"].support


def test_pickles_that_earlier_releases_wrote_still_open(values, repository):
    saved = pickle.loads((repository / "tests/saved/pickles/values.pickle").read_bytes())
    assert list(saved) == list(values)
    for name, value in values.items():
        assert type(saved[name]) is type(value)
        if isinstance(value, stk.Solution | stk.Run):
            assert saved[name].leader_utility == pytest.approx(value.leader_utility)
        elif name != "mixed":
            assert saved[name] == value


def test_what_a_pickle_leaves_behind_is_said(values):
    plan = pickle.loads(pickle.dumps(values["plan"]))
    for use in [lambda: stk.sample(plan, 3), lambda: stk.plot(plan)]:
        with pytest.raises(stk.Error, match="leaves behind"):
            use()
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(stk.Session().run("x => x"))


def test_json_is_what_the_command_shows(values, command):
    names = ["entry", "exact", "wide", "run"]
    shown = subprocess.run(
        [command, "--format", "json", "-e", SCRIPT + "\n".join(names)], capture_output=True, check=True
    )
    assert [json.loads(values[name].to_json()) for name in names] == list(map(json.loads, shown.stdout.splitlines()))


def test_a_list_of_results_makes_a_data_frame():
    solutions = [stk.solve(stk.zero_sum([[k, k + 1]])) for k in range(3)]
    frame = pd.DataFrame(solutions)
    assert (frame.leader_utility.tolist(), frame.response.tolist()) == ([0, 1, 2], [1, 1, 1])
    assert pd.DataFrame([stk.learn(stk.zero_sum([[1]]), rounds=n) for n in (2, 3)]).rounds.tolist() == [2, 3]
    assert np.array(solutions).tolist() == pd.Series(solutions).tolist() == solutions
    assert stk.table(solutions).leader_utility == [0, 1, 2]
