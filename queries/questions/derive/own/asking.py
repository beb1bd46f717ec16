"""Which judgement a command is about, and its answers."""

import re
from dataclasses import dataclass, replace

from .....kb import Answers, KnowledgeBase
from .....kb.graphs import reachable
from .....kb.program.modes import best_mode
from .....kb.program.patterns import substitute, variables
from .....kb.settings import BOUNDS
from .....loader import InputError, Value, show_literal
from .....loader.datalog.syntax import Call, Const, Pattern, Var
from ....paper.judgement import is_the_papers, reads
from ....proofs.steps import Step, Steps
from ....roles import relation
from ...query.enumeration import enumerated
from .reading import Asked, in_any_notation, read, rules_of


def asked_of(kb: KnowledgeBase, given: object, by: str | None, full: bool = False) -> Asked | None:
    """None if the paper's typing is to answer. A declared judgement yields to any that fits."""
    if is_the_papers(kb, given, by):
        unread = not by and isinstance(given, str) and kb.program.notations and not reads(kb, given)
        if unread and (other := in_any_notation(kb, str(given), full)):
            name = other.rules.main.written
            advice = f"add --by {name}, or declare `.judgement {name}`"
            raise InputError(f"this is in the notation of {name}; {advice}")
        return None
    rules = rules_of(kb, relation(kb, "judgement", by), full)
    try:
        return read(kb, rules, given)
    except InputError as error:
        if not isinstance(given, str):
            raise
        other = in_any_notation(kb, given, full)
        if other and not by:
            return other
        if other:
            hint = f"; it is in the notation of {other.rules.main.written}, so give that to --by"
        else:
            own = {each.name for each in kb.program.signature.constructors if each.added}
            papers = own.isdisjoint(re.findall(r"\w+", given)) and reads(kb, given)
            hint = "; for the paper's calculus, add --by typing" * papers
        raise InputError(error.message + hint, error.place) from None


@dataclass(frozen=True)
class Goal:
    """What was asked, as the text of a goal with `given` values.

    It is `open` if no mode of the judgement fits, so that some unknown part has to be guessed.
    """

    asked: Asked
    call: Call
    text: str
    given: dict[str, Value]
    open: bool

    @classmethod
    def of(cls, asked: Asked) -> "Goal":
        given: dict[str, Value] = {}

        def named(value: Value) -> str:
            given[name := f"Given_{len(given)}"] = value
            return name

        call = _with_every_part_named(asked.call)
        text = show_literal(replace(call, predicate=asked.rules.main.written), named)
        return cls(asked, call, text, given, best_mode(asked.rules.program, call, set()) is None)

    def steps(self) -> Steps:
        asked = self.asked
        return Steps(asked.rules, asked.call, asked.scope, self.given.values())

    def answers(self, kb: KnowledgeBase) -> Answers:
        return (
            enumerated(kb, self.text, self.given)[0]
            if self.open
            else kb.ask(self.text, **self.given)
        )

    def smallest_answers(self, kb: KnowledgeBase) -> tuple[KnowledgeBase, Answers]:
        """Guesses grow fast with --size, and one answer will do. It comes with the size it took."""
        guesses = self.open or "limit" in reachable(kb.program.uses, [self.call.predicate])
        most = (
            BOUNDS["instances" if self.open else "size"]
            if kb.settings.size is None
            else kb.settings.size
        )
        for size in range(1, most) if guesses else ():
            answers = self.answers(smaller := kb.but(size=size))
            if "size" not in answers.cut_by:
                break
            if answers:
                return smaller, answers
        return kb, self.answers(kb)

    def instance(self, steps: Steps, answer: dict[str, Value]) -> Step:
        return steps.answer(_with(self.call, {name: Const(it) for name, it in answer.items()}))


def _with_every_part_named(call: Call) -> Call:
    """A goal gives no value for `_`, and the whole judgement is to be shown."""
    hidden = [each.name for each in variables(*call.args) if each.name.startswith("_")]
    return _with(call, {name: Var(f"Any_{number}") for number, name in enumerate(hidden)})


def _with(call: Call, new: dict[str, Pattern]) -> Call:
    return replace(call, args=tuple(substitute(arg, new) for arg in call.args))
