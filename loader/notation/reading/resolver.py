"""From a term as written to its value: names become indices, definitions or free variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...files import limits
from ...parsing.excerpt import Excerpt
from ...parsing.strings import read_string
from ...values import BLACK, App, Bound, Colour, Free, Hole, Lam, Term
from ..expansion import numeral, painted, size_and_depth
from ..spelling import canonical, is_numeral
from .term_parser import Written, too_deep

if TYPE_CHECKING:
    from lark import Token


@dataclass(frozen=True)
class Expanded:
    term: Term
    size: int
    depth: int


@dataclass
class Definitions:
    """Named terms, each measured once, when it is first used."""

    terms: Mapping[str, Term]
    _measured: dict[str, Expanded] = field(default_factory=dict)

    def expanded(self, name: str) -> Expanded:
        term, known = self.terms[name], self._measured.get(name)
        if known is None or known.term is not term:
            known = self._measured[name] = Expanded(term, *size_and_depth(term))
        return known

    def remember(self, name: str, expanded: Expanded) -> None:
        self._measured[name] = expanded


class Resolver:
    """One walk over one term, which also notes what the reader has to check.

    Names in `declared` are free variables even if defined. With `split`, which gives the letters
    of a name, the walk finds out what the letter reading would bind.
    """

    def __init__(
        self,
        excerpt: Excerpt,
        definitions: Definitions,
        declared: Container[str],
        split: Callable[[str], tuple[str, ...]] | None = None,
    ) -> None:
        self._excerpt, self._definitions, self._declared = excerpt, definitions, declared
        self._split = split
        self._scope: list[str] = []
        self._levels: dict[str, list[int]] = {}
        self._letters: Counter[str] = Counter()
        self._outside: dict[tuple[str, Colour | None], Expanded] = {}
        self._size = self._depth = 0
        self.free: dict[str, int] = {}  # each name with the offset of its first use
        self.used: dict[str, int] = {}  # the same for definitions and numerals
        self.holes: list[int] = []
        self.letters_bind_more = False
        self.long_binder: str | None = None

    def resolve(self, written: Written) -> Expanded:
        done: list[Term] = []
        # Besides written nodes, the stack holds what to do once a node's children are done.
        pending: list[tuple[Any, Colour | None, int]] = [(written, None, 0)]
        while pending:
            node, paint, depth = pending.pop()
            if isinstance(node, str):
                done.append(self._variable(node, paint, depth))  # pyright: ignore[reportArgumentType]
                continue
            match node[0]:
                case "app":
                    pending.append((("join", paint or node[1]), None, 0))
                    pending += (node[3], paint, depth + 1), (node[2], paint, depth + 1)
                case "join":
                    self._size += 1
                    argument = done.pop()
                    done[-1] = App(node[1], done[-1], argument)
                case "lam":
                    self._bind(node[2])
                    pending.append((("close", paint or node[1], len(node[2])), None, 0))
                    pending.append((node[3], paint, depth + len(node[2])))
                case "close":
                    for _ in range(node[2]):
                        done[-1] = Lam(node[1], done[-1], self._unbind())
                case "let":
                    pending.append((_as_redexes(node[1], node[2]), paint, depth))
                case "paint":
                    pending.append((node[2], paint or node[1], depth))
                case _:
                    self._grow(node[1], 0, depth)
                    done.append(self._hole(node[1]) if node[0] == "hole" else self._free(node[1]))
        return Expanded(done[0], self._size, self._depth)

    def _bind(self, tokens: Iterable[Token]) -> None:
        for token in tokens:
            name = canonical(token)
            self._size += 1
            self._levels.setdefault(name, []).append(len(self._scope))
            self._scope.append(name)
            if self._split:
                letters = self._split(name)
                for letter in letters:
                    self._letters[letter] += 1
                if len(letters) > 1 and self.long_binder is None:
                    self.long_binder = name

    def _unbind(self) -> str:
        name = self._scope.pop()
        self._levels[name].pop()
        if self._split:
            for letter in self._split(name):
                self._letters[letter] -= 1
        return name

    def _variable(self, token: Token, paint: Colour | None, depth: int) -> Term:
        name = canonical(token)
        if levels := self._levels.get(name):
            if depth > self._depth:
                self._grow(token, 0, depth)
            return Bound(len(self._scope) - 1 - levels[-1])
        if (name, paint) not in self._outside:
            self._outside[name, paint] = self._look_up(name, token, paint)
        found = self._outside[name, paint]
        self._grow(token, found.size, depth + found.depth)
        if self._split and name in self.free and any(map(self._letters.get, self._split(name))):
            self.letters_bind_more = True
        return found.term

    def _look_up(self, name: str, token: Token, paint: Colour | None) -> Expanded:
        offset = token.start_pos or 0
        if name in self._declared:
            return Expanded(Free(name), 0, 0)
        if name in self._definitions.terms:
            self.used[name] = offset
            found = self._definitions.expanded(name)
            return Expanded(painted(found.term, paint), found.size, found.depth) if paint else found
        if is_numeral(name):
            self.used[name] = offset
            number = limits.at_most(name, limits.NUMERAL)
            if number is None:
                place = self._excerpt.place(offset)
                raise limits.exceeded("this numeral is too large", limits.NUMERAL, "", place)
            return Expanded(numeral(number, paint or BLACK), number + 2, number + 2)
        self.free[name] = min(offset, self.free.get(name, offset))
        return Expanded(Free(name), 0, 0)

    def _grow(self, token: Token, size: int, depth: int) -> None:
        self._size += size
        self._depth = max(self._depth, depth)
        if depth > limits.TERM_DEPTH:
            raise too_deep(self._excerpt, token.start_pos or 0)
        if self._size > limits.TERM_SIZE:
            what = "this term is too large once its definitions are expanded"
            place = self._excerpt.place(token.start_pos or 0)
            raise limits.exceeded(what, limits.TERM_SIZE, "abstractions and applications", place)

    def _hole(self, token: Token) -> Term:
        self.holes.append(token.start_pos or 0)
        return Hole(tuple(reversed(self._scope)) if len(self.holes) == 1 else ())

    def _free(self, token: Token) -> Term:
        place = self._excerpt.place((token.start_pos or 0) + len("free("))
        return Free(read_string(token[len("free(") : -1], place))


def _as_redexes(definitions: list[tuple[Token, Written]], body: Written) -> Written:
    for name, value in reversed(definitions):
        body = ("app", BLACK, ("lam", BLACK, [name], body), value)
    return body
