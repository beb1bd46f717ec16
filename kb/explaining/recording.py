"""Rules by which the engine records the rule instances that bear on a goal.

Beside each procedure goes one with the same inputs that also gives a rule's number and the values
of its variables. Starting from the goal, `needed` says which facts such instances are wanted for,
and `used` collects them. One of three selections from `used` is then read back.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from ...loader.datalog.syntax import Apply, Call, Const, Pattern, Var
from ..planning.plan import Absent, Fold, Goal, Procedure, Rule, Test, mentioned
from ..planning.planner import ROW_NUMBER
from ..program.patterns import names

Unfolds: TypeAlias = Callable[[Rule, Call], bool]  # whether a rule's premise is to be proved too

READ = Procedure("read", (True, False, False))  # a row, a rule's number, its variables' values
COUNTED = Procedure("counted", (True, False))
_USED = Procedure("used", (True, False, False))
_ANY = (Var("#number"), Var("#values"))


class Explained(NamedTuple):
    """A rule that a proof can use, with the goals of the premises that unfold, by position."""

    number: int
    rule: Rule
    goals: dict[int, Goal]

    @property
    def variables(self) -> list[str]:
        return sorted(names(*self.rule.head.args).union(*map(mentioned, self.rule.body)))

    @property
    def instance(self) -> tuple[Pattern, Pattern]:
        return Const(self.number), Apply("values", tuple(map(Var, self.variables)))


def explained(answer: Rule, rules: list[Rule], unfolds: Unfolds) -> list[Explained]:
    """The goal's own rule, and then those that it leads to."""
    by_head: dict[Procedure, list[Rule]] = defaultdict(list)
    for rule in rules:
        by_head[rule.head.procedure].append(rule)
    defined, found, pending = set(by_head), [], [answer]
    for number, rule in enumerate(pending):
        goals = {
            position: goal
            for position, premise in enumerate(rule.premises)
            if isinstance(premise.literal, Call) and unfolds(rule, premise.literal)
            if isinstance(goal := premise.steps[-1], Goal) and goal.procedure in defined
        }
        found.append(Explained(number, rule, goals))
        for goal in goals.values():
            pending += by_head.pop(goal.procedure, ())
    return found


def rules_for(rules: list[Explained]) -> Iterator[Rule]:
    def support(goal: Goal, instance: tuple[Pattern, Pattern]) -> Goal:
        name, mode = goal.procedure.name, goal.procedure.mode
        return Goal(Procedure(f"{name} support", (*mode, False, False)), (*goal.args, *instance))

    def needed(goal: Goal) -> Goal:
        mode = (True,) + (False,) * len(goal.args)
        return Goal(Procedure(f"{goal.procedure.name} needed", mode), (ROW_NUMBER, *goal.args))

    for each in rules:
        yield Rule(support(each.rule.head, each.instance), each.rule.body)
        for goal in each.goals.values():
            yield Rule(needed(goal), (_used(each.instance),))
    yield Rule(_used(_ANY), (support(rules[0].rule.head, _ANY),))
    for fact in _facts(rules[1:]):
        yield Rule(_used(_ANY), (needed(fact), support(fact, _ANY)))


def every_instance() -> Iterator[Rule]:
    yield Rule(Goal(READ, (ROW_NUMBER, *_ANY)), (_used(_ANY),))


def if_at_most(most: int) -> Iterator[Rule]:
    """Every instance, or else none. `COUNTED` says how many there are."""
    counted = Goal(COUNTED, (ROW_NUMBER, count := Var("#count")))
    yield Rule(counted, (Fold(count, "count", _used(_ANY), None, careful=False),))
    few = Test("<=", count, Const(most))
    yield Rule(Goal(READ, (ROW_NUMBER, *_ANY)), (counted, few, _used(_ANY)))


def lowest(rules: list[Explained], height: int) -> Iterator[Rule]:
    """For each fact that has a proof within the height, the last step of one lowest proof."""

    def within(goal: Goal, level: int, role: str = "within", *more: Pattern) -> Goal:
        args = (*goal.args, *more)
        return Goal(Procedure(f"{goal.procedure.name} {role} {level}", (False,) * len(args)), args)

    for level in range(1, height + 1):
        for each in rules:
            head, step = each.rule.head, Apply("step", each.instance)
            premises = (within(goal, level - 1) for goal in each.goals.values())
            new = Absent((within(head, level - 1),))
            used = Goal(_USED, (Const(0), *each.instance))
            yield Rule(within(head, level, "new", step, Const(0)), (used, *premises, new))
        for fact in _facts(rules):
            new = within(fact, level, "new", Var("#value"), Var("#solution"))
            yield Rule(within(fact, level), (within(fact, level - 1),))
            yield Rule(within(fact, level), (new,))
            first = Fold(Var("#first"), "min", new, None, careful=False)
            chosen = Test("=", Apply("step", _ANY), first.result)
            yield Rule(Goal(READ, (ROW_NUMBER, *_ANY)), (within(fact, level), first, chosen))


def _used(instance: tuple[Pattern, Pattern]) -> Goal:
    return Goal(_USED, (ROW_NUMBER, *instance))


def _facts(rules: list[Explained]) -> Iterator[Goal]:
    """Any fact of each procedure that the rules define."""
    for procedure in dict.fromkeys(each.rule.head.procedure for each in rules):
        yield Goal(procedure, tuple(Var(f"#{i}") for i in range(len(procedure.mode))))
