"""What is asked of a judgement: all of it, with unknown parts, or only its subject."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from .....kb import KnowledgeBase
from .....kb.program.patterns import listed
from .....kb.program.program import Predicate
from .....kb.program.sorts import inhabits
from .....kb.program.unification import instantiate
from .....loader import Bound, InputError, Names, Node, Reader, Struct, Value
from .....loader.datalog.sorts import Sorts
from .....loader.datalog.syntax import Apply, Call, Const, Pattern, Quote, Shape, Var
from .....loader.errors import Place, furthest
from .....loader.notation.declared.forms import Constructor
from .....loader.notation.declared.templates import Slot
from .....loader.notation.one_form import in_one_form
from .....loader.notation.reading.quotes import Quotes
from .....loader.notation.spelling import is_name
from .....loader.parsing.excerpt import Excerpt
from .....loader.values import build
from ....proofs.claims import Scope
from ....proofs.contexts import SIGNS, Context, sort_of
from ....proofs.judgements import TURNSTILES, Inferring, notation_of, signature_with
from ....scopes import Binder, scope_under

_TURNSTILE = re.compile(rf"[{TURNSTILES}]|\|--?|\\vdash")
_ENTRY = re.compile(rf"\s*([^\W\dA-Z_][\w']*)\s*(?:(?=[{SIGNS}])|\Z)")
_UNKNOWN = re.compile(r"\s*(?:[A-Z_]\w*|[ΓΔ])\s*")
_NOTHING = re.compile(r"\s*(?:[∅·]|\\emptyset|\\cdot)?\s*")


@dataclass(frozen=True)
class Asked:
    """A call of the judgement of `rules`. The `scope` has the variables that its context names."""

    rules: Inferring
    call: Call
    scope: Scope = ()


def rules_of(kb: KnowledgeBase, predicate: Predicate, full: bool = False) -> Inferring:
    """Refuses a predicate that is no judgement, where it was declared to be one or else defined."""
    if not notation_of(kb.program, predicate):
        role, name = kb.program.roles["judgement"], predicate.written
        fields = ", ".join("ABCDEFGHIJKLMNOPQRSTUVWXYZ"[: predicate.arity])
        needs = "a notation" if predicate.declared else "a .decl and a notation"
        message = (
            f'{name} is no judgement, since that needs {needs}: .notation {name}({fields}) = "..."'
        )
        origin = role.origin if role.predicate == predicate.name else predicate.origin
        raise InputError(message, origin.place)
    return Inferring(kb.program, full, predicate)


def in_any_notation(kb: KnowledgeBase, text: str, full: bool) -> Asked | None:
    """The text as a whole judgement, by the first of the user's predicates that it fits."""
    program = kb.program
    for name in dict.fromkeys(program.resolve(each.name) for each in program.notations):
        if (
            (known := program.predicates.get(name))
            and known.declared
            and notation_of(program, known)
        ):
            with suppress(InputError):
                return _Reading(kb, rules_of(kb, known, full), text).read(False)
    return None


def read(kb: KnowledgeBase, rules: Inferring, given: object) -> Asked:
    """A judgement or a part of one: `Γ ⊢ M : T`, `⊢ M : T`, `M : T`, `Γ ⊢ M` or `M`."""
    if isinstance(given, str):
        return _Reading(kb, rules, given).read(True)
    at, sort = _subject(rules)
    if not isinstance(given, Node) or not inhabits(kb.program, given, sort):
        raise InputError(f"wrong sort: {rules.main.written} is about values of sort {sort}")
    return Asked(rules, _about(rules, {at: Const(given)}))


def _subject(rules: Inferring) -> tuple[int, Shape]:
    main, at = rules.main, rules.of(rules.main.name).subject
    if at is None or (sort := main.sorts[at]) is None:
        message = f"{main.written} has no column of a declared sort, so write the whole judgement"
        raise InputError(message, main.origin.place)
    return at, sort


def _about(rules: Inferring, known: dict[int, Pattern]) -> Call:
    """An environment that has to be given is empty, and the other columns are unknown."""
    main, columns = rules.main, rules.of(rules.main.name)
    empty = {at: Const(()) for at in columns.environments if all(mode[at] for mode in main.modes)}
    unknown = [Var(name[0].upper() + name[1:]) for name in columns.names]
    return Call(main.name, tuple((empty | known).get(at, each) for at, each in enumerate(unknown)))


class _Reading:
    """The names of a context are read as constants of their sorts, and then given their indices."""

    def __init__(self, kb: KnowledgeBase, rules: Inferring, text: str) -> None:
        self._rules, self._columns, self._text = rules, rules.of(rules.main.name), text
        self._whole = Excerpt("<judgement>", text)
        self._reader: Reader = kb.reader.under(signature_with(kb.program, rules.main))
        self._sorts, self._scope = kb.program.sorts, ()

    def read(self, partly: bool) -> Asked:
        opening, text = self._columns.opening, self._text
        turnstile = _TURNSTILE.search(text) if opening is not None else None
        start, end = turnstile.span() if turnstile else (0, 0)
        sort = None if opening is None else self._rules.main.sorts[opening]
        if sort and self._reader.signature.is_environment(sort):
            with suppress(InputError):  # its notation says it all, unless a part is left out
                return Asked(self._rules, self._judgement(text, {}))
        env = self._environment(start) if turnstile else None
        known = {opening: env} if opening is not None and env else {}
        readings: list[Callable[[], Call]] = [
            lambda: self._judgement(" " * start * bool(env) + text[start * bool(env) :], known)
        ]
        if partly and self._columns.subject is not None and (env or not turnstile):
            readings.append(lambda: self._subject(end, known))
        errors: list[InputError] = []
        for reading in readings:
            try:
                return Asked(self._rules, reading(), self._scope)
            except InputError as error:
                errors.append(error)
        if partly and (missing := self._left_out()):
            try:
                return Asked(self._rules, self._judgement(missing + text, {}))
            except InputError as error:
                errors.insert(0, self._placed(error, -len(missing)))
        # One that has parsed, and then met a name with no meaning, has the right form.
        parsed = [each for each in errors if not each.message.startswith("expected")]
        raise self._placed(furthest((parsed or errors)[::-1]), 0)

    def _left_out(self) -> str:
        """The empty environments, and their turnstile, if the text starts after them."""
        form, start = self._columns.form, ""
        for piece in form.unicode if form else ():
            if isinstance(piece, str) and _TURNSTILE.match(piece):
                if not (found := _TURNSTILE.search(self._text)):
                    return start and f"{start}{piece} "
                return "" if self._text[: found.start()].strip() else start
            if isinstance(piece, Slot) and piece.field not in self._columns.environments:
                break
            start += "[]" if isinstance(piece, Slot) else piece
        return ""

    def _placed(self, error: InputError, shift: int) -> InputError:
        """An error in what was read, at its place in what was written."""
        if not (place := error.place) or place.file != self._whole.name:
            return error
        column = max(place.column + shift * (place.line == 1), 1)
        line = self._whole.lines[place.line - 1]
        return InputError(error.message, Place(place.file, place.line, column, line))

    def _judgement(self, text: str, known: dict[int, Pattern]) -> Call:
        main = self._rules.main
        call = Quotes(self._reader).judgement(text, main.written)
        args = [
            self._indexed(*pair, self._scope) for pair in zip(call.args, main.sorts, strict=True)
        ]
        return Call(main.name, tuple(known.get(at, arg) for at, arg in enumerate(args)))

    def _subject(self, start: int, known: dict[int, Pattern]) -> Call:
        at, sort = _subject(self._rules)
        value = self._reader.quote(self._quote(start, len(self._text)), sort)
        return _about(self._rules, known | {at: self._indexed(Const(value), sort, self._scope)})

    def _quote(self, start: int, end: int) -> Quote:
        return Quote(self._text[start:end], self._whole.place(start))

    def _environment(self, end: int) -> Pattern | None:
        """What stands before the turnstile, unless it is for the notation to read."""
        opening, text = self._columns.opening, self._text[:end]
        assert opening is not None
        if _NOTHING.fullmatch(text):
            return Const(())
        context = self._columns.contexts.get(opening)
        if _UNKNOWN.fullmatch(text):
            return Var(text.strip() if text.isascii() else "_Gamma")
        sort = self._rules.main.sorts[opening]
        declared = sort and self._reader.signature.is_environment(sort)
        if declared or text.lstrip().startswith("["):
            whole = Quotes(self._reader, goal=True).pattern(self._quote(0, end), sort)
            if sort and declared and isinstance(whole, Const):
                names = Names((), self._reader.signature)
                for name in reversed(scope_under(whole.value, sort, (), names)):
                    self._declare(name, Shape(sort_of(name) or ""), 0)
            return whole
        if context is None:
            return self._items(opening, text)
        entries = [(self._entry(context, *span), self._scope) for span in _between_commas(text)]
        indexed = [
            self._indexed(entry, context.entry, self._scope if context.shifted else scope[1:])
            for entry, scope in reversed(entries)
            if entry
        ]
        return instantiate(listed(indexed), {})

    def _items(self, column: int, text: str) -> Pattern | None:
        """`A, B` for a list or a multiset that has no entry for each variable."""
        main = self._rules.main
        if not (item := self._rules.item_of(main.name)):
            return None
        quotes = Quotes(self._reader, goal=True)
        items = [quotes.pattern(self._quote(*span), item) for span in _between_commas(text)]
        whole = instantiate(listed(items[::-1] if column in self._columns.stacks else items), {})
        if isinstance(whole, Const) and (sort := main.sorts[column]):
            return Const(in_one_form(self._sorts, whole.value, sort))
        return whole

    def _entry(self, context: Context, start: int, end: int) -> Pattern | None:
        """`x:T`, whose variable is in scope from here on. A variable alone has no entry."""
        if not (found := _ENTRY.match(self._text, start, end)) or not is_name(found[1]):
            raise self._whole.error("expected a variable and its entry, as in x:T", start)
        name, entry = found[1], None
        if found.end() < end:
            quotes = Quotes(self._reader, goal=True)
            try:
                entry = quotes.pattern(self._quote(found.end(), end), context.entry)
            except InputError:
                if self._text[found.end()] != ":":
                    raise
                entry = quotes.pattern(self._quote(found.end() + 1, end), context.entry)
        about = [each for each in self._rules.main.sorts if each]
        others = [each.name for s in about for each in self._sorts.variables_in(s)]
        others = [each for each in others if each not in context.binds.values()]
        if not (entry or others):
            raise self._whole.error(f"expected an entry for {name}, as in {name}:T", found.end())
        self._declare(name, Shape(context.sort_for(entry) if entry else others[0]), found.start(1))
        return entry

    def _declare(self, name: str, sort: Shape, offset: int) -> None:
        signature = self._reader.signature
        if name in self._scope or any(
            (c.name, c.fields) == (name, ()) for c in signature.declared(sort)
        ):
            raise self._whole.error(f"{name} has a meaning already; use another name", offset)
        constructors = (*signature.constructors, Constructor(sort, name, (), added=True))
        self._reader = self._reader.under(type(signature)(signature.sorts, constructors))
        self._scope = (Binder(name, sort.name), *self._scope)

    def _indexed(self, pattern: Pattern, sort: Shape | None, scope: Scope) -> Pattern:
        """With an index for each name of the context. The others in `scope` are binders passed."""
        if not self._scope or sort is None:
            return pattern
        match pattern:
            case Const(Struct(name, ())) if name in self._scope:
                own = [each for each in scope if sort_of(each) == sort.name]
                return Const(Bound(own.index(name))) if name in own else pattern
            case Const((*items,)):
                entry = self._sorts.constructors(sort)[-1].args[0]
                return Const(tuple(self._value(each, entry, scope) for each in items))
            case Const(Node() as node) if node.args:
                fields = _fields(self._sorts, sort, node.functor, len(node.args), scope)
                parts = tuple(
                    self._value(arg, *at) for arg, at in zip(node.args, fields, strict=True)
                )
                if isinstance(node, Struct):
                    return Const(replace(node, fields=parts))
                return Const(build(node.functor, parts))
            case Apply(functor, args):
                fields = _fields(self._sorts, sort, functor, len(args), scope)
                return Apply(
                    functor,
                    tuple(self._indexed(a, *at) for a, at in zip(args, fields, strict=True)),
                )
        return pattern

    def _value(self, value: Value, sort: Shape | None, scope: Scope) -> Value:
        indexed = self._indexed(Const(value), sort, scope)
        assert isinstance(indexed, Const)
        return indexed.value


def _fields(
    sorts: Sorts, sort: Shape, name: str, arity: int, scope: Scope
) -> list[tuple[Shape | None, Scope]]:
    if not (shape := sorts.constructor(sort, name, arity)):
        return [(None, scope)] * arity
    return [
        (each.bare, (*(Binder("", bound.name) for bound in sorts.binds(each)), *scope))
        for each in shape.args
    ]


def _between_commas(text: str) -> Iterator[tuple[int, int]]:
    start, depth = 0, 0
    for at, character in enumerate(text):
        depth += (character in "([⟨") - (character in ")]⟩")
        if character == "," and not depth:
            yield start, at
            start = at + 1
    yield start, len(text.rstrip())
