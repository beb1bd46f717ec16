"""What the printer asks of the table of sorts."""

from collections.abc import Iterator, Sequence

from ...datalog.sorts import BOUND
from ...datalog.syntax import EXTENDED, PLUGGED, SUBSTITUTED, SUMMED, Shape
from ...values import CONS, Node, Struct, Value
from ..declared.forms import Constructor
from ..declared.signature import ANY, JUDGEMENT, Signature, remembered

ALPHABETS = ("xyzwuv", "abcde", "pqrst", "ijkmn")  # for the sorts of variables of one grammar


def constructor_of(signature: Signature, node: Node, sort: Shape) -> Constructor | None:
    return signature.of(sort).get((node.functor, len(node.args)))


def items_of(value: Value) -> tuple[Sequence[Value], bool]:
    """Those of a list, and whether the last is a rule's variable for all that are left."""
    items: list[Value] = []
    while isinstance(value, Struct) and value.name == CONS:
        items.append(value.fields[0])
        value = value.fields[1]
    return ([*items, *value], False) if isinstance(value, tuple) else ([*items, value], True)


def binds_of(
    signature: Signature, node: Node, constructor: Constructor | None
) -> list[tuple[Shape, ...]]:
    """For each field, the sort of each variable that it stands under, outermost first."""
    if constructor is None:
        return [()] * len(node.args)
    at = signature.counter(constructor)
    count = 1 if at is None else len(items_of(node.args[at])[0])
    return [signature.sorts.binds(field, count) for field in constructor.fields]


def hints_of(node: Node) -> Iterator[str | None]:
    """The user's names for the binders of its fields, from the left."""
    return iter(node.hints if isinstance(node, Struct) else [getattr(node, "hint", None)])


@remembered
def variables_of(signature: Signature, sort: Shape) -> str:
    """The first sort whose variables a value of this one can hold."""
    return next(iter(signature.sorts.variables_in(sort)), sort).name


def letters(signature: Signature) -> dict[str, str]:
    """The alphabet of each sort whose binders stand over another's, as in `Λa. λx:a. x`."""
    return _letters(signature, ANY) if signature else {}


@remembered
def _letters(signature: Signature, _: Shape) -> dict[str, str]:
    """The widest sort has x, and so has the library's."""
    sorts, mixed = signature.sorts, set[Shape]()
    for field in (field for each in signature.constructors for field in each.fields):
        while field.binders:
            if field.args[:-1] not in ((), (field.bare,)):
                mixed |= {field.args[0], *sorts.variables_in(field)}
            field = field.args[-1]
    ranked = [
        c for c in reversed(signature.constructors) if c.sort in mixed and c.name == BOUND.name
    ]
    ranked.sort(key=lambda c: (-len(sorts.within(c.sort)), not c.added))
    lettered = [c for c in ranked[1:] if c.added]
    return {c.sort.name: alphabet for c, alphabet in zip(lettered, ALPHABETS[1:], strict=False)}


def likely_sort(signature: Signature, value: Value) -> Shape:
    """Of a value that comes with none. A user's constructor goes before the library's."""
    if isinstance(value, tuple):
        item = likely_sort(signature, value[0]) if value else ANY
        environment = signature.environments.get(item) if signature else None
        if environment and signature.is_environment(environment):
            return environment
        return Shape("list", (item,))
    if not isinstance(value, Node):
        return ANY
    if value.functor == EXTENDED:
        return signature.environments.get(likely_sort(signature, value.args[1]), ANY)
    if value.functor in (SUBSTITUTED, PLUGGED, SUMMED):
        sorts = (likely_sort(signature, each) for each in value.args)
        return next((sort for sort in sorts if sort != ANY), ANY)
    key = (value.functor, len(value.args))
    sorts = [c.sort for c in signature.constructors if (c.name, len(c.fields)) == key]
    own = list(signature.adding(*key)) if isinstance(value, Struct) else []
    return next((sort for sort in (*own, *sorts) if sort != JUDGEMENT), ANY)
