"""Which premises an explanation shows, and which are bookkeeping."""

from dataclasses import dataclass
from typing import ClassVar

from ...kb.explaining.instances import is_temporary
from ...kb.planning.plan import Goal, Rule
from ...kb.program.patterns import is_inserted
from ...kb.program.program import Program, variant_of
from ...loader.datalog.syntax import Call, Comparison, Const, Literal
from .claims import Claim


@dataclass(frozen=True)
class Folding:
    """Decides how much of a rule is shown. With `full`, everything is."""

    program: Program
    full: bool
    conditions: ClassVar[bool] = False  # whether a rule's leaves are kept apart from its premises
    repeats: ClassVar[int] = 0  # up to this size, a tree proves a fact each time that it is used

    def unfolds(self, rule: Rule, call: Call) -> bool:
        """Whether the rules behind a premise are shown as well."""
        about = self.program.predicates[call.predicate]
        if about.stands_for or about.generates:
            return self.program.is_each(call)
        if is_inserted(call) and not self.full:
            return False
        if self.program.is_hidden(call.predicate) and rule.clause and not self.full:
            return self.program.is_hidden(rule.clause.head.predicate)
        file = self._file(call.predicate)
        if self.full or not rule.clause or file not in self.program.bookkeeping:
            return True
        return call.predicate == "definition" or file == self._file(rule.clause.head.predicate)

    def shows(self, rule: Rule, literal: Literal) -> bool:
        walking = rule.clause and self.program.is_each(rule.clause.head)
        if walking and not (literal.place or self.program.is_each(literal)):
            return False  # it only takes the collections apart
        if self.full:
            return True
        if is_temporary(literal) or self._only_translates(literal):
            return False
        if not self._shipped(rule):
            return True
        if isinstance(literal, Call):
            hidden = self.program.bookkeeping.get(self._file(literal.predicate)) == "hidden"
            return self.unfolds(rule, literal) or not hidden
        plumbing = isinstance(literal, Comparison)
        return not (plumbing and (literal.operator == "=" or self.iterates(rule)))

    def _only_translates(self, literal: Literal) -> bool:
        """Of what a scoped rule is translated with, only `∈` was written as a premise."""
        if not (isinstance(literal, Call) and is_inserted(literal)):
            return False
        first = self.program.predicates[literal.predicate].sorts[0]
        listed = bool(first and self.program.sorts.is_telescope(first))
        return not listed or literal.predicate.startswith(("binders__", "moved__", "substitute__"))

    def tells(self, rule: Rule, literal: Literal, claim: Claim) -> bool:
        """Whether a premise that holds is worth a line. `1 = 1`, from `X = 1`, is not."""
        match claim.literal:
            case Comparison("=", Const(), Const()) if rule.clause and not self.full:
                return False
        return self.shows(rule, literal)

    def explains(self, rule: Rule, literal: Literal) -> bool:
        """Whether a failed premise adds to what holds instead of its conclusion."""
        return self.full or not self._only_translates(literal)

    def iterates(self, rule: Rule) -> bool:
        """Whether this is a library rule that adds one step to an earlier answer of the call."""
        if self.full or not self._shipped(rule):
            return False
        first = rule.body[0] if rule.body else None
        return (
            isinstance(first, Goal)
            and first.procedure == rule.head.procedure
            and first.inputs == rule.head.inputs
        )

    def _shipped(self, rule: Rule) -> bool:
        origin = rule.clause and rule.clause.origin
        return origin is not None and (
            self.program.shipped(origin) or bool(variant_of(origin.place.file))
        )

    def _file(self, predicate: str) -> str:
        return self.program.predicates[predicate].origin.place.file
