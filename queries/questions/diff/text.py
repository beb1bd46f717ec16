"""The report of `diff` as text and JSON."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from ....loader import Value
from ....loader.datalog.syntax import Call, Const
from ...drawing import views
from ...drawing.style import Style
from ...paper.changes import TypingChange, VerdictChange
from ...runs.changes import JudgementChange, ReductionChange
from ...runs.run import Stage, unwrapped
from ...runs.text import shown
from ..laws.report import LawReport
from ..laws.text import assignments, law_json
from .question import Diff, LawChange, RuleChange

Change = TypeVar("Change")
_GAP = " (unknown where it is lacking: the rules leave out the case)"


@views.text.register
def text(result: Diff, style: Style) -> Iterator[str]:
    def section(
        part: str,
        title: str,
        changes: Sequence[Change],
        show: Callable[[Change, Style], Iterable[str]],
    ) -> Iterator[str]:
        if part in result.skipped:
            return
        if part not in result.searched:
            yield f"{title}: not reached."
        elif not changes:
            yield f"{title}: no change found up to size {result.size}."
        else:
            yield f"{title}:"
            yield from (f"  {line}" for change in changes for line in show(change, style))

    yield "Rules:" if result.rules else "Rules: no change."
    yield from (line for change in result.rules for line in _rule(change))
    yield from section("reductions", "Reduction", result.reductions, _reduction)
    yield from section("typings", "Typings", result.typings, _typing)
    yield from section("verdicts", "Verdicts", result.verdicts, _verdict)
    yield from section("laws", "Laws", result.laws, _law)


def _rule(change: RuleChange) -> Iterator[str]:
    for sign, clauses in (("-", change.removed), ("+", change.added)):
        yield from (f"  {sign} {line}" for clause in clauses for line in clause.splitlines())


def _reduction(change: ReductionChange, style: Style) -> Iterator[str]:
    def results(found: Iterable[tuple[Value, int]]) -> str:
        each = (_reduct(change, t, style) + f" at cost {k}" * change.of.priced for t, k in found)
        return " or ".join(each) or "none"

    before, after = results(change.before), results(change.after)
    yield (
        f"{change.relation} of {_subject(change, style)}: was {before}, is {after}"
        + _GAP * change.gap
    )


def _subject(change: ReductionChange, style: Style) -> str:
    return shown(Stage(change.term, change.of.subject), style)


def _reduct(change: ReductionChange, term: Value, style: Style) -> str:
    return shown(Stage(*unwrapped(change.of, term)), style)


def _typing(change: TypingChange | JudgementChange, style: Style) -> Iterator[str]:
    text = change.text(style) if isinstance(change, TypingChange) else _judgement(change, style)
    text += _GAP * (isinstance(change, JudgementChange) and change.gap)
    yield f"{'gained' if change.gained else 'lost':6}  {text}"


def _judgement(change: JudgementChange, style: Style) -> str:
    of, printer = change.of, style.printer
    arguments = ", ".join(map(printer.pattern, change.fact, of.sorts))
    notated = printer.atom(Call(of.name, tuple(map(Const, change.fact))))
    return style.elided(notated or f"{of.written}({arguments})")


def _typing_json(change: TypingChange | JudgementChange, style: Style) -> dict[str, Any]:
    if isinstance(change, TypingChange):
        return change.json(style)
    values = list(map(style.printer.value, change.fact, change.of.sorts))
    columns = zip(values, change.fact, change.of.modes[0], strict=True)
    subjects = (text for text, value, given in columns if given and value != ())
    return {
        "term": next(subjects, None),
        "relation": change.of.written,
        "judgement": _judgement(change, style),
        "columns": values,
        **({"gap": True} if change.gap else {}),
    }


def _verdict(change: VerdictChange, style: Style) -> Iterator[str]:
    pair = f"{style.term(change.left)} {style.words('⊑')} {style.term(change.right)}"
    yield f"{change.preorder:12}  {change.before} {style.words('→')} {change.after:7}  {pair}"


def _law(change: LawChange, style: Style) -> Iterator[str]:
    yield f"{change.name}: {_status(change.before)} {style.words('→')} {_status(change.after)}"
    if (law := change.after) and law.counterexample:
        yield f"  by {', '.join(assignments(law.counterexample, style))}"
    elif law and law.open_instance:
        yield f"  undecided on {', '.join(assignments(law.open_instance, style))}"
    elif law and not law.instances:
        yield "  no instance meets its premises"


def _status(law: LawReport | None) -> str:
    return law.status if law else "absent"


@views.json.register
def json(result: Diff, style: Style) -> dict[str, Any]:
    term = style.printer.term
    run = {law.name for law in result.tried if not law.remembered}

    def results(c: ReductionChange, found: Iterable[tuple[Value, int]]) -> list[dict[str, Any]]:
        return [{"term": _reduct(c, each, style), "cost": cost} for each, cost in found]

    return {
        "size": result.size,
        "searched": list(result.searched),
        "rules": [
            {"name": c.name, "removed": list(c.removed), "added": list(c.added)}
            for c in result.rules
        ],
        "reductions": [
            {
                "relation": c.relation,
                "term": _subject(c, style),
                "before": results(c, c.before),
                "after": results(c, c.after),
                **({"gap": True} if c.gap else {}),
            }
            for c in result.reductions
        ],
        "typings": [_typing_json(c, style) | {"gained": c.gained} for c in result.typings],
        "verdicts": [
            {
                "preorder": c.preorder,
                "left": term(c.left),
                "right": term(c.right),
                "before": c.before,
                "after": c.after,
            }
            for c in result.verdicts
        ],
        "laws": [
            {
                "name": c.name,
                "before": _status(c.before),
                "after": _status(c.after),
                "report": c.after and law_json(c.after, style),
            }
            for c in result.laws
        ],
        "remembered": sorted({law.name for law in result.tried} - run),
    }
