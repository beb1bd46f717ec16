"""Which premise should make a variable's values. Every choice gives the same answers."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from ...loader.datalog.syntax import Apply, Call, Clause, Comparison, Const, Pattern, Shape, Var
from ..graphs import reachable
from ..program.derived.inference import variable_sorts
from ..program.modes import inputs
from ..program.patterns import calls, names
from ..program.program import Program, derives

_MOST_FACTS = 200  # beyond that, a predicate is data


@dataclass
class Judgements:
    program: Program

    def rules(self, call: Call) -> list[Clause] | None:
        """The clauses of a call, if they alone say what its answers are."""
        program, name = self.program, call.predicate
        about, facts = program.predicates[name], program.facts.get(name, {})
        clauses = program.definitions.get(name, [])
        if about.library or call.proof or len(facts) > _MOST_FACTS:
            return None
        if any(not derives(clause) or program.shortcut_of(clause) for clause in clauses):
            return None
        if name in program.walks or any(name in cases.predicates for cases in program.cases):
            return None  # a value that no rule makes may be a gap
        if any(name in shortcut.replaces for shortcut in program.shortcuts.values()):
            return None
        heads = ((Call(name, tuple(map(Const, fact))), origin) for fact, origin in facts.items())
        return [*clauses, *(Clause(head, (), origin) for head, origin in heads)]

    def builds(
        self, call: Call, variable: str, sort: Shape, seen: Set[object] = frozenset()
    ) -> bool:
        """Whether a call's rules speak of every part of the variable's sort that is in it.

        A typing judgement does. A reduction does not: any term at all may stand beside a redex.
        """
        clauses = self.rules(call)
        if clauses is None:
            return False
        return any(
            key in seen or all(self._covers(each, position, sort, seen | {key}) for each in clauses)
            for position, arg in enumerate(call.args)
            if variable in names(arg) and self.program.predicates[call.predicate].modes[0][position]
            for key in [(call.predicate, position)]
        )

    def _covers(self, clause: Clause, position: int, sort: Shape, seen: Set[object]) -> bool:
        sorts, parts = (
            variable_sorts(self.program, (clause.head, *clause.body)),
            [clause.head.args[position]],
        )
        for each in clause.body:
            if isinstance(each, Comparison) and each.operator == "=" and each.left in parts:
                parts = [each.right]
        premises = [each for each in clause.body if isinstance(each, Call)]
        return all(
            any(self.builds(call, name, sort, seen) for call in premises)
            for name in names(*parts)
            if name not in sorts or sort in self.program.sorts.within(sorts[name].sort)
        )

    def descends(self, predicate: str) -> bool:
        """Whether its recursion goes into its inputs, so that it needs no guard before it."""
        program = self.program
        own = {
            n: used
            for n, used in program.dependencies().items()
            if not program.predicates[n].library
        }
        return all(
            self._descends(clause.head, call)
            for name in reachable(own, [predicate]) & own.keys()
            for clause in program.definitions[name]
            for call, _ in calls(clause.body)
            if program.recursion.get(call.predicate) == program.recursion[name]
        )

    def _descends(self, head: Call, call: Call) -> bool:
        before, after = (
            inputs(each.args, self.program.predicates[each.predicate].modes[0])
            for each in (head, call)
        )
        inside = [part for arg in before for part in _parts(arg)]
        return any(arg in inside for arg in after if isinstance(arg, Var)) or all(
            arg in before or isinstance(arg, Const) for arg in after
        )


def _parts(pattern: Pattern) -> Iterator[Pattern]:
    for arg in pattern.args if isinstance(pattern, Apply) else ():
        yield arg
        yield from _parts(arg)
