"""A comparison as text and JSON."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ...drawing import views
from ...drawing.style import Style, bounds, counted, listing, position, unknown_json, why_unknown
from ...runs.verdicts import clause, costs, summary
from ..repaint.text import in_context_json, in_context_text
from .circular import simulation_json, up_to
from .preorders import preorders
from .question import Comparison, Match, Verdict

BECAUSE = {
    "definition": "a simulation between the Böhm trees",
    "reflexivity": "reflexivity",
    "main_theorem": "the main theorem, from bohm-eta-red",
    "interaction_theorem": "the interaction equivalence theorem, from bohm",
    "hyland": "Hyland's theorem, from bohm-eta",
    "washing": "washing the colours off, from bohm-eta-red",
    "node_by_node": "comparing colours and costs node by node",
    "overhead": "the main theorem, from bohm-eta-red, with no overhead at all",
    "slack": "the slack theorem, which is not from the paper: slack covers debt at every node",
}
DIFFERENCES = {
    "bottom": "the right term has no head normal form",
    "head": "the head variables differ",
    "arity": "the numbers of arguments differ, even up to η",
    "left_eta": "the left term is η-expanded",
    "right_eta": "the right term is η-expanded",
}
_TRIALS = {"contexts": "context", "types": "typing"}  # what is tried against a column's preorders
_SHOWN_MATCHES = 2
_LONGEST = 300  # so that it fits a screen; the JSON has everything whole


@views.text.register
def text(result: Comparison, style: Style) -> Iterator[str]:
    yield headline(result, style)
    yield from _table(result, style)
    # Preorders with the same evidence share its lines.
    alike: dict[tuple[str, tuple[str, ...]], list[str]] = defaultdict(list)
    for name, each in result.preorders.items():
        alike[each.verdict, tuple(evidence(name, each, style))].append(name)
    for (verdict, lines), names in sorted(alike.items(), key=lambda item: item[0][0] != "holds"):
        yield f"{clause(names, verdict)}{lines[0]}"
        yield from (f"  {style.elided(line, _LONGEST)}" for line in lines[1:])
    if matches := sample_matches(result)[:_SHOWN_MATCHES]:
        yield "Typings of the left term, each with its whiter-cheaper match on the right:"
        for match in matches:
            left, right = (
                style.elided(style.typing(t), _LONGEST) for t in (match.left, match.right)
            )
            yield f"  {left}   {style.words('⇒')}   {right}   ({match.whitened} whitened)"
    if result.in_context:
        yield from in_context_text(result.in_context, style)


def refutations(result: Comparison, style: Style) -> Iterator[str]:
    """A line for each piece of evidence against, with the preorders that share it."""
    alike: dict[str, list[str]] = defaultdict(list)
    for name, each in result.preorders.items():
        if each.verdict == "fails":
            alike[" ".join(evidence(name, each, style))].append(name)
    return (clause(names, "fails") + style.elided(it, _LONGEST) for it, names in alike.items())


def _table(result: Comparison, style: Style) -> Iterator[str]:
    table = preorders()
    lines = [("", *table.columns)]
    for row, title in table.titles.items():
        cells = ([f"{name} {result[name].verdict}" for name in cell] for cell in table.cells(row))
        lines.append((style.words(title), *map(", ".join, cells)))
    return ("  {:16}{:22}{:13}{}".format(*line).rstrip() for line in lines)


def sample_matches(result: Comparison) -> list[Match]:
    return [match for verdict in result.preorders.values() for match in verdict.matches]


def headline(result: Comparison, style: Style) -> str:
    left, right = (
        style.elided(_as_typed(written) or style.term(term), 60)
        for written, term in zip(result.written, (result.left, result.right), strict=True)
    )
    table = preorders()
    verdicts = {name: result[name].verdict for name in table.headline}
    assumed = sorted({each for name in table.headline for each in result[name].assuming})
    assuming = f", assuming {listing(assumed)}" if assumed else ""
    return f"{summary(left, right, verdicts)}{assuming}."


def _as_typed(written: str | None) -> str | None:
    """Names say more than their definitions. Abstractions are printed in the notation asked for."""
    simple = written and re.fullmatch(r"[A-Za-z0-9_() ]+", written)
    return " ".join(simple[0].split()) if simple else None


def evidence(name: str, verdict: Verdict, style: Style) -> list[str]:
    """What follows "imp fails", and then any lines of its own."""
    if verdict.verdict == "unknown":
        return _open(name, verdict)
    first, *rest = _decided(verdict, style)
    assuming = f", assuming {listing(verdict.assuming)}," if verdict.assuming else ""
    return [assuming + first, *rest]


def _trials(name: str) -> str | None:
    return _TRIALS.get(preorders().column[name])


def _open(name: str, verdict: Verdict) -> list[str]:
    advice = [f"--assume {verdict.to_assume} would prove it."] * bool(verdict.to_assume)
    if not verdict.tried or not (trial := _trials(name)):
        return [f": {why_unknown(verdict.cut_by)}.", *advice]
    flags = " or ".join(f"--{bound}" for bound in bounds(verdict.cut_by))
    further = f" A larger {flags} looks further for one." * bool(flags)
    gap = " Some met a case that the rules leave out." * ("gap" in verdict.cut_by)
    tried = f"{counted(verdict.tried, trial)} {'was' if verdict.tried == 1 else 'were'} tried"
    return [f": {tried} without a counterexample.{further}{gap}", *advice]


def _decided(verdict: Verdict, style: Style) -> list[str]:
    if verdict.because == "definition":
        pairs = counted(len(verdict.simulation), "pair")
        return [f" by a simulation of {pairs}{up_to(verdict.reasons)}."]
    if verdict.because:
        return [f" by {BECAUSE.get(verdict.because, verdict.because)}."]
    if verdict.path is not None:
        difference = DIFFERENCES.get(verdict.difference or "", verdict.difference)
        return [style.words(f" {style.elided(position(verdict.path), 80)}, where {difference}.")]
    if verdict.context is not None:
        both = costs(verdict.left_cost, verdict.right_cost)
        return [f" in this context, where {both}:", style.term(verdict.context)]
    assert verdict.typing
    return [" on this typing of the left term:", style.typing(verdict.typing)]


@views.json.register
def json(result: Comparison, style: Style) -> dict[str, Any]:
    data = {
        "left": style.term(result.left),
        "right": style.term(result.right),
        "preorders": {name: _json(name, each, style) for name, each in result.preorders.items()},
    }
    if result.in_context:
        data["in_context"] = in_context_json(result.in_context, style)
    return data


def _json(name: str, verdict: Verdict, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {"verdict": verdict.verdict, **unknown_json(verdict.cut_by)}
    if verdict.tried is not None and (trial := _trials(name)):
        data[f"{trial}s_tried"] = verdict.tried
    if verdict.to_assume:
        data["to_assume"] = verdict.to_assume
    if verdict.assuming:
        data["assuming"] = list(verdict.assuming)
    if verdict.because:
        data["because"] = BECAUSE.get(verdict.because, verdict.because)
        data["simulation"] = list(simulation_json(verdict.simulation, verdict.reasons, style))
    if verdict.because and name in preorders().with_matches:
        data["matches"] = [
            {
                "left": style.typing_json(match.left),
                "right": style.typing_json(match.right),
                "whitened": match.whitened,
            }
            for match in verdict.matches
        ]
    if verdict.path is not None:
        data |= {"path": list(verdict.path), "difference": verdict.difference}
    if verdict.context is not None:
        data["context"] = style.term(verdict.context)
        data |= {"left_cost": verdict.left_cost, "right_cost": verdict.right_cost}
    if verdict.typing:
        data["typing"] = style.typing_json(verdict.typing)
    return data
