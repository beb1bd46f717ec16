"""The declared sorts as a grammar: their constructors, and what each field may hold."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ....loader.datalog.sorts import BUILT_IN
from ....loader.datalog.syntax import Shape
from ....loader.values import CONS, Struct, Value
from ..program import Program

TERM, LINEAR, MULTI, COLOUR = map(Shape, ("term", "linear", "multi", "colour"))
CALCULUS = (TERM, LINEAR, COLOUR)  # the sorts that a variant may add to
NIL = Shape("[]")
HOLE = Shape("hole", (Shape("list", (Shape("string"),)),))
VARIABLE = Shape("bound", (Shape("nat"),))


class Derived(NamedTuple):
    """A statement in the rule language, and the constructor that it is there for."""

    text: str
    constructor: Shape | None = None


def constructors(program: Program, sort: Shape) -> tuple[Shape, ...]:
    """A list has two, like any other sort. A built-in or open sort has none."""
    return program.sorts.constructors(sort)


def added(program: Program, sort: Shape) -> list[Shape]:
    """The constructors that the library's own rules were not written for."""
    return [
        each
        for each in constructors(program, sort)
        if not each.place or each.place.file not in program.library_files
    ]


def within(program: Program, *sorts: Shape) -> list[Shape]:
    """These sorts, and all that have constructors and may stand inside their values."""
    found = list(dict.fromkeys(sort.bare for sort in sorts if constructors(program, sort)))
    for sort in found:
        inside = added(program, sort) if sort == TERM else constructors(program, sort)
        for field in (f.bare for each in inside for f in each.args):
            if field not in found and constructors(program, field):
                found.append(field)
    return found


def sized(program: Program, constructor: Shape) -> list[int]:
    """The positions of the fields that have a size of their own."""
    return [i for i, f in enumerate(constructor.args) if f != COLOUR and constructors(program, f)]


def samples(sort: Shape) -> tuple[Value, Value]:
    """What stands for all the values of a sort with no constructors."""
    by_name = {"nat": (0, 1), "int": (0, 1), "number": (0, 1), "string": ("a", "b")}
    return by_name.get(sort.bare.name, (Struct("a"), Struct("b")))


def weight(program: Program, sort: Shape, constructor: Shape) -> int:
    """What a constructor adds to a value's size. In a type each counts, as an atom does."""
    structured = any(constructors(program, field) for field in constructor.args)
    return int(sort == LINEAR or (structured and sort != MULTI))


def has_variables(program: Program, sort: Shape) -> bool:
    return VARIABLE in constructors(program, sort)


def scoped_by(program: Program, sort: Shape) -> Shape | None:
    """The sort whose variables a binder around this one binds: itself, or the widest inside it."""
    if has_variables(program, sort):
        return sort.bare
    inside = [each for each in within(program, sort) if has_variables(program, each)]
    return max(inside, key=lambda each: len(within(program, each)), default=None)


def shares_scope(program: Program, sort: Shape, field: Shape) -> bool:
    """Whether a field sees the binders above its value. One sort's are not those of another."""
    return sort != LINEAR and scoped_by(program, field) == (scoped_by(program, sort) or sort)


def own_sorts(program: Program) -> list[Shape]:
    return [sort for sort in map(Shape, program.sorts) if is_own(program, sort)]


def is_own(program: Program, sort: Shape) -> bool:
    """Whether a sort, or that of a list's items, is neither built in nor the library's."""
    if sort.args or sort.name in BUILT_IN:
        return any(is_own(program, each) for each in sort.args)
    return not any(map(program.shipped, program.sort_origins.get(sort.name, ())))


def applied(constructor: Shape, args: Sequence[str]) -> str:
    if constructor.name == CONS:
        return f"[{args[0]}|{args[1]}]"
    return f"{constructor.name}({', '.join(args)})" if args else constructor.name


def numbered(letter: str, constructor: Shape) -> list[str]:
    """A variable for each field: T, or T1, T2, ..."""
    count = len(constructor.args)
    return [letter] if count == 1 else [f"{letter}{i}" for i in range(1, count + 1)]


def helper(predicate: str, *sorts: Shape) -> str:
    """The name under which a predicate goes through another sort: `shift__list_term`."""
    words = [word for sort in sorts for word in re.findall(r"\w+", str(sort.bare))]
    return f"{predicate}__{'_'.join(words)}"


def clause(rule: str, constructor: Shape, head: str, body: Sequence[str]) -> Derived:
    """Variables that it uses once are written `_`."""
    text = f"{head} :- {', '.join(body)}." if body else f"{head}."
    found = re.findall(r"\b[A-Z]\w*", text)
    text = re.sub(r"\b[A-Z]\w*", lambda m: m[0] if found.count(m[0]) > 1 else "_", text)
    name = {CONS: "cons", NIL.name: "nil"}.get(constructor.name, constructor.name)
    return Derived(f"{rule}_{name}: {text}", constructor)


def summed(*terms: str | int) -> str:
    return " + ".join(str(term) for term in terms if term) or "0"


def declaration(predicate: str, columns: Iterable[str], sort: Shape) -> Derived:
    return Derived(f"% Derived for the sort {sort}.\n.decl {predicate}({', '.join(columns)})")
