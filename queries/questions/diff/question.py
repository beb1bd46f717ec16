"""diff: what a variant changes in the rules, in the laws, and in the answers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path

from ....kb import KnowledgeBase, LimitExceeded
from ....kb.knowledge_base import File
from ....kb.program.derived.runs import is_copy
from ....kb.program.program import DERIVED, Program
from ....loader import Source
from ....loader.datalog.syntax import Origin
from ... import progress
from ...paper import changes as paper
from ...paper.compare.preorders import preorders
from ...result import Result, common, or_default
from ...runs.changes import JudgementChange, Observer, ReductionChange
from ...sweep import Sweep
from ..laws.question import check_size, laws
from ..laws.report import LawReport, Laws
from ..laws.statement import resting_on
from .declared import Declared

SIZE = 3


@dataclass(frozen=True)
class RuleChange:
    """The clauses, as written, that went and came under one name. An unnamed clause goes by its
    predicate."""

    name: str
    removed: tuple[str, ...]
    added: tuple[str, ...]


@dataclass(frozen=True)
class LawChange:
    """A side is None if its rules have no such law."""

    name: str
    before: LawReport | None
    after: LawReport | None


@dataclass(frozen=True)
class Diff(Result):
    """`searched` lists the parts that were gone through: all four, unless it was stopped.
    The `skipped` have nothing to say of a user's system.

    `tried` has the reports on all the laws that the variant reaches, before it and then after.
    """

    size: int
    rules: tuple[RuleChange, ...]
    reductions: tuple[ReductionChange, ...] = ()
    typings: tuple[paper.TypingChange | JudgementChange, ...] = ()
    verdicts: tuple[paper.VerdictChange, ...] = ()
    laws: tuple[LawChange, ...] = ()
    searched: tuple[str, ...] = ()
    tried: tuple[LawReport, ...] = field(default=(), compare=False, repr=False)
    skipped: tuple[str, ...] = ()


def diff(
    variant: File | Iterable[File],
    *,
    by: str | None = None,
    size: int | None = None,
    fresh: bool = False,
    options: Sequence[str] = (),
    sweep: Sweep = Sweep(),  # noqa: B008 (it is frozen)
    kb: KnowledgeBase | None = None,
) -> Diff:
    """Compare `kb` with itself under a variant, or several, on terms and laws up to `size`.

    It looks at the paper's relations and the declared ones, or only at that named `by`.
    With `fresh`, run even the laws that are remembered from an earlier run.
    """
    before, size = or_default(kb), check_size(SIZE if size is None else size)
    after = before.but()
    after.load_rules(*[variant] if isinstance(variant, str | Source | Path) else variant)
    changes = _rule_changes(before.program, after.program)
    touched = _touched(before.program, after.program)
    observer = Observer(before, after, size)
    own = Declared(replace(observer, excused=frozenset({"gap"})), after.program.above(touched), by)
    skipped = ("verdicts",) if own.chosen and not paper.has_verdicts(observer) else ()
    reductions, typings, verdicts = own.reductions(), own.judgements(), ()
    if by:
        skipped = ("typings" if "reduction" in own.chosen else "reductions", "verdicts")
    else:
        reductions = chain(reductions, paper.reductions(observer))
        typings = chain(typings, paper.typings(observer))
        verdicts = paper.verdicts(observer, preorders().names)
    result = Diff(size, changes, skipped=skipped, **common(after))
    try:
        with before.one_question():
            result = _with(result, "reductions", reductions)
            result = _with(result, "typings", typings)
            result = _with(result, "verdicts", verdicts)
            ask, tried = partial(laws, size=size, fresh=fresh, options=options, sweep=sweep), []
            result = _with(result, "laws", _law_changes(before, after, touched, ask, tried))
            return replace(result, tried=tuple(tried))
    except (KeyboardInterrupt, LimitExceeded) as stop:
        return replace(result, stopped=stop)


def _with(result: Diff, part: str, changes: Iterable[object]) -> Diff:
    with progress.stage(f"{part}, part {len(result.searched) + 1} of 4"):
        found = tuple(filter(None, changes))
    return replace(result, searched=(*result.searched, part), **{part: found})


def _statements(program: Program) -> dict[Origin, tuple[str, str | None]]:
    """Each clause, fact and law, with its name and the predicate that it defines."""
    written = program.predicates
    return {
        **{
            c.origin: (c.name or written[c.head.predicate].written, c.head.predicate)
            for c in program.clauses
            if not is_copy(written[c.head.predicate])
        },
        **{
            origin: (written[predicate].written, predicate)
            for predicate, facts in program.facts.items()
            for origin in facts.values()
        },
        **{law.origin: (name, None) for name, law in program.laws.items()},
        **{
            role.origin: (f".{kind}", None)
            for kind, role in program.roles.items()
            if not program.shipped(role.origin)
        },
    }


def _rule_changes(before: Program, after: Program) -> tuple[RuleChange, ...]:
    old, new = _statements(before), _statements(after)
    texts: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, here, there in ((1, new, old), (0, old, new)):
        for origin, (name, _) in here.items():
            if origin not in there and origin.place.file != DERIVED:
                texts[name][side].append(origin.text)
    return tuple(RuleChange(name, tuple(gone), tuple(come)) for name, (gone, come) in texts.items())


def _touched(before: Program, after: Program) -> set[str]:
    """The predicates whose clauses changed."""
    differing = _statements(before).items() ^ _statements(after).items()
    return {predicate for _, (_, predicate) in differing if predicate}


def _law_changes(
    before: KnowledgeBase,
    after: KnowledgeBase,
    touched: set[str],
    ask: Callable[..., Laws],
    tried: list[LawReport],
) -> Iterator[LawChange]:
    """A law that uses no changed predicate has the same instances, and is not tried."""
    old, new = before.program.laws, after.program.laws
    names = {name for name in old.keys() | new.keys() if old.get(name) != new.get(name)}
    names.update(*(resting_on(kb.program, touched) for kb in (before, after)))

    def reports(kb: KnowledgeBase) -> dict[str, LawReport]:
        if not (chosen := names & kb.program.laws.keys()):
            return {}
        result = ask(chosen, kb=kb)
        if result.stopped:
            raise result.stopped
        tried.extend(result.laws)
        return {law.name: law for law in result.laws}

    was, now = reports(before), reports(after)
    for name in was | now:
        one, other = was.get(name), now.get(name)
        if not (one and other and one.status == other.status):
            yield LawChange(name, one, other)
