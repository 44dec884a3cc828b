"""stk as a guest in Python's process. Each test has an interpreter of its own."""

import multiprocessing
import subprocess
import sys
from pathlib import Path

import pytest

ENDLESS = {
    "a call": "stk.learn(stk.random(5, 5), rounds=10**12)",
    "an experiment": 'session.run("experiment { trials 1e12; measure v = solve(random(5, 5)).leader_utility }")',
    "Rhai": 'session.run("rhai { loop {} }")',
    "callbacks": 'session.run("experiment { trials 1e12; measure v = f(1) }")',
}


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize("work", ENDLESS.values(), ids=ENDLESS)
def test_endless_work_lets_other_threads_run_and_ends_at_ctrl_c(python, work):
    # The timer is Python's, so it could never fire if the call held the GIL.
    assert python(f"""
        import os, signal, threading
        import stackelberg as stk
        signal.signal(signal.SIGINT, signal.default_int_handler)
        session = stk.Session()
        session["f"] = abs
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        try:
            {work}
        except KeyboardInterrupt:
            print("stopped", session.run("1 + 1"), stk.sum([1, 2]))
    """) == ["stopped 2 3"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_importing_and_calling_install_nothing(python):
    assert python("""
        import builtins, os, signal, sys, threading, warnings

        def hooks():
            # A C library claims signals from 32 up for its threads.
            masks = [int(line.split()[1], 16) % 2**31 for line in open("/proc/self/status") if line[:6] in ("SigCgt", "SigIgn")]
            return [masks, signal.getsignal(signal.SIGINT), sys.excepthook, sys.displayhook, threading.excepthook,
                    list(warnings.filters), list(sys.meta_path), dict(os.environ), set(vars(builtins)),
                    open("/proc/self/limits").read()]

        before = hooks()
        import stackelberg as stk
        stk.solve
        print(len(os.listdir("/proc/self/task")), "thread")
        stk.Session().run("experiment { trials 5000; measure v = solve(random(5, 5)).leader_utility }")
        print(hooks() == before, {"numpy", "pandas", "IPython"} & set(sys.modules))
    """) == ["1 thread", "True set()"]


def test_numpy_and_pandas_are_optional(python):
    assert python("""
        import sys
        sys.modules["numpy"] = sys.modules["pandas"] = sys.modules["IPython"] = None
        from fractions import Fraction
        import stackelberg as stk
        game = stk.bimatrix([[2, 4], [1, 3]], [[Fraction(1), 0], [0, 1]])
        print(stk.respond(game, (0.5, 0.5)).leader_utility, stk.solve(game, exact=True).leader_utility)
        try:
            stk.threshold_curve(game).to_pandas()
        except ImportError as error:
            print(error.name)
    """) == ["3.5 7/2", "pandas"]


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_a_forked_worker_does_not_wait_for_its_parents_threads(python):
    assert python("""
        import multiprocessing, warnings
        import stackelberg as stk
        warnings.simplefilter("ignore", DeprecationWarning)
        session = stk.Session(jobs=2)
        script = "seed 1; experiment { trials 5000; measure v = solve(random(5, 5)).leader_utility }.v"
        def work(_):
            return [session.run(script), stk.Session().run(script)]
        own = work(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, [1, 2]) == [own, own])
    """) == ["True"]


def test_threads_draw_different_games_and_get_their_own_answers(python):
    assert python("""
        from concurrent.futures import ThreadPoolExecutor
        import stackelberg as stk
        with ThreadPoolExecutor(4) as pool:
            games = list(pool.map(lambda _: stk.random(8, 8), range(400)))
            values = list(pool.map(lambda game: stk.solve(game).leader_utility, games))
        print(len(set(values)), values == [stk.solve(game).leader_utility for game in games])
    """) == ["400 True"]


def test_python_can_exit_while_a_daemon_thread_is_in_stk(python):
    assert python("""
        import threading
        import stackelberg as stk
        session, started = stk.Session(), threading.Event()
        session["f"] = lambda: started.set() or 1
        threading.Thread(target=session.run, args=["experiment { trials 1e12; measure v = f() }"], daemon=True).start()
        print(started.wait())
    """) == ["True"]


WORKERS = """
import multiprocessing, sys, warnings
import stackelberg as stk
stk.seed(1)
def work(task):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        {work}
    return game, ["seed" in str(it.message) for it in caught]
if __name__ == "__main__":
    warnings.simplefilter("ignore", DeprecationWarning)
    with multiprocessing.get_context(sys.argv[1]).Pool(2, maxtasksperchild=1) as pool:
        (first, told), (second, _) = pool.map(work, [1, 2], chunksize=1)
    print(first == second, told, work(3)[1])
"""


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
@pytest.mark.parametrize(
    ("work", "shown"),
    [
        ("stk.random(2, 2); game = stk.random(2, 2)", "True [True] []"),
        ("stk.seed(task); game = stk.random(2, 2)", "False [] []"),
        ("game = stk.zero_sum([[task]])", "False [] []"),
        ("game = stk.Session().run('random(2, 2)')", "True [True] []"),
        ("game = stk.Session().run('experiment { trials 9; measure u = uniform() }')", "True [True] []"),
        ("game = stk.Session(seed=task).run('random(2, 2)')", "False [] []"),
        ("game = stk.Session().run(f'seed {task}; random(2, 2)')", "False [] []"),
    ],
)
def test_a_worker_that_draws_without_a_seed_of_its_own_is_warned(method, work, shown):
    Path("program.py").write_text(WORKERS.format(work=work))
    done = subprocess.run([sys.executable, "program.py", method], capture_output=True, text=True, check=False)
    assert (done.stdout.strip(), done.stderr) == (shown, "")


@pytest.mark.parametrize("body", ["while True: pass", "while True: time.sleep(0.001)", "time.sleep(600)"])
def test_python_can_exit_while_a_callback_is_still_running(python, body):
    assert python(f"""
        import time
        import stackelberg as stk
        def stuck():
            {body}
        session = stk.Session(timeout=0.1, jobs=2)
        session["f"] = stuck
        try:
            session.run("f()")
        except stk.TimedOut:
            print("timed out")
    """) == ["timed out"]


def test_with_one_job_callbacks_run_on_the_callers_thread(python):
    assert python("""
        import sqlite3
        import stackelberg as stk
        database = sqlite3.connect(":memory:")
        def draw():
            return database.execute("select 1").fetchone()[0] * stk.uniform()
        script = "experiment { trials 300; measure v = f() }.v"
        one, two = stk.Session(jobs=1, timeout=200), stk.Session(jobs=2)
        one["f"], two["f"] = draw, lambda: stk.uniform()
        print(one.run(script) == two.run(script))
        hurried = stk.Session(jobs=1, timeout=0.1)
        hurried["f"] = draw
        try:
            hurried.run("experiment { trials 1e12; measure v = f() }")
        except stk.TimedOut:
            print("timed out")
    """) == ["True", "timed out"]


def test_a_sessions_memory_leaves_out_what_python_holds(python):
    assert python("""
        import stackelberg as stk
        held = bytearray(b"x") * 600_000_000
        session = stk.Session(memory=0.5)
        print(session.run("len([[k] for k in 1 to 1e6])"))
        try:
            session.run("let a = [[k] for k in 1 to 9e6]; let b = [[k] for k in 1 to 9e6]")
        except stk.Error as error:
            print("memory" in str(error))
    """) == ["1000000", "True"]


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_everything_prints_in_a_narrow_encoding(python, encoding):
    lines = python(f"""
        import sys
        import stackelberg as stk
        sys.stdout.reconfigure(encoding="{encoding}")
        print(stk.solve(stk.zero_sum([[1]])))
        sys.stdout.flush()
        sys.stdout = open("rest.txt", "w", encoding="{encoding}")
        print(stk.zero_sum([[1]]), [stk.table({{"τ": [1]}})], stk.plot([1, 4, 9]))
        try:
            stk.Session().run('print("τ"); 1 / 0')
        except stk.Error as error:
            print(error)
    """)
    assert len(set(map(len, lines))) == 1
    assert lines[0].startswith("+---") and "| leader_utility" in lines[3]
