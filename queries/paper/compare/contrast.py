"""What the pictures of a comparison show beyond its verdicts: two trees, and two runs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ....loader import Printer, Term
from ...result import rows
from ...runs.each import TRACED_FUEL
from ..reduction.question import Reduction, reduce_all
from ..tree.picture import Path
from ..tree.question import BohmTree, Branch, tree
from .preorders import preorders, spelt
from .question import Comparison
from .run_names import named_run

_DEPTH, _DEEPEST = 4, 24
_CROWDED = 100  # nodes, beyond which a tree is not deepened to reach a clash


@dataclass(frozen=True)
class Difference:
    """A `difference` of the rules. It counts `against` the failed preorders that forbid it."""

    kind: str
    against: tuple[str, ...]

    @property
    def clash(self) -> bool:
        """Whether it stands in the way of improvement."""
        table = preorders()
        return not {table.improvement, table.row[table.improvement]}.isdisjoint(self.against)


@dataclass(frozen=True)
class Contrast:
    """Two trees. Where their roots agree up to η, the left has `surplus` more abstractions.

    `focus` is the path of the first clash, which may lie below the trees' depth.
    """

    left: BohmTree
    right: BohmTree
    surplus: Mapping[Path, int]
    differences: Mapping[Path, tuple[Difference, ...]]
    focus: Path | None
    cut_by: frozenset[str]


def contrast(result: Comparison, kb: KnowledgeBase) -> Contrast:
    """The top of both Böhm trees, down to the first clash if a picture has room for that."""
    given = {"T": result.left, "U": result.right}
    (found,) = kb.solve("visit(T, U, Path, _T1, _U1, _), difference(_T1, _U1, D)", [given])
    against = _against(result, kb)
    first = _by_path(found.rows, against)
    focus = next((path for path, ds in first.items() if any(d.clash for d in ds)), None)
    left, right = _trees(result, kb, min(len(focus or ()) + 2, _DEEPEST))
    # A pair is visited once, but a picture shows it wherever it stands.
    near = "near_root(T, U, Depth, Path, _T1, _U1)"
    shown = rows(kb, f"{near}, difference(_T1, _U1, D)", Depth=left.depth, **given)
    matched = rows(kb, f"{near}, matched(_T1, _U1, P, _)", Depth=left.depth, **given)
    surplus = {path[::-1]: p for path, p in matched}
    differences = _by_path(dict.fromkeys((*found.rows, *shown)), against)
    return Contrast(left, right, surplus, differences, focus, found.cut_by)


def _by_path(
    found: Iterable[Any], against: Mapping[str, tuple[str, ...]]
) -> dict[Path, tuple[Difference, ...]]:
    """The differences at each path, from the root down."""
    differences: dict[Path, tuple[Difference, ...]] = {}
    for backwards, kind in sorted(found, key=lambda row: (len(row[0]), row[0][::-1])):
        new = Difference(kind.name, against.get(kind.name, ()))
        differences[backwards[::-1]] = (*differences.get(backwards[::-1], ()), new)
    return differences


def _against(result: Comparison, kb: KnowledgeBase) -> dict[str, tuple[str, ...]]:
    forbidden = {
        (spelt(preorder), kind.name) for preorder, kind in rows(kb, "column(P, _), forbids(P, D)")
    }
    failed = [name for name, each in result.preorders.items() if each.verdict == "fails"]
    return {kind: tuple(p for p in failed if (p, kind) in forbidden) for _, kind in forbidden}


def _trees(result: Comparison, kb: KnowledgeBase, wanted: int) -> tuple[BohmTree, BohmTree]:
    depth = _DEPTH
    while True:
        left, right = (tree(term, depth, kb=kb) for term in (result.left, result.right))
        if depth >= wanted or max(_size(left.root), _size(right.root)) > _CROWDED:
            return left, right
        depth = min(wanted, depth + 2)


def _size(branch: Branch) -> int:
    return 1 + sum(_size(argument) for _, argument in branch.arguments)


def runs(result: Comparison, context: Term, kb: KnowledgeBase) -> list[Reduction]:
    """The head reductions of the context around the left term, and around the right one."""
    terms = (result.left, result.right)
    filled = [u for t in terms for (u,) in rows(kb, "fill(C, T, U)", C=context, T=t)[:1]]
    fuel = min(kb.settings.bounds.get("fuel", TRACED_FUEL), TRACED_FUEL)
    traced = reduce_all(filled, trace=True, kb=kb.but(fuel=fuel))
    named = kb.reader.context(Printer(names=result.names).term(context))
    return [named_run(run, named, term) for run, term in zip(traced, terms, strict=False)]
