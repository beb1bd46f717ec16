"""The values of a size, the size of a value, and the contexts that a new constructor makes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....loader.datalog.sorts import BOUND
from ....loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Declaration,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ....loader.values import CONS
from ..program import Predicate, Program
from .clauses import applied, clause, declaration, numbered, rule_name, summed
from .grammar import ABOVE, BESIDE, BINDERS, SIZE, VALUE, Declared, Grammar, Production, samples
from .listing import EMPTY, ZERO, Listing, Slot, helper

N, B, NAMES, NAT = Var("N"), Var("B"), Var("Names"), Shape("nat")


def statements(program: Program) -> Iterator[Clause | Declaration]:
    """What the library's enumerators need to know of the constructors that a user has added."""
    grammar, listed = Grammar(program), list[Shape]()
    new = [(each, it) for each in grammar.declared.values() for it in grammar.added(each.sort)]
    for declared, production in new:
        yield from _extended(grammar, listed, declared, production)
        yield from _sampled(grammar, declared, production)
    for declared in grammar.contexts:
        for production in grammar.added(declared.sort):
            yield from _contexts(grammar, listed, declared, production)
    yield from derived(grammar, listed)
    measured = [(each.sort, production) for each, production in new if each.measure]
    for sort in grammar.within(*(field for _, it in measured for field in it.constructor.args)):
        if sort not in grammar.declared:
            yield declaration(helper("size", sort), [sort, NAT], [True, False], _about(sort))
            measured += [(sort, each) for each in grammar.productions(sort).values()]
    yield from (_size(grammar, *each) for each in measured)


def derived(grammar: Grammar, listed: list[Shape]) -> Iterator[Clause | Declaration]:
    """The enumerators of these sorts, and of those that they call for."""
    for sort in listed:
        variables = grammar.sorts.variables_in(sort)
        counts = [B] if len(variables) == 1 else [Var(f"B{i + 1}") for i in range(len(variables))]
        columns = [NAT] * (1 + max(len(counts), 1)) + [it for it, _ in grammar.settings.values()]
        for given in (False, True):
            mode = [True] * len(columns) + [given]
            yield declaration(helper("values", sort), [*columns, sort], mode, _about(sort))
        declared, scope = grammar.declared.get(sort), dict(zip(variables, counts, strict=True))
        for production in grammar.productions(sort).values():
            name = rule_name(declared.stem if declared else "enum", production.constructor)
            listing, slot = _start(grammar, listed, [*grammar.settings], production, sort, scope)
            for value, body in _made(listing, production, slot):
                head = listing.derived(slot, value)
                yield clause(name, head, body, subject=production.constructor)


def lacking(
    grammar: Grammar, listed: list[Shape], more: Iterable[Clause | Declaration] = ()
) -> tuple[dict[str, Predicate], list[Clause]]:
    """What the program does not have yet of these sorts' enumerators, and of `more` helpers."""
    program, predicates, clauses = grammar.program, dict[str, Predicate](), list[Clause]()
    for statement in dict.fromkeys((*more, *derived(grammar, listed))):
        match statement:
            case Declaration(name, sorts, mode, origin) if name not in program.predicates:
                modes = (*(predicates[name].modes if name in predicates else ()), mode)
                predicates[name] = Predicate(
                    name, (None,) * len(sorts), modes, origin, generates=True
                )
            case Clause(head, name=name):
                new = head.predicate in predicates or program.predicates[head.predicate].stands_for
                if new and (name not in program.removed or str(name).startswith("enum_")):
                    clauses.append(replace(statement, name=None))
    return predicates, clauses


def _about(sort: Shape) -> str:
    return f"Derived for the sort {sort}."


def _start(
    grammar: Grammar,
    listed: list[Shape],
    passed: Sequence[Pattern],
    production: Production,
    sort: Shape,
    scope: dict[Shape, Var],
) -> tuple[Listing, Slot]:
    """For one clause: its variables, and the slot that its head stands for."""
    size = N if production.sized else Const(production.weight)
    return Listing(grammar, listed, passed, "N"), Slot(sort, size, scope)


def _made(
    listing: Listing, production: Production, slot: Slot
) -> Iterator[tuple[Pattern, list[Literal]]]:
    """The values that a constructor makes in a slot, as patterns with their premises."""
    constructor, kind = production.constructor, listing.grammar.kind(slot.sort)
    value = applied(constructor, fields := numbered("T", constructor))
    body, inner = listing.shares(production, slot, fields)
    body += listing.taken()
    if constructor == BOUND:
        yield value, [listing.index(slot, *fields)]
    elif listing.grammar.is_named_leaf(slot.sort, constructor):
        yield value, [listing.values(slot._replace(scope={}), value)]
    elif fields and kind == "telescope":  # the earlier entries first, as they say what is in scope
        yield value, [*body, *map(listing.values, inner[::-1], fields[::-1])]
    elif not fields or kind in (None, "list"):
        yield value, [*body, *map(listing.values, inner, fields)]
    elif kind == "additive":
        for entry, premises in _entries(listing, inner[0], fields[1]):
            rest = listing.values(inner[1], fields[1])
            yield applied(constructor, [entry, fields[1]]), [*body, rest, *premises]
    else:
        ascends = Call("ascends", (Const(int(kind == "set")), *fields))
        yield value, [*body, *map(listing.values, inner, fields), ascends]


def _entries(listing: Listing, slot: Slot, rest: Var) -> Iterator[tuple[Pattern, list[Literal]]]:
    """The entries that can stand before the rest of an additive collection."""
    grammar, key, items, later = listing.grammar, Var("K"), Var("M"), Var("K1")
    for production in grammar.productions(slot.sort).values():
        entry = production.constructor
        shares, (keys, inner) = listing.shares(production, slot, (key, items))
        variables = [
            [
                Comparison("=", keys.size, ZERO),
                listing.index(keys, Var("X"))
                if each == BOUND
                else Call("member", (Var("X"), Const(samples(*each.args)))),
                Comparison("=", key, applied(each, [Var("X")])),
            ]
            for each in grammar.keys(entry)
        ]
        following = Apply(CONS, (applied(entry, [later, Var("M1")]), Var("Rest")))
        for keyed in variables or [[listing.values(keys, key)]]:
            body = [*shares, *keyed, listing.values(inner, items), Comparison("!=", items, EMPTY)]
            yield applied(entry, [key, items]), [Comparison("=", rest, EMPTY), *body]
            before = [Comparison("=", rest, following), *body, Comparison("<", key, later)]
            yield applied(entry, [key, items]), before


def _extended(
    grammar: Grammar, listed: list[Shape], declared: Declared, production: Production
) -> Iterator[Clause]:
    sort, head, constructor = declared.sort, declared.head, production.constructor
    scope = {sort: B} if BINDERS in head.args else {}
    listing, slot = _start(grammar, listed, head.args, production, sort, scope)
    if grammar.has_size(sort):
        ((value, body),) = _made(listing, production, slot)
    else:  # all are listed at once, so only the least values may stand inside one
        value = applied(constructor, fields := numbered("T", constructor))
        first = applied(grammar.sorts.constructors(sort)[0], ())
        body = [
            Comparison("=", part, first) if field == sort else _least(listing, field, part)
            for field, part in zip(constructor.args, fields, strict=True)
        ]
    head = listing.filled(head, {SIZE: slot.size, BINDERS: B, VALUE: value})
    yield clause(rule_name(declared.stem, constructor), head, body, subject=constructor)


def _least(listing: Listing, field: Shape, value: Pattern) -> Call:
    return listing.values(Slot(field.bare, Const(listing.grammar.least(field)), {}), value)


def _sampled(grammar: Grammar, declared: Declared, production: Production) -> Iterator[Clause]:
    """Two samples stand for all numbers or strings, so a list that has them is not the whole."""
    inside = (s for s in grammar.within(*production.constructor.args) if s not in grammar.declared)
    holders = [production, *(it for sort in inside for it in grammar.productions(sort).values())]
    fields = (field for it in holders if it.constructor != BOUND for field in it.constructor.args)
    if not all(map(grammar.productions, fields)):
        head = Call(
            declared.head.predicate, tuple(N if a == SIZE else a for a in declared.head.args)
        )
        guard = [Comparison(">=", N, Const(production.weight))] * (N in head.args)
        yield clause(None, head, guard, unknown_by="method")


def _size(grammar: Grammar, sort: Shape, production: Production) -> Clause:
    def measured(sort: Shape, value: Pattern, size: Pattern) -> Call:
        measure = sort.bare in grammar.declared and grammar.declared[sort.bare].measure
        return Call(measure.predicate if measure else helper("size", sort), (value, size))

    constructor, weight, sized = production
    fields, sizes = numbered("T", constructor), numbered("N", constructor)
    head = measured(sort, applied(constructor, fields), summed(*(sizes[i] for i in sized), weight))
    body = [measured(constructor.args[i], fields[i], sizes[i]) for i in sized]
    return clause(rule_name("size", constructor), head, body, subject=constructor)


def _contexts(
    grammar: Grammar, listed: list[Shape], declared: Declared, production: Production
) -> Iterator[Clause]:
    """With the hole in each field in turn. Beside it is any value, or what the library says."""
    sort, constructor, beside = declared.sort, production.constructor, declared.having(BESIDE)
    fields = numbered("T", constructor)
    # A hole records the names of the binders above it, so their number has to be known.
    for hole in (i for i, f in enumerate(constructor.args) if f.bare == sort and f.many is None):
        listing, slot = _start(grammar, listed, (), production, sort, {sort: B})
        # Where the library fills the other fields, only the constructors above the hole count.
        counted = production._replace(sized=(hole,)) if beside else production
        body, inner = listing.shares(counted, slot, fields)
        body += listing.taken()
        for i, (field, here, part) in enumerate(zip(constructor.args, inner, fields, strict=True)):
            above: Pattern = NAMES
            named = i == hole or (beside and here.sort == sort)
            for depth in range(grammar.sorts.binds(field).count(sort) if named else 0):
                body.append(Call("next_name", (above, name := Var(f"X{i}{depth}"))))
                above = Apply(CONS, (name, above))
            roles = {SIZE: here.size, BINDERS: here.binders(sort), ABOVE: above}
            if named:
                call = beside if beside and i != hole else declared.head
                body.append(listing.filled(call, roles | {VALUE: part, BESIDE: part}))
            else:
                body.append(_least(listing, field, part) if beside else listing.values(here, part))
        roles = {SIZE: N, BINDERS: B, ABOVE: NAMES, VALUE: applied(constructor, fields)}
        name = rule_name(declared.stem, constructor)
        yield clause(name, listing.filled(declared.head, roles), body, subject=constructor)
