"""stk as a guest in Python's process. Each test has an interpreter of its own."""

import sys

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
