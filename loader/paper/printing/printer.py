"""The exported printer: text for any sort, and for the paper's judgements and environments."""

from collections.abc import Collection, Sequence
from typing import Any

from ...datalog.syntax import Call, Pattern
from ...notation.printing.tokens import Formula, text_of
from ...notation.printing.typesetter import Sort
from ...values import Node, Value, as_text
from ..classes import Env, Judgement, Lam, Linear, Multi, Term, Typing
from ..signature import TERM
from .names import Names
from .typesetter import PapersTypesetter


class Printer:
    """Prints in the paper's notation, or in ASCII. A `scope` names loose indices, from 0.

    `tokens` has the same methods, for pictures. With `latex`, it uses the LaTeX templates.
    """

    def __init__(
        self, ascii: bool = False, names: Names | None = None, latex: bool = False
    ) -> None:
        self.ascii, self.names = ascii, names or Names(())
        spelling = "ascii" if ascii else "latex" if latex else "unicode"
        self.tokens = PapersTypesetter(self.names, spelling)

    def _text(self, formula: Formula) -> str:
        return text_of(formula)

    def term(self, term: Term, scope: Sequence[str] = ()) -> str:
        return self._text(self.tokens.term(term, scope))

    def binder(self, lam: Lam, scope: Sequence[str] = (), avoid: Collection[str] = ()) -> str:
        """The name that `term` gives this abstraction's variable, unless that is to be avoided."""
        return self.tokens.named(lam, TERM, scope, avoid=avoid)[1].binders[0].name

    def type(self, type: Linear | Multi) -> str:
        return self._text(self.tokens.type(type))

    def env(self, env: Env, scope: Sequence[str] = ()) -> str:
        return self._text(self.tokens.env(env, scope))

    def typing(self, typing: Typing) -> str:
        return self._text(self.tokens.typing(typing))

    def typing_json(self, typing: Typing, scope: Sequence[str] = ()) -> dict[str, Any]:
        env, linear = self.tokens.env(typing.env, scope), self.tokens.type(typing.type)
        return {"env": text_of(env), "type": text_of(linear), "index": typing.index}

    def judgement(self, judgement: Judgement, scope: Sequence[str] = ()) -> str:
        return self._text(self.tokens.judgement(judgement, scope))

    def value(self, value: Value, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """An answer. What has a notation is bare; inside a constructor it is quoted."""
        return self._text(self.tokens.value(value, sort, scope))

    def pattern(self, value: Value, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """The value as a rule would write it."""
        return self._text(self.tokens.pattern(value, sort, scope))

    def formula(self, pattern: Pattern, sort: Sort = None, scope: Sequence[str] = ()) -> str:
        """A rule's pattern in notation, with no braces, and its variables as they are named."""
        return self._text(self.tokens.formula(pattern, sort, scope))

    def atom(self, call: Call, scope: Sequence[str] = ()) -> str | None:
        """A call in its predicate's notation, if it has one."""
        formula = self.tokens.atom(call, scope)
        return None if formula is None else self._text(formula)


@as_text.register
def _in_the_papers_notation(value: Node) -> str:
    return Printer().value(value)
