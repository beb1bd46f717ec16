"""Test data for --random: large values for a law's generators, and smaller ones to shrink to.

The generators check what they are given, so nothing here has to know what a law means.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from ....loader import (
    BLACK,
    WHITE,
    App,
    Arrow,
    Atom,
    Bound,
    Colour,
    Free,
    Hole,
    Lam,
    Linear,
    Multi,
    Struct,
    Term,
    Value,
)
from ....loader.datalog.syntax import Call, Const, Var
from ....loader.values import by_order, flatten
from . import statement
from .goals import Row, Trial

X = Free("x")
_BEYOND = 4  # a sample is up to this much larger than the enumerated instances


def sampled(trial: Trial, size: int, number: int, seed: int) -> list[Row]:
    """The distinct rows among so many draws. They do not depend on which other laws are tried."""
    random = Random(f"{seed} {trial.law.name}")
    generators = statement.generators(trial.law)
    if "linear_type" in trial.kb.program.affected:  # the types drawn here may not be theirs
        generators = [g for g in generators if g.predicate not in ("small_type", "small_multi")]
    rows: dict[tuple[Value, ...], Row] = {}
    for _ in range(number):
        drawn = [pair for each in generators for pair in _drawn(each, size, random).items()]
        if row := {name: value for name, value in drawn if name in trial.variables}:
            rows[tuple(row.values())] = row
    return list(rows.values())


def _drawn(generator: Call, size: int, random: Random) -> Row:
    """Values for a generator's variables, beyond those that it enumerates at this size."""
    offset = next(
        (a.value for a in generator.args if isinstance(a, Const) and isinstance(a.value, int)), -3
    )
    size = max(0, size + offset) + random.randint(1, _BEYOND)
    colours = [BLACK] if generator.args[0] == Const(Struct("lambda")) else [BLACK, WHITE]
    normal = generator.args[0] == Const(Struct("normal"))
    values: Sequence[Value]
    match generator.predicate:
        case "small_term":
            values = [_Grower(random, colours, normal).term(size, ())]
        case "small_pair":  # mostly of the same choices, with noise to set the two apart
            seed, size = random.random(), max(1, size - 2)
            seeds = (seed, seed if random.random() < 0.8 else random.random())
            values = [_Grower(Random(s), colours, normal, random).term(size, ()) for s in seeds]
        case "small_context":
            values = [_scoped(_Grower(random, colours, normal).context(min(size, 3), ()))]
        case "small_type":
            values = [_linear(size, random)]
        case _:
            values = [_multi(random.randint(1, size), random)]  # few terms have a given large one
    outputs = generator.args[-len(values) :]
    return {a.name: value for a, value in zip(outputs, values, strict=True) if isinstance(a, Var)}


class _Grower:
    """A scope says of each binder, innermost first, whether its variable may be chosen."""

    def __init__(
        self, random: Random, colours: list[Colour], normal: bool, noise: Random | None = None
    ) -> None:
        self.random, self.colours, self.normal, self.noise = random, colours, normal, noise

    def term(self, size: int, scope: tuple[bool, ...], applied: bool = False) -> Term:
        if self.noise and not (applied and self.normal) and self.noise.random() < 0.15:
            function = self.term(size, (False, *scope), applied=True)
            outer, inner = self.noise.choices(self.colours, k=2)
            return Lam(outer, App(inner, function, Bound(0)))
        return self.node(size, scope, applied)

    def node(self, size: int, scope: tuple[bool, ...], applied: bool) -> Term:
        if size == 0:
            return self.random.choice([X, *(Bound(i) for i, usable in enumerate(scope) if usable)])
        colour, chance = self.random.choice(self.colours), self.random.random()
        if self.noise and self.noise.random() < 0.1:
            colour = self.noise.choice(self.colours)
        if chance < (0.0 if applied and self.normal else 0.4):
            return Lam(colour, self.term(size - 1, (True, *scope)))
        left = self.random.randrange(size)
        return App(colour, self.term(left, scope, True), self.term(size - 1 - left, scope))

    def context(self, layers: int, scope: tuple[bool, ...]) -> Term:
        if layers == 0:
            return Hole()
        colour, chance = self.random.choice(self.colours), self.random.random()
        if chance < 0.25:
            return Lam(colour, self.context(layers - 1, (True, *scope)))
        inside, beside = self.context(layers - 1, scope), self.term(self.random.randrange(3), scope)
        return App(colour, inside, beside) if chance < 0.8 else App(colour, beside, inside)


def _scoped(term: Term, binders: tuple[str, ...] = ()) -> Term:
    """A hole names the binders above it. The outermost is x, as in `small_context`."""
    match term:
        case Hole():
            return Hole(binders)
        case Lam(colour, body):
            return Lam(colour, _scoped(body, (f"y{len(binders)}" if binders else "x", *binders)))
        case App(colour, function, argument):
            return App(colour, _scoped(function, binders), _scoped(argument, binders))
    return term


def _linear(size: int, random: Random) -> Linear:
    if size <= 1:
        return Atom("A")
    source = random.randrange(size - 1)
    colour = random.choice([BLACK, WHITE])
    return Arrow(_multi(source, random), colour, _linear(size - 1 - source, random))


def _multi(size: int, random: Random) -> Multi:
    if size == 0:
        return ()
    first = random.randint(1, size)
    return _sorted(_linear(first, random), *_multi(size - first, random))


def _sorted(*types: Linear) -> Multi:
    return tuple(sorted(types, key=by_order))


def smaller_rows(row: Row) -> Iterator[Row]:
    """The row with one value made smaller, or with two: a pair often has to shrink together."""
    choices = {name: list(dict.fromkeys(_smaller(value))) for name, value in row.items()}
    for name, values in choices.items():
        yield from ({**row, name: value} for value in values)
    if len(row) > 1:
        first, second, *_ = row
        for one, other in product(choices[first], choices[second]):
            yield {**row, first: one, second: other}


def _smaller(value: Value) -> Iterator[Value]:
    match value:
        case Lam() | App():
            is_context = _has_hole(value)
            yield from (_scoped(t) for t in _smaller_terms(value) if _has_hole(t) == is_context)
        case Arrow():
            yield from _smaller_types(value)
        case tuple():
            yield from _smaller_multis(tuple(t for t in value if isinstance(t, Atom | Arrow)))


def _has_hole(term: Term) -> bool:
    return any(isinstance(row, tuple) and row[0] == "hole" for row in flatten([term])[0])


def _smaller_terms(term: Term) -> Iterator[Term]:
    match term:
        case Lam(colour, body):
            yield from (X, _unbound(body, 0))
            yield from (Lam(colour, smaller) for smaller in _smaller_terms(body))
        case App(colour, function, argument):
            yield from (X, function, argument)
            yield from (App(colour, smaller, argument) for smaller in _smaller_terms(function))
            yield from (App(colour, function, smaller) for smaller in _smaller_terms(argument))


def _unbound(term: Term, depth: int) -> Term:
    """A body without its binder, whose variable becomes x."""
    match term:
        case Bound(index) if index >= depth:
            return X if index == depth else Bound(index - 1)
        case Lam(colour, body):
            return Lam(colour, _unbound(body, depth + 1))
        case App(colour, function, argument):
            return App(colour, _unbound(function, depth), _unbound(argument, depth))
    return term


def _smaller_types(linear: Linear) -> Iterator[Linear]:
    if isinstance(linear, Arrow):
        source, colour, target = linear.source, linear.colour, linear.target
        yield from (target, *source)
        yield from (Arrow(smaller, colour, target) for smaller in _smaller_multis(source))
        yield from (Arrow(source, colour, smaller) for smaller in _smaller_types(target))


def _smaller_multis(multi: Multi) -> Iterator[Multi]:
    for position, linear in enumerate(multi):
        others = multi[:position] + multi[position + 1 :]
        yield others
        yield from (_sorted(smaller, *others) for smaller in _smaller_types(linear))
