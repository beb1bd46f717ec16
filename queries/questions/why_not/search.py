"""Following a failure down through the rules that came closest."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....kb.compiler import Question
from ....kb.explaining.instances import instance
from ....kb.explaining.near_misses import Progress, Trials, alone, matched
from ....kb.planning.plan import Rule
from ....kb.program.patterns import stands_for
from ....kb.program.unification import Bindings, instantiate, unifier
from ....loader import Value
from ....loader.datalog.syntax import Apply, Call, Comparison, Const, Literal, Pattern, Var
from ...drawing.style import counted
from ...proofs.claims import Claim
from ...proofs.folding import Folding
from ...proofs.proving import PATIENCE
from ...proofs.scoping import Claims
from .derivations import Step, innermost_wrong
from .failures import Attempt, Failure

MOST_SHOWN = 5  # rules for one premise, and things that hold in its place
MOST_FOLLOWED = 2  # of those rules, how many of the closest are looked into
MOST_COMPARED = 12  # ways to reach a premise, of which the most promising is shown
MOST_RUNS = 24


def diagnosed(
    kb: KnowledgeBase,
    question: Question,
    given: Mapping[str, Value],
    answers: Answers,
    folding: Folding,
    claims: Claims,
    depth: int,
) -> Attempt:
    """The attempt at a goal that has no answer."""
    trials = Trials(kb, answers.bounds)
    expected = {name: Const(value) for name, value in {**given, **question.constants}.items()}
    (progress,) = trials.run([trials.of_goal(question, expected)])
    search = Search(kb, trials, claims, folding, answers.complete, max(MOST_RUNS, depth))
    return search.attempt(progress, None, depth, frozenset())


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


def _is_misplaced(progress: Progress) -> bool:
    """Whether a scoped rule has failed only because its `X` is no variable."""
    match progress.trial.rule.premises[progress.passed].literal:
        case Comparison("=", _, Apply("bound", (Var(name),))):
            return bool(stands_for(name))
    return False


def _closeness(progress: Progress) -> float:
    return (progress.passed + 1) / (len(progress.trial.rule.premises) + 1)


@dataclass
class Search:
    kb: KnowledgeBase
    trials: Trials
    claims: Claims
    folding: Folding
    complete: bool  # the goal is false whatever the bounds, so no cut is to be looked for
    most_runs: int
    runs: int = 0
    given_up: bool = False

    def attempt(
        self, progress: Progress, conclusion: Claim | None, depth: int, above: frozenset[Literal]
    ) -> Attempt:
        """`above` has the failures that this attempt is to explain."""
        rule, passed = progress.trial.rule, progress.passed
        premise, is_each = rule.premises[passed], self.kb.program.is_each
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
        claims = self.claims.of(rule, probe.solution, conclusion)
        claim, literal = claims[passed], instance(premise.literal, rule.premises, probe.solution)
        instead = self._instead(probe, literal, claim)
        failure = Failure(claim, premise.literal.place, probe.cut_by, instead, circular=not fresh)
        if derivation := _given_derivation(premise.literal, probe.solution):
            assert isinstance(literal, Call)
            failure = self._of_derivation(replace(literal, proof=derivation), failure, depth)
        elif descends and (probe.tried or probe.unmatched or not self._has_rules(literal)):
            tried = [each for each in probe.tried if not instead or self._explains(each)]
            if tried or not probe.tried:
                probe = replace(probe, tried=tried)
                deeper = depth - (not is_each(literal))
                below = self._attempts(probe, literal, claim, deeper, above | {literal})
                failure = replace(failure, attempts=tuple(islice(below, MOST_SHOWN)))
        held = [
            claim
            for p, claim in zip(rule.premises[:passed], claims, strict=False)
            if self.folding.tells(rule, p.literal, claim)
        ]
        values = self.claims.values(rule, probe.solution, conclusion)
        if is_each(literal):  # the premise of the item that fails stands in its place
            items = [it for it in failure.attempts or () if it.failure and it.failure.place]
            item = items[0] if items else Attempt(None, None)
            failure = item.failure or replace(failure, attempts=None)
            held, values = [*held, *item.held], {**values, **item.values}
        return replace(
            self._named(rule),
            held=tuple(held),
            failure=failure,
            values=values,
            others=len(ways) - 1,
            cut_by=progress.cut_by - probe.cut_by,
        )

    def _explains(self, progress: Progress) -> bool:
        rule = progress.trial.rule
        return self.folding.explains(rule, rule.premises[progress.passed].literal)

    def _of_derivation(self, call: Call, failure: Failure, depth: int) -> Failure:
        """It is the derivation that fails, whether or not the fact holds."""
        assert isinstance(call.proof, Const)
        failure = replace(failure, claim=self._proves(call))
        wrong = innermost_wrong(self.kb, call.proof.value, call.plain)
        step, cut_by = wrong or (Step(call.proof.value), frozenset())
        if not (own := step.claim(self.kb, call.plain)):
            where = f"premise {'.'.join(map(str, step.path))}" if step.path else "this"
            remark = f"{where} is not by(Rule, Fact, [Premise, ...]), for a fact of some predicate"
            return replace(failure, remark=remark)
        if not wrong:
            return replace(failure, instead=(self._proves(own),))
        inner = self._of_step(step, own, Failure(self._proves(own), None, cut_by), depth)
        if own == call:
            return replace(inner, place=failure.place)
        return replace(failure, step=replace(inner, path=step.path))

    def _of_step(self, step: Step, call: Call, failure: Failure, depth: int) -> Failure:
        assert step.parts and call.proof
        name, written = step.parts[0], self.kb.program.predicates[call.predicate].written
        rules = self.trials.checking(call)
        names = [(rule.clause and rule.clause.name) or written for rule in rules]
        if not (named := [rule for rule, each in zip(rules, names, strict=True) if each == name]):
            known = f"; its rules are {', '.join(dict.fromkeys(names))}" * bool(names)
            lack = "no such fact" if name == written else f"{written} has no rule {name}{known}"
            return replace(failure, remark=lack)
        trials = [trial for rule in named if (trial := matched(rule, (*call.args, call.proof)))]
        tried = [each for each in self.trials.run(trials) if not each.succeeded]
        attempts = [self.attempt(each, None, max(0, depth - 1), frozenset()) for each in tried]
        for rule in () if tried else named:
            assert rule.clause
            if matched(rule, call.args):
                needed = sum(_is_recursive(premise.literal) for premise in rule.premises)
                remark = f"takes {counted(needed, 'derivation')}, not {len(step.premises)}"
                attempts.append(replace(self._named(rule), remark=remark))
            else:
                attempts.append(self._unmatched(rule, call, failure.claim))
        return replace(failure, attempts=tuple(attempts[:MOST_SHOWN]))

    def _proves(self, call: Call) -> Claim:
        return replace(self.claims.claim(call, ((),)), resolved=None)  # which is no judgement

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
                [each for each in tried if each and not (each.succeeded or _is_misplaced(each))],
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
            followed = rank < MOST_FOLLOWED and self.runs < self.most_runs
            yield self.attempt(progress, claim, depth * followed, above)
        for rule in () if tried else probe.unmatched:
            if rule.clause:
                yield self._unmatched(rule, call, claim)

    def _unmatched(self, rule: Rule, call: Call, claim: Claim) -> Attempt:
        assert rule.clause
        conclusion = self.claims.conclusion(rule.clause, claim.scopes)
        clash = (self.claims.claim(each, claim.scopes) for each in _clash(rule, call))
        return replace(self._named(rule), conclusion=conclusion, clash=tuple(clash))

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


def _given_derivation(literal: Literal, solution: Bindings) -> Const | None:
    proof = isinstance(literal, Call) and literal.proof and instantiate(literal.proof, solution)
    return proof if isinstance(proof, Const) else None


def _is_recursive(literal: Literal) -> bool:
    """Whether the planner has given this premise a place in its rule's derivation."""
    proof = literal.proof if isinstance(literal, Call) else None
    return isinstance(proof, Var) and proof.name.startswith("#proof")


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
