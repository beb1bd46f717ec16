"""The demand transformation: a plan as rules for a bottom-up grounder.

A procedure with inputs gets a demand predicate, which guards its rules and is derived wherever it
is called. A longer body is split by supplementary predicates so that each join has two sides:
the grounder picks its join order while a recursion's relations are still empty, and picks badly.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from ....loader.datalog.syntax import Apply, Const, Pattern, Var
from ....loader.errors import Place
from ....loader.values import LIST, Value, flatten
from ...planning.plan import (
    Absent,
    Compute,
    Fold,
    Goal,
    Mark,
    Plan,
    Rule,
    Step,
    Test,
    mentioned,
)
from ...program.patterns import names
from ...program.program import ROW
from ..protocol import DEMAND, DIVISIONS, LARGEST, SPELLING, Grounding, Line
from .pruning import pruned
from .sharing import shared_demands
from .stages import schedule, strata

# No operation on integers smaller than these can overflow.
_SAFE = {"+": 2**30, "-": 2**30, "*": 46_340} | dict.fromkeys(DIVISIONS, 2**30)


@dataclass
class _Body:
    """The literals of a rule under construction."""

    literals: list[str] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)
    joins: int = 0

    def plus(self, literal: str, uses: str | None = None, joins: int = 0) -> "_Body":
        used = [*self.uses, uses] if uses else self.uses
        return _Body([*self.literals, literal], used, self.joins + joins)


def translate(plan: Plan) -> Grounding:
    return _Translation(pruned(plan)).grounding()


class _Translation:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.stratum = strata(plan.rules)
        self.owner = shared_demands(plan)
        self.lines: dict[Line, None] = {}
        self.arities: dict[str, int] = {}
        self.symbols: dict[object, str] = {}
        self.asked: set[str] = set()  # the demands of the rule in hand
        self.variables: dict[str, str] = {}
        self.checks: list[tuple[str, Place | None]] = []
        # Rules that begin alike share their supplementary predicates, which keep the variables
        # that any of them still needs.
        self.prefixes: dict[object, int] = {}
        self.live: dict[int, set[str]] = defaultdict(set)
        self.numbered = [self.number_prefixes(rule) for rule in plan.rules]

    def number_prefixes(self, rule: Rule) -> list[int]:
        head = rule.head
        key: object = (self.owner(head.procedure), head.inputs)
        numbers = [self.prefixes.setdefault(key, len(self.prefixes))]
        for step in rule.body:
            numbers.append(self.prefixes.setdefault((numbers[-1], step), len(self.prefixes)))
        needed = names(*head.args)
        for number, step in zip(reversed(numbers), (*reversed(rule.body), None), strict=True):
            self.live[number] |= needed
            needed = needed | mentioned(step) if step else needed
        return numbers

    def grounding(self) -> Grounding:
        plan = self.plan
        for predicate, procedure in plan.data.items():
            args = tuple(Var(f"#{i}") for i in range(len(procedure.mode)))
            fetch = f"r({','.join(map(self.text, args))}) = @rows({_string(predicate)})"
            self.emit(self.atom(Goal(procedure, args)), _Body([fetch]))
        rows = plan.data[ROW]
        row = Goal(rows, tuple(Var(f"#{i}") for i in range(len(rows.mode))))
        for procedure in plan.wanted:
            self.demand(Goal(procedure, row.args[:1]), self.joined(_Body(), row))
        for rule, numbers in zip(plan.rules, self.numbered, strict=True):
            self.rule(rule, numbers)
        wanted = [(self.symbol(p.name), len(p.mode)) for p in plan.wanted]
        return schedule(list(self.lines), self.arities, wanted, self.checks)

    def rule(self, rule: Rule, numbers: list[int]) -> None:
        head, body = rule.head, _Body()
        self.asked = {self.demanded(head)}
        if head.inputs and not self.guarded_by_first_call(rule):
            guard = self.demanded(head)
            body = body.plus(guard, _predicate(guard), 1)
        bound = names(*head.inputs)
        for position, step in enumerate(rule.body):
            waits = isinstance(step, Absent | Fold) or (isinstance(step, Goal) and step.inputs)
            if waits and body.joins > 1:
                body = self.supplement(numbers[position], bound, body)
            bound = bound | mentioned(step)
            if isinstance(step, Absent) and position == len(rule.body) - 1:
                self.emit(self.atom(head), *self.negation(step, body))
                return
            if isinstance(step, Absent | Fold):
                body = self.closed(step, numbers[position + 1], bound, body)
            else:
                body = self.opened(step, head, body)
        self.emit(self.atom(head), body)

    def guarded_by_first_call(self, rule: Rule) -> bool:
        """Whether the first literal's answers exist only under the head's own demand."""
        first = rule.body[0] if rule.body else None
        if isinstance(first, Goal) and first.procedure == self.plan.data[ROW]:
            return rule.head.procedure in self.plan.wanted and rule.head.inputs == first.args[:1]
        return isinstance(first, Goal) and self.demanded(first) == self.demanded(rule.head)

    def opened(self, step: Step, head: Goal, body: _Body) -> _Body:
        match step:
            case Goal():
                self.demand(step, body)
                return self.joined(body, step)
            case Test(operator, left, right):
                sides = self.text(left), self.text(right)
                ranges = operator not in ("=", "!=") and all(map(_may_be_number, (left, right)))
                literal = f" {operator} ".join(map(_opaque, sides) if ranges else sides)
                return body.plus(literal, joins=operator == "=")
            case Compute(result, "++", left, right, place):
                self.checks.append(("++", place))
                call = f"@join({len(self.checks) - 1},{self.text(left)},{self.text(right)})"
                return body.plus(f"{self.text(result)} = {call}", joins=1)
            case Compute(result, operator, left, right, place):
                a, b, safe = self.text(left), self.text(right), _SAFE[operator]
                if place:
                    within = " < ".join(map(_opaque, (f"-{safe}", "Z", str(safe))))
                    suspect = body.plus(f"Z = ({a};{b})").plus(f"not {within}")
                    self.check(operator, a, b, place, head, suspect)
                if operator in DIVISIONS:
                    if place:
                        self.check(operator, a, b, place, head, body.plus(f"{b} = 0"))
                    call = f"@divide({_string(operator)},{a},{b})"
                    return body.plus(f"{self.text(result)} = {call}", joins=1)
                # The grounder can run `N + 1` backwards, so that needs no supplement.
                invertible = operator != "*" and isinstance(right, Const)
                return body.plus(f"{self.text(result)} = {a} {operator} {b}", joins=not invertible)
            case Mark(name):
                self.emit(f"fired({_string(name)})", body)
        return body

    def closed(self, step: Absent | Fold, number: int, bound: set[str], body: _Body) -> _Body:
        """A step that needs all the answers. It ends a rule, which can then be run on its own."""
        if isinstance(step, Absent):
            return self.supplement(number, bound, *self.negation(step, body))
        negated, stratum = self.awaited((step.goal,), body)
        value, solution = map(self.text, step.goal.args[-2:])
        result, atom = self.text(step.result), self.atom(step.goal)
        if step.function == "sum":
            self.check_sum(step, body, negated, stratum)
        literal = {
            "count": f"{result} = #count{{{value},{solution} : {atom}}}",
            "sum": f"{result} = #sum{{{value},{solution} : {atom}}}",
            "max": f"{result} = #max{{{value} : {atom}}}, {result} != #inf",
        }.get(step.function, f"{result} = #min{{{value} : {atom}}}, {result} != #sup")
        return self.supplement(number, bound, body.plus(literal), negated, stratum)

    def negation(self, step: Absent, body: _Body) -> tuple[_Body, tuple[str, ...], int]:
        literal = ", ".join(f"not {self.atom(goal)}" for goal in step.goals)
        return body.plus(literal), *self.awaited(step.goals, body)

    def awaited(self, goals: tuple[Goal, ...], body: _Body) -> tuple[tuple[str, ...], int]:
        """Ask for the goals, and give their predicates and the highest of their strata."""
        for goal in goals:
            self.demand(goal, body)
        negated = tuple(self.symbol(goal.procedure.name) for goal in goals)
        return negated, max(self.stratum.get(goal.procedure.name, 0) for goal in goals)

    def check(
        self, operator: str, a: str, b: str, place: Place | None, head: Goal, suspect: _Body
    ) -> None:
        """Let Python judge suspect operands. The last rule never fires: it has the checked rule's
        head so that it runs within the same recursion, and stops it at once."""
        number = len(self.checks)
        self.checks.append((operator, place))
        self.emit(self.applied(f"suspect{number}", [a, b]), suspect)
        judged = _Body([f"suspect{number}(A,B)", f"1 = @check({number},A,B)"], [f"suspect{number}"])
        self.emit(self.atom(Goal(head.procedure, (Const(0),) * len(head.args))), judged)

    def check_sum(self, step: Fold, body: _Body, negated: tuple[str, ...], stratum: int) -> None:
        """Sum in three parts of 11 bits, which cannot wrap, for Python to put together."""
        value, solution = map(self.text, step.goal.args[-2:])
        atom, number = self.atom(step.goal), len(self.checks)
        self.checks.append(("sum", step.place))
        for i, part in enumerate((f"{value}\\2048", f"{value}/2048\\2048", f"{value}/4194304")):
            body = body.plus(f"Z{i} = #sum{{{part},{value},{solution} : {atom}}}")
        body = body.plus(f"Z = #max{{{value} : {atom}; {LARGEST}}}")
        self.emit(self.applied(f"suspect{number}", ["(Z0,Z1,Z2)", "Z"]), body, negated, stratum)
        judged = _Body([f"suspect{number}(A,B)", f"1 = @check({number},A,B)"], [f"suspect{number}"])
        self.emit("never", judged)

    def supplement(
        self,
        number: int,
        bound: set[str],
        body: _Body,
        negated: tuple[str, ...] = (),
        stratum: int = 0,
    ) -> _Body:
        kept = [self.text(Var(name)) for name in sorted(bound & self.live[number])]
        atom = self.applied(f"s{number}", kept)
        self.emit(atom, body, negated, stratum)
        return _Body([atom], [f"s{number}"], 1)

    def joined(self, body: _Body, goal: Goal) -> _Body:
        small = goal.procedure == self.plan.data.get("limit")
        return body.plus(self.atom(goal), self.symbol(goal.procedure.name), joins=not small)

    def demand(self, goal: Goal, body: _Body) -> None:
        """Asking twice in one rule adds no answer, but would tie more strata together."""
        if goal.inputs and (atom := self.demanded(goal)) not in self.asked:
            self.asked.add(atom)
            self.emit(atom, body)

    def demanded(self, goal: Goal) -> str:
        name = self.symbol(self.owner(goal.procedure))
        return self.applied(DEMAND + name, [*map(self.text, goal.inputs)])

    def emit(self, head: str, body: _Body, negated: tuple[str, ...] = (), stratum: int = 0) -> None:
        text = f"{head} :- {'; '.join(body.literals)}." if body.literals else f"{head}."
        self.lines[Line(text, _predicate(head), tuple(body.uses), negated, stratum)] = None

    def symbol(self, name: str) -> str:
        if name not in self.symbols:
            self.symbols[name] = f"p{len(self.symbols)}_{re.sub(r'[^A-Za-z0-9]+', '_', name)}"
        return self.symbols[name]

    def atom(self, goal: Goal) -> str:
        return self.applied(self.symbol(goal.procedure.name), [*map(self.text, goal.args)])

    def applied(self, predicate: str, args: list[str]) -> str:
        self.arities[predicate] = len(args)
        return _applied(predicate, args)

    def text(self, pattern: Pattern) -> str:
        match pattern:
            case Var(name):
                return self.variables.setdefault(name, f"V{len(self.variables)}")
            case Const(value):
                return _value(value)
            case Apply(functor, args):
                return _applied(SPELLING.get(functor, functor), map(self.text, args))
        raise AssertionError(f"{pattern} was not lowered")


def _may_be_number(side: Pattern) -> bool:
    return isinstance(side.value, int) if isinstance(side, Const) else isinstance(side, Var)


def _opaque(side: str) -> str:
    """A side of an inequality. From bare ones, the grounder derives a range and walks it."""
    return f"t({side})"


def _predicate(atom: str) -> str:
    return atom.partition("(")[0]


def _applied(name: str, args: Iterable[str]) -> str:
    inside = ",".join(args)
    return f"{name}({inside})" if inside else name


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


@lru_cache(1024)
def _value(value: Value) -> str:
    texts: list[str] = []
    for row in flatten([value])[0]:
        match row:
            case int():
                texts.append(f"({row})" if row < 0 else str(row))
            case str():
                texts.append(_string(row))
            case (functor, args) if functor == LIST:
                texts.append("".join(f"({texts[i]}," for i in args) + "()" + ")" * len(args))
            case (functor, args):
                texts.append(_applied(SPELLING.get(functor, functor), (texts[i] for i in args)))
    return texts[-1]
