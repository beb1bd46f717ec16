"""Making claims of a rule's premises, with a name for each binder that the rule goes under."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any, TypeGuard

from ...kb.explaining.unification import instance
from ...kb.planning.plan import Rule
from ...kb.program.patterns import map_calls, outer_patterns, variables
from ...kb.program.program import Program
from ...kb.program.unification import Bindings, instantiate
from ...loader import App, Bound, Free, Lam, Names, Printer, Struct, Term, Value
from ...loader.datalog.syntax import Apply, Call, Comparison, Const, Literal, Pattern, Var
from ..scopes import fields_of, free_names, fresh, with_names
from .claims import Claim, Scope


class Claims:
    """Makes the claims of one question, each of the class `kind`."""

    def __init__(self, program: Program, values: Iterable[Value], kind: type[Claim]) -> None:
        self.terms: list[Term] = [
            v for v in values if isinstance(v, Lam | App | Free | Bound) or _is_declared(v, program)
        ]
        self._program, self._kind = program, kind
        self._printer = Printer(names=Names(self.terms, program.signature))
        self._free = free_names(*self.terms)

    def of(self, rule: Rule, bindings: Bindings, conclusion: Claim | None) -> list[Claim]:
        """A claim for each premise. The goal's own rule has no conclusion."""
        scopes = conclusion.scopes if conclusion else ()
        known = self._variable_scopes(rule, bindings, scopes)
        outer = max(scopes, key=len, default=())
        return [
            self.claim(
                instance(premise.literal, rule.premises, bindings),
                _scopes_of(premise.literal, known, outer),
            )
            for premise in rule.premises
        ]

    def values(self, rule: Rule, bindings: Bindings, conclusion: Claim | None) -> dict[str, Claim]:
        """For each variable that was written and has a value, the claim that it is that value."""
        scopes = conclusion.scopes if conclusion else ()
        known = self._variable_scopes(rule, bindings, scopes)
        outer = max(scopes, key=len, default=())
        return {
            name: self.claim(Comparison("=", Var(name), value), (known.get(name, outer),) * 2)
            for name, value in sorted(bindings.items())
            if isinstance(value, Const) and "#" not in name and "'" not in name
        }

    def claim(self, literal: Literal, scopes: tuple[Scope, ...]) -> Claim:
        (written,) = map_calls(
            [literal], lambda call: replace(call, predicate=call.predicate.rpartition(":")[2])
        )
        if not isinstance(literal, Call):
            return self._kind(written, scopes, resolved=literal)
        predicate = self._program.predicates[literal.predicate]
        sorts = tuple(sort and sort.name for sort in predicate.sorts)
        return self._kind(written, scopes, sorts, literal)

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
