"""How `why` and `why-not` make their claims."""

from dataclasses import replace

from ...loader import Lam, Printer, Value
from ..proofs.claims import Scope
from ..proofs.scoping import Claims
from .claims import PapersClaim


class PapersClaims(Claims):
    kind = PapersClaim

    def named(self, value: Value, scope: Scope) -> Value:
        """As the printer names it, which minds holes and the reading by letters."""
        if not isinstance(value, Lam):
            return super().named(value, scope)
        name = Printer(names=self.names).binder(value, scope, {*scope, *self.free})
        return replace(value, hint=name)
