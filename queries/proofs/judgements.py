"""A predicate as a judgement: what its columns are for, and which premises are judgements."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

from ...kb.graphs import reachable
from ...kb.planning.plan import Rule
from ...kb.program.notation import signature_for_figures
from ...kb.program.patterns import all_patterns, names
from ...kb.program.program import Predicate, Program
from ...loader.datalog.sorts import BOUND, BUILT_IN
from ...loader.datalog.syntax import Apply, Call, Literal, Notation, Pattern, Shape
from ...loader.notation.declared.forms import Form
from ...loader.notation.declared.signature import ANY, JUDGEMENT, Signature
from ...loader.notation.declared.templates import Slot
from .contexts import Column, Context, entry_of, pushed_at_binders
from .folding import Folding

TURNSTILES = "⊢⊩⊨▷"


@dataclass(frozen=True)
class Columns:
    """A judgement's columns, by the `names` that its notation gives them.

    It is about its `subject`. The `environments` are the lists before a turnstile, and those that
    rules extend under binders. The `type` stands after a colon. Environments that are no
    `contexts` may be `stacks`, which grow at their heads and so are written from their ends.
    """

    names: tuple[str, ...]
    subject: int | None = None
    type: int | None = None
    environments: tuple[int, ...] = ()
    contexts: Mapping[int, Context] = field(default_factory=dict)
    stacks: tuple[int, ...] = ()
    form: Form | None = None

    @property
    def opening(self) -> int | None:
        """The environment that the notation starts with, if it has only that one."""
        first = self.form and self.form.unicode[0]
        alone = isinstance(first, Slot) and self.environments == (first.field,)
        return self.environments[0] if alone else None


def notation_of(program: Program, predicate: Predicate) -> Notation | None:
    """A constructor may have a predicate's name, and then the notation is the constructor's."""
    own = [each for each in program.notations if program.resolve(each.name) == predicate.name]
    own = [each for each in own if not any(program.signature.adding(each.name, len(each.fields)))]
    return own[-1] if own else program.papers_notation.get(predicate.name)


def generic_name(call: Call) -> str:
    """Its predicate's name, without the sorts that the compiler has added to it."""
    return call.predicate.partition("__")[0]


def signature_with(program: Program, predicate: Predicate) -> Signature:
    """One that has this predicate's notation, even if it is the library's."""
    known = (predicate.written, predicate.arity) in program.signature.of(JUDGEMENT)
    return program.signature if known else signature_for_figures(program, predicate.name)


@dataclass(frozen=True)
class Inferring(Folding):
    """A derivation by the predicate `main`, as a paper would print it.

    Other judgements have derivations of their own, and the remaining premises are side conditions.
    Those that only look a variable up, or shift or join contexts, are left out.
    """

    main: Predicate
    conditions: ClassVar[bool] = True
    repeats: ClassVar[int] = 20_000
    _columns: dict[str, Columns] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def judgements(self) -> dict[str, Predicate]:
        """Those with a notation, those that lead to one, and those with the columns of `main`."""
        program, main = self.program, self.main
        reached = [program.predicates[name] for name in reachable(program.uses, [main.name])]
        reached = [each for each in reached if main.library or not each.library]
        notated = [
            each.name
            for each in reached
            if notation_of(program, each) and self._subjects(each)
            if not (each.library and each.origin.place.file in program.bookkeeping)
        ]
        leading = program.above([main.name, *notated])
        chosen = [each for each in reached if each.name in leading or each.sorts == main.sorts]
        chosen = [each for each in chosen if not each.stands_for]
        return {each.name: each for each in sorted(chosen, key=lambda each: each.name)}

    def unfolds(self, rule: Rule, call: Call) -> bool:
        judged = call.predicate in self.judgements or self.program.is_each(call)
        return super().unfolds(rule, call) and (self.full or judged)

    def shows(self, rule: Rule, literal: Literal) -> bool:
        shown = super().shows(rule, literal)
        if self.full or not shown or self.program.is_each(literal):
            return shown
        if not isinstance(literal, Call):
            used = names(*all_patterns([literal]))
            return not used or not used <= set(_indices(rule.head.args))
        return literal.predicate in self.judgements or not self._is_plumbing(literal, rule)

    def explains(self, rule: Rule, literal: Literal) -> bool:
        return self.shows(rule, literal)

    def _is_plumbing(self, call: Call, rule: Rule) -> bool:
        """Whether it shifts or guesses, or has one of the rule's environments."""
        calls = [rule.clause.head] if rule.clause else []
        calls += [each.literal for each in rule.premises if isinstance(each.literal, Call)]
        contexts = [each.args[at] for each in calls for at in self.of(each.predicate).environments]
        columns = zip(call.args, self.program.predicates[call.predicate].sorts, strict=True)
        lists = [arg for arg, sort in columns if sort and self.program.sorts.collection(sort)]
        about = self.program.predicates[call.predicate]
        routine = generic_name(call) == "shift" or (about.library and about.written == "any")
        return routine or bool(names(*contexts) & names(*lists))

    def of(self, name: str) -> Columns:
        if name not in self._columns:
            predicate = self.program.predicates[name]
            plain = Columns(tuple(f"X{number + 1}" for number in range(predicate.arity)))
            known = name in self.judgements
            self._columns[name] = self._read(predicate, plain) if known else plain
        return self._columns[name]

    def _read(self, predicate: Predicate, columns: Columns) -> Columns:
        sorts, order = self.program.sorts, list(range(predicate.arity))
        before: list[int] = []
        if notation := notation_of(self.program, predicate):
            key = (predicate.written, predicate.arity)
            form = signature_with(self.program, predicate).of(JUDGEMENT)[key].form
            assert form
            order, typed = [], None
            for piece in (each for each in form.unicode if each != " "):
                if isinstance(piece, Slot):
                    order.append(piece.field)
                elif not before and (piece[0] in TURNSTILES or piece.startswith("|-")):
                    before = order[:]
                elif piece == ":":
                    typed = len(order)
            named = tuple(each[-1] for each in notation.fields)
            type = order[typed] if typed is not None and typed < len(order) else None
            columns = Columns(named, type=type, form=form)
        subjects = sorted(self._subjects(predicate), key=lambda at: (at in before, order.index(at)))
        subject = next(iter(subjects), None)
        lists = [at for at in order if (sort := predicate.sorts[at]) and sorts.collection(sort)]
        found = {at: self._context(predicate, at, at in before, subject) for at in lists}
        contexts = {at: each for at, each in found.items() if each and each.binds}
        return replace(
            columns,
            subject=subject,
            environments=tuple(at for at in lists if at in before or at in contexts),
            contexts=contexts,
            stacks=tuple(at for at, each in found.items() if each and not each.binds),
        )

    def item_of(self, name: str) -> Shape | None:
        """The sort of what stands between commas, if a judgement opens with a plain collection."""
        columns, sorts = self.of(name), self.program.sorts
        if columns.opening is None or columns.opening in columns.contexts:
            return None
        whole = sorts.collection(self.program.predicates[name].sorts[columns.opening] or ANY)
        plain = (
            whole
            and whole.name not in ("additive", "telescope")
            and not sorts.collection(whole.args[0])
        )
        return whole.args[0] if whole and plain else None

    def _subjects(self, predicate: Predicate) -> list[int]:
        """The columns that could be what it is about, with those that every mode is given first."""
        sorts = self.program.sorts
        fitting = [
            at
            for at, sort in enumerate(predicate.sorts)
            if sort and sort.name not in BUILT_IN and not sorts.collection(sort)
        ]
        given = [at for at in fitting if all(mode[at] for mode in predicate.modes)]
        trees = [at for at in given or fitting if self._has_parts(predicate.sorts[at])]
        return trees or given or fitting

    def _has_parts(self, sort: Shape | None) -> bool:
        return bool(sort) and any(each.args for each in self.program.sorts.constructors(sort))

    @cached_property
    def _pushed(self) -> dict[Column, Context]:
        return pushed_at_binders(self.program, list(self.judgements.values()))

    def _context(
        self, predicate: Predicate, at: int, before: bool, subject: int | None
    ) -> Context | None:
        sorts, sort = self.program.sorts, predicate.sorts[at]
        if not (entry := entry_of(sorts, sort)):
            return None
        if own := self._pushed.get((predicate.name, at)):
            return own
        # A judgement that goes under no binder has its context from one that does.
        first = not notation_of(self.program, predicate) and predicate.sorts.index(sort) == at
        if first and predicate is not self.main:
            shared = self.of(self.main.name).contexts.values()
            return next((each for each in shared if each.entry == entry), None)
        shared = [each for each in self._pushed.values() if each.entry == entry]
        if shared or not before:
            return shared[0] if shared and before else None
        about = None if subject is None else predicate.sorts[subject]
        by_index = Shape("string") not in (f for c in sorts.constructors(entry) for f in c.args)
        if about and by_index and sorts.has_variables(about):
            return Context(entry, {None: about.name}, shifted=True, pushed=False)
        return None


def _indices(patterns: Iterable[Pattern]) -> Iterator[str]:
    """The variables that stand for de Bruijn indices."""
    for each in patterns:
        if isinstance(each, Apply):
            yield from names(*each.args) if each.functor == BOUND.name else _indices(each.args)
