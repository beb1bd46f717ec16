"""A simulation up to substitution and contexts: why each of its pairs needs no more than it has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ....loader import Term, Value
from ...drawing.style import Style, listing
from ...result import parts
from ...scopes import invented_scope

Pair: TypeAlias = tuple[Term, Term]


@dataclass(frozen=True)
class Instance:
    """The pair is made from the one at position `of` in the simulation, by putting a term for
    each variable of the `substitution`."""

    of: int
    substitution: tuple[tuple[Term, Term], ...]


@dataclass(frozen=True)
class InCommonContext:
    """The pair's two terms are one context around these `parts`."""

    parts: tuple[Pair, ...]


Reason: TypeAlias = Instance | InCommonContext


def simulation_of(entries: Sequence[Value]) -> tuple[tuple[Pair, ...], dict[int, Reason]]:
    """The pairs of a proof, and the reason for each whose arguments are not compared."""
    rows = list(dict.fromkeys(map(parts, entries)))
    pairs = tuple((row[1], row[1] if row[0] == "equal" else row[2]) for row in rows)
    lemmas = {pairs[i]: i for i, row in enumerate(rows) if row[0] == "lemma"}
    reasons: dict[int, Reason] = {}
    for position, row in enumerate(rows):
        match row:
            case "instance_of", _, _, lemma, assignments:
                substitution = tuple(assignment.fields for assignment in assignments)
                reasons[position] = Instance(lemmas[lemma.fields], substitution)
            case "lemma", _, _, step if step.fields:
                reasons[position] = InCommonContext(tuple(pair.fields for pair in step.fields[0]))
    return pairs, reasons


def up_to(reasons: Mapping[int, Reason]) -> str:
    """What follows "a simulation of 3 pairs"."""
    kinds = {Instance: "substitution", InCommonContext: "contexts"}
    used = [word for kind, word in kinds.items() if kind in map(type, reasons.values())]
    return f", up to {listing(used)}" if used else ""


def simulation_json(
    pairs: Sequence[Pair], reasons: Mapping[int, Reason], style: Style
) -> Iterator[dict[str, Any]]:
    """A variable of a substitution is named as in the general pair, and its term as in this one."""
    for position, pair in enumerate(pairs):
        data: dict[str, Any] = _pair_json(pair, style)
        match reasons.get(position):
            case Instance(of, substitution):
                there, here = invented_scope(*pairs[of]), invented_scope(*pair)
                data["instance_of"] = of
                data["substitution"] = {
                    style.term(variable, there): style.term(term, here)
                    for variable, term in substitution
                }
            case InCommonContext(found):
                data["parts"] = [_pair_json(part, style) for part in found]
        yield data


def _pair_json(pair: Pair, style: Style) -> dict[str, str]:
    scope = invented_scope(*pair)
    return {"left": style.term(pair[0], scope), "right": style.term(pair[1], scope)}
