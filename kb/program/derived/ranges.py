"""The variables of a law or a goal that nothing binds. Each ranges over its sort."""

from collections.abc import Container, Iterable, Iterator, Set
from contextlib import suppress
from typing import NamedTuple

from ....loader.datalog.syntax import Aggregate, Call, Law, Literal, Not, Var
from ....loader.errors import InputError, located
from ..modes import check_body, flatten_arithmetic, inputs, ordered
from ..patterns import (
    all_patterns,
    calls,
    names,
    outer_patterns,
    outer_variables,
    stands_for,
    variables,
)
from ..program import Program
from .grammar import Range
from .inference import variable_sorts


class Quantified(NamedTuple):
    """The variables that range: in a law's premises, and in its conclusion alone."""

    universal: dict[str, Range]
    existential: dict[str, Range]


def of_law(program: Program, law: Law) -> Quantified:
    """Raises InputError if the law could not run even so."""
    universal = unbound(program, law.premises, set(), law.conclusions)
    known = {name for name in names(*outer_variables(law.premises)) if name[0] != "#"}
    outer = outer_variables(law.conclusions)
    existential = _needed(program, law.conclusions, known | {*universal}, outer, ())
    for name, scope, counted in law.scopes:
        for ranges in (each for each in (universal, existential) if name in each):
            ranges[name] = Range(ranges[name].sort, scope, counted)
    return Quantified(
        _countable(program, law.premises, set(), universal),
        _countable(program, law.conclusions, known | {*universal}, existential),
    )


def _countable(
    program: Program, body: tuple[Literal, ...], known: Set[str], ranges: dict[str, Range]
) -> dict[str, Range]:
    """A variable may use those of an environment only if that can be known before it."""
    if not any(each.counted for each in ranges.values()):
        return ranges
    _, flat = flatten_arithmetic(Call("", ()), body)
    scope, had = known | ranges.keys() | names(*outer_variables(flat)), set(known)
    while waiting := [name for name in ranges if name not in had]:
        lacks = {n: [c for c in ranges[n].counted if not names(c.whole) <= had] for n in waiting}
        before = len(had)
        had |= {name for name in waiting if not lacks[name]}
        with suppress(InputError):  # it goes as far as it can
            for literal, _ in ordered(program, flat, had, scope):
                had |= names(*outer_patterns(literal)) - ranges.keys()
        if len(had) == before:
            stuck = ranges[name := waiting[0]]
            kept = tuple(each for each in stuck.counted if each not in lacks[name])
            ranges = ranges | {name: stuck._replace(counted=kept)}
    return ranges


def unbound(
    program: Program, body: tuple[Literal, ...], known: Set[str], after: tuple[Literal, ...] = ()
) -> dict[str, Range]:
    """As few variables as let the body run. What comes `after` it may tell their sorts."""
    outside = names(*outer_variables(body), *all_patterns(after))
    for literal in body:
        match literal:
            case Not((Call(),) as inner):
                outside |= {v.name for v in _taken(program, inner) if not v.name.startswith("_")}
            case Aggregate(terms=terms, body=inner):
                outside |= {v.name for v in _taken(program, inner)} - names(*terms)
    occurring = [v for v in variables(*all_patterns(body)) if v.name in outside]
    return _countable(program, body, known, _needed(program, body, known, occurring, after))


def _needed(
    program: Program,
    body: tuple[Literal, ...],
    known: Set[str],
    candidates: Iterable[Var],
    after: tuple[Literal, ...],
) -> dict[str, Range]:
    _, flat = flatten_arithmetic(Call("", ()), body)

    def runs(chosen: Set[str]) -> bool:
        try:
            check_body(program, flat, known | chosen, known | chosen)
        except InputError:
            return False
        return True

    if runs(set()):
        return {}
    everywhere = variable_sorts(program, (*body, *after))
    sorts = {name: Range(each.sort) for name, each in everywhere.items()}
    sorts |= variable_sorts(program, body)
    sorts |= {name: it for name, it in everywhere.items() if it.counted and not sorts[name].counted}
    candidates = (each for each in candidates if not stands_for(each.name))
    chosen = {v.name: sorts[v.name] for v in candidates if v.name in sorts.keys() - known}
    check_body(program, flat, known | chosen.keys(), known | chosen.keys())
    # Where there is a choice, it goes by the mode that was declared first.
    taken, derived = names(*_taken(program, body)), set[str]()
    for call in (each for each in body if isinstance(each, Call)):
        derived |= names(*call.args) - names(*_taken(program, [call]))
    for name in sorted(chosen, key=lambda name: (name in derived, name not in taken))[::-1]:
        if runs(chosen.keys() - {name}):
            del chosen[name]
    return chosen


def _taken(program: Program, body: Iterable[Literal]) -> Iterator[Var]:
    for call, _ in calls(body):
        yield from variables(*inputs(call.args, program.predicates[call.predicate].modes[0]))


def law_warnings(program: Program, law: Law, definitions: Container[str]) -> list[str]:
    """Check a law, and warn where a variable that ranges may have been meant otherwise."""
    universal, existential = of_law(program, law)
    defined, warnings = program.predicates["definition"].sorts[-1], []
    for variable in dict.fromkeys(variables(*all_patterns((*law.premises, *law.conclusions)))):
        name = "_" if variable.anonymous else variable.name
        if (ranging := (universal | existential).get(variable.name)) is None:
            continue
        if ranging.sort == defined and name in definitions and len(name) + (name in "IJY") > 1:
            message = f"{name} is a variable, and ranges over terms; the named term is {{{name}}}"
            warnings.append(located(f"warning: {message}", variable.place))
        elif name in existential:
            message = (
                f"warning: {name} occurs only after =>, so the law asks for some {name}; "
                f"to ask for every one, add the premise {name} = {name}"
            )
            warnings.append(located(message, variable.place))
    return warnings
