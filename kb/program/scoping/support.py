"""The predicates that scoped rules are translated to, for each sort that needs them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....loader.datalog.sorts import BOUND, FREE, is_in_list, unframed
from ....loader.datalog.syntax import (
    Apply,
    Call,
    Comparison,
    Const,
    Declaration,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Statement,
    Var,
)
from ....loader.values import CONS
from ..derived import instances
from ..derived.clauses import applied, binders_of, clause, declaration, numbered, summed
from ..derived.signature import is_own
from ..derived.walks import instance_name, spelt
from ..patterns import map_calls, map_patterns
from ..program import Program
from ..unification import mentions, opened
from . import rows

MOVED, SUMMED, ENTERED, RAISED = "moved", "summed", "entered", "raised"
LISTED, BESIDE = "listed_in", "listed_beside"
_ADDITIVE = (SUMMED, ENTERED, RAISED, LISTED, BESIDE)
PLUG_MODES = ((True, True, False), (False, False, True), (True, False, True), (False, True, True))
_NAT, _ZERO = Shape("nat"), Const(0)


def is_on(program: Program) -> bool:
    """Whether a file has used a scoped form. Until one has, nothing is derived for them."""
    return MOVED in program.generic


def switch_on(program: Program) -> None:
    shipped = (each for each in program.clauses if program.shipped(each.origin))
    program.generic[MOVED] = tuple(each for each in shipped if each.head.predicate == MOVED)


def helper(program: Program, stem: str, *sorts: Shape) -> str:
    return f"{stem}__{spelt(program, *sorts)}"


def hidden(program: Program, declared: Declaration) -> Declaration:
    """Explanations hide a predicate by the file that declares it."""
    place = program.predicates[MOVED].origin.place
    return replace(declared, origin=replace(declared.origin, place=place))


def is_support(program: Program, predicate: str) -> bool:
    files = (program.predicates[each].origin.place.file for each in (predicate, MOVED))
    return len(set(files)) == 1


def bound_by(program: Program, sort: Shape) -> list[Shape]:
    """The sorts of the variables that an ordered environment lists, or that a context can bind."""
    sorts = program.sorts
    if sorts.is_telescope(sort):
        return list(dict.fromkeys(entry.args[0] for entry in sorts.entries(sort)))
    fields = (f for each in sorts.constructors(sort) for f in each.args if f.bare == sort)
    return list(dict.fromkeys(each for field in fields for each in sorts.binds(field)))


def moving(program: Program, root: Shape, sort: Shape, *args: Pattern) -> Call:
    return Call(instance_name(program, MOVED, root, sort.bare), args)


def with_support(program: Program, derived: Sequence[Statement]) -> Iterator[Statement]:
    """The derived statements, and those that only scoped rules call."""
    for each in derived:
        ours = isinstance(each, Declaration) and each.predicate.startswith(f"{MOVED}__")
        yield hidden(program, each) if ours and isinstance(each, Declaration) else each
    for each in _statements(program):
        yield hidden(program, each) if isinstance(each, Declaration) else each


def _statements(program: Program) -> Iterator[Statement]:
    sorts = program.sorts
    for sort in (each for each in map(Shape, sorts) if is_own(program, each)):
        if sorts.has_variables(sort):
            yield from _variables(program, sort)
        if whole := sorts.filled(sort):
            yield from _plugging(program, sort, whole)
            yield from _plugging(program, sort, sort)
            yield from _context_binders(program, sort)
        elif sorts.is_telescope(sort):
            yield from _telescope(program, sort)
        elif sorts.entries(sort):
            yield from _additive(program, sort)


def _declared(name: str, sorts: Sequence[Shape], *modes: Sequence[bool]) -> Iterator[Declaration]:
    return (declaration(name, sorts, mode, "Derived for scoped rules.") for mode in modes)


def _variables(program: Program, sort: Shape) -> Iterator[Statement]:
    name = helper(program, "variable", sort)
    yield from _declared(name, [sort], [True])
    for each in (BOUND, FREE):
        if each in program.sorts.constructors(sort):
            yield clause(None, Call(name, (Apply(each.name, (Var("X"),)),)))


def _frames(program: Program, sort: Shape) -> Iterator[tuple[Shape, int, list[Var]]]:
    for each in program.sorts.constructors(sort)[1:]:
        yield each, unframed(each.name)[1], numbered("T", each)


def around(framed: Apply, inside: Pattern, items: Var) -> tuple[Apply, list[Literal]]:
    """A frame with a term in place of its context, and what joins a list's `items` around that."""
    (name, at), args, joined = unframed(framed.functor), framed.args, list[Literal]()
    if is_in_list(framed.functor):
        *args, before, after = args
        joined.append(Call("append", (before, Apply(CONS, (inside, after)), items)))
    return Apply(name, (*args[:at], items if joined else inside, *args[at + 1 :])), joined


def _plugging(program: Program, sort: Shape, whole: Shape) -> Iterator[Statement]:
    """With a term, or with another context if that is the `whole`."""
    name, inside, rest = helper(program, "plug", whole), Var("M"), Var("U")
    yield from _declared(name, [sort, whole, whole], *PLUG_MODES)
    yield clause(
        None, Call(name, (applied(program.sorts.constructors(sort)[0], ()), *[inside] * 2))
    )
    for frame, at, fields in _frames(program, sort):
        framed, joined = Apply(frame.name, tuple(fields)), list[Literal]()
        if whole == sort:
            filled = replace(framed, args=(*fields[:at], rest, *fields[at + 1 :]))
        else:
            filled, joined = around(framed, rest, Var("Items"))
        head = Call(name, (framed, inside, filled))
        yield clause(None, head, [*joined, Call(name, (fields[at], inside, rest))])


def _context_binders(program: Program, sort: Shape) -> Iterator[Statement]:
    for root in bound_by(program, sort):
        name, count = helper(program, "binders", root, sort), Var("N")
        yield from _declared(name, [sort, _NAT], [True, False])
        yield clause(None, Call(name, (applied(program.sorts.constructors(sort)[0], ()), _ZERO)))
        for frame, at, fields in _frames(program, sort):
            more = binders_of(program.sorts, frame.args[at], root, length := Var("Count"))
            body = [Call(name, (fields[at], count))]
            if length in more:
                body.append(Call("length", (fields[program.sorts.counter(frame) or 0], length)))
            yield clause(None, Call(name, (applied(frame, fields), summed(count, *more))), body)


def _telescope(program: Program, sort: Shape) -> Iterator[Statement]:
    entries, rest, count = program.sorts.entries(sort), Var("G"), Var("N")
    for root in bound_by(program, sort):
        name = helper(program, "binders", root, sort)
        yield from _declared(name, [sort, _NAT], [True, False])
        yield clause(None, Call(name, (Const(()), _ZERO)))
        for entry in entries:
            listed = Apply(CONS, (_stored(entry, "S"), rest))
            head = Call(name, (listed, summed(count, int(entry.args[0] == root))))
            yield clause(None, head, [Call(name, (rest, count))])
    for entry in entries:
        yield from _finding(program, sort, entry)
        yield from rows.push(program, sort, entry) if rows.has_rows(program.sorts) else ()


def _stored(entry: Shape, letter: str) -> Apply:
    return Apply(entry.name, tuple(Var(f"{letter}{i}") for i in range(1, len(entry.args))))


def _finding(program: Program, sort: Shape, wanted: Shape) -> Iterator[Statement]:
    """`has(G, I, T)`: the variable I has the entry `has(T)`, where T is brought under all of G."""
    name, (root, *fields) = helper(program, wanted.name, sort), wanted.args
    outputs = [False] * len(fields)
    columns = [sort, _NAT, *(each.bare for each in fields)]
    yield from _declared(name, columns, [True, True, *outputs], [True, False, *outputs])
    rest, index, inner, found = Var("G"), Var("I"), Var("J"), _stored(wanted, "T")

    def past(entry: Shape, first: Apply, at: Pattern, *body: Literal) -> Statement:
        results, moves, passed = list(found.args), list[Literal](), entry.args[0]
        for i, field in enumerate(fields):
            if passed in program.sorts.variables_in(field):
                results[i], how = Var(f"U{i + 1}"), Apply("past", (Const(1),))
                moves.append(moving(program, passed, field, found.args[i], _ZERO, how, results[i]))
        return clause(None, Call(name, (Apply(CONS, (first, rest)), at, *results)), [*body, *moves])

    yield past(wanted, found, _ZERO)
    for entry in program.sorts.entries(sort):
        first, further = _stored(entry, "S"), Call(name, (rest, inner, *found.args))
        if entry.args[0] != root:
            yield past(entry, first, inner, further)
            continue
        down = Comparison("=", inner, Operation("-", index, Const(1)))
        yield past(entry, first, index, Given(index), Comparison(">", index, _ZERO), down, further)
        up = Comparison("=", index, summed(inner, 1))
        yield past(entry, first, index, Not((Given(index),)), further, up)


def _additive(program: Program, sort: Shape) -> Iterator[Statement]:
    (entry,) = program.sorts.entries(sort)
    key, items = entry.args
    home, multiset = program.predicates[ENTERED].sorts[:2]
    (written,) = program.sorts.entries(home or sort)
    if not program.sorts.has_variables(key):
        return
    names = {each: helper(program, each, sort) for each in _ADDITIVE}
    sums = instances.instances(program, "multi_sum")
    names["multi_sum"] = next(each.name for each in sums if each.sort == items)

    def ours(pattern: Pattern) -> Pattern:
        if not (top := opened(pattern)):
            return pattern
        functor = entry.name if top.functor == written.name else top.functor
        return Apply(functor, tuple(map(ours, top.args)))

    for template in _ADDITIVE:
        about = program.predicates[template]
        columns = [{multiset: items, home: sort}.get(each, key) for each in about.sorts]
        yield from _declared(names[template], columns, *about.modes)
        for each in (each for each in program.clauses if each.head.predicate == template):
            if program.sorts.has_free_variables(key) or not mentions(each.head.args, FREE):
                literals = map_patterns((each.head, *each.body), ours)
                head, *body = map_calls(
                    literals, lambda c: replace(c, predicate=names.get(c.predicate, c.predicate))
                )
                assert isinstance(head, Call)
                yield clause(None, head, body, keeps_order=True)
