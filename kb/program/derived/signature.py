"""Whose sorts and constructors are whose: the library's, or a user's."""

from ....loader.datalog.sorts import BUILT_IN
from ....loader.datalog.syntax import Shape
from ..program import Program

HOLE = Shape("hole", (Shape("list", (Shape("string"),)),))


def added(program: Program, sort: Shape) -> list[Shape]:
    """The constructors that the library's own rules were not written for."""
    return [
        each
        for each in program.sorts.constructors(sort)
        if not each.place or each.place.file not in program.library_files
    ]


def own_sorts(program: Program) -> list[Shape]:
    return [sort for sort in map(Shape, program.sorts) if is_own(program, sort)]


def is_own(program: Program, sort: Shape) -> bool:
    """Whether a sort, or that of a list's items, is neither built in nor the library's."""
    if sort.args or sort.name in BUILT_IN:
        return any(is_own(program, each) for each in sort.args)
    return not any(map(program.shipped, program.sort_origins.get(sort.name, ())))
