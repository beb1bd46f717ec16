"""The predicates of rules/runs/ take a relation. A call means a copy that is made for it.

So a run has the sorts of its relation, and depends on that relation alone: on no other for
stratification, shortcuts or laws' memory. Only the copies that a call can reach are made.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ....loader import InputError
from ....loader.datalog.syntax import Call, Clause, Const, Literal, Origin, Role, RuleFile
from ....loader.errors import suggestion
from ....loader.values import Struct
from ...graphs import reachable
from ..patterns import calls, map_calls
from ..program import OWN, Predicate, Program
from ..unification import opened
from .reductions import Reduction, reduction, supplied

Body: TypeAlias = tuple[Literal, ...]
DECLARED, NAMED = "runs_to", "runs_by"


def takes_relation(predicate: Predicate) -> bool:
    first = predicate.sorts[0] if predicate.library and predicate.sorts else None
    return first is not None and first.label == "relation"


def is_copy(predicate: Predicate) -> bool:
    first = predicate.sorts[0] if predicate.library and predicate.sorts else None
    return first is not None and first.label == "named"


@dataclass
class _Copies:
    """What some bodies need beyond `program`. `declared` is the reduction that `runs_to` means."""

    program: Program
    declared: str
    resolve: Callable[[str], str]
    predicates: dict[str, Predicate] = field(default_factory=dict)
    clauses: list[Clause] = field(default_factory=list)

    def call(self, call: Call) -> Call:
        generic = self.program.predicates.get(call.predicate)
        if not generic or len(call.args) != generic.arity:  # the check of sorts says so
            return call
        if call.predicate == DECLARED and generic.library:
            name, rest, generic = self.declared, call.args, self.program.predicates[NAMED]
        elif takes_relation(generic):
            name, rest = self._named(call), call.args[1:]
        else:
            return call
        relation = reduction(self.program, name, call.place)
        first = Const(Struct(relation.predicate.written), call.place)
        return replace(call, predicate=self._copy(generic, relation), args=(first, *rest))

    def _named(self, call: Call) -> str:
        """A string is a predicate's name as the program has it, whatever a user's hide."""
        match call.args[0], opened(call.args[0]):
            case Const(str(name)), _:
                pass
            case _, top if top and not top.args:
                name = self.resolve(top.functor)
            case _:
                example = f"as in {call.predicate}({self.declared.removeprefix(OWN)}, ...)"
                raise InputError(f"{call.predicate} takes a relation's name, {example}", call.place)
        if name not in (known := self.program.predicates):
            hint = suggestion(name, [each.written for each in known.values() if each.declared])
            raise InputError(f"undeclared predicate {name}{hint}", call.args[0].place)
        return name

    def _copy(self, generic: Predicate, relation: Reduction) -> str:
        program = self.program
        name = f"by:{relation.predicate.name}:{generic.name}"
        if name in program.predicates or name in self.predicates:
            return name
        first, *rest = filter(None, generic.sorts)
        by_label = {"subject": relation.subject, "result": relation.result}
        sorts = (replace(first, label="named"), *(by_label.get(s.label or "", s) for s in rest))
        self.predicates[name] = replace(generic, name=name, sorts=sorts)

        def copied(call: Call) -> Call:
            if takes_relation(called := program.predicates[call.predicate]):
                return replace(call, predicate=self._copy(called, relation))
            return call

        written = [each for each in program.clauses if each.head.predicate == generic.name]
        for each in written or supplied(program, relation, generic.name):
            head, *body = map_calls((each.head, *each.body), copied)
            origin = each.origin if written else _origin(each, generic, relation)
            self.clauses.append(replace(each, head=head, body=tuple(body), origin=origin))
        return name


def _origin(clause: Clause, hook: Predicate, relation: Reduction) -> Origin:
    """Arithmetic is checked in a user's rules, and costs are the user's numbers."""
    if hook.name == "run_rule":
        return clause.origin
    home = relation.predicate if hook.name == "run_sum" else hook
    return replace(clause.origin, place=home.origin.place)


def meant_by(program: Program, file: RuleFile, resolve: Callable[[str], str]) -> str:
    """A file's `runs_to` is about its own reduction, whichever a later file declares."""
    roles = [s for s in file.statements if isinstance(s, Role) and s.kind == "reduction"]
    if roles and (name := resolve(roles[-1].predicate)) in program.predicates:
        return name
    return role.predicate if (role := program.roles.get("reduction")) else ""


def in_rule(program: Program, body: Body, declared: str, resolve: Callable[[str], str]) -> Body:
    """The copies are added to the program, which is under assembly."""
    copies = _Copies(program, declared, resolve)
    body = map_calls(body, copies.call)
    program.predicates |= copies.predicates
    program.clauses += copies.clauses
    return body


def in_goal(program: Program, goal: Body) -> tuple[Program, Body]:
    copies = _Copies(program, program.roles["reduction"].predicate, program.resolve)
    goal = map_calls(goal, copies.call)
    return program.plus(copies.predicates, copies.clauses) if copies.predicates else program, goal


def check_runs(program: Program) -> None:
    """A run needs all the steps of its relation, so the relation cannot wait for a run."""
    if role := program.roles.get("reduction"):
        reduction(program, role.predicate, role.origin.place)
    if not (copies := {name for name, each in program.predicates.items() if is_copy(each)}):
        return
    graph = program.dependencies()
    for clause in (each for each in program.clauses if each.head.predicate not in copies):
        for call in (call for call, _ in calls(clause.body) if call.predicate in copies):
            if clause.head.predicate in reachable(graph, [call.predicate]):
                head = program.predicates[clause.head.predicate].written
                message = f"a run needs all the steps of its relation, and they depend on {head}"
                raise InputError(f"cycle through a run: {message}", call.place)
