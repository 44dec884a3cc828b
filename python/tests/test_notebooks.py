"""The example notebook and the magic in a real kernel, and the manual's examples."""

import doctest
import re

import nbformat
import pytest
from nbclient import NotebookClient


@pytest.fixture(autouse=True)
def _without_the_users_settings(tmp_path, monkeypatch):
    for name in ["IPYTHONDIR", "JUPYTER_DATA_DIR"]:
        monkeypatch.setenv(name, str(tmp_path / name))


def outputs(notebook, **options):
    NotebookClient(notebook, timeout=300, kernel_name="python3", **options).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def test_the_example_notebook_shows_games_tables_and_plots(repository):
    shown = [it for cell in outputs(nbformat.read(repository / "python/examples/tour.ipynb", 4)) for it in cell]
    assert [it for it in shown if it.output_type == "stream"] == []
    pages = [it.data["text/html"] for it in shown if "text/html" in it.data]
    for words in ["stay out", "leader_action", "coverage", "±"]:
        assert any(words in page for page in pages), words
    assert sum("image/svg+xml" in it.data for it in shown) == 2


def test_the_magic_passes_values_both_ways_and_places_its_errors():
    cells = [
        "%load_ext stackelberg\nA, x = [[1, -1], [-1, 1]], 'Python'",
        '%%stk -i A -o best\nlet best = solve(zero_sum(A), exact: true)\n1 + 1\nprint("{x} $x")\nA[0]',
        "half = %stk best.strategy[0]\nhalf == best.strategy[1], half",
        "%%stk\nlet a = 1\nslove(a)",
        "%%stk -i missing\n1",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(it) for it in cells])
    _, shown, [passed], [error], [usage] = outputs(notebook, allow_errors=True)
    assert [it.get("text") or it.data["text/plain"] for it in shown] == ["2", "{x} $x\n", "[1, -1]"]
    assert passed.data["text/plain"] == "(True, Fraction(1, 2))"
    message = "\n".join(error.traceback)
    assert ":3:1]" in message
    assert "did you mean `solve`" in message
    assert "Traceback" not in message
    assert "no variable `missing`" in usage.text


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_examples_show_what_it_says(repository, page):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (repository / page).read_text(), re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page, page, 0))
    assert result.attempted > 0
    assert result.failed == 0
