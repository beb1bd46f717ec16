"""Where a form needs parentheses, and what that asks of each of its fields."""

from collections.abc import Mapping, Set
from typing import Literal, NamedTuple, TypeAlias

from ...datalog.syntax import Shape
from ..declared.forms import ATOM, Constructor
from ..declared.signature import ANY, JUDGEMENT, Signature
from ..declared.templates import Slot, flat

# Beyond the usual, every form within another has parentheses, or no template is used at all.
Care: TypeAlias = Literal["usual", "parentheses", "constructors"]
MARK = Shape("a mark")  # a field that is written on the symbol before it


class Position(NamedTuple):
    """Where a value stands. A form below `level`, or with a symbol of `around`, is bracketed.

    In a `template`, as opposed to a prefix form, a string is a bare name.
    """

    level: int = 0
    around: frozenset[str] = frozenset()
    sort: Shape = ANY
    template: bool = True


_IN_A_ROW = frozenset(",|")


def in_a_row(sort: Shape, template: bool = False) -> Position:
    """Between commas."""
    return Position(0, _IN_A_ROW, sort.bare, template)


class Precedence(NamedTuple):
    """`given` has the symbols that some sorts have with no template."""

    signature: Signature
    care: Care
    given: Mapping[Shape, Set[str]]

    def needs_parentheses(self, constructor: Constructor, position: Position) -> bool:
        form = constructor.form
        assert form
        if self.care == "parentheses" and not form.invisible:
            return bool(position.level or position.around)
        if form.level == ATOM:
            return False
        edges = {constructor.sort_in(form.unicode[at]) for at in (0, -1)} - {constructor.sort}
        if form.level < position.level:
            return True
        # As an operand, a field of another sort at its edge could swallow the operator.
        for sort in edges if position.level else ():
            reached = self.signature.within(sort) if sort else ()
            if any(self._operators(each) & self._operators(constructor.sort) for each in reached):
                return True
        openings = {pieces[0] for pieces in form.spellings if isinstance(pieces[0], str)}
        return not position.around.isdisjoint(openings or form.exposed)

    def _operators(self, sort: Shape) -> frozenset[str]:
        """The symbols that may stand unbracketed in a value of a sort."""
        found = set(self.given.get(sort, ()))
        for constructor in (each for each in self.signature.of(sort).values() if each.added):
            if constructor.form and constructor.form.invisible:
                found |= self._operators(constructor.fields[0])
            elif constructor.form and constructor.form.level < ATOM:
                found |= constructor.form.exposed
        return frozenset(found)

    def position(self, constructor: Constructor, slot: Slot, outer: Position) -> Position:
        form, sort = constructor.form, constructor.fields[slot.field].bare
        assert form
        for row in (row for row in form.rows if slot in row.slots):
            inside = {each for each in flat((row,)) if isinstance(each, str)} - {" "}
            level = ATOM * (row.is_crowded(slot) or self.care == "parentheses")
            around = outer.around if form.symbols == form.exposed else frozenset()
            return Position(level, around | inside, self.signature.items(sort) or ANY)
        if form.invisible:
            return Position(ATOM if outer.level else 0, outer.around, sort)
        if constructor.is_mark(slot):
            return Position(sort=MARK)
        if self.care == "parentheses":
            return Position(ATOM, sort=sort)
        pieces = form.spellings[0]
        at = pieces.index(slot)
        level = max(constructor.level_of(each, each.index(slot)) for each in form.spellings)
        touches = form.unicode[form.unicode.index(slot) - 1] != " "
        if at and str(pieces[at - 1])[-1] in "-/" and touches:
            level = ATOM  # `--` would open a comment
        beside = frozenset(
            piece
            for each in form.spellings
            for piece in each[max(each.index(slot) - 1, 0) : each.index(slot) + 2]
            if isinstance(piece, str)
        )
        if 0 < at < len(pieces) - 1:
            return Position(level, beside, sort)
        if sort == constructor.sort:
            return Position(level, outer.around, sort)
        others = frozenset() if constructor.sort == JUDGEMENT else self._operators(constructor.sort)
        return Position(level, outer.around | beside | others, sort)
