"""A note for an answer that is about the paper's calculus while a user's system is loaded."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import wraps
from inspect import signature
from typing import ParamSpec, TypeVar

from ..kb import KnowledgeBase
from ..kb.program.derived.reductions import as_reduction
from ..kb.program.program import Predicate, Program, variant_of
from ..loader.datalog.syntax import Shape
from .drawing.style import listing
from .roles import Kind

P = ParamSpec("P")
T = TypeVar("T")

# The commands about a calculus, each with the roles that would make it about a user's.
_ROLES: Mapping[str, tuple[Kind, ...]] = {
    "reduce": ("reduction",),
    "compare": ("reduction",),
    "derive": ("judgement",),
    "typings": ("judgement",),
    "diff": ("reduction", "judgement"),
    **dict.fromkeys(("inhabitants", "order", "repaint", "tree"), ()),
}
_FOLLOWING = listing(command for command, kinds in _ROLES.items() if kinds)
_PAPERS_OPTIONS = ("strategy", "principal")


def say_whose(kb: KnowledgeBase, command: str, options: Mapping[str, object]) -> None:
    if command not in _ROLES or options.get("by") or kb.is_as_shipped:
        return
    program = kb.program
    option = next((name for name in _PAPERS_OPTIONS if options.get(name)), None)
    kinds = () if option else _ROLES[command]
    declared = {kind for kind, role in program.roles.items() if not program.shipped(role.origin)}
    if declared.intersection(kinds) or not (sorts := _system(program)):
        return
    asked = f"{command} --{option}" if option else command
    said = f"note: {asked} answers about the paper's calculus, not about your {listing(sorts)}"
    if kinds:
        kb.note(f"{said}; declare {_advice(program, kinds)}, or name a relation with --by")
    elif missing := list[Kind](kind for kind in _ROLES["diff"] if kind not in declared):
        kb.note(f"{said}; {_FOLLOWING} would, with {_advice(program, missing)}")
    else:
        kb.note(f"{said}; {_FOLLOWING} follow your .reduction and .judgement")


def saying_whose(command: str, question: Callable[P, T], **fixed: object) -> Callable[P, T]:
    """The question as Python calls it. An argument that has its default counts as not given."""
    parameters = signature(question).parameters

    @wraps(question)
    def asked(*args: P.args, **kwargs: P.kwargs) -> T:
        given = dict(zip(parameters, args, strict=False)) | kwargs
        if isinstance(kb := given.get("kb"), KnowledgeBase):
            known = (name for name in ("by", *_PAPERS_OPTIONS) if name in given.keys() & parameters)
            options = {n: given[n] for n in known if given[n] != parameters[n].default}
            say_whose(kb, command, options | fixed)
        return question(*args, **kwargs)

    asked.__module__ = __package__ or __name__  # where pickle is to look for it
    return asked


def _system(program: Program) -> list[str]:
    """The user's sorts that have a calculus: variables, a reduction or a judgement.

    One that only serves as a field of the paper's is part of a construct, and no system.
    """
    own = {
        sort
        for sort in map(Shape, program.sorts)
        if program.sorts.constructors(sort) and not program.sorts.collection(sort)
        if all(_is_users(program, o.place.file) for o in program.sort_origins[sort.name])
    }
    if not own:
        return []
    papers = (Shape(s) for s, at in program.sort_origins.items() if any(map(program.shipped, at)))
    own -= set(program.sorts.within(*papers))
    related = [*_candidates(program, "reduction"), *_candidates(program, "judgement")]
    related += [program.predicates[role.predicate] for role in program.roles.values()]
    used = {sort for each in related for sort in each.sorts}
    with_variables = [sort for sort in own if program.sorts.has_variables(sort)]
    return sorted(map(str, with_variables or own & used))


def _is_users(program: Program, file: str) -> bool:
    return file not in program.library_files and not variant_of(file)


def _candidates(program: Program, kind: Kind) -> Iterator[Predicate]:
    notated = {each.name for each in program.notations}
    for each in program.predicates.values():
        if each.declared and not each.library and _is_users(program, each.origin.place.file):
            reduces = as_reduction(program, each) is not None
            if reduces if kind == "reduction" else not reduces and each.written in notated:
                yield each


def _advice(program: Program, kinds: Iterable[Kind]) -> str:
    def declaration(kind: Kind) -> str:
        names = [each.written for each in _candidates(program, kind)]
        return f"`.{kind} {names[0] if len(names) == 1 else 'NAME'}`"

    return listing(map(declaration, kinds))
