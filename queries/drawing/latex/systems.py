"""The grammar of a system, the forms of its judgements and its theorems, in LaTeX."""

from collections.abc import Iterator

from ..figures.figure import Grammar, Rules, Theorem
from ..formulas import Formula, width
from .formulas import Tex, prose

_CASES = 48  # characters of a grammar's right side, which leave room for its name in a narrow page
_UNBROKEN = 50  # characters of a formula that stays on one line of a sentence


def grammar(shown: Grammar, tex: Tex) -> Iterator[str]:
    rows: list[str] = []
    for each in shown.productions:
        first, *rest = [r" \mid ".join(map(tex.line, row)) for row in each.rows(_CASES)] or [""]
        sign, about = r"\;::=\;" * bool(first), rf"\qquad\text{{\itshape {prose(each.about)}}}"
        rows.append(f"  {tex.line(each.letters)} && {sign} & {first} && {about}")
        rows += [rf"  && \mid\;\; & {row}" for row in rest]
    yield r"\begin{alignat*}{3}"
    yield " \\\\\n".join(rows)
    yield r"\end{alignat*}"


def boxed(rules: Rules, tex: Tex) -> str:
    about = rules.about and rf"\quad\textit{{{prose(rules.about)}}}"
    return rf"\par\bigskip\noindent\fbox{{${tex.formula(rules.form)}$}}{about}\par\nopagebreak"


def theorem(shown: Theorem, tex: Tex) -> str:
    def part(each: str | Formula) -> str:
        if isinstance(each, str):
            return prose(each)
        return f"${{{tex.line(each)}}}$" if width(each) <= _UNBROKEN else f"${tex.formula(each)}$"

    start = rf"\par\medskip{{\raggedright\textbf{{Theorem}} ({prose(shown.name)})\textbf{{.}}"
    return rf"{start} \itshape {''.join(map(part, shown.sentence))}\par}}"
