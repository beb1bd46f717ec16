"""Literals as formulas: in their predicate's notation, with variables set as in a paper."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, repeat
from typing import TypeAlias

from ....kb.program.lowering.bodies import as_written
from ....kb.program.notation import signature_for_figures
from ....kb.program.program import Program
from ....loader import Printer
from ....loader.datalog.syntax import (
    Aggregate,
    Call,
    Comparison,
    Const,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
)
from ....loader.notation.declared.signature import ANY
from ..formulas import COMMA, Formula, Token, joined, lowered, name, printed, shortened
from ..style import Style

Scope: TypeAlias = Sequence[str]  # the names of the binders above a value, innermost first

_SIGNS = {"!=": "≠", "<=": "≤", ">=": "≥"}
_ASCII = {"≠": "!=", "≤": "<=", "≥": ">=", "∧": "/\\", "▷": "proves", "∣": "|", "…": "..."}
_ASCII |= {"¬": "not ", "∃": "exists ", "∅": "0", "∈": "in"}
_GREEK = {unicodedata.name(c).split()[-1].title(): c for c in "αβΓΔεζηΘικμνξΠρστυφχψΩ"}


def metavariable(written: str, ascii: bool = False) -> str:
    """G1 is G₁, and Gamma is Γ."""
    found = re.fullmatch("(.*?[^0-9])([0-9]*)", written)
    if ascii or not found or "#" in written:
        return written
    return _GREEK.get(found[1], found[1]) + lowered(found[2])


class Literals:
    """Sets the literals of one program."""

    def __init__(self, program: Program, style: Style) -> None:
        self.program, self.style = program, style
        self._printers: dict[str | None, Printer] = {}

    def printer(self, predicate: str | None = None) -> Printer:
        if predicate not in self._printers:
            names = self.style.printer.names.under(signature_for_figures(self.program, predicate))
            self._printers[predicate] = Printer(self.style.ascii, names, self.style.latex)
        return self._printers[predicate]

    def bookkeeping(self, call: Call) -> str | None:
        """Whether explanations have its predicate "hidden" or "folded"."""
        return self.program.bookkeeping.get(
            self.program.predicates[call.predicate].origin.place.file
        )

    def sign(self, sign: str, kind: str = "other") -> Token:
        text = _ASCII.get(sign, sign) if self.style.ascii else sign
        return Token(kind, f" {text} " if kind == "operator" else text)

    def literal(
        self, literal: Literal, scopes: Sequence[Scope] = (), named: bool = False
    ) -> Formula:
        """`scopes` has one for each argument. A call that is `named` has no notation."""
        scope = max(scopes, key=len, default=())
        match literal:
            case Call() if self.program.is_each(literal):
                return self.all(as_written(self.program, [literal]), scope)
            case Each(walks, body):
                pairs = ((self.pattern(p, None, scope) for p in (w.item, w.whole)) for w in walks)
                walked = joined((joined(pair, self.sign("∈", "operator")) for pair in pairs), COMMA)
                inside = (self.sign(":", "operator"), *self.all(body, scope)) if body else ()
                return (Token("word", "each"), self.sign("{"), *walked, *inside, self.sign("}"))
            case Call(proof=None):
                return self._call(literal, scopes, named)
            case Call(proof=proof) if proof:
                call = self._call(literal, scopes, named)
                return (*self.pattern(proof), self.sign("▷", "operator"), *call)
            case Comparison(operator, left, right):
                sign = self.sign(_SIGNS.get(operator, operator), "operator")
                return (*self.pattern(left, None, scope), sign, *self.pattern(right, None, scope))
            case Given(variable):
                given = name(metavariable(variable.name, self.style.ascii))
                return (Token("word", "given"), Token("space", " "), *given)
            case Not(body):
                return (self.sign("¬"), self.sign("("), *self.all(body, scope), self.sign(")"))
            case Aggregate(result, function, terms, body):
                counted = joined(map(self.pattern, terms), COMMA)
                counted += (self.sign("∣", "operator"),) * bool(terms)
                start = (self.sign("=", "operator"), Token("word", function), self.sign("{"))
                inside = (*counted, *self.all(body, scope))
                return (*self.pattern(result, None, scope), *start, *inside, self.sign("}"))
        raise AssertionError(literal)

    def all(self, body: Iterable[Literal], scope: Scope = ()) -> Formula:
        return joined((self.literal(each, [scope]) for each in body), self.sign("∧", "operator"))

    def pattern(self, pattern: Pattern, sort: Shape | None = None, scope: Scope = ()) -> Formula:
        if isinstance(pattern, Const) and isinstance(pattern.value, str):
            return shortened(self.printer().tokens.pattern(pattern.value))
        formula = self.printer().tokens.formula(pattern, None if sort == ANY else sort, scope)
        bare = formula[1:-1] if isinstance(pattern, Operation) else formula
        return shortened(bare) or (self.sign("∅"),)

    def _call(self, call: Call, scopes: Sequence[Scope], named: bool) -> Formula:
        predicate = self.program.predicates[call.predicate]
        scope = max(scopes, key=len, default=())
        columns = list(zip(call.args, predicate.sorts, chain(scopes, repeat(scope)), strict=False))
        if not named:
            # A notation is printed under one scope, so a value under another is printed first.
            args = tuple(
                Const(printed(self.printer().tokens.formula(arg, sort, own)))
                if own != scope and isinstance(arg, Const)
                else arg
                for arg, sort, own in columns
            )
            if formula := self.printer(call.predicate).tokens.atom(replace(call, args=args), scope):
                return shortened(formula)
        inside = joined((self.pattern(*column) for column in columns), COMMA)
        arguments = (self.sign("("), *inside, self.sign(")")) if columns else ()
        return (Token("word", predicate.written), *arguments)
