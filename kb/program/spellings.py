"""Other spellings: the output's `bohm-eta` for `bohm_eta`, and Soufflé's `number` for `int`."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...loader.datalog.syntax import (
    Apply,
    Cases,
    Clause,
    Declaration,
    Law,
    Notation,
    Operation,
    Pattern,
    RuleFile,
    Shape,
    Sort,
    Statement,
)
from ...loader.errors import InputError
from .patterns import all_patterns
from .program import OWN, Program
from .unification import mentions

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


def with_constructors_named_set(files: Sequence[RuleFile]) -> list[RuleFile]:
    """`.sort cmd = set(nat)` names a set, unless the files use `set(...)` as a constructor."""
    statements = [each for file in files for each in file.statements]
    literals = [x for s in statements if isinstance(s, Clause) for x in (s.head, *s.body)]
    literals += [x for s in statements if isinstance(s, Law) for x in (*s.premises, *s.conclusions)]
    notated = {each.name for each in statements if isinstance(each, Notation)}

    def meant(statement: Statement) -> Statement:
        match statement:
            case Sort(_, (Shape("set" | "multiset" | "additive", (_,)) as only,)):
                if only.name in notated or mentions(all_patterns(literals), only):
                    return replace(statement, alternatives=(replace(only, label="constructor"),))
        return statement

    return [replace(file, statements=tuple(map(meant, file.statements))) for file in files]


def renamed(file: RuleFile, name: Callable[[Shape], str]) -> RuleFile:
    """The file with other names for its sorts."""

    def changed(sort: Shape) -> Shape:
        if sort.args:
            return replace(sort, args=tuple(map(changed, sort.args)))
        return replace(sort, name=name(sort))

    def inside(shape: Shape) -> Shape:
        variable = shape.variable and changed(shape.variable)
        return replace(shape, args=tuple(map(changed, shape.args)), variable=variable)

    statements = list(file.statements)
    for number, each in enumerate(statements):
        if isinstance(each, Declaration):
            statements[number] = replace(each, sorts=tuple(map(changed, each.sorts)))
        elif isinstance(each, Cases):
            statements[number] = replace(each, columns=tuple(map(changed, each.columns)))
        elif isinstance(each, Sort):
            shapes = tuple(map(inside, each.alternatives))
            statements[number] = Sort(name(Shape(each.name)), shapes, each.origin)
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
