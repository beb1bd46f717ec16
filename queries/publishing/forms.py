"""What a rule has to spell out and a paper does not: `num(I)` is I, and `[A|M]` is `A :: M`."""

from dataclasses import replace

from ...kb.program.patterns import map_patterns, variables
from ...kb.program.scoping.sorting import Sorting
from ...loader.datalog.syntax import (
    PLUGGED,
    Aggregate,
    Apply,
    Call,
    Comparison,
    Each,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ...loader.notation.declared.signature import JUDGEMENT
from ...loader.notation.declared.templates import Slot
from ...loader.values import CONS
from ..drawing.figures.literals import READY, Literals
from ..drawing.formulas import Formula, Token, joined
from ..proofs.contexts import entry_of
from ..proofs.judgements import notation_of, signature_with
from .metavariables import Metavariables
from .statement import Statement, as_printed

_CONS = Token("operator", " :: ", latex=r" \mathbin{::} ")


class Forms:
    def __init__(self, letters: Metavariables, literals: Literals) -> None:
        self.letters, self.literals, self.program = letters, literals, literals.program
        self.sorting = Sorting(self.program)

    def statement(self, statement: Statement) -> Statement:
        stated = (each for each in statement.literals if isinstance(each, Call))
        self.sorting.learn([each for each in stated if each.predicate != READY])
        return statement.changed(lambda each: [self._denial(self._literal(each))])

    def _denial(self, literal: Literal) -> Literal:
        """`¬(M = N)` is `M ≠ N`, and `¬(value(M))` needs no parentheses."""
        match literal:
            case Not((Comparison("=") as equation,)):
                return replace(equation, operator="!=")
            case Not((Call() as call,)) if (said := self.literals.literal(call))[0].kind == "word":
                if not self._template(call):
                    return Call(READY, (as_printed((self.literals.sign("¬"), *said)),))
        return literal

    def _literal(self, literal: Literal) -> Literal:
        if isinstance(literal, Not | Aggregate | Each):
            return replace(literal, body=tuple(map(self._literal, literal.body)))
        if isinstance(literal, Call) and literal.predicate == READY:
            return literal
        columns, template = self.sorting.columns(literal), self._template(literal)
        done = iter([self._column(at, *each, template) for at, each in enumerate(columns)])
        return map_patterns([literal], lambda _: next(done))[0]

    def _template(self, literal: Literal) -> list[str | Slot]:
        """That of its predicate's notation, without the spaces."""
        about = isinstance(literal, Call) and self.program.predicates.get(literal.predicate)
        if not (about and notation_of(self.program, about)):
            return []
        known = signature_with(self.program, about).of(JUDGEMENT).get((about.written, about.arity))
        return [each for each in known.form.unicode if each != " "] if known and known.form else []

    def _column(
        self, at: int, pattern: Pattern, sort: Shape | None, template: list[str | Slot]
    ) -> Pattern:
        """Arithmetic between commas needs no parentheses, and `::` beside other signs does."""
        if isinstance(pattern, Operation) and Slot(at) in template[1:-1]:
            before, _, after = template[template.index(Slot(at)) - 1 :][:3]
            if (
                isinstance(before, str)
                and isinstance(after, str)
                and before[-1] in "([⟨,;"
                and after[0] in ")]⟩,;"
            ):
                return as_printed(self.literals.pattern(pattern))
        return self.pattern(pattern, sort, bool(template and entry_of(self.program.sorts, sort)))

    def pattern(self, pattern: Pattern, sort: Shape | None, nested: bool = False) -> Pattern:
        if not isinstance(pattern, Apply):
            return pattern
        sort = sort or self.sorting.of(pattern)
        if pattern.functor == CONS and (items := self._open_list(pattern, sort)):
            return self.literals.enclosed(as_printed(items)) if nested else as_printed(items)
        fields = self.sorting.fields(pattern, sort)
        known = sort and self.program.signature.of(sort.bare).get((pattern.functor, len(fields)))
        form = known and known.form
        if form and form.invisible and self._tells_its_sort(pattern.args[0], fields[0]):
            bare = as_printed(self.literals.pattern(pattern.args[0]))
            return self.literals.enclosed(bare) if nested else bare
        in_a_row = {slot.field for row in (form.rows if form else ()) for slot in row.slots}
        nested = pattern.functor != PLUGGED and (nested or not (form and form.invisible))
        args = (
            arg if at in in_a_row and _is_open(arg) else self.pattern(arg, field, nested)
            for at, (arg, field) in enumerate(zip(pattern.args, fields, strict=True))
        )
        return replace(pattern, args=tuple(args))

    def _tells_its_sort(self, pattern: Pattern, sort: Shape | None) -> bool:
        fitting = (self.letters.may_stand_for(each.name, sort) for each in variables(pattern))
        return isinstance(pattern, Var | Operation) and all(fitting)

    def _open_list(self, pattern: Apply, sort: Shape | None) -> Formula | None:
        """One that ends in a variable. In a multiset the order says nothing, so it is a sum."""
        if not _is_open(pattern) or (sort and self.program.signature.is_environment(sort)):
            return None
        literals, kind = self.literals, sort and self.program.sorts.collection(sort)
        item, items, rest = kind and kind.args[0], list[Pattern](), pattern
        while isinstance(rest, Apply):
            first, rest = rest.args
            items.append(self.pattern(first, item))
        if kind and kind.name in ("multiset", "set"):
            listed = joined((literals.pattern(each, item) for each in items), Token("comma", ", "))
            sign = literals.sign("+" if kind.name == "multiset" else "∪", "operator")
            return (literals.sign("["), *listed, literals.sign("]"), sign, *literals.pattern(rest))
        parts = [*(literals.enclosed(each, item) for each in items), rest]
        return joined(map(literals.pattern, parts), _CONS)


def _is_open(pattern: Pattern) -> bool:
    while isinstance(pattern, Apply) and pattern.functor == CONS:
        pattern = pattern.args[1]
    return isinstance(pattern, Var)
