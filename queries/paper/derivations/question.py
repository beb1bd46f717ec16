"""A derivation of the paper's typing judgement, in the four rules."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ....kb import KnowledgeBase
from ....loader import (
    App,
    Env,
    InputError,
    Judgement,
    Lam,
    Linear,
    Multi,
    Names,
    Struct,
    Subject,
    Term,
    Value,
)
from ...proofs.proof import Proof
from ...result import Result, Truth, common, parts, rows
from ...scopes import free_names, scope_of
from ..claims import Concluded
from ..given import admitted, as_term


@dataclass(frozen=True)
class Derivation:
    """One rule with its premises. `scope` names the variables bound above it, innermost first."""

    rule: str
    conclusion: Judgement
    premises: tuple[Derivation, ...]
    scope: tuple[str, ...] = ()

    @property
    def proof(self) -> Proof:
        """As the tree that all proofs are shown by."""
        root = Proof(Concluded.of(self.conclusion, self.scope), "rule", self.rule)
        pending: list[tuple[Derivation, Proof]] = [(self, root)]
        for node, proof in pending:  # which grows
            for each in node.premises:
                above = Proof(Concluded.of(each.conclusion, each.scope), "rule", each.rule)
                proof.premises.append(above)
                pending.append((each, above))
        return root


@dataclass(frozen=True)
class Mismatch:
    """Why there is no derivation. `kind` is a fault of rules/evidence/mismatch.dl, or "index"."""

    kind: str
    subterm: Term
    details: tuple[Any, ...]
    scope: tuple[str, ...] = ()


@dataclass(frozen=True)
class Carried:
    """A derivation after a head step of the given cost."""

    derivation: Derivation
    applicative_size: int
    cost: int


@dataclass(frozen=True)
class Derived(Result):
    """If `cut_by` names a bound and the verdict holds, a smaller index may lie beyond it."""

    term: Term
    verdict: Truth
    judgement: Judgement | None = None
    derivation: Derivation | None = None
    applicative_size: int | None = None
    mismatch: Mismatch | None = None
    trace: tuple[Carried, ...] | None = None
    cut_by: frozenset[str] = frozenset()

    @property
    def index(self) -> int | None:
        return self.derivation.conclusion.index if self.derivation else None


def derived(kb: KnowledgeBase, judgement: str | Judgement | Term, trace: bool) -> Derived:
    """Derive `Γ |- t : L` at the index given, or the least one.

    For a term alone, give the derivation whose index is its exact number of interactions.
    """
    result, proof = derive_with_proof(kb, judgement)
    if not trace or proof is None:
        return result
    if result.judgement and isinstance(result.judgement.type, tuple):
        raise InputError("--trace needs a linear type, not a multi type")
    return replace(result, trace=_trace(kb, result, proof))


def derive_with_proof(
    kb: KnowledgeBase, asked: str | Judgement | Term
) -> tuple[Derived, Value | None]:
    """The result, and its derivation as the rules have it."""
    subject = _subject(kb, asked)
    term, shared = subject.term, common(kb, subject.term)
    if subject.type is None:
        (tight,) = kb.solve("tight_judgement(T, G, Type)", [{"T": term}])
        if not tight and tight.complete and _by_theorem(kb, "untypable(T)", T=term):
            return Derived(term, "fails", mismatch=Mismatch("diverges", term, ()), **shared), None
        if not tight:
            return Derived(term, "unknown", cut_by=tight.cut_by or _METHOD, **shared), None
        typing: Any = tight.rows[0]
        judgement = Judgement(typing[0], term, typing[1].fields[0])
    else:
        judgement = Judgement(subject.env or (), term, subject.type, subject.index)
    given = {"T": term, "G": judgement.env, "Type": _tagged(judgement.type)}
    (found,) = kb.solve("index(T, G, Type, K)", [given])
    indices = [index for (index,) in found.rows]
    wanted = [index for index in indices if judgement.index in (None, index)]
    cut_by = found.cut_by
    if wanted:
        goal = "derivation(T, G, Type, K, Proof), applicative_size(Proof, N)"
        (proofs,) = kb.solve(goal, [given | {"K": wanted[0]}])
        for answer in proofs:
            proof, size = answer["Proof"], answer["N"]
            assert isinstance(size, int)
            tree = as_derivation(proof, shared["names"])
            cut_by = cut_by if judgement.index is None else frozenset[str]()
            return Derived(term, "holds", judgement, tree, size, cut_by=cut_by, **shared), proof
        cut_by = proofs.cut_by or _METHOD
    elif found.complete and subject.type is not None:
        mismatch = _mismatch(kb, judgement, indices, shared["names"])
        return Derived(term, "fails", judgement, mismatch=mismatch, **shared), None
    judgement = None if subject.type is None else judgement
    return Derived(term, "unknown", judgement, cut_by=cut_by or _METHOD, **shared), None


_METHOD = frozenset({"method"})


def _by_theorem(kb: KnowledgeBase, goal: str, **given: Value) -> tuple[tuple[Any, ...], ...]:
    """Only a shortcut can say why there is no derivation, so --no-shortcuts leaves it on."""
    return rows(kb.but(shortcuts=True), goal, **given)


def _subject(kb: KnowledgeBase, asked: str | Judgement | Term) -> Subject:
    if isinstance(asked, Judgement):
        asked = admitted(kb, asked)
        return Subject(asked.env, asked.term, asked.type, asked.index)
    subject = (
        kb.reader.subject(asked)
        if isinstance(asked, str)
        else Subject(None, as_term(kb, asked), None, None)
    )
    if subject.type is None and (subject.env or subject.index is not None):
        raise InputError("an environment or an index needs a type too, as in x:[A] |- x : A")
    return subject


def _tagged(type: Linear | Multi) -> Struct:
    return Struct("multi" if isinstance(type, tuple) else "linear", (type,))


def _mismatch(
    kb: KnowledgeBase, judgement: Judgement, indices: list[Value], names: Names
) -> Mismatch | None:
    term = judgement.term
    if indices:
        return Mismatch("index", term, tuple(indices))
    goal = "obstacle(T, G, Type, Scope, S, Fault)"
    given = {"T": term, "G": judgement.env, "Type": _tagged(judgement.type)}
    for above, subterm, fault in _by_theorem(kb, goal, **given):
        kind, *details = parts(fault)
        scope = scope_of(above, names, {*free_names(term), *_declared(judgement.env)})
        return Mismatch(kind, subterm, tuple(details), tuple(scope))
    return None


def _declared(env: Env) -> set[str]:
    return free_names(*(binding.variable for binding in env))


def _trace(kb: KnowledgeBase, result: Derived, proof: Value) -> tuple[Carried, ...]:
    goal = "carried_along(T, P, N, _, Cost, Q), applicative_size(Q, Size)"
    steps = {row[0]: row[1:] for row in rows(kb, goal, T=result.term, P=proof)}
    return tuple(Carried(as_derivation(q, result.names), size, c) for c, q, size in steps.values())


def as_derivation(proof: Value, names: Names) -> Derivation:
    """A proof term as a tree, with one name for each variable throughout."""
    _, term, env, *_ = parts(parts(proof)[2])
    taken = _declared(env) - free_names(term)
    return _node(proof, names.with_binders(term, taken), (), names)


def _node(proof: Value, above: Term, scope: tuple[str, ...], names: Names) -> Derivation:
    _, rule, fact, premises = parts(proof)
    _, term, env, type, index = parts(fact)
    match above:
        case Lam(_, body, str(name)) if term == body:
            term, scope = body, (name, *scope)
        case App(_, function, argument) if term in (function, argument):
            term = argument if isinstance(type, tuple) and term == argument else function
        case _ if term == above:
            term = above
        case Struct():
            fields: Any = zip(above.args, names.fields(above), strict=True)
            inside = (each for each in fields if each[0] == term)
            term, binders = next(inside, (names.with_binders(term, scope), ()))
            scope = (*binders, *scope)
    if rule.name == "many":  # the rules take a multi type's elements one at a time
        premises = list(premises)
        while premises and parts(premises[-1])[1] == rule:
            premises[-1:] = parts(premises[-1])[3]
    children = tuple([_node(premise, term, scope, names) for premise in premises])
    return Derivation(rule.name, Judgement(env, term, type, index), children, scope)
