"""Finding the quotes of a scoped rule or goal, each with the sort of its place, to read them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import lru_cache
from typing import Any

from ...datalog.syntax import (
    EXTENDED,
    QUOTED,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Operation,
    Pattern,
    Quote,
    Shape,
    Var,
)
from ...errors import InputError, Place, furthest
from ...values import Node
from ..declared.declarations import with_judgements
from ..declared.signature import ANY, JUDGEMENT, Signature
from ..spelling import RULE_VARIABLE, plain_symbol
from .named import NODES, NamedQuotes, Parsed
from .reader import SortReader

_INT = Shape("int")
# What a goal's quote has if it may need the scoped reading, which costs a second grammar.
_SCOPED_SIGNS = re.compile(r":=|[≔⟨∈+⊎'′Γ-Ω₀-₉]|[A-Z]\w*(?:<(?!:)|\[)|\bin\b|λ[A-Z]")


def in_named_patterns(body: Sequence[Literal], reader: SortReader) -> tuple[Literal, ...]:
    """The literals of one rule, with every quote read."""
    return _read(body, NamedQuotes(reader))[0]


def as_a_scoped_goal(body: Sequence[Literal], reader: SortReader) -> tuple[Literal, ...] | None:
    """The same for a goal, unless it has no scoped form and so is read as any other."""
    signature = reader.signature
    quotes = [(q, sort) for q, sort, _ in _places(body, signature) if isinstance(q, Quote)]
    # An environment that is an argument binds names in the other arguments.
    apart = any(signature.is_environment(sort) for _, sort in quotes)
    if not (apart or any(_SCOPED_SIGNS.search(quote.text) for quote, _ in quotes)):
        return None
    try:
        read, in_the_librarys = _read(body, NamedQuotes(reader, goal=True))
    except InputError:
        words = signature.words(JUDGEMENT).union(*map(signature.words, signature.notated()))
        if any(sign in quote.text for quote, _ in quotes for sign in {":=", "∈"} - words):
            raise
        return None
    return read if apart or in_the_librarys or any(map(_is_scoped, _nodes(read))) else None


def _is_scoped(node: object) -> bool:
    match node:
        case Apply(name, (Var(), _)) if name == EXTENDED:
            return True
        case Apply(name) | Call(name):
            return name in NODES
    return isinstance(node, Var) and not (node.anonymous or RULE_VARIABLE.fullmatch(node.name))


def _read(body: Sequence[Literal], quotes: NamedQuotes) -> tuple[tuple[Literal, ...], bool]:
    signature, parsed = quotes.signature, dict[int, Parsed]()
    places = sorted(_places(body, signature), key=lambda place: place[1] == ANY)
    for pattern, sort, _ in places:
        if isinstance(pattern, Var) and sort != ANY:
            quotes.sorts[pattern.name].add(sort)
    for quote, sort, other in places:
        if isinstance(quote, Quote):
            known = quotes.sorts.get(other.name, ()) if isinstance(other, Var) else ()
            sorts = [sort] if sort != ANY else sorted(known, key=str) or _likely(quote, signature)
            parsed[id(quote)] = _parsed(quotes, quote, sorts)

    def read(node: Any) -> Any:  # noqa: ANN401
        if isinstance(node, Quote):
            return quotes.pattern(parsed[id(node)])
        if isinstance(node, Call) and node.predicate == QUOTED:
            return _called(read(node.args[0]), replace(node, proof=read(node.proof)))
        return _rebuilt(node, read)

    return read(tuple(body)), any(each.lenient for each in parsed.values())


def _called(judgement: Pattern, call: Call) -> Call:
    if isinstance(judgement, Apply):
        return replace(call, predicate=judgement.functor, args=judgement.args)
    assert isinstance(judgement, Const) and isinstance(judgement.value, Node)
    fact = judgement.value
    args = tuple(Const(arg, judgement.place) for arg in fact.args)
    return replace(call, predicate=fact.functor, args=args)


def _parsed(quotes: NamedQuotes, quote: Quote, sorts: Sequence[Shape]) -> Parsed:
    """A literal that is in none of the user's notations may be in one of the library's."""
    errors: list[InputError] = []
    for sort, library in _choices(quote, quotes.signature, sorts):
        try:
            return quotes.parse(quote, sort, library)
        except InputError as error:
            errors.append(error)
    raise furthest(errors)


def _choices(
    quote: Quote, signature: Signature, sorts: Sequence[Shape]
) -> Iterator[tuple[Shape, Signature | None]]:
    for sort in sorts:
        if own := sort != JUDGEMENT or signature.of(sort):
            yield sort, None
        if sort == JUDGEMENT:
            library, text = _library(signature), plain_symbol(quote.text)
            forms = [each.form for each in library.of(sort).values() if each.form]
            if not own or any(form.is_in(text) for form in forms):
                yield sort, library


@lru_cache(maxsize=8)
def _library(signature: Signature) -> Signature:
    return with_judgements(signature, signature.scoped.library, signature.scoped.columns)


def _likely(quote: Quote, signature: Signature) -> list[Shape]:
    """The sorts that a quote may have where nothing says: the user's first, from the widest."""
    environments = [sort for sort in map(Shape, signature.sorts) if signature.is_environment(sort)]
    entries, words = [*map(signature.items, environments)], re.findall(r"\w+", quote.text)
    own = sorted(
        (sort for sort in signature.notated() if sort not in entries),
        key=lambda sort: -len(signature.within(sort)),
    )
    own.sort(key=lambda sort: signature.constants(sort).isdisjoint(words))
    return list(dict.fromkeys([*own, *environments, *map(Shape, signature.literal)]))


def _places(
    node: object, signature: Signature, sort: Shape = ANY, other: Pattern | None = None
) -> Iterator[tuple[Var | Quote, Shape, Pattern | None]]:
    """The variables and quotes, each with the sort of its place and with what it is equal to."""
    parts, sorts = _parts(node), ()
    match node:
        case Var() | Quote():
            yield node, sort, other
        case Call(name, args, proof=proof):
            yield from _places(proof, signature)
            parts = args
            sorts = (JUDGEMENT,) if name == QUOTED else signature.scoped.columns.get(name, ())
        case Apply(name, args):
            key, table = (name, len(args)), signature.sorts
            shapes = (table.constructor(each, *key) for each in (sort, *table.owners(*key)))
            parts, sorts = args, next((shape.args for shape in shapes if shape), ())
        case Operation() if _is_number(node):
            sorts = _INT, _INT
        case Comparison(_, left, right):
            sort = _INT if _is_number(left) or _is_number(right) else ANY
            yield from _places(left, signature, sort, right)
            yield from _places(right, signature, sort, left)
            return
    for at, part in enumerate(parts):
        yield from _places(part, signature, sorts[at].bare if len(sorts) == len(parts) else ANY)


def _is_number(pattern: Pattern) -> bool:
    computed = isinstance(pattern, Operation) and pattern.operator != "++"
    return computed or (isinstance(pattern, Const) and isinstance(pattern.value, int))


def _inner(node: Any) -> dict[str, Any]:  # noqa: ANN401
    """The fields of a literal or a pattern that hold others."""
    if not is_dataclass(node) or isinstance(node, Const):
        return {}
    values = {each.name: getattr(node, each.name) for each in fields(node)}
    return {
        name: value
        for name, value in values.items()
        if (isinstance(value, tuple) or is_dataclass(value))
        and not isinstance(value, Place | Shape)
    }


def _parts(node: object) -> Sequence[Any]:
    return node if isinstance(node, tuple | list) else [*_inner(node).values()]


def _nodes(node: object) -> Iterable[object]:
    found = [node]
    for each in found:
        found += _parts(each)
    return found


def _rebuilt(node: Any, change: Callable[[Any], Any]) -> Any:  # noqa: ANN401
    if isinstance(node, tuple):
        return tuple(map(change, node))
    inner = _inner(node)
    return replace(node, **{name: change(part) for name, part in inner.items()}) if inner else node
