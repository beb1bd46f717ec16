"""The public names. What is listed here keeps working in every later release."""

from .paper.derivations.question import Derivation, Derived
from .paper.interpretation.principal import Principal, principal_typing
from .paper.interpretation.question import Interpretation
from .questions.check.outcomes import Checked
from .questions.check.question import check
from .questions.compare.question import Comparison, Verdict, compare
from .questions.derive.question import derive
from .questions.diff.question import Diff, diff
from .questions.inhabitants.question import Inhabitant, Inhabitants, inhabitants
from .questions.laws.question import laws
from .questions.laws.report import LawReport, Laws
from .questions.order.question import Ordering, order
from .questions.query.question import Solutions, query
from .questions.reduce.graph import ReductionGraph, reduction_graph
from .questions.reduce.question import Reduction, reduce, reduce_all
from .questions.repaint.question import Repainting, repaint
from .questions.rules.question import Catalogue, rules
from .questions.tree.question import BohmTree, tree
from .questions.typings.question import typings
from .questions.why.question import Explanation, why
from .questions.why_not.question import Diagnosis, why_not
from .sweep import Sweep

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
    "Inhabitant",
    "Inhabitants",
    "Interpretation",
    "LawReport",
    "Laws",
    "Ordering",
    "Principal",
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
    "inhabitants",
    "laws",
    "order",
    "principal_typing",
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
