"""The sort of a value, where the caller does not say it, and so the way in which it is printed."""

from ...datalog.syntax import Apply, Const, Operation, Pattern, Quote, Shape, Var
from ...values import Arrow, Atom, Node, Struct, Value, build
from ..declared.signature import (
    ANY,
    JUDGEMENT,
    LINEAR,
    OPERATION,
    PAPERS,
    TERM,
    Signature,
    rule_variable,
)


def as_value(pattern: Pattern) -> Value:
    match pattern:
        case Var(name):
            return rule_variable("_" if pattern.anonymous else name)
        case Quote(text):
            return rule_variable(f"{{{text}}}")
        case Const(value):
            return value
        case Operation(sign, left, right):
            return Struct(OPERATION, (sign, as_value(left), as_value(right)))
        case Apply(functor, args):
            return build(functor, tuple(map(as_value, args)))


def likely_sort(signature: Signature, value: Value) -> Shape:
    if isinstance(value, tuple):
        item = likely_sort(signature, value[0]) if value else ANY
        return {LINEAR: Shape("multi"), Shape("binding"): Shape("env")}.get(
            item, Shape("list", (item,))
        )
    if not isinstance(value, Node):
        return ANY
    key = (value.functor, len(value.args))
    sorts = [c.sort for c in signature.constructors if (c.name, len(c.fields)) == key]
    own = list(signature.adding(*key)) if isinstance(value, Struct) else []
    return next((sort for sort in (*own, *sorts) if sort != JUDGEMENT), ANY)


def _own_sort(signature: Signature, value: Value, sort: str | None) -> Shape | None:
    """The value's sort, if a user has given it a constructor."""
    if not signature or not isinstance(value, Node):
        return None
    if sort and (value.functor, len(value.args)) in signature.of(Shape(sort)):
        return Shape(sort) if isinstance(value, Struct) or sort not in PAPERS else None
    if not isinstance(value, Struct):
        return None
    if value.functor in ("lam", "app", "arrow") and signature.is_colour_in(value):
        return LINEAR if value.functor == "arrow" else TERM
    return next(signature.adding(value.functor, len(value.args)), None)


def declared_sort(signature: Signature, value: Value, sort: str | None = None) -> Shape | None:
    """The sort of a value that is written in declared syntax, and so is quoted in a rule."""
    if signature and isinstance(value, tuple) and value:
        sorts = {declared_sort(signature, item) or type(item) for item in value}
        return Shape("multi") if LINEAR in sorts and sorts <= {LINEAR, Atom, Arrow} else None
    own = _own_sort(signature, value, sort)
    if own is None or own == TERM or (own == LINEAR and value.functor == "arrow"):  # pyright: ignore
        return own
    assert isinstance(value, Node)
    constructor = signature.of(own)[value.functor, len(value.args)]
    if not (constructor.form or (value.args and signature.has_notation(own))):
        return None
    return own


def is_nameless(signature: Signature, value: Value, sort: str | None = None) -> bool:
    """Whether this is of a user's sort with binders and no notation: it keeps its indices."""
    own = _own_sort(signature, value, sort)
    if own is None or own.name in PAPERS or declared_sort(signature, value, sort):
        return False
    return signature.binds(own) and TERM not in signature.within(own)
