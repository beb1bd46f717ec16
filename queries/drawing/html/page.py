"""Results as HTML: a page that needs no other file, or a fragment for a notebook."""

from collections.abc import Callable, Iterator
from importlib.resources import files
from typing import Any

from ....kb import KnowledgeBase
from ....loader import Judgement, Printer
from ...questions.compare.question import Comparison
from ...questions.derive.question import Derived
from ...questions.typings.question import Interpretation
from ...questions.reduce.question import Reduction
from ...questions.repaint.question import Repainting
from ...result import Result
from ...questions.compare.text import headline
from ..style import Style, counted
from .. import abridging as captions
from ...questions.compare import picture as comparison
from .markup import derivation, folded, formula, paragraph, run, section, step_kind, table, text

# The fragment takes its colours from around it. These are for when it is the whole page.
_PAGE_STYLE = """\
:root { color-scheme: light dark; }
body { margin: 0 auto; padding: 1.5rem; max-width: 76rem; color: #1b1f24; background: #fff; }
@media (prefers-color-scheme: dark) { body { color: #e3e7ec; background: #15181d; } }"""
_MOST_STEPS, _RULES_A_STEP = 40, 200
_MOST_TYPINGS = 200


def page(result: Result, kb: KnowledgeBase) -> str:
    style = Style(result.names)
    title = headline(result, style) if isinstance(result, Comparison) else "checkers"
    if isinstance(result, Derived):
        title = f"A derivation for {style.elided(style.term(result.term), 80)}"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{text(title)}</title>\n<style>\n{_PAGE_STYLE}\n</style>\n</head>\n<body>",
        fragment(result, kb),
        "</body>\n</html>",
    ]
    return "\n".join(lines)


def fragment(result: Result, kb: KnowledgeBase) -> str:
    """One element, with styles that apply only within it."""
    sheet = files(__name__.rpartition(".")[0]).joinpath("style.css").read_text(encoding="utf-8")
    notes = Style(result.names).shortcuts(result.shortcuts_off)
    parts = [*BODIES[type(result)](result, kb), *(paragraph(note, "faint") for note in notes)]
    # The other two classes keep a notebook's MathJax off a $ in a name.
    opening = '<div class="checkers tex2jax_ignore mathjax_ignore">'
    return "\n".join([opening, f"<style>\n{sheet}</style>", *parts, "</div>"])


def _derived(result: Derived, _: KnowledgeBase) -> Iterator[str]:
    printer = Printer(names=result.names)
    yield paragraph(captions.derived(result), "title")
    if result.derivation is None:
        asked = result.judgement
        yield formula(printer.judgement(asked) if asked else printer.term(result.term))
        return
    yield derivation(result.derivation, printer)
    if result.derivation.premises:
        yield paragraph("Click a conclusion to fold or unfold its premises.", "hint")
    if result.trace:
        yield section("Along head reduction", *_trace(result, printer))


def _trace(result: Derived, printer: Printer) -> Iterator[str]:
    for entry in captions.abridged(list(enumerate(result.trace or ())), _MOST_STEPS):
        if isinstance(entry, int):
            yield paragraph(f"⋮ {counted(entry, 'more step')}", "faint")
            continue
        number, step = entry
        conclusion = step.derivation.conclusion
        arrow = step_kind(step.cost) if number else '<span class="ck-step"></span>'
        figures = f"index {conclusion.index}, size {step.applicative_size}"
        term = formula(printer.term(conclusion.term), 300)
        summary = f'{arrow} {term} <span class="ck-figures">{figures}</span>'
        yield folded(summary, derivation(step.derivation, printer, _RULES_A_STEP))


def _repainting(result: Repainting, _: KnowledgeBase) -> Iterator[str]:
    yield paragraph(captions.first_line(result), "title")
    for caption, tree in captions.repainted(result):
        yield section(caption, derivation(tree, Printer(names=result.names)))


def _typings(result: Interpretation, _: KnowledgeBase) -> Iterator[str]:
    printer = Printer(names=result.names)
    yield paragraph(captions.typings(result))
    rows = [
        text(f"⋮ {counted(each, 'more typing')}")
        if isinstance(each, int)
        else formula(printer.judgement(Judgement(each.env, result.term, each.type, each.index)))
        for each in captions.abridged(result.typings, _MOST_TYPINGS)
    ]
    yield table((), [(row,) for row in rows])


BODIES: dict[type, Callable[[Any, KnowledgeBase], Iterator[str]]] = {
    Comparison: comparison.body,
    Derived: _derived,
    Interpretation: _typings,
    Reduction: lambda result, _: iter([run(result)]),
    Repainting: _repainting,
}
