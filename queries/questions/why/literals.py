"""Literals as `why` and `why-not` show them: with their values, under named binders."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any, TypeAlias, TypeGuard

from ....kb import KnowledgeBase
from ....kb.compiler import Question, checked
from ....kb.explaining.unification import instance
from ....kb.planning.plan import Rule
from ....kb.program.patterns import map_calls, outer_patterns, variables
from ....kb.program.program import OWN, Program
from ....kb.program.unification import Bindings, instantiate
from ....loader import App, Bound, Free, Lam, Names, Printer, Struct, Term, Value, parse_goal
from ....loader.datalog.syntax import Apply, Call, Comparison, Const, Literal, Pattern, Var
from ...scopes import fields_of, free_names, fresh, with_names

Scope: TypeAlias = tuple[str, ...]  # the names of the binders above a term, innermost first
PATIENCE = 10.0  # seconds for an attempt that an explanation can do without


@dataclass(frozen=True)
class Claim:
    """A literal with values for its variables. `scopes` names each argument's outer binders."""

    literal: Literal
    scopes: tuple[Scope, ...]
    sorts: tuple[str | None, ...] = ()
    judgement: bool = False  # its arguments are a term, an environment, a type and an index
    resolved: Literal | None = None  # with the names that the program has for its predicates


class Claims:
    """Makes the claims of one question, naming each binder that a rule goes under."""

    def __init__(self, program: Program, values: Iterable[Value]) -> None:
        self.terms: list[Term] = [
            v for v in values if isinstance(v, Lam | App | Free | Bound) or _is_declared(v, program)
        ]
        self._program = program
        self._printer = Printer(names=Names(self.terms, program.signature))
        self._free = free_names(*self.terms)

    def of(self, rule: Rule, bindings: Bindings, scopes: Sequence[Scope] = ()) -> list[Claim]:
        """A claim for each premise, given the scopes of the conclusion's arguments."""
        known = self._variable_scopes(rule, bindings, scopes)
        outer = max(scopes, key=len, default=())
        return [
            self.claim(
                instance(premise.literal, rule.premises, bindings),
                _scopes_of(premise.literal, known, outer),
            )
            for premise in rule.premises
        ]

    def values(self, rule: Rule, bindings: Bindings, scopes: Sequence[Scope]) -> dict[str, Claim]:
        """For each variable that was written and has a value, the claim that it is that value."""
        known = self._variable_scopes(rule, bindings, scopes)
        outer = max(scopes, key=len, default=())
        return {
            name: Claim(Comparison("=", Var(name), value), (known.get(name, outer),) * 2)
            for name, value in sorted(bindings.items())
            if isinstance(value, Const) and "#" not in name and "'" not in name
        }

    def claim(self, literal: Literal, scopes: tuple[Scope, ...]) -> Claim:
        (written,) = map_calls(
            [literal], lambda call: replace(call, predicate=call.predicate.removeprefix(OWN))
        )
        if not isinstance(literal, Call):
            return Claim(written, scopes, resolved=literal)
        predicate = self._program.predicates[literal.predicate]
        sorts = tuple(sort and sort.name for sort in predicate.sorts)
        typing = literal.predicate in ("typing", "linear_typing", "multi_typing")
        return Claim(written, scopes, sorts, typing, literal)

    def _variable_scopes(
        self, rule: Rule, bindings: Bindings, scopes: Sequence[Scope]
    ) -> dict[str, Scope]:
        known: dict[str, Scope] = {}
        for arg, scope in zip(rule.head.args, scopes, strict=False):
            for name, inner in self._scopes(arg, scope, bindings):
                known.setdefault(name, inner)
        return known

    def _scopes(
        self, pattern: Pattern, scope: Scope, bindings: Bindings
    ) -> Iterator[tuple[str, Scope]]:
        if isinstance(pattern, Var):
            yield pattern.name, scope
        elif isinstance(pattern, Apply):
            inner = self._declared_binders(pattern, scope, bindings)
            if (pattern.functor, len(pattern.args)) == ("lam", 2) and not inner:
                scope = (self._binder(instantiate(pattern, bindings), scope), *scope)
            for arg, binders in zip(pattern.args, inner or repeat(()), strict=False):
                yield from self._scopes(arg, (*binders, *scope), bindings)

    def _declared_binders(self, pattern: Apply, scope: Scope, bindings: Bindings) -> list[Any]:
        """For each field of a user's constructor, the names that it binds."""
        names = self._printer.names
        if not any(
            map(names.signature.binds, names.signature.adding(pattern.functor, len(pattern.args)))
        ):
            return []
        whole = instantiate(pattern, bindings)
        if not (isinstance(whole, Const) and isinstance(whole.value, Struct)):
            return []
        named = with_names(whole.value, names, {*scope, *self._free})
        return (
            [bound for _, bound in fields_of(named, names.signature)]
            if isinstance(named, Struct)
            else []
        )

    def _binder(self, lam: Pattern, scope: Scope) -> str:
        taken = {*scope, *self._free}
        if isinstance(lam, Const) and isinstance(lam.value, Lam):
            return self._printer.binder(lam.value, scope, taken)
        return fresh(None, taken)


def _is_declared(value: Value, program: Program) -> TypeGuard[Struct]:
    return isinstance(value, Struct) and any(
        program.signature.adding(value.name, len(value.fields))
    )


def _scopes_of(literal: Literal, known: Mapping[str, Scope], outer: Scope) -> tuple[Scope, ...]:
    """An argument that is not part of the conclusion stands where the deepest other one does."""
    found = [
        next((known[v.name] for v in variables(arg) if v.name in known), None)
        for arg in outer_patterns(literal)
    ]
    deepest = max((scope for scope in found if scope is not None), key=len, default=outer)
    return tuple(deepest if scope is None else scope for scope in found) or (outer,)


def question_of(kb: KnowledgeBase, goal: str, given: Mapping[str, Value]) -> Question:
    """The goal, checked again once it has been asked, and so with no second round of notes."""
    reader = kb.reader.but(note=lambda _: None)
    return checked(kb.program, reader, parse_goal(goal), given, True, lambda _: None)
