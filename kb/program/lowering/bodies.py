"""One pass over a checked body, which leaves only calls, comparisons, `not` and aggregates."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TypeAlias

from ....loader.datalog.syntax import (
    Aggregate,
    Call,
    Clause,
    Const,
    Each,
    Given,
    Law,
    Literal,
    Not,
    Origin,
    Pattern,
    Shape,
    Var,
    Walked,
)
from ....loader.errors import InputError, Place
from ....loader.values import CONS
from ...graphs import reachable
from ..derived.grammar import Range
from ..derived.inference import variable_sorts
from ..derived.ranges import unbound
from ..modes import check_body, check_clause, flatten_arithmetic, inputs
from ..patterns import all_patterns, calls, map_patterns, names, outer_variables, variables
from ..program import Meaning, Predicate, Program
from ..sorts import ANY, INT, declared_sorts, inhabits, item_of
from ..unification import instantiate, opened
from . import by_sort
from .by_sort import GUESS, NAMES
from .each import WALKED, Column, Recursion, find_modes, is_summable

Body: TypeAlias = tuple[Literal, ...]
SUM = "sum_of"
_GOALS = count()  # a compiled goal is kept by its literals, so no two may share a helper's name


def is_sugared(body: Iterable[Literal]) -> bool:
    return any(
        isinstance(each, Each)
        or (each.predicate in (GUESS, NAMES, SUM) if isinstance(each, Call) else False)
        or (isinstance(each, Not | Aggregate) and is_sugared(each.body))
        for each in body
    )


def in_clause(program: Program, clause: Clause) -> Clause:
    """The helpers are added to the program, which is under assembly."""
    if not is_sugared(clause.body):
        return clause

    def lowered(lowering: _Lowering) -> Body:
        modes = program.predicates[clause.head.predicate].modes
        lowering.given = set.intersection(*(names(*inputs(clause.head.args, it)) for it in modes))
        return lowering.body(clause.body, names(*clause.head.args), (clause.head,))

    def check(draft: Program, body: Body) -> None:
        check_clause(draft, replace(clause, body=body))

    stem = clause.name or clause.head.predicate
    lowering, body = _runnable(program, stem, clause.origin, lowered, check)
    _adopt(program, lowering)
    return replace(clause, body=body, written=clause.written or clause)


def in_law(program: Program, law: Law) -> Law:
    if not is_sugared((*law.premises, *law.conclusions)):
        return law
    lowering = _Lowering(program.copy(), law.name, law.origin, ranging=True)
    lowering.given = names(*outer_variables(law.premises))
    premises, conclusions = (
        lowering.body(part, names(*outer_variables(other)), other, names(*all_patterns(other)))
        for part, other in ((law.premises, law.conclusions), (law.conclusions, law.premises))
    )
    _adopt(program, lowering)
    return replace(law, premises=premises, conclusions=conclusions, written=law.written or law)


def in_goal(program: Program, goal: Body, given: Set[str]) -> tuple[Program, Body]:
    if not is_sugared(goal):
        return program, goal

    def check(draft: Program, body: Body) -> None:
        check_body(draft, flatten_arithmetic(Call("", ()), body)[1], given, given)

    origin = Origin(goal[0].place or Place("<goal>", 1, 1, ""), "")
    shown = {name for name in names(*outer_variables(goal)) if not name.startswith("_")}
    lowering, body = _runnable(
        program, f"goal {next(_GOALS)}", origin, lambda it: it.body(goal, given, (), shown), check
    )
    draft = lowering.program
    more = replace(program, by_sort=draft.by_sort).plus(draft.predicates, lowering.clauses)
    return by_sort.with_clauses(more, draft.by_sort.keys() - program.by_sort.keys()), body


def refresh(program: Program, moded: Set[str]) -> None:
    """Drop the helpers of rules that are gone, and let the others follow new declarations."""
    if not (made := {name for name, each in program.predicates.items() if each.stands_for}):
        return
    uses: dict[str, list[str]] = {}
    bodies = [(c.head.predicate, c.body) for c in program.clauses]
    for head, body in (
        *bodies,
        *(("", (*x.premises, *x.conclusions)) for x in program.laws.values()),
    ):
        uses.setdefault(head if head in made else "", []).extend(
            c.predicate for c, _ in calls(body)
        )
    gone = made - reachable(uses, [""])
    program.clauses = [each for each in program.clauses if each.head.predicate not in gone]
    program.predicates = {n: p for n, p in program.predicates.items() if n not in gone}
    program.by_sort = {name: at for name, at in program.by_sort.items() if name not in gone}
    for name in [
        name for name in program.predicates if name in made and name not in program.by_sort
    ]:
        if moded & reachable({n: uses[n] for n in made & uses.keys()}, [name]):
            find_modes(program, name, [c for c in program.clauses if c.head.predicate == name])


def as_written(program: Program, body: Iterable[Literal]) -> Body:
    """With what each call of a helper stands for."""

    def restored(literal: Literal) -> Body:
        if isinstance(literal, Not | Aggregate):
            return (replace(literal, body=as_written(program, literal.body)),)
        if not isinstance(literal, Call) or literal.predicate not in program.predicates:
            return (literal,)
        if not (meaning := program.predicates[literal.predicate].stands_for):
            return (literal,)
        pairs = zip(meaning.parameters, literal.args, strict=True)
        values = {parameter.name: arg for parameter, arg in pairs if parameter != arg}
        return map_patterns((meaning.literal, *meaning.sums), lambda it: instantiate(it, values))

    return tuple(each for literal in body for each in restored(literal))


def _runnable(
    program: Program,
    stem: str,
    origin: Origin,
    lowered: "Callable[[_Lowering], Body]",
    check: Callable[[Program, Body], None],
) -> "tuple[_Lowering, Body]":
    """An `each` waits for the variables that it shares, unless nothing else could derive them."""
    tried: list[tuple[_Lowering, Body]] = []
    for deriving in (False, True):
        lowering = _Lowering(program.copy(), stem, origin, deriving)
        tried.append((lowering, body := lowered(lowering)))
        with suppress(InputError):
            check(lowering.program, body)
            return tried[-1]
    return tried[0]


def _adopt(program: Program, lowering: "_Lowering") -> None:
    program.predicates, program.by_sort = lowering.program.predicates, lowering.program.by_sort
    program.clauses += lowering.clauses


@dataclass
class _Lowering:
    """`program` is a draft, which gets the new predicates. In a law, variables may be `ranging`."""

    program: Program
    stem: str
    origin: Origin
    deriving: bool = False
    ranging: bool = False
    given: Set[str] = frozenset()  # environments that are known in time for any guess
    clauses: list[Clause] = field(default_factory=list)

    def body(self, body: Body, scope: Set[str], beside: Body, kept: Set[str] = frozenset()) -> Body:
        """`scope` has the variables from outside, and what stands `beside` tells their sorts.

        The values of those that are `kept` are wanted elsewhere.
        """
        sums, scope = _sums(body, scope | kept), scope | names(*outer_variables(body))
        around = (*sorted(body, key=lambda each: isinstance(each, Each)), *beside)
        done: list[Literal] = []
        for literal in (each for each in body if not any(each is it for it in sums.values())):
            match literal:
                case Not() | Aggregate():
                    terms = names(*literal.terms) if isinstance(literal, Aggregate) else set()
                    literal = replace(literal, body=self.body(literal.body, scope | terms, around))
                case Each():
                    literal = self.each(literal, sums, scope, around)
                case Call(predicate, (items, total)) if predicate == SUM:
                    walk = Walked(item := Var("#item"), items)
                    columns = [
                        Column(item, Shape("list", (ANY,))),
                        self.summed(walk, total, around),
                    ]
                    meaning = replace(literal, args=(Var("#whole0"), Var("#whole1")))
                    name = self.recursion([meaning], {}, columns, ())
                    literal = replace(literal, predicate=name)
                case Call(predicate) if predicate in (GUESS, NAMES):
                    literal = self.at_its_sort(literal, around)
            done.append(literal)
        return tuple(done)

    def range_of(self, pattern: Pattern, around: Body) -> Range | None:
        program, known = self.program, variable_sorts(self.program, around)
        if isinstance(pattern, Var):
            found = known.get(pattern.name)
            return found if found and found.sort != ANY else None
        top = opened(pattern)
        if top and top.functor == CONS and (item := self.range_of(top.args[0], around)):
            return Range(Shape("list", (item.sort,)))
        owners = program.sorts.owners(top.functor, len(top.args)) if top else ()
        if isinstance(pattern, Const):
            owners = [each for each in (*owners, INT) if inhabits(program, pattern.value, each)][:1]
        return Range(owners[0]) if len(owners) == 1 else None

    def at_its_sort(self, call: Call, around: Body) -> Call:
        if not (at := self.range_of(call.args[0], around)):
            advice = "use it in a column of a declared predicate"
            message = f"nothing tells the sort of what {call.predicate} is given; {advice}"
            raise InputError(message, call.args[0].place or call.place)
        counted = tuple(each for each in at.counted if names(each.whole) <= self.given)
        at = at._replace(counted=counted) if call.predicate == GUESS else Range(at.sort)
        about = by_sort.instance(self.program, call.predicate, at)
        self.program.predicates[about.name] = about
        self.program.by_sort = {**self.program.by_sort, about.name: at}
        wholes = (each.whole for each in at.counted)
        return replace(call, predicate=about.name, args=(*call.args, *wholes))

    def summed(self, walk: Walked, total: Pattern, around: Body) -> Column:
        found = [self.range_of(each, around) for each in (total, walk.item, walk.whole)]
        told = [each and each.sort for each in found]
        sort = told[0] or told[1] or item_of(self.program, told[2]) or INT
        if not is_summable(self.program, sort):
            message = f"{SUM} adds numbers, multisets and additive environments, but no {sort}"
            raise InputError(f"wrong sort: {message}", total.place)
        return Column(walk.item, sort, summed=True)

    def each(self, each: Each, sums: Mapping[Pattern, Call], scope: Set[str], around: Body) -> Call:
        for given in (x for x in _literals(each.body) if isinstance(x, Given)):
            raise InputError("`given` belongs in the body of a clause, outside braces", given.place)
        items, inside = [walk.item for walk in each.walks], (each, *around)
        body = self.body(each.body, scope | names(*items), inside)
        occurring = list(dict.fromkeys(variables(*items, *all_patterns(body))))
        if self.ranging:
            with suppress(InputError):  # it is raised again when the modes are looked for
                scope = scope | unbound(self.program, body, scope | names(*items)).keys()
        shared = [variable for variable in occurring if variable.name in scope]
        declared = {
            v: s
            for v, s in [*declared_sorts(self.program, inside)][::-1]
            if ANY not in (s, *s.args)
        }
        columns = [
            self.summed(walk, sums[walk.whole].args[1], inside)
            if walk.whole in sums
            else Column(walk.item, walk.sort or Shape("list", (ANY,)))
            for walk in each.walks
        ]
        walks = (
            walk if walk.whole in sums else replace(walk, whole=Var(f"#whole{i}"))
            for i, walk in enumerate(each.walks)
        )
        unseen = [self.unseen(variable, inside) for variable in shared if self.deriving]
        totals = (
            Call(SUM, (walk.whole, Var(f"#whole{i}")))
            for i, walk in enumerate(each.walks)
            if walk.whole in sums
        )
        meaning = [replace(each, walks=tuple(walks)), *totals]
        name = self.recursion(meaning, {v: declared.get(v) for v in shared}, columns, body, unseen)
        wholes = (sums[w.whole].args[1] if w.whole in sums else w.whole for w in each.walks)
        return Call(name, (*shared, *wholes), each.place)

    def unseen(self, variable: Var, around: Body) -> Call:
        """With no item to say what it is, it may be anything."""
        guess = Call(GUESS, (variable,))
        return self.at_its_sort(guess, around) if self.range_of(variable, around) else guess

    def recursion(
        self,
        meaning: Sequence[Literal],
        shared: Mapping[Var, Shape | None],
        columns: Sequence[Column],
        body: Body,
        unseen: Sequence[Literal] = (),
    ) -> str:
        program, (first, *sums) = self.program, meaning
        word = first.predicate if isinstance(first, Call) else "each"
        name = next(
            n for i in count() if (n := f"{self.stem} {i}:{word}") not in program.predicates
        )
        walked = (
            each.sort if each.summed else replace(each.sort, label=WALKED) for each in columns
        )
        parameters = (*shared, *(Var(f"#whole{i}") for i in range(len(columns))))
        program.predicates[name] = Predicate(
            name,
            (*shared.values(), *walked),
            (),
            self.origin,
            declared=True,
            stands_for=Meaning(parameters, first, tuple(sums)),
        )
        origin = Origin(self.origin.place, "")  # its clauses are no statements of the rule's
        recursion = Recursion(program, name, origin, [*shared], columns, body, unseen)
        find_modes(program, name, clauses := list(recursion.clauses()))
        self.clauses += clauses
        return name


def _literals(body: Iterable[Literal]) -> Iterator[Literal]:
    for literal in body:
        yield literal
        if isinstance(literal, Not | Aggregate | Each):
            yield from _literals(literal.body)


def _sums(body: Body, kept: Set[str]) -> dict[Pattern, Call]:
    """Where a list is made only to be summed, the `each` adds as it goes. So it can split."""
    uses = Counter(variables(*all_patterns(body)))
    walks = [each.walks for each in body if isinstance(each, Each)]
    walked = {walk.whole for some in walks for walk in some if len(some) > 1}
    return {
        items: each
        for each in body
        if isinstance(each, Call) and each.predicate == SUM
        if isinstance(items := each.args[0], Var) and items in walked
        if uses[items] == 2 and items.name not in kept
    }
