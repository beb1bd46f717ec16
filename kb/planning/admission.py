"""The rules that admit a value to a sort: they give its one form, or else cut the call."""

from collections.abc import Iterator

from ...loader.datalog.syntax import Apply, Const, Pattern, Shape, Var
from ...loader.files.limits import INTEGERS
from ...loader.values import Struct
from ..program.program import Program
from .forms import Procedures, inserting
from .plan import Absent, Goal, Procedure, Rule, Step, Test

# Values are ordered by kind: integers, then constants and strings, then the compound ones.
_LEAST_COMPOUND = Const(Struct("a", (-INTEGERS[-1],)))


def admitting(sort: Shape) -> Procedure:
    return Procedure(f"admit {_spelt(sort)}", (True, False))


def _spelt(sort: Shape) -> str:
    return " ".join((sort.name, *map(_spelt, sort.args)))


def rules(program: Program, planner: Procedures, sort: Shape) -> Iterator[Rule]:
    procedure = admitting(sort)
    for constructor in program.sorts.constructors(sort):
        old = [Var(f"#old{i}") for i in range(len(constructor.args))]
        new, body = list(old), list[Step]()
        for i, field in enumerate(constructor.args):
            if program.sorts.constructors(field):
                new[i] = Var(f"#new{i}")
                body.append(Goal(planner.admitting(field.bare), (old[i], new[i])))
            else:
                body += _tests(old[i], field.bare)
        result = _applied(constructor, new)
        if new and program.sorts.is_ordered(sort) and (kind := program.sorts.collection(sort)):
            body.append(inserting(program, planner, kind, *new, result := Var("#whole")))
        yield Rule(Goal(procedure, (_applied(constructor, old), result)), tuple(body))


def refusal(sort: Shape) -> tuple[Rule, tuple[Pattern, ...], tuple[Step, ...]]:
    """A rule for the values that are admitted, and the inputs and body of a cut for the others."""
    value, procedure = Var("#value"), admitting(sort)
    admitted = Goal(Procedure(f"{procedure.name} at all", (True,), procedure.name), (value,))
    rule = Rule(admitted, (Goal(procedure, (value, Var("#new"))),))
    return rule, (value,), (Absent((admitted,)),)


def _applied(constructor: Shape, args: list[Var]) -> Pattern:
    if args:
        return Apply(constructor.name, tuple(args))
    return Const(() if constructor.name == "[]" else Struct(constructor.name))


def _tests(value: Var, sort: Shape) -> list[Step]:
    if sort.name in ("int", "nat"):
        least = [Test(">=", value, Const(0))] * (sort.name == "nat")
        return [*least, Test("<=", value, Const(INTEGERS[-1]))]
    if sort.name in ("string", "symbol"):
        return [Test(">", value, Const(INTEGERS[-1])), Test("<", value, _LEAST_COMPOUND)]
    return []
