"""The functions, their help and their types all come from stk's registry."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest
import stackelberg as stk
from stackelberg import _stubs


def test_every_function_in_the_manual_is_offered_with_its_options_and_help(repository):
    entries = (repository / "docs/functions.md").read_text().split("\n### ")[1:]
    assert len(entries) > 60
    for entry in entries:
        name, usage, summary = entry.split("\n\n")[:3]
        function = getattr(stk, name)
        if callable(function):
            parameters = {it.rstrip("_") for it in inspect.signature(function).parameters}
            assert parameters == set(re.findall(r"\w+", usage)[1:]), name
            assert function.__doc__.startswith(summary), name


def test_a_star_import_leaves_pythons_own_names_alone():
    names = {}
    exec("from stackelberg import *", names)  # noqa: S102
    assert {"solve", "Session"} <= names.keys()
    assert not {"print", "sum", "len", "map"} & names.keys()


def test_the_stubs_are_current():
    shipped = Path(stk.__file__).with_name("_functions.pyi").read_text(encoding="utf-8")
    assert shipped == _stubs.text(), "run UPDATE_DOCS=1 python/check"


def test_a_type_checker_passes_good_calls_and_catches_slips():
    Path("user.py").write_text("""\
import numpy
import stackelberg as stk
game = stk.bimatrix(numpy.eye(2), [[1, 0], [0, 1]])
value: float = stk.solve(game, exact=True, ties="pessimistic").leader_utility
stk.threshold_curve(game).to_pandas()
stk.Session(seed=1).run("1")
stk.solve(game, exakt=True)
stk.solve(game, ties="gloomy")
stk.solve([[1]])
stk.slove(game)
""")
    checked = subprocess.run([sys.executable, "-m", "mypy", "user.py"], capture_output=True, text=True, check=False)
    assert sorted(set(map(int, re.findall(r"user.py:(\d+): error", checked.stdout)))) == [7, 8, 9, 10], checked.stdout


@pytest.mark.parametrize(
    ("options", "words"),
    [({"exakt": True}, "did you mean `exact`"), ({"ties": "gloomy"}, "pessimistic"), ({"game": 1}, "twice")],
)
def test_a_wrong_option_gets_stks_message(entry, options, words):
    with pytest.raises(stk.Error, match=words):
        stk.solve(entry, **options)


def test_none_asks_for_the_default(entry):
    assert stk.solve(entry, commit=None, logit=None).leader_utility == 3.5


def test_a_parameter_that_is_a_python_keyword_takes_an_underscore():
    assert stk.linspace(from_=0, to=1, count=3) == [0, 0.5, 1]
