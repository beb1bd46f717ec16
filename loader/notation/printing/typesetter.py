"""Values, patterns and calls of any sort as tokens, whose text reads back."""

from collections.abc import Collection, Sequence
from itertools import chain
from typing import Any, ClassVar, TypeAlias

from ...datalog.syntax import (
    BINDER,
    ENTRY_OF,
    NAME,
    Apply,
    Call,
    Const,
    Operation,
    Pattern,
    Quote,
    Shape,
    Var,
)
from ...parsing.gc_pause import collector_paused
from ...parsing.strings import show_string
from ...values import CONS, Bound, Node, Struct, Value, build
from ..declared.signature import ANY, JUDGEMENT, OPERATION, rule_variable
from ..reading.reader import SortReader
from . import tokens
from .entries import parts_in_order, with_named_entries
from .fields import separated
from .layout import Layout, Spelling, word
from .naming import Naming, Scope
from .original_names import Names
from .positions import Care, Position
from .scoped_layout import ScopedLayout
from .spacing import kept_apart
from .table import constructor_of, likely_sort
from .tokens import (
    BAR,
    CLOSE,
    CLOSE_LIST,
    COMMA,
    OPEN,
    OPEN_LIST,
    Formula,
    Token,
    joined,
    printed,
    text_of,
    with_scripts_tidied,
)

Sort: TypeAlias = Shape | str | None  # None if it is to be guessed
# How a part of a value is written in a rule: "quoted" where it has a notation, "nameless" where
# only a declared notation counts, or "raw".
_Work: TypeAlias = Token | tuple[Value, str]
_OPEN_QUOTE, _CLOSE_QUOTE = Token("other", "{"), Token("other", "}")


class Typesetter:
    """Prints in one spelling. The `names` have the signature, and the user's names of binders."""

    layout: ClassVar[type[Layout]] = ScopedLayout
    reader: ClassVar[type[SortReader]] = SortReader  # to see that a doubtful text reads back

    def __init__(self, names: Names, spelling: Spelling) -> None:
        self.names, self.signature, self.ascii = names, names.signature, spelling == "ascii"
        self.spelling: Spelling = spelling

    def of(self, value: Value, sort: Sort = None, scope: Scope = ()) -> Formula:
        """The value in its notation, or else in prefix form, with a name for every variable."""
        if (shape := _shape(sort)) in (None, ANY) and isinstance(value, Bound) and scope:
            shape = _shape(getattr(scope[0], "sort", None))
        return self.named(value, shape or self.names.sort_of(value), scope)[0]

    def value(self, value: Value, sort: Sort = None, scope: Scope = ()) -> Formula:
        """An answer. It is bare if it has a notation, and otherwise as a rule would write it."""
        if isinstance(value, int | str):
            return (_literal(value),)
        if self.is_nameless(value, sort):
            return self.pattern(value, sort)
        known = sort if isinstance(value, tuple) else None
        return self.in_notation(value, sort, scope) or self.pattern(value, known, scope)

    def pattern(self, value: Value, sort: Sort = None, scope: Scope = ()) -> Formula:
        """The value as a rule would write it, with a quote for each part that has a notation."""
        if sort is None and isinstance(value, Bound) and scope and self.signature.has_scopes:
            sort = getattr(scope[0], "sort", None)
        if declared := self.declared_sort(value, sort):
            return (_OPEN_QUOTE, *self.of(value, declared, scope), _CLOSE_QUOTE)
        item = self.signature.items(sort) if isinstance(sort, Shape) else None
        if item and isinstance(value, tuple) and any(self.declared_sort(v, item) for v in value):
            items = joined([self.pattern(each, item, scope) for each in value], COMMA)
            return (OPEN_LIST, *items, CLOSE_LIST)
        found: list[Token] = []
        pending: list[_Work] = [(value, "nameless" if self.is_nameless(value, sort) else "quoted")]
        while pending:
            if isinstance(work := pending.pop(), Token):
                found.append(work)
            else:
                pending += reversed(self._as_in_a_rule(*work))
        return tuple(found)

    def formula(self, pattern: Pattern, sort: Sort = None, scope: Scope = ()) -> Formula:
        """A rule's pattern in notation, with no braces, and its variables as they are named."""
        return self.of(_as_value(pattern), sort, scope)

    def atom(self, call: Call, scope: Scope = ()) -> Formula | None:
        """A call in its predicate's notation, if it has one."""
        name = call.predicate.rpartition(":")[2]
        if name == ENTRY_OF:
            return self.of(Struct(name, tuple(map(_as_value, call.args))), JUDGEMENT, scope)
        known = self.signature.of(JUDGEMENT).get((name, len(call.args)))
        if not (known and known.form) or (self.ascii and not known.form.ascii):
            return None
        return self.of(Struct(name, tuple(map(_as_value, call.args))), JUDGEMENT, scope)

    def named(
        self,
        value: Value,
        sort: Shape,
        scope: Scope = (),
        declared: Collection[str] = (),
        avoid: Collection[str] = (),
    ) -> tuple[Formula, Naming]:
        """No binder gets a name to `avoid`, or hides one that is `declared` to be free."""
        signature = self.signature
        with collector_paused():
            formula, naming = self._laid_out(value, sort, "usual", scope, declared, avoid)
        if not signature or not signature.forms(sort):
            return formula, naming

        def finished(formula: Formula) -> Formula:
            apart = formula if self.spelling == "latex" else kept_apart(formula, signature, sort)
            return with_scripts_tidied(apart)

        unread = any(("hole", 1) not in signature.of(Shape(each)) for each in naming.holes)
        if (
            self.spelling == "latex"
            or sort == JUDGEMENT
            or unread
            or signature.is_environment(sort)
        ):
            return finished(formula), naming
        from .read_back import readable  # only a user's notation pays for the import

        others = (
            finished(self._laid_out(value, sort, care, scope, declared, avoid)[0])
            for care in ("parentheses", "constructors")
        )
        return readable(
            finished(formula), others, value, naming.is_closed(), signature, sort, self.reader
        ), naming

    def _laid_out(
        self,
        value: Value,
        sort: Shape,
        care: Care,
        scope: Scope,
        declared: Collection[str],
        avoid: Collection[str],
    ) -> tuple[Formula, Naming]:
        signature, names = self.signature, self.names
        if signature:
            value, scope = with_named_entries(value, sort, scope, names)
        naming = Naming(scope, declared, signature, sort)
        layout = self.layout(signature, self.spelling, sort, care, naming)
        layout.lay_out(value, Position(sort=sort))
        hints = [binder.hint for binder in naming.binders]
        if None in hints and names.knows_any():
            parts = parts_in_order(signature, value, sort) if signature else [(value, sort)]
            found = chain(*(names.hints(part, not scope, of) for part, of in parts))
            hints = [each.hint if each.entry else next(found, None) for each in naming.binders]
        self.choose_names(layout, hints, avoid)
        return layout.tokens(), naming

    def choose_names(
        self, layout: Layout, hints: Sequence[str | None], avoid: Collection[str]
    ) -> None:
        layout.naming.choose(hints, avoid)

    def own_sort(self, value: Value, sort: Sort = None) -> Shape | None:
        """The value's sort, if a user has given it a constructor."""
        if not self.signature or not isinstance(value, Node):
            return None
        shape = _shape(sort)
        if shape and (constructor := constructor_of(self.signature, value, shape)):
            return shape if constructor.added or isinstance(value, Struct) else None
        adding = self.signature.adding(value.functor, len(value.args))
        return next(adding, None) if isinstance(value, Struct) else None

    def declared_sort(self, value: Value, sort: Sort = None) -> Shape | None:
        """The sort of a value that is written in declared syntax, and so is quoted in a rule."""
        if self.signature and value and isinstance(value, tuple):
            shape = _shape(sort)
            shape = likely_sort(self.signature, value) if shape in (None, ANY) else shape
            return shape if shape and self.signature.is_environment(shape) else None
        own = self.own_sort(value, sort)
        if own and (filled := self.signature.sorts.filled(own)):
            written = filled.name in self.signature.literal or self.signature.has_notation(filled)
            return own if written else None
        if own and isinstance(value, Node):
            constructor = constructor_of(self.signature, value, own)
            if (constructor and constructor.added and constructor.form) or (
                value.args and self.signature.has_notation(own)
            ):
                return own
        return None

    def is_nameless(self, value: Value, sort: Sort = None) -> bool:
        """Whether this is of a user's sort with binders and no notation: it keeps its indices."""
        own = self.own_sort(value, sort)
        return own is not None and self.signature.binds(own) and not self.declared_sort(value, sort)

    def in_notation(self, value: Value, sort: Sort, scope: Scope) -> Formula | None:
        declared = self.declared_sort(value, sort)
        return declared and self.of(value, declared, scope)

    def unquotable(self, value: Value) -> str | None:
        """If a quote of the value would not read back, how its fields are written."""
        return None

    def _as_in_a_rule(self, value: Value, how: str) -> Sequence[_Work]:
        if isinstance(value, int | str):
            return [_literal(value)]
        if how == "quoted" and self.is_nameless(value):
            how = "nameless"
        elif how == "quoted" or (how == "nameless" and self.declared_sort(value)):
            inner = self.unquotable(value)
            if not inner and (quote := self.in_notation(value, None, ())):
                return [_OPEN_QUOTE, *quote, _CLOSE_QUOTE]
            how = inner or "quoted"
        return prefix_form(value, how, self.spelling)


def prefix_form(value: Node | tuple[Value, ...], place: object, spelling: Spelling) -> list[Any]:
    """One level of a value with no notation and no names, and with each field in this place."""
    fields = [(each, place) for each in (value if isinstance(value, tuple) else value.args)]
    if isinstance(value, tuple):
        return [OPEN_LIST, *separated(fields), CLOSE_LIST]
    if value.functor == CONS and len(fields) == 2:
        return [OPEN_LIST, fields[0], BAR, fields[1], CLOSE_LIST]
    if not fields:
        return [word(value.functor, spelling, "name")]
    return [word(value.functor, spelling), OPEN, *separated(fields), CLOSE]


def _literal(value: int | str) -> Token:
    return (
        Token("name", str(value)) if isinstance(value, int) else Token("string", show_string(value))
    )


def _shape(sort: Sort) -> Shape | None:
    return Shape(sort) if isinstance(sort, str) else sort and sort.bare


def _as_value(pattern: Pattern) -> Value:
    match pattern:
        case Var(name):
            return rule_variable("_" if pattern.anonymous else name)
        case Quote(text):
            return rule_variable(f"{{{text}}}")
        case Const(value):
            return value
        case Operation(sign, left, right):
            return Struct(OPERATION, (sign, _as_value(left), _as_value(right)))
        case Apply(functor, (Const(name),)) if functor == NAME:
            return printed(tokens.name(name))
        case Apply(functor, args):
            fields, names = list(args), list[str]()
            for at, field in enumerate(args):
                while isinstance(field, Apply) and field.functor == BINDER:
                    names.append(text_of(_as_value(field.args[0]).formula))  # pyright: ignore
                    fields[at] = field = field.args[1]
            built = build(functor, tuple(map(_as_value, fields)))
            return built.named(tuple(names)) if names and isinstance(built, Node) else built
