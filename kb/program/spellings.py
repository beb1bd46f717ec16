"""Other spellings: the output's `bohm-eta` for `bohm_eta`, and Soufflé's `number` for `int`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...loader.datalog.syntax import Apply, Declaration, Operation, Pattern, RuleFile, Shape, Sort
from ...loader.errors import InputError
from .program import OWN, Program

_SOUFFLE = {"number": "int", "unsigned": "nat", "float": None}


def with_foreign_sorts(program: Program, files: Sequence[RuleFile]) -> list[RuleFile]:
    """The files with our names for Soufflé's sorts. A user's own `.sort number` stays theirs."""
    declared = {each.name for file in files for each in file.statements if isinstance(each, Sort)}
    foreign = _SOUFFLE.keys() - declared - program.sorts.keys()

    def ours(sort: Shape) -> str:
        if sort.name not in foreign:
            return sort.name
        if not (name := _SOUFFLE[sort.name]):
            message = "there is no float: scale the column to an int, or keep it as a string"
            raise InputError(message, sort.place)
        return name

    return [renamed(file, ours) for file in files]


def renamed(file: RuleFile, name: Callable[[Shape], str]) -> RuleFile:
    """The file with other names for its sorts."""

    def changed(sort: Shape) -> Shape:
        if sort.args:
            return replace(sort, args=tuple(map(changed, sort.args)))
        return replace(sort, name=name(sort))

    statements = list(file.statements)
    for number, each in enumerate(statements):
        if isinstance(each, Declaration):
            statements[number] = replace(each, sorts=tuple(map(changed, each.sorts)))
        elif isinstance(each, Sort):
            shapes = (replace(it, args=tuple(map(changed, it.args))) for it in each.alternatives)
            statements[number] = Sort(name(Shape(each.name)), tuple(shapes), each.origin)
    return replace(file, statements=tuple(statements))


def own_name(program: Program, sort: Shape) -> str:
    """The sort that a user means by this name."""
    return OWN + sort.name if OWN + sort.name in program.sorts else sort.name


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
