"""Structural recursion: what `.walk` declares, as a clause for each constructor.

    .walk subst: substitute(every, binders, put, rebuilt).
    subst_share: substitute(share(T1, T2), N, U, share(V1, V2)) :-
                     substitute(T1, N, U, V1), substitute(T2, N + 1, U, V2).

A walk goes through one *root* sort, and through each sort that can hold it by a helper of its own.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ....loader.datalog.sorts import BOUND
from ....loader.datalog.syntax import (
    Apply,
    Call,
    Const,
    Literal,
    Pattern,
    Shape,
    Statement,
    Var,
    Walk,
)
from ....loader.errors import InputError
from ..patterns import all_patterns, map_calls, map_patterns, names
from ..program import OWN, Program
from ..unification import instantiate
from .clauses import applied, binders_of, clause, declaration, numbered, rule_name, summed
from .inference import variable_sorts
from .signature import added, is_own

# The value walked, by where a clause goes: into every field, into one of them, or into none.
WAYS = ("every", "some", "itself")
# The words that a walk is written with, and the variables that stand for them in its clauses.
_COLUMNS = dict.fromkeys(WAYS, "T") | {"rebuilt": "V", "binders": "N", "put": "U"}
_COLUMNS |= {"before": "In", "after": "Out"}
_FIELDS = {"old": "Old", "new": "New", "earlier": "Earlier"}
_TAKEN = re.compile(r"(?:[TVU]|Out)\d*|N|In|Old|New|Earlier|Count")
_COUNT = Var("Count")


def word(pattern: Pattern) -> str | None:
    return pattern.functor if isinstance(pattern, Apply) and not pattern.args else None


def column(walk: Walk, *words: str) -> int | None:
    return next((i for i, arg in enumerate(walk.head.args) if word(arg) in words), None)


def way(walk: Walk) -> str:
    return next(filter(WAYS.__contains__, map(word, walk.head.args))) or ""


def root_of(program: Program, walk: Walk) -> Shape:
    """The sort that the walk's predicate is declared on."""
    sort = program.predicates[walk.head.predicate].sorts[column(walk, *WAYS) or 0]
    assert sort
    return sort


def check(program: Program, walk: Walk) -> None:
    head, about = walk.head, program.predicates.get(walk.head.predicate)
    if not (about and about.declared and about.arity == len(head.args)):
        arity = f"with {len(head.args)} columns"
        raise InputError(f"a walk needs a .decl of its predicate, {arity}", head.place)
    words = [word(arg) for arg in head.args if not isinstance(arg, Var)]
    for arg in (each for each in head.args if not isinstance(each, Var)):
        if word(arg) not in _COLUMNS or words.count(word(arg)) > 1:
            message = f"a column of a walk is a variable, or once one of: {', '.join(_COLUMNS)}"
            raise InputError(message, arg.place)
    if sum(each in WAYS for each in words) != 1:
        raise InputError(f"one column of a walk is {', '.join(WAYS[:2])} or itself", head.place)
    if ("before" in words) != ("after" in words):
        raise InputError("a walk has both before and after, or neither", head.place)
    if not program.sorts.constructors(root := root_of(program, walk)):
        raise InputError(f"the sort {root} has no constructors to walk", head.place)
    if (at := column(walk, "rebuilt")) is not None and about.sorts[at] != root:
        raise InputError(f"what is rebuilt is of sort {root}, like what is walked", head.place)


def instance_name(program: Program, predicate: str, root: Shape, sort: Shape) -> str:
    """`shift__ex` shifts an ex, and `shift__ty_ex` the ty variables in one."""
    home = root_of(program, program.walks[predicate])
    if root == sort == home:
        return predicate
    implied = root == sort or (root == home and not program.sorts.has_variables(sort))
    return f"{predicate}__{spelt(program, *[root] * (not implied), sort)}"


def spelt(program: Program, *sorts: Shape) -> str:
    """Sorts as part of a name. One that a user's hides is marked as the library's."""

    def parts(sort: Shape) -> Iterator[str]:
        yield "library_" * (OWN + sort.name in program.sorts) + sort.name.removeprefix(OWN)
        for each in sort.args:
            yield from parts(each)

    return "_".join(part for sort in sorts for part in parts(sort.bare))


@dataclass(frozen=True)
class Walker:
    program: Program
    walk: Walk
    root: Shape

    @property
    def at_home(self) -> bool:
        return self.root == root_of(self.program, self.walk)

    def name(self, sort: Shape) -> str:
        return instance_name(self.program, self.walk.head.predicate, self.root, sort.bare)

    def stem(self, sort: Shape) -> str:
        """A user's `app` is not the library's, so their rules have the sort in their names."""
        stem = self.walk.name or self.walk.head.predicate.removeprefix(OWN)
        return stem if self.at_home else f"{stem}_{self.name(sort).partition('__')[2]}"

    def holds_root(self, sort: Shape) -> bool:
        return self.root in self.program.sorts.within(sort)

    def statements(self, more: Iterable[Shape] = ()) -> Iterator[Statement]:
        """For the root and the sorts through which it recurs, and for `more` that hold it."""
        program = self.program
        inside = program.sorts.within(self.root, *more) if way(self.walk) != "itself" else ()
        for sort in dict.fromkeys((self.root, *filter(self.holds_root, inside))):
            constructors = program.sorts.constructors(sort)
            if self.name(sort) != self.walk.head.predicate:
                yield from self.declarations(sort)
            elif program.shipped(self.walk.origin) and not is_own(program, sort):
                constructors = added(program, sort)  # the library has written out its own
            for constructor in constructors:
                # The variables of a generic walk have the cases that its predicate gives them.
                if self.at_home or (sort, constructor) != (self.root, BOUND):
                    yield from self.clauses(sort, constructor)

    def declarations(self, sort: Shape) -> Iterator[Statement]:
        about = self.program.predicates[self.walk.head.predicate]
        moved = dict.fromkeys((*WAYS, "rebuilt"), sort) | {"put": self.root}
        pairs = zip(self.walk.head.args, about.sorts, strict=True)
        sorts = [moved.get(word(arg) or "") or declared or Shape("any") for arg, declared in pairs]
        for mode in about.modes:
            yield declaration(self.name(sort), sorts, mode, f"Derived for the sort {sort}.")

    @cached_property
    def template(self) -> tuple[Literal, ...]:
        """The walk's head and body, with variables for its words."""
        literals = (self.walk.head, *self.walk.body)
        taken = filter(_TAKEN.fullmatch, names(*all_patterns(literals)))
        apart = {name: Var(f"{name}_") for name in taken}

        def opened(pattern: Pattern) -> Pattern:
            if name := (_COLUMNS | _FIELDS).get(word(pattern) or ""):
                return Var(name)
            if isinstance(pattern, Apply):
                return replace(pattern, args=tuple(map(opened, pattern.args)))
            return instantiate(pattern, apart)

        return map_patterns(literals, opened)

    def conditions(self, variable: str | None) -> tuple[Literal, ...]:
        """Those about one kind of field, or else about none."""
        _, *body = self.template
        kinds = [names(*all_patterns([each])) & {"Old", "New", "Earlier"} for each in body]
        return tuple(
            literal
            for literal, kind in zip(body, kinds, strict=True)
            if ("New" if "Old" in kind else min(kind, default=None)) == variable
        )

    @cached_property
    def changed_sort(self) -> Shape | None:
        """That of the fields which go from `old` to `new`."""
        known = variable_sorts(self.program, self.template)
        return next((known[name].sort for name in ("New", "Old") if name in known), None)

    def at(
        self, sort: Shape, literals: Iterable[Literal], **values: Pattern
    ) -> tuple[Literal, ...]:
        """Part of the template, about a value of this sort."""

        def aimed(call: Call) -> Call:
            if call.predicate not in self.program.walks:
                return call
            name = instance_name(self.program, call.predicate, self.root, sort.bare)
            return replace(call, predicate=name)

        return map_patterns(map_calls(literals, aimed), lambda each: _with(each, values))

    def clauses(self, sort: Shape, constructor: Shape) -> Iterator[Statement]:
        fields, old = constructor.args, numbered("T", constructor)
        whole, head = applied(constructor, old), self.template[:1]
        entered = [i for i, field in enumerate(fields) if self.holds_root(field)]
        choices = {"every": [entered], "some": [[i] for i in entered], "itself": [[]]}
        for chosen in choices[way(self.walk)]:
            new: list[Pattern] = list(old)
            fresh, state = numbered("V", constructor), Var("In")
            guard = self.conditions(None) if sort == self.root else ()
            body = list(map_patterns(guard, lambda each: _with(each, {"T": whole})))
            counter = self.program.sorts.counter(constructor)
            if counter is not None and any(fields[i].many is not None for i in chosen):
                counts = column(self.walk, "binders", "put") is not None
                body += [Call("length", (old[counter], _COUNT))] * counts
            for i, field in enumerate(fields):
                if i in chosen:
                    new[i], after = fresh[i], Var(f"Out{i + 1}")
                    moves, put = self.moved(field, i)
                    depth = summed(
                        Var("N"), *binders_of(self.program.sorts, field, self.root, _COUNT)
                    )
                    values = {"T": old[i], "V": new[i], "N": depth, "U": put}
                    body += [*moves, *self.at(field, head, In=state, Out=after, **values)]
                    state = after
                elif i in entered and chosen and i < chosen[0]:
                    body += self.at(field, self.conditions("Earlier"), Earlier=old[i])
                elif field == self.changed_sort:
                    new[i] = fresh[i]
                    body += self.at(self.root, self.conditions("New"), Old=old[i], New=new[i])
            (call,) = self.at(sort, head, T=whole, V=applied(constructor, new), Out=state)
            assert isinstance(call, Call)
            name = rule_name(self.stem(sort), constructor) if way(self.walk) != "itself" else None
            # A user's clause adds to a relation. In a function it takes the derived one's place.
            yield clause(
                name, call, body, subject=None if way(self.walk) == "some" else constructor
            )

    def moved(self, field: Shape, position: int) -> tuple[list[Call], Var]:
        """What is `put`, under a field's binders of other sorts. Those of the root are counted."""
        sorts, moves, put = self.program.sorts, list[Call](), Var("U")
        passed = sorts.binds(field) if column(self.walk, "put") is not None else ()
        for other in dict.fromkeys(passed):
            if other != self.root and other in sorts.variables_in(self.root):
                name = instance_name(self.program, "shift", other, self.root)
                before, put = put, Var(f"U{position + 1}{len(moves) or ''}")
                by = summed(*binders_of(sorts, field, other, _COUNT))
                moves.append(Call(name, (before, Const(0), by, put)))
        return moves, put


def _with(pattern: Pattern, values: Mapping[str, Pattern]) -> Pattern:
    """All at once, so that a value may mention the variable that it is put for."""
    if isinstance(pattern, Apply):
        return replace(pattern, args=tuple(_with(arg, values) for arg in pattern.args))
    return values.get(pattern.name, pattern) if isinstance(pattern, Var) else pattern
