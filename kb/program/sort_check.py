"""Checking arities and sorts. Quotes are read here, since a quote's sort says how to read it."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ...loader import Printer, Reader
from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Quote,
    Shape,
    Var,
    Walked,
)
from ...loader.errors import InputError, Place, suggestion
from ...loader.notation.one_form import in_one_form
from ...loader.notation.reading.quotes import Quotes
from ...loader.values import CONS, Value
from .patterns import rebuilt
from .program import Program
from .sorts import (
    ANY,
    INT,
    LIST_OF_ANY,
    STRING,
    admitted,
    agree,
    alike,
    declared_sorts,
    inhabits,
    item_of,
    parts,
)
from .spellings import unhyphenated
from .unification import is_made_by, opened

_CELL = Shape(CONS, (ANY, ANY))


@dataclass
class SortCheck:
    """The check of one clause, law or goal. `sorts` collects what its variables must be."""

    program: Program
    reader: Reader
    goal: bool = False
    sorts: dict[str, Shape] = field(default_factory=dict)
    hints: dict[str, Shape] = field(default_factory=dict)  # from undeclared predicates
    keeps_order: bool = False  # so its multisets may be treated as the lists that they are

    def sort_of(self, pattern: Pattern) -> Shape | None:
        if isinstance(pattern, Var):
            sort, hint = self.sorts.get(pattern.name), self.hints.get(pattern.name)
            return (hint or sort) if sort in (None, LIST_OF_ANY) else sort
        return None

    def body(self, body: tuple[Literal, ...]) -> tuple[Literal, ...]:
        # Calls first: they give the sorts by which `X = {...}` is read.
        called = [self.call(each) if isinstance(each, Call) else each for each in body]
        called = [self.each(each) if isinstance(each, Each) else each for each in called]
        for call in (each for each in called if isinstance(each, Call)):
            for arg, sort in alike(self.program, call, self.sort_of):
                if isinstance(arg, Var) and self.hints.get(arg.name) in (None, LIST_OF_ANY):
                    self.hints[arg.name] = sort
        return tuple(map(self.other, called))

    def each(self, each: Each) -> Each:
        """A collection tells its items' sort, or else they tell its own."""
        program, inner = self.program, self.local()
        known = [self.sort_of(walk.whole) for walk in each.walks]
        items: list[Pattern] = []
        for walk, sort in zip(each.walks, known, strict=True):
            declared = isinstance(walk.whole, Var) and self.sorts.get(walk.whole.name)
            if declared and program.sorts.get(declared.name) != ():
                if not program.sorts.collection(declared):
                    message = f"each walks lists and multisets, but this is of sort {declared}"
                    raise InputError(f"wrong sort: {message}", walk.whole.place)
                if item := item_of(program, declared):
                    items.append(inner.pattern(walk.item, item, "an item here"))
                    continue
            items.append(walk.item)
            if isinstance(walk.item, Var):
                inner.hinted(walk.item, item_of(program, sort))
        body = inner.body(each.body)
        kinds = [sort and program.sorts.collection(sort) for sort in known]
        # What nothing declares has no order if the others have none, or it would take every one.
        unordered = any(kind and program.sorts.is_ordered(kind) for kind in kinds)
        walks: list[Walked] = []
        for walk, item, sort, kind in zip(each.walks, items, known, kinds, strict=True):
            if not (
                isinstance(walk.whole, Var) and item_of(program, self.sorts.get(walk.whole.name))
            ):
                item = inner.hinted(item, item_of(program, sort))
                name = kind.name if kind else "multiset" if unordered else "list"
                told = inner.sorts.get(item.name) if isinstance(item, Var) else None
                sort = Shape(name, (told or ANY,))
                if isinstance(walk.whole, Var):
                    self.hints[walk.whole.name] = Shape(name, (inner.sort_of(item) or ANY,))
            walks.append(Walked(item, self.pattern(walk.whole, sort, "what this each walks"), sort))
        return Each(tuple(walks), body, each.place)

    def call(self, call: Call) -> Call:
        predicate = self.program.predicates[call.predicate]
        if len(call.args) != predicate.arity:
            public = predicate.library and predicate.open
            hint = f"; {predicate.written} is a public predicate of the library" * public
            raise InputError(
                f"wrong arity: {predicate.written} takes {predicate.arity} "
                f"argument{'s' * (predicate.arity != 1)}, not {len(call.args)} "
                f"(see {predicate.origin.place}){hint}",
                call.place,
            )
        args = []
        for number, (arg, sort) in enumerate(zip(call.args, predicate.sorts, strict=True), 1):
            if predicate.declared:
                args.append(self.pattern(arg, sort, f"argument {number} of {predicate.written}"))
            else:
                args.append(self.hinted(arg, sort))
        return replace(call, args=tuple(args), proof=call.proof and self.hinted(call.proof, None))

    def other(self, literal: Literal) -> Literal:
        match literal:
            case Comparison(_, left, right):
                return replace(
                    literal,
                    left=self.hinted(left, self.sort_of(right)),
                    right=self.hinted(right, self.sort_of(left)),
                )
            case Not(body):
                return replace(literal, body=self.local().body(body))
            case Aggregate(result, function, terms, body, place):
                inner = self.local()
                body = inner.body(body)
                terms = tuple(inner.hinted(term, None) for term in terms)
                sort = INT if function in ("count", "sum") else inner.sort_of(terms[0])
                return Aggregate(self.hinted(result, sort), function, terms, body, place)
            case Call() | Given() | Each():
                return literal

    def given(self, body: Iterable[Literal], values: Mapping[str, Value]) -> dict[str, Value]:
        """A goal's values from Python, checked and in their one form."""
        formed: dict[str, Value] = {}
        for name, value in values.items():
            guessed = self.pattern(Const(value), None, name)
            formed[name] = guessed.value if isinstance(guessed, Const) else value
        for variable, sort in declared_sorts(self.program, body):
            if (name := variable.name) in formed:
                formed[name] = admitted(self.program, formed[name], sort, name)
        return formed

    def local(self) -> "SortCheck":
        return replace(self, sorts=dict(self.sorts), hints=dict(self.hints))

    def hinted(self, pattern: Pattern, hint: Shape | None) -> Pattern:
        """A pattern whose sort nothing declares: the hint helps, and is never an error."""
        if hint and isinstance(pattern, Var):
            self.hints.setdefault(pattern.name, hint)
        if hint and isinstance(pattern, Quote):
            with suppress(InputError):
                return self.pattern(pattern, hint, "")
        elif hint and self.program.sorts.holds_ordered(hint):
            with suppress(InputError):
                return self.local().pattern(pattern, hint, "")
        return self.pattern(pattern, None, "")

    def owner(self, pattern: Pattern) -> Shape | None:
        """The one sort with this constructor, if that says that a list in it is a multiset."""
        program, top = self.program, opened(pattern)
        if self.keeps_order or not (top and top.args):
            return None
        owners = program.sorts.owners(top.functor, len(top.args))
        if len(owners) != 1 or not program.sorts.holds_ordered(sort := owners[0]):
            return None
        if not any(map(program.shipped, program.sort_origins[sort.name])):
            return sort
        # Plain Datalog may use a name of the library's, so some field has to show what is meant.
        telling = any(opened(arg) and not is_made_by(arg, _CELL) for arg in top.args)
        return sort if telling and sort.name in program.open_sorts else None

    def pattern(self, pattern: Pattern, sort: Shape | None, role: str) -> Pattern:
        if sort and sort.name == "any":
            sort = None
        if not sort and (owner := self.owner(pattern)):
            with suppress(InputError):
                return self.local().pattern(pattern, owner, role)

        def wrong(found: str, place: Place | None) -> InputError:
            return InputError(f"wrong sort: {role} is of sort {sort}, but {found}", place)

        match pattern := unhyphenated(self.program, pattern):
            case Var(name, place):
                known = self.sorts.setdefault(name, sort) if sort else None
                if sort and known and not agree(self.program, known, sort):
                    raise wrong(f"{name} is of sort {known}", place)
                if sort and known == LIST_OF_ANY:
                    self.sorts[name] = sort
                return pattern
            case Quote(text, place):
                read = Quotes(self.reader, self.goal).pattern(pattern, sort)
                if not isinstance(read, Const):
                    return self.pattern(read, sort, role)
                if not (
                    (sort and sort.name in self.reader.signature.literal)
                    or inhabits(self.program, read.value, sort)
                ):
                    raise wrong(f"{{{text}}} is not", place)
                return read
            case Const(value, place):
                if not inhabits(self.program, value, sort):
                    raise wrong(f"{Printer(ascii=True).value(value)} is not", place)
                return self.in_one_form(pattern, sort)
            case Operation(operator, left, right, place):
                result, operand = (STRING, None) if operator == "++" else (INT, INT)
                if sort and not agree(self.program, result, sort):
                    raise wrong(f"{operator} gives {result}", place)
                left, right = (
                    self.pattern(
                        side, operand, f"arithmetic needs numbers: an operand of {operator}"
                    )
                    for side in (left, right)
                )
                return Operation(operator, left, right, place)
            case Apply(functor, args, place):
                try:
                    sorts = parts(self.program, sort, functor, len(args))
                except LookupError:
                    known = [s.name for s in self.program.sorts.get(sort.name if sort else "", ())]
                    name = "a list" if functor == CONS else functor + f"/{len(args)}" * bool(args)
                    hint = suggestion(functor, known)
                    if not (hint or args):
                        quoted = f"write {{{functor}}}; " * bool(
                            sort and sort.name in self.reader.signature.literal
                        )
                        hint = f"; {quoted}a variable starts with a capital"
                    raise wrong(f"{name} is not{hint}", place) from None
                inside = f"part of {role.removeprefix('part of ')}"
                args = tuple(self.pattern(a, s, inside) for a, s in zip(args, sorts, strict=True))
                ordered = sort and functor == CONS and self.program.sorts.is_ordered(sort)
                kind = sort and ordered and self.program.sorts.collection(sort)
                whole = rebuilt(replace(pattern, collection=kind or None), args)
                if isinstance(whole, Const):
                    return self.in_one_form(whole, sort) if ordered else whole
                return replace(whole, collection=None) if self.keeps_order else whole

    def in_one_form(self, constant: Const, sort: Shape | None) -> Const:
        if not (sort and self.program.sorts.holds_ordered(sort)):
            return constant
        return replace(constant, value=in_one_form(self.program.sorts, constant.value, sort))
