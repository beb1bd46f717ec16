"""The house rules: imports run one way, no folder is a heap, and a question is one folder."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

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
