"""A constant that was meant as a variable, a string or an integer, and so matches nothing."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from ...loader import Printer
from ...loader.datalog.syntax import Call, Clause, Const, Literal, Operation, Pattern
from ...loader.errors import Place, located
from ...loader.values import Struct, Value
from ..graphs import reachable
from ..program.patterns import all_patterns, calls, variables
from .usage import Usage, functor_of, functors, parts


def lowercase_variables(usage: Usage, clause: Clause) -> list[str]:
    """Soufflé's `hop(u, v) :- link(u, v).`

    The sign is a constant that stands twice, as a variable does, and that nothing provides.
    One such word may be a case that today's facts lack, so more is needed than that.
    """
    patterns = list(all_patterns((clause.head, *clause.body)))
    counts = Counter(map(_constant, parts(patterns)))
    twice = {
        name: arg.place
        for call, closed in calls(clause.body)
        if _is_own(usage, call) and not closed
        for arg in call.args
        if (name := _constant(arg)) and counts[name] > 1
    }
    provided = _provided(usage) if twice else set()
    if not (suspects := [name for name in twice if (name, 0) not in usage.declared | provided]):
        return []
    words = [name for name, arity in provided if not arity]
    letters = "u-z" if any(len(word) == 1 for word in words) else "a-z"
    likely = [name for name in suspects if re.fullmatch(rf"[{letters}]\d*", name)]
    ground = all(variable.anonymous for variable in variables(*patterns))
    if ground and (len(suspects) > 1 or (any(usage.program.facts.values()) and not words)):
        likely = suspects
    return [_are_constants(likely, twice[likely[0]])] if likely else []


def _provided(usage: Usage) -> set[tuple[str, int]]:
    """By a fact, or by a rule that does more than pass it on from a call."""
    found = set(usage.stored)
    for clause, written in usage.written:
        found |= written - functors(arg for call, _ in calls(clause.body) for arg in call.args)
    return found


def wrong_kinds(usage: Usage, body: Sequence[Literal], letters: bool = False) -> list[str]:
    """`p` where the facts have `"p"`, or `12` where they have `"12"`, and the reverse.

    With `letters`, also a one-letter constant where the facts have no constant at all.
    """
    found = []
    for call, _ in calls(body) if usage.program.facts else ():
        for number, arg in enumerate(call.args if _is_own(usage, call) else ()):
            if not isinstance(arg, Const) or (twin := _twin(arg.value)) is None:
                continue
            held = _held(usage, call.predicate, number, arg.value)
            if not held or any(arg.value in column for column in held):
                continue
            if any(twin in column for column in held):
                written, meant = map(Printer().pattern, (arg.value, twin))
                kinds = f"{written} is {_kind(arg.value)}, and the facts have {_kind(twin)}"
                found.append(located(f"warning: {kinds}; write {meant}", arg.place))
            elif letters and len(name := _constant(arg) or "") == 1 and _no_constants(held):
                found.append(_are_constants([name], arg.place))
    return found


def _held(usage: Usage, predicate: str, number: int, wanted: Value) -> list[set[Value]]:
    """The columns of facts that an argument comes from, unless a rule might make what is wanted."""
    program = usage.program
    if predicate not in program.definitions:
        return [usage.column(predicate, number)]
    below = reachable(program.dependencies(), [predicate])
    if isinstance(wanted, int) or any(program.predicates[name].library for name in below):
        return []
    for clause in (each for each in usage.clauses if each.head.predicate in below):
        for part in parts(all_patterns((clause.head, *clause.body))):
            if part == Const(wanted) or (isinstance(part, Operation) and part.operator == "++"):
                return []
    if any(arity for _, arity in usage.stored):  # it may be inside another value
        return []
    return [usage.column(name, i) for name in below for i in range(program.predicates[name].arity)]


def _no_constants(columns: list[set[Value]]) -> bool:
    return any(columns) and all(isinstance(it, int | str) for column in columns for it in column)


def _is_own(usage: Usage, call: Call) -> bool:
    return not usage.program.predicates[call.predicate].library


def _are_constants(constants: list[str], place: Place | None) -> str:
    *first, last = constants
    what = f"{', '.join(first)} and {last} are constants" if first else f"{last} is a constant"
    advice = f"a variable starts with a capital, as in {constants[0].capitalize()}"
    return located(f"warning: {what} that no fact has; {advice}", place)


def _constant(pattern: Pattern) -> str | None:
    functor = functor_of(pattern)
    return functor[0] if functor and not functor[1] else None


def _twin(value: Value) -> Value | None:
    """The value of another kind that is spelt the same."""
    match value:
        case Struct(name, ()):
            return name
        case int():
            return str(value)
        case str():
            return int(value) if re.fullmatch("0|-?[1-9][0-9]{0,9}", value) else Struct(value)
    return None


def _kind(value: Value) -> str:
    return {int: "an integer", str: "a string"}.get(type(value), "a constant")
