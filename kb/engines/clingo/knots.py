"""Which rules are worth grounding. Each time, clingo goes through all their old facts again."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

from ..protocol import DEMAND, Line

HasFacts: TypeAlias = Callable[[str], bool]


def startable(lines: list[Line], has_facts: HasFacts) -> list[Line]:
    """The rules that may fire: they need no predicate that is empty and will stay so."""
    heads, pending, found = set[str](), lines[::-1], list[Line]()
    waiting: dict[str, list[Line]] = defaultdict(list)
    while pending:
        line = pending.pop()
        for name in line.uses:
            if name not in heads and not has_facts(name):
                waiting[name].append(line)
                break
        else:
            found.append(line)
            heads.add(line.head)
            pending += waiting.pop(line.head, ())
    return found


class Knot:
    """What follows from deciding some negations, once all else in a knot has been grounded.

    Their facts are *late*: they answer old calls, so every rule that uses them has to hear of it.
    What a new demand leads to is only *new*. It answers no old call, so it wakes just the rules
    that are wanted for it: a new substitution is nothing to the other callers of `substitute`.
    """

    def __init__(self, lines: list[Line], held: list[list[Line]]) -> None:
        self.lines, self.held = lines, held
        self.undecided = {id(line) for stratum in held for line in stratum}

    @cached_property
    def users(self) -> dict[str, list[Line]]:
        users: dict[str, list[Line]] = defaultdict(list)
        for line in self.lines:
            for name in line.uses:
                users[name].append(line)
        return users

    def next_held(self, has_facts: HasFacts) -> list[Line]:
        """The held rules of the lowest stratum that may have something to decide."""
        for stratum in self.held:
            lines = [line for line in stratum if id(line) in self.undecided]
            self.undecided -= set(map(id, lines))
            if lines := [line for line in lines if all(map(has_facts, line.uses))]:
                return lines
        return []

    def woken_by(self, decided: list[Line], has_facts: HasFacts) -> list[Line]:
        late = {line.head for line in decided if has_facts(line.head)}
        new, pending, woken = set(late), list(late), dict[int, Line]()

        def wakes(line: Line) -> bool:
            stirred = new.intersection(line.uses[:1]) or late.intersection(line.uses)
            return bool(stirred) and all(name in new or has_facts(name) for name in line.uses)

        while pending:
            for line in filter(wakes, self.users[pending.pop()]):
                woken[id(line)], head = line, line.head
                if (
                    head not in late
                    and late.intersection(line.uses)
                    and not head.startswith(DEMAND)
                ):
                    late.add(head)
                elif head in new:
                    continue
                new.add(head)
                pending.append(head)
        self.undecided |= {id(line) for stratum in self.held for line in filter(wakes, stratum)}
        return list(woken.values())
