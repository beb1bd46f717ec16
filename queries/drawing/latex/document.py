"""Results as a LaTeX document, whose body can be pasted into a paper: it defines no macro."""

from collections.abc import Iterable, Iterator, Sequence

from ....loader import Printer
from .. import views
from ..style import Style
from .formulas import prose

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2cm]{geometry}
% To paste the body into a paper, load these three packages there.
\usepackage{amsmath,graphicx,bussproofs}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\pagestyle{empty}
\begin{document}
"""
_ROWS_A_DISPLAY = 100  # amsmath holds a whole display in memory, twice


def document(results: Iterable[views.Shown]) -> str:
    lines = [_PREAMBLE]
    for result in results:
        lines += views.latex(result, Printer(names=result.names))
        lines += map(prose, Style(result.names).shortcuts(result.shortcuts_off))
        lines.append("")
    return "\n".join([*lines, r"\end{document}"])


def aligned(rows: Sequence[str]) -> Iterator[str]:
    for start in range(0, len(rows), _ROWS_A_DISPLAY):
        yield r"\begin{align*}"
        yield " \\\\\n".join(f"  {row}" for row in rows[start : start + _ROWS_A_DISPLAY])
        yield r"\end{align*}"
