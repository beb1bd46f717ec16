"""The quotes of one scoped rule, as named patterns.

They are read together, as a reader of the paper does: where a quote has several readings, the
sorts that its names have in the rest of the rule decide.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...datalog.syntax import (
    BINDER,
    ENTRY_OF,
    EXTENDED,
    NAME,
    PLUGGED,
    SUBSTITUTED,
    SUMMED,
    Apply,
    Const,
    Pattern,
    Quote,
    Shape,
    Var,
)
from ...errors import InputError
from ...files import limits
from ...parsing.excerpt import Excerpt
from ...values import CONS, Struct, build
from ..declared.signature import Signature, rule_variable
from ..spelling import SCOPED_VARIABLE, canonical, is_numeral
from .nameless import framed
from .quotes import as_pattern
from .reader import SortReader, excerpt_of

if TYPE_CHECKING:
    from lark import Token

NODES = (SUBSTITUTED, PLUGGED, SUMMED, ENTRY_OF)  # which no other quote has
_NUMBERS = {Shape("nat"), Shape("int")}


@dataclass(frozen=True)
class Parsed:
    """A quote with all its readings. Of equally good ones, a `lenient` one takes the first."""

    quote: Quote
    excerpt: Excerpt
    written: Any
    lenient: bool = False


class NamedQuotes:
    """`parse` every quote of the rule, and then ask for each `pattern`."""

    def __init__(self, reader: SortReader, goal: bool = False) -> None:
        self.reader, self.signature, self.goal = reader, reader.signature, goal
        self.sorts: dict[str, set[Shape]] = defaultdict(set)  # of each name and variable
        self._bound: set[str] = set()  # even a capitalised one of these is a name
        self._doubts: list[Any] = []
        self._chosen: dict[int, list[Any]] = {}
        self._librarys: set[int] = set()  # the quotes that are in one of the library's notations

    def parse(self, quote: Quote, sort: Shape, library: Signature | None = None) -> Parsed:
        reader, excerpt = self.reader, excerpt_of(quote)
        written = (reader.under(library) if library else reader).written(excerpt, sort, "scoped")
        self._learn(written)
        if library:
            self._librarys.add(id(written))
        return Parsed(quote, excerpt, written, lenient=library is not None)

    def pattern(self, parsed: Parsed) -> Pattern:
        while self._doubts:  # those that the rest decides go first, and may decide others
            best = [(self._best(doubt[1]), doubt) for doubt in self._doubts]
            readings, doubt = min(best, key=lambda pair: len(pair[0]) > 1)
            self._doubts = [each for each in self._doubts if each is not doubt]
            if id(doubt) in self._librarys:
                readings = [self._by_initials(readings, doubt[2])]
            self._chosen[id(doubt)] = readings
            self._learn(readings[0])
        return self._pattern(parsed.written, parsed, 0)

    def _by_initials(self, readings: list[Any], doubt: InputError) -> Any:  # noqa: ANN401
        """Of the library's judgements that look alike, `T : L` is linear and `T : M` is multi."""
        uses = [set(self._uses(each)) for each in readings]
        certain = set.intersection(*uses)
        for reading, used in zip(readings, uses, strict=True):
            if all(name[0].lower() == sort.name[0] for name, sort in used - certain):
                return reading
        if self.goal:
            return readings[0]
        name = min(name for used in uses for name, _ in used - certain)
        sorts = sorted({sort.name for used in uses for each, sort in used if each == name})
        message = f"nothing says whether {name} is of sort {' or '.join(sorts)}"
        raise InputError(
            f"{message}; name it by the sort's initial, or name the predicate", doubt.place
        )

    def _learn(self, written: Any) -> None:  # noqa: ANN401
        for node in _parts(written):
            if node[0] == "either" and all(node is not each for each in self._doubts):
                self._doubts.append(node)
        for name, sort in self._uses(written):
            self.sorts[name].add(sort)
        self._bound.update(self._binders(written))

    def _binders(self, written: Any) -> Iterator[str]:  # noqa: ANN401
        for node in _parts(written):
            match node:
                case ("under", _, token, _) | ("binds", token, _):
                    yield canonical(token)
                case (kind, sort, [_, ("node", _, [("entered", token, _), *_])]) if (
                    kind == EXTENDED and self.signature.sorts.is_telescope(sort)
                ):
                    yield canonical(token)

    def _uses(self, written: Any) -> Iterator[tuple[str, Shape]]:  # noqa: ANN401
        """Each name with the sort of its place."""
        for node in _parts(written):
            match node:
                case ("under", field, token, _) if token != "_":
                    yield canonical(token), self.signature.sorts.binds(field)[0]
                case ("name" | "binds" | "entered", token, sort) if token != "_":
                    yield canonical(token), sort
                case ("context", sort, ("name", token, _)):
                    yield canonical(token), sort

    def _best(self, readings: list[Any]) -> list[Any]:
        doubts: dict[int, tuple[int, ...]] = {}  # readings share them, so each is weighed once
        costs = [self._cost(each, doubts) for each in readings]
        return [each for each, cost in zip(readings, costs, strict=True) if cost == min(costs)]

    def _cost(self, written: Any, doubts: dict[int, tuple[int, ...]]) -> tuple[int, ...]:  # noqa: ANN401
        """Names at a wrong sort; names with no meaning; then what is written with few signs."""
        wrong = unknown = unlikely = invisible = 0
        first: dict[str, set[Shape]] = {}  # of the names that only this reading has
        for name, sort in self._uses(written):
            if (name, 0) in self.signature.of(sort):
                continue
            if known := self.sorts.get(name) or first.get(name):
                wrong += not any(self._fits(name, each, sort) for each in known)
            else:
                first[name] = {sort}
                unknown += not SCOPED_VARIABLE.fullmatch(name)
                unlikely += 2 * (sort == self.signature.marks)
        inner: list[tuple[int, ...]] = []
        for node in _parts(written):
            if node[0] == "either":
                if id(node) not in doubts:
                    doubts[id(node)] = min(self._cost(each, doubts) for each in node[1])
                inner.append(doubts[id(node)])
            elif node[0] == "node":
                unlikely += node[1] in (SUBSTITUTED, PLUGGED, ENTRY_OF)
                invisible += node[1] in self.signature.invisible
            elif node[0] == EXTENDED:  # beside an entry "a", a lone G is still the environment
                invisible += 1
        return tuple(map(sum, zip((wrong, unknown, unlikely, invisible), *inner, strict=True)))

    def _fits(self, name: str, known: Shape, sort: Shape) -> bool:
        signature = self.signature
        if signature.is_same(known, sort) or {known, sort} <= _NUMBERS:
            return True
        injected = signature.injections(sort).get(known) or signature.injections(known).get(sort)
        return bool(injected) and self._is_variable(name, sort)

    def _is_variable(self, name: str, sort: Shape) -> bool:
        if name != "_" and (name in self._bound or not SCOPED_VARIABLE.fullmatch(name)):
            return False
        return not (self.goal and self.reader.defines(name, sort))

    def _pattern(self, node: Any, at: Parsed, depth: int) -> Pattern:  # noqa: ANN401
        place = at.quote.place
        if depth > limits.PATTERN_DEPTH:
            what = "this is nested too deeply"
            raise limits.exceeded(what, limits.PATTERN_DEPTH, "levels", place)

        def inside(*nodes: Any) -> tuple[Pattern, ...]:  # noqa: ANN401
            return tuple(self._pattern(each, at, depth + 1) for each in nodes)

        match node:
            case ("either", readings, error):
                first, *others = inside(*self._chosen.get(id(node)) or self._best(readings))
                assigns = readings[0][:2] == ("node", SUBSTITUTED)  # then its own sort is first
                if not (at.lenient or assigns) and any(other != first for other in others):
                    raise error
                return first
            case ("node", name, [whole, assignment]) if name == SUBSTITUTED and whole[0] != "binds":
                whole, assigned = inside(whole, assignment)
                assert isinstance(assigned, Apply)
                return Apply(name, (whole, *assigned.args), place)
            case ("node", _, _) if self.goal and self._is_closed(node):
                return Const(self.reader.resolved(at.excerpt, node), place)
            case ("node", name, fields):
                return self._applied(name, inside(*fields), at)
            case (kind, _, fields) if kind == EXTENDED:
                return Apply(EXTENDED, inside(*fields), place)
            case ("items" | "cons" as kind, _, fields):
                *items, rest = inside(*fields, *[("value", ())] * (kind == "items"))
                for item in reversed(items):
                    rest = self._applied(CONS, (item, rest), at)
                return rest
            case ("under", _, token, body):
                return Apply(BINDER, (_name(token, at), *inside(body)), _name(token, at).place)
            case ("binds", token, _):
                return _name(token, at)
            case ("name" | "entered", token, sort):
                return self._word(token, sort, at, entered=node[0] == "entered")
            case ("context", sort, ("name", token, _)) if self._is_variable(token, sort):
                return self._word(token, sort, at)
            case ("context", sort, body):
                return inside(self._context(self._decided(body), sort, at))[0]
            case ("quote", token, sort) if sort in _NUMBERS:  # as in ⊢^{K + 1}
                inner = Quote(f"({token[1:-1]})", at.excerpt.place(token.start_pos))
                return self.pattern(self.parse(inner, sort))
            case ("value", value):
                return as_pattern(value, at.quote)
        return as_pattern(self.reader.resolved(at.excerpt, node), at.quote)

    def _is_closed(self, written: Any) -> bool:  # noqa: ANN401
        """Whether it is a plain value, which keeps the names of its binders for the answers."""
        pending: list[tuple[Any, frozenset[str]]] = [(written, frozenset())]
        for node, bound in pending:
            match node:
                case ("node" | "items", name, fields) if name not in NODES:
                    pending += [(field, bound) for field in fields]
                case ("under", _, token, body):
                    pending.append((body, bound | {str(token)}))
                case ("name", word, sort) if str(word) in bound or self._is_constant(word, sort):
                    pass
                case ("text", _) | ("value", int() | str() | Struct(_, ())):
                    pass
                case _:
                    return False
        return True

    def _is_constant(self, name: str, sort: Shape) -> bool:
        return (name, 0) in self.signature.of(sort) and name not in self._bound

    def _applied(self, name: str, args: tuple[Pattern, ...], at: Parsed) -> Pattern:
        ground = tuple(arg.value for arg in args if isinstance(arg, Const))
        if len(ground) < len(args) or name in (SUMMED, ENTRY_OF):
            return Apply(name, args, at.quote.place)
        return Const(build(name, ground, self.signature.colours), at.quote.place)

    def _word(self, token: Token, sort: Shape, at: Parsed, entered: bool = False) -> Pattern:
        """A rule's variable, a constant or a defined value, or else a name."""
        name, signature = canonical(token), self.signature
        defined = self.reader.defines(name, sort)
        if self._is_variable(name, sort) and not (defined and at.quote.text.strip() == name):
            variable = as_pattern(rule_variable(name, token.start_pos or 0), at.quote)
            if defined and name[1:]:
                self.reader.hides(name, at.excerpt, token.start_pos or 0)
            return variable if entered else self._injected(variable, sort, at)
        meant = defined or is_numeral(name.removeprefix("_")) or (name, 0) in signature.of(sort)
        if signature.sorts.has_variables(sort) and (entered or name in self._bound or not meant):
            return _name(token, at)
        return as_pattern(self.reader.resolved(at.excerpt, ("name", token, sort)), at.quote)

    def _injected(self, variable: Pattern, sort: Shape, at: Parsed) -> Pattern:
        """With `.notation num(N) = "N"`, a variable that is a number elsewhere is `num(N)`."""
        assert isinstance(variable, Var)
        known = self.sorts.get(variable.name, set())
        known = known | _NUMBERS if known & _NUMBERS else known
        ways = [way for inner, way in self.signature.injections(sort).items() if inner in known]
        for name in reversed(ways[-1] if ways else ()):
            variable = Apply(name, (variable,), at.quote.place)
        return variable

    def _decided(self, node: Any) -> Any:  # noqa: ANN401
        """With the best reading in place of each doubt, as far down as a hole can be."""
        match node:
            case ("either", readings, _):
                return self._decided((self._chosen.get(id(node)) or self._best(readings))[0])
            case ("node" | "items" as kind, name, fields):
                return (kind, name, [self._decided(field) for field in fields])
            case ("under", field, token, body):
                return ("under", field, token, self._decided(body))
        return node

    def _context(self, body: Any, sort: Shape, at: Parsed) -> Any:  # noqa: ANN401
        def is_context(node: Any) -> bool:  # noqa: ANN401
            return node[0] == "name" and sort in self.sorts.get(canonical(node[1]), ())

        if (context := framed(body, is_context)) is None:
            message = "a context has one hole: ⟨·⟩, or a variable that a premise calls a context"
            raise InputError(message, at.quote.place)
        return context


def _name(token: Token, at: Parsed) -> Apply:
    place = at.excerpt.place(token.start_pos or 0)
    return Apply(NAME, (Const(canonical(token), place),), place)


def _parts(written: Any) -> Iterable[Any]:  # noqa: ANN401
    """All that is certain to be in it: not the readings of a doubt."""
    found = [written]
    for node in found:
        if node[0] in ("node", "items", "cons", EXTENDED):
            found += node[2]
        elif node[0] in ("under", "context"):
            found.append(node[-1])
    return found
