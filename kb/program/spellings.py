"""Constants as the output spells them: `bohm-eta` for `bohm_eta`."""

from ...loader.datalog.syntax import Apply, Operation, Pattern, Shape
from .program import Program


def unhyphenated(program: Program, pattern: Pattern) -> Pattern:
    """Constants cannot be subtracted, so `a-b` is free to mean a declared constant `a_b`."""
    if not isinstance(pattern, Operation) or not (name := _joined(pattern)):
        return pattern
    declared = any(Shape(name) in shapes for shapes in program.sorts.values())
    return Apply(name, (), pattern.left.place) if declared else pattern


def _joined(pattern: Pattern) -> str | None:
    match pattern:
        case Apply(name, ()):
            return name
        case Operation("-", left, Apply(last, ())) if first := _joined(left):
            return f"{first}_{last}"
    return None
