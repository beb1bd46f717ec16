"""The public names. What is listed here keeps working in every later release."""

from .paper.compare.question import Comparison, Verdict
from .paper.derivations.question import Derivation, Derived
from .paper.inhabitants.question import Inhabitant, Inhabitants, inhabitants
from .paper.interpretation.principal import Principal, principal_typing
from .paper.interpretation.question import Interpretation
from .paper.order.question import Ordering, order
from .paper.reduction.question import Reduction
from .paper.repaint.question import Repainting, repaint
from .paper.tree.question import BohmTree, tree
from .questions.check.outcomes import Checked
from .questions.check.question import check
from .questions.compare.own.contrast import Contrast
from .questions.compare.question import compare
from .questions.derive.own.question import Judged
from .questions.derive.question import derive
from .questions.diff.question import Diff, diff
from .questions.laws.question import laws
from .questions.laws.report import LawReport, Laws
from .questions.query.question import Solutions, query
from .questions.reduce.question import reduce, reduce_all, reduction_graph
from .questions.rules.question import Catalogue, rules
from .questions.typings.own import Judgements
from .questions.typings.question import typings
from .questions.why.question import Explanation, why
from .questions.why_not.question import Diagnosis, why_not
from .runs.graph import ReductionGraph
from .runs.run import Run
from .sweep import Sweep
from .whose import saying_whose

compare = saying_whose("compare", compare)
derive = saying_whose("derive", derive)
diff = saying_whose("diff", diff)
inhabitants = saying_whose("inhabitants", inhabitants)
order = saying_whose("order", order)
principal_typing = saying_whose("typings", principal_typing, principal=True)
reduce = saying_whose("reduce", reduce)
reduce_all = saying_whose("reduce", reduce_all)
reduction_graph = saying_whose("reduce", reduction_graph)
repaint = saying_whose("repaint", repaint)
tree = saying_whose("tree", tree)
typings = saying_whose("typings", typings)

__all__ = [
    "BohmTree",
    "Catalogue",
    "Checked",
    "Comparison",
    "Contrast",
    "Derivation",
    "Derived",
    "Diagnosis",
    "Diff",
    "Explanation",
    "Inhabitant",
    "Inhabitants",
    "Interpretation",
    "Judged",
    "Judgements",
    "LawReport",
    "Laws",
    "Ordering",
    "Principal",
    "Reduction",
    "ReductionGraph",
    "Repainting",
    "Run",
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
