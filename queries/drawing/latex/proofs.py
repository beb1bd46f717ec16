"""A document in LaTeX. Figures are in bussproofs, cut into named parts that each fit a page."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ..figures.figure import (
    Block,
    Display,
    Figure,
    Grammar,
    Heading,
    Remark,
    Rows,
    Rules,
    Run,
    Step,
    Theorem,
)
from ..figures.parts import Parts, Room
from ..formulas import GAP, Formula, lines
from ..style import counted
from .formulas import LINE, Tex, aligned, prose, stacked
from .systems import boxed, grammar, theorem

_INFERENCES = ("Unary", "Binary", "Trinary", "Quaternary", "Quinary")
# Scaled to the text's width, 155 characters are still legible. bussproofs has rules for up to
# five premises, and can keep only so many subproofs waiting.
_ROOM = Room(width=155, line=LINE, flush=True, premises=len(_INFERENCES), waiting=12)
_FOR_A_RULE = replace(_ROOM, width=95, line=75)  # its premises go in rows before it is scaled
_NARROW = 35  # characters of a rule that fits any column
_STEP_WIDTH = 80
_BETWEEN = 8  # characters between two figures in a row
_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


@dataclass
class Proofs:
    """Sets the figures of one document."""

    tex: Tex
    _parts: Parts = field(default_factory=lambda: Parts(_ROOM))

    def sheet(self, blocks: Iterable[Block]) -> Iterator[str]:
        for block in blocks:
            if isinstance(block, Display):
                yield from self.display(block)
            elif isinstance(block, Heading):
                yield rf"\par\medskip\textbf{{{prose(block.text)}}}\par\nopagebreak"
            elif isinstance(block, Remark):
                yield block.latex or prose(block.text)
            elif isinstance(block, Rows):
                yield from aligned([r for f in block.formulas for r in self._row(f, block.aligned)])
            elif isinstance(block, Run):
                yield from (*aligned(list(self._run(block))), prose(block.outcome))
            elif isinstance(block, Grammar):
                yield from grammar(block, self.tex)
            elif isinstance(block, Rules):
                yield from self._rules(block)
            elif isinstance(block, Theorem):
                yield theorem(block, self.tex)
            else:
                yield rf"{prose(block)}\par"

    def _row(self, formula: Formula, at_turnstile: bool) -> list[str]:
        """One that is too long for a line starts at the margin."""
        rows = self.tex.rows(formula)
        if at_turnstile and len(rows) == 1 and r"\vdash" in rows[0]:
            return [rows[0].removeprefix("& ").replace(r"\vdash", r"&\vdash", 1)]
        return rows

    def _run(self, run: Run) -> Iterator[str]:
        yield from self.step(run.start)
        for step in run.steps:
            if isinstance(step, int):
                yield rf"\vdots\;& \quad\text{{{counted(step, 'more step')}}}"
            else:
                yield from self.step(step)
        if run.result:
            yield rf"\to^{{*}}\;& {self.tex.formula(run.result, _STEP_WIDTH)}"
        yield from [r"\vdots\;&"] * (not run.finished)

    def step(self, step: Step | Formula, note: str = "") -> list[str]:
        """The rows of a step, or of the formula that a run starts from."""
        arrow, formula = "", step
        if isinstance(formula, Step):
            labelled = rf"\xrightarrow{{\textsf{{\scriptsize {prose(formula.label)}}}}}"
            arrow, formula = (
                formula.latex or (labelled if formula.label else r"\to"),
                formula.formula,
            )
        first, *rest = self.tex.rows(formula, rf"{arrow}\;", _STEP_WIDTH - 20 * bool(note))
        return [first + note, *rest]

    def display(self, shown: Display) -> Iterator[str]:
        """The figures, then the parts that they are the first to name, and then the legend."""
        rows: list[list[tuple[Figure, int]]] = []
        for figure, width in map(self._parts.fit, shown.figures):
            if rows and sum(each + _BETWEEN for _, each in rows[-1]) + width <= LINE - 10:
                rows[-1].append((figure, width))
            else:
                rows.append([(figure, width)])
        for row in rows:
            yield from self._centred([figure for figure, _ in row])
        named = list(self._parts.named())
        yield from ["where"] * bool(named or shown.legend)
        for name, part in named:
            yield from self._centred([part], rf"${self.tex.line(name)} \;=\;$ ")
        yield from aligned([row for each in shown.legend for row in self.tex.rows(each)])

    def _rules(self, rules: Rules) -> Iterator[str]:
        """They are the words of a paragraph, so they fill whatever width they are pasted into."""
        yield from [boxed(rules, self.tex)] if rules.form else ()
        yield r"\begin{center}\lineskip=3ex \lineskiplimit=3ex"
        for number, (figure, width) in enumerate(map(Parts(_FOR_A_RULE).fit, rules.figures)):
            yield from [r"\hskip 2em plus 1fil"] * bool(number)
            yield (_FIT if width > _NARROW else r"\mbox") + r"{\bottomAlignProof"
            yield from (f"  {command}%" for command in self._commands(figure, rule=True))
            yield r"  \DisplayProof}%"
        yield r"\end{center}"

    def _centred(self, figures: list[Figure], prefix: str = "") -> Iterator[str]:
        yield rf"\begin{{center}}{_FIT}{{{prefix}%"
        for number, figure in enumerate(figures):
            yield from [r"  \DisplayProof\qquad"] * bool(number)
            yield from [r"  \bottomAlignProof"] * (len(figures) > 1)
            yield from (f"  {command}%" for command in self._commands(figure))
        yield r"  \DisplayProof}\end{center}"

    def _commands(self, figure: Figure, rule: bool = False) -> Iterator[str]:
        """They leave one proof on bussproofs' stack. The bars of a row of rules stand in line."""
        rows = list(map(self.tex.line, lines(figure.conclusion)))
        align = "c" if GAP in figure.conclusion else "l"
        conclusion = stacked(rows, align) if len(rows) > 1 else rows[0]
        if figure.rule is None:
            yield rf"\AxiomC{{${conclusion}$}}"
            return
        for premise in figure.premises:
            yield from self._commands(premise)
        yield from [r"\AxiomC{}"] * (not figure.premises)
        conditions = r",\ ".join(map(self.tex.line, figure.conditions))
        beside = conditions and rf" $({conditions})$"
        font, strut = (r"\footnotesize\textsc", r"\strut ") if rule else (r"\scriptsize\textsf", "")
        yield rf"\RightLabel{{{font}{{{prose(figure.rule)}}}{beside}}}"
        yield rf"\{_INFERENCES[max(len(figure.premises) - 1, 0)]}InfC{{{strut}${conclusion}$}}"
