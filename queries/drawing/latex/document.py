"""Results as a LaTeX document, whose body can be pasted into a paper: it defines no macro."""

from collections.abc import Iterable, Iterator

from .. import views
from ..figures.figure import Block, Display, Rows, Rules, Run, Step
from ..formulas import Formula
from ..style import Style
from .formulas import Tex, prose
from .proofs import Proofs

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
% To paste the body into a paper, load these three packages there.
\usepackage{amsmath,graphicx,bussproofs}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\pagestyle{empty}
\begin{document}
"""


def document(results: Iterable[views.Shown]) -> str:
    lines = [_PREAMBLE]
    for result in results:
        style = Style(result.names, latex=True)
        if views.has(views.latex, result):
            lines += views.latex(result, style.printer)
        else:
            lines += _sheet(list(views.figures(result, style)))
        lines += map(prose, style.shortcuts({}, result.assumed))
        lines.append("")
    return "\n".join([*lines, r"\end{document}"])


def _sheet(blocks: list[Block]) -> Iterator[str]:
    shown: list[Formula] = []
    for block in blocks:
        if isinstance(block, Display | Rules):
            shown += [figure.conclusion for figure in block.figures]
        elif isinstance(block, Rows):
            shown += block.formulas
        elif isinstance(block, Run):
            shown += [block.start, *(s.formula for s in block.steps if isinstance(s, Step))]
    return Proofs(Tex.suiting(*shown)).sheet(blocks)
