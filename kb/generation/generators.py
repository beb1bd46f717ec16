"""Generate and test, fused: a judgement's own rules make the values that it accepts.

To list the terms of size N and then ask `of(G, M, T)` is to ask, for each rule of `of`, for the
terms of size N that match its head. So the size is shared out among the head's variables, and each
is listed only where a premise needs it: by that premise's rules in turn, or else blindly.

    of(G, ap(M, A), T) :- of(G, M, fn(S, T)), of(G, A, S).
    of'(N, G, ap(M, A), T) :- between(0, N - 1, K), of'(K, G, M, fn(S, T)), of'(N - 1 - K, G, A, S).

The engine tables `of'`, so it builds typed terms from typed subterms, and never sees the rest.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from hashlib import sha256

from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.values import Struct
from ..program.derived import enumerators
from ..program.derived.grammar import Grammar, Range
from ..program.derived.listing import ZERO, Listing, Slot
from ..program.modes import best_mode, flatten_arithmetic, in_mode, inputs, ordered, shared
from ..program.patterns import (
    all_patterns,
    map_patterns,
    names,
    outer_patterns,
    outer_variables,
    variables,
)
from ..program.program import Mode, Predicate, Program
from ..program.unification import Bindings, instantiate, unifier
from .choice import Judgements

Slots = list[tuple[Var, Slot]]
_ANY_DEPTH = 10**6
_SUMS = "#sum"  # the planner flattens again, under its own names


def generating(
    program: Program,
    body: tuple[Literal, ...],
    known: Set[str],
    ranges: Mapping[str, Range],
    *,
    cut: bool = False,
    blindly: bool = False,
) -> tuple[Program, tuple[Literal, ...]]:
    """A body that gives these variables their values up to `limit(instances, _)`, and its program.

    With `cut`, it is cut short wherever there may be other values.
    """
    if not ranges:
        return program, body
    grammar = Grammar(program)
    fusion = Fusion(program, Listing(grammar), None if blindly else Judgements(program))
    largest, slots = fusion.listing.fresh(), Slots()
    sizes: list[Literal] = [Call("limit", (Const(Struct("instances")), largest))]
    counts: list[Literal] = []
    for name, at in ranges.items():
        sort = at.sort
        size = fusion.listing.fresh() if grammar.has_size(sort) else ZERO
        if cut and not grammar.is_finite(sort):
            if size == ZERO:  # a call with no variable to bind would count as complete
                sizes.append(Call("sampled", (fusion.listing.fresh(),)))
            else:
                sizes.append(Call("range_size", (fusion.listing.named(sort), size)))
        elif size != ZERO:
            sizes.append(fusion.listing.sizes(sort, largest, size))
        counting, slot = fusion.listing.slot(at, size)
        counts += counting
        slots.append((Var(name), slot))
    _, flat = flatten_arithmetic(Call("", ()), body, _SUMS)
    sized, scope = {*known, *names(*all_patterns(sizes))}, known | ranges.keys()
    body = (*sizes, *fusion.body((*counts, *flat), sized, slots, scope, _ANY_DEPTH))
    predicates, clauses = enumerators.lacking(grammar, fusion.listing.listed)
    return program.plus(fusion.predicates | predicates, [*fusion.clauses, *clauses]), body


@dataclass
class Fusion:
    program: Program
    listing: Listing
    judgements: Judgements | None
    predicates: dict[str, Predicate] = field(default_factory=dict)
    clauses: list[Clause] = field(default_factory=list)

    def body(
        self, body: Iterable[Literal], known: set[str], slots: Slots, scope: Set[str], depth: int
    ) -> Iterator[Literal]:
        """The literals in order, with a variable's values made just before they are needed."""
        waiting = list(body)
        scope = scope | names(*outer_variables(waiting))
        while True:
            # A variable that came by its value in another way has to fit its slot all the same.
            yield from (self.listing.values(s, v) for v, s in slots if v.name in known)
            slots = [(v, s) for v, s in slots if v.name not in known]
            pending = {v.name: s for v, s in reversed(slots)}
            if not waiting:
                yield from (self.listing.values(s, v) for v, s in slots)
                return
            literal = self.next(waiting, known, pending, scope)
            waiting.remove(literal)
            needs = self.needs(literal, known, pending, scope)
            made = self.made_by(literal, needs, known, pending, depth)
            for name in (name for name in needs if name not in made):
                yield self.listing.values(pending[name], Var(name))
            for name in needs:
                slots.remove((Var(name), pending[name]))
            if made and isinstance(literal, Call):
                mode = best_mode(self.program, literal, known | pending.keys())
                assert mode is not None
                yield self.generator(literal, mode, {name: pending[name] for name in made})
            else:
                yield literal
            known |= {*needs, *names(*outer_patterns(literal))}

    def needs(
        self, literal: Literal, known: Set[str], pending: Mapping[str, Slot], scope: Set[str]
    ) -> list[str]:
        """The variables with no value yet that a literal must be given."""
        taken: Iterable[Pattern] = outer_patterns(literal)
        match literal:
            case Call():
                taken = inputs(
                    taken, best_mode(self.program, literal, known | pending.keys()) or ()
                )
            case Not() | Aggregate():
                taken = shared(literal, scope)
            case Comparison("=", left, right):
                sides = [right] if isinstance(right, Operation) else [right, left]
                ready = [side for side in sides if names(side) <= known | pending.keys()]
                # To build a collection from its parts is not to match it.
                ready = [side for side in ready if not any(_collections(side))] or ready
                taken = [min(ready, key=lambda side: len(names(side) - known))]
        return list(dict.fromkeys(v.name for v in variables(*taken) if v.name in pending))

    def next(
        self, waiting: list[Literal], known: Set[str], pending: Mapping[str, Slot], scope: Set[str]
    ) -> Literal:
        """The first that can run, unless it would list blindly what a later one can build."""
        first, _ = next(ordered(self.program, waiting, known | pending.keys(), scope))
        if (judgements := self.judgements) is None:
            return first
        for name in self.needs(first, known, pending, scope):
            sort = pending[name].sort
            for call in (first, *waiting) if self.listing.opens(sort) else ():
                if (
                    isinstance(call, Call)
                    and name in (needs := self.needs(call, known, pending, scope))
                    and all(names(*pending[each].scope.values()) <= known for each in needs)
                    and judgements.builds(call, name, sort)
                    and (call is first or judgements.descends(call.predicate))
                ):
                    if call is first:
                        break
                    return call
        return first

    def made_by(
        self,
        literal: Literal,
        needs: list[str],
        known: Set[str],
        pending: Mapping[str, Slot],
        depth: int,
    ) -> list[str]:
        """The variables that a call's rules are to make: whole arguments, or else parts of them.

        A pattern is followed only if it is no deeper than its caller's, so there is an end to them.
        """
        if not (isinstance(literal, Call) and self.judgements and needs):
            return []
        if self.judgements.rules(literal) is None:
            return []
        mode = best_mode(self.program, literal, known | pending.keys()) or ()
        args = inputs(literal.args, mode)
        gathered = names(*(each for arg in args for each in _collections(arg)))
        opening = [n for n in needs if n not in gathered and self.listing.opens(pending[n].sort)]
        nested = {name: max(_depth(a) for a in args if name in names(a)) for name in opening}
        whole = [name for name in opening if not nested[name]]
        return whole or [name for name in opening if nested[name] <= depth]

    def generator(self, call: Call, mode: Mode, made: Mapping[str, Slot]) -> Call:
        """A call that makes these variables, of a predicate that is defined on first use."""
        given: list[Pattern] = []

        def shape(pattern: Pattern) -> Pattern:
            if names(pattern).isdisjoint(made):
                given.append(pattern)
                return Var(f"#given{len(given) - 1}")
            if isinstance(pattern, Apply):
                return replace(pattern, args=tuple(map(shape, pattern.args)))
            assert isinstance(pattern, Var)
            return Var(f"#made{list(made).index(pattern.name)}")

        shapes = tuple(map(shape, inputs(call.args, mode)))
        sorts = tuple(slot.sort for slot in made.values())
        measures = self.measures(made.values())
        args = (*measures, *given, *map(Var, made), *_outputs(call, mode))
        # The name says what it is, so that laws can share it.
        digest = sha256(repr((mode, shapes, [*map(str, sorts)])).encode()).hexdigest()
        name = f"{call.predicate} by size {digest[:12]}"
        if name not in self.predicates and name not in self.program.predicates:
            taken = tuple(i < len(measures) + len(given) for i in range(len(args)))
            origin = self.program.predicates[call.predicate].origin
            self.predicates[name] = Predicate(
                name, (None,) * len(args), (taken,), origin, generates=True
            )
            assert self.judgements
            for clause in self.judgements.rules(call) or ():
                self.define(name, clause, mode, shapes, sorts, len(given))
        return replace(call, predicate=name, args=args)

    def apart(self, pattern: Pattern, matches: list[Literal]) -> Pattern:
        """With a variable for each pattern of an ordered collection, which is matched later.

        Such a pattern matches in several ways, so it has no one unifier with another.
        """
        if not isinstance(pattern, Apply):
            return pattern
        if pattern.collection:
            matches.append(Comparison("=", whole := self.listing.fresh(), pattern))
            return whole
        return replace(pattern, args=tuple(self.apart(arg, matches) for arg in pattern.args))

    def measures(self, slots: Iterable[Slot]) -> list[Pattern]:
        """The size of each, and the binders of each sort of variable that it can hold."""
        held = self.program.sorts.variables_in
        return [it for slot in slots for it in (slot.size, *map(slot.binders, held(slot.sort)))]

    def define(
        self,
        name: str,
        clause: Clause,
        mode: Mode,
        shapes: tuple[Pattern, ...],
        sorts: tuple[Shape, ...],
        given: int,
    ) -> None:
        head, flat = flatten_arithmetic(clause.head, clause.body, _SUMS)
        body = in_mode(flat, names(*inputs(head.args, mode)))
        matches: list[Literal] = []
        subjects = [self.apart(arg, matches) for arg in inputs(head.args, mode)]
        bindings = unifier(zip(subjects, shapes, strict=True))
        if body is None or bindings is None:
            return
        body = (*matches, *body)
        made = [Var(f"#made{i}") for i in range(len(sorts))]
        bindings, body = _with_equations(made, bindings, body)
        taken = [instantiate(Var(f"#given{i}"), bindings) for i in range(given)]
        patterns = [instantiate(variable, bindings) for variable in made]
        outputs = [instantiate(arg, bindings) for arg in _outputs(head, mode)]
        fresh, variables_in = self.listing.fresh, self.program.sorts.variables_in
        whole = [Slot(s, fresh(), {each: fresh() for each in variables_in(s)}) for s in sorts]
        slots, sizes = Slots(), list[Literal]()
        for pattern, slot in zip(patterns, whole, strict=True):
            sizes += self.listing.shared_out(pattern, slot, slots)
        head = Call(name, (*self.measures(whole), *taken, *patterns, *outputs))
        known, depth = (
            names(*self.measures(whole), *taken, *all_patterns(sizes)),
            max(map(_depth, shapes)),
        )
        body = (*self.listing.taken(), *map_patterns(body, lambda it: instantiate(it, bindings)))
        body = (*sizes, *self.body(body, known, slots, names(*head.args), depth))
        self.clauses.append(replace(clause, head=head, body=body))


def _with_equations(
    made: list[Var], bindings: Bindings, body: tuple[Literal, ...]
) -> tuple[Bindings, list[Literal]]:
    """A premise `M = ap(F, A)` on what is being made counts as a pattern in the head."""
    kept: list[Literal] = []
    for literal in body:
        if isinstance(literal, Comparison) and literal.operator == "=":
            sides = instantiate(literal.left, bindings), instantiate(literal.right, bindings)
            parts = names(*(instantiate(variable, bindings) for variable in made))
            if (
                any(isinstance(side, Var) and side.name in parts for side in sides)
                and not isinstance(literal.right, Operation)
                and not any(each for side in sides for each in _collections(side))
                and (more := unifier([sides])) is not None
            ):
                bindings = {**bindings, **more}
                continue
        kept.append(literal)
    return bindings, kept


def _outputs(call: Call, mode: Mode) -> tuple[Pattern, ...]:
    return inputs(call.args, tuple(not given for given in mode))


def _collections(pattern: Pattern) -> Iterator[Apply]:
    """The patterns of ordered collections in one."""
    if isinstance(pattern, Apply):
        yield from [pattern] if pattern.collection else ()
        yield from (each for arg in pattern.args for each in _collections(arg))


def _depth(pattern: Pattern) -> int:
    return 1 + max(map(_depth, pattern.args), default=0) if isinstance(pattern, Apply) else 0
