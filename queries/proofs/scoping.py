"""Making claims of a rule's premises, with a name for each binder that the rule goes under."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeAlias

from ...kb.explaining.instances import instance
from ...kb.explaining.near_misses import variables_of
from ...kb.explaining.wording import as_called
from ...kb.planning.plan import Rule
from ...kb.program.lowering.bodies import as_written
from ...kb.program.patterns import map_calls, outer_patterns, stands_for, variables
from ...kb.program.program import Program
from ...kb.program.unification import Bindings, instantiate, opened
from ...loader import Names, Node, Struct, Value
from ...loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ...loader.notation.declared.signature import ANY
from ..scopes import Binder, free_names, fresh, scope_under
from .claims import Claim, Scope, Setting
from .inserted import AsWritten, worded

Placed: TypeAlias = tuple[str, Pattern, Scope]  # a rule's variable, its value, the binders above


class Claims:
    """Makes the claims of one question. `terms` lend their variables' names to its answers."""

    kind: ClassVar[type[Claim]] = Claim

    def __init__(self, program: Program, values: Iterable[Value]) -> None:
        self.program, self._setting = program, Setting(program)
        self.terms: list[Any] = [each for each in values if self._may_have_names(each)]
        self.names, self.free = Names(self.terms, program.signature), free_names(*self.terms)
        shapes = (shape for each in program.sorts.values() for shape in each)
        self._binding = {(s.name, len(s.args)): s for s in shapes if any(f.binders for f in s.args)}

    def _may_have_names(self, value: Value) -> bool:
        signature = self.program.signature
        if isinstance(value, tuple) and value and signature:
            return signature.is_environment(Names((), signature).sort_of(value))
        if isinstance(value, Struct):
            return any(signature.adding(value.name, len(value.fields)))
        sort = Names((), signature).sort_of(value)
        return isinstance(value, Node) and self.program.sorts.has_variables(sort)

    def of(self, rule: Rule, bindings: Bindings, conclusion: Claim | None) -> list[Claim]:
        """A claim for each premise. The goal's own rule has no conclusion."""
        known, outer = self._scopes(rule, bindings, conclusion)
        return [
            self.claim(
                instance(premise.literal, rule.premises, bindings),
                _scopes_of(premise.literal, known, outer),
            )
            for premise in rule.premises
        ]

    def values(self, rule: Rule, bindings: Bindings, conclusion: Claim | None) -> dict[str, Claim]:
        """For each variable that was written and has a value, the claim that it is that value."""
        known, outer = self._scopes(rule, bindings, conclusion)
        return {
            name: self.claim(Comparison("=", Var(name), value), (known.get(name, outer),) * 2)
            for name, value in sorted(bindings.items())
            if isinstance(value, Const)
            and "#" not in name
            and not stands_for(name)
            and name in variables_of(rule)
        }

    def claim(self, literal: Literal, scopes: tuple[Scope, ...]) -> Claim:
        written = as_written(self.program, [literal])[0]
        if isinstance(written, Call):  # it keeps the arguments that its scopes are for
            written = replace(written, predicate=written.predicate.rpartition(":")[2])
        else:
            (written,) = map_calls([written], lambda call: as_called(self.program, call))
        sorts = tuple(sort and sort.name for sort in self.sorts_of(literal))
        if (under := self._under(literal, max(scopes, key=len, default=()))) is not None:
            scopes = (under,) * len(sorts)
        return worded(self.program, self.kind(written, scopes, sorts, literal, self._setting))

    def _under(self, literal: Literal, scope: Scope) -> Scope | None:
        """The variables of a judgement's environments, with the names that `scope` has for them."""
        signature, args = self.program.signature, outer_patterns(literal)
        known = zip(args, self.sorts_of(literal), strict=False)
        sorts = [sort if isinstance(arg, Const) else None for arg, sort in known]
        if not (signature and (columns := signature.binding_columns(sorts))):
            return None
        found, listed = tuple[str, ...](), set[str]()
        for at in columns:
            environment, sort = args[at], sorts[at]
            assert isinstance(environment, Const) and sort
            listed |= (binds := {entry.args[0].name for entry in signature.sorts.entries(sort)})
            own = [n for n in scope if n not in found and _is_of(n, binds)]
            taken = {*self.free, *found, *(n for n in scope if n not in own)}
            found = (*scope_under(environment.value, sort, own, self.names, taken), *found)
        return (*found, *(name for name in scope if not _is_of(name, listed)))

    def conclusion(self, clause: Clause, scopes: tuple[Scope, ...]) -> Claim:
        """That of a rule, as it was written."""
        if not clause.written:
            return self.claim(clause.head, scopes)
        head = clause.written.head
        return AsWritten(head, ((),), (None,) * len(head.args), head, self._setting)

    def sorts_of(self, literal: Literal | None) -> tuple[Shape | None, ...]:
        return self.program.predicates[literal.predicate].sorts if isinstance(literal, Call) else ()

    def _scopes(
        self, rule: Rule, bindings: Bindings, conclusion: Claim | None
    ) -> tuple[dict[str, Scope], Scope]:
        """Those of the conclusion's variables, and its own."""
        if conclusion is None:
            return {}, ()
        known: dict[str, Scope] = {}
        sorts = self.sorts_of(conclusion.resolved) or (None,) * len(rule.head.args)
        for arg, sort, scope in zip(rule.head.args, sorts, conclusion.scopes, strict=False):
            for name, _, inner in self.placed(arg, instantiate(arg, bindings), sort, scope):
                known.setdefault(name, inner)
        return known, conclusion.scope

    def placed(
        self, pattern: Pattern, value: Pattern, sort: Shape | None, scope: Scope
    ) -> Iterator[Placed]:
        """Each variable of a pattern. The `value` is as much of its instance as is known."""
        if isinstance(pattern, Var):
            yield pattern.name, value, scope
        if not isinstance(pattern, Apply):
            return
        fields, hints = self.fields(pattern, sort), iter(())
        if isinstance(value, Const) and any(each.binders for each in fields):
            value = Const(self.named(value.value, scope))
            hints = iter(_hints(value.value))
        whole = opened(value)
        if isinstance(value, Const) and isinstance(value.value, Node):
            fields = self.program.sorts.fields(Shape("", tuple(fields)), value.value.args)
        parts = whole.args if whole and whole.functor == pattern.functor else pattern.args
        if isinstance(value, Const) and isinstance(value.value, Node) and parts is not pattern.args:
            fields = self.program.sorts.fields(Shape("", tuple(fields)), value.value.args)
        for arg, part, field in zip(pattern.args, parts, fields, strict=False):
            inner = scope
            for bound in self.program.sorts.binds(field):
                inner = (Binder(fresh(next(hints, None), {*inner, *self.free}), bound.name), *inner)
            yield from self.placed(arg, part, field.bare, inner)

    def fields(self, pattern: Apply, sort: Shape | None) -> Sequence[Shape]:
        key = pattern.functor, len(pattern.args)
        shape = (sort and self.program.sorts.constructor(sort, *key)) or self._binding.get(key)
        return shape.args if shape else (ANY,) * len(pattern.args)

    def named(self, value: Value, scope: Scope) -> Value:
        """With a name for each variable that it binds itself."""
        named = _hints(value) and all(_hints(value))
        return value if named else self.names.with_binders(value, {*scope, *self.free})


def _is_of(name: str, sorts: set[str]) -> bool:
    return not isinstance(name, Binder) or name.sort in sorts


def _hints(value: Value) -> tuple[str | None, ...]:
    return value.hints if isinstance(value, Struct) else (getattr(value, "hint", None),)


def _scopes_of(literal: Literal, known: Mapping[str, Scope], outer: Scope) -> tuple[Scope, ...]:
    """An argument that is not part of the conclusion stands where the deepest other one does."""
    found = [
        next((known[v.name] for v in variables(arg) if v.name in known), None)
        for arg in outer_patterns(literal)
    ]
    deepest = max((scope for scope in found if scope is not None), key=len, default=outer)
    return tuple(deepest if scope is None else scope for scope in found) or (outer,)
