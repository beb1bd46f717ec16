"""Checks of a whole program, and warnings about what is legal but probably a slip."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from ...loader.datalog.syntax import Call, Literal
from ...loader.errors import InputError, located, suggestion
from ..graphs import components
from .patterns import all_patterns, calls, variables
from .program import SUPPLIED, Program, derives


def check_stratified(program: Program) -> None:
    """Refuse a predicate that depends on its own absence."""
    # `p?` stands for "answers to p may be missing", which `not p` has to know as well.
    graph: dict[str, list[str]] = defaultdict(list)
    closed_edges: list[tuple[str, str, Call, bool]] = []
    for clause in program.live:
        head, shipped = clause.head.predicate, program.shipped(clause.origin)
        graph[head + "?"].append(head)
        for call, closed in calls(clause.body):
            if derives(clause):
                graph[head + "?"].append(call.predicate + "?")
                edge = (head, call.predicate + "?" * closed)
            else:
                edge = (head + "?", call.predicate + "?" * (closed and clause.settled))
            graph[edge[0]].append(edge[1])
            if closed or not derives(clause):
                closed_edges.append((*edge, call, shipped))
    for name in program.predicates:
        graph[name + "?"].append(name)
    component = components(graph)
    for source, target, call, _ in sorted(closed_edges, key=lambda edge: edge[3]):
        if component[source] == component[target]:
            head, used = (program.predicates[n.rstrip("?")].written for n in (source, target))
            cycle = f"{head} depends on itself" if head == used else f"{used} depends on {head}"
            raise InputError(
                f"cycle through negation: {head} needs all of {used} (under `not` or in an "
                f"aggregate), but {cycle}, so the rules are not stratified",
                call.place,
            )


def singletons(literals: Iterable[Literal]) -> Iterator[str]:
    occurrences = list(variables(*all_patterns(literals)))
    counts = Counter(occurrences)
    for variable in occurrences:
        if counts[variable] == 1 and not variable.name.startswith("_"):
            yield located(
                f"warning: variable {variable.name} is used only once; write _ if that is meant",
                variable.place,
            )


def undefined(program: Program, body: Iterable[Literal]) -> Iterator[str]:
    defined = {*program.definitions, *program.facts, *SUPPLIED}
    for call, _ in calls(body):
        about = program.predicates[call.predicate]
        if call.predicate not in defined and not (about.library and about.declared):  # a hook
            name = about.written
            yield located(f"warning: nothing defines {name}{suggestion(name, defined)}", call.place)
