"""A rule as a figure, and a law as a figure or as a sentence."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from ...kb.program.patterns import all_patterns, map_patterns, outer_variables, variables
from ...kb.program.program import DERIVED, Predicate
from ...kb.program.scoping.sorting import Sorting
from ...loader import Value
from ...loader.datalog.syntax import (
    Call,
    Clause,
    Const,
    Each,
    Law,
    Literal,
    Not,
    Pattern,
    Shape,
    Var,
)
from ..drawing.figures.figure import Figure, Theorem
from ..drawing.figures.literals import Literals, metavariable
from ..drawing.formulas import COMMA, DOT, Formula, joined, text_of
from ..proofs.contexts import Context
from ..proofs.judgements import notation_of
from .forms import Forms
from .indexed import indexed
from .indices import Naming
from .look_ups import contexts_of
from .metavariables import Metavariables
from .statement import Statement, as_printed, statement_of

_SUBJECT = "\0"  # stands for the left side of an equation, to find the right side by


class Setter:
    """Sets some statements with the same letters, which the user's other rules have a say in.

    A premise of one of the `grammars` goes without saying, if its variable has their letter.
    What is `translated` is set as the engines get it.
    """

    def __init__(
        self,
        literals: Literals,
        shown: Iterable[Clause | Law] = (),
        classes: Collection[str] = (),
        grammars: Collection[str] = (),
        translated: bool = False,
    ) -> None:
        self.literals, self.program = literals, literals.program
        self.grammars, self.translated = grammars, translated
        self._shown, self._classes = list(shown), classes

    @cached_property
    def letters(self) -> Metavariables:
        program = self.program
        written = (*filter(program.is_written, program.clauses), *program.laws.values())
        others = {*program.library_files, DERIVED}
        own = (each for each in written if each.origin.place.file not in others)
        every = {each.origin: each for each in (*own, *self._shown)}.values()
        return Metavariables(program, map(self.written, every), self._classes)

    @cached_property
    def contexts(self) -> Mapping[Shape, Context]:
        return contexts_of(self.program)

    def written(self, each: Clause | Law) -> Statement:
        if self.translated:
            return statement_of(each)
        found = statement_of(each.written or each, each.origin.place.file in self.program.scoped)
        unused = (Var(name) for name in found.names if name[0] == "_" and "#" not in name)
        return found.renamed({v: Var(f"{v.name}#") for v in unused if found.uses(v) == 1})

    def naming(self, statement: Statement) -> Naming:
        return Naming(statement, self.letters, self.contexts, self.literals)

    def form(self, about: Predicate) -> Formula:
        """A judgement with a letter in each column: that of its notation, if it may stand there."""
        notation, taken = notation_of(self.program, about), list[str]()
        liked = (
            [names[-1] for names in notation.fields] if notation else columns_in_comment(about)[0]
        )
        for name, sort in zip(liked, about.sorts, strict=True):
            fits = name and name not in taken and self.letters.may_stand_for(name, sort)
            taken.append(
                name if fits else self.letters.fresh(sort, {*taken, *liked[len(taken) + 1 :]})
            )
        call = Call(about.name, tuple(map(Var, taken)))
        statement = self._spelt(Statement((), (call,)))
        look_up = None if self.translated else self.naming(statement).form_of_look_up()
        return look_up or self.literals.all(statement.conclusions)

    def rule(self, clause: Clause) -> Figure:
        statement = self.as_in_a_paper(self.written(clause))
        conclusion = self.literals.all(statement.conclusions)
        return self._figure(clause.name or "", statement.premises, conclusion)

    def law(self, law: Law) -> Figure:
        statement = self.as_in_a_paper(self.written(law), said=False)
        return self._figure(law.name, statement.premises, self._concluded(statement))

    def counterexample(
        self, law: Law, values: Mapping[str, Value], scopes: Mapping[str, Sequence[str]]
    ) -> Figure:
        """The law at these values, with its conclusion denied."""
        literals, statement = self.literals, statement_of(law.written or law)
        (sorting := Sorting(self.program)).learn(statement.literals)
        whole, inside = dict[Var, Pattern](), dict[Var, Pattern]()
        for name, value in values.items():
            whole[Var(name)] = inside[Var(name)] = Const(value)
            if scope := scopes.get(name):
                sort = sorting.of(Var(name))
                whole[Var(name)] = as_printed(literals.pattern(Const(value), sort, scope))
                listed = isinstance(value, tuple)
                inside[Var(name)] = (
                    whole[Var(name)] if listed else literals.enclosed(Const(value), sort, scope)
                )
        statement = self._spelt(_as_arguments(statement, whole).renamed(inside))
        sign = literals.sign
        denied = (sign("¬"), sign("("), *self._concluded(statement), sign(")"))
        return self._figure("", statement.premises, denied)

    def theorem(self, law: Law) -> Theorem:
        statement = self.as_in_a_paper(self.written(law))
        premises, conclusions = (
            _in_words(map(self.literals.literal, each))
            for each in (statement.premises, statement.conclusions)
        )
        opening = ("If ", *premises, ", then ") if premises else ()
        some = _in_words(map(self.literals.pattern, _existential(statement)))
        return Theorem(law.name, (*opening, *conclusions, *[" for some "] * bool(some), *some, "."))

    def as_in_a_paper(self, statement: Statement, said: bool = True) -> Statement:
        if self.translated:
            return self._spelt(statement)
        statement = statement.renamed(self.letters.renaming(statement, said))
        statement = statement.without(*filter(self._goes_without_saying, statement.premises))
        return self.set_out(statement)

    def set_out(self, statement: Statement) -> Statement:
        """With the letters that it has."""
        statement = indexed(self._spelt(statement), self.literals)
        if not statement.scoped:
            statement = self.naming(statement).statement()
        statement = statement.with_definitions_in_place()
        return self._inlined(Forms(self.letters, self.literals).statement(statement))

    def _goes_without_saying(self, premise: Literal) -> bool:
        match premise:
            case Call(predicate, (Var(name),)) if predicate in self.grammars:
                return self.letters.stands_for(name, Shape(predicate))
        return False

    def _spelt(self, statement: Statement) -> Statement:
        written, ascii = statement.names, self.literals.style.ascii
        spelt = {name: metavariable(name, ascii) for name in written}
        return statement.renamed({Var(n): Var(it) for n, it in spelt.items() if it not in written})

    def _inlined(self, statement: Statement) -> Statement:
        """`G = G1 + G2` is written in G's place, if G is used just once, as an argument."""
        for literal in statement.premises:
            for variable, meaning in self._equations(literal):
                others = statement.without(literal)
                calls = (each for each in others.literals if isinstance(each, Call))
                users = [each for each in calls if variable in each.args]
                if statement.uses(variable) == 2 and users and not any(self._equations(users[0])):
                    return self._inlined(others.renamed({variable: meaning}))
        return statement

    def _equations(self, literal: Literal) -> Iterator[tuple[Var, Pattern]]:
        """The variable that a bookkeeping call defines, and its definition as it is printed."""
        if isinstance(literal, Call) and self.literals.bookkeeping(literal):
            for at, arg in enumerate(literal.args):
                args = (*literal.args[:at], Var(_SUBJECT), *literal.args[at + 1 :])
                formula = self.literals.literal(replace(literal, args=args))
                if isinstance(arg, Var) and text_of(formula[:2]).replace(" ", "") == f"{_SUBJECT}=":
                    yield arg, as_printed(formula[2:])

    def _concluded(self, statement: Statement) -> Formula:
        literals = self.literals
        conclusion = literals.all(statement.conclusions)
        bound = joined(map(literals.pattern, _existential(statement)), COMMA)
        return (literals.sign("∃"), *bound, DOT, *conclusion) if bound else conclusion

    def _figure(self, name: str, body: Sequence[Literal], conclusion: Formula) -> Figure:
        premises = [each for each in body if self._is_judgement(each)]
        conditions = tuple(self.literals.literal(each) for each in body if each not in premises)
        above = tuple(Figure(self.literals.literal(each)) for each in premises)
        return Figure(conclusion, name, above, conditions)

    def _is_judgement(self, literal: Literal) -> bool:
        """The rest are side conditions: comparisons, aggregates and bookkeeping."""
        if isinstance(literal, Not):
            return any(map(self._is_judgement, literal.body))
        if isinstance(literal, Call):
            return not self.literals.bookkeeping(literal)
        return isinstance(literal, Each)


def _existential(statement: Statement) -> list[Var]:
    known = list(variables(*all_patterns(statement.premises)))
    stated = [each for each in statement.conclusions if not isinstance(each, Each)]
    return [v for v in outer_variables(stated) if v not in known and not v.anonymous]


def _in_words(formulas: Iterable[Formula]) -> list[str | Formula]:
    parts: list[str | Formula] = [part for each in formulas for part in (", ", each)][1:]
    return [*parts[:-2], " and ", parts[-1]] if len(parts) > 1 else parts


def _as_arguments(statement: Statement, new: Mapping[Var, Pattern]) -> Statement:
    """Only where a variable is a whole argument."""

    def whole(pattern: Pattern) -> Pattern:
        return new.get(pattern, pattern) if isinstance(pattern, Var) else pattern

    return statement.changed(lambda each: map_patterns([each], whole))


def columns_in_comment(about: Predicate) -> tuple[list[str], str]:
    """The names in a comment that opens with `p(T, U): `, and the rest of it."""
    found = re.match(rf"{re.escape(about.written)}\((.*?)\): *", about.origin.comment)
    names = re.findall(r"\b[A-Z]\w*", found[1]) if found else []
    if found and len(names) == about.arity:
        return names, about.origin.comment[found.end() :]
    return [""] * about.arity, about.origin.comment
