"""From clauses to a plan: the procedures that a goal can reach, each in the mode it is called."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from ...loader.datalog.syntax import (
    Aggregate,
    Call,
    Clause,
    Comparison,
    Const,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.values import Struct
from ..program.derived.gaps import gap_clauses
from ..program.library import is_companion
from ..program.modes import (
    best_mode,
    check_body,
    flatten_arithmetic,
    in_mode,
    inputs,
    ordered,
    shared,
)
from ..program.patterns import calls, listed, names, outer_patterns, outer_variables
from ..program.program import ROW, SUPPLIED, Mode, Program, derives
from ..program.sorts import declared_sorts
from ..settings import BOUNDS, LOWERED
from . import admission
from .cuts import Doubts, with_cuts
from .derivations import derivation, with_proof
from .forms import Forms
from .holes import meets_contexts, refuses_holes
from .plan import (
    Absent,
    Compute,
    Fold,
    Goal,
    Mark,
    Plan,
    Premise,
    Procedure,
    Rule,
    Step,
    Test,
    mentioned,
    steps_of,
)
from .trust import Trust

ROW_NUMBER = Var("#row")
_NEVER_LOWERED = [Const(Struct(name)) for name in BOUNDS if name not in LOWERED]


class Use(NamedTuple):
    """What a procedure was made for."""

    predicate: str
    plain: bool
    proving: bool
    sort: Shape | None = None  # the one that it admits values to, if it is for no predicate


@dataclass(frozen=True)
class _Context:
    """What a body inherits from its clause."""

    plain: bool  # no shortcut is used, here or below
    careful: bool = True  # negation respects bounds; not so in the clauses that define them
    own: bool = False  # a user wrote it
    checked: bool = False  # it may meet a user's numbers
    asking: bool = False  # a user's goal or own predicate, which calls the library from outside
    apart: bool = False  # see `Procedure`


@dataclass
class Planner:
    program: Program
    shortcuts: Set[str]
    marks: bool = False
    rules: list[Rule] = field(default_factory=list)
    doubts: Doubts = field(default_factory=Doubts)
    data: dict[str, Procedure] = field(default_factory=dict)
    calls: dict[Procedure, Use] = field(default_factory=dict)
    pending: list[Procedure] = field(default_factory=list)
    numbers: Iterator[int] = field(default_factory=count)
    reads_bounds: bool = False  # a user's rule or goal could tell that the ladder lowers a bound
    contexts: bool = False  # one may be taken for a term

    def answer(
        self, body: tuple[Literal, ...], given: Sequence[str], wanted: Sequence[str], own: bool
    ) -> Rule:
        """The rule whose answers are the row numbers with the values of `wanted`."""
        _, body = flatten_arithmetic(Call("", ()), body)
        check_body(self.program, body, set(given), set(given))
        self.contexts = meets_contexts(self.program, body if own else ())
        row = Goal(self.supplied(ROW, 1 + len(given)), (ROW_NUMBER, *map(Var, given)))
        forms = self.forms(own, body)
        for variable, sort in declared_sorts(self.program, body) if forms.trust else ():
            if forms.trust and variable.name in given:  # these were checked as they came in
                forms.trust.grant(variable, sort)
        context = _Context(False, True, own, own, own)
        premises = self.premises(body, set(given), set(given), context, forms)
        answer = Procedure("answer", (True,) + (False,) * len(wanted))
        head = Goal(answer, (ROW_NUMBER, *map(Var, wanted)))
        return Rule(head, (row, *steps_of(premises)), None, premises)

    def reached(self) -> list[Rule]:
        """The rules of all the procedures that have been called."""
        while self.pending:
            self.define(self.pending.pop())
        return self.rules

    def plan(self, rules: list[Rule], wanted: list[Procedure]) -> Plan:
        """These rules with all that they need. After `wanted`, it wants the cuts of each."""
        return with_cuts(Plan([*rules, *self.reached()], self.data, wanted), self.doubts)

    def supplied(self, predicate: str, arity: int) -> Procedure:
        return self.data.setdefault(predicate, Procedure(f"{predicate} data", (False,) * arity))

    def procedure(
        self, predicate: str, mode: Mode, plain: bool, proving: bool, apart: bool = False
    ) -> Procedure:
        if predicate == "limit":
            return self.supplied(predicate, len(mode))
        plain = plain and predicate in self.program.above_shortcuts
        signs = "".join("+" if given else "-" for given in mode)
        apart = apart or self.program.predicates[predicate].generates
        name = f"{predicate} {signs}{' plain' * plain}{' proof' * proving}{' apart' * apart}"
        procedure = Procedure(name, mode, apart=apart)
        if procedure not in self.calls:
            self.calls[procedure] = Use(predicate, plain, proving)
            self.pending.append(procedure)
        return procedure

    def helper(self, predicate: str) -> Procedure:
        return self.procedure(predicate, self.program.predicates[predicate].modes[0], False, False)

    def admitting(self, sort: Shape) -> Procedure:
        if (procedure := admission.admitting(sort)) not in self.calls:
            self.calls[procedure] = Use("", False, False, sort)
            self.pending.append(procedure)
        return procedure

    def fresh(self, prefix: str) -> Var:
        return Var(f"{prefix}{next(self.numbers)}")

    def forms(self, own: bool, clause: Sequence[Literal]) -> Forms:
        if trust := Trust(self.program) if own else None:
            trust.expect(clause)
        return Forms(self.program, self, trust)

    def active(self, predicate: str, on: Set[str]) -> list[Clause]:
        """A shortcut that is on adds its clauses, and may put them in place of the others."""
        program = self.program
        replaced = any(predicate in program.shortcuts[name].replaces for name in on)
        return [
            clause
            for clause in program.definitions.get(predicate, ())
            if (name in on if (name := program.shortcut_of(clause)) else not replaced)
        ]

    def define(self, procedure: Procedure) -> None:
        predicate, plain, proving, sort = self.calls[procedure]
        if sort:
            admitted, given, refused = admission.refusal(sort)
            self.rules += [*admission.rules(self.program, self, sort), admitted]
            self.doubts.cut(procedure, given, "sort", refused)
            return
        if predicate in self.program.facts or predicate in SUPPLIED:
            args = tuple(Var(f"#{i}") for i in range(self.program.predicates[predicate].arity))
            proof = (derivation(predicate, Call(predicate, args), listed([])),) * proving
            data = Goal(self.supplied(predicate, len(args)), args)
            self.rules.append(Rule(Goal(procedure, args + proof), (data,)))
        clauses = self.active(predicate, frozenset() if plain else self.shortcuts)
        vouchers = [self.program.shipped(each.origin) for each in clauses if each.settled]
        gaps = () if proving else gap_clauses(self.program, predicate, procedure.mode)
        for clause in (*clauses, *gaps):
            if (rule := self.rule(clause, procedure)) is None:
                continue
            if vouchers and all(vouchers) and self.is_changed(clause):
                self.doubts.unvouched.setdefault(procedure, set()).add(clause)
            if derives(clause):
                self.rules.append(rule)
            else:
                self.doubts.add(clause, procedure, rule.head.inputs, rule.body)

    def is_changed(self, clause: Clause) -> bool:
        """Whether a user wrote the clause, or a clause of a predicate that it calls."""
        callees = (call.predicate for call, _ in calls(clause.body))
        written = any(next(self.program.written(name), None) for name in callees)
        return not clause.settled and (written or not self.program.shipped(clause.origin))

    def rule(self, clause: Clause, procedure: Procedure) -> Rule | None:
        """The clause in the procedure's mode, or None if it is for other modes."""
        predicate, plain, proving, _ = self.calls[procedure]
        head, body = flatten_arithmetic(clause.head, clause.body)
        if proving:
            head, body = with_proof(
                self.program, self.fresh, clause, head, body, checking=procedure.mode[-1]
            )
        taken = names(*inputs(head.args, procedure.mode))
        if (body := in_mode(body, taken)) is None:
            return None
        own, before = not self.program.shipped(clause.origin), self.reads_bounds
        self.reads_bounds |= own and clause.settled
        checked = own or predicate in self.program.affected
        asking = own and not self.program.predicates[predicate].library
        context = _Context(plain, clause.unknown_by is None, own, checked, asking, procedure.apart)
        scope = names(*head.args) if derives(clause) else taken
        forms = self.forms(own, (head, *body))
        args = forms.head_inputs(head, procedure.mode)
        premises = (*forms.taken(), *self.premises(body, taken, scope, context, forms))
        if derives(clause):
            args = forms.head_outputs(head, args, procedure.mode)
            premises += tuple(forms.taken())
        if is_companion(
            clause.origin.place.file
        ):  # it is written for the ladder, as the library is
            self.reads_bounds = before
        marks = (Mark(clause.name),) if self.marks and clause.name and derives(clause) else ()
        return Rule(Goal(procedure, args), steps_of(premises) + marks, clause, premises)

    def premises(
        self,
        body: tuple[Literal, ...],
        bound: Set[str],
        scope: Set[str],
        context: _Context,
        forms: Forms,
    ) -> tuple[Premise, ...]:
        scope, premises = scope | names(*outer_variables(body)), list[Premise]()
        for literal, known in ordered(self.program, body, bound, scope):
            before, run, after = forms.around(literal, known)
            known = known.union(*map(mentioned, steps_of(tuple(before))))
            steps = tuple(self.lowered(run, known, scope, context, forms))
            premises += [*before, Premise(literal, steps), *after]
        return tuple(premises)

    def lowered(
        self, literal: Literal, bound: Set[str], scope: Set[str], context: _Context, forms: Forms
    ) -> Iterator[Step]:
        match literal:
            case Call():
                goal = self.goal(literal, bound, context)
                if context.own:
                    yield from self.number_checks(literal, goal)
                if context.asking and self.contexts:
                    yield from self.context_checks(literal, goal)
                yield goal
            case Comparison("=", Var() as result, Operation(operator, left, right, place)):
                stepping = isinstance(right, Const) and not context.own
                place = place if context.checked and not stepping else None
                yield Compute(result, operator, left, right, place)
            case Comparison(operator, left, right):
                swap = operator == "=" and not names(right) <= bound
                yield Test(operator, right, left) if swap else Test(operator, left, right)
            case Not((Call() as call,)) if self.is_simple(call, bound, context, forms):
                yield Absent((self.goal(call, bound, context),), context.careful)
            case Not(body):
                goal = self.auxiliary(body, shared(literal, scope), (), context, forms)
                yield Absent((goal,), context.careful)
            case Aggregate(result, function, _, body, place):
                self.reads_bounds |= context.own and function == "first"
                taken = shared(literal, scope)
                goal = self.auxiliary(body, taken, _collected(literal, taken), context, forms)
                folded = self.fresh("#fold")
                goal = replace(goal, args=(*taken, Var("#value"), Var("#solution")))
                yield Fold(folded, function, goal, place, context.careful)
                yield Test("=", result, folded)

    def is_simple(self, call: Call, bound: Set[str], context: _Context, forms: Forms) -> bool:
        """Whether a call is ground, and is one step."""
        checked = context.asking and self.contexts
        return (
            names(*outer_patterns(call)) <= bound
            and not checked
            and forms.leaves_alone(call, bound)
        )

    def goal(self, call: Call, bound: Set[str], context: _Context) -> Goal:
        mode = best_mode(self.program, call, bound)
        assert mode is not None
        if context.own and call.predicate == "limit":
            self.reads_bounds |= call.args[0] not in _NEVER_LOWERED
        elif context.asking:
            self.reads_bounds |= call.predicate in self.internal_readers
        plain, proving = call.plain or context.plain, call.proof is not None
        return Goal(
            self.procedure(call.predicate, mode, plain, proving, context.apart),
            outer_patterns(call),
        )

    @cached_property
    def internal_readers(self) -> set[str]:
        """The library's internal predicates whose answers may change with a lowered bound."""
        program = self.program
        readers = program.above(
            clause.head.predicate
            for clause in program.live
            for call, _ in calls(clause.body)
            if call.predicate == "limit" and call.args[0] not in _NEVER_LOWERED
        )
        return {name for name in readers if not program.predicates[name].public}

    def number_checks(self, call: Call, goal: Goal) -> Iterator[Step]:
        """The library trusts its inputs' sorts, which a user's undeclared facts may not have."""
        predicate = self.program.predicates[call.predicate]
        for arg, sort, given in zip(call.args, predicate.sorts, goal.procedure.mode, strict=False):
            if given and isinstance(arg, Var) and sort and sort.name in ("nat", "int"):
                yield Compute(self.fresh("#number"), "+", arg, Const(0), call.place)

    def context_checks(self, call: Call, goal: Goal) -> Iterator[Step]:
        """A context has the sort of a term, but the library has no case for its hole."""
        predicate = self.program.predicates[call.predicate]
        for arg, sort, given in zip(call.args, predicate.sorts, goal.procedure.mode, strict=False):
            if given and predicate.public and sort and refuses_holes(self.program, sort):
                yield Goal(self.helper("hole_free"), (arg,))

    def auxiliary(
        self,
        body: tuple[Literal, ...],
        taken: list[Var],
        collected: tuple[Pattern, ...],
        context: _Context,
        outer: Forms,
    ) -> Goal:
        """A procedure of its own for the inside of a `not` or an aggregate."""
        alone = self.stands_alone(body, taken, outer)
        mode, forms = (not alone,) * len(taken) + (False,) * len(collected), outer.inner()
        known = set[str]() if alone else names(*taken)
        premises = self.premises(body, known, names(*taken), context, forms)
        args = (*taken, *(forms.built(each, None) for each in collected))
        head = Goal(Procedure(f"inner {next(self.numbers)}", mode), args)
        premises += tuple(forms.taken())
        self.rules.append(Rule(head, steps_of(premises), None, premises))
        return head

    def stands_alone(self, body: tuple[Literal, ...], taken: list[Var], forms: Forms) -> bool:
        """A single call of plain Datalog is derived whole, with no demand to wait for."""
        match body:
            case (Call(predicate, args, proof=None) as call,):
                modes = self.program.predicates[predicate].modes
                whole = not any(map(any, modes)) and names(*taken) <= names(*args)
                return whole and forms.leaves_alone(call, names(*taken))
        return False


def _collected(aggregate: Aggregate, taken: list[Var]) -> tuple[Pattern, Pattern]:
    """A value to fold, and what tells it from an equal value that is to be folded in as well."""
    terms = aggregate.terms
    solution = listed(v for v in outer_variables(aggregate.body) if v not in taken)
    match aggregate.function:
        case "count":
            return Const(1), listed(terms) if terms else solution
        case "sum":
            return terms[0], listed(terms[1:]) if terms[1:] else solution
    return terms[0], Const(0)
