"""`big(twice(2))`: a predicate written as a function, which builds a value and computes nothing."""

from collections.abc import Iterator, Sequence

from ...loader.datalog.syntax import Clause, Literal, Pattern
from ...loader.errors import located
from ..program.patterns import all_patterns, calls
from .usage import Functor, Usage, functor_of, functors, parts

# Functions that other languages have built in, and what to write for each.
_FOREIGN = {
    ("max", 2): "one clause for A >= B and one for A < B",
    ("min", 2): "one clause for A <= B and one for A > B",
    ("mod", 2): "A mod B",
    ("rem", 2): "A rem B",
    ("div", 2): "A / B",
    ("cat", 2): "A ++ B",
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
        elif functor in _FOREIGN and functor not in in_head:
            advice = f"is no function, and only builds a value; write {_FOREIGN[functor]}"
        else:
            continue
        if not _is_data(usage, functor, clause):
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
