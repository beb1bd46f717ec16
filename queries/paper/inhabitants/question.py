"""inhabitants: the least terms that have a typing."""

from dataclasses import dataclass
from typing import Any

from ....kb import KnowledgeBase
from ....loader import Struct, Term, Typing, prelude
from ...result import Result, common, or_default
from ..given import admitted


@dataclass(frozen=True)
class Inhabitant:
    """An approximant, with Omega for ⊥, and the index at which it has the typing."""

    term: Term
    index: int


@dataclass(frozen=True)
class Inhabitants(Result):
    """Cheapest first, then smallest. `bottom` names ⊥, unless Omega has been redefined."""

    typing: Typing
    black: bool
    inhabitants: tuple[Inhabitant, ...]
    cut_by: frozenset[str]
    bottom: str | None = None

    @property
    def complete(self) -> bool:
        return not self.cut_by


def inhabitants(
    typing: str | Typing, *, black: bool = False, kb: KnowledgeBase | None = None
) -> Inhabitants:
    """The least terms with the typing `Γ |- L` or `Γ |-^k L`; with `black`, the least λ-terms."""
    kb = or_default(kb)
    asked = kb.reader.typing(typing) if isinstance(typing, str) else admitted(kb, typing)
    wanted = Struct("every") if asked.index is None else Struct("only", (asked.index,))
    among = Struct("among", (Struct("monochrome" if black else "mixed"), wanted))
    given = {"Among": among, "G": asked.env, "L": asked.type}
    (answers,) = kb.solve("inhabitant(Among, G, L, T, K), term_size(T, N)", [given])
    found: list[Any] = sorted(answers.rows, key=lambda row: row[1:])  # type: ignore[arg-type]
    listed = tuple(Inhabitant(term, index) for term, index, _ in found)
    bottom = "Omega" if kb.definitions.get("Omega") == prelude()["Omega"] else None
    return Inhabitants(asked, black, listed, answers.cut_by, bottom, **common(kb))
