"""The premises that a scoped rule is translated with, in the words of the rule."""

from dataclasses import dataclass

from ...kb.program.patterns import stands_for
from ...kb.program.program import Program
from ...kb.program.scoping.support import BESIDE, LISTED, MOVED, is_support
from ...loader.datalog.printer import show_pattern
from ...loader.datalog.syntax import ENTRY_OF, NAME, Apply, Call, Comparison, Const, Pattern, Var
from ..drawing.formulas import Formula, Token, text_of
from ..drawing.style import Style
from .claims import Claim


@dataclass(frozen=True)
class AsWritten(Claim):
    """The conclusion of a scoped rule, which has names where its clause has indices."""

    def goal(self, style: Style) -> str:
        return text_of(self.formula(style))


@dataclass(frozen=True)
class Inserted(Claim):
    """`entry` is the sort of the variable, if it looks one up in an environment."""

    entry: str | None = None

    def text(self, style: Style) -> str:
        if isinstance(self.literal, Comparison):
            return f"{self.goal(style).rpartition(' = ')[0]} is a bound variable"
        if self.entry:
            return style.elided(text_of(self.formula(style)))
        assert isinstance(self.literal, Call)
        stem, _, rest = self.literal.predicate.partition("__")
        shown = [
            show_pattern(arg, lambda value, k=sort: self.value(value, self.scope, k, style))
            for arg, sort in zip(self.args, self.sorts, strict=True)
        ]
        if stem == MOVED and isinstance(self.args[0], Const):
            return f"{shown[3]} is {shown[0]}, under the binders that stand over it"
        if stem == MOVED:
            return f"{shown[3]} uses only the binders that {shown[0]} may use"
        if stem == LISTED:
            return f"{shown[0]} gives {shown[1]} {shown[2]}"
        if stem == BESIDE:
            return f"{shown[3]} gives {shown[1]} {shown[2]}, and the others {shown[0]}"
        if "plug" in (stem, rest):
            return f"{shown[2]} is {shown[0]} around {shown[1]}"
        if rest.startswith("plug_"):
            part = shown[1] if isinstance(self.args[1], Const) else "what the rule asks for"
            return f"{shown[0]} is a context {stem} around {part}"
        if rest.startswith("plug_"):
            return f"{shown[1]} is a part of {shown[0]} that {stem} reaches"
        return super().text(style)

    def formula(self, style: Style) -> Formula:
        if not (self.entry and isinstance(self.literal, Call)):
            return (Token("elided", self.text(Style(style.names, style.ascii))),)
        stem, tokens = self.literal.predicate.partition("__")[0], style.printer.tokens
        entry = Apply(stem, (self._variable(self.args[1]), *self.args[2:]))
        found = tokens.atom(Call(ENTRY_OF, (entry, Var("G"))), self.scope) or ()
        match self.args[0]:  # the scope names its entries
            case Const(tuple(entries)):
                return (*found[:-1], *tokens.of(entries, self.sorts[0], self.scope))
        return found

    def _variable(self, index: Pattern) -> Pattern:
        names = [each for each in self.scope if getattr(each, "sort", None) == self.entry]
        if isinstance(index, Const) and isinstance(index.value, int) and index.value < len(names):
            return Apply(NAME, (Const(str(names[index.value])),))
        return index


def worded(program: Program, claim: Claim) -> Claim:
    match call := claim.resolved:
        case Comparison("=", Const(), Apply("bound", (Var(name),))) if stands_for(name):
            return Inserted(claim.literal, claim.scopes, claim.sorts, call, claim.setting)
    if not (isinstance(call, Call) and is_support(program, call.predicate)):
        return claim
    first = program.predicates[call.predicate].sorts[0]
    entries = program.sorts.entries(first) if first and program.sorts.is_telescope(first) else ()
    entry = next(
        (e.args[0].name for e in entries if call.predicate.startswith(f"{e.name}__")), None
    )
    return Inserted(claim.literal, claim.scopes, claim.sorts, call, claim.setting, entry)
