"""The knowledge base's predicates, for queries and clauses in pyDatalog's own syntax."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from typing import Any, cast

from pyDatalog import pyEngine, pyParser

from ..kb import Answers, KnowledgeBase
from ..kb.program.facts import is_name
from ..kb.program.program import Predicate
from ..loader import InputError, Struct, Value
from ..loader.datalog.syntax import Quote, Shape
from ..loader.errors import suggestion
from .drawing.style import why_unknown
from .result import hidden_by, or_default

_engine = cast(Any, pyEngine)
_numbers = count()


class Undecided(Exception):
    """A call has no complete answer. pyDatalog has only yes and no, so its query is stopped."""

    def __init__(self, call: str, answers: Answers) -> None:
        super().__init__(f"{call} is unknown: {why_unknown(answers.cut_by)}")
        self.answers = answers


def predicates(names: str, *, kb: KnowledgeBase | None = None, partial: bool = False) -> Any:  # noqa: ANN401
    """A pyDatalog term for each of some comma-separated names, as `create_terms` gives them.

    A call that a bound cuts raises `Undecided`. With `partial`, one that has some answers gives
    those, and warns through `kb.note`.
    """
    kb = or_default(kb)
    terms = []
    for name in names.replace(",", " ").split():
        known = kb.program.predicates
        if (predicate := known.get(kb.program.resolve(name))) is None:
            raise InputError(f"unknown predicate {name}{suggestion(name, known)}")
        # pyDatalog has one table of resolvers for the process, so each name must be new.
        unique = f"{name}_from_checkers{next(_numbers)}_"
        _engine.Python_resolvers[f"{unique}/{predicate.arity}"] = _Resolver(kb, predicate, partial)
        terms.append(_Term(unique, predicate))
    return terms[0] if len(terms) == 1 else tuple(terms)


class _Term(pyParser.Term):
    """Checks the arity, since in a clause pyDatalog takes an undefined predicate for false."""

    def __init__(self, name: str, predicate: Predicate) -> None:
        super().__init__(name)
        self.__dict__["_predicate"] = predicate

    def __call__(self, *args: object, **keywords: object) -> Any:  # noqa: ANN401
        predicate: Predicate = self.__dict__["_predicate"]
        if keywords or len(args) != predicate.arity:
            raise InputError(f"wrong arity: call {predicate.signature(predicate.modes[0])}")
        return super().__call__(*args)


@dataclass(frozen=True)
class _Resolver:
    kb: KnowledgeBase
    predicate: Predicate
    partial: bool

    def __call__(self, *terms: Any) -> Iterator[tuple[object, ...]]:  # noqa: ANN401
        variables = [f"Arg{number}" for number in range(1, len(terms) + 1)]
        readings: dict[str, list[Value]] = {}
        for number, (term, sort) in enumerate(zip(terms, self.predicate.sorts, strict=True)):
            if term.is_const():
                readings[variables[number]] = self._readings(term.id, sort)
            elif isinstance(term, _engine.Fresh_var):
                variables[number] = variables[[other.id for other in terms].index(term.id)]
            else:
                raise InputError(f"an argument of {self.predicate.written} is only partly known")
        goal = f"{self.predicate.written}({', '.join(variables)})"
        for values in product(*readings.values()):
            for answer in self._answers(goal, dict(zip(readings, values, strict=True))):
                # pyDatalog matches a repeated variable by identity.
                found = {name: _engine.Term_of(_native(value)) for name, value in answer.items()}
                yield tuple(found.get(v, term) for v, term in zip(variables, terms, strict=True))

    def _answers(self, goal: str, given: dict[str, Value]) -> Answers:
        answers = self.kb.ask(goal, **given)
        if not hidden_by(answers):
            return answers
        values = ", ".join(f"{name} = {value}" for name, value in given.items())
        undecided = Undecided(goal + f" with {values}" * bool(given), answers)
        if not (self.partial and answers):
            raise undecided
        self.kb.note(f"warning: {goal} may have more answers: {why_unknown(answers.cut_by)}")
        return answers

    def _readings(self, value: Value, sort: Shape | None) -> list[Value]:
        """pyDatalog has only strings, so the column's sort says what one stands for."""
        name = sort.name if sort else "any"
        if not isinstance(value, str) or name == "string":
            return [value]
        if name in self.kb.reader.signature.literal:
            return [self.kb.reader.quote(Quote(value), name)]
        constant: list[Value] = [Struct(value)] if is_name(value) else []
        open_sort = name == "any" or not self.kb.program.sorts.get(name, name == "symbol")
        return [*constant, value] if open_sort or not constant else constant


def _native(value: Value) -> Value:
    return value.name if isinstance(value, Struct) and not value.fields else value
