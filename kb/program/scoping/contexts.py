"""A context's productions as clauses, and from each of those a clause that splits and plugs.

eval_ap2:  eval(ap__1(V, E)) :- value(V), eval(E).
           eval__plug(ap__1(V, E), M, ap(V, T)) :- value(V), eval__plug(E, M, T).
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count

from ....loader.datalog.sorts import frame, unframed
from ....loader.datalog.syntax import (
    EMPTY_CONTEXT,
    Apply,
    Call,
    Clause,
    Context,
    Declaration,
    Literal,
    Pattern,
    Shape,
    Statement,
    Var,
)
from ....loader.errors import InputError, suggestion
from ..derived.clauses import clause, declaration
from ..patterns import inserted, variables
from ..program import Program, derives
from ..sorts import agree
from ..spellings import own_name
from ..unification import instantiate, opened
from .support import PLUG_MODES, helper, hidden

PLUG = "__plug"


def is_context(program: Program, predicate: str) -> bool:
    return predicate + PLUG in program.predicates


def declarations(program: Program, context: Context, predicate: str) -> Iterator[Declaration]:
    sort = program.sorts.contexts(context.sort)
    assert sort
    for mode in PLUG_MODES:
        columns = [sort, context.sort, context.sort]
        yield hidden(program, declaration(predicate + PLUG, columns, mode, ""))


def with_productions(program: Program, statements: Iterable[Statement]) -> Iterator[Statement]:
    for each in statements:
        yield from _productions(program, each) if isinstance(each, Context) else [each]


def _productions(program: Program, context: Context) -> Iterator[Clause]:
    """Named `eval_hole`, `eval_tap`, and `eval_ap1` and `eval_ap2` where a constructor has two."""
    every, seen = Counter(each.name for each in context.productions), Counter[str]()
    for production in context.productions:
        seen[top := production.name] += 1
        guards = list[Literal]()
        pattern, holes = _Production(program, context, guards).field(production, context.sort)
        if holes != 1:
            found = "none" if not holes else "more"
            message = f"a production has one field that is a context, and this has {found}"
            raise InputError(message, production.place)
        name = f"{context.name}_{top}{seen[top] if every[top] > 1 else ''}"
        made = clause(name, Call(context.name, (pattern,), production.place), guards)
        text = re.sub(r"__\d+\(", "(", made.origin.text)  # as a scoped file would write it
        yield replace(made, origin=replace(made.origin, place=production.place, text=text))


class _Production:
    def __init__(self, program: Program, context: Context, guards: list[Literal]) -> None:
        self.program, self.context, self.guards, self.numbers = program, context, guards, count(1)

    def field(self, written: Shape, sort: Shape) -> tuple[Pattern, int]:
        """What stands for a field, and how many holes it has."""
        program, written, whole = self.program, written.bare, self.context.sort
        name, place = written.name, written.place
        other = next((each for each in program.contexts if each.name == name), None)
        if not written.args and (other or name == EMPTY_CONTEXT):
            if not sort.bare == whole == (other or self.context).sort:
                message = f"wrong sort: the way to the hole is by fields of sort {whole}"
                raise InputError(f"{message}, and of contexts of that sort", place)
            return (self.guarded(written, "E") if other else Apply(name, (), place)), 1
        if constructor := program.sorts.constructor(sort, name, len(written.args)):
            parts = [self.field(*pair) for pair in zip(written.args, constructor.args, strict=True)]
            holes = [at for at, (_, holes) in enumerate(parts) for _ in range(holes)]
            functor = frame(name, holes[0]) if holes else name
            return Apply(functor, tuple(pattern for pattern, _ in parts), place), len(holes)
        named = replace(written, name=own_name(program, written))
        if agree(program, named, sort.bare) or str(written) == str(sort.bare):
            return Var(f"T{next(self.numbers)}"), 0
        guard = program.predicates.get(program.resolve(name))
        if written.args:
            known = [each.name for each in program.sorts.constructors(sort)]
            message = f"{sort.bare} has no constructor {name}/{len(written.args)}"
            raise InputError(message + suggestion(name, known), place)
        if named.name in program.sorts and not (guard and guard.arity == 1):
            raise InputError(f"wrong sort: this field is of sort {sort.bare}", place)
        return self.guarded(written, "V"), 0

    def guarded(self, guard: Shape, letter: str) -> Var:
        variable = Var(f"{letter}{next(self.numbers)}", guard.place)
        self.guards.append(Call(guard.name, (variable,), guard.place))
        return variable


def splitting(program: Program, production: Clause) -> Clause:
    """It has the production's name, so that whatever overrides the one overrides the other."""
    (context,), predicate = production.head.args, production.head.predicate
    whole = program.predicates[predicate + PLUG].sorts[-1]
    if not (derives(production) and whole):
        message = f"{predicate} is a context, so its clauses are productions"
        raise InputError(message, production.origin.place)
    inside, rest = inserted("M", 0, None), inserted("T", 0, None)
    blanks = (each.name for each in variables(context) if each.anonymous)
    context = instantiate(
        context, {name: inserted(f"U{i}", 0, None) for i, name in enumerate(blanks)}
    )
    body = list(production.body)

    def filled(pattern: Pattern) -> Pattern:
        if top := opened(pattern):
            if top.functor == EMPTY_CONTEXT:
                return inside
            name, at = unframed(top.functor)
            return Apply(name, (*top.args[:at], filled(top.args[at]), *top.args[at + 1 :]))
        at = _first(body, lambda c: c.args == (pattern,) and is_context(program, c.predicate))
        guard = body[at] if at is not None else None
        name = guard.predicate + PLUG if isinstance(guard, Call) else helper(program, "plug", whole)
        # A premise on the other fields comes first: it may spare the way down.
        body[:] = [
            *(each for each in body if each is not guard),
            Call(name, (pattern, inside, rest)),
        ]
        return rest

    head = Call(predicate + PLUG, (context, inside, filled(context)))
    split = {(c.predicate, c.args[0]) for c in body if isinstance(c, Call) and c.args}
    kept = (
        each
        for each in body
        if not (
            isinstance(each, Call) and each.args and (each.predicate + PLUG, *each.args) in split
        )
    )
    return Clause(head, tuple(kept), production.origin, production.name)


def _first(body: list[Literal], fits: Callable[[Call], bool]) -> int | None:
    return next((i for i, each in enumerate(body) if isinstance(each, Call) and fits(each)), None)
