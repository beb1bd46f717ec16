"""How far rules get. The engine runs each prefix of a body, and the longest that holds is read."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ...loader.datalog.syntax import Aggregate, Apply, Call, Const, Not, Pattern, Var
from ...loader.values import Node, Struct, by_order
from ..compiler import Question, runnable
from ..knowledge_base import KnowledgeBase
from ..planning.plan import (
    Absent,
    Fold,
    Goal,
    Premise,
    Procedure,
    Rule,
    Step,
    Test,
    mentioned,
    steps_of,
)
from ..planning.planner import ROW_NUMBER, Planner
from ..program.patterns import all_patterns, names, substitute
from ..program.program import ROW, derives
from ..program.unification import Bindings, instantiate, unifier
from ..settings import Bounds


@dataclass(frozen=True)
class Trial:
    """A rule's premises, with what the caller expects of its variables."""

    rule: Rule
    expected: Bindings


@dataclass(frozen=True)
class Progress:
    """So many premises hold together, for each of `solutions`; the next holds for none."""

    trial: Trial
    passed: int
    solutions: tuple[Bindings, ...]
    cut_by: frozenset[str]

    @property
    def succeeded(self) -> bool:
        return self.passed == len(self.trial.rule.premises)


class Trials:
    def __init__(self, kb: KnowledgeBase, bounds: Bounds) -> None:
        self._kb, self._bounds = kb, bounds
        self._planner = Planner(kb.program, kb.shortcuts_on())

    def of_goal(self, question: Question, given: Bindings) -> Trial:
        rule = self._planner.answer(question.body, question.given, (), own=True)
        self._planner.data[ROW] = Procedure("rows", (False,))  # values travel in `expected`
        return Trial(rule, given)

    def rules_for(self, premise: Premise) -> list[Rule]:
        """The rules that could derive a call. A shortcut does not hide those that it replaces."""
        planner, goal = self._planner, premise.steps[-1]
        use = planner.calls.get(goal.procedure) if isinstance(goal, Goal) else None
        if not isinstance(goal, Goal) or use is None or use.proving:
            return []
        shortcuts = planner.program.shortcuts
        on = {name for name in planner.shortcuts if use.predicate not in shortcuts[name].replaces}
        clauses = filter(derives, planner.active(use.predicate, set() if use.plain else on))
        return [rule for clause in clauses if (rule := planner.rule(clause, goal.procedure))]

    def checking(self, call: Call) -> list[Rule]:
        """The rules by which a derivation of the call is checked."""
        planner, mode = self._planner, (False,) * len(call.args) + (True,)
        procedure = planner.procedure(call.predicate, mode, call.plain, proving=True)
        clauses = planner.active(call.predicate, set() if call.plain else planner.shortcuts)
        return [
            rule for each in filter(derives, clauses) if (rule := planner.rule(each, procedure))
        ]

    def alternative(self, premise: Premise, bindings: Bindings) -> Trial | None:
        """What holds in a failed premise's place: other results, or what a `not` denies."""
        known = _ground(bindings)
        match premise.literal, premise.steps:
            case Call(proof=None) as call, (*_, Goal(procedure, args) as goal) if goal.inputs:
                modes = enumerate(zip(args, procedure.mode, strict=True))
                args = tuple(arg if given else Var(f"#is{i}") for i, (arg, given) in modes)
                freed = Premise(replace(call, args=args), (Goal(procedure, args),))
                return None if all(procedure.mode) else alone(freed, known)
            case Aggregate() as aggregate, (Fold() as fold, _):
                return alone(Premise(replace(aggregate, result=fold.result), (fold,)), known)
            case Not(body), (Absent((goal,)),):
                for rule in self._planner.rules:
                    if rule.head == goal and goal.procedure not in self._planner.calls:
                        return Trial(rule, {name: known[name] for name in names(*goal.args)})
                return alone(Premise(body[0], (goal,)), known)
        return None

    def run(self, trials: Sequence[Trial]) -> list[Progress]:
        if not trials:
            return []
        row = Goal(self._planner.data[ROW], (ROW_NUMBER,))
        stages = [list(_stages(trial, number, row)) for number, trial in enumerate(trials)]
        flat = [stage for each in stages for stage in each]
        rules = [rule for stage in flat for rule in stage.rules]
        plan = self._planner.plan(rules, [stage.last for stage in flat])
        program = runnable(plan, self._kb.settings.engine)
        relations, *_ = self._kb.run(program, plan.data, [(0,)], self._bounds)
        results = zip(flat, relations, relations[len(flat) :], strict=False)
        found = []
        for trial, each in zip(trials, stages, strict=True):
            own = list(islice(results, len(each)))
            passed = next(number for number, (_, rows, _) in enumerate(own) if rows)
            stage, rows, cuts = own[passed]
            solutions = tuple(
                {
                    **trial.expected,
                    **dict(zip(stage.variables, map(Const, values.args), strict=True)),
                }
                for _, values in sorted(rows, key=by_order)
                if isinstance(values, Node)
            )
            cut_by = frozenset(bound.name for _, bound in cuts if isinstance(bound, Struct))
            found.append(Progress(trial, passed, solutions, cut_by))
        return found


def matched(rule: Rule, args: Sequence[Pattern]) -> Trial | None:
    """The trial of a rule for a call, or None if its conclusion cannot be that call."""
    taken, primes = variables_of(rule), "'"
    while any(name + primes in taken for name in names(*args)):  # the rule may have M and M'
        primes += "'"
    apart = {name: Var(name + primes) for name in names(*args)}
    renamed = (substitute(arg, apart) for arg in args)
    bindings = unifier(zip(rule.head.args, renamed, strict=False))
    if bindings is None:
        return None
    own = names(*rule.head.args) & bindings.keys()
    return Trial(rule, {name: instantiate(Var(name), bindings) for name in own})


def variables_of(rule: Rule) -> set[str]:
    return names(*rule.head.args, *all_patterns(each.literal for each in rule.premises))


def _ground(bindings: Bindings) -> Bindings:
    return {name: value for name, value in bindings.items() if isinstance(value, Const)}


def alone(premise: Premise, bindings: Bindings) -> Trial:
    """The trial of one premise, with the values that the others have given."""
    rule = Rule(Goal(Procedure("", ()), ()), premise.steps, None, (premise,))
    return Trial(rule, _ground(bindings))


@dataclass(frozen=True)
class _Stage:
    """The rules for one prefix. `last` has its solutions if the next prefix has none."""

    rules: list[Rule]
    last: Procedure
    variables: list[str]


def _stages(trial: Trial, number: int, row: Goal) -> Iterator[_Stage]:
    premises = trial.rule.premises
    used = set().union(*map(mentioned, steps_of(premises)))
    expected = {name: value for name, value in sorted(trial.expected.items()) if name in used}
    known = {name for name, value in expected.items() if isinstance(value, Const)}
    body: list[Step] = [row, *(Test("=", Var(name), expected.pop(name)) for name in sorted(known))]

    def about(role: str, passed: int, *values: Pattern) -> Goal:
        procedure = Procedure(f"trial {number} {role} {passed}", (True,) + (False,) * len(values))
        return Goal(procedure, (ROW_NUMBER, *values))

    for passed in range(len(premises) + 1):
        values = Apply("values", tuple(map(Var, sorted(known))))
        holds, last = about("holds", passed, values), about("last", passed, values)
        further = (Absent((about("some", passed + 1),)),) * (passed < len(premises))
        rules = [Rule(holds, tuple(body)), Rule(last, (holds, *further))]
        yield _Stage([*rules, Rule(about("some", passed), (holds,))], last.procedure, sorted(known))
        body = [holds, *steps_of(premises[passed : passed + 1])]
        known |= set().union(*map(mentioned, body[1:]))
        # A variable that is expected to have a shape is held to it as soon as it has a value.
        for name in sorted(known & expected.keys()):
            known |= names(expected[name])
            body.append(Test("=", expected.pop(name), Var(name)))
