"""Data frames of other libraries, totals, and the cells and labels that pandas has beyond numbers and texts."""

from datetime import timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import stackelberg as stk
import xarray as xr

LEADER = pd.DataFrame([[2, 4], [1, 3]], index=["fight", "share"], columns=["enter", "stay out"])
FOLLOWER = pd.DataFrame(np.eye(2), index=LEADER.index, columns=LEADER.columns)


class OnlyArrow:
    """A frame of some library that offers nothing but the Arrow interface."""

    columns = None

    def __init__(self, table):
        self.__arrow_c_stream__ = table.__arrow_c_stream__


LIBRARIES = {
    "polars": lambda frame: pl.from_pandas(frame.rename_axis("plan").reset_index()),
    "pyarrow": pa.Table.from_pandas,
    "any other": lambda frame: OnlyArrow(pa.Table.from_pandas(frame)),
    "xarray": xr.DataArray,
}


@pytest.mark.parametrize("convert", LIBRARIES.values(), ids=LIBRARIES)
def test_a_matrix_keeps_its_labels_and_must_line_up(convert):
    best = stk.solve(stk.bimatrix(convert(LEADER), convert(FOLLOWER)))
    assert (best.leader_utility, best.response, best.support.action) == (3.5, "stay out", ["fight", "share"])
    for slip in [FOLLOWER.iloc[:, ::-1], FOLLOWER.iloc[::-1]]:
        for leader in [LEADER, convert(LEADER)]:
            with pytest.raises(stk.Error, match="do not line up"):
                stk.bimatrix(leader, convert(slip))


def test_a_librarys_own_names_are_no_labels():
    cells = LEADER.to_numpy()
    for frame in [pl.DataFrame(cells), pa.Table.from_pandas(pd.DataFrame(cells)), xr.DataArray(cells)]:
        assert stk.zero_sum(frame) == stk.zero_sum(cells)
    half = stk.zero_sum(xr.DataArray(cells, dims=["q", "r"], coords={"r": [0, 5]}))
    assert (half.leader_actions, half.follower_actions) == ([1, 2], [0, 5])


def test_a_polars_pivot_of_quantities_has_them_as_actions():
    cells = pl.DataFrame([(q, r, q - r) for q in (0, 5) for r in (0, 1)], schema=["q", "r", "v"], orient="row")
    game = stk.zero_sum(cells.pivot("r", index="q"))
    assert (game.leader_actions, game.follower_actions, game.leader_payoffs) == ([0, 5], [0, 1], [[0, -1], [5, 4]])


def test_a_labelled_strategy_must_line_up():
    game = stk.bimatrix(LEADER, FOLLOWER)
    with pytest.raises(stk.Error, match="do not line up"):
        stk.respond(game, xr.DataArray([0.9, 0.1], coords={"plan": ["share", "fight"]}))
    assert stk.respond(game, pl.Series([0.1, 0.9])).response == "stay out"
    assert stk.respond(game, pa.chunked_array([[0.9, 0.1]])).response == "enter"


def test_any_frame_is_a_table_elsewhere():
    columns = {"site": ["gate", None], "worth": [0.1, None]}
    singles = pl.DataFrame(columns, schema_overrides={"worth": pl.Float32})
    for frame in [singles, singles.to_arrow(), pl.DataFrame(columns).fill_null(float("nan"))]:
        assert stk.table(frame).to_dict() == columns
    dataset = xr.Dataset({"worth": ("site", [3, 4])}, coords={"site": ["a", "b"]})
    assert stk.table(dataset).to_dict() == {"site": ["a", "b"], "worth": [3, 4]}


def test_polars_needs_no_other_library(python):
    assert python("""
        import sys
        sys.modules["numpy"] = sys.modules["pandas"] = sys.modules["pyarrow"] = None
        import polars, stackelberg as stk
        print(stk.zero_sum(polars.DataFrame({"a": [1], "b": [2]})).follower_actions)
    """) == ["['a', 'b']"]


def test_a_total_is_left_out_if_it_adds_up():
    totalled = LEADER.assign(Total=LEADER.sum(axis=1))
    totalled.loc["Grand Total"] = totalled.sum()
    with pytest.warns(stk.StkWarning, match="is left out"):
        assert stk.zero_sum(totalled) == stk.zero_sum(LEADER)
    with pytest.warns(stk.StkWarning, match="`Grand Total` is taken as an action"):
        assert stk.zero_sum(LEADER.rename({"share": "Grand Total"})).leader_actions == ["fight", "Grand Total"]


def test_an_index_named_like_a_column_is_kept_unless_it_repeats_it():
    frame = pd.DataFrame({"site": ["a", "b"]})
    assert stk.table(frame.set_index("site", drop=False)).to_dict() == {"site": ["a", "b"]}
    other = frame.set_axis(pd.Index([7, 9], name="site"))
    assert stk.table(other).to_dict() == {"site_index": [7, 9], "site": ["a", "b"]}


def test_a_transposed_matrix_is_refused():
    square = pd.DataFrame([[2, 4], [1, 3]]).rename_axis(index="q", columns="r")
    game = stk.bimatrix(LEADER, FOLLOWER)
    for slip in [lambda: stk.bimatrix(square, 2 * square.T), lambda: stk.regrets(game, FOLLOWER.T / 2)]:
        with pytest.raises(stk.Error, match="transpose one"):
            slip()
    with pytest.warns(stk.StkWarning, match="symmetric game"):
        assert stk.bimatrix(square, square.T).follower_payoffs == [[2, 1], [4, 3]]
    assert stk.dot(square, square.T) == [[20, 14], [14, 10]]


def test_intervals_periods_and_durations_are_texts():
    for labels, wanted in [
        (pd.interval_range(0, 2), ["(0, 1]", "(1, 2]"]),
        (pd.CategoricalIndex(pd.cut([1, 9], [0, 5, 10])), ["(0, 5]", "(5, 10]"]),
        (pd.period_range("2024-01", periods=2, freq="M"), ["2024-01", "2024-02"]),
        (pd.to_timedelta([1, 2], unit="h"), ["0 days 01:00:00", "0 days 02:00:00"]),
    ]:
        assert stk.zero_sum(LEADER.set_axis(labels)).leader_actions == wanted
    assert stk.table({"wait": [timedelta(minutes=5)]}).wait == ["0:05:00"]


def test_truth_values_are_payoffs_of_one_and_zero():
    for mask in [LEADER > 2, (LEADER > 2).to_numpy(), [[False, True], [False, True]]]:
        assert stk.zero_sum(mask).follower_payoffs == [[0, -1], [0, -1]]
    assert stk.bimatrix(LEADER, LEADER > 2).leader_actions == ["fight", "share"]


def test_numpys_numbers_are_options():
    session = stk.Session(seed=np.int64(3), jobs=np.int32(1), timeout=np.int64(60), memory=np.float32(2))
    assert session.run("uniform()") == stk.Session(seed=3).run("uniform()")
    assert stk.learn(stk.random(np.int64(2), np.uint8(2)), rounds=np.int64(7)).rounds == 7
    assert stk.table({"a": [1, 2]})[np.int64(1)].a == 2


def test_a_zero_sum_game_of_an_array_is_that_of_its_lists():
    for cells in [np.array([[0.0, -1.5], [2.0, 1e-300]]), np.array([[0, -(2**63)], [7, 1]])]:
        assert stk.zero_sum(cells).to_json() == stk.zero_sum(cells.tolist()).to_json()


def test_a_decimal_with_a_huge_exponent_is_refused():
    for text in ["1e999999999", "-1e-999999999"]:
        with pytest.raises(stk.Error, match="limit on the digits"):
            stk.abs(Decimal(text))
    assert stk.abs(Decimal("0e999999999")) == 0


def test_rows_labelled_by_numbers_are_no_payoffs_in_silence():
    priced = LEADER.set_axis(pd.Index([10, 20], name="bid"))
    assert stk.zero_sum(pa.Table.from_pandas(priced)) == stk.zero_sum(priced)
    with pytest.warns(stk.StkWarning, match="`price` is taken as the rows' labels"):
        assert stk.zero_sum(pl.from_pandas(priced.rename_axis("price").reset_index())) == stk.zero_sum(priced)
    with pytest.warns(stk.StkWarning, match="counts up"):
        stk.zero_sum(pl.DataFrame({"bid": [10, 20, 30], "enter": [3, 1, 2]}))


def test_dimensions_that_broadcasting_has_swapped_are_refused():
    q, r = xr.DataArray(np.arange(5), dims="q"), xr.DataArray(np.arange(5), dims="r")
    leader, follower = q * (6 - q - r), r * (4 - q - r)
    with pytest.raises(stk.Error, match="transpose one"):
        stk.bimatrix(leader, follower)
    assert stk.bimatrix(leader, follower.T) == stk.bimatrix(leader.values, follower.values.T)
