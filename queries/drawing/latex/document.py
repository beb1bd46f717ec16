"""Results as a LaTeX document, whose body can be pasted into a paper: it defines no macro."""

from collections.abc import Iterable, Iterator

from .. import views
from ..figures.figure import Block, Display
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
        lines += map(prose, style.shortcuts(result.shortcuts_off, result.assumed))
        lines.append("")
    return "\n".join([*lines, r"\end{document}"])


def _sheet(blocks: list[Block]) -> Iterator[str]:
    shown = [figure for block in blocks if isinstance(block, Display) for figure in block.figures]
    printed = ["".join(token.text for token in figure.conclusion) for figure in shown]
    return Proofs(Tex.suiting(*printed)).sheet(blocks)
