"""The cases that the rules leave out. A call that meets one is unknown, and never false.

`.cases` says which columns a predicate is meant to cover, and a walk into `every` field is meant
to cover its own. A call that no clause is for, and that has no answer, has met a gap.

The library's clauses cover the library's constructors, so there only an added one can be a gap.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ....loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Cases,
    Clause,
    Comparison,
    Const,
    Given,
    Literal,
    Not,
    Pattern,
    Shape,
    Sort,
    Var,
)
from ....loader.errors import InputError, located
from ..modes import check_body, flatten_arithmetic, in_mode, inputs
from ..patterns import all_patterns, calls, listed, names
from ..program import DERIVED, Mode, Predicate, Program, derives
from ..unification import is_made_by, opened, unifier
from .signature import added, is_own
from .walks import WAYS, column, way

Path = tuple[int, ...]  # the fields that lead to a place in a pattern


def columns_of(program: Program, cases: Cases, about: Predicate) -> list[int]:
    """The columns that a `.cases` line means, among those that some mode is given."""
    return [
        i
        for i, sort in enumerate(about.sorts)
        if sort and any(mode[i] for mode in about.modes)
        if not cases.columns or any(c == sort or str(c) == sort.label for c in cases.columns)
    ]


def check(program: Program, cases: Cases) -> None:
    for about in (program.predicates[name] for name in cases.predicates):
        for wanted in [(each,) for each in cases.columns] or [()]:
            if not columns_of(program, replace(cases, columns=wanted), about):
                which = f" of the sort or name {wanted[0]}" if wanted else ""
                message = f"{about.written} is given no column{which} to go by cases on"
                place = wanted[0].place if wanted else cases.origin.place
                raise InputError(message + "; declare one with +" * (not wanted), place)


def gap_clauses(program: Program, predicate: str, mode: Mode) -> Iterator[Clause]:
    """`unknown p(c(X), _) by gap :- not p(c(X), _).`, wherever no clause is for c(X)."""
    about = program.predicates[predicate]
    args = tuple(Var(f"#in{i}") if given else Var(f"_#{i}") for i, given in enumerate(mode))
    call = Call(predicate, args[: about.arity])
    for cases, columns in _declared(program, about):
        if not (columns := [i for i in columns if mode[i]]):
            continue
        coverage = _Coverage(program, about, cases, columns)
        for head, uncovered in coverage.gaps(call, mode):
            yield Clause(head, (*uncovered, Not((head,))), about.origin, unknown_by="gap")


def _declared(program: Program, about: Predicate) -> Iterator[tuple[Cases, list[int]]]:
    for cases in program.cases:
        if about.name in cases.predicates:
            yield cases, columns_of(program, cases, about)
    # A walk's helper is derived whole, so it has no gap unless a user has changed it.
    changed = about.origin.place.file == DERIVED and about.name in program.touched
    walk = program.walks.get(about.name.partition("__")[0] if changed else about.name)
    if walk and way(walk) == "every":
        cases = Cases((about.name,), (), walk.origin)
        yield cases, columns_of(program, cases, about) if changed else [column(walk, *WAYS) or 0]


@dataclass(frozen=True)
class _Coverage:
    program: Program
    about: Predicate
    cases: Cases
    columns: list[int]

    def gaps(self, call: Call, mode: Mode) -> Iterator[tuple[Call, list[Literal]]]:
        """Each form of call that may be a gap, with what says that no clause is for it."""
        program, about = self.program, self.about
        if not about.library or about.origin.place.file == DERIVED:
            yield call, [Not(case, grouped=True) for case in self.own_cases(call, mode)]
            return
        if not any(added(program, sort) for sort in program.sorts.within(*self.sorts)):
            return
        for at, path, pattern, constructor in self.new_forms():
            head = replace(call, args=(*call.args[:at], pattern, *call.args[at + 1 :]))
            if self.cases.outermost:
                tests = None if self.speaks_of(constructor) else []
            else:
                tests = self.tests(head, at, path)
            if tests is not None:
                yield head, tests

    @property
    def sorts(self) -> list[Shape]:
        return [sort for i in self.columns if (sort := self.about.sorts[i])]

    def own_cases(self, call: Call, mode: Mode) -> Iterator[tuple[Literal, ...]]:
        """A clause is for the values that its head matches and its tests of them let through."""
        values = [call.args[i] for i in self.columns]
        for about, columns in self.members():
            for head, body in _clauses(self.program, about.name):
                given = inputs(head.args, mode) if about is self.about else head.args
                patterns, steps = [head.args[i] for i in columns], in_mode(body, names(*given))
                if steps is None or len(patterns) != len(values) or self.circles(patterns, steps):
                    continue
                tests = self.guards(patterns, steps)
                if self.cases.outermost:
                    patterns = [_outermost(each, f"#top{i}") for i, each in enumerate(patterns)]
                    tests = [x for x in tests if names(*all_patterns([x])) <= names(*patterns)]
                yield (Comparison("=", listed(patterns), listed(values)), *tests)

    def members(self) -> Iterator[tuple[Predicate, list[int]]]:
        """The predicates whose clauses count as cases, with their columns."""
        yield self.about, self.columns
        for name in self.cases.predicates if self.cases.topic else ():
            if (other := self.program.predicates[name]) is not self.about:
                yield other, columns_of(self.program, self.cases, other)

    def circles(self, patterns: Sequence[Pattern], body: Iterable[Literal]) -> bool:
        """Whether a clause only passes any value on to its own predicate, as subsumption does."""
        return all(isinstance(each, Var) for each in patterns) and any(
            [call.args[i] for i in columns] == list(patterns)
            for about, columns in self.members()
            for call, _ in calls(body)
            if call.predicate == about.name
        )

    def guards(self, patterns: Sequence[Pattern], body: Iterable[Literal]) -> list[Literal]:
        """The premises that test these values alone, and are no part of the recursion."""
        program, known = self.program, names(*patterns)
        above, found = program.above([self.about.name]), list[Literal]()
        for literal in body:
            used = {name for name in names(*all_patterns([literal])) if name[0] != "_"}
            matches = any(any(_equated([literal], Var(name))) for name in known)
            if isinstance(literal, Given | Aggregate) or not used & known:
                continue
            if any(call.predicate in above for call, _ in calls([literal])):
                continue
            if (used <= known or matches) and _runs(program, literal, known):
                found.append(literal)
        return found

    def new_forms(self) -> list[tuple[int, Path, Pattern, Shape]]:
        """Each added constructor, wherever the library's clauses name one of the old."""
        program, about = self.program, self.about
        shipped = [
            clause.head.args
            for clause in program.definitions.get(about.name, ())
            if derives(clause) and program.shipped(clause.origin) and not clause.subject
        ]
        found = [
            (at, *form)
            for at, sort in zip(self.columns, self.sorts, strict=True)
            for args in shipped
            for form in _other_forms(program, args[at], sort, ())
        ]
        if about.name in program.touched:  # the general clause may be gone, as from a table
            for at, sort in zip(self.columns, self.sorts, strict=True):
                found += [(at, (), _blank(each, ()), each) for each in added(program, sort)]
        return list(dict.fromkeys(found))

    def tests(self, head: Call, at: int, path: Path) -> list[Literal] | None:
        """That none of the cases for this form is for the value in hand. None if one always is."""
        tests, values = list[Literal](), [head.args[i] for i in self.columns]
        position = self.columns.index(at)
        for patterns, guards in self.written(position):
            inner = _at(patterns[position], path)
            if not (guards or (inner and opened(inner))):
                continue  # it says nothing of this constructor in particular
            if (same := unifier(zip(values, patterns, strict=True))) is None:
                continue
            if not guards and same.keys().isdisjoint(names(*values)):
                return None
            case = (Comparison("=", listed(patterns), listed(values)), *guards)
            tests.append(Not(case, grouped=True))
        return tests

    def written(self, position: int) -> Iterator[tuple[list[Pattern], list[Literal]]]:
        """The cases that are not the library's: patterns, and the tests of a mere variable."""
        for about, columns in self.members():
            if len(columns) == len(self.columns):
                yield from self.cases_in(about.name, columns, position, {about.name})

    def cases_in(
        self, name: str, columns: list[int], position: int, seen: set[str]
    ) -> Iterator[tuple[list[Pattern], list[Literal]]]:
        program = self.program
        for head, body in _clauses(program, name, shipped=False):
            patterns = [head.args[i] for i in columns]
            if not isinstance(subject := patterns[position], Var):
                yield patterns, []
            elif guards := self.guards([subject], body):
                yield patterns, guards
            else:  # it may hand the value to a predicate of the user's, which goes by cases
                for call, _ in calls(body):
                    callee = program.predicates[call.predicate]
                    if callee.library or callee.name in seen or not {*patterns} <= {*call.args}:
                        continue
                    passed = [call.args.index(each) for each in patterns]
                    yield from self.cases_in(callee.name, passed, position, seen | {callee.name})

    def speaks_of(self, constructor: Shape) -> bool:
        """Whether a user's clause takes a value with this constructor outermost."""
        pending = [(about.name, i) for about, columns in self.members() for i in columns]
        for name, at in pending:
            for head, body in self.program.written(name):
                subject = head.args[at]
                same = [subject, *(_equated(body, subject) if isinstance(subject, Var) else ())]
                if any(is_made_by(each, constructor) for each in same):
                    return True
                for call, _ in calls(body) if isinstance(subject, Var) else ():
                    if subject in call.args and not self.program.predicates[call.predicate].library:
                        passed = (call.predicate, call.args.index(subject))
                        pending += [passed] * (passed not in pending)
        return False


def _clauses(
    program: Program, name: str, shipped: bool = True
) -> Iterator[tuple[Call, tuple[Literal, ...]]]:
    """Heads and bodies, with arithmetic apart. A derived clause is for all that it matches."""
    for clause in filter(derives, program.definitions.get(name, ())):
        if clause.subject:
            yield clause.head, ()
        elif shipped or not program.shipped(clause.origin):
            yield flatten_arithmetic(clause.head, clause.body, "#case")
    for fact in program.facts.get(name, ()):
        yield Call(name, tuple(map(Const, fact))), ()


def _runs(program: Program, literal: Literal, known: set[str]) -> bool:
    try:
        check_body(program, (literal,), known, known)
    except InputError:
        return False
    return True


def _equated(body: Iterable[Literal], variable: Var) -> Iterator[Pattern]:
    for each in body:
        if isinstance(each, Comparison) and each.operator == "=":
            yield from [each.right] * (each.left == variable)
            yield from [each.left] * (each.right == variable)


def _other_forms(
    program: Program, pattern: Pattern, sort: Shape, path: Path
) -> Iterator[tuple[Path, Pattern, Shape]]:
    """A pattern with a new constructor for one of its own, and variables beside the way there."""
    top = opened(pattern)
    if not (top and (old := program.sorts.constructor(sort, top.functor, len(top.args)))):
        return
    if not program.sorts.collection(sort) and not is_own(program, sort):
        yield from ((path, _blank(each, path), each) for each in added(program, sort))
    blank = _blank(old, path)
    for i, (arg, field) in enumerate(zip(top.args, old.args, strict=True)):
        for at, form, constructor in _other_forms(program, arg, field.bare, (*path, i)):
            args = (*blank.args[:i], form, *blank.args[i + 1 :])
            yield at, replace(blank, args=args), constructor


def _blank(constructor: Shape, path: Path) -> Apply:
    fields = range(len(constructor.args))
    return Apply(constructor.name, tuple(Var(f"#at{(*path, i)}") for i in fields))


def _outermost(pattern: Pattern, prefix: str) -> Pattern:
    if not (top := opened(pattern)):
        return pattern
    return Apply(top.functor, tuple(Var(f"{prefix}.{i}") for i in range(len(top.args))))


def _at(pattern: Pattern | None, path: Path) -> Pattern | None:
    for i in path:
        top = pattern and opened(pattern)
        pattern = top.args[i] if top and i < len(top.args) else None
    return pattern


def warnings(program: Program, sorts: Iterable[Sort]) -> Iterator[str]:
    """One warning, on those constructors of these declarations that a topic leaves out."""
    found: dict[str, list[Shape]] = {}
    for sort in sorts:
        for constructor in (c for c in added(program, Shape(sort.name)) if c in sort.alternatives):
            if topics := list(_left_out(program, Shape(sort.name), constructor)):
                found.setdefault(", ".join(topics), []).append(constructor)
    if found:
        named = "; ".join(f"{', '.join(c.name for c in cs)} ({what})" for what, cs in found.items())
        message = f"warning: the rules leave out {named}, so questions that meet this are unknown"
        yield located(message, next(iter(found.values()))[0].place)


def _left_out(program: Program, sort: Shape, constructor: Shape) -> Iterator[str]:
    def speaks(cases: Cases) -> bool:
        about = program.predicates[cases.predicates[0]]
        columns = columns_of(program, cases, about)
        general = any(
            _is_general(inputs(head.args, about.modes[-1])) and not any(calls(body))
            for head, body in _clauses(program, about.name)
        )
        return general or _Coverage(program, about, cases, columns).speaks_of(constructor)

    for cases in sorted(program.cases, key=lambda each: bool(each.provided)):
        about = program.predicates[cases.predicates[0]]
        if cases.topic and any(about.sorts[i] == sort for i in columns_of(program, cases, about)):
            needed = not cases.provided or speaks(Cases((cases.provided,), (), cases.origin))
            if needed and not speaks(cases):
                yield cases.topic


def _is_general(patterns: Sequence[Pattern]) -> bool:
    return len({each for each in patterns if isinstance(each, Var)}) == len(patterns)
