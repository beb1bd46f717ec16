"""Values that come from Python, and so have not been through the parser's checks."""

import re
from collections.abc import Iterable, Sequence

from ...loader.datalog.syntax import Call, Clause, Const, Origin, RuleFile
from ...loader.errors import InputError, Place
from ...loader.files.limits import INTEGERS
from ...loader.values import CONS, LIST, Node, Value, flatten

_NAME = re.compile(r"(?!not\Z)[a-z][A-Za-z0-9_]*")


def is_name(text: str) -> bool:
    """Whether a predicate or a constructor can be called this."""
    return _NAME.fullmatch(text) is not None


def as_rule_file(predicate: str, facts: Iterable[Sequence[Value]]) -> RuleFile:
    if not is_name(predicate):
        raise InputError(f"{predicate!r} is not the name of a predicate")
    clauses = []
    for number, fact in enumerate(facts, 1):
        if not isinstance(fact, tuple | list):
            raise InputError(f"a fact is a tuple of values, but fact {number} is {fact!r}")
        check_values(fact)
        place = Place("<facts>", number, 1, predicate)
        head = Call(predicate, tuple(Const(value, place) for value in fact), place)
        clauses.append(Clause(head, (), Origin(place, predicate)))
    return RuleFile("<facts>", "", tuple(clauses))


def check_values(values: Iterable[object]) -> None:
    pending = list(values)
    checked: list[Value] = []
    while pending:
        value = pending.pop()
        if isinstance(value, tuple):
            pending += value
        elif isinstance(value, int | str | Node) and not isinstance(value, bool):
            checked.append(value)
        else:
            raise InputError(f"{value!r} is not a value: use an int, a str, a tuple or a Node")
    for row in flatten(checked)[0]:
        if isinstance(row, int) and row not in INTEGERS:
            raise InputError(f"the integer {row} is beyond the limit of {INTEGERS[-1]}")
        if isinstance(row, str) and re.search("[\0\ud800-\udfff]", row):
            raise InputError(f"the string {row!r} has a character that is not text")
        if isinstance(row, tuple) and row[0] not in (LIST, CONS) and not is_name(row[0]):
            raise InputError(f"{row[0]!r} is not the name of a constructor")
