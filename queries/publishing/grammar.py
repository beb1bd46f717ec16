"""Sorts, environments, contexts and classes of values, as the productions of one grammar."""

from collections.abc import Iterable, Mapping, Sequence

from ...kb.program.patterns import variables
from ...kb.program.program import Predicate, Program, derives
from ...kb.program.scoping.sorting import VARIABLE
from ...kb.program.scoping.splitting import is_context
from ...loader.datalog.sorts import BOUND, FREE, unframed
from ...loader.datalog.syntax import (
    EXTENDED,
    SUMMED,
    Apply,
    Call,
    Clause,
    Const,
    Literal,
    Pattern,
    Shape,
    Var,
)
from ...loader.values import CONS
from ..drawing.figures.figure import Production
from ..drawing.figures.literals import metavariable, subscripted
from ..drawing.formulas import COMMA, Formula, Token, joined, name
from .forms import Forms
from .indexed import with_dots
from .indices import named
from .metavariables import Kind, describe, variables_of
from .setter import Setter
from .statement import Statement


def only_tells_the_sort(program: Program, predicate: str) -> bool:
    """Whether it is one of the library's guards that a grammar says with a letter."""
    about = program.predicates.get(predicate)
    return bool(about and about.library) and predicate in (VARIABLE, *program.sorts)


def is_a_class(program: Program, about: Predicate) -> bool:
    """Whether it picks out some values of a sort, as `value` does."""
    sort = about.sorts[0] if about.arity == 1 and about.declared and not about.library else None
    return bool(sort and program.sorts.constructors(sort) and not program.sorts.collection(sort))


def is_a_grammar(program: Program, about: Predicate, clauses: Sequence[Clause]) -> bool:
    """A context is. So is a class of values whose rules have no names, or that has letters."""
    if is_context(program, about.name):
        return True
    if not is_a_class(program, about):
        return False
    if any(each.of.name == about.name for each in program.metavariables):
        return True
    notated = any(each.name == about.written for each in program.notations)
    return not notated and all(not each.name and _only_guards(each) for each in clauses)


def _only_guards(clause: Clause) -> bool:
    written = clause.written or clause
    return all(
        isinstance(each, Call) and len(each.args) == 1 and isinstance(each.args[0], Var)
        for each in written.body
    )


class Productions:
    """`about` has words for the kinds. Those that the productions mention are `mentioned`."""

    def __init__(self, setter: Setter, about: Mapping[str, str]) -> None:
        self.setter, self.about = setter, about
        self.program, self.letters, self.literals = setter.program, setter.letters, setter.literals
        self.mentioned: dict[Kind, None] = {}
        self._defined: set[Kind] = set()

    def line(self, kind: Kind, cases: Iterable[Formula] = (), about: str = "") -> Production:
        self._defined.add(kind)
        ascii = self.literals.style.ascii
        letters = joined((name(metavariable(it, ascii)) for it in self.letters.listed(kind)), COMMA)
        words = self.about.get(kind.name) if not kind.args else None
        return Production(letters, tuple(dict.fromkeys(cases)), words or about or describe(kind))

    def undefined(self) -> list[Production]:
        """Letters for the variables, the numbers and whatever else is defined elsewhere."""
        kinds = (kind for kind in self.mentioned if kind not in self._defined)
        return [self.line(kind) for kind in sorted(kinds, key=lambda kind: not kind.args)]

    def of_sort(self, sort: Shape, shapes: Sequence[Shape]) -> Production:
        """With dots first, if it has more than these."""
        sorts = self.program.sorts
        if sorts.collection(sort):
            return self.of_collection(sort)
        more = [(self.literals.sign("…"),)] * (len(shapes) < len(sorts.constructors(sort)))
        return self.line(sort, [*more, *(self._case(sort, shape) for shape in shapes)])

    def of_collection(self, sort: Shape) -> Production:
        sorts, literals = self.program.sorts, self.literals
        collection, taken = sorts.collection(sort), list[str]()
        assert collection
        rest, item = self._letter(sort, taken), collection.args[0]
        if self.program.signature.is_environment(sort):
            entries = [self._entry(each, [*taken]) for each in sorts.entries(sort)]
            cases = [Const(()), *(Apply(EXTENDED, (rest, each)) for each in entries)]
            if not sorts.is_telescope(sort):
                cases.append(Apply(SUMMED, (rest, self._letter(sort, taken))))
        elif collection.name == "list" and item in self.setter.contexts:
            naming = self.setter.naming(Statement((), ()))
            cases = [Const(()), Apply(CONS, (self._letter(item, taken), rest))]
            cases = [naming.environment(each, sort) for each in cases]
            return self.line(sort, (literals.pattern(each) for each in cases), "environment")
        else:
            cases = [self._items(item, taken)]
        return self.line(sort, (literals.pattern(each, sort) for each in cases))

    def of_class(self, about: Predicate, clauses: Sequence[Clause]) -> Production:
        return self.line(Shape(about.name), (self._member(each, about) for each in clauses))

    def of_guard(self, about: Predicate) -> Production:
        """For a class that is a judgement too, or whose rules are not shown."""
        rules = [*filter(derives, self.program.definitions.get(about.name, ()))]
        if rules and about.name not in self.program.facts and all(map(_only_guards, rules)):
            return self.of_class(about, rules)
        member = self._letter(about.sorts[0] or Shape("any"), [])
        case = self._provided(self.literals.pattern(member), [Call(about.name, (member,))])
        return self.line(Shape(about.name), [case])

    def _case(self, sort: Shape, shape: Shape) -> Formula:
        if shape in (BOUND, FREE):
            return self.literals.pattern(self._variable(sort))
        liked, taken = self._liked(shape.name, len(shape.args)), list[str]()
        fields = [self._field(field, taken, liked.get(at)) for at, field in enumerate(shape.args)]
        return self._shown(Apply(shape.name, tuple(fields)), sort)

    def _shown(self, pattern: Pattern, sort: Shape) -> Formula:
        pattern = self.setter.naming(Statement((), ())).pattern(pattern, sort, ())
        return self.literals.pattern(
            Forms(self.letters, self.literals).pattern(pattern, sort), sort
        )

    def _liked(self, constructor: str, arity: int) -> dict[int, str]:
        """The names that its notation gives its fields."""
        own = (n for n in self.program.notations if (n.name, len(n.fields)) == (constructor, arity))
        return {at: names[-1] for each in own for at, names in enumerate(each.fields)}

    def _field(self, field: Shape, taken: list[str], liked: str | None = None) -> Pattern:
        for each in self.program.sorts.binds(field):
            self.mentioned[variables_of(each)] = None
        sort = field.bare
        own = self.letters.used(sort)
        if sort.args and not (liked in own if sort.name == "list" else own):
            return self._items(sort.args[0], taken)
        return self._letter(sort, taken, liked)

    def _items(self, item: Shape, taken: list[str]) -> Pattern:
        letter, ascii = self._letter(item, taken).name, self.literals.style.ascii
        return with_dots(lambda index: Var(subscripted(letter, index, ascii)), "n", self.literals)

    def _letter(self, kind: Kind, taken: list[str], liked: str | None = None) -> Var:
        """As in any grammar, a letter may stand twice for two different things."""
        self.mentioned[self.letters.one_name(kind)] = None
        some = [each for each in self.letters.of(kind) if each in self.letters.listed(kind)]
        free = (each for each in (liked, *some) if each in some and each not in taken)
        taken.append(letter := next(free, None) or some[0])
        return Var(metavariable(letter, self.literals.style.ascii))

    def _variable(self, sort: Shape) -> Pattern:
        self.mentioned[variables_of(sort)] = None
        return named(self.letters.binder(sort, ()))

    def _entry(self, entry: Shape, taken: list[str]) -> Pattern:
        liked, (key, *fields) = self._liked(entry.name, len(entry.args)), entry.args
        rest = (self._field(each, taken, liked.get(at)) for at, each in enumerate(fields, 1))
        return Apply(entry.name, (self._variable(key), *rest))

    def _member(self, clause: Clause, about: Predicate) -> Formula:
        """Its variables get the letters of their classes, and any other premise follows it."""
        written, sort = self.setter.written(clause), about.sorts[0] or Shape("any")
        kinds = self.letters.guarded(written)
        guards = [each for each in written.premises if self._is_a_guard(each, kinds)]
        written = written.without(*guards)
        (head,) = written.conclusions
        assert isinstance(head, Call)
        own = list(variables(*head.args))
        if written.premises or len(own) > len(set(own)):
            new, taken = dict[Var, Pattern](), set[str]()
            for variable, kind in kinds.items():
                self.mentioned[self.letters.one_name(kind)] = None
                taken.add(fresh := self.letters.fresh(kind, taken))
                new[variable] = Var(fresh)
        else:
            liked, used = self._liked_in(head.args[0]), list[str]()
            new = {v: self._field(kinds.get(v, Shape("any")), used, liked.get(v)) for v in own}
        shown = self.setter.set_out(written.renamed(new))
        (head,) = shown.conclusions
        assert isinstance(head, Call)
        return self._provided(self.literals.pattern(head.args[0], sort), shown.premises)

    def _is_a_guard(self, premise: object, kinds: Mapping[Var, Kind]) -> bool:
        match premise:
            case Call(predicate, (Var(),)) if only_tells_the_sort(self.program, predicate):
                return True
            case Call(predicate, (Var() as variable,)):
                return kinds.get(variable) == Shape(predicate)
        return False

    def _liked_in(self, pattern: Pattern) -> dict[Pattern, str]:
        if not isinstance(pattern, Apply):
            return {}
        framed = any(
            map(
                self.program.sorts.filled,
                self.program.sorts.owners(pattern.functor, len(pattern.args)),
            )
        )
        constructor = unframed(pattern.functor)[0] if framed and pattern.args else pattern.functor
        liked = self._liked(constructor, len(pattern.args))
        return {pattern.args[at]: letter for at, letter in liked.items()}

    def _provided(self, case: Formula, conditions: Sequence[Literal]) -> Formula:
        if not conditions:
            return case
        return (*case, Token("other", "  if ", r"\;\text{ if }"), *self.literals.all(conditions))
