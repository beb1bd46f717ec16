"""From a scoped clause, law or goal to one on de Bruijn indices.

eta: {λx. M x ↦ M}.       eta: step(lam(ap(M1, bound(0))), M) :- moved(M, 0, past(1), M1).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TypeAlias

from ....loader.datalog.sorts import FREE
from ....loader.datalog.syntax import (
    ENTRY_OF,
    EXTENDED,
    Aggregate,
    Apply,
    Call,
    Clause,
    Comparison,
    Counted,
    Each,
    Given,
    Law,
    Literal,
    Not,
    Pattern,
    Shape,
    Var,
)
from ....loader.errors import InputError, located
from ....loader.values import CONS
from ..patterns import all_patterns, calls, map_patterns, names, outer_variables, variables
from ..program import Program
from .moves import Moves
from .patterns import Patterns
from .rule import Kind, Rule, is_by_index
from .scopes import Scope, Scopes, Site, Use, misfit
from .sorting import VARIABLE, Placed, Sorting, literals_in, name_of, nodes_in
from .splitting import is_context, matching
from .support import bound_by, is_on

Body: TypeAlias = tuple[Literal, ...]


def clause(program: Program, written: Clause) -> Clause:
    rule = _rule(program, "clause", _with_variables(program, (written.head, *written.body)))
    (head,), body = _translated(rule, 1)
    assert isinstance(head, Call)
    _check_substitutions(rule)
    return replace(written, head=head, body=body, written=written)


def warnings(translated: Clause) -> Iterator[str]:
    """In a paper's `x ⇛ x`, the x is any variable."""
    assert translated.written
    columns = zip(translated.written.head.args, translated.head.args, strict=True)
    for written, arg in columns:
        if (name := name_of(written)) and isinstance(arg, Apply) and arg.functor == FREE.name:
            message = f"warning: nothing binds {name}, so this rule is only about the free variable"
            advice = f'for any variable write X, with variable(X); for that one, free("{name}")'
            yield located(f"{message} of that name; {advice}", written.place)
            return


def law(program: Program, written: Law) -> Law:
    rule = _rule(program, "law", (*written.premises, *written.conclusions))
    premises, conclusions = _translated(rule, len(written.premises))
    homes = {use.variable.name: rule.scopes.homes[use.key] for use in reversed(rule.scopes.uses)}
    scopes = tuple(
        (
            name,
            tuple(each.sort for each in home if not each.of),
            tuple(Counted(each.sort, *each.of) for each in home if each.of),
        )
        for name, home in homes.items()
    )
    return replace(
        written, premises=premises, conclusions=conclusions, written=written, scopes=scopes
    )


def goal(program: Program, written: Body) -> Body:
    """One that has no scoped form is left as it is, but for asking what is a variable."""
    if not is_on(program):
        return written
    if not (is_named(written) or any(call.predicate == VARIABLE for call, _ in calls(written))):
        return written
    return _translated(_rule(program, "goal", written), 0)[1]


def is_named(body: Body) -> bool:
    """Whether a goal has a scoped form."""
    asked = {each.predicate for each in literals_in(body) if isinstance(each, Call)}
    functors = (node.functor for node in nodes_in(*all_patterns(body)))
    return ENTRY_OF in asked or any(each[0] == "#" and each != CONS for each in functors)


def _rule(program: Program, kind: Kind, literals: Body) -> Rule:
    sorting = Sorting(program)
    sorting.learn(literals)
    return Rule(program, kind, literals, sorting)


def _translated(rule: Rule, split: int) -> tuple[Body, Body]:
    _Walk(rule).whole(split)
    if rule.name_the_unnamed():
        rule.scopes, rule.outside = Scopes(), []
        _Walk(rule).whole(split)
    rule.solve()
    return _Walk(rule).whole(split)


def _with_variables(program: Program, literals: Body) -> Body:
    """In `G ⊢ x : T :- x:T ∈ G` and in `x:[A] ⊢ x : A`, nothing binds x: it is any variable."""
    entries = [n.args[1] for n in nodes_in(*all_patterns(literals[:1])) if n.functor == EXTENDED]
    found = (each for each in literals if isinstance(each, Call) and each.predicate == ENTRY_OF)
    entries += [each.args[0] for each in found]
    if not (
        keys := {name_of(e.args[0]) for e in entries if isinstance(e, Apply) and e.args} - {None}
    ):
        return literals
    keys -= _rule(program, "clause", literals).bound_names

    def changed(pattern: Pattern) -> Pattern:
        if (name := name_of(pattern)) and name in keys:
            return Var(name, pattern.place)
        if isinstance(pattern, Apply):
            return replace(pattern, args=tuple(map(changed, pattern.args)))
        return pattern

    return map_patterns(literals, changed)


def _check_substitutions(rule: Rule) -> None:
    """A caller would ask for this clause under the binder that it takes away."""
    concluded: dict[Pattern, Use] = {
        use.variable: use for use in rule.scopes.uses if use.site.concludes
    }
    for call in (each for each in rule.literals[1:] if isinstance(each, Call)):
        use = concluded.get(call.args[0]) if call.predicate == "substitute" else None
        if use and not rule.scopes.homes[use.key]:
            message = f"{use.variable.name} is under no binder whose variable this could replace"
            raise misfit(f"{message}; take it with its binder, as in {{λx. M}}", call.args[0].place)


@dataclass
class _Walk:
    rule: Rule
    numbers: Iterator[int] = field(default_factory=lambda: count(1))
    sites: Iterator[int] = field(default_factory=count)
    inner: Iterator[int] = field(default_factory=count)

    def whole(self, split: int) -> tuple[Body, Body]:
        """A clause's head and its body, or a law's premises and its conclusions."""
        rule = self.rule
        first, rest = rule.literals[:split], rule.literals[split:]
        guards = self.enter(rule.literals, (), {}, skip=rule.is_clause)
        if not rule.is_clause:
            return self.body(first, (), guards), self.body(rest, (), guards)
        (head,) = first
        assert isinstance(head, Call)
        patterns, modes = (
            self.patterns((), guards, True),
            rule.program.predicates[head.predicate].modes,
        )
        args, before, after = list[Pattern](), list[Literal](), list[Literal]()
        for at, (pattern, sort, scope) in enumerate(self.columns(patterns, head)):
            args.append(patterns.plain(pattern, sort, scope))
            given = any(mode[at : at + 1] == (True,) for mode in modes)
            for each in patterns.moves.premises:
                tests = not isinstance(each, Call) or len(each.args) == 1
                (before if given or tests else after).append(each)
            patterns.moves.premises.clear()
        body = (*matching(before, self.body(rest, (), guards)), *after)
        return (replace(head, args=tuple(args)),), body

    def enter(
        self,
        body: Sequence[Literal],
        level: tuple[int, ...],
        guards: Mapping[str, str],
        skip: bool = False,
    ) -> dict[str, str]:
        """Note the variables of a body. Gives the grammar of each context, with those in it."""
        bare = (each.body for each in body if isinstance(each, Not) and _is_bare(each))
        shared = names(*(pattern for inner in bare for pattern in all_patterns(inner)))
        self.rule.levels[level] = names(*outer_variables(body)) | {n for n in shared if n[0] != "_"}
        found = {
            each.args[0].name: each.predicate
            for each in reversed(body[skip:])
            if isinstance(each, Call) and is_context(self.rule.program, each.predicate)
            if each.args and isinstance(each.args[0], Var)
        }
        return {**found, **guards}

    def patterns(
        self, level: tuple[int, ...], guards: Mapping[str, str], concludes: bool = False
    ) -> Patterns:
        sites, number = self.rule.scopes.sites, next(self.sites)
        if not self.rule.solved:
            sites.append(Site(level, concludes))
        return Patterns(self.rule, sites[number], Moves(self.rule.program, self.numbers), guards)

    def body(
        self, body: Sequence[Literal], level: tuple[int, ...], guards: Mapping[str, str]
    ) -> Body:
        """An inserted premise goes before its own, and waits there until it can run."""
        return tuple(done for literal in body for done in self.literal(literal, level, guards))

    def literal(
        self, literal: Literal, level: tuple[int, ...], guards: Mapping[str, str]
    ) -> Sequence[Literal]:
        if isinstance(literal, Given):
            return [literal]
        if isinstance(literal, Not | Aggregate | Each):
            return self.enclosing(literal, level, guards)
        patterns = self.patterns(level, guards)
        if is_by_index(literal) and not is_named((literal,)):
            return [literal]
        columns = self.columns(patterns, literal)
        if isinstance(literal, Call) and literal.predicate == ENTRY_OF:
            (_, _, scope), (_, sort, _) = columns
            if not sort:
                raise InputError("nothing tells the sort of this environment", literal.place)
            done = patterns.found(literal, sort, scope)
            return [*patterns.moves.premises, done]
        args = [patterns.plain(*column) for column in columns]
        if isinstance(literal, Comparison):
            done = replace(literal, left=args[0], right=args[1])
        elif literal.predicate == VARIABLE and len(args) == 1 and (sort := columns[0][1]):
            done = patterns.is_variable(args[0], sort, literal.place)
        else:
            proof = args.pop() if literal.proof else None
            done = replace(literal, args=tuple(args), proof=proof)
        return [*patterns.moves.premises, done]

    def enclosing(
        self, literal: Not | Aggregate | Each, level: tuple[int, ...], guards: Mapping[str, str]
    ) -> Sequence[Literal]:
        """What is collected or walked stands beside its items, as in one premise."""
        inside = (*level, next(self.inner))
        guards = self.enter(literal.body, inside, guards)
        body = self.body(literal.body, inside, guards)
        if isinstance(literal, Not):
            if not _is_bare(literal) or len(body) == 1:
                return [replace(literal, body=body)]
            # `not p(X)` does not quantify X, as the group that it has become would.
            taken = dict.fromkeys(
                v for v in variables(*all_patterns(literal.body)) if v.name[0] != "_"
            )
            known = names(*outer_variables(self.rule.literals))
            tests = [
                Comparison("=", v, v, v.place) for v in taken if v.name not in known and not level
            ]
            return [*tests, replace(literal, body=body)]
        within = self.patterns(inside, guards)
        around = replace(within, moves=Moves(self.rule.program, self.numbers))
        columns = self.rule.sorting.columns(literal)
        if isinstance(literal, Aggregate):
            result, *terms = (
                (within if at else around).plain(*c, ()) for at, c in enumerate(columns)
            )
            body = (*body, *within.moves.premises)
            return [
                *around.moves.premises,
                replace(literal, result=result, terms=tuple(terms), body=body),
            ]
        walks = tuple(
            replace(walk, item=within.plain(*item, ()), whole=around.plain(*whole, ()))
            for walk, item, whole in zip(literal.walks, columns[::2], columns[1::2], strict=True)
        )
        return [
            *around.moves.premises,
            replace(literal, walks=walks, body=(*within.moves.premises, *body)),
        ]

    def columns(
        self, patterns: Patterns, literal: Call | Comparison
    ) -> list[tuple[Pattern, Shape | None, Scope]]:
        """A judgement's other columns stand under the entries of its environments."""
        rule, sorts, site = self.rule, self.rule.program.sorts, patterns.site
        columns, scope, above = rule.sorting.columns(literal), (), dict[int, Scope]()
        environments = [(at, p, s) for at, (p, s) in enumerate(columns) if s and sorts.entries(s)]
        environments.sort(key=lambda each: not sorts.is_telescope(each[2]))
        listed: dict[Shape, Scope] = {}
        for at, pattern, sort in environments:
            if sorts.is_telescope(sort):
                roots = bound_by(rule.program, sort)
                _check_listing(rule, literal, columns, at, roots)
                site.listed.update(roots)
                above[at] = listed.setdefault(sort, scope)
                if above[at] is not scope or any(s == sort for a, _, s in environments if a < at):
                    continue
            if (inner := rule.entered(pattern, sort, scope)) != scope:
                above[at], scope = scope, inner
        if not rule.solved:
            site.scopes.append(scope)
        return [(p, s, above.get(at, scope)) for at, (p, s) in enumerate(columns)]


def _check_listing(
    rule: Rule,
    literal: Call | Comparison,
    columns: Sequence[Placed],
    at: int,
    roots: Sequence[Shape],
) -> None:
    """To a predicate on lists, an environment's entries would all be in one scope."""
    program = rule.program
    about = program.predicates.get(literal.predicate) if isinstance(literal, Call) else None
    if about and about.library and about.arity == len(columns):
        for other, sort in (each for i, each in enumerate(columns) if i != at):
            if sort and not set(roots).isdisjoint(program.sorts.variables_in(sort)):
                message = f"each entry of an environment has its own scope, which {about.written}"
                raise misfit(f"{message} does not know; find one with ∈", other.place)


def _is_bare(negation: Not) -> bool:
    inner = negation.body
    return not negation.grouped and len(inner) == 1 and isinstance(inner[0], Call | Comparison)
