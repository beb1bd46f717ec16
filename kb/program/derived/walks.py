"""Structural recursion: a clause for each new constructor, in each predicate that walks a term."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from ....loader.datalog.syntax import Shape
from ..program import Program
from .signature import (
    COLOUR,
    TERM,
    VARIABLE,
    Derived,
    added,
    applied,
    clause,
    constructors,
    declaration,
    helper,
    numbered,
    own_sorts,
    scoped_by,
    summed,
    within,
)


@dataclass(frozen=True)
class Walk:
    """In `call`, T is the value walked and V the value rebuilt. N counts the binders passed, and
    In and Out are handed from each field to the next.

    A walk goes into `every` field that holds a term, in one clause, or into `some`, in one each.
    """

    rule: str
    call: str
    into: Literal["every", "some"] = "every"
    colour: str = ""  # how a colour field T gives V; by default it is kept
    guard: str = ""  # a premise on the whole term T
    earlier: "Walk | None" = None  # what holds of the fields before the one that is entered
    variables: tuple[tuple[str, str], ...] = ()  # the named cases of `bound`, in a user's sort

    @property
    def predicate(self) -> str:
        return self.call.partition("(")[0]


SUBSTITUTE = Walk(
    "subst",
    "substitute(T, N, U, V)",
    variables=(
        ("hit", "substitute(bound(N), N, U, V) :- shift(U, 0, N, V)."),
        ("inner", "substitute(bound(I), N, _, bound(I)) :- I < N."),
        ("outer", "substitute(bound(I), N, _, bound(I - 1)) :- I > N."),
    ),
)
SHIFT = Walk(
    "shift",
    "shift(T, N, By, V)",
    variables=(
        ("inner", "shift(bound(I), N, _, bound(I)) :- I < N."),
        ("outer", "shift(bound(I), N, By, bound(I + By)) :- I >= N."),
    ),
)
_NORMAL = Walk("normal", "normal(T)", guard="rigid(T)")
_REDEX = Walk("redex", "has_redex(T)", "some")
WALKS = (
    SUBSTITUTE,
    SHIFT,
    Walk("unshift", "unshift(T, N, By, V)"),
    Walk("paint", "paint(C, T, V)", colour="V = C"),
    Walk("swap", "swapped(T, V)", colour="other_colour(T, V)"),
    Walk("fill", "fill(T, U, V)"),
    Walk("capture", "capture(T, Names, N, V)"),
    Walk("renumber", "renumbered(T, N, In, V, Out)"),
    Walk("hole", "has_hole(T)", "some"),
    Walk("free", "free_in(T, X)", "some"),
    _REDEX,
    Walk("step", "step(T, V, K)", "some"),
    Walk("edit", "edited(F, T, V)", "some"),
    _NORMAL,
    Walk("reducible", "reducible(T)", "some", guard="rigid(T)"),
    Walk("leftmost", "leftmost_step(T, V, K)", "some", guard="rigid(T)", earlier=_NORMAL),
)
# A user's clause adds to these relations. Elsewhere it takes the derived one's place.
RELATIONS = {walk.predicate for walk in WALKS if walk.into == "some"}
FUNCTIONS = {walk.predicate for walk in WALKS} - RELATIONS


@dataclass(frozen=True)
class Walker:
    """The walks over one sort with variables, and over the sorts through which it recurs."""

    program: Program
    root: Shape = TERM

    def holds_root(self, sort: Shape) -> bool:
        return self.root in within(self.program, sort)

    def name(self, walk: Walk, sort: Shape) -> str:
        if self.root == TERM:
            return walk.predicate if sort.bare == TERM else helper(walk.predicate, sort)
        return helper(walk.predicate, *dict.fromkeys((self.root, sort.bare)))

    def statements(self, walk: Walk) -> Iterator[Derived]:
        program = self.program
        fields = [field for each in added(program, self.root) for field in each.args]
        fields += own_sorts(program) if self.root != TERM else ()
        for sort in within(program, self.root, *fields):
            own = sort == self.root
            if not own and not (sort in within(program, *fields) and self.holds_root(sort)):
                continue
            if sort != TERM:
                yield declaration(self.name(walk, sort), self.columns(walk, sort), sort)
            for constructor in (added if own else constructors)(program, sort):
                if own and constructor == VARIABLE:
                    yield from self.variable_cases(walk)
                else:
                    yield from self.clauses(walk, sort, constructor)

    def rule(self, walk: Walk, sort: Shape) -> str:
        """A user's `app` is not the library's, so their rules have the sort in their names."""
        if self.root == TERM:
            return walk.rule
        return self.name(walk, sort).replace(f"{walk.predicate}__", f"{walk.rule}_")

    def variable_cases(self, walk: Walk) -> Iterator[Derived]:
        for case, text in walk.variables:
            for each in (SUBSTITUTE, SHIFT):
                text = text.replace(f"{each.predicate}(", f"{self.name(each, self.root)}(")
            yield Derived(f"{self.rule(walk, self.root)}_{case}: {text}")

    def columns(self, walk: Walk, sort: Shape) -> Iterator[str]:
        predicate = self.program.predicates[walk.predicate]
        letters = re.findall(r"[A-Z]\w*", walk.call)
        for letter, column, given in zip(letters, predicate.sorts, predicate.modes[0], strict=True):
            column = sort if letter in ("T", "V") else self.root if column == TERM else column
            yield f"{'+' if given else '-'}{column}"

    def call(self, walk: Walk, sort: Shape, **args: str) -> str:
        return self.name(walk, sort) + _with(walk.call.removeprefix(walk.predicate), args)

    def clauses(self, walk: Walk, sort: Shape, constructor: Shape) -> Iterator[Derived]:
        fields, old = constructor.args, numbered("T", constructor)
        entered = [i for i, field in enumerate(fields) if self.holds_root(field)]
        whole = applied(constructor, old)
        for chosen in [entered] if walk.into == "every" else [[i] for i in entered]:
            new, fresh, state = list(old), numbered("V", constructor), "In"
            body = [_with(walk.guard, {"T": whole})] if walk.guard and sort == self.root else []
            for i, field in enumerate(fields):
                if i in chosen:
                    passed = field.binders * (scoped_by(self.program, field) == self.root)
                    new[i], depth, after = fresh[i], summed("N", passed), f"Out{i + 1}"
                    body += [
                        self.call(walk, field, T=old[i], V=new[i], N=depth, In=state, Out=after)
                    ]
                    state = after
                elif walk.earlier and i in entered and i < chosen[0]:
                    body.append(self.call(walk.earlier, field, T=old[i]))
                    body.append(f"not (own_redexes, {self.call(_REDEX, field, T=old[i])})")
                elif walk.colour and field == COLOUR:
                    new[i] = fresh[i]
                    body.append(_with(walk.colour, {"T": old[i], "V": new[i]}))
            head = self.call(walk, sort, T=whole, V=applied(constructor, new), Out=state)
            yield clause(self.rule(walk, sort), constructor, head, body)


def _with(template: str, args: Mapping[str, str]) -> str:
    return re.sub(r"\b[A-Z]\w*", lambda match: args.get(match[0], match[0]), template)
