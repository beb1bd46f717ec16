"""The cases that the rules leave out. A call that meets one is unknown, and never false.

The library's clauses go by cases on the constructors of terms, types and colours. Where a user
has added a constructor, and a predicate has no case for it, the predicate has a gap.
"""

from collections.abc import Iterable, Iterator

from ....loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Const,
    Literal,
    Not,
    Pattern,
    Shape,
    Sort,
    Var,
)
from ....loader.errors import located
from ....loader.values import Node
from ..patterns import all_patterns, calls
from ..program import DERIVED, Mode, Program, derives
from ..sorts import expand, parts
from ..unification import opened
from .signature import CALCULUS, COLOUR, HOLE, LINEAR, TERM, added, within
from .walks import FUNCTIONS, RELATIONS

# What a user has to say of a constructor. A case in one predicate of a topic stands for them all.
TOPICS = {
    "reduction": ("beta_step", "weak_head_step", "head_step", "step", "leftmost_step", "rigid"),
    "typing": ("linear_typing", "multi_typing"),
    "whitening": ("whiter", "whiter_multi"),
    "Böhm trees": ("tree_label", "spine", "unapplied", "node"),
}


def warnings(program: Program, sorts: Iterable[Sort]) -> Iterator[str]:
    """One warning, on those constructors of these declarations that have gaps."""
    found: dict[str, list[Shape]] = {}
    for sort in sorts:
        for constructor in (c for c in added(program, Shape(sort.name)) if c in sort.alternatives):
            if topics := _left_out(program, Shape(sort.name), constructor):
                found.setdefault(", ".join(topics), []).append(constructor)
    if found:
        named = "; ".join(f"{', '.join(c.name for c in cs)} ({what})" for what, cs in found.items())
        message = f"warning: the rules leave out {named}, so questions that meet this are unknown"
        yield located(message, next(iter(found.values()))[0].place)


def _left_out(program: Program, sort: Shape, constructor: Shape) -> list[str]:
    """The topics on which the user has to speak of a constructor, and has not."""
    if sort == COLOUR:
        general = (
            len({arg for arg in clause.head.args[:2] if isinstance(arg, Var)}) == 2
            for clause in program.definitions.get("cost", ())
            if derives(clause)
        )
        return [] if any(general) or _has_case(program, "cost", constructor) else ["costs"]
    topics = ["reduction", "typing"] if sort == TERM else ["whitening"] if sort == LINEAR else []
    if sort == TERM and _has_case(program, "rigid", constructor):  # so it can stand in a tree
        topics.append("Böhm trees")
    return [topic for topic in topics if not _covered(program, TOPICS[topic][0], constructor)]


def gap_clauses(program: Program, predicate: str, mode: Mode) -> Iterator[Clause]:
    """`unknown p(c(X), _) by gap :- not p(c(X), _).`, wherever p goes by cases and lacks c."""
    about = program.predicates[predicate]
    if not about.library or not any(added(program, sort) for sort in CALCULUS):
        return
    inputs = [Var(f"#in{i}") if given else Var(f"_#{i}") for i, given in enumerate(mode)]
    found = dict.fromkeys(
        (position, pattern)
        for clause in program.definitions.get(predicate, ())
        if derives(clause) and program.shipped(clause.origin)
        for position, (arg, sort) in enumerate(zip(clause.head.args, about.sorts, strict=True))
        if mode[position] and sort
        for pattern, constructor in _other_cases(program, arg, sort, "#at")
        if not _covered(program, predicate, constructor)
    )
    if predicate == "cost" and predicate in program.touched:  # a table may lack some of the pairs
        colours = [_blank(each.name, 0, "") for each in added(program, COLOUR)]
        found |= dict.fromkeys((position, colour) for position in (0, 1) for colour in colours)
    for position, pattern in found:
        call = Call(predicate, (*inputs[:position], pattern, *inputs[position + 1 : about.arity]))
        yield Clause(call, (Not((call,)),), about.origin, unknown_by="gap")


def _other_cases(
    program: Program, pattern: Pattern, sort: Shape, at: str
) -> Iterator[tuple[Pattern, Shape]]:
    """A pattern with a new constructor for one of its own, and variables beside the way there."""
    top = opened(pattern)
    if top is None or expand(program, sort).name not in ("term", "linear", "colour", "list"):
        return
    functor, args = top.functor, top.args
    for constructor in added(program, sort) if sort in CALCULUS else ():
        yield _blank(constructor.name, len(constructor.args), at), constructor
    blank, sorts = _blank(functor, len(args), at), parts(program, sort, functor, len(args))
    for i, (arg, inner) in enumerate(zip(args, sorts, strict=True)):
        for case, constructor in _other_cases(program, arg, inner, f"{at}.{i}") if inner else ():
            yield Apply(functor, (*blank.args[:i], case, *blank.args[i + 1 :])), constructor


def _blank(functor: str, arity: int, at: str) -> Apply:
    return Apply(functor, tuple(Var(f"{at}.{i}") for i in range(arity)))


def is_made_by(pattern: Pattern, constructor: Shape) -> bool:
    if (top := opened(pattern)) is None:
        return False
    return (top.functor, len(top.args)) == (constructor.name, len(constructor.args))


def mentions(patterns: Iterable[Pattern], constructor: Shape) -> bool:
    pending, seen = list(patterns), set[int]()
    while pending:
        if isinstance(pattern := pending.pop(), Const) and isinstance(pattern.value, Node):
            if id(pattern.value) in seen:  # definitions make values that are small only if shared
                continue
            seen.add(id(pattern.value))
        if is_made_by(pattern, constructor):
            return True
        pending += top.args if (top := opened(pattern)) else ()
    return False


def meets_contexts(program: Program, goal: Iterable[Literal]) -> bool:
    """Whether a goal, or a predicate of the user's, writes a context or asks for one."""
    own = [name for name, predicate in program.predicates.items() if not predicate.library]
    clauses = [clause for name in own for clause in program.definitions.get(name, ())]
    literals = [*goal, *(literal for each in clauses for literal in (each.head, *each.body))]
    nodes = (v for name in own for fact in program.facts.get(name, ()) for v in fact)
    values = [Const(value) for value in nodes if not isinstance(value, int | str)]
    return mentions((*all_patterns(literals), *values), HOLE) or any(
        sort and sort.label == "context" and not given
        for call, _ in calls(literals)
        for about in [program.predicates[call.predicate]]
        for sort, given in zip(about.sorts, about.modes[0], strict=True)
    )


def _covered(program: Program, predicate: str, constructor: Shape) -> bool:
    if topic := next((names for names in TOPICS.values() if predicate in names), None):
        return any(_has_case(program, name, constructor) for name in topic)
    if predicate in RELATIONS and TERM not in within(program, *constructor.args):
        return True  # there is no subterm to go into
    # A user's clause takes a derived function's place, and may leave out some of its cases.
    return (predicate not in FUNCTIONS and _has_case(program, predicate, constructor)) or any(
        (clause.origin.place.file == DERIVED and mentions(clause.head.args, constructor))
        or any(call.predicate == "new_former" for call, _ in calls(clause.body))
        for clause in program.definitions.get(predicate, ())
    )


def _has_case(program: Program, predicate: str, constructor: Shape) -> bool:
    """Whether a user's clause takes the constructor in, or calls on their own predicate that does.

    To make a term, as `beta_step(T, c(U), K)` does, is not to say what becomes of it.
    """
    modes = program.predicates[predicate].modes
    taken = [any(given) for given in zip(*modes, strict=True)]
    seen, pending = {predicate}, [predicate]
    while pending:
        name = pending.pop()
        for head, body in program.written(name):
            args = [a for i, a in enumerate(head.args) if name != predicate or taken[i]]
            tests = all_patterns(each for each in body if not isinstance(each, Call))
            if mentions((*args, *tests), constructor):
                return True
            own = {
                c.predicate for c, _ in calls(body) if not program.predicates[c.predicate].library
            }
            pending += own - seen
            seen |= own
    return False
