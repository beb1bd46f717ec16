"""What is `.generic` is written once, for one sort, and derived for every other of its kind.

A generic walk has an instance for each sort of variables and each sort that can hold them. Any
other generic predicate is on a collection, and has one for each collection of the same kind.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ....loader.datalog.sorts import BOUND
from ....loader.datalog.syntax import Apply, Call, Clause, Const, Shape, Statement, Var
from ....loader.values import CONS
from ..patterns import map_calls
from ..program import Program, derives
from ..unification import is_made_by
from .clauses import clause, declaration, summed
from .signature import added, own_sorts
from .walks import WAYS, Walker, column, instance_name, root_of, spelt

_SUBSTITUTE, _AT_ONCE = "substitute", "__at_once"


class Instance(NamedTuple):
    """`root` is the sort whose variables a walk is about."""

    name: str
    sort: Shape
    root: Shape | None = None


def in_use(program: Program) -> list[Shape]:
    """The sorts that a user has declared, added to or given a column, and those within them."""
    grown = [sort for sort in map(Shape, program.sorts) if _has_grown(program, sort)]
    columns = [
        sort
        for about in program.predicates.values()
        if about.declared and not about.library
        for sort in about.sorts
        if sort and program.sorts.collection(sort)
    ]
    return program.sorts.within(*own_sorts(program), *grown, *columns)


def _has_grown(program: Program, sort: Shape) -> bool:
    return not program.sorts.collection(sort) and bool(added(program, sort))


def instances(program: Program, predicate: str) -> list[Instance]:
    """The predicate's own comes first. A sort's own variables come before the others in it."""
    sorts, used = program.sorts, in_use(program)
    if predicate not in program.walks:
        home = _home(program, predicate)
        kind = (sorts.collection(home) or home).name
        like = [s for s in used if (found := sorts.collection(s)) and found.name == kind]
        others = [s for s in dict.fromkeys((*like, Shape(kind, (Shape("any"),)))) if s != home]
        named = (Instance(f"{predicate}__{spelt(program, sort)}", sort) for sort in others)
        return [Instance(predicate, home), *named]
    plain = list(dict.fromkeys((root_of(program, program.walks[predicate]), *used)))
    lists = [Shape("list", (sort,)) for sort in plain if not sorts.collection(sort)]
    single = [
        Instance(instance_name(program, predicate, root, sort), sort, root)
        for sort in dict.fromkeys((*plain, *lists))
        for root in sorts.variables_in(sort)
    ]
    fields = (f for sort in used for each in sorts.constructors(sort) for f in each.args)
    listed = {sorts.binds(field)[field.many] for field in fields if field.many is not None}
    several = (each for each in single if predicate == _SUBSTITUTE and each.root in listed)
    return [*single, *(each._replace(name=simultaneous(each.name)) for each in several)]


def simultaneous(name: str) -> str:
    """The instance of `substitute` that takes a list of values, for the variables of `binders`."""
    return name + _AT_ONCE


def _at_once(program: Program, instance: Instance) -> Iterator[Statement]:
    """The first value is for the outermost variable."""
    name, sort, values = (
        instance.name,
        instance.sort,
        Shape("list", (instance.root or instance.sort,)),
    )
    m, n, v, vs, k, part, result = map(Var, ("M", "N", "V", "Vs", "K", "M1", "R"))
    about = declaration(name, (sort, Shape("nat"), values, sort), (True, True, True, False), "")
    yield replace(about, origin=program.predicates[_SUBSTITUTE].origin)
    yield clause(None, Call(name, (m, n, Const(()), m)))
    first = Call(name.removesuffix(_AT_ONCE), (m, summed(n, k), v, part))
    body = [Call("length", (vs, k)), first, Call(name, (part, n, vs, result))]
    yield clause(None, Call(name, (m, n, Apply(CONS, (v, vs)), result)), body)


def statements(program: Program, predicate: str) -> Iterator[Statement]:
    every = instances(program, predicate)
    if not (walk := program.walks.get(predicate)):
        for each in every[1:]:
            yield from _on_collection(program, predicate, each)
        return
    for each in (each for each in every if each.name.endswith(_AT_ONCE)):
        yield from _at_once(program, each)
    at = column(walk, *WAYS) or 0
    cases = [each for each in program.generic[predicate] if is_made_by(each.head.args[at], BOUND)]
    for root in dict.fromkeys(each.root for each in every if each.root):
        walker = Walker(program, walk, root)
        yield from walker.statements(each.sort for each in every if each.root == root)

        def aimed(name: str, root: Shape = root) -> str:
            return instance_name(program, name, root, root) if name in program.generic else name

        for case in () if walker.at_home else cases:
            name = case.name and case.name.replace(walk.name or "", walker.stem(root), 1)
            yield _copy(case, name, aimed)


def _home(program: Program, predicate: str) -> Shape:
    return next(filter(None, program.predicates[predicate].sorts))


def _on_collection(program: Program, predicate: str, instance: Instance) -> Iterator[Statement]:
    about, home = program.predicates[predicate], _home(program, predicate)
    sorts = [instance.sort if sort == home else sort or Shape("any") for sort in about.sorts]
    for mode in about.modes:
        # Explanations fold a predicate by the file that declares it.
        yield replace(declaration(instance.name, sorts, mode, ""), origin=about.origin)
    for each in filter(derives, program.generic[predicate]):
        yield _copy(each, None, lambda name: instance.name if name == predicate else name)


def _copy(original: Clause, name: str | None, aimed: Callable[[str], str]) -> Clause:
    head, *body = map_calls(
        (original.head, *original.body), lambda call: replace(call, predicate=aimed(call.predicate))
    )
    assert isinstance(head, Call)
    return clause(name, head, body, keeps_order=True)
