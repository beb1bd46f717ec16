"""The contexts of any sort by size, made by a judgement's own rules, and how they are filled.

A context is a value with one leaf set apart. So its generator is the derivative of the values'
generator: each clause once for each premise that makes a part, with the hole in that part.

    of'(N, G, ap(M, A), T)             :- of'(K, G, M, fn(S, T)),    of'(N - 1 - K, G, A, S).
    of''(X, N, G, ap(M, A), T, ap(C, A)) :- of''(X, K, G, M, fn(S, T), C), of'(N - 1 - K, G, A, S).

X is the pair of terms to compare. At the hole both are judged, and the first is put in. So the
rules see whole terms, and never a hole.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import NamedTuple

from ...loader.datalog.sorts import BOUND, FREE
from ...loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Literal,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.values import CONS, Free
from ..program.derived import enumerators
from ..program.derived.clauses import applied, clause, declaration, numbered, summed
from ..program.derived.grammar import Grammar, Production
from ..program.derived.listing import ONE, ZERO, Listing, Slot, helper
from ..program.derived.signature import HOLE
from ..program.modes import inputs
from ..program.patterns import listed, map_calls, names
from ..program.program import Mode, Predicate, Program
from .choice import Judgements
from .generators import Fusion

# The hole as the rules have it. It lists what each of the terms' free names is there.
OPENING = "opening__"
# CONTEXTS(T, U, Size, C), FILLED(C, T, C⟨T⟩) and FITS(C⟨T⟩). C⟨T⟩ fits, and C⟨U⟩ may.
CONTEXTS, FILLED, FITS = "contexts by size", "context filled", "context fits"
SUBJECT, _TERM, _SIZE = Var("#subject"), Var("#term"), Var("#size")
_OTHER, _PAIR, _MANY = Var("#other"), Var("#pair"), Var("#many")
_BOTH = Apply("both", (_TERM, _OTHER))
_GUESSED = 2  # the size of what a judgement has to be given, and is not
_ANY_DEPTH = 10**6


class Family(NamedTuple):
    """The contexts of sort `whole` for terms of sort `hole`, which have these free `names`.

    They bind them all, unless they may be `open`. Filled, they are a `SUBJECT` of the `judgement`.
    """

    whole: Shape
    hole: Shape
    names: Sequence[tuple[str, Shape]] = ()
    open: bool = False
    judgement: Call | None = None


def with_contexts_of(program: Program, family: Family) -> Program:
    """The program, with `CONTEXTS`, `FILLED` and `FITS`."""
    own = _Contexts(program, family)
    own.fill()
    own.generate()

    def renamed(name: str) -> str:  # the program may list the same sorts in its own way
        return f"{name} for contexts" if name in own.enumerators else name

    def aimed(each: Clause) -> Clause:
        literals = (each.head, *each.body)
        head, *body = map_calls(literals, lambda c: replace(c, predicate=renamed(c.predicate)))
        return replace(each, head=head, body=tuple(body))

    predicates = {renamed(n): replace(p, name=renamed(n)) for n, p in own.predicates.items()}
    return program.plus(predicates, list(map(aimed, own.clauses)))


class _Closed(Grammar):
    """All that can hold the hole is listed by its constructors, and has no free name."""

    def __init__(self, program: Program, hole: Shape) -> None:
        stem = helper("values", Shape(""))
        kept = {name: it for name, it in program.predicates.items() if not name.startswith(stem)}
        super().__init__(replace(program, predicates=kept))
        self.settings = Grammar(program).settings  # which the enumerators that stay still take
        self.declared = {s: it for s, it in self.declared.items() if hole not in self.within(s)}

    def productions(self, sort: Shape) -> dict[tuple[str, int], Production]:
        every = super().productions(sort).items()
        return {key: each for key, each in every if each.constructor not in (FREE, HOLE)}


class _Made(NamedTuple):
    """The columns that a generator makes, and the call that it `stands` for if it makes one."""

    columns: Mapping[int, Shape]
    stands: tuple[Call, Mode] | None = None


@dataclass
class _Recording(Fusion):
    made: dict[str, _Made] = field(default_factory=dict)

    def generator(self, call: Call, mode: Mode, made: Mapping[str, Slot]) -> Call:
        fused = super().generator(call, mode, made)
        start = len(fused.args) - mode.count(False) - len(made)
        columns = dict(enumerate((slot.sort for slot in made.values()), start))
        using = [arg for arg in inputs(call.args, mode) if names(arg) & made.keys()]
        alone = len(using) == 1 and isinstance(using[0], Var)
        blank = tuple(SUBJECT if arg in using else Var("_") for arg in call.args)
        stands = (replace(call, args=blank), mode) if alone else None
        self.made[fused.predicate] = _Made(columns, stands)
        return fused


class _Contexts:
    def __init__(self, program: Program, family: Family) -> None:
        self.program, self.sorts, self.family = program, program.sorts, family
        self.predicates: dict[str, Predicate] = {}
        self.clauses: list[Clause] = []
        self.enumerators: set[str] = set()
        self.counted = list(dict.fromkeys(sort for _, sort in family.names))
        self.variables = [Var(f"#name{i}") for i in range(len(family.names))]

    def declare(self, name: str, given: int, derived: int) -> None:
        mode = (True,) * given + (False,) * derived
        origin = declaration(name, (), (), "").origin
        self.predicates[name] = Predicate(name, (None,) * len(mode), (mode,), origin)

    def add(self, head: Call, *body: Literal) -> None:
        self.clauses.append(clause(None, head, body))

    def put(self, sort: Shape, value: Pattern, what: Pattern, to: Pattern, *under: Pattern) -> Call:
        """One walk puts a `term` for the hole, and in that term `variables` for the names."""
        depths = under or [ZERO] * len(self.counted)
        return Call(helper("put", sort), (value, what, *depths, to))

    def captured(self, term: Pattern, variables: Pattern, to: Pattern) -> Call:
        return self.put(self.family.hole, term, Apply("variables", (variables,)), to)

    def under(self, inner: Shape, depths: Sequence[Pattern]) -> Iterator[Pattern]:
        """The binders of each counted sort over a field."""
        fixed, one = self.sorts.binds(inner, 0), self.sorts.binds(inner, 1)
        for sort, depth in zip(self.counted, depths, strict=True):
            many = [_MANY] * (one.count(sort) - fixed.count(sort))
            yield summed(depth, fixed.count(sort), *many)

    def fill(self) -> None:
        family, sorts, what, result = self.family, self.sorts, Var("What"), Var("R")
        depths, term = [Var(f"N{i}") for i in range(len(self.counted))], Apply("term", (_TERM,))
        wanted = {family.hole, *self.counted}
        walked = [s for s in sorts.within(family.whole) if wanted & {*sorts.within(s)}]
        for sort in walked:
            self.declare(helper("put", sort), 2 + len(depths), 1)
            for constructor in (c for c in sorts.constructors(sort) if c not in (FREE, HOLE)):
                old, body = numbered("T", constructor), list[Literal]()
                new: list[Pattern] = list(old)
                for at, inner in enumerate(constructor.args):
                    if inner.bare in walked:
                        new[at], under = Var(f"V{at}"), self.under(inner, depths)
                        body.append(self.put(inner.bare, old[at], what, new[at], *under))
                if (counter := sorts.counter(constructor)) is not None:
                    body.insert(0, Call("length", (old[counter], _MANY)))
                built = applied(constructor, new)
                if constructor.name == CONS and sorts.is_ordered(sort):
                    built = replace(built, collection=sorts.collection(sort))
                self.add(self.put(sort, applied(constructor, old), what, built, *depths), *body)
            free = applied(FREE, [Var("X")])
            self.add(self.put(sort, free, term, free, *depths))
        for at, (name, sort) in enumerate(family.names):
            free, index = Const(Free(name)), Var("I")
            moved = summed(index, depths[self.counted.index(sort)])
            for there, to in ((free, free), (applied(BOUND, [index]), applied(BOUND, [moved]))):
                row = listed([*self.variables[:at], there, *self.variables[at + 1 :]])
                self.add(self.put(sort, free, Apply("variables", (row,)), to, *depths))
        opening = Apply(OPENING, (what,))
        head = self.put(family.hole, opening, term, result, *depths)
        self.add(head, self.captured(_TERM, what, result))
        self.declare(FILLED, 2, 1)
        self.add(Call(FILLED, (what, _TERM, result)), self.put(family.whole, what, term, result))

    def generate(self) -> None:
        family, grammar = self.family, _Closed(self.program, self.family.hole)
        fusion = _Recording(self.program, Listing(grammar), Judgements(self.program))
        self.declare(FITS, 1, 0)
        self.add(Call(FITS, (SUBJECT,)), *self.judged(fusion, []))
        self.declare(top := "values in context", 1, 1)
        slots = [(SUBJECT, Slot(family.whole, _SIZE, {}))]
        self.add(Call(top, (_SIZE, SUBJECT)), *self.judged(fusion, slots))
        predicates, clauses = enumerators.lacking(grammar, fusion.listing.listed)
        self.predicates |= fusion.predicates | predicates
        self.clauses += [*fusion.clauses, *clauses]
        self.enumerators = set(predicates)
        made = {top: _Made({1: family.whole})} | fusion.made
        for sort in fusion.listing.listed:
            name = helper("values", sort)
            made[name] = _Made({predicates[name].arity - 1: sort})
        holding = {
            name: each
            for name, each in made.items()
            if family.hole in self.sorts.within(*each.columns.values())
        }
        for rule in [each for each in self.clauses if each.head.predicate in holding]:
            self.clauses += _derivatives(rule, holding)
        for name, each in holding.items():
            given, *_ = self.predicates[name].modes
            self.declare(_marked(name), 1 + sum(given), given.count(False) + len(each.columns))
            if [*each.columns.values()] == [family.hole] and (each.stands or name in predicates):
                self.at_the_hole(name, each)
        self.declare(CONTEXTS, 3, 1)
        head = Call(CONTEXTS, (_TERM, _OTHER, _SIZE, Var("C")))
        self.add(head, Call(_marked(top), (_BOTH, _SIZE, SUBJECT, Var("C"))))
        self.declare("name is", 2, 1)
        last = Operation("-", Var("B"), ONE)
        head = Call("name is", (Var("B"), Var("X"), applied(BOUND, [Var("I")])))
        self.add(head, Call("between", (ZERO, last, Var("I"))))
        if family.open:
            self.add(Call("name is", (Var("B"), Var("X"), Var("X"))))

    def judged(self, fusion: Fusion, slots: list[tuple[Var, Slot]]) -> list[Literal]:
        """The premises that make a subject in these slots, or else check one."""
        judgement, sizes = self.family.judgement, list[Literal]()
        known = {_SIZE.name if slots else SUBJECT.name}
        if judgement:
            about = self.program.predicates[judgement.predicate]
            for at, (arg, sort) in enumerate(zip(judgement.args, about.sorts, strict=True)):
                needed = all(mode[at] for mode in about.modes)
                if needed and sort and isinstance(arg, Var) and arg != SUBJECT:
                    largest = Const(_GUESSED * fusion.listing.grammar.has_size(sort))
                    sizes.append(Call("between", (ZERO, largest, size := fusion.listing.fresh())))
                    sizes.append(fusion.listing.values(Slot(sort, size, {}), arg))
                    known.add(arg.name)
        scope = known | {variable.name for variable, _ in slots}
        body = [judgement] if judgement else []
        return [*sizes, *fusion.body(body, known, slots, scope, _ANY_DEPTH)]

    def at_the_hole(self, name: str, made: _Made) -> None:
        """The hole has size 0. Its binders capture the term's names, each by a different one."""
        (at,) = made.columns
        columns: list[Pattern] = [Var(f"X{i}") for i in range(self.predicates[name].arity)]
        columns[0], columns[at] = ZERO, SUBJECT
        held = self.sorts.variables_in(self.family.hole)
        binders = dict(zip(held, columns[1:], strict=False))
        pairs = list(zip(self.variables, self.family.names, strict=True))
        body: list[Literal] = [
            Call("name is", (binders.get(sort, ZERO), Const(Free(text)), variable))
            for variable, (text, sort) in pairs
        ]
        apart = (pair for pair in combinations(pairs, 2) if pair[0][1][1] == pair[1][1][1])
        body += [Comparison("!=", one, other) for (one, _), (other, _) in apart]
        body.append(self.captured(_TERM, row := listed(self.variables), SUBJECT))
        if made.stands:
            call, mode = made.stands
            given, derived = iter(columns[1 + len(held) : at]), iter(columns[at + 1 :])
            both = zip(call.args, mode, strict=True)
            args = [a if m and a == SUBJECT else next(given if m else derived) for a, m in both]
            # The second term may have another type here, which the context does not mind.
            others = [
                Var(f"Y{i}") if a == SUBJECT or not mode[i] else a for i, a in enumerate(args)
            ]
            body.append(replace(call, args=tuple(args)))
            body.append(self.captured(_OTHER, row, others[args.index(SUBJECT)]))
            body.append(replace(call, args=tuple(others)))
        self.add(Call(_marked(name), (_BOTH, *columns, Apply(OPENING, (row,)))), *body)


def _marked(name: str) -> str:
    return f"{name} with a hole"


def _derivatives(rule: Clause, holding: Mapping[str, _Made]) -> Iterator[Clause]:
    """The premise with the hole goes first: if it has no answer, nothing need stand beside it."""
    head, body = rule.head, rule.body
    wholes = [head.args[at] for at in holding[head.predicate].columns]
    making = [(i, c) for i, c in enumerate(body) if isinstance(c, Call) and c.predicate in holding]
    for position, call in making:
        parts = [call.args[at] for at in holding[call.predicate].columns]
        twins = {part: Var(f"#context{i}") for i, part in enumerate(parts)}
        met: list[Pattern] = []
        contexts = [_replaced(whole, twins, met) for whole in wholes]
        if len(met) == len({*met}) == len(parts):
            marked = Call(_marked(call.predicate), (_PAIR, *call.args, *twins.values()))
            first, others = making[0][0], (*body[:position], *body[position + 1 :])
            yield replace(
                rule,
                head=Call(_marked(head.predicate), (_PAIR, *head.args, *contexts)),
                body=(*others[:first], marked, *others[first:]),
            )


def _replaced(pattern: Pattern, twins: Mapping[Pattern, Var], met: list[Pattern]) -> Pattern:
    if pattern in twins:
        met.append(pattern)
        return twins[pattern]
    if isinstance(pattern, Apply):
        return replace(pattern, args=tuple(_replaced(arg, twins, met) for arg in pattern.args))
    return pattern
