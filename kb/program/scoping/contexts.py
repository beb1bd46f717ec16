"""A context's productions, as clauses of its predicate."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from ....loader.datalog.sorts import frame, is_in_list
from ....loader.datalog.syntax import (
    EMPTY_CONTEXT,
    Apply,
    Call,
    Clause,
    Context,
    Each,
    Literal,
    Pattern,
    Shape,
    Statement,
    Var,
    Walked,
)
from ....loader.errors import InputError, suggestion
from ..derived.clauses import clause
from ..program import Program
from ..sorts import agree
from ..spellings import own_name
from .sorting import nodes_in


def with_productions(program: Program, statements: Iterable[Statement]) -> Iterator[Statement]:
    for each in statements:
        yield each
        yield from _productions(program, each) if isinstance(each, Context) else ()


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
        if any(is_in_list(each.functor) for each in nodes_in(pattern)):
            text = f"{name}: {context.name}({production})."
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
            if at_item := self.with_item(written, constructor):
                return at_item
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

    def with_item(self, written: Shape, constructor: Shape) -> tuple[Pattern, int] | None:
        """`tuple(list(value, eval, ex))` has values before the context. `list(eval)` has any."""
        sorts, whole = self.program.sorts, self.context.sort
        contexts = {each.name for each in self.program.contexts}
        for at, field in enumerate(written.args):
            if field.name != "list" or (
                len(field.args) == 1 and str(field.args[0]) not in contexts
            ):
                continue
            if len(field.args) not in (1, 3):
                message = "write the items before the context, the context, and those after it"
                raise InputError(f"{message}, as in list(value, eval, {whole})", field.place)
            name, arity = frame(written.name, at, in_list=True), len(written.args) + 2
            if not sorts.constructor(sorts.contexts(whole) or whole, name, arity):
                message = f"a hole can be in a list({whole}) with no binders over it or from it"
                raise InputError(f"{message}, and this is not one", field.place)
            before, item, after = (
                list(field.args) if field.args[1:] else [whole, *field.args, whole]
            )
            pairs = [*zip(written.args, constructor.args, strict=True)]
            parts = [self.field(*pair) for pair in (*pairs[:at], (item, whole), *pairs[at + 1 :])]
            args = (*(part for part, _ in parts), self.items(before), self.items(after))
            return Apply(name, args, written.place), parts[at][1] * sum(n for _, n in parts)
        return None

    def items(self, written: Shape) -> Var:
        inner = _Production(self.program, self.context, [])
        inner.numbers = self.numbers
        item, holes = inner.field(written, self.context.sort)
        if holes:
            raise InputError("only the middle of the three is a context", written.place)
        every = Var(f"{'V' if inner.guards else 'T'}s{next(self.numbers)}", written.place)
        if inner.guards or not isinstance(item, Var):
            self.guards.append(Each((Walked(item, every),), tuple(inner.guards), written.place))
        return every

    def guarded(self, guard: Shape, letter: str) -> Var:
        variable = Var(f"{letter}{next(self.numbers)}", guard.place)
        self.guards.append(Call(guard.name, (variable,), guard.place))
        return variable
