"""compare: T ⊑ U in each of the nine preorders, with evidence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ....kb import Answers, KnowledgeBase, LimitExceeded
from ....loader import Term, Typing
from ....loader.datalog.syntax import Const
from ...result import Result, Truth, common, limit_of, parts, raise_stop
from ..given import as_term
from ..repaint.question import InContext, through_context
from .circular import Reason, simulation_of
from .climbing import Climb
from .preorders import preorder, preorders


@dataclass(frozen=True)
class Match:
    """A typing of the left term, and one of the right term that is `whitened` arrows whiter."""

    left: Typing
    right: Typing
    whitened: int


@dataclass(frozen=True)
class Verdict:
    """One preorder's verdict, with the evidence that belongs to it.

    `holds` has `because`, a `simulation`, and for pwc `matches`. `fails` has a `path` of argument
    positions, from 1, with the `difference` at its end; or a `context` with both costs, where
    None is proved divergence; or a `typing`. `unknown` has the bounds that it was `cut_by`.
    A simulation up to substitution and contexts has `reasons` for some of its pairs, by position.

    Under changed rules, `unknown` also has how many contexts or typings were `tried`, and the
    shortcut `to_assume` for a proof. A verdict that was reached only so says what it is `assuming`.
    """

    verdict: Truth
    because: str | None = None
    simulation: tuple[tuple[Term, Term], ...] = ()
    matches: tuple[Match, ...] = ()
    path: tuple[int, ...] | None = None
    difference: str | None = None
    context: Term | None = None
    left_cost: int | None = None
    right_cost: int | None = None
    typing: Typing | None = None
    cut_by: frozenset[str] = frozenset()
    tried: int | None = field(default=None, compare=False)
    to_assume: str | None = field(default=None, compare=False)
    assuming: tuple[str, ...] = ()
    reasons: Mapping[int, Reason] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Comparison(Result):
    """`written` holds the two terms as they were typed, if they were."""

    left: Term
    right: Term
    preorders: Mapping[str, Verdict]
    in_context: InContext | None = None
    written: tuple[str | None, str | None] = field(default=(None, None), compare=False)

    def __getitem__(self, preorder: str) -> Verdict:
        return self.preorders[preorder]


def as_far_as_it_gets(
    kb: KnowledgeBase,
    left: str | Term,
    right: str | Term,
    context: str | Term | None,
    report: Callable[[Comparison], None] = lambda _: None,
) -> Comparison:
    """`report` hears of the verdicts so far, before a search that will take a while."""
    around = kb.reader.context(context) if isinstance(context, str) else context
    t, u = as_term(kb, left), as_term(kb, right)

    def so_far(verdicts: Mapping[str, Verdict]) -> None:
        report(Comparison(t, u, verdicts, **common(kb, t, u)))

    with kb.one_question():
        # What the rules show by themselves goes first: an assumed theorem may be false of them.
        names, plain = preorders().cheapest_first, Climb(kb.but(assume=()), t, u)
        verdicts, stopped = _verdicts(plain, names, so_far)
        if (assumed := kb.shortcuts_assumed()) and not stopped:
            again, stopped = _verdicts(Climb(kb, t, u), _open(verdicts), lambda _: None)
            decided = again.keys() - _open(again)
            verdicts |= {name: replace(again[name], assuming=assumed) for name in decided}
        if kb.shortcuts_off() and not stopped:
            with suppress(LimitExceeded):
                verdicts |= _with_advice(kb.but(**plain.reached), t, u, verdicts)
        result = Comparison(
            t,
            u,
            {name: verdicts[name] for name in preorders().names},
            written=(_text(left), _text(right)),
            stopped=stopped,
            **common(kb, t, u),
        )
        if len(_open(verdicts)) == len(verdicts) and not isinstance(stopped, LimitExceeded):
            raise_stop(result.stopped, result)
        if around is None or result.stopped:
            return result
        try:
            return replace(result, in_context=through_context(kb, around, t, u))
        except (KeyboardInterrupt, LimitExceeded) as stop:
            return replace(result, stopped=stop)


def _verdicts(
    climb: Climb, names: Sequence[str], report: Callable[[Mapping[str, Verdict]], None]
) -> tuple[dict[str, Verdict], BaseException | None]:
    """A verdict for each name, and what stopped any of them."""
    verdicts: dict[str, Verdict] = {}
    for answers in climb.answers(names, lambda: report(verdicts)):
        for name, verdict in ((name, _verdict(each)) for name, each in answers.items()):
            if verdict.verdict != "unknown" or name not in verdicts.keys() - _open(verdicts):
                verdicts[name] = verdict
    for name, stop in climb.unfinished.items():
        if name not in verdicts.keys() - _open(verdicts):
            verdicts[name] = Verdict("unknown", cut_by=limit_of(stop))
    return verdicts, climb.stopped


def _open(verdicts: Mapping[str, Verdict]) -> list[str]:
    return [name for name, verdict in verdicts.items() if verdict.verdict == "unknown"]


def _with_advice(
    kb: KnowledgeBase, t: Term, u: Term, verdicts: Mapping[str, Verdict]
) -> dict[str, Verdict]:
    """The open verdicts that a theorem which is off would prove, each with its name."""
    theorems = {
        because.value: clause.name
        for clause in kb.program.definitions.get("holds", ())
        if clause.name in kb.shortcuts_off() and isinstance(because := clause.head.args[-1], Const)
    }
    if not theorems or not (names := _open(verdicts)):
        return {}
    assuming = kb.but(assume=(*kb.settings.assume, *dict.fromkeys(theorems.values())))
    given = [{"P": preorder(name), "T": t, "U": u} for name in names]
    return {
        name: replace(verdicts[name], to_assume=theorems.get(answers.rows[0][0]))
        for name, answers in zip(names, assuming.solve("holds(P, T, U, Why)", given), strict=True)
        if answers
    }


def compare_all(
    kb: KnowledgeBase, pairs: Sequence[tuple[str | Term, str | Term]]
) -> list[Comparison]:
    """`compare` for many pairs, in one run of the engine."""
    terms = [(as_term(kb, left), as_term(kb, right)) for left, right in pairs]
    names = preorders().names
    given = [{"P": preorder(name), "T": t, "U": u} for t, u in terms for name in names]
    answers = iter(kb.solve("finding(P, T, U, F)", given))
    return [
        Comparison(
            t,
            u,
            {name: _verdict(next(answers)) for name in names},
            written=(_text(left), _text(right)),
            **common(kb, t, u),
        )
        for (t, u), (left, right) in zip(terms, pairs, strict=True)
    ]


def _text(term: str | Term) -> str | None:
    return term if isinstance(term, str) else None


def _verdict(answers: Answers) -> Verdict:
    findings: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
    for kind, *details in (parts(finding) for (finding,) in answers.rows):
        findings[kind].append(tuple(details))
    # Evidence against has been checked under the rules in force, so it goes before any theorem.
    for (evidence,) in findings["fails"]:
        match parts(evidence):
            case "path", path, difference:
                return Verdict("fails", path=path, difference=difference.name)
            case "context", context, left, right:
                right = right.fields[0] if right.fields else None
                return Verdict("fails", context=context, left_cost=left, right_cost=right)
            case "typing", env, linear, index:
                return Verdict("fails", typing=Typing(env, linear, index))
    for (because,) in findings["holds"]:
        matches = [Match(Typing(*a.fields), Typing(*b.fields), d) for a, b, d in findings["match"]]
        matches.sort(key=lambda match: -match.whitened)
        pairs, reasons = tuple(findings["pair"]), {}
        for (entries,) in findings["entries"]:
            pairs, reasons = simulation_of(entries)
        return Verdict("holds", because.name, pairs, tuple(matches), reasons=reasons)
    tried = next((number for (number,) in findings["tried"]), None)
    return Verdict("unknown", cut_by=answers.cut_by or frozenset({"method"}), tried=tried)
