"""The exported printer: text for any sort, and for the paper's judgements and environments."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import Any, cast

from ..datalog.syntax import Call, Pattern, Shape
from ..notation.declared.signature import Signature
from ..notation.printing import original_names
from ..notation.printing.layout import Layout
from ..notation.printing.naming import Binder, Naming, Scope, Variable, loose_name, quoted
from ..notation.printing.original_names import APPLICATION, View
from ..notation.printing.positions import Position
from ..notation.printing.tokens import COLON, COMMA, Formula, Token, joined, name, text_of
from ..notation.printing.typesetter import Sort, Typesetter
from ..notation.spelling import is_name
from ..values import Bound, Free, Hole, Node, Struct, Value, as_text
from .classes import App, Arrow, Atom, Binding, Env, Judgement, Lam, Linear, Multi, Term, Typing
from .layout import PLAIN_TYPE, SIGNS, TYPED, PapersLayout, viewed
from .letters import has_spaced_names, letters_of
from .reading.prelude import prelude
from .reading.reader import Reader
from .signature import ENV, LINEAR, MULTI, NOTHING_ADDED, PAPERS, TERM, has_colour, is_extended
from .terms import bottom_up

_NAMELESS, _PLAIN = Naming((), (), NOTHING_ADDED.reserved(LINEAR)), Position(sort=PLAIN_TYPE)
_COLLECTED: dict[tuple[Shape, ...], Shape] = {(LINEAR,): MULTI, (Shape("binding"),): ENV}


class Names(original_names.Names):
    """The names of the binders in some source values, to give back to what was made of them.

    The `signature` has the names and the notation of a user's constructors.
    """

    def __init__(self, terms: Iterable[Value], signature: Signature = NOTHING_ADDED) -> None:
        super().__init__(terms, signature)

    def sort_of(self, value: Value) -> Shape:
        if isinstance(value, Lam | App | Bound | Free | Hole):
            return TERM
        sort = super().sort_of(value)
        return _COLLECTED.get(sort.args, sort)

    def view(self, node: Any, sort: Shape) -> View:  # noqa: ANN401
        kind = type(node)
        if kind is Bound or kind is Free:
            return node, None, None, ()
        if sort is not TERM or kind is Struct:
            kind = type(node := viewed(node, sort, self.signature))
        if kind is App:
            return (
                APPLICATION,
                node.colour.name,
                None,
                ((node.function, TERM), (node.argument, TERM)),
            )
        if kind is Lam:
            return Lam, node.colour.name, ("term", node.hint), ((node.body, TERM),)
        return (node, None, None, ()) if kind in (Hole, Atom) else super().view(node, sort)

    def rebuilt(self, node: Any, parts: Sequence[Any], name: str | None) -> Any:  # noqa: ANN401
        if isinstance(node, Node) and len(parts) < len(node.args):  # the colour is no part
            return Lam(node.args[0], parts[0], name) if name else App(node.args[0], *parts)  # pyright: ignore
        return super().rebuilt(node, parts, name)

    def fields(self, node: Node, sort: Shape | None = None) -> list[tuple[Binder, ...]]:
        if isinstance(lam := viewed(node, sort or TERM, self.signature), Lam):
            return [(), (Binder(lam.hint or "x", TERM.name),)]
        return super().fields(node, sort)


class PapersTypesetter(Typesetter):
    layout = PapersLayout
    reader = Reader

    def term(self, term: Term, scope: Scope = ()) -> Formula:
        return self.named(term, TERM, scope)[0]

    def type(self, type: Linear | Multi) -> Formula:
        if self.signature and is_extended(self.signature, LINEAR):
            return self.named(type, MULTI if isinstance(type, tuple) else LINEAR)[0]
        layout = PapersLayout(self.signature, self.spelling, PLAIN_TYPE, "usual", _NAMELESS)
        layout.lay_out(type, _PLAIN)
        return layout.tokens()

    def env(self, env: Env, scope: Scope = (), free: Collection[str] | None = None) -> Formula:
        free = _declared(env) if free is None else free

        def variable(node: Bound | Free) -> Formula:
            if isinstance(node, Bound):
                return name(loose_name(node.index, TERM.name, scope, free))
            return name(node.name) if is_name(node.name) else quoted("free", node.name)

        return joined([(*variable(b.variable), TYPED, *self.type(b.multi)) for b in env], COMMA)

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
            return MULTI if LINEAR in sorts and sorts <= {LINEAR, Atom, Arrow} else None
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


class Printer:
    """Prints in the paper's notation, or in ASCII. A `scope` names loose indices, from 0.

    `tokens` has the same methods, for pictures. With `latex`, it uses the LaTeX templates.
    """

    def __init__(
        self, ascii: bool = False, names: Names | None = None, latex: bool = False
    ) -> None:
        self.ascii, self.names = ascii, names or Names(())
        spelling = "ascii" if ascii else "latex" if latex else "unicode"
        self.tokens = PapersTypesetter(self.names, spelling)

    def term(self, term: Term, scope: Sequence[str] = ()) -> str:
        return text_of(self.tokens.term(term, scope))

    def binder(self, lam: Lam, scope: Sequence[str] = (), avoid: Collection[str] = ()) -> str:
        """The name that `term` gives this abstraction's variable, unless that is to be avoided."""
        return self.tokens.named(lam, TERM, scope, avoid=avoid)[1].binders[0].name

    def type(self, type: Linear | Multi) -> str:
        return text_of(self.tokens.type(type))

    def env(self, env: Env, scope: Sequence[str] = ()) -> str:
        return text_of(self.tokens.env(env, scope))

    def typing(self, typing: Typing) -> str:
        return text_of(self.tokens.typing(typing))

    def judgement(self, judgement: Judgement, scope: Sequence[str] = ()) -> str:
        return text_of(self.tokens.judgement(judgement, scope))

    def value(self, value: Value, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """An answer. What has a notation is bare; inside a constructor it is quoted."""
        return text_of(self.tokens.value(value, sort, scope))

    def pattern(self, value: Value, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """The value as a rule would write it."""
        return text_of(self.tokens.pattern(value, sort, scope))

    def formula(self, pattern: Pattern, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """A rule's pattern in notation, with no braces, and its variables as they are named."""
        return text_of(self.tokens.formula(pattern, sort, scope))

    def atom(self, call: Call, scope: Sequence[str] = ()) -> str | None:
        """A call in its predicate's notation, if it has one."""
        formula = self.tokens.atom(call, scope)
        return None if formula is None else text_of(formula)


@as_text.register
def _in_the_papers_notation(value: Node) -> str:
    return Printer().value(value)
