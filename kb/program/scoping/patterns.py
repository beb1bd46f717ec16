"""Named patterns as plain ones, with the premises that go with them.

A rule is walked twice. The first walk only notes where each variable stands; the second knows
the scopes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ....loader.datalog.sorts import frame
from ....loader.datalog.syntax import (
    BINDER,
    EMPTY_CONTEXT,
    EXTENDED,
    NAME,
    PLUGGED,
    SUBSTITUTED,
    SUMMED,
    Apply,
    Call,
    Comparison,
    Const,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError, Place
from ....loader.values import CONS, Node
from ..derived.instances import simultaneous
from ..derived.signature import is_own
from ..derived.walks import instance_name
from ..patterns import rebuilt
from ..program import Program
from ..unification import opened
from . import support
from .moves import Moves
from .rows import pushing
from .rule import Rule
from .scopes import Binder, Scope, Site, Use, misfit, under
from .sorting import VARIABLE, name_of
from .splitting import PLUG

# The paper's environments have their own, which its variants change and its bounds cut.
_PAPERS = {support.ENTERED: "extend", support.SUMMED: "union"}


@dataclass
class Patterns:
    """Those of one literal. `guards` has the grammar that a premise gives each context."""

    rule: Rule
    site: Site
    moves: Moves
    guards: Mapping[str, str]

    @property
    def program(self) -> Program:
        return self.rule.program

    def plain(self, pattern: Pattern, sort: Shape | None, scope: Scope) -> Pattern:
        sorts = self.program.sorts
        if sort and sort.binders:
            named = isinstance(pattern, Apply) and pattern.functor == BINDER
            name, body = pattern.args if named and isinstance(pattern, Apply) else (None, pattern)
            if sort.name == "binders":
                items = Var(sort.label or "", pattern.place)
                binder = self.rule.row(name, sorts.binds(sort)[0], items)
                self.moves.as_many(binder, items)
            elif (binder := self.rule.binder(name, sorts.binds(sort)[0], scope, firm=True)).of:
                raise misfit(f"{binder} stands for many variables, and here for one", pattern.place)
            return self.plain(body, sort.args[-1], under(scope, binder))
        sort = sort or self.rule.sorting.of(pattern)
        if not self.rule.solved:
            self.site.scopes.append(scope)
        if isinstance(pattern, Var):
            return self.variable(pattern, sort, scope)
        if not isinstance(pattern, Apply):
            return pattern
        if sort and sorts.is_telescope(sort) and pattern.functor in (EXTENDED, CONS):
            return self.telescope(pattern, sort, scope)
        if not pattern.functor.startswith("#") or pattern.functor == CONS:
            return self.constructor(self.framed(pattern, sort), sort, scope)
        if sort is None or pattern.functor == BINDER:
            advice = "use it in a column of a declared predicate"
            raise InputError(f"nothing tells the sort of this; {advice}", pattern.place)
        forms = {NAME: self.name, SUBSTITUTED: self.substituted, PLUGGED: self.plugged}
        forms |= {EXTENDED: self.extended, SUMMED: self.summed}
        return forms[pattern.functor](pattern, sort, scope)

    def constructor(self, pattern: Apply, sort: Shape | None, scope: Scope) -> Pattern:
        fields = zip(pattern.args, self.rule.sorting.fields(pattern, sort), strict=True)
        args = tuple(self.plain(arg, field, scope) for arg, field in fields)
        return _hinted(
            replace(pattern, args=args), [n for arg in pattern.args for n in _names(arg)]
        )

    def variable(self, variable: Var, sort: Shape | None, scope: Scope) -> Pattern:
        rule, sorts = self.rule, self.program.sorts
        if variable.anonymous:
            return variable
        holds = sorts.variables_in(sort) if sort else None
        use = Use(variable, rule.level_of(variable, self.site.level), self.site, scope, holds)
        if not rule.solved:
            rule.scopes.uses.append(use)
            return variable
        home, here = rule.scopes.homes[use.key], use.whole_scope
        if _by_sort(home) == _by_sort(here):
            return variable
        return self.moves.moved(variable, rule.movable(variable, sort, home, here), home, here)

    def name(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        rule, site, name = self.rule, self.site, name_of(pattern) or ""
        binder = Binder(sort, name)
        if name in rule.sorting.rows:
            raise misfit(f"{name} stands for many variables, so it is no {sort}", pattern.place)
        if binder in scope:
            return self.moves.index(binder, scope)
        if not rule.solved:
            rule.outside.append((binder, site))
            return pattern
        if binder in site.asked_under:
            return self.moves.index(binder, (*site.asked_under, *scope))
        other = next((each for each in rule.scopes.binders() if each.name == name), None)
        if other and other.sort != sort and not rule.is_goal:
            message = f"{name} is a variable of sort {other.sort}, but one of sort {sort} is wanted"
            raise InputError(f"{message} here", pattern.place)
        if self.program.sorts.has_free_variables(sort) and (rule.is_goal or not other):
            return Apply("free", pattern.args, pattern.place)
        if other:
            raise misfit(f"{name} is used outside its binder", pattern.place)
        advice = "a rule's own variable starts with a capital"
        raise InputError(f"{name} is not bound, and is no constant; {advice}", pattern.place)

    def substituted(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        (body, name, put), program = pattern.args, self.program
        root = self.rule.sorting.fields(pattern, sort)[1]
        if not root or root not in program.sorts.variables_in(sort):
            whose = f" of sort {root}" if root else ""
            message = f"wrong sort: a value of sort {sort} holds no variable{whose} to replace"
            raise InputError(message, name.place)
        if self.rule.lists(sort, {root}):
            raise misfit(
                "an environment lists all that it is under; substitute in its entries", name.place
            )
        binder = self.rule.binder(name, root, scope, firm=True)
        inside = self.plain(body, sort, under(scope, binder))
        values = self.plain(put, Shape("list", (root,)) if binder.of else root, scope)
        self.moves.as_many(binder, values)
        predicate = instance_name(program, "substitute", root, sort)
        if binder.of and (predicate := simultaneous(predicate)) not in program.predicates:
            raise InputError(f"no `binders` binds many variables of sort {root}", name.place)
        return self.result(predicate, body, inside, Const(0), values)

    def plugged(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        (context, inside), program = pattern.args, self.program
        composes = program.sorts.filled(sort)
        contexts = sort if composes else program.sorts.contexts(sort)
        if not contexts or not isinstance(context, Var):
            message = f"only a variable for a `.context` of {composes or sort} can be plugged here"
            raise InputError(message, pattern.place)
        roots = support.bound_by(program, contexts)
        binders = (Binder(root, context.name, of=(context, contexts)) for root in roots)
        args = (
            self.plain(context, contexts, scope),
            self.plain(inside, sort, under(scope, *binders)),
        )
        guard = None if composes else self.guards.get(context.name)
        name = guard + PLUG if guard else support.helper(program, "plug", sort)
        return self.result(name, context, *args)

    def framed(self, pattern: Apply, sort: Shape | None) -> Apply:
        """`ap(E, N)`, where a context is wanted."""
        sorts, arity = self.program.sorts, len(pattern.args)
        if not (sort and sorts.filled(sort)) or sorts.constructor(sort, pattern.functor, arity):
            return pattern

        def leads(part: Pattern) -> bool:
            if isinstance(part, Var):
                return self.rule.sorting.of(part) == sort
            if not (top := opened(part)):
                return False
            parts = top.args[top.functor == PLUGGED :]
            return (top.functor, parts) == (EMPTY_CONTEXT, ()) or any(map(leads, parts))

        if len(ways := [at for at, arg in enumerate(pattern.args) if leads(arg)]) != 1:
            message = "a context has one hole: `hole`, or a variable that a premise calls a context"
            raise InputError(message, pattern.place)
        return replace(pattern, functor=frame(pattern.functor, ways[0]))

    def result(self, predicate: str, about: Pattern, *args: Pattern) -> Var:
        result = self.moves.fresh(about.name if isinstance(about, Var) else "T", about.place)
        self.moves.premises.append(Call(predicate, (*args, result), about.place))
        return result

    def telescope(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        rest, entry = pattern.args if pattern.functor == EXTENDED else pattern.args[::-1]
        above = self.rule.entered(rest, sort, scope)
        if pattern.functor == CONS:
            stored = self.plain(entry, self.program.sorts.constructors(sort)[1].args[0], above)
        elif (top := opened(entry)) and (
            row := self.rule.sorting.rows.get(name_of(top.args[0]) or "")
        ):
            declared = self.rule.entry(entry, sort)
            columns = zip(top.args[1:], declared.args[1:], strict=True)
            lists = [self.plain(arg, Shape("list", (field.bare,)), above) for arg, field in columns]
            args = self.plain(rest, sort, scope), Const(0), row, *lists
            return self.result(pushing(self.program, sort, declared), rest, *args)
        else:
            name, *fields = self.entry(entry, sort, above, skip=True)
            stored = _hinted(Apply(self.rule.entry(entry, sort).name, tuple(fields)), [name])
        return Apply(CONS, (stored, self.plain(rest, sort, scope)), pattern.place)

    def entry(self, entry: Pattern, sort: Shape, scope: Scope, skip: bool = False) -> list[Pattern]:
        """Its variable, which is left as it is if it is to `skip`, and its other fields."""
        declared, top = self.rule.entry(entry, sort), opened(entry)
        assert top
        if (name := name_of(top.args[0])) in self.rule.sorting.rows:
            message = f"{name} stands for many variables, which only extend an ordered environment"
            raise misfit(message, entry.place)
        parts = list(zip(top.args, declared.args, strict=True))
        return [*top.args[:skip], *(self.plain(*part, scope) for part in parts[skip:])]

    def extended(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        """In an additive environment. `scope` lacks the entries that bind, so they come last."""
        (rest, entry), rule = pattern.args, self.rule
        declared = rule.entry(entry, sort)
        if rule.binds(pattern, sort):
            if declared.args[0] in self.program.sorts.variables_in(declared.args[1]):
                message = f"the types of an additive environment cannot use its {declared.args[0]}s"
                raise InputError(message, pattern.place)
            args = self.plain(rest, sort, scope), self.entry(entry, sort, scope, skip=True)[1]
            return self.result(self.additive(support.ENTERED, sort), rest, *args)
        key, items = self.entry(entry, sort, scope)
        if isinstance(key, Var):
            self.moves.premises.append(self.is_variable(key, declared.args[0], key.place))
        alone = Apply(CONS, (Apply(declared.name, (key, items)), Const(())), pattern.place)
        if rest == Const(()):
            return alone
        others = self.plain(rest, sort, scope)
        if isinstance(key, Var) and id(pattern) not in rule.referring:
            return self.result(self.additive(support.BESIDE, sort), rest, others, key, items)
        if isinstance(others, Apply) and _names_only(pattern):
            return replace(alone, args=(alone.args[0], others))
        return self.result(self.additive(support.SUMMED, sort), rest, others, alone)

    def summed(self, pattern: Apply, sort: Shape, scope: Scope) -> Pattern:
        if self.program.sorts.is_telescope(sort) or not self.program.sorts.entries(sort):
            message = f"only additive environments can be added, and {sort} is not one"
            raise InputError(message, pattern.place)
        # In a sum, an entry is about a variable that is bound already.
        self.rule.referring.update(id(each) for arg in pattern.args for each in _extensions(arg))
        args = [self.plain(each, sort, scope) for each in pattern.args]
        return self.result(self.additive(support.SUMMED, sort), pattern.args[0], *args)

    def additive(self, stem: str, sort: Shape) -> str:
        if is_own(self.program, sort):
            return support.helper(self.program, stem, sort)
        return (
            _PAPERS.get(stem, stem) if self.rule.is_clause or stem != support.SUMMED else "env_sum"
        )

    def is_variable(self, value: Pattern, sort: Shape, place: Place | None) -> Literal:
        if not self.program.sorts.has_variables(sort):
            raise InputError(f"wrong sort: {sort} has no variables", place)
        if not is_own(self.program, sort):
            return Call(VARIABLE, (value,), place)
        if self.program.sorts.has_free_variables(sort) or self.site.level:  # as under `not`
            return Call(support.helper(self.program, VARIABLE, sort), (value,), place)
        # As an equation, it tells a generator which values to make.
        return Comparison("=", value, Apply("bound", (self.moves.fresh("I", place),)), place)

    def found(self, call: Call, sort: Shape, scope: Scope) -> Literal:
        """`X:T ∈ G`, where `scope` has the entries of an ordered G."""
        (entry, environment), program = call.args, self.program
        declared, whole = self.rule.entry(entry, sort), self.plain(environment, sort, ())
        key, *fields = self.entry(entry, sort, scope)
        if not program.sorts.is_telescope(sort):
            return Call(self.additive(support.LISTED, sort), (whole, key, *fields), call.place)
        index = self.moves.fresh("I", key.place)
        self.moves.premises.append(Comparison("=", key, Apply("bound", (index,))))
        name = support.helper(program, declared.name, sort)
        return Call(name, (whole, index, *fields), call.place)


def _by_sort(scope: Scope) -> list[Binder]:
    return sorted(scope, key=lambda each: each.sort.name)


def _names(field: Pattern) -> list[Pattern]:
    if isinstance(field, Apply) and field.functor == BINDER:
        return [field.args[0], *_names(field.args[1])]
    return []


def _extensions(pattern: Pattern) -> list[Apply]:
    if isinstance(pattern, Apply) and pattern.functor == EXTENDED:
        return [pattern, *_extensions(pattern.args[0])]
    return []


def _names_only(environment: Apply) -> bool:
    """As in `x:[A], y:[B]`, whose entries cannot be about one variable."""
    chain = _extensions(environment)
    keys = [name_of(each.args[1].args[0]) for each in chain if isinstance(each.args[1], Apply)]
    return chain[-1].args[0] == Const(()) and len(set(filter(None, keys))) == len(chain)


def _hinted(pattern: Apply, names: list[Pattern]) -> Pattern:
    """A ground value keeps the names of its binders, for the printer."""
    if names:
        whole = _ground(pattern)
        if isinstance(whole, Const) and isinstance(whole.value, Node):
            return replace(whole, value=whole.value.named(tuple(name_of(n) or "x" for n in names)))
    return pattern


def _ground(pattern: Pattern) -> Pattern:
    if isinstance(pattern, Apply):
        return rebuilt(pattern, tuple(map(_ground, pattern.args)))
    return pattern
