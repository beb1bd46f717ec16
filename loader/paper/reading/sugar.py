"""What the paper writes beyond its templates: other spellings, marks, lets, holes and painting."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...datalog.syntax import Shape
from ...notation.declared.forms import ATOM, Constructor
from ...notation.declared.templates import Slot, Template
from ...notation.declared.tokens import symbols
from ...notation.reading import meanings
from ...notation.reading.grammar import Meaning
from ...notation.reading.scoped_grammar import ScopedGrammar
from ...notation.spelling import KEYWORDS, WORD
from ...parsing.excerpt import Excerpt
from ...values import Struct
from ..classes import BLACK
from ..signature import BINDING, COLOUR, ENV, MULTI, TERM
from .term_parser import TERMINALS, Written, colour_of, let

if TYPE_CHECKING:
    from lark import Token

_FOLDER = Path(__file__).parent
_SPELLINGS = {"λ": "_LAMBDA", "\\": "_LAMBDA", ".": "_DOT", "→": "", "->": ""}
_MARKS = {
    "lam": "(any_mark | low_mark)?",
    "app": "any_mark?",
    "arrow": "(_ARROW (any_mark | low_mark) | _BARE_ARROW)",  # `→ •A` may be a user's `•A`
}


class PaperGrammar(ScopedGrammar):
    """For the sorts that may hold one of the paper's."""

    words = ScopedGrammar.words | {"_DOT": "a dot", "_IN": "`in`", "_EQUALS": "`=`"}
    words |= {"_ARROW": "an arrow", "KEY": "a variable", "NAME": "a term"}

    def _begin(self) -> None:
        self.meanings |= _MEANINGS
        self._add("term", self._rule(TERM))
        self._add("colour", self._rule(COLOUR))
        self._add("any_mark", "mark")
        self._add("variable", "LOWER" if self._named else "BINDER")
        if self._named:  # as in `λC x. T`
            self._add("any_mark", "VARIABLE", partial(meanings.name, COLOUR, ()))
            self._add("variable", "UNUSED")
            self.meanings["let"] = _as_redexes

    def text(self) -> str:
        own = symbols(self._signature, self._start)
        # `~1` puts a terminal's alternatives in one group.
        hole = "HOLE: " + "/(?!□)/ " * any(s[0] == "□" for s in own) + "ANY_HOLE~1"
        sugar = (_FOLDER / "sugar.lark").read_text(encoding="utf-8")
        return f"{super().text()}\n{sugar}\n{hole}\nKEY: /{WORD}/\n"

    def imported(self, _: object, file: str) -> tuple[str, str]:
        return file, (_FOLDER / file).read_text(encoding="utf-8") + TERMINALS

    def preferred(self, readings: list[Any]) -> list[Any]:
        """With a variable on the right, a user's own arrow looks like the paper's, and is meant."""
        own = [each for each in readings if not (isinstance(each, tuple) and each[1] == "arrow")]
        return super().preferred(own or readings)

    def _keywords(self) -> Iterable[str]:
        return KEYWORDS if TERM in self._signature.within(self._start) else ()

    def _name(self, sort: Shape) -> str:
        return "NAME" if sort == TERM else super()._name(sort)  # a numeral is a name too

    def _sort(self, sort: Shape) -> None:
        super()._sort(sort)
        if sort != TERM:
            return
        atom, open = self._rule(TERM, ATOM), self._rule(TERM, ATOM, open=True)
        lam = next(c for c in self._signature.given(TERM) if c.name == "lam")
        assert lam.form
        dotted, means = self._production(lam, lam.form.spellings[0])
        undotted = " ".join([*dotted[:-2], "abstraction"])  # as in λx λy. t
        self._add("abstraction", " ".join(dotted), means)
        self._add("abstraction", undotted, means)
        self._add(open, undotted, means)
        if not any(
            c.form and c.form.unicode[0] == "let" for c in self._signature.of(TERM).values()
        ):
            self._add(open, "let")
        self._add(atom, "HOLE", meanings.hole)
        for colour in sorted(self._signature.constants(COLOUR)):
            body = f"{self._symbol(colour, '(')} term {self._symbol(')')}"
            self._add(atom, body, partial(_painted, colour))

    def _prefix_form(self, constructor: Constructor, atom: str) -> None:
        """Among terms, `lam(x)` is an application."""
        if (
            constructor.added
            or constructor.sort not in (TERM, BINDING)
            or constructor.name == "free"
        ):
            super()._prefix_form(constructor, atom)

    def _production(self, constructor: Constructor, pieces: Template) -> tuple[list[str], Meaning]:
        parts, means = super()._production(constructor, pieces)
        slots = [piece for piece in pieces if isinstance(piece, Slot)]
        if constructor.added or COLOUR not in constructor.fields:
            return parts, means
        return parts, partial(_black_if_unmarked, means, slots, constructor.fields.index(COLOUR))

    def _slot(
        self, constructor: Constructor, pieces: Template, at: int, level: int | None = None
    ) -> str:
        piece = pieces[at]
        if isinstance(piece, str):
            if not constructor.added and piece in _SPELLINGS:
                return _SPELLINGS[piece]
        elif constructor.is_mark(piece):
            if not constructor.added:
                return _MARKS[constructor.name]
            self._add("own_mark", "mark")
            self._add("own_mark", "", lambda *_: ("value", BLACK))
            return "(own_mark | colour)"
        elif not constructor.added and piece.binder is not None:
            return "variables"
        elif not constructor.added and constructor.sort == BINDING and at == 0 and not self._named:
            return "key"
        return super()._slot(constructor, pieces, at, level)

    def _collection(self, sort: Shape, item: str, comma: str, atom: str) -> None:
        if sort in (MULTI, ENV) and not self._is_environment(sort):
            self._add(atom, "_EMPTY", partial(meanings.listed, sort))
            taken = any(";" in each for each in symbols(self._signature, MULTI))
            comma = comma if taken else f"({comma} | _SEMICOLON)"
        super()._collection(sort, item, comma, atom)


def _black_if_unmarked(
    means: Meaning, slots: Sequence[Slot], colour: int, text: Excerpt, children: list[Any]
) -> Written:
    if len(children) < len(slots):
        at = slots.index(Slot(colour))
        children = [*children[:at], ("value", BLACK), *children[at:]]
    return means(text, children)


def _as_redexes(text: Excerpt, children: list[Any]) -> Any:  # noqa: ANN401
    """The paper's `let`, in a scoped quote."""
    *recursive, definitions, body = children
    black = ("value", BLACK)
    for name, value, marked in reversed(definitions):
        if recursive or marked:
            return text.error("a scoped rule has no `let rec`", name.start_pos)
        function = ("node", "lam", [black, ("under", Shape("binder", (TERM,)), name, body)])
        body = ("node", "app", [black, function, value])
    return body


def _painted(colour: str, _: Excerpt, children: list[Written]) -> Written:
    return ("paint", Struct(colour), children[0])


def _mark(_: Excerpt, children: list[Any]) -> Written:
    return ("value", colour_of(children[0])) if isinstance(children[0], str) else children[0]


def _key(_: Excerpt, children: list[Token]) -> Written:
    return ("key", children[0])


_MEANINGS: dict[str, Meaning] = {  # of the rules of sugar.lark
    "more_recursive": lambda _, children: [*children[0], (*children[2][:2], True)],
    "let": lambda _, children: let(children),
    "definition": lambda _, children: (*children, False),
    "mark": _mark,
    "key": _key,
}
