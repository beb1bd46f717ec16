"""`big(twice(2))`: a predicate written as a function, which builds a value and computes nothing."""

import re
from collections.abc import Iterator, Sequence

from ...loader.datalog.syntax import Apply, Clause, Literal, Operation, Pattern, Var
from ...loader.errors import located
from ..program.patterns import all_patterns, calls, names
from .usage import Functor, Usage, functor_of, functors, parts

_NONE = "its values as facts, since nothing here computes it"
_RANGE = "a recursive rule that counts from one bound to the other"
# Functions that other languages have built in, and what to write for each. A rule's head is
# unlikely to build the first ones as data, whereas `abs` and `range` are good constructors.
_ONLY_FUNCTIONS = {
    **{("cat", arity): " ++ ".join("ABCDEFGH"[:arity]) for arity in range(2, 9)},
    ("to_string", 1): 'A ++ ""',
    ("to_number", 1): "`number` for the column in its .decl",
    ("autoinc", 0): "a count of the facts that come before",
    ("substr", 3): _NONE,
    **{(name, 1): _NONE for name in ("strlen", "ord", "to_float", "to_unsigned", "bnot", "lnot")},
}
_FOREIGN = {
    **_ONLY_FUNCTIONS,
    **{("max", arity): "one clause for A >= B and one for A < B" for arity in range(2, 9)},
    **{("min", arity): "one clause for A <= B and one for A > B" for arity in range(2, 9)},
    ("abs", 1): "one clause for A >= 0, and one for A < 0 that gives -A",
    ("mod", 2): "A mod B",
    ("rem", 2): "A rem B",
    ("div", 2): "A / B",
    ("as", 2): "the value alone",
    ("range", 2): _RANGE,
    ("range", 3): _RANGE,
    **{(name, 1): _NONE for name in ("sqrt", "sign", "exp", "log", "floor", "ceil", "round")},
    **{(name, 2): _NONE for name in ("pow", "gcd", "band", "bor", "bxor", "bshl", "bshr", "bshru")},
    **{(name, 2): _NONE for name in ("land", "lor", "lxor")},
}


def predicates_as_functions(
    usage: Usage, body: Sequence[Literal], clause: Clause | None
) -> Iterator[str]:
    """An interpreter's `add(A, B)` may well stand beside a predicate `add(X, Y, Z)`. So the sign
    is a constructor that occurs nowhere else, in a clause that does not call its namesake."""
    program, called = usage.program, {call.predicate for call, _ in calls(body)}
    in_head = functors(clause.head.args) if clause else set()
    for part in parts([*all_patterns(body), *_results(usage, clause)]):
        name, arity = functor = functor_of(part) or ("", 0)
        known = program.predicates.get(program.resolve(name))
        if known and arity and known.arity == arity + 1 and (known.public or not known.library):
            declared_as_one = (True,) * arity + (False,) in known.modes
            if known.name in called or (functor in in_head and not declared_as_one):
                continue
            advice = f"is a predicate, and here only builds a value; call {name}(..., R) and use R"
            if not _is_data(usage, functor, clause):
                yield located(f"warning: {name} {advice}", part.place)
        elif functor in _FOREIGN and not _is_constructor(usage, functor, body, clause):
            advice = f"is no function, and only builds a value; write {_FOREIGN[functor]}"
            yield located(f"warning: {name} {advice}", part.place)


def _results(usage: Usage, clause: Clause | None) -> list[Pattern]:
    """What a rule's head gives back."""
    if not clause or not clause.body:
        return []
    modes = usage.program.predicates[clause.head.predicate].modes
    return [arg for i, arg in enumerate(clause.head.args) if not any(mode[i] for mode in modes)]


def _is_data(usage: Usage, functor: Functor, clause: Clause | None) -> bool:
    results = _results(usage, clause)
    inputs = [arg for arg in clause.head.args if arg not in results] if clause else []
    if functor in usage.declared or functor in functors(inputs) or functor in usage.stored:
        return True
    return any(functor in written for other, written in usage.written if other is not clause)


def _is_constructor(
    usage: Usage, functor: Functor, body: Sequence[Literal], clause: Clause | None
) -> bool:
    """Whether anything treats it as data. A second use as a function does not show that."""
    if _is_declared(usage, functor, body, clause) or _is_matched(usage, functor, body, clause):
        return True
    others = (each for each, written in usage.written if functor in written and each is not clause)
    return functor in usage.stored or any(
        _is_matched(usage, functor, other.body, other)
        or functor in functors(arg for call, _ in calls(other.body) for arg in call.args)
        for other in others
    )


def _is_declared(
    usage: Usage, functor: Functor, body: Sequence[Literal], clause: Clause | None
) -> bool:
    """By the user. The library has an `abs` too, which counts only where its sort is in use."""
    program = usage.program
    used = calls((clause.head, *body) if clause else body)
    columns = (sort for call, _ in used for sort in program.predicates[call.predicate].sorts)
    in_use = {word for sort in columns if sort for word in re.findall(r"\w+", str(sort))}
    return any(
        name in in_use or not all(map(program.shipped, program.sort_origins.get(name, ())))
        for name, shapes in program.sorts.items()
        if any((shape.name, len(shape.args)) == functor for shape in shapes)
    )


def _looks_computed(result: Pattern) -> bool:
    """In a rule's head: `strlen(S)` or `abs(X - Y)`, but not `abs(Body)` or `range(A, B + 1)`."""
    args = result.args if isinstance(result, Apply) and result.functor != "range" else ()
    return functor_of(result) in _ONLY_FUNCTIONS or any(isinstance(it, Operation) for it in args)


def _is_matched(
    usage: Usage, functor: Functor, body: Sequence[Literal], clause: Clause | None
) -> bool:
    """Whether the head has it as data, or the body takes it apart to bind a variable."""
    results = _results(usage, clause)
    inputs = [arg for arg in clause.head.args if arg not in results] if clause else []
    built = (part for part in parts(results) if functor_of(part) == functor)
    if functor in functors(inputs) or not all(map(_looks_computed, built)):
        return True
    patterns = list(all_patterns(body))
    given = names(*inputs, *(each for each in patterns if functor not in functors([each])))
    return any(
        isinstance(inner, Var) and (inner.anonymous or inner.name not in given)
        for part in parts(patterns)
        if functor_of(part) == functor
        for inner in parts([part])
    )
