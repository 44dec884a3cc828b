import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def command():
    """The `stk` that the wheel installed."""
    return str(Path(sysconfig.get_path("scripts")) / "stk")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def python():
    """Runs a program in a fresh interpreter, and gives its lines. The time limit is only against a hang."""

    def run(program):
        arguments = [sys.executable, "-c", textwrap.dedent(program)]
        done = subprocess.run(arguments, capture_output=True, text=True, timeout=300, check=False)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.splitlines()

    return run


@pytest.fixture
def entry():
    import stackelberg as stk

    return stk.Session().run("""
        game entry {
          leader actions fight, share
          follower actions enter, "stay out"
          payoffs [(2, 1) (4, 0); (1, 0) (3, 1)]
        }
        entry""")
