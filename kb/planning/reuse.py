"""Planning many goals over the same rules, and telling when two plans are the same."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from ...loader.datalog.syntax import Apply, Const, Var
from ...loader.errors import Place
from ...loader.values import flatten
from ..program.program import Program
from .plan import Procedure, Rule
from .planner import Planner, Use


def digest(*parts: object) -> str:
    """Of numbers, strings and such, whose `repr` says all."""
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


@dataclass
class _Part(Planner):
    """The plan of one procedure. Those that it calls are left pending."""

    whole: Planner = field(kw_only=True)

    @cached_property
    def internal_readers(self) -> set[str]:
        return self.whole.internal_readers

    @cached_property
    def fingerprint(self) -> str:
        return _fingerprint(self, ())


@dataclass
class Parts(Planner):
    """The procedures of a program, each planned once, for goals that only add predicates to it."""

    made: dict[tuple[Procedure, bool], _Part] = field(default_factory=dict)

    def planner(self, extended: Program) -> "Reusing":
        return Reusing(extended, self.shortcuts, self.marks, numbers=self.numbers, parts=self)


@dataclass(kw_only=True)
class Reusing(Planner):
    parts: Parts
    used: list[_Part] = field(default_factory=list)

    def define(self, procedure: Procedure) -> None:
        part = self._part(procedure, self.calls[procedure])
        self.used.append(part)
        self.rules += part.rules
        self.data |= {name: each for name, each in part.data.items() if name not in self.data}
        self.doubts.unknown |= part.doubts.unknown
        self.doubts.settled |= part.doubts.settled
        self.doubts.unvouched |= part.doubts.unvouched
        self.reads_bounds |= part.reads_bounds
        self.pending += [each for each in part.pending if each not in self.calls]
        self.calls |= part.calls

    def _part(self, procedure: Procedure, use: Use) -> _Part:
        shared = use.predicate in self.parts.program.predicates
        made, key = self.parts.made if shared else {}, (procedure, self.contexts)
        if key not in made:
            program = self.parts.program if shared else self.program
            part = _Part(
                program, self.shortcuts, self.marks, numbers=self.numbers, whole=self.parts
            )
            part.contexts, part.calls = self.contexts, {procedure: use}
            part.define(procedure)
            made[key] = part
        return made[key]

    def fingerprint(self, answer: Rule) -> str:
        """Equal for two goals only if they run the same rules. Call it straight after `answer`.

        It ignores where a rule stands, the order of rules, and the names of variables.
        """
        own = _fingerprint(self, [answer])
        self.reached()
        return digest(own, sorted(part.fingerprint for part in self.used))


def _fingerprint(planner: Planner, more: Iterable[Rule]) -> str:
    doubts, inner = planner.doubts, dict[str, str]()
    unvouched = {clause for clauses in doubts.unvouched.values() for clause in clauses}
    rules = [*more, *chain(*doubts.unknown.values(), *doubts.settled.values())]

    def text(rule: Rule) -> str:
        return _Spelling(inner).of((rule.head, rule.body))

    for rule in planner.rules:
        if (procedure := rule.head.procedure) in planner.calls:
            rules.append(rule)
        else:  # the inside of a `not` or an aggregate, whose name is a mere number
            inner[procedure.name] = str(procedure.mode)
            inner[procedure.name] = digest(text(rule))
    texts = sorted((text(rule), bool(unvouched) and rule.clause in unvouched) for rule in rules)
    return digest(texts, planner.reads_bounds)


@dataclass
class _Spelling:
    """One rule as text. It goes by the fields of the steps, so that it leaves out none."""

    inner: dict[str, str]
    variables: dict[str, int] = field(default_factory=dict)

    def of(self, part: object) -> str:
        match part:
            case Var(name):
                return f"V{self.variables.setdefault(name, len(self.variables))}"
            case Apply(functor, args):
                return f"{functor!r}{self.of(args)}"
            case Const(value):
                return repr(flatten([value])[0])
            case Procedure(name):
                return self.inner.get(name) or repr(name)
            case Place():
                return "checked"
            case tuple():
                return f"({','.join(map(self.of, part))})"
            case str() | bool() | None:
                return repr(part)
        return type(part).__name__ + self.of(tuple(vars(part).values()))
