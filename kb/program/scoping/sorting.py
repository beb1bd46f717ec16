"""The sorts in a rule of named patterns. Only the check of the translated rule refuses one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ....loader.datalog.syntax import (
    BINDER,
    ENTRY_OF,
    EXTENDED,
    NAME,
    PLUGGED,
    SUBSTITUTED,
    SUMMED,
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ....loader.values import CONS
from ..derived.signature import is_own
from ..patterns import all_patterns
from ..program import Program
from ..sorts import INT, item_of
from ..unification import opened
from .rows import fields_of, rows_in

VARIABLE = "variable"  # the library's is about terms; in a scoped rule it is about any sort
Placed = tuple[Pattern, Shape | None]


def name_of(pattern: Pattern) -> str | None:
    match pattern:
        case Apply(functor, (Const(str(name)),)) if functor == NAME:
            return name
    return None


def literals_in(body: Iterable[Literal]) -> Iterator[Literal]:
    for literal in body:
        yield literal
        if isinstance(literal, Not | Aggregate | Each):
            yield from literals_in(literal.body)


def nodes_in(*patterns: Pattern) -> Iterator[Apply]:
    for pattern in patterns:
        if isinstance(pattern, Apply):
            yield pattern
            yield from nodes_in(*pattern.args)


@dataclass
class Sorting:
    """`known` has the sorts of variables and of names, where any place tells them."""

    program: Program
    known: dict[object, Shape] = field(default_factory=dict)
    rows: dict[str, Var] = field(default_factory=dict)  # the names of many variables each
    guessing: bool = False  # a constructor that several sorts have is taken for the likeliest

    def learn(self, body: Sequence[Literal]) -> None:
        self.rows = rows_in(self.program.sorts, list(nodes_in(*all_patterns(body))))
        for self.guessing in (False, True):
            before = None
            while before != (before := len(self.known)):
                for literal in literals_in(body):
                    for pattern, sort in self.columns(literal):
                        self._note(pattern, sort)

    def _note(self, pattern: Pattern, sort: Shape | None) -> None:
        sort = sort or self.of(pattern)
        if isinstance(pattern, Var) or name_of(pattern):
            if sort and "any" not in str(sort).replace("(", " ").replace(")", " ").split():
                self.known.setdefault(name_of(pattern) or pattern, sort.bare)
        elif isinstance(pattern, Apply):
            for part, inner in zip(pattern.args, self.fields(pattern, sort), strict=True):
                self._note(part, inner)
        elif isinstance(pattern, Operation) and pattern.operator != "++":
            self._note(pattern.left, INT)
            self._note(pattern.right, INT)

    def columns(self, literal: Literal) -> list[Placed]:
        """The patterns of a literal that stand side by side, each with its sort."""
        match literal:
            case Call(predicate, (entry, environment)) if predicate == ENTRY_OF:
                sort = self.of(environment) or self._environment_of(entry)
                return [(entry, sort and Shape(ENTRY_OF, (sort,))), (environment, sort)]
            case Call(args=args, proof=proof):
                sorts = self._declared(literal)
                found = [(a, s or self.of(a)) for a, s in zip(args, sorts, strict=True)]
                return [*found, (proof, None)] if proof else found
            case Comparison(_, left, right):
                sort = self.of(left) or self.of(right)
                return [(left, self.of(left) or sort), (right, self.of(right) or sort)]
            case Aggregate(result, function, terms):
                sort = INT if function in ("count", "sum") else self.of(terms[0]) or self.of(result)
                first = [sort if function != "count" else None, *[None] * len(terms)]
                return [(result, sort), *((t, s or self.of(t)) for t, s in zip(terms, first))]  # noqa: B905
            case Each(walks):
                found = list[Placed]()
                for walk in walks:
                    whole = self.of(walk.whole)
                    item = item_of(self.program, whole) or self.of(walk.item)
                    found += (walk.item, item), (walk.whole, whole or _list(item))
                return found
        return []

    def _declared(self, call: Call) -> list[Shape | None]:
        """Where a predicate is for many sorts, columns of one declared sort tell each other's."""
        program, about = self.program, self.program.predicates[call.predicate]
        if len(call.args) != about.arity or (about.name == VARIABLE and about.library):
            return [None] * len(call.args)
        sorts = [None if not s or s.name == "any" else s for s in about.sorts]
        told = [self.of(arg) for arg in call.args]
        if about.name in program.walks and about.name in program.generic:
            return [s if s and not program.sorts.constructors(s) else None for s in sorts]
        if about.name in program.generic:
            return [next(filter(None, told), None)] * len(sorts)
        lists = [bool(s and s.args and not item_of(program, s)) for s in sorts]
        if not (about.library and any(lists)):
            return sorts
        items = (
            item_of(program, it) if listed else it
            for it, listed, sort in zip(told, lists, sorts, strict=True)
            if listed or not sort
        )
        item = next(filter(None, items), None)
        return [
            (it or _list(item)) if listed else (sort or it or item)
            for it, listed, sort in zip(told, lists, sorts, strict=True)
        ]

    def of(self, pattern: Pattern) -> Shape | None:
        """The sort that a pattern tells by itself."""
        if isinstance(pattern, Var) or name_of(pattern):
            return self.known.get(name_of(pattern) or pattern)
        if isinstance(pattern, Operation):
            return Shape("string") if pattern.operator == "++" else INT
        if not (top := opened(pattern)):
            return None
        if top.functor in (SUBSTITUTED, SUMMED):
            return self.of(top.args[0]) or (self.of(top.args[1]) if top.functor == SUMMED else None)
        if top.functor == PLUGGED:
            return self._plugged(*top.args)
        if top.functor == EXTENDED:
            return self.of(top.args[0]) or self._environment_of(top.args[1])
        if top.functor == CONS:
            return self.of(top.args[1]) or (_list(self.of(top.args[0])) if self.guessing else None)
        owners = self.program.sorts.owners(top.functor, len(top.args))
        if len(owners) == 1 or not (owners and self.guessing):
            return owners[0] if len(owners) == 1 else None
        told = [self.of(arg) for arg in top.args]

        def unlikely(sort: Shape) -> tuple[int, bool]:
            fields = zip(told, self.fields(top, sort), strict=True)
            wrong = sum(bool(it and wanted and it != wanted.bare) for it, wanted in fields)
            return wrong, not is_own(self.program, sort)

        return min(owners, key=unlikely)

    def _plugged(self, context: Pattern, inside: Pattern) -> Shape | None:
        sorts = self.program.sorts
        told = (sort := self.of(context)) and sorts.filled(sort)
        only = {each.sort for each in self.program.contexts}
        return told or self.of(inside) or (only.pop() if len(only) == 1 else None)

    def _environment_of(self, entry: Pattern) -> Shape | None:
        sorts = self.program.sorts
        every = reversed([*map(Shape, sorts)])
        return next((sort for sort in every if self.entry(entry, sort)), None)

    def entry(self, pattern: Pattern, sort: Shape) -> Shape | None:
        """The declaration of an environment's entry, with its variable first."""
        key = (top.functor, len(top.args)) if (top := opened(pattern)) else None
        return next(
            (e for e in self.program.sorts.entries(sort) if (e.name, len(e.args)) == key), None
        )

    def fields(self, pattern: Apply, sort: Shape | None) -> Sequence[Shape | None]:
        """The sorts of a node's parts, with the binders that its constructor puts over them."""
        sorts, functor, args = self.program.sorts, pattern.functor, pattern.args
        if functor == SUBSTITUTED:
            many, put = name_of(args[1]) in self.rows, self.of(args[2])
            variable = (item_of(self.program, put) if many else put) or self.of(args[1])
            if self.guessing and sort and not variable:
                variable = next(iter(sorts.variables_in(sort)), None)
            return sort and sort.bare, variable, _list(variable) if many else variable
        if sort is None:
            return [None] * len(args)
        if functor == BINDER:
            return (sorts.binds(sort)[0], sort.args[-1]) if sort.binders else (None, sort)
        sort = sort.bare
        if functor == PLUGGED:
            return sort if sorts.filled(sort) else sorts.contexts(sort), sort
        if functor in (EXTENDED, SUMMED):
            return sort, sort if functor == SUMMED else Shape(ENTRY_OF, (sort,))
        found: Sequence[Shape | None] = [None] * len(args)
        if sort.name == ENTRY_OF and (declared := self.entry(pattern, sort.args[0])):
            many = name_of(args[0]) in self.rows
            found = [
                declared.args[0],
                *(_list(each) if many else each for each in declared.args[1:]),
            ]
        elif declared := sorts.constructor(sort, functor, len(args)):
            found = fields_of(sorts, declared, args)
        return [None if each and each.name == "any" else each for each in found]


def _list(item: Shape | None) -> Shape | None:
    return item and Shape("list", (item,))
