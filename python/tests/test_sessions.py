"""Scripts from Python, and Python from scripts."""

import warnings
from fractions import Fraction

import pytest
import stackelberg as stk


def test_a_run_gives_the_last_value_shown_and_prints_only_what_is_printed(entry, capsys):
    session = stk.Session()
    session["g"] = entry
    assert session.run('1; solve(g, exact: true).leader_utility; print("hello"); let x = 2') == Fraction(7, 2)
    assert capsys.readouterr().out == "hello\n"
    assert session.run("let y = x") is None
    assert sorted(session) == ["g", "x", "y"]
    assert isinstance(session.run("plot([1, 2])"), stk.Plot)


def test_an_error_has_stks_message_and_changes_nothing():
    session = stk.Session()
    with pytest.raises(stk.Error) as caught:
        session.run("let x = uniform()\nlet y = [x][3]")
    assert "<input 1>:2:" in str(caught.value)
    assert "let y = [x][3]" in str(caught.value)
    assert "x" not in session
    assert session.run("uniform()") == stk.Session().run("uniform()")
    with pytest.raises(KeyError, match="no value called `x`"):
        session["x"]


def test_failures_have_classes_of_their_own():
    with pytest.raises(AssertionError, match="assertion failed") as caught:
        stk.Session().run("assert 1 == 2")
    assert isinstance(caught.value, stk.AssertionFailed)
    with pytest.raises(stk.TimedOut):
        stk.Session(timeout=0.05).run("rhai { loop {} }")
    with pytest.raises(stk.Error, match="nested calls"):
        stk.Session().run("fn f(n) = f(n + 1) + 1; f")(0)


def test_a_warning_blames_the_users_line():
    with pytest.warns(stk.StkWarning, match="1.0") as caught:
        stk.Session().run("rhai { let half = 1/2; }")
    assert [it.filename for it in caught] == [__file__]


def test_a_warning_made_an_error_stops_the_run():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(stk.StkWarning):
            stk.Session().run("rhai { let half = 1/2; }")


def test_a_function_keeps_its_own_sessions_variables():
    first, second = stk.Session(), stk.Session()
    first.run("let k = 10; fn f(x) = k * x")
    second.run("let other = 0; let k = 1000")
    second["f"] = first["f"]
    del first
    assert second.run("f(2)") == 20
    assert stk.map([1, 2], second["f"]) == [10, 20]
    with pytest.raises(stk.Error, match="k \\* x") as caught:
        second["f"]("a")
    assert not str(caught.value).rstrip().endswith("called at")


def test_a_callback_draws_from_the_experiments_stream_whatever_the_threads():
    def result(jobs, value):
        session = stk.Session(jobs=jobs, seed=5)
        session["in_python"] = lambda n: stk.solve(stk.random(n, n)).leader_utility
        return session.run(f"experiment {{ sweep n in [2, 3]; trials 300; measure v = {value} }}")

    wanted = result(1, "solve(random(n, n)).leader_utility")
    assert result(1, "in_python(n)") == result(4, "in_python(n)") == wanted
    assert wanted.v[0] != wanted.v[1]


def test_a_session_made_in_a_trial_draws_afresh_unless_it_is_seeded():
    def spread(**options):
        stk.seed(1)
        return stk.sweep("t", [0], 20, lambda _: {"u": stk.Session(**options).run("uniform()")}).u_se[0]

    assert spread() == spread() > 0.03
    assert spread(seed=0) < 1e-12


def test_a_callbacks_exception_is_the_cause():
    with pytest.raises(stk.Error, match="ZeroDivisionError") as caught:
        stk.map([1, 0], lambda x: 1 / x)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_a_callback_is_called_once_for_each_item():
    seen = []
    stk.map(range(5000), seen.append)
    assert seen == list(range(5000))


def test_a_callback_cannot_lock_its_own_session():
    session = stk.Session()
    session["again"] = lambda: session.run("1")
    with pytest.raises(stk.Error, match="session is running"):
        session.run("again()")
    assert session.run("2") == 2


@pytest.mark.parametrize("options", [{"seed": -1}, {"jobs": 0}, {"timeout": 0}, {"memory": float("nan")}])
def test_a_bad_setting_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        stk.Session(**options)
