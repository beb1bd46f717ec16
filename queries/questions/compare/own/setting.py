"""What is compared: the two terms with their free names, the reduction, and the judgement."""

from __future__ import annotations

from dataclasses import dataclass

from .....kb import KnowledgeBase
from .....kb.generation.contexts import SUBJECT, Family
from .....kb.generation.values import Part, Values
from .....kb.program.derived.grammar import Grammar, Range
from .....kb.program.derived.reductions import Reduction, as_reduction, reduction
from .....kb.program.derived.signature import HOLE
from .....kb.program.program import Predicate
from .....loader import Bound, Free, InputError, Value
from .....loader.datalog.sorts import FREE, Sorts
from .....loader.datalog.syntax import Call, Const, Pattern, Shape, Var
from .....loader.errors import furthest, suggestion
from .....loader.notation.declared.signature import Constructor, Signature
from .... import roles
from ....proofs.judgements import notation_of
from ....runs.run import Stage
from ...derive.own.reading import rules_of


@dataclass(frozen=True)
class Setting:
    """The `signature` has free names in every sort with variables, for the contexts to bind."""

    kb: KnowledgeBase
    relation: Reduction
    family: Family
    signature: Signature
    left: Value
    right: Value
    at: Stage | None
    steps: bool


def setting_of(
    kb: KnowledgeBase,
    left: str | Value,
    right: str | Value,
    by: str | None,
    at: str | Value | None,
    steps: bool,
) -> Setting:
    relation, judgement = _relations(kb, by)
    whole, sorts = relation.subject, kb.program.sorts
    if not sorts.constructors(whole):
        name, place = relation.predicate.written, relation.predicate.origin.place
        raise InputError(f"{name} is on {whole}, which has no constructors to make contexts", place)
    signature = _with_names(kb.reader.signature, whole)
    hole, terms = _terms(kb, signature, whole, (left, right))
    names = _free_names(kb, hole, terms)
    if names and any(map(sorts.is_telescope, sorts.within(whole))):
        raise InputError(f"{names[0][0]} is free, and an environment inside a term cannot bind it")
    call, type = _judgement(kb, judgement, whole, at)
    is_open = not call and all(sorts.has_free_variables(sort) for _, sort in names)
    family = Family(whole, hole, names, is_open, call)
    return Setting(kb, relation, family, signature, terms[0], terms[1], type, steps)


def parts_of(kb: KnowledgeBase, value: Value, sort: Shape) -> list[Part]:
    return Values(Grammar(kb.program), Range(sort)).parts(value)


def _relations(kb: KnowledgeBase, by: str | None) -> tuple[Reduction, Predicate | None]:
    """`--by` names the reduction, or else the judgement to go with the declared one."""
    program, named = kb.program, roles.relation(kb, "reduction", by)
    judges = not as_reduction(program, named) and notation_of(program, named)
    if judges and roles.is_own(kb, "reduction"):
        return reduction(program, roles.relation(kb, "reduction").name), named
    declared = roles.relation(kb, "judgement") if roles.is_own(kb, "judgement") else None
    return reduction(program, named.name), declared


def _with_names(signature: Signature, whole: Shape) -> Signature:
    sorts = signature.sorts
    lacking = [sort for sort in sorts.variables_in(whole) if not sorts.has_free_variables(sort)]
    if not lacking:
        return signature
    wider = Sorts({**sorts, **{sort.name: (*sorts[sort.name], FREE) for sort in lacking}})
    added = (Constructor(sort, FREE.name, FREE.args, added=True) for sort in lacking)
    return type(signature)(wider, (*signature.constructors, *added))


def _terms(
    kb: KnowledgeBase, signature: Signature, whole: Shape, given: tuple[str | Value, ...]
) -> tuple[Shape, list[Value]]:
    """A machine's configurations do not nest, so the terms may be of a sort inside them."""
    sorts, reader = kb.program.sorts, kb.reader.under(signature)

    def nests(sort: Shape) -> bool:
        fields = (field for each in sorts.constructors(sort) for field in each.args)
        return not sorts.collection(sort) and sort in sorts.within(*fields)

    def read(term: str | Value, sort: Shape) -> Value:
        if not isinstance(term, str):
            return kb.admitted(term, sort, "a term to compare")
        return reader.term(term) if HOLE in sorts.constructors(sort) else reader.value(term, sort)

    inside = [] if nests(whole) else [sort for sort in sorts.within(whole) if nests(sort)]
    errors: list[InputError] = []
    for sort in (whole, *sorted(inside, key=lambda each: -len(sorts.within(each)))):
        try:
            return sort, [read(term, sort) for term in given]
        except InputError as error:
            errors.append(error)
    raise furthest(errors)


def _free_names(kb: KnowledgeBase, sort: Shape, terms: list[Value]) -> list[tuple[str, Shape]]:
    names: dict[str, Shape] = {}
    for _, value, inner, scope in (part for term in terms for part in parts_of(kb, term, sort)):
        if isinstance(value, Bound) and value.index >= scope.count(inner):
            raise InputError("a context binds variables by name, so give this loose index a name")
        if isinstance(value, Free) and names.setdefault(value.name, inner) != inner:
            both = f"of sort {names[value.name]} and one of sort {inner}"
            raise InputError(f"{value.name} stands for a variable {both}; use two names")
    for name, inner in names.items():
        if not kb.program.sorts.has_free_variables(inner):  # where it is more likely a slip
            if name[0].isupper():
                raise InputError(f"{name} is not bound, and is no constant of sort {inner}")
            if len(name) > 2 and (hint := suggestion(name, kb.reader.signature.constants(inner))):
                kb.note(f"note: {name} is read as a free variable{hint}")
    return list(names.items())


def _judgement(
    kb: KnowledgeBase, of: Predicate | None, whole: Shape, at: str | Value | None
) -> tuple[Call | None, Stage | None]:
    """Its call on a closed term, and the type that is asked for."""
    columns = of and rules_of(kb, of).of(of.name)
    if not (of and columns and columns.subject is not None and of.sorts[columns.subject] == whole):
        if at is not None:
            raise InputError(f"--at needs a judgement on {whole}; declare `.judgement NAME`")
        return None, None
    known: dict[int, Pattern] = dict.fromkeys(columns.environments, Const(()))
    known[columns.subject], type = SUBJECT, None
    if at is not None:
        others = [number for number in range(of.arity) if number not in known]
        column = others[0] if columns.type is None and others else columns.type
        if column is None or not (sort := of.sorts[column]):
            raise InputError(f"--at needs a type, and {of.written} has no column for one")
        value = kb.reader.value(at, sort) if isinstance(at, str) else kb.admitted(at, sort, "at")
        known[column], type = Const(value), Stage(value, sort)
    args = (known.get(number, Var(f"#column{number}")) for number in range(of.arity))
    return Call(of.name, tuple(args)), type
