"""What a line of a proof says: a literal with its values, under named binders."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self, TypeAlias

from ...kb.explaining.wording import as_called, generic_of
from ...loader import Value, show_literal
from ...loader.datalog.printer import show_pattern
from ...loader.datalog.syntax import Call, Const, Literal, Pattern, Var
from ..drawing.formulas import Formula
from ..drawing.style import Style

if TYPE_CHECKING:
    from ...kb.program.program import Program
    from ..drawing.figures.literals import Literals

Scope: TypeAlias = tuple[str, ...]  # the names of the binders above a term, innermost first


class Setting:
    """Sets the literals of one program. It keeps the printers of the last style."""

    def __init__(self, program: "Program") -> None:
        self.program, self._last = program, None

    def __call__(self, style: Style) -> "Literals":
        from ..drawing.figures.literals import Literals  # text mostly does without

        if self._last is None or self._last.style is not style:
            self._last = Literals(self.program, style)
        return self._last

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.program,)


@dataclass(frozen=True)
class Claim:
    """A literal with values for its variables. `scopes` names each argument's outer binders.

    A subclass may word it in another way.
    """

    literal: Literal
    scopes: tuple[Scope, ...]
    sorts: tuple[str | None, ...] = ()
    resolved: Literal | None = None  # with the names that the program has for its predicates
    setting: Setting | None = field(default=None, compare=False, repr=False)

    @property
    def args(self) -> tuple[Pattern, ...]:
        return self.literal.args if isinstance(self.literal, Call) else ()

    @property
    def scope(self) -> Scope:
        return max(self.scopes, key=len, default=())

    def text(self, style: Style) -> str:
        """In its predicate's notation, if it has one."""
        literal = self.literal
        if not isinstance(literal, Call) or literal.proof or literal.plain:
            return self.goal(style)
        written = style.printer.atom(literal, self.scope)
        return style.elided(written) if written else self.goal(style)

    def goal(self, style: Style) -> str:
        """As a goal would have it."""
        literal, scopes = self.literal, self.scopes
        if not isinstance(literal, Call) or not literal.args:
            return show_literal(literal, lambda value: self.value(value, scopes[0], None, style))
        args = [
            show_pattern(arg, lambda value, s=scope, k=sort: self.value(value, s, k, style))
            for number, (arg, sort) in enumerate(zip(literal.args, self.sorts, strict=True))
            for scope in [scopes[min(number, len(scopes) - 1)]]
        ]
        called = self._called(replace(literal, args=tuple(map(Var, args))))
        return show_literal(called, lambda value: self.value(value, scopes[0], None, style))

    def _called(self, call: Call) -> Call:
        """Under the name that the user wrote, where the compiler has chosen an instance."""
        resolved = self.resolved
        if not (self.setting and isinstance(resolved, Call)):
            return call
        program = self.setting.program
        if not program.scoped and generic_of(program, resolved.predicate) in program.walks:
            return call  # scripts on unscoped files have recorded `substitute__ex`
        own = resolved.predicate.rpartition(":")[2] == call.predicate
        return as_called(program, replace(call, predicate=resolved.predicate)) if own else call

    @property
    def predicate(self) -> dict[str, str]:
        """For JSON."""
        call = self.literal
        return {"predicate": self._called(call).predicate} if isinstance(call, Call) else {}

    def value(self, value: Value, scope: Scope, sort: str | None, style: Style) -> str:
        return style.elided(style.printer.pattern(value, sort, scope))

    def json(self, style: Style) -> dict[str, Any]:
        return {"fact": self.goal(style), **self.predicate}

    def formula(self, style: Style) -> Formula:
        """For a figure."""
        assert self.setting
        literal, literals = self.resolved or self.literal, self.setting(style)
        if not (isinstance(literal, Call) and isinstance(self.literal, Call)):
            return literals.literal(literal, self.scopes)
        args = list(self.args)
        if generic_of(literals.program, literal.predicate) == "substitute":
            sort = literals.program.predicates[literal.predicate].sorts[2]
            own = [
                it for it in self.scopes[0] if sort and getattr(it, "sort", sort.name) == sort.name
            ]
            match args[1]:
                case Const(int(index)) if index < len(own):
                    args[1] = Var(own[index])
        # The notation of hidden bookkeeping is made for rules, and calls every new variable x.
        named = literals.bookkeeping(literal) == "hidden"
        return literals.literal(replace(literal, args=tuple(args)), self.scopes, named)

    def has_type(self, column: int) -> bool:
        """Whether a column has a type or an environment, whose long parts a figure may name."""
        return False

    @property
    def types(self) -> list[Value]:
        typed = (arg for column, arg in enumerate(self.args) if self.has_type(column))
        return [arg.value for arg in typed if isinstance(arg, Const)]

    def with_types(self, change: Callable[[Value], Value]) -> Self:
        if not isinstance(self.literal, Call):
            return self
        args = [
            Const(change(arg.value)) if self.has_type(column) and isinstance(arg, Const) else arg
            for column, arg in enumerate(self.args)
        ]
        return replace(self, literal=replace(self.literal, args=tuple(args)))

    def restates(self, other: "Claim") -> bool:
        """Whether the two are one judgement, though of different predicates."""
        return False
