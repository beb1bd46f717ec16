"""What a paper writes beside its constructors: `G, x:S`, `⟨·⟩`, `M[x := V]`, `E⟨M⟩` and `∈`."""

from __future__ import annotations

import re
from functools import partial
from typing import Any

from ...datalog.syntax import ENTRY_OF, EXTENDED, ONE_ENTRY, PLUGGED, SUBSTITUTED, SUMMED, Shape
from ...parsing.excerpt import Excerpt
from ..declared.forms import ATOM, Constructor
from ..declared.signature import JUDGEMENT
from ..declared.templates import Template
from ..declared.tokens import symbols
from ..spelling import RULE_VARIABLE, WORD
from . import meanings as meaning
from .grammar import Grammar, Meaning
from .nameless import over_the_columns


class ScopedGrammar(Grammar):
    """Environments and contexts are read in any text, and the rest only in a scoped quote."""

    words = Grammar.words | {"_ASSIGN": "`:=`", "_MEMBER": "`∈`", "_NO_ENTRIES": "`[]`"}

    @property
    def _guesses(self) -> bool:
        """Whether a capital may be a variable, and no rule is there to tell its sort."""
        return self._variables and not self._named

    def preferred(self, readings: list[Any]) -> list[Any]:
        entered = [each for each in readings if self._guesses and _lone_capital(each)]
        return super().preferred(entered or readings)

    def _sort(self, sort: Shape) -> None:
        signature, atom = self._signature, self._rule(sort, ATOM)
        if filled := signature.sorts.filled(sort):
            self._add(self._rule(sort), self._rule(filled), partial(meaning.context, sort))
            return self._add(atom, self._rule(filled, ATOM), partial(meaning.context, sort))
        super()._sort(sort)
        contexts = None if sort.binders else signature.sorts.contexts(sort)
        if contexts in signature.within(self._start) and ("hole", 1) not in signature.of(sort):
            self._add(atom, "EMPTY_CONTEXT", meaning.hole)
        if not self._named or sort.binders:
            return None
        if sort == JUDGEMENT:
            return self._membership(atom)
        if contexts:
            self._plugging(sort, contexts, atom)
        return self._substitution(sort)

    def _substitution(self, sort: Shape) -> None:
        rule, symbol = self._rule(sort, self._signature.substitution_level(sort)), self._symbol
        for variables in self._signature.sorts.variables_in(sort):
            self._add(put := f"put_{self._rule(sort)}", *self._assignment(variables))
            row = f"{put} ({symbol(',')} {put})*"
            self._add(rule, f"{rule} {symbol('[')} {row} {symbol(']')}", _substituted)
            self._add(rule, f"{rule} {symbol('{')} {row} {symbol('}')}", _substituted)

    def _assignment(self, variables: Shape) -> tuple[str, Meaning]:
        def means(_: Excerpt, children: list[Any]) -> meaning.Written:
            return ("node", SUBSTITUTED, [("binds", children[0], variables), children[1]])

        return f"BINDER _ASSIGN {self._rule(variables)}", means

    def _plugging(self, sort: Shape, contexts: Shape, atom: str) -> None:
        def means(_: Excerpt, children: list[Any]) -> meaning.Written:
            return ("node", PLUGGED, [("name", children[0], contexts), children[1]])

        brackets = ["⟨⟩", "<>", "[]"]  # `E[M]`, unless a notation has a use for it
        for opening, closing in brackets[: 3 - ("[" in symbols(self._signature, sort))]:
            inside = f"{self._symbol(opening)} {self._rule(sort)} {self._symbol(closing)}"
            self._add(atom, f"CONTEXT {inside}", means)
        self._add(atom, f"CONTEXT _TWO_OPEN {self._rule(sort)} _TWO_CLOSE", means)

    def _membership(self, atom: str) -> None:
        declared = map(Shape, sorted(self._signature.declares_environments))
        for sort in dict.fromkeys((*self._signature.within(JUDGEMENT), *declared)):
            if self._is_environment(sort) and (entry := self._signature.items(sort)):
                body = f"{self._rule(entry)} _MEMBER {self._rule(sort)}"
                self._add(atom, body, _entry_of)

    def _is_environment(self, sort: Shape) -> bool:
        return self._signature.is_environment(sort, self._named)

    def _collection(self, sort: Shape, item: str, comma: str, atom: str) -> None:
        if not self._is_environment(sort):
            return super()._collection(sort, item, comma, atom)
        rule, alone = self._rule(sort), partial(_extended, sort)
        self._add(atom, "_NO_ENTRIES", partial(meaning.listed, sort))
        self._add(atom, f"{self._symbol('(')} {rule} {self._symbol(')')}")
        self._add(rule, item, partial(_first, sort) if self._guesses else alone)
        self._add(rule, f"{rule} {comma} {item}", alone)
        if self._named and self._signature.sorts.is_ordered(sort):
            self._add(summand := f"summand_{rule}", atom)
            self._add(summand, item, alone)
            self._add(rule, f"{rule} _SUM {summand}", partial(meaning.node, SUMMED))
        return None

    def _is_keyed(self, constructor: Constructor) -> bool:
        environment = self._signature.environments.get(constructor.sort)
        return environment is not None and self._is_environment(environment)

    def _slot(
        self, constructor: Constructor, pieces: Template, at: int, level: int | None = None
    ) -> str:
        piece = pieces[at]
        if not isinstance(piece, str) and piece.field == 0 and self._is_keyed(constructor):
            return self._key(constructor)
        return super()._slot(constructor, pieces, at, level)

    def _fields(self, constructor: Constructor) -> list[str]:
        fields = super()._fields(constructor)
        return [self._key(constructor), *fields[1:]] if self._is_keyed(constructor) else fields

    def _key(self, entry: Constructor) -> str:
        sort = entry.fields[0]
        rule = f"key_{self._rule(sort)}"
        self._add(rule, "BINDER", lambda _, children: ("entered", children[0], sort))
        if self._signature.sorts.has_free_variables(sort):
            body = f"{self._symbol('free', '(')} {self._rule(Shape('string'))} {self._symbol(')')}"
            self._add(rule, body, partial(meaning.node, "free"))
        return rule

    def _production(self, constructor: Constructor, pieces: Template) -> tuple[list[str], Meaning]:
        parts, means = super()._production(constructor, pieces)
        if self._named or not self._signature.environment_columns(constructor):
            return parts, means
        return parts, lambda *given: over_the_columns(means(*given), constructor, self._signature)

    def _may_be_empty(self, sort: Shape) -> bool:
        return super()._may_be_empty(sort) and not self._is_environment(sort)


def _substituted(text: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    """`M[x := V, y := W]` is `M[x := V][y := W]`, where that is the same as both at once."""
    whole, *assignments = children
    for at, each in enumerate(assignments):
        name = (each[1][0] if each[0] == "either" else each)[2][0][1]
        if any(_mentions(earlier, str(name)) for earlier in assignments[:at]):
            message = f"{name} is in a value before it; put one substitution after the other"
            return text.error(f"{message}, as in M[x := V][{name} := W]", name.start_pos)
        whole = ("node", SUBSTITUTED, [whole, each])
    return whole


def _mentions(written: Any, name: str) -> bool:  # noqa: ANN401
    match written:
        case ("name", word, _):
            return word == name
        case ("under", _, word, body):
            return word != name and _mentions(body, name)
        case ("node" | "items" | "cons", _, parts) | ("either", parts, _):
            return any(_mentions(each, name) for each in parts)
    return False


def _extended(sort: Shape, text: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    *before, entry = children
    if entry[0] in ("node", "either"):
        return (EXTENDED, sort, [*(before or [("items", sort, [])]), entry])
    if not before:  # what stands alone is the whole environment
        return None
    offset = entry[1].start_pos if entry[0] in ("name", "quote") else entry[1].args[1]
    return text.error(ONE_ENTRY, offset)


def _first(sort: Shape, text: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    """Beside an entry "a", a capital is one only if it is used, as in `X ⊢ λx:X. x : T`."""
    written = _extended(sort, text, children)
    name = _lone_capital(written)
    return None if name and re.findall(WORD, text.text).count(name) == 1 else written


def _lone_capital(written: Any) -> str | None:  # noqa: ANN401
    """The variable of an entry that is nothing else, or of an environment that has only that."""
    match written:
        case (kind, _, [("items", _, []), entry]) if kind == EXTENDED:
            return _lone_capital(entry)
        case ("node", _, [("entered", name, _)]):
            return str(name) if RULE_VARIABLE.fullmatch(name) else None
    return None


def _entry_of(text: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    return meaning.node(ENTRY_OF, text, children) if children[0][0] != "name" else None
