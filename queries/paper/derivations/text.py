"""A derivation as text and JSON."""

from collections.abc import Iterator
from typing import Any

from ...drawing import views
from ...drawing.style import Style, completeness, listing, why_unknown
from ...proofs.text import outline
from .question import Carried, Derivation, Derived, Mismatch


@views.text.register
def text(result: Derived, style: Style) -> Iterator[str]:
    if result.derivation:
        yield f"Derivable with index {result.index} and applicative size {result.applicative_size}."
        if result.cut_by:
            yield f"A smaller index is not ruled out: the search was {why_unknown(result.cut_by)}."
        yield from proof_tree(result.derivation, style)
        yield from _trace(result.trace, style) if result.trace else ()
    elif result.verdict == "fails":
        yield (
            f"Not derivable: {reason(result.mismatch, style)}."
            if result.mismatch
            else "Not derivable."
        )
    else:
        yield f"Unknown: {why_unknown(result.cut_by)}."


def proof_tree(derivation: Derivation, style: Style) -> Iterator[str]:
    return outline(derivation.proof, style, margin=4)


def _trace(trace: tuple[Carried, ...], style: Style) -> Iterator[str]:
    yield "Along head reduction:"
    yield f"{'':15}index  size  term"
    for number, step in enumerate(trace):
        arrow = style.words(f"{'interaction' if step.cost else 'silent':>11} → ") if number else ""
        conclusion = step.derivation.conclusion
        figures = f"{conclusion.index:>5}  {step.applicative_size:>4}"
        yield f"{arrow:15}{figures}  {style.term(conclusion.term)}"


def reason(mismatch: Mismatch, style: Style) -> str:
    scope, printer = mismatch.scope, style.printer
    subterm = style.elided(style.term(mismatch.subterm, scope), 120)
    match mismatch.kind, mismatch.details:
        case "index", indices:
            return f"the index is wrong; this typing has index {listing(map(str, indices))}"
        case "unused", (env,):
            return f"the resource {printer.env(env, scope)} is left unused by {subterm}"
        case "colour", (colour, linear):
            wanted = f"the arrow of {printer.type(linear)} has the other colour"
            return f"the abstraction {subterm} is {colour.name}, but {wanted}"
        case "no_arrow", (linear,):
            return f"the abstraction {subterm} needs an arrow type, not {printer.type(linear)}"
        case "missing", (variable,):
            name = printer.term(variable, scope)
            return f"a resource is missing; no type is left for {name} to use in {subterm}"
        case "result", (variable, multi, linear):
            has = f"{printer.term(variable, scope)}:{printer.type(multi)}"
            return f"{subterm} needs the type {printer.type(linear)}, which {has} does not give it"
        case "shade", (variable, multi, linear):
            has = f"{printer.term(variable, scope)}:{printer.type(multi)}"
            return f"{subterm} needs the type {printer.type(linear)}, and {has} differs in a colour"
    return f"{subterm} has no head normal form, and so no type"


@views.json.register
def json(result: Derived, style: Style) -> dict[str, Any]:
    data: dict[str, Any] = {
        "verdict": result.verdict,
        "index": result.index,
        "derivation": result.derivation and tree_json(result.derivation, style),
        "applicative_size": result.applicative_size,
        **completeness(result.cut_by),
    }
    if result.mismatch:
        data["mismatch"] = {"kind": result.mismatch.kind, "reason": reason(result.mismatch, style)}
    if result.trace is not None:
        data["trace"] = [
            {
                "term": style.term(step.derivation.conclusion.term),
                "cost": step.cost,
                "index": step.derivation.conclusion.index,
                "applicative_size": step.applicative_size,
                "derivation": tree_json(step.derivation, style),
            }
            for step in result.trace
        ]
    return data


def tree_json(node: Derivation, style: Style) -> dict[str, Any]:
    conclusion, printer = node.conclusion, style.printer
    return {
        "rule": node.rule,
        "env": printer.env(conclusion.env, node.scope),
        "term": printer.term(conclusion.term, node.scope),
        "type": printer.type(conclusion.type),
        "index": conclusion.index,
        "premises": [tree_json(premise, style) for premise in node.premises],
    }
