"""The questions that the commands ask, each a function with a typed result.

Every function takes text or values, and a `kb`; without one it uses the paper's rules.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .questions.rules.question import Catalogue, rules
    from .questions.compare.question import Comparison, Verdict, compare
    from .questions.derive.question import Derivation, Derived, derive
    from .questions.why_not.question import Diagnosis, why_not
    from .questions.diff.question import Diff, diff
    from .questions.why.question import Explanation, why
    from .questions.query.question import Solutions, query
    from .questions.typings.question import Interpretation, typings
    from .questions.order.question import Ordering, order
    from .questions.reduce.question import Reduction, reduce, reduce_all
    from .questions.reduce.graph import ReductionGraph, reduction_graph
    from .questions.repaint.question import Repainting, repaint
    from .questions.check import Checked, check
    from .sweep import Sweep
    from .questions.tree.question import BohmTree, tree
    from .questions.laws import LawReport, Laws, laws

# Imported on first use, so that a command pays only for its own. No module may have the name of
# a function: importing it would hide the function.
_MODULES = {
    "catalogue": ("Catalogue", "rules"),
    "comparison": ("Comparison", "Verdict", "compare"),
    "derivation": ("Derivation", "Derived", "derive"),
    "diagnosis": ("Diagnosis", "why_not"),
    "differences": ("Diff", "diff"),
    "explanation": ("Explanation", "why"),
    "goals": ("Solutions", "query"),
    "interpretation": ("Interpretation", "typings"),
    "ordering": ("Ordering", "order"),
    "reduction": ("Reduction", "reduce", "reduce_all"),
    "reducts": ("ReductionGraph", "reduction_graph"),
    "repainting": ("Repainting", "repaint"),
    "scripts": ("Checked", "check"),
    "sweep": ("Sweep",),
    "trees": ("BohmTree", "tree"),
    "trials": ("LawReport", "Laws", "laws"),
}

__all__ = [
    "BohmTree",
    "Catalogue",
    "Checked",
    "Comparison",
    "Derivation",
    "Derived",
    "Diagnosis",
    "Diff",
    "Explanation",
    "Interpretation",
    "LawReport",
    "Laws",
    "Ordering",
    "Reduction",
    "ReductionGraph",
    "Repainting",
    "Solutions",
    "Sweep",
    "Verdict",
    "check",
    "compare",
    "derive",
    "diff",
    "laws",
    "order",
    "query",
    "reduce",
    "reduce_all",
    "reduction_graph",
    "repaint",
    "rules",
    "tree",
    "typings",
    "why",
    "why_not",
]


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
