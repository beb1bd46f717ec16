"""A rule on de Bruijn indices, read with names: `bound(I)` is x, and `[S|G]` is `G, x:S`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from ...kb.program.patterns import all_patterns, map_patterns, names
from ...kb.program.scoping.sorting import Sorting, literals_in
from ...kb.program.unification import is_made_by, mentions, opened
from ...loader.datalog.sorts import BOUND
from ...loader.datalog.syntax import (
    BINDER,
    NAME,
    SUBSTITUTED,
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.notation.declared.signature import ANY
from ...loader.notation.printing.scoped_layout import NO_ENTRIES
from ...loader.notation.printing.tokens import CLOSE, OPEN
from ...loader.values import CONS
from ..drawing.figures.literals import READY, Literals, subscripted
from ..drawing.formulas import COMMA, Formula, Token, joined, name
from ..proofs.contexts import Context, entry_of, sort_of
from ..proofs.judgements import generic_name
from ..scopes import Binder
from .indexed import dots
from .look_ups import looks_up
from .metavariables import Metavariables
from .statement import DEFINED, Statement, as_equation, as_printed, rewritten

Scope: TypeAlias = tuple[str, ...]  # innermost first
_NEAREST = Const(0)


def named(text: str) -> Apply:
    return Apply(NAME, (Const(str(text)),))


class Naming:
    """Names the binders of one statement. A variable keeps the scope where it is first met."""

    def __init__(
        self,
        statement: Statement,
        letters: Metavariables,
        contexts: Mapping[Shape, Context],
        literals: Literals,
    ) -> None:
        self.program, self.letters, self.literals = literals.program, letters, literals
        self.contexts, self.written = contexts, statement
        self.sorting = Sorting(self.program)
        self.sorting.learn(statement.literals)
        self._scopes: dict[str, Scope] = {}
        self._indices: dict[Var, str] = {}  # the variable that `bound(I)` is, for each I
        self._is_placed = False  # the literal at hand says which binders it is under
        self._counted = _in_arithmetic(statement.literals)

    def statement(self) -> Statement:
        match self.written.conclusions:
            case [Call() as head] if not self.written.is_law and (context := self._searched(head)):
                return self._look_up(head, context)
        done = self.written.changed(lambda each: [self._literal(each)])
        return done.renamed({index: named(text) for index, text in self._indices.items()})

    def _searched(self, call: Call) -> Context | None:
        sorts = self.program.predicates[call.predicate].sorts
        context = self._context(sorts[0]) if len(sorts) == 3 else None
        plain = context and len(set(context.binds.values())) == 1
        return context if plain and looks_up(self.program, call.predicate) else None

    def _context(self, sort: Shape | None) -> Context | None:
        entry = entry_of(self.program.sorts, sort)
        return entry and self.contexts.get(entry)

    def _look_up(self, head: Call, context: Context) -> Statement:
        """One of the two rules, as a paper has it."""
        ([first], rest), found = _pushed(head.args[0]), head.args[2]
        sort = Shape(context.sort_for(found))
        x = self.letters.binder(sort, ())
        y = self.letters.binder(sort, [x]) if self.written.premises else x
        wanted, before = self._entry(x, found, context), self.literals.pattern(rest)
        conclusion = self._among(wanted, (*before, COMMA, *self._entry(y, first, context)))
        premises = (self._among(wanted, before), Comparison("!=", named(x), named(y)))
        return Statement(premises * (x != y), (conclusion,))

    def form_of_look_up(self) -> Formula | None:
        (call,) = self.written.conclusions
        if not (isinstance(call, Call) and (context := self._searched(call))):
            return None
        x = self.letters.binder(Shape(context.sort_for(call.args[2])), ())
        entry = self._entry(x, call.args[2], context)
        return self.literals.literal(self._among(entry, self.literals.pattern(call.args[0])))

    def _among(self, entry: Formula, environment: Formula) -> Call:
        whole = self.literals.pattern(self.literals.enclosed(as_printed(environment)))
        return Call(READY, (as_printed((*entry, self.literals.sign("∈", "operator"), *whole)),))

    def _entry(self, variable: str, entry: Pattern, context: Context) -> Formula:
        signed = context.has_sign(entry, self.program.signature)
        colon = () if signed else (Token("other", ":"),)
        return (*name(variable), *colon, *self.literals.pattern(entry, context.entry))

    def _literal(self, literal: Literal) -> Literal:
        if isinstance(literal, Not | Aggregate | Each):
            inside = (self._literal(each) for each in literal.body)
            return replace(literal, body=tuple(map(as_equation, inside)))
        columns = self.sorting.columns(literal)
        outer = self._extended(columns, self._outer(columns))
        pushes = any(self._context(sort) and _pushed(each)[0] for each, sort in columns)
        self._is_placed = pushes or literal in self.written.conclusions
        if isinstance(literal, Call) and generic_name(literal) == "shift":
            return self._shift(literal, columns)
        if isinstance(literal, Call) and generic_name(literal) == "substitute":
            return self._substitution(literal, columns)
        if isinstance(literal, Call) and (context := self._searched(literal)):
            whole, index, found = literal.args
            sort = Shape(context.sort_for(found))
            entry = self._entry("", self.pattern(found, context.entry, outer), context)[1:]
            variable = self.literals.pattern(self._variable(index, sort, outer))
            return self._among((*variable, *entry), self._environment(whole, context, outer))
        done = iter([self._column(pattern, sort, outer) for pattern, sort in columns])
        return map_patterns([literal], lambda _: next(done))[0]

    def _outer(self, columns: Iterable[tuple[Pattern, Shape | None]]) -> Scope:
        """The binders that a literal's variables need, beyond those that it has itself."""
        found: list[Scope] = [()]

        def visit(pattern: Pattern, sort: Shape | None, depth: int) -> None:
            if isinstance(pattern, Var):
                found.append(self._scopes.get(pattern.name, ())[depth:])
            elif isinstance(pattern, Apply):
                for arg, field in zip(
                    pattern.args, self.sorting.fields(pattern, sort), strict=True
                ):
                    visit(arg, field, depth + (field.binders if field else 0))

        for pattern, sort in columns:
            visit(pattern, sort, 0)
        return max(found, key=len)

    def _extended(self, columns: Iterable[tuple[Pattern, Shape | None]], outer: Scope) -> Scope:
        """With a name for each entry that is put on a context."""
        for pattern, sort in columns:
            if context := self._context(sort):
                entries = _pushed(pattern)[0]
                for entry in reversed(entries[: max(len(entries) - len(outer), 0)]):
                    outer = self._under([Shape(context.sort_for(entry))], outer)
        return outer

    def _under(self, sorts: Iterable[Shape], scope: Scope) -> Scope:
        for sort in sorts:
            taken = {*scope, *self._indices.values(), *self.written.names}
            scope = (Binder(self.letters.binder(sort, taken), sort.name), *scope)
        return scope

    def environment(self, pattern: Pattern, sort: Shape) -> Pattern:
        return self._column(pattern, sort, self._extended([(pattern, sort)], ()))

    def _column(self, pattern: Pattern, sort: Shape | None, scope: Scope) -> Pattern:
        if (context := self._context(sort)) and not isinstance(pattern, Var):
            return as_printed(self._environment(pattern, context, scope))
        return pattern if context else self.pattern(pattern, sort, scope)

    def _environment(self, pattern: Pattern, context: Context, scope: Scope) -> Formula:
        entries, rest = _pushed(pattern)
        parts = [
            self._entry(scope[at], self.pattern(entry, context.entry, scope[at + 1 :]), context)
            for at, entry in enumerate(entries)
        ]
        parts += [self.literals.pattern(rest)] * (rest != Const(()))
        return joined(reversed(parts), COMMA) or (NO_ENTRIES,)

    def pattern(self, pattern: Pattern, sort: Shape | None, scope: Scope) -> Pattern:
        if isinstance(pattern, Var):
            return self._occurrence(pattern, sort, scope)
        sort, top = sort or self.sorting.of(pattern), opened(pattern)
        loose = (scope or is_made_by(pattern, BOUND)) and mentions([pattern], BOUND)
        closed = isinstance(pattern, Const) and not loose
        if closed or not top:
            return pattern
        if top.functor == BOUND.name and sort and self.program.sorts.has_variables(sort):
            return self._variable(top.args[0], sort.bare, scope)
        args: list[Pattern] = []
        declared = sort and self.program.sorts.constructor(sort, top.functor, len(top.args))
        fields = declared.args if declared else self.sorting.fields(top, sort)
        for arg, field in zip(top.args, fields, strict=True):
            inner = self._under(self.program.sorts.binds(field) if field else (), scope)
            args.append(self.pattern(arg, None if field == ANY else field and field.bare, inner))
            bound = [*inner[: len(inner) - len(scope)]]
            if declared and field and field.many is not None:
                at = len(bound) - 1 - field.many
                bound[at : at + 1] = reversed(self._many(bound[at], top, declared))
            for each in bound:
                args[-1] = Apply(BINDER, (named(each), args[-1]))
        return replace(top, args=tuple(args))

    def _occurrence(self, variable: Var, sort: Shape | None, scope: Scope) -> Pattern:
        """With names, a missing shift would not show, and a wrong rule would look right."""
        sorts, first = self.program.sorts, self._scopes.setdefault(variable.name, scope)
        held = [each.name for each in sorts.variables_in(sort)] if sort else []
        before, now = ([*filter(held.__contains__, map(sort_of, it))] for it in (first, scope))
        if before == now or not (self._is_placed and sort and sorts.has_variables(sort)):
            return variable
        return as_printed((Token("word", "unshifted"), OPEN, *name(variable.name), CLOSE))

    def _many(self, letter: str, node: Apply, declared: Shape) -> list[str]:
        """A name for each item of the list that counts a field's `binders`."""
        items, rest = _pushed(node.args[self.program.sorts.counter(declared) or 0])
        indices = (
            ["1", "i", "n"]
            if items[1:2] == [dots(self.literals)]
            else map(str, range(1, len(items) + 1))
        )
        named = [subscripted(letter, each, self.literals.style.ascii) for each in indices]
        return [*named, f"{letter}s"] if isinstance(rest, Var) else named

    def _variable(self, index: Pattern, sort: Shape, scope: Scope) -> Pattern:
        """Where a rule computes with an index, the variable has it as a subscript."""
        own = [each for each in scope if sort_of(each) == sort.name]
        match index:
            case Const(int(number)) if number < len(own):
                return named(own[number])
            case Var(text) if text not in self._counted:
                if index not in self._indices:
                    self._indices[index] = self._under([sort], scope)[0]
                return named(self._indices[index])
        low = self.literals.pattern(index)
        opening, closing = ("_(", ")") if len(low) > 1 else ("_", "")
        letter = name(self.letters.binder(sort, ()))
        return as_printed((*letter, Token("script", opening), *low, Token("end", closing)))

    def _shift(self, call: Call, columns: Sequence[tuple[Pattern, Shape | None]]) -> Call:
        """It tells nothing of where its variables stand."""
        args = (p if isinstance(p, Var) else self.pattern(p, sort, ()) for p, sort in columns)
        return replace(call, args=tuple(args))

    def _substitution(self, call: Call, columns: Sequence[tuple[Pattern, Shape | None]]) -> Literal:
        """The library's own has a notation, and a user's sort has that of scoped rules."""
        sorts = self.program.predicates[call.predicate].sorts
        inside, index, put, result = call.args
        root = sorts[2] or Shape("any")
        scope = self._outer(columns[:1]) or self._under([root], ())
        variable = self._variable(index, root, scope) if index == _NEAREST else index
        outer = tuple(each for each in scope if named(each) != variable)
        inside = self.pattern(inside, sorts[0], scope)
        put, result = self.pattern(put, root, outer), self.pattern(result, sorts[3], outer)
        if call.predicate == "substitute":
            return replace(call, args=(inside, variable, put, result))
        if not isinstance(inside, Var):
            inside = self.literals.enclosed(inside, sorts[0])
        put = put if isinstance(put, Var) else as_printed(self.literals.pattern(put, root))
        return Comparison(DEFINED, result, Apply(SUBSTITUTED, (inside, variable, put)))


def _pushed(pattern: Pattern) -> tuple[list[Pattern], Pattern]:
    """A list's entries, and what follows them."""
    entries: list[Pattern] = []
    while (top := opened(pattern)) and top.functor == CONS:
        entry, pattern = top.args
        entries.append(entry)
    return entries, pattern


def _in_arithmetic(body: Sequence[Literal]) -> set[str]:
    found: set[str] = set()

    def note(pattern: Pattern) -> Pattern:
        found.update(names(pattern) if isinstance(pattern, Operation) else ())
        return pattern

    for pattern in all_patterns(body):
        rewritten(pattern, note)
    compared = (each for each in literals_in(body) if isinstance(each, Comparison))
    sides = (side for each in compared for side in (each.left, each.right))
    return found | {side.name for side in sides if isinstance(side, Var)}
