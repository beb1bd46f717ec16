"""From a term as written to its value: definitions, numerals, lets, holes and painting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from ...datalog.syntax import Shape
from ...files import limits
from ...notation.declared.signature import VARIABLE, has_variable
from ...notation.reading.resolver import Pending, Resolver, bound
from ...notation.spelling import canonical, is_numeral
from ...parsing.excerpt import Excerpt
from ...parsing.strings import read_string
from ...values import Bound, Free, Hole, Struct, Value
from ..classes import App, Atom, Colour, Lam, Term
from ..signature import ENV, LINEAR, TERM
from ..terms import numeral
from . import lets
from .language import Definitions, Expanded, Language
from .term_parser import Definition, Written, too_deep
from .type_reader import listed_twice

if TYPE_CHECKING:
    from lark import Token


class Early(NamedTuple):
    """A use of a name that its let only defines further on."""

    name: str
    offset: int
    free: bool  # it has no earlier meaning
    rec: bool  # recursion was asked for, so the later definition was meant
    circle: list[str]


class TermResolver(Resolver):
    """One walk over one term, which also notes what the reader has to check.

    Names in `declared` are free variables even if defined. With `split`, which gives the letters
    of a name, the walk finds out what the letter reading would bind. Of the names at the
    `watched` offsets, it finds out which already have a meaning there.
    """

    def __init__(
        self,
        excerpt: Excerpt,
        definitions: Definitions,
        declared: Container[str],
        language: Language,
        split: Callable[[str], tuple[str, ...]] | None = None,
        watched: Container[int] = (),
    ) -> None:
        super().__init__(excerpt, language.signature, language.in_rule)
        self._definitions, self._declared = definitions, declared
        self._language, self._split, self._watched = language, split, watched
        self._scope, self._levels = self._scopes[TERM].names, self._scopes[TERM].levels
        self._letters: Counter[str] = Counter()
        self._outside: dict[str, Expanded] = {}
        self._size = self._depth = self._nameless = 0
        self.free: dict[str, int] = {}  # each name with the offset of its first use
        self.used: dict[str, int] = {}  # the same for definitions and numerals
        self.hidden: dict[str, int] = {}  # and for definitions that a rule's variable hides
        self.known: set[int] = set()  # those of the watched offsets
        self.holes: list[int] = []
        self.listed: set[str] = set()  # by an environment, even with the empty multi type
        self.not_recursive: dict[str, int] = {}  # names of lets that use themselves all the same
        self.early: list[Early] = []
        self.letters_bind_more = False
        self.long_name_used = False
        self.long_binder: str | None = None

    def resolve(self, written: Written) -> Expanded:
        done: list[Any] = []
        pending: Pending = [(written, 0)]
        while pending:
            node, depth = pending.pop()
            if isinstance(node, str):
                done.append(self._variable(node, depth))  # pyright: ignore[reportArgumentType]
                continue
            match node[0]:
                case "app":
                    pending += (("join", node[1]), 0), (node[3], depth + 1), (node[2], depth + 1)
                case "join":
                    self._size += 1
                    argument = done.pop()
                    done[-1] = App(node[1], done[-1], argument)
                case "lam":
                    self._bind(node[2])
                    pending.append((("close", node[1], len(node[2])), 0))
                    pending.append((node[3], depth + len(node[2])))
                case "close":
                    for _ in range(node[2]):
                        done[-1] = Lam(node[1], done[-1], self._unbind() or None)
                case "let":
                    definitions, body = lets.flattened(node)
                    pending.append((lets.as_redexes(list(self._tied(definitions)), body), depth))
                case "nameless":
                    self._nameless += 1
                    pending += (("named",), 0), (("lam", node[1], [""], node[2]), depth)
                case "named":
                    self._nameless -= 1
                case "paint":
                    pending += (("painted", node[1]), 0), (node[2], depth)
                case "painted":
                    done[-1] = self._painted(node[1], done[-1])
                case "hole" | "free" | "key":
                    self._grow(node[1], 0, depth)
                    done.append(self._hole(node[1]) if node[0] == "hole" else self._free(node[1]))
                case kind:
                    if kind == "items" and node[1] == ENV:
                        self._list(node[2])
                    self._size += kind == "node" and bool(node[2]) and node[1] != "lam"
                    self._step(node, depth, pending, done)
        return Expanded(done[0], self._size, self._depth)

    def _enter(self, sort: Shape, token: Token) -> None:
        return self._bind([token]) if sort == TERM else super()._enter(sort, token)

    def _leave(self, sort: Shape) -> None:
        if sort == TERM:
            self._unbind()
        else:
            super()._leave(sort)

    def _list(self, bindings: list[Any]) -> None:
        """Note the names of an environment."""
        self.listed = set()
        for token in (b[2][0][1] for b in bindings if b[0] == "node" and b[2][0][0] == "key"):
            if (name := self._free(token).name) in self.listed:
                raise listed_twice(name, self._excerpt.place(token.start_pos))
            self.listed.add(name)

    def _tied(self, definitions: list[Definition]) -> Iterator[Definition]:
        """The definitions of a let, with a fixed point for each that is recursive."""
        language, earlier = self._language, set[str]()
        used = [lets.uses(value, language) for _, value, _ in definitions]
        names = [canonical(token) for token, _, _ in definitions]
        recs = {name for name, (_, _, rec) in zip(names, definitions, strict=True) if rec}
        later = dict(zip(reversed(names), reversed(used), strict=True))  # each name's first
        for name, uses, (token, value, marked) in zip(names, used, definitions, strict=True):
            marked = marked or language.let_rec
            later.pop(name, None)
            for other in filter(later.__contains__, uses):
                self._used_early(name, other, uses[other], later, marked, recs)
            if name in uses and marked and language.fixed_point:
                value = lets.recursive(token, value, language.fixed_point)
            elif name in uses and (marked or not (name in earlier or self._levels.get(name))):
                self.not_recursive.setdefault(name, uses[name])
            earlier.add(name)
            yield token, value, marked

    def _used_early(
        self,
        user: str,
        name: str,
        offset: int,
        later: Mapping[str, Iterable[str]],
        marked: bool,
        recs: set[str],
    ) -> None:
        above = bool(self._levels.get(name))
        free = not above and not self._is_defined(name)
        if above and not marked:  # ordinary shadowing
            return
        sought = free or (marked and not above)
        circle = lets.circle(user, name, lambda each: later.get(each, ())) if sought else []
        self.early.append(Early(name, offset, free, marked or not recs.isdisjoint(circle), circle))

    def misplaced(self) -> set[str]:
        """The names that are used before their lets have defined them."""
        return {*self.not_recursive, *(use.name for use in self.early)}

    def _index(self, token: Token, depth: int) -> Term:
        number, offset = limits.at_most(token, len(self._scope)), token.start_pos or 0
        if not number:
            binders = len(self._scope)
            message = f"indices count from 1, and here they go up to {binders}, so {token} is none"
            raise self._excerpt.error(message, offset)
        self._grow(token, 0, depth)
        return Bound(number - 1)

    def _name(self, token: Token, sort: Shape, depth: int) -> Value:
        name = canonical(token)
        if sort == TERM and (self._levels.get(name) or name in self._declared):
            return self._variable(token, depth)
        value = super()._name(token, sort, depth)
        hides = isinstance(value, Struct) and value.name == VARIABLE
        if hides and sort == TERM and name in self._definitions.terms:
            self.hidden.setdefault(name, token.start_pos or 0)
        return value

    def _unbound(self, token: Token, sort: Shape, depth: int) -> Value:
        if sort == TERM:
            return self._variable(token, depth)
        loose = token[0] == "_" and self._signature.sorts.has_variables(sort)
        if sort == LINEAR and not (loose and is_numeral(token[1:])):
            return Atom(canonical(token))
        return super()._unbound(token, sort, depth)

    def _painted(self, colour: Colour, term: Term) -> Term:
        if self._language.in_rule and has_variable(term):
            message = f"{colour.name}(...) cannot hold a rule's variable; call paint instead"
            raise self._excerpt.error(message, max(self._excerpt.text.find(colour.name), 0))
        return self._language.paint(colour, term)

    def _bind(self, tokens: Iterable[Token]) -> None:
        for token in tokens:
            name = canonical(token)
            if self._watched:
                self._watch(name, token)
            self._size += 1
            self._levels.setdefault(name, []).append(len(self._scope))
            self._scope.append(name)
            if self._split:
                letters = self._split(name)
                for letter in letters:
                    self._letters[letter] += 1
                if len(letters) > 1 and self.long_binder is None:
                    self.long_binder = name

    def _watch(self, name: str, token: Token) -> None:
        offset = getattr(token, "start_pos", -1)  # a binder that we added has none
        if offset in self._watched and (self._levels.get(name) or self._is_defined(name)):
            self.known.add(offset)

    def _is_defined(self, name: str) -> bool:
        return name in self._definitions.terms or name in self._declared or is_numeral(name)

    def _unbind(self) -> str:
        name = self._scope.pop()
        self._levels[name].pop()
        if self._split:
            for letter in self._split(name):
                self._letters[letter] -= 1
        return name

    def _variable(self, token: Token, depth: int) -> Term:
        name = canonical(token)
        if self._nameless and is_numeral(name):
            return self._index(token, depth)
        if self._watched:
            self._watch(name, token)
        if self._split and len(self._split(name)) > 1:
            self.long_name_used = True
        if levels := self._levels.get(name):
            if depth > self._depth:
                self._grow(token, 0, depth)
            return bound(len(self._scope) - 1 - levels[-1])
        if name not in self._outside:
            self._outside[name] = self._look_up(name, token)
        found = self._outside[name]
        self._grow(token, found.size, depth + found.depth)
        if self._split and name in self.free and any(map(self._letters.get, self._split(name))):
            self.letters_bind_more = True
        return found.term

    def _look_up(self, name: str, token: Token) -> Expanded:
        offset = token.start_pos or 0
        if name in self._declared:
            return Expanded(Free(name), 0, 0)
        if name in self._definitions.terms:
            self.used[name] = offset
            return self._definitions.expanded(name)
        if is_numeral(name):
            self.used[name] = offset
            number = limits.at_most(name, limits.NUMERAL)
            if number is None:
                place = self._excerpt.place(offset)
                raise limits.exceeded("this numeral is too large", limits.NUMERAL, "", place)
            return Expanded(numeral(number), number + 2, number + 2)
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

    def _free(self, token: Token) -> Free:
        if not token.startswith("free("):
            return Free(canonical(token))
        place = self._excerpt.place((token.start_pos or 0) + len("free("))
        return Free(read_string(token[len("free(") : -1], place))
