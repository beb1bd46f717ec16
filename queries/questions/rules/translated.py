"""Rules and laws as the engines get them, with indices and with every premise that was added."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....kb.program.patterns import map_calls
from ....kb.program.program import OWN, Program
from ....loader import Node, Printer, Value, show_body
from ....loader.datalog.syntax import Call, Clause, Const, Law, Literal, Origin


def as_clauses(program: Program, written: Iterable[Origin], file: str | None) -> tuple[Origin, ...]:
    """What these statements have become, or all those of a file. Each stands where it came from."""
    facts = (
        Clause(Call(name, tuple(map(Const, fact))), (), origin)
        for name, some in program.facts.items()
        for fact, origin in some.items()
    )
    wanted = {origin.place for origin in written}
    made = [
        replace(each.origin, text=_text(each))
        for each in (*program.clauses, *facts, *program.laws.values())
        if each.origin.place in wanted or each.origin.place.file == file
    ]
    return tuple(sorted(made, key=lambda each: (each.place.file, each.place.line)))


def _text(statement: Clause | Law) -> str:
    if isinstance(statement, Law):
        premises, conclusions = _shown(statement.premises), _shown(statement.conclusions)
        return f"law {statement.name}: {premises} => {conclusions}."
    head, body = _shown([statement.head]), _shown(statement.body)
    head = f"unknown {head} by {statement.unknown_by}" if statement.unknown_by else head
    label = f"{statement.name}: " * bool(statement.name) + "settled " * statement.settled
    return f"{label}{head}{f' :- {body}' * bool(body)}."


def _shown(body: Sequence[Literal]) -> str:
    plain = map_calls(body, lambda call: replace(call, predicate=call.predicate.removeprefix(OWN)))
    return show_body(plain, _with_indices)


def _with_indices(value: Value) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_with_indices, value))}]"
    if isinstance(value, Node):
        return value.functor + f"({', '.join(map(_with_indices, value.args))})" * bool(value.args)
    return Printer().pattern(value)
