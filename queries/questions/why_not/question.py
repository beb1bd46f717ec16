"""why-not: the rules that came closest to deriving a goal, and where each of them failed."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....kb.explaining.near_misses import Progress, Trials, alone, matched
from ....kb.explaining.unification import Bindings, instance, unifier
from ....kb.planning.plan import Rule
from ....loader import InputError, Place, Value
from ....loader.datalog.syntax import Call, Comparison, Const, Literal, Pattern, Var
from ...result import Result, Truth, common, or_default
from ..why.folding import Folding
from ..why.literals import PATIENCE, Claim, Claims, Scope, question_of

DEPTH = 6  # levels of rules
MOST_SHOWN = 5  # rules for one premise, and things that hold in its place
MOST_FOLLOWED = 2  # of those rules, how many of the closest are looked into
MOST_COMPARED = 12  # ways to reach a premise, of which the most promising is shown
MOST_RUNS = 24


@dataclass(frozen=True)
class Failure:
    """A premise that is not derived. `instead` holds in its place, or is what its `not` denies.

    `attempts` are its rules, the closest first, or None if they were not looked into.
    """

    claim: Claim
    place: Place | None
    cut_by: frozenset[str]
    instead: tuple[Claim, ...] = ()
    attempts: tuple["Attempt", ...] | None = None
    circular: bool = False  # it is the failure that is being explained further up


@dataclass(frozen=True)
class Attempt:
    """A rule whose premises `held` as far as a `failure`, with these `values` and `others`.

    With no failure, it is the rule's `conclusion` that does not match, perhaps because it would
    give one variable the two values of `clash`.
    """

    rule: str | None
    place: Place | None
    shortcut: bool = False
    held: tuple[Claim, ...] = ()
    failure: Failure | None = None
    values: Mapping[str, Claim] = field(default_factory=dict)
    others: int = 0
    cut_by: frozenset[str] = frozenset()  # bounds that may have hidden yet other values
    conclusion: Claim | None = None
    clash: tuple[Claim, ...] = ()


@dataclass(frozen=True)
class Diagnosis(Result):
    """`attempt` is at the goal itself. There is none if the goal holds after all."""

    verdict: Truth
    answers: Answers
    attempt: Attempt | None = None


def why_not(
    goal: str,
    /,
    *,
    depth: int = DEPTH,
    full: bool = False,
    kb: KnowledgeBase | None = None,
    **given: Value,
) -> Diagnosis:
    """Say where the rules fail, `depth` levels down. With `full`, look into bookkeeping too."""
    if depth < 0:
        raise InputError("--depth must be 0 or more")
    kb = or_default(kb)
    with kb.one_question():
        answers = kb.ask(goal, **given)
        question = question_of(kb, goal, given)
        values = {**given, **question.constants}
        claims = Claims(kb.program, values.values())
        if answers:
            return Diagnosis("holds", answers, **common(kb, *claims.terms))
        trials = Trials(kb, answers.bounds)
        expected = {name: Const(value) for name, value in values.items()}
        (progress,) = trials.run([trials.of_goal(question, expected)])
        search = _Search(kb, trials, claims, Folding(kb.program, full), answers.complete)
        attempt = search.attempt(progress, (), depth, frozenset())
    verdict = "fails" if answers.complete else "unknown"
    return Diagnosis(verdict, answers, attempt, **common(kb, *claims.terms))


@dataclass(frozen=True)
class _Probe:
    """What became of a failed premise and its rules, for one solution of the premises before it."""

    solution: Bindings
    cut_by: frozenset[str]
    instead: Progress | None = None
    tried: Sequence[Progress] = ()
    unmatched: Sequence[Rule] = ()  # those whose conclusions come nearest
    agreement: int = 0

    @property
    def promise(self) -> tuple[float, int, bool]:
        differs = self.instead is not None and self.instead.succeeded
        return max(map(_closeness, self.tried), default=-1), self.agreement, differs


def _closeness(progress: Progress) -> float:
    return (progress.passed + 1) / (len(progress.trial.rule.premises) + 1)


@dataclass
class _Search:
    kb: KnowledgeBase
    trials: Trials
    claims: Claims
    folding: Folding
    complete: bool  # the goal is false whatever the bounds, so no cut is to be looked for
    runs: int = 0
    given_up: bool = False

    def attempt(
        self, progress: Progress, scopes: Sequence[Scope], depth: int, above: frozenset[Literal]
    ) -> Attempt:
        """`above` has the failures that this attempt is to explain."""
        rule, passed = progress.trial.rule, progress.passed
        premise = rule.premises[passed]
        ways: dict[Literal, Bindings] = {}
        for solution in progress.solutions:
            ways.setdefault(instance(premise.literal, rule.premises, solution), solution)
        fresh = [solution for literal, solution in ways.items() if literal not in above]
        descends = (
            isinstance(premise.literal, Call)
            and self.folding.unfolds(rule, premise.literal)
            and (self.complete or bool(progress.cut_by))
            and bool(fresh and depth)
        )
        probe = self._best(progress, fresh or [progress.solutions[0]], descends)
        claims = self.claims.of(rule, probe.solution, scopes)
        claim, literal = claims[passed], instance(premise.literal, rule.premises, probe.solution)
        instead = self._instead(probe, literal, claim)
        failure = Failure(claim, premise.literal.place, probe.cut_by, instead, circular=not fresh)
        if descends and (probe.tried or probe.unmatched or not self._has_rules(literal)):
            below = self._attempts(probe, literal, claim, depth - 1, above | {literal})
            failure = replace(failure, attempts=tuple(islice(below, MOST_SHOWN)))
        held = zip(rule.premises[:passed], claims, strict=False)
        return replace(
            self._named(rule),
            held=tuple(claim for p, claim in held if self.folding.tells(rule, p.literal, claim)),
            failure=failure,
            values=self.claims.values(rule, probe.solution, scopes),
            others=len(ways) - 1,
            cut_by=progress.cut_by - probe.cut_by,
        )

    def _has_rules(self, literal: Literal) -> bool:
        return isinstance(literal, Call) and literal.predicate in self.kb.program.definitions

    def _named(self, rule: Rule) -> Attempt:
        if not rule.clause:
            return Attempt(None, None)
        shortcut = self.kb.program.shortcut_of(rule.clause) is not None
        return Attempt(rule.clause.name, rule.clause.origin.place, shortcut)

    def _best(self, progress: Progress, solutions: list[Bindings], descends: bool) -> _Probe:
        """Of the ways to reach a failed premise, one that a bound has cut, or else the closest."""
        compared = solutions[: MOST_COMPARED if descends or progress.cut_by else 1]
        if not self.given_up:
            with contextlib.suppress(LimitExceeded), self.kb.at_most(PATIENCE):
                probes = self._probes(progress, compared, descends)
                return max(probes, key=lambda p: (self.complete or bool(p.cut_by), p.promise))
            self.kb.note("note: looking further down took too much time or memory")
        self.given_up = True
        return _Probe(solutions[0], progress.cut_by)

    def _probes(
        self, progress: Progress, solutions: list[Bindings], descends: bool
    ) -> Iterator[_Probe]:
        """Try the failed premise and its rules for each solution, all in one run."""
        premises = progress.trial.rule.premises
        premise = premises[progress.passed]
        rules = self.trials.rules_for(premise) if descends else []
        calls = [instance(premise.literal, premises, solution) for solution in solutions]
        args = [call.args if isinstance(call, Call) else () for call in calls]
        planned = [
            [
                alone(premise, solution) if progress.cut_by else None,
                self.trials.alternative(premise, solution),
                *(matched(rule, wanted) for rule in rules),
            ]
            for solution, wanted in zip(solutions, args, strict=True)
        ]
        self.runs += descends
        results = iter(self.trials.run([trial for each in planned for trial in each if trial]))
        for solution, wanted, trials in zip(solutions, args, planned, strict=True):
            itself, instead, *tried = [trial and next(results) for trial in trials]
            unmatched = [rule for rule, each in zip(rules, tried, strict=True) if not each]
            nearest = max((_agreement(rule.head.args, wanted) for rule in unmatched), default=0)
            yield _Probe(
                solution,
                itself.cut_by if itself else frozenset(),
                instead,
                [each for each in tried if each and not each.succeeded],
                [rule for rule in unmatched if _agreement(rule.head.args, wanted) == nearest],
                nearest,
            )

    def _attempts(
        self, probe: _Probe, call: Literal, claim: Claim, depth: int, above: frozenset[Literal]
    ) -> Iterator[Attempt]:
        assert isinstance(call, Call)
        tried = sorted(probe.tried, key=_closeness, reverse=True)
        tried.sort(key=lambda progress: self.complete or not progress.cut_by)
        for rank, progress in enumerate(tried):
            followed = rank < MOST_FOLLOWED and self.runs < MOST_RUNS
            yield self.attempt(progress, claim.scopes, depth * followed, above)
        for rule in () if tried else probe.unmatched:
            if rule.clause:
                conclusion = self.claims.claim(rule.clause.head, claim.scopes)
                clash = (self.claims.claim(each, claim.scopes) for each in _clash(rule, call))
                yield replace(self._named(rule), conclusion=conclusion, clash=tuple(clash))

    def _instead(self, probe: _Probe, literal: Literal, claim: Claim) -> tuple[Claim, ...]:
        if probe.instead and probe.instead.succeeded:
            rule, solutions = probe.instead.trial.rule, probe.instead.solutions
            if not isinstance(literal, Call):  # one solution shows why a `not` fails
                literals = (instance(p.literal, rule.premises, solutions[0]) for p in rule.premises)
                shown = (each for each in literals if self.folding.shows(rule, each))
                return tuple(self.claims.claim(each, claim.scopes[:1]) for each in shown)
            near = [instance(rule.premises[0].literal, (), solution) for solution in solutions]
        elif isinstance(literal, Call):
            facts = self.kb.program.facts.get(literal.predicate, ())
            near = [replace(literal, args=tuple(map(Const, fact))) for fact in facts]
            near = [call for call in near if _agreement(call.args, literal.args)]
        else:
            return ()
        near.sort(key=lambda c: -_agreement(c.args, literal.args) if isinstance(c, Call) else 0)
        return tuple(self.claims.claim(call, claim.scopes) for call in near[:MOST_SHOWN])


def _agreement(args: Sequence[Pattern], wanted: Sequence[Pattern]) -> int:
    """At how many of the arguments that have a value the two could be equal."""
    pairs = zip(args, wanted, strict=False)
    return sum(isinstance(b, Const) and unifier([(a, b)]) is not None for a, b in pairs)


def _clash(rule: Rule, call: Call) -> tuple[Comparison, ...]:
    """Two values that one variable of the rule's conclusion would need, if that is the trouble."""
    needs: dict[str, Pattern] = {}
    for arg, wanted in zip(rule.head.args, call.args, strict=False):
        bindings = unifier([(arg, wanted)]) if isinstance(wanted, Const) else {}
        if bindings is None:
            break
        for name, value in sorted(bindings.items()):
            if needs.setdefault(name, value) != value:
                return tuple(Comparison("=", Var(name), each) for each in (needs[name], value))
    return ()
