"""What any predicate that has a notation derives for a term, a judgement a row."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ...drawing import views
from ...drawing.figures.figure import Block, Remark, Rows
from ...drawing.style import Style, completeness, counted, why_unknown
from ...proofs.steps import Step
from ...result import Result, common, hidden_by
from ..derive.own.asking import Goal
from ..derive.own.reading import Asked


@dataclass(frozen=True)
class Judgements(Result):
    """The instances of what was `asked` that are derived. `cut_by` may have hidden others."""

    asked: Step
    typings: tuple[Step, ...]
    cut_by: frozenset[str]

    @property
    def complete(self) -> bool:
        return not self.cut_by


def listed(kb: KnowledgeBase, asked: Asked) -> Judgements:
    goal = Goal.of(asked)
    answers, steps = goal.answers(kb), goal.steps()
    found = tuple(goal.instance(steps, answer) for answer in answers)
    return Judgements(
        steps.answer(asked.call), found, hidden_by(answers), **common(kb, *steps.terms)
    )


def caption(result: Judgements) -> str:
    found = counted(len(result.typings), "judgement")
    if not result.complete:
        return f"Found {found}, and there may be more: {why_unknown(result.cut_by)}."
    if not result.typings:
        return "Nothing is derivable; `derive` shows where the rules fail."
    return f"The rules derive {found}."


@views.text.register
def text(result: Judgements, style: Style) -> Iterator[str]:
    yield caption(result)
    yield from (f"  {each.text(style)}" for each in result.typings)


@views.json.register
def json(result: Judgements, style: Style) -> dict[str, Any]:
    return {
        "typings": [each.json(style) for each in result.typings],
        **completeness(result.cut_by),
    }


@views.document
def _document(result: Judgements, style: Style) -> Iterator[Block]:
    yield Remark(caption(result))
    yield Rows([each.formula(style) for each in result.typings], "judgement", aligned=True)
