"""Which shortcuts survive a user's changes."""

from collections.abc import Callable

from .graphs import reachable
from .program.program import Program


def switched_off(program: Program, holds: Callable[[str], bool]) -> dict[str, str]:
    """The shortcuts that are off, each with the changed predicates that it rests on.

    A shortcut rests on all that the predicates it assumes are derived from, by the plain rules.
    It survives a change to those it excepts, provided that its condition still `holds`.
    """
    graph = program.dependencies(shortcuts=False)
    off: dict[str, str] = {}
    for name, shortcut in program.shortcuts.items():
        touched = program.disturbed.get(name, program.touched)
        excepted = set(shortcut.excepted)
        without = {head: used for head, used in graph.items() if head not in excepted}
        changed = (reachable(without, shortcut.assumes) - excepted) & touched
        tolerated = reachable(graph, excepted) & touched
        if not changed and tolerated and not (shortcut.provided and holds(shortcut.provided)):
            changed = tolerated
        if changed:
            off[name] = ", ".join(sorted(changed))
    return off
