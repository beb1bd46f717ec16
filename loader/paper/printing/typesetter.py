"""The paper's judgements and environments as tokens, and its values where no sort is given."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import cast

from ...datalog.syntax import Shape
from ...notation.printing.layout import Layout
from ...notation.printing.naming import Naming, Scope, Variable, loose_name, quoted
from ...notation.printing.positions import Position
from ...notation.printing.tokens import COLON, COMMA, Formula, Token, joined, name, text_of
from ...notation.printing.typesetter import Sort, Typesetter
from ...notation.spelling import is_name
from ...values import Bound, Free, Hole, Struct, Value
from ..classes import App, Arrow, Atom, Binding, Env, Judgement, Lam, Linear, Multi, Term, Typing
from ..letters import has_spaced_names, letters_of
from ..reading.prelude import prelude
from ..reading.reader import Reader
from ..signature import LINEAR, MULTI, NOTHING_ADDED, PAPERS, TERM, has_colour, is_extended
from ..terms import bottom_up
from .layout import PapersLayout, PlainTypes
from .signs import SIGNS

_NAMELESS, _PLAIN = Naming((), (), NOTHING_ADDED, LINEAR), Position(sort=LINEAR)
_TYPED = Token("other", ":")


class PapersTypesetter(Typesetter):
    layout = PapersLayout
    reader = Reader

    def term(self, term: Term, scope: Scope = ()) -> Formula:
        return self.named(term, TERM, scope)[0]

    def type(self, type: Linear | Multi) -> Formula:
        if self.signature and is_extended(self.signature, LINEAR):
            return self.named(type, MULTI if isinstance(type, tuple) else LINEAR)[0]
        layout = PlainTypes(self.signature, self.spelling, LINEAR, "usual", _NAMELESS)
        layout.lay_out(type, _PLAIN)
        return layout.tokens()

    def env(self, env: Env, scope: Scope = (), free: Collection[str] | None = None) -> Formula:
        free = _declared(env) if free is None else free

        def variable(node: Bound | Free) -> Formula:
            if isinstance(node, Bound):
                return name(loose_name(node.index, TERM.name, scope, free))
            return name(node.name) if is_name(node.name) else quoted("free", node.name)

        return joined([(*variable(b.variable), _TYPED, *self.type(b.multi)) for b in env], COMMA)

    def turnstile(self, env: Formula, index: int | str | None) -> Formula:
        """`Γ ⊢^k `, up to its subject."""
        sign = " " * bool(env) + SIGNS[self.spelling].turnstile
        if index is None:
            return (*env, Token("turnstile", f"{sign} "))
        return (
            *env,
            Token("turnstile", sign),
            Token("script", "^"),
            *name(index),
            Token("end", " "),
        )

    def typing(self, typing: Typing) -> Formula:
        return (*self.turnstile(self.env(typing.env), typing.index), *self.type(typing.type))

    def judgement(self, judgement: Judgement, scope: Scope = ()) -> Formula:
        term, naming = self.named(judgement.term, TERM, scope, _declared(judgement.env))
        env = self.env(judgement.env, scope, naming.free_names)
        return (*self.turnstile(env, judgement.index), *term, COLON, *self.type(judgement.type))

    def value(self, value: Value, sort: Sort = None, scope: Scope = ()) -> Formula:
        known = sort.name if isinstance(sort, Shape) else sort
        if known == "env" and value == ():
            return ()
        if known in ("linear", "multi") and isinstance(value, Struct | tuple):
            return self.type(cast("Linear", value))
        if known == "term" and isinstance(value, Struct):
            return self.term(value, scope)
        return super().value(value, sort, scope)

    def in_notation(self, value: Value, sort: Sort, scope: Scope) -> Formula | None:
        if declared := super().in_notation(value, sort, scope):
            return declared
        match value:
            case Bound() | Free() | Lam() | App() | Hole():
                return self.term(value, scope)
            case Atom() | Arrow():
                return self.type(value)
            case Binding():
                return self.env((value,), scope)
            case (_, *_) if all(isinstance(item, Binding) for item in value):
                return self.env(cast("Env", value), scope)
            case (_, *_) if all(isinstance(item, Atom | Arrow) for item in value):
                return self.type(cast("Multi", value))
        return None

    def unquotable(self, value: Value) -> str | None:
        match value:
            case Lam() | App() if not self.signature.declared(TERM):
                # The notation of terms could not read a constructor that nothing declares.
                return "raw" if any(isinstance(n, Struct) for n in bottom_up(value)) else None
            # With no sort declared, a quote of these would be taken for another sort.
            case Free(name) if name[:1].isupper():
                return "quoted"
            case Atom(name) if not name[:1].isupper() or name in prelude():
                return "quoted"
        return "quoted" if isinstance(value, Binding | Hole) else None

    def declared_sort(self, value: Value, sort: Sort = None) -> Shape | None:
        if not self.signature:
            return None
        if isinstance(value, tuple) and value:
            sorts = {self.declared_sort(item) or type(item) for item in value}
            if LINEAR in sorts and sorts <= {LINEAR, Atom, Arrow}:
                return MULTI
        own = self.own_sort(value, sort)
        if isinstance(value, Struct):
            coloured = value.name in ("lam", "app", "arrow") and has_colour(self.signature, value)
            if coloured and not (sort and own):
                return LINEAR if value.name == "arrow" else TERM
            if own == TERM or (own == LINEAR and value.name == "arrow"):
                return own
        return super().declared_sort(value, sort)

    def is_nameless(self, value: Value, sort: Sort = None) -> bool:
        own = self.own_sort(value, sort)
        if own is None or own.name in PAPERS or TERM in self.signature.within(own):
            return False
        return super().is_nameless(value, sort)

    def choose_names(
        self, layout: Layout, hints: Sequence[str | None], avoid: Collection[str]
    ) -> None:
        """Also so that nothing is captured if the term is read letter by letter."""
        naming = layout.naming
        naming.choose(hints, avoid)
        if not (
            naming.binders and layout.whole.name == TERM.name and _letters_would_capture(naming)
        ):
            return
        # With no long name in use, an unused binder `fx` is read as two, in spite of spaces.
        used = [each.name for each in (*naming.binders, *naming.outer) if each.uses]
        if any(len(letters_of(n)) > 1 for n in used) and has_spaced_names(text_of(layout.tokens())):
            return
        banned = {letter for variable in naming.outer for letter in _letters(variable.name)}
        naming.choose(hints, avoid, lambda name: banned.isdisjoint(_letters(name)))
        if _letters_would_capture(naming):  # binders above a hole cannot be renamed
            for variable in naming.free.values():
                variable.quoted = True


@lru_cache(maxsize=1024)
def _letters(name: str) -> frozenset[str]:
    return frozenset(letters_of(name))


def _letters_would_capture(naming: Naming) -> bool:
    uses: dict[str, list[int]] = {}
    for variable in naming.outer:
        for letter in _letters(variable.name):
            uses.setdefault(letter, []).extend(variable.uses)
    binders = [b for b in naming.binders if not _letters(b.name).isdisjoint(uses)] if uses else []
    outer = {letter: Variable(uses=sorted(found)) for letter, found in uses.items() if binders}
    return any(
        outer[each].is_used_in(b) for b in binders for each in _letters(b.name) & uses.keys()
    )


def _declared(env: Env) -> set[str]:
    return {item.variable.name for item in env if isinstance(item.variable, Free)}
