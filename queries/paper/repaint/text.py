"""A repainting, and a match carried through a context, as text and JSON."""

from collections.abc import Iterable, Iterator
from typing import Any

from ....loader import Typing
from ...drawing import views
from ...drawing.style import Style, counted, unknown_json, why_unknown
from ..derivations.question import Derivation
from ..derivations.text import proof_tree, tree_json
from .question import Change, InContext, Repainting

# The subterm, what was, and what is.
CHANGES = {
    "axiom": "The axiom for {0} turns {1} into {2}.",
    "to_argument": "In {0}, the function asks its argument for {2}, not {1}.",
    "to_function": "In {0}, the argument offers the function {2}, not {1}.",
    "charged": "The application {0} now costs {2}, not {1}.",
    "matched": "At the hole, {1} is matched by {2}.",
}


@views.text.register
def text(result: Repainting, style: Style) -> Iterator[str]:
    if result.derivation is None:
        yield "Unknown: the paper's construction does not go through under these rules."
        return
    whitened = f"{counted(result.whitened or 0, 'positive arrow')} whitened"
    index = result.derivation.conclusion.index
    if result.argument:
        yield f"The application is derivable with index {index} and {whitened}."
        yield from _changes(result.changes, style)
    else:
        arrows = counted(len(result.rounds), "negative arrow")
        yield f"Repainted {arrows}: {whitened}, and {_index(result.original, result.derivation)}."
    for number, each in enumerate(result.rounds, 1):
        yield f"Arrow {number}: towards {style.typing(each.asked)}"
        yield from _changes(each.changes, style)
        ending = "a shift of the index" if each.ending == "shift" else "a positive whitening"
        yield f"  It ends in {ending}: {style.typing(each.reached)}"
    yield from proof_tree(result.derivation, style)


def _index(before: Derivation, after: Derivation) -> str:
    old, new = before.conclusion.index, after.conclusion.index
    return f"the index stays {old}" if old == new else f"the index goes from {old} to {new}"


def _changes(changes: Iterable[Change], style: Style) -> Iterator[str]:
    for change in changes:
        subterm = style.term(change.subterm, change.scope)
        yield "  " + CHANGES[change.kind].format(subterm, *_sides(change, style))


def _sides(change: Change, style: Style) -> list[Any]:
    sides = [change.before, change.after]
    if change.kind == "matched":
        envs = [style.printer.env(typing.env, change.scope) for typing in sides]
        bare = [style.typing(Typing((), t.type, t.index)) for t in sides]
        return [f"{env} {rest}".lstrip() for env, rest in zip(envs, bare, strict=True)]
    return sides if change.kind == "charged" else [style.printer.type(side) for side in sides]


@views.json.register
def json(result: Repainting, style: Style) -> dict[str, Any]:
    derivation = result.derivation
    return {
        "verdict": result.verdict,
        "original": tree_json(result.original, style),
        "argument": result.argument and tree_json(result.argument, style),
        "derivation": derivation and tree_json(derivation, style),
        "index": derivation and derivation.conclusion.index,
        "whitened": result.whitened,
        "rounds": [
            {
                "asked": style.typing_json(each.asked),
                "changes": _changes_json(each.changes, style),
                "reached": style.typing_json(each.reached),
                "ending": each.ending,
            }
            for each in result.rounds
        ],
        "changes": _changes_json(result.changes, style),
    }


def _changes_json(changes: Iterable[Change], style: Style) -> list[dict[str, Any]]:
    return [
        {"kind": change.kind, "term": style.term(change.subterm, change.scope)}
        | dict(zip(("before", "after"), _sides(change, style), strict=True))
        for change in changes
    ]


def in_context_text(carried: InContext, style: Style) -> Iterator[str]:
    where = f"In {style.term(carried.context)}"
    if carried.left and carried.right:
        arrows = counted(carried.whitened or 0, "arrow")
        index = _index(carried.left, carried.right)
        yield f"{where} the match carries: {arrows} whitened, and {index}."
        yield from _changes(carried.changes, style)
        yield f"  left:  {style.judgement(carried.left.conclusion)}"
        yield f"  right: {style.judgement(carried.right.conclusion)}"
    elif carried.status == "diverges":
        yield f"{where} the left term diverges, so it has no typing to match."
    elif carried.status == "unmatched":
        yield f"{where} the left term is used at a typing that the right term does not match."
    else:
        yield f"{where} no match was carried: {why_unknown(carried.cut_by)}."


def in_context_json(carried: InContext, style: Style) -> dict[str, Any]:
    return {
        "context": style.term(carried.context),
        "status": carried.status,
        "left": carried.left and tree_json(carried.left, style),
        "right": carried.right and tree_json(carried.right, style),
        "whitened": carried.whitened,
        "changes": _changes_json(carried.changes, style),
        **unknown_json(carried.cut_by),
    }
