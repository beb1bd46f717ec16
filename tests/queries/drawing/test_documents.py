"""The notebook, the Python page and the pictures in docs/ are run, so that they stay true."""

import doctest
import re
import shlex
from pathlib import Path

import nbclient
import nbformat
import pytest

from checkers import queries

ROOT = Path(__file__).parents[3]
PYTHON_PAGE = (ROOT / "docs/python.md").read_text(encoding="utf-8")
PICTURES_PAGE = (ROOT / "docs/pictures.md").read_text(encoding="utf-8")


def test_the_notebook_runs_and_shows_pictures(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))  # so that the kernel is this Python
    notebook = nbformat.read(ROOT / "examples/notebook.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=None, startup_timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {output.output_type for output in outputs} == {"execute_result"}
    kinds = [kind for output in outputs for kind in output.data]
    assert (kinds.count("text/html"), kinds.count("image/svg+xml")) == (5, 3)


def test_the_python_examples_give_what_they_say():
    examples = "\n".join(re.findall("```pycon\n(.*?)```", PYTHON_PAGE, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 20
    assert not failed


def test_the_python_page_names_every_question():
    functions = [name for name in queries.__all__ if name.islower()]
    assert [name for name in functions if f"`{name}(" not in PYTHON_PAGE] == []


@pytest.mark.parametrize(
    "path", sorted((ROOT / "docs/pictures").glob("*.svg")), ids=lambda p: p.stem
)
def test_a_picture_is_what_its_command_draws(command, path):
    (line,) = re.findall(rf"^checkers (.*) > docs/pictures/{path.name}$", PICTURES_PAGE, re.M)

    def wording(picture):  # the coordinates may differ between versions of Graphviz
        return sorted(re.sub("<[^>]*>", " ", picture).split())

    assert wording(command(*shlex.split(line))) == wording(path.read_text(encoding="utf-8"))
