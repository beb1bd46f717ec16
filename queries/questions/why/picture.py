"""An explanation as proof trees."""

from collections.abc import Iterator
from dataclasses import replace

from ....kb.explaining.wording import generic_of
from ....kb.program.program import DERIVED, Program
from ....loader.datalog.syntax import Call
from ...drawing import views
from ...drawing.figures.figure import Block
from ...drawing.style import Style
from ...proofs.picture import displays
from ...proofs.proof import Proof
from ...result import or_default
from . import text
from .question import Explanation


@views.figures.register
def _figures(result: Explanation, style: Style) -> Iterator[Block]:
    yield next(text.text(result, Style(result.names, style.ascii, longest=200)))
    program = or_default(result.asked_of).program
    proofs = result.proofs if result.full else [_folded(each, program) for each in result.proofs]
    yield from displays(proofs, style)


def _folded(root: Proof, program: Program) -> Proof:
    """A substitution at a user's sort is a side condition, as the library's own is."""
    done: dict[int, Proof] = {}
    for proof in reversed([*root.nodes()]):
        call, derived = proof.claim.resolved, proof.place and proof.place.file == DERIVED
        generic = isinstance(call, Call) and generic_of(program, call.predicate) in program.generic
        if generic and (derived or proof.ground == "repeated") and proof is not root:
            done[id(proof)] = Proof(proof.claim, "folded")
        else:
            done[id(proof)] = replace(proof, premises=[done[id(each)] for each in proof.premises])
    return done[id(root)]
