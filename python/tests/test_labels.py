"""pandas's labels are kept, agreed with or spoken of. A warning fails any test that does not expect it."""

import io

import numpy as np
import pandas as pd
import pytest
import stackelberg as stk

LEADER = pd.DataFrame([[2, 4], [1, 3]], index=["fight", "share"], columns=["enter", "stay out"])
GAME = stk.bimatrix(LEADER, np.eye(2))
NUMBERED = pd.DataFrame(LEADER.to_numpy())
IN_ORDER = pd.Series({"fight": 0.1, "share": 0.9})


def targets(loss):
    gains = {"attacker_covered": 0, "attacker_uncovered": IN_ORDER}
    return stk.security({"target": IN_ORDER.index, "defender_covered": 0, "defender_uncovered": -loss} | gains, 1)


USES = {
    "strategy": lambda it: stk.respond(GAME, it),
    "fixed rule": lambda it: stk.learn(GAME, leader=it, rounds=10),
    "joint": lambda it: stk.regrets(GAME, pd.DataFrame({"enter": it, "stay out": 0})),
    "coverage": lambda it: stk.respond(targets(IN_ORDER), it),
    "dict of columns": targets,
    "prior": lambda it: stk.types(pd.Series([GAME, GAME], index=IN_ORDER.index, dtype=object), it),
    "weights": lambda it: stk.sample(["fight", "share"], 5, weights=it),
    "weights of a column": lambda it: stk.sample(pd.Series(["fight", "share"]), 5, weights=it),
    "product": lambda it: stk.dot(it, LEADER),
    "rows": lambda it: stk.zero_sum([IN_ORDER, it]),
    "second matrix": lambda it: stk.bimatrix(LEADER, LEADER.set_axis(it.index)),
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_labels_must_line_up(use):
    use(IN_ORDER)
    for slip in [IN_ORDER[::-1], IN_ORDER[::-1].rename({"fight": "Fight"})]:
        with pytest.raises(stk.Error, match="position 0 is `(share|fight)` in one place"):
            use(slip)


def test_row_numbers_that_sorting_has_shuffled_must_line_up_too():
    shuffled = NUMBERED.sort_values(0)
    for slip in [lambda: stk.bimatrix(NUMBERED, shuffled), lambda: stk.table({"a": NUMBERED[0], "b": shuffled[1]})]:
        with pytest.raises(stk.Error, match="do not line up"):
            slip()
    assert stk.table({"a": shuffled[0], "b": shuffled[1]}).b == [3, 4]
    assert stk.sort(shuffled.set_axis(["a", "b"], axis=1), by=["b", "a"]).a == [1, 2]


@pytest.mark.parametrize(
    "use",
    [
        lambda: stk.respond(GAME, pd.Series([0.9, 0.1]).sort_values()),
        lambda: stk.respond(stk.zero_sum(NUMBERED), IN_ORDER),
        lambda: stk.learn(GAME, leader=lambda _: IN_ORDER[::-1], rounds=3),
        lambda: stk.Session().__setitem__("x", IN_ORDER),
        lambda: stk.plot(pd.Series([5, 1], index=[10.0, 20.0])),
    ],
)
def test_labels_that_cannot_be_checked_draw_a_warning(use):
    with pytest.warns(stk.StkWarning, match="by position"):
        use()


def test_labels_that_cannot_matter_pass_in_silence():
    assert stk.sum(IN_ORDER) == 1
    assert stk.respond(GAME, pd.Series([0.1, 0.9], index=[3, 8])).response == "stay out"


def test_a_pivots_quantities_name_the_actions_even_from_zero():
    cells = [(q, r, q * (12 - q - r), r * (12 - q - r)) for q in range(13) for r in range(13)]
    wide = pd.DataFrame(cells, columns=["q", "r", "a", "b"]).pivot(index="q", columns="r")
    solution = stk.solve(stk.bimatrix(wide["a"], wide["b"]), commit="pure", ties="pessimistic")
    assert (solution.leader_action, solution.response) == (6, 3)
    assert stk.zero_sum(NUMBERED.set_axis([0.0, 1.0])).leader_actions == [0, 1]
    assert stk.zero_sum(NUMBERED).leader_actions == [1, 2]
    assert stk.solve(GAME).response == "stay out"


@pytest.mark.parametrize("frame", [NUMBERED, LEADER, LEADER.rename_axis("plan")])
def test_an_index_that_was_read_as_a_column_is_no_payoff(frame):
    with pytest.raises(stk.Error, match="index_col=0"):
        stk.zero_sum(pd.read_csv(io.StringIO(frame.to_csv())))


def test_a_margin_draws_a_warning():
    with pytest.warns(stk.StkWarning, match="`All` is taken as an action"):
        stk.zero_sum(pd.crosstab(pd.Series(["a", "b"]), pd.Series(["c", "d"]), margins=True))


def test_a_frame_in_a_session_is_a_table_and_says_so():
    session = stk.Session()
    session["A"] = LEADER
    for script in ["bimatrix(A, A)", "zero_sum(A)"]:
        with pytest.raises(stk.Error, match="a matrix, but this is a table"):
            session.run(script)
