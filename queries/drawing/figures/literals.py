"""Literals as formulas: in their predicate's notation, with variables set as in a paper."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, chain, repeat
from typing import TypeAlias

from ....kb.explaining.wording import as_called, generic_of
from ....kb.program.lowering.bodies import as_written
from ....kb.program.notation import signature_for_figures
from ....kb.program.program import Program
from ....loader import Printer
from ....loader.datalog.syntax import (
    ENTRY_OF,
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

READY = "#ready"  # the predicate of a literal that is printed already, as its one argument
_BRACKETS = dict.fromkeys("([{⟨", 1) | dict.fromkeys(")]}⟩", -1)
_LOOSE = ("binder", "apply", "mapping", "operator", "colon", "comma", "dot", "space", "latex")
_SIGNS = {"!=": "≠", "<=": "≤", ">=": "≥"}
_ASCII = {"≠": "!=", "≤": "<=", "≥": ">=", "∧": "/\\", "▷": "proves", "∣": "|", "…": "..."}
_ASCII |= {"¬": "not ", "∃": "exists ", "∅": "0", "∈": "in", "∪": "+"}
_LOW = str.maketrans("ijkmnp", "ᵢⱼₖₘₙₚ")
_GREEK = {unicodedata.name(c).split()[-1].title(): c for c in "αβΓΔεζηΘικμνξΠρστυφχψΩ"}


def metavariable(written: str, ascii: bool = False) -> str:
    """G1 is G₁, and Gamma is Γ."""
    found = re.fullmatch("(.*?[^0-9])([0-9]*)('*)", written)
    if ascii or not found or "#" in written:
        return written
    return _GREEK.get(found[1], found[1]) + lowered(found[2]) + found[3]


def subscripted(written: str, index: str, ascii: bool = False) -> str:
    """With a digit or a small letter, which goes before any primes."""
    stem = written.rstrip("'")
    if ascii:
        return stem + "_" * index.isalpha() + index + written.removeprefix(stem)
    return stem + lowered(index).translate(_LOW) + written.removeprefix(stem)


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
        program = self.program
        if call.predicate not in program.predicates:
            return None
        generic = program.predicates[generic_of(program, call.predicate)]
        how = program.bookkeeping.get(generic.origin.place.file)
        return how or ("folded" if program.is_hidden(call.predicate) else None)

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
                among = Token("other", " in " if self.style.ascii else "∈", r" \in ")
                walked = joined((joined(pair, among) for pair in pairs), COMMA)
                inside = (self.sign("("), *self.all(body, scope), self.sign(")"))
                return (*inside, Token("script", "_("), *walked, Token("end", ")"))
            case Call(predicate, (ready,)) if predicate == READY:
                return self.pattern(ready)
            case Call(predicate) if predicate == ENTRY_OF:
                return self.printer().tokens.atom(literal, scope) or ()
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

    def enclosed(self, pattern: Pattern, sort: Shape | None = None, scope: Scope = ()) -> Const:
        """As an operand: in parentheses, unless it is one word or has brackets of its own."""
        formula = self.pattern(pattern, sort, scope)
        depths = accumulate(_BRACKETS.get(token.text, 0) for token in formula)
        loose = any(not deep and t.kind in _LOOSE for t, deep in zip(formula, depths, strict=True))
        return Const(printed((self.sign("("), *formula, self.sign(")")) if loose else formula))

    def _call(self, call: Call, scopes: Sequence[Scope], named: bool) -> Formula:
        predicate, scope = self.program.predicates[call.predicate], max(scopes, key=len, default=())
        sorts = (None,) * (len(call.args) - predicate.arity) + predicate.sorts
        columns = list(zip(call.args, sorts, chain(scopes, repeat(scope)), strict=False))
        generic = generic_of(self.program, call.predicate)
        if not named:
            # A notation is printed under one scope and at its own sorts, so other values go first.
            args = tuple(
                Const(printed(self.printer().tokens.formula(arg, sort, own)))
                if (own != scope and isinstance(arg, Const)) or generic != call.predicate
                else arg
                for arg, sort, own in columns
            )
            if generic == "substitute" != call.predicate:
                args = (self.enclosed(args[0]), *args[1:])
            if formula := self.printer(generic).tokens.atom(Call(generic, args), scope):
                return shortened(formula)
        called = as_called(
            self.program,
            replace(call, args=tuple(Const(printed(self.pattern(*c))) for c in columns)),
        )
        inside = joined(map(self.pattern, called.args), COMMA)
        arguments = (self.sign("("), *inside, self.sign(")")) if inside else ()
        return (Token("word", called.predicate), *arguments)
