"""Each law as a figure, and a refuted one with its counterexample."""

from collections.abc import Iterator

from ....loader.datalog.syntax import Const, Shape
from ...drawing import views
from ...drawing.figures.figure import Block, Display, Figure, Heading
from ...drawing.figures.literals import Literals, metavariable
from ...drawing.formulas import Formula, Token, operator
from ...drawing.style import Style, why_unknown
from ...publishing.setter import Setter
from ...result import or_default
from .report import Example, Laws
from .text import extent


@views.title.register
def _title(result: Laws) -> str:
    return result.laws[0].name if len(result.laws) == 1 else "Laws"


@views.figures.register
def _figures(result: Laws, style: Style) -> Iterator[Block]:
    literals = Literals(or_default(result.asked_of).program, style)
    for report in result.laws:
        law = literals.program.laws[report.name]
        setter = Setter(literals, [law])
        yield Heading(
            f"{report.name} {'holds' if report.status == 'holds' else f'is {report.status}'}"
        )
        yield Display((setter.law(law),))
        if example := report.counterexample:
            how = "found at random, and shrunk," if report.shrunk else "of the least size"
            yield f"A counterexample {how} meets the premises and not the conclusion:"
            denied = setter.counterexample(law, example.values, example.scopes)
            yield Display((denied,), _values(example, literals))
        elif example := report.open_instance:
            yield f"{extent(report).capitalize()}. For the one below: {why_unknown(report.cut_by)}."
            yield Display(tuple(map(Figure, _values(example, literals))))
        else:
            yield f"{extent(report).capitalize()}."


def _values(example: Example, literals: Literals) -> tuple[Formula, ...]:
    return tuple(
        (
            Token("name", metavariable(name, literals.style.ascii)),
            operator("="),
            *literals.pattern(Const(value), shape, example.scopes.get(name, ())),
        )
        for name, value in example.values.items()
        for sort in [example.sorts.get(name)]
        for shape in [Shape(sort) if sort and sort != "list" else None]
    )
