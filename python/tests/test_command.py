"""The `stk` command that the wheel installs."""

import importlib.metadata
import signal
import subprocess
import sys

import pytest
import stackelberg as stk


def run(*arguments):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=300, check=False)


def test_one_wheel_serves_every_python_and_needs_nothing(command):
    distribution = importlib.metadata.distribution("stackelberg")
    assert "Tag: cp310-abi3-" in distribution.read_text("WHEEL")
    assert all("extra ==" in it for it in distribution.requires)
    assert run(command, "--version").stdout.split() == ["stk", distribution.version] == ["stk", stk.__version__]


@pytest.mark.parametrize(
    ("arguments", "status", "out", "words"),
    [
        (["--format", "json", "-e", 'print("τ"); [1, 2]'], 0, '"τ"\n[1,2]\n', ""),
        (["-e", "assert 1 > 2"], 1, "", "assertion failed"),
        (["-e", "fn f(n) = f(n + 1) + 1; f(0)"], 2, "", "nested calls"),
        (["--timeout", "0.1", "-e", "rhai { loop {} }"], 2, "", "time"),
        (["--nonsense"], 2, "", "Usage: stk"),
    ],
)
def test_it_keeps_the_exit_statuses(command, arguments, status, out, words):
    for done in [run(command, *arguments), run(sys.executable, "-m", "stackelberg", *arguments)]:
        assert (done.returncode, done.stdout) == (status, out)
        assert words in done.stderr
        assert "Traceback" not in done.stderr


def test_it_passes_the_projects_scripts(command, repository):
    done = run(command, "test", repository / "scripts/examples")
    assert done.returncode == 0, done.stdout
    assert " 0 failed" in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize(("ending", "status"), [("ctrl-c", 130), ("closed pipe", 0)])
def test_it_ends_quietly(command, ending, status):
    script = "rhai { loop { print(1); } }"
    with subprocess.Popen([command, "-e", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        if ending == "ctrl-c":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.wait(timeout=300) == status
        assert b"Traceback" not in process.stderr.read()
