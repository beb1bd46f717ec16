"""The house rules: imports run one way, no folder is a heap, and a question is one folder."""

import ast
import re
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from checkers.kb.program.library import library
from checkers.loader import parse_rules, read_source
from checkers.loader.datalog.syntax import Declaration

ROOT = Path(__file__).parents[1]
FOLDERS = ("rules", "loader", "kb", "queries")
MODULES = sorted(path for name in FOLDERS for path in (ROOT / name).rglob("*.py"))


def imported(path):
    """The project's files that a module imports, even inside a function or only for types."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for name in node.names:
                inner = base / name.name
                choices = [inner.with_suffix(".py"), inner / "__init__.py"]
                choices += [base.with_suffix(".py"), base / "__init__.py"]
                yield next(choice for choice in choices if choice.is_file())


def test_imports_run_one_way_between_modules():
    TopologicalSorter({path: set(imported(path)) for path in MODULES}).prepare()


@pytest.mark.parametrize(
    "folder", sorted({ROOT, *(p.parent for p in MODULES)}), ids=lambda p: p.name
)
def test_imports_run_one_way_between_the_parts_of_a_folder(folder):
    graph = defaultdict(set)
    for path in (path for path in MODULES if path.is_relative_to(folder)):
        for target in imported(path):
            if target.is_relative_to(folder) and folder / "__init__.py" not in (path, target):
                source, used = (each.relative_to(folder).parts[0] for each in (path, target))
                graph[source] |= {used} - {source}
    TopologicalSorter(graph).prepare()
    assert len(list(folder.glob("*.py"))) <= 15


@pytest.mark.parametrize("path", sorted((ROOT / "rules").rglob("*.dl")), ids=lambda p: p.stem)
def test_every_declared_predicate_has_a_comment(path):
    declared = defaultdict(str)
    for statement in parse_rules(read_source(path)).statements:
        if isinstance(statement, Declaration):
            declared[statement.predicate] += statement.origin.comment
    assert [name for name, comment in declared.items() if not comment] == []


# The core knows variables, holes, lists and bounds, and nothing of the paper's calculus.
CORE = [path for path in MODULES if "paper" not in path.relative_to(ROOT).parts]
PRELUDE = {"bound", "free", "hole", "hole_free", "definition", "substitute", "shift"}
PRELUDE |= {"next_name", "avoids", "binders"}
PAPERS_RULES = ("calculus", "types", "preorders", "evidence", "shortcuts", "laws")
PAPERS_CLASSES = {"Lam", "App", "Arrow", "Atom", "Binding", "BLACK", "WHITE", "Colour"}
PAPERS_CLASSES |= {"Term", "Linear", "Multi", "Env", "Typing", "Judgement"}
EXCUSED = {
    "loader/__init__.py": PAPERS_CLASSES,  # they are exported
    "loader/notation/spelling.py": {"black", "white"},  # no name may be spelt so
    "loader/values.py": {"colour"},  # an attribute of the exported classes, which a pickle keeps
    "queries/drawing/graphs/dot.py": {"white", "arrow"},  # Graphviz's words
    "queries/questions/query/command.py": {"improves"},  # an example in its help
    "queries/questions/repl/colours.py": {"black", "white"},  # the terminal's styles
    "queries/session/concepts.py": {"colour"},  # a spelling, for `help color`
}
FIELDS = {"term", "env"}  # of JSON and of command lines, for any system


def papers_names(text):
    """The paper's classes that a module imports, and the paper's rules that its strings name."""
    program = library()
    files = tuple(f"rules/{folder}/" for folder in PAPERS_RULES)
    predicates = {n for n, p in program.predicates.items() if p.origin.place.file.startswith(files)}
    sorts = {*program.open_sorts, "multi", "env", "binding"}
    words = sorts | {shape.name for sort in program.open_sorts for shape in program.sorts[sort]}
    # Most predicates have everyday names, which count only where they are called.
    words = words - {"pos"} | {name for name in predicates if "_" in name} | {"hnf", "whiter"}
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and node.level:
            yield from PAPERS_CLASSES & {name.name for name in node.names}
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Call", "Shape"):
            first = getattr(node.args[0], "value", None)
            yield from {first} & (predicates | words) - PRELUDE if isinstance(first, str) else ()
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            called = re.findall(r"(?:^|^not |\), )(\w+)\([A-Z_]", node.value)
            yield from ({node.value} & words - FIELDS | {*called} & (predicates | words)) - PRELUDE


def test_the_core_names_nothing_of_the_papers():
    named = {
        name: found
        for path in CORE
        for name in [path.relative_to(ROOT).as_posix()]
        if (found := set(papers_names(path.read_text(encoding="utf-8"))) - EXCUSED.get(name, set()))
    }
    assert named == {}


def test_the_papers_names_would_be_noticed():
    text = 'from . import Lam\nask("hnf(T, H, K), cost(C, D, K)"); Shape("term"); "beta_step"'
    assert set(papers_names(text)) == {"Lam", "hnf", "cost", "term", "beta_step"}
