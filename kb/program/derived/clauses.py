"""Writing derived statements as syntax trees. Each gets the text that `rules` lists it by."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import count

from ....loader import Place, Printer, show_body, show_literal
from ....loader.datalog.sorts import NIL, Sorts
from ....loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Const,
    Declaration,
    Literal,
    Operation,
    Origin,
    Pattern,
    Shape,
    Var,
)
from ....loader.values import CONS
from ..patterns import all_patterns, map_patterns, variables
from ..program import DERIVED
from ..unification import instantiate


def applied(constructor: Shape, args: Sequence[Pattern]) -> Pattern:
    return instantiate(Apply(constructor.name, tuple(args)), {})


def numbered(letter: str, constructor: Shape) -> list[Var]:
    """A variable for each field: T, or T1, T2, ..."""
    if len(constructor.args) == 1:
        return [Var(letter)]
    return [Var(f"{letter}{i}") for i in range(1, len(constructor.args) + 1)]


def summed(*terms: Pattern | int) -> Pattern:
    parts = [Const(term) if isinstance(term, int) else term for term in terms if term != 0]
    return reduce(lambda left, right: Operation("+", left, right), parts) if parts else Const(0)


def binders_of(sorts: Sorts, field: Shape, sort: Shape, count: Pattern) -> list[Pattern | int]:
    """What adds up to a field's variables of one sort, if its `binders` bind `count` of them."""
    single = sorts.binds(field, 0).count(sort)
    return [single, count] if sorts.binds(field).count(sort) > single else [single]


def rule_name(stem: str, constructor: Shape) -> str:
    """`subst_pair`: a derived rule is named after the constructor that it is there for."""
    return f"{stem}_{ {CONS: 'cons', NIL.name: 'nil'}.get(constructor.name, constructor.name) }"


def clause(
    name: str | None,
    head: Call,
    body: Iterable[Literal] = (),
    *,
    subject: Shape | None = None,
    unknown_by: str | None = None,
    keeps_order: bool = False,
) -> Clause:
    """A variable that is used once becomes `_`."""
    literals = (head, *body)
    uses, blanks = Counter(variables(*all_patterns(literals))), count()
    once = {v.name: Var(f"_#{next(blanks)}") for v, times in uses.items() if times == 1}
    first, *rest = map_patterns(literals, lambda pattern: instantiate(pattern, once))
    assert isinstance(first, Call)
    show = Printer(ascii=True).pattern
    text = show_literal(first, show)
    text = f"unknown {text} by {unknown_by}" if unknown_by else text
    text = f"{name}: " * bool(name) + text + f" :- {show_body(rest, show)}" * bool(rest) + "."
    return Clause(
        first,
        tuple(rest),
        _origin(text),
        name,
        unknown_by=unknown_by,
        subject=subject,
        keeps_order=keeps_order,
    )


def declaration(
    predicate: str, sorts: Sequence[Shape], given: Sequence[bool], comment: str
) -> Declaration:
    columns = ", ".join(f"{'-+'[sign]}{sort}" for sort, sign in zip(sorts, given, strict=True))
    origin = _origin(f".decl {predicate}({columns})", comment)
    return Declaration(predicate, tuple(sorts), tuple(given), origin)


def _origin(text: str, comment: str = "") -> Origin:
    return Origin(Place(DERIVED, 1, 1, text), text, comment)
