"""`substitute` and `shift` on a user's own sort mean the clauses that were derived for it."""

from contextlib import suppress
from dataclasses import replace

from ....loader import InputError, Reader
from ....loader.datalog.syntax import Aggregate, Call, Literal, Not, Pattern, Shape
from ..patterns import calls, map_calls
from ..program import Program
from ..sorts import SortCheck
from .inference import Range, sort_of, variable_sorts
from .signature import TERM, has_variables, own_sorts, scoped_by
from .walks import SHIFT, SUBSTITUTE, Walker

_WALKS = {walk.predicate: walk for walk in (SUBSTITUTE, SHIFT)}


def at_their_sorts(
    program: Program, reader: Reader, body: tuple[Literal, ...], goal: bool = False
) -> tuple[Literal, ...]:
    """Each call is resolved by its arguments. One that they leave open stays the library's."""
    if not any(_is_open(call) for call, _ in calls(body)):
        return body
    if not (roots := [sort for sort in own_sorts(program) if has_variables(program, sort)]):
        return body
    check = SortCheck(program, reader.but(note=lambda _: None), goal)

    def resolved(call: Call, known: dict[str, Range]) -> Call:
        if not _is_open(call):
            return call
        walked, _, put, result = call.args
        for sort in (TERM, *own_sorts(program)):
            for root in dict.fromkeys((scoped_by(program, sort), *roots)):
                name = root and Walker(program, root).name(_WALKS[call.predicate], sort)
                columns = [(walked, sort), (result, sort)]
                columns += [(put, root)] if root and call.predicate == SUBSTITUTE.predicate else []
                if name in program.predicates and all(fits(*each, known) for each in columns):
                    return replace(call, predicate=name)
        return call

    def fits(arg: Pattern, sort: Shape, known: dict[str, Range]) -> bool:
        if found := sort_of(program, arg, known):
            return found == sort
        try:
            check.local().pattern(arg, sort, "")
        except InputError:
            return False
        return True

    # One call may tell the sort of the next.
    for _ in range(sum(_is_open(call) for call, _ in calls(body))):
        others = _without_open(body)
        with suppress(InputError):  # it is raised again, once the whole body is checked
            others = check.local().body(others)
        known = variable_sorts(program, others)
        before, body = body, map_calls(body, lambda call, known=known: resolved(call, known))
        if body == before:
            break
    return body


def _is_open(call: Call) -> bool:
    return call.predicate in _WALKS and len(call.args) == 4


def _without_open(body: tuple[Literal, ...]) -> tuple[Literal, ...]:
    return tuple(
        replace(each, body=_without_open(each.body)) if isinstance(each, Not | Aggregate) else each
        for each in body
        if not (isinstance(each, Call) and _is_open(each))
    )
