"""repaint: whitening negative arrows of a derivation, and what that does to the rest of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ....kb import KnowledgeBase
from ....loader import InputError, Judgement, Names, Printer, Struct, Term, Typing, Value
from ...result import Result, Truth, common, or_default, parts, rows
from ...scopes import free_names, scope_of
from ..derivations.question import Derivation, Derived, as_derivation, derive_with_proof
from ..given import admitted


@dataclass(frozen=True)
class Change:
    """An event of rules/evidence/repainting.dl: at `subterm`, `before` became `after`."""

    kind: Literal["axiom", "to_argument", "to_function", "charged", "matched"]
    subterm: Term
    before: Any
    after: Any
    scope: tuple[str, ...]


@dataclass(frozen=True)
class Round:
    """One negative arrow was whitened, giving `asked`. After the changes, `reached` is derived."""

    asked: Typing
    changes: tuple[Change, ...]
    reached: Typing
    ending: Literal["whitening", "shift"]


@dataclass(frozen=True)
class Repainting(Result):
    """`whitened` counts the positive arrows that turned white in the conclusion.

    Repainting to a typing has `rounds`. The application lemma has an `argument` and `changes`.
    """

    verdict: Truth
    original: Derivation
    derivation: Derivation | None = None
    whitened: int | None = None
    rounds: tuple[Round, ...] = ()
    argument: Derivation | None = None
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class InContext:
    """A derivation for C⟨T⟩ at its exact cost, and one for C⟨U⟩ that is whiter and cheaper.

    Without them, either C⟨T⟩ has no head normal form, or some typing of T had no match.
    """

    context: Term
    status: Literal["carried", "diverges", "unmatched", "unknown"]
    left: Derivation | None = None
    right: Derivation | None = None
    whitened: int | None = None
    changes: tuple[Change, ...] = ()
    cut_by: frozenset[str] = frozenset()


def repaint(
    judgement: str | Judgement,
    to: str | Typing | None = None,
    *,
    argument: str | Judgement | None = None,
    colour: Literal["black", "white"] = "black",
    kb: KnowledgeBase | None = None,
) -> Repainting:
    """Repaint a derivation `to` a negative whitening of its typing.

    Or apply it, in `colour`, to an `argument` whose multi type differs from the one that the
    function expects only by whitening.
    """
    kb = or_default(kb)
    if (to is None) == (argument is None):
        raise InputError("give either a typing to repaint to (--to) or an argument (--argument)")
    with kb.one_question():
        derived, original, proof = _derivable(kb, judgement)
        if isinstance(original.conclusion.type, tuple):
            raise InputError("the judgement to repaint needs a linear type, not a multi type")
        if argument is not None:
            return _application(kb, derived, original, proof, argument, Struct(colour))
        assert to is not None
        return _towards(
            kb,
            derived,
            original,
            proof,
            kb.reader.typing(to) if isinstance(to, str) else admitted(kb, to),
        )


def _derivable(kb: KnowledgeBase, judgement: str | Judgement) -> tuple[Derived, Derivation, Value]:
    derived, proof = derive_with_proof(kb, judgement)
    if proof is None or derived.derivation is None:
        raise InputError(f"there is no derivation to repaint. {derived}")
    return derived, derived.derivation, proof


def _towards(
    kb: KnowledgeBase, derived: Derived, original: Derivation, proof: Value, to: Typing
) -> Repainting:
    start, shared = original.conclusion, common(kb, derived.term)
    target = {"G1": to.env, "L1": to.type}
    if not rows(kb, "negative_whitening(G1, L1, G, L, K)", G=start.env, L=start.type, **target):
        printer = Printer(names=kb.names())
        raise InputError(
            f"{printer.typing(Typing(to.env, to.type))} is not a negative whitening of "
            f"{printer.judgement(start)}: only black arrows in negative position may change"
        )
    goal = "repainting(P, G1, L1, Q, Rounds, K), round_endings(Rounds, Endings)"
    for result, steps, whitened, endings in rows(kb, goal, P=proof, **target):
        rounds = []
        for step, ending in zip(steps, endings, strict=True):
            _, env, linear, events, reached = parts(step)
            changes = _changes(events, derived.names, derived.term)
            rounds.append(Round(Typing(env, linear), changes, Typing(*reached.fields), ending))
        tree = as_derivation(result, derived.names)
        return Repainting("holds", original, tree, whitened, tuple(rounds), **shared)
    return Repainting("unknown", original, **shared)


def _application(
    kb: KnowledgeBase,
    derived: Derived,
    function: Derivation,
    proof: Value,
    argument: str | Judgement,
    colour: Struct,
) -> Repainting:
    asked = kb.reader.judgement(argument) if isinstance(argument, str) else argument
    multi = asked.type if isinstance(asked.type, tuple) else (asked.type,)
    _, operand, second = _derivable(kb, Judgement(asked.env, asked.term, multi, asked.index))
    if not rows(
        kb, "L = arrow(_M, _, _), mismatch_of(_M, N, D)", L=function.conclusion.type, N=multi
    ):
        raise InputError(
            "the application lemma needs a function of type M → L and an argument of type N, "
            "where M is a negative whitening of N, or N a positive whitening of M"
        )
    shared = common(kb, derived.term, asked.term)
    goal = "application_repainting(P1, P2, E, Q, Events, D)"
    for result, events, whitened in rows(kb, goal, P1=proof, P2=second, E=colour):
        tree = as_derivation(result, shared["names"])
        changes = _changes(events, shared["names"], tree.conclusion.term)
        return Repainting("holds", function, tree, whitened, (), operand, changes, **shared)
    return Repainting("unknown", function, argument=operand, **shared)


def through_context(kb: KnowledgeBase, context: Term, left: Term, right: Term) -> InContext:
    given = {"C": context, "T": left, "U": right}
    (answers,) = kb.solve("through_context(C, T, U, P, Q, Events, D)", [given])
    found: Any = answers.rows
    for before, after, events, whitened in found:
        names = kb.names(context, left, right)
        trees = as_derivation(before, names), as_derivation(after, names)
        changes = _changes(events, names, trees[1].conclusion.term)
        return InContext(context, "carried", *trees, whitened, changes)
    if rows(kb, "fill(C, T, _S), diverges(_S)", C=context, T=left):
        return InContext(context, "diverges")
    if answers.complete and not kb.shortcuts_off():
        return InContext(context, "unmatched")
    return InContext(context, "unknown", cut_by=answers.cut_by or frozenset({"method"}))


def _changes(events: Iterable[Value], names: Names, whole: Term) -> tuple[Change, ...]:
    changes, free = [], free_names(whole)
    for kind, above, subterm, before, after in map(parts, events):
        if kind == "matched":
            before, after = Typing(*before.fields), Typing(*after.fields)
        scope = tuple(scope_of(above, names, free))
        named = names.with_binders(subterm, {*scope, *free})
        changes.append(Change(kind, named, before, after, scope))
    return tuple(changes)
