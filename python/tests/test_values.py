"""What goes in, and what comes out."""

import copy
import itertools
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import stackelberg as stk


def through_stk(value):
    session = stk.Session()
    session["x"] = value
    return session["x"]


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        *((it, it) for it in [True, None, -7, 2**63, -(10**100), 0.1, 5e-324, Fraction(-1, 3), 'τ "🎲"\n', [[], [1]]]),
        (Decimal("0.1"), Fraction(1, 10)),
        (np.float32(0.1), 0.1),
        (np.bool_(True), True),
        (np.array([2**64 - 1], dtype=np.uint64), [2**64 - 1]),
        (np.arange(8).reshape(2, 2, 2).T, [[[0, 4], [2, 6]], [[1, 5], [3, 7]]]),
        (np.zeros((2, 0)), [[], []]),
        (np.ma.array([1, 2], mask=[False, True]), [1, None]),
        (pd.Series([1.5, None]), [1.5, None]),
        (range(3), [0, 1, 2]),
        (Path("a"), "a"),
    ],
    ids=lambda it: type(it).__name__,
)
def test_a_value_comes_back_with_its_type(given, wanted):
    assert repr(through_stk(given)) == repr(wanted)


def holding_itself():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("leader", "words"),
    [
        (np.array([[1, 2], [np.nan, 4]]), r"`leader` of `bimatrix`, at \[1\]\[0\]: this is NaN"),
        (pd.DataFrame([[1, None], [3, 4]]), r"\[0\]\[1\]: this is NaN"),
        ([[1, pd.NA], [3, 4]], "NaN"),
        ([[1, float("inf")], [3, 4]], "infinite"),
        (np.ma.array(np.eye(2), mask=np.eye(2)), "none"),
        (np.eye(2) * 1j, "`complex`"),
        (np.eye(2) * 1e308, "1e300"),
        (np.eye(3), "3 × 3"),
        (np.zeros((0, 0)), "flat list|empty|no "),
        ([[1, 2], [3]], "differ in length"),
        ([{1, 2}, {3, 4}], "`set`"),
        ({1: 2}, "keys must be texts"),
        (holding_itself(), "nest"),
        (itertools.repeat([0] * 10_000), "limit"),
        (np.broadcast_to(0.0, (10**6, 10**6)), "limit"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_what_stk_cannot_take_is_refused_with_its_place(leader, words):
    with pytest.raises(stk.Error, match=words):
        stk.bimatrix(leader, np.eye(2))


def test_a_sheets_names_last_until_its_rows_are_changed():
    Path("sheet.csv").write_text(",a,b\nx,1,2\ny,3,4\n")
    matrix = stk.read_matrix(Path("sheet.csv"))
    assert stk.zero_sum(matrix).leader_actions == ["x", "y"]
    matrix.reverse()
    assert stk.zero_sum(matrix).leader_actions == [1, 2]


def test_a_frame_goes_in_as_a_table_and_comes_back():
    frame = pd.DataFrame({"n": [1, 2], "share of τ": [0.5, None], "name": ["a", "=b"], "keys": [True, False]})
    table = through_stk(frame)
    pd.testing.assert_frame_equal(table.to_pandas(), frame)
    assert (len(table), table.n, table["keys"], table[-1].name) == (2, [1, 2], [True, False], "=b")
    assert [row["share of τ"] for row in table] == [0.5, None]
    assert table[::-1][["n"]].to_dict() == {"n": [2, 1]}
    assert through_stk(frame.groupby("name")[["n"]].sum()).to_dict() == {"name": ["=b", "a"], "n": [2, 1]}
    with pytest.raises(IndexError):
        table[2]


def test_a_table_given_straight_to_pandas_or_numpy_gives_its_cells():
    table = stk.table({"a": [1, 2], "b": [0.5, 1.5]})
    pd.testing.assert_frame_equal(pd.DataFrame(table), table.to_pandas())
    assert pd.DataFrame([row for row in table if row.a > 1]).b.tolist() == [1.5]
    assert np.array(table).tolist() == [[1, 0.5], [2, 1.5]]


def test_whole_payoffs_come_back_as_integers(entry):
    assert np.array(entry.leader_payoffs).dtype == np.array(entry["follower_payoffs"]).dtype == int
    assert repr(stk.zero_sum([[Fraction(1, 2), 1]]).leader_payoffs) == "[[Fraction(1, 2), 1]]"


def test_a_table_gives_pandas_floats_unless_asked():
    table = stk.table({"p": [Fraction(1, 3), 1]})
    assert table.to_pandas().p.dtype == float
    assert table.to_pandas(exact=True).p[0] == Fraction(1, 3)


def test_fields_are_attributes_and_items(entry):
    solution = stk.solve(entry)
    assert (solution.strategy, solution["response"]) == ([0.5, 0.5], "stay out")
    assert "leader_utility" in dir(solution)
    assert not hasattr(solution, "coverage")
    with pytest.raises(AttributeError, match="did you mean `strategy`"):
        _ = solution.stratgy
    with pytest.raises(KeyError):
        solution["stratgy"]
    assert through_stk({"a": {"b": [1]}}) == {"a": {"b": [1]}}


def test_a_result_cannot_be_changed_from_outside(entry):
    entry.leader_payoffs[0][0] = 99
    assert copy.deepcopy(entry).leader_payoffs[0][0] == 2
    with pytest.raises(AttributeError):
        entry.leader_payoffs = []


def test_users_text_stays_text_in_a_notebook():
    name = "<script>&amp;</td>"
    game = stk.zero_sum(pd.DataFrame([[1]], index=[name], columns=[name]))
    for value in [game, stk.solve(game), stk.table({name: [name]})]:
        page = ElementTree.fromstring(f"<body>{value._repr_html_()}</body>")
        assert name in [cell.text for cell in page.iter()]
        assert name in repr(value)


def test_a_plot_is_a_picture_or_a_file():
    plot = stk.plot(lambda x: x * x, x_range=[0, 1], title="squares")
    assert "squares" in repr(plot)
    assert ElementTree.fromstring(plot._repr_svg_()).tag.endswith("svg")
    assert plot._repr_png_()[0].startswith(b"\x89PNG")
    assert stk.plot([1, 4, 9], to=Path("squares.pdf")) is None
    assert Path("squares.pdf").read_bytes().startswith(b"%PDF")


def test_a_formula_survives_pythons_escapes():
    assert "α β ρ τ" in repr(stk.plot([1, 2], title="$\alpha$ $\beta$ $\rho$ $\tau$"))
