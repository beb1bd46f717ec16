"""laws: all instances up to size 2, then up to size 3, and so on; then random ones."""

from collections.abc import Iterable, Sequence

from ....kb import KnowledgeBase, LimitExceeded
from ....kb.program.program import DERIVED, Program, variant_of
from ....loader import InputError
from ....loader.datalog.syntax import Law
from ....loader.errors import suggestion
from ...result import common, or_default
from ...sweep import Sweep
from .extent import SIZE, Extent, is_apart, is_users
from .memory import Memory
from .report import Laws
from .rounds import Rounds

LARGEST_SIZE, MOST_RANDOM = 12, 10**6


def laws(
    names: str | Iterable[str] = (),
    *,
    size: int | None = None,
    random: int = 0,
    seed: int = 0,
    fail_fast: bool = False,
    fresh: bool = False,
    everything: bool = False,
    options: Sequence[str] = (),
    sweep: Sweep = Sweep(),  # noqa: B008 (it is frozen)
    kb: KnowledgeBase | None = None,
) -> Laws:
    """Try the named laws, or all, on every instance up to `size`, and on `random` larger ones.

    With `fail_fast`, stop at the first law that is refuted. With `fresh`, run even the laws that
    are remembered from an earlier run. `options` are added to the commands that reproduce
    counterexamples, which name the rule files by themselves.

    A user's laws go first. If they are on a system that leaves the paper's rules as they were,
    the paper's laws are skipped, unless `everything` is asked for.
    """
    kb = or_default(kb)
    chosen = in_order(kb.program, [names] if isinstance(names, str) else list(names))
    own = [law for law in chosen if is_users(kb.program, law)]
    others, skipped = chosen[len(own) :], ()
    if not (names or everything) and is_apart(kb.program):
        chosen, others, skipped = own, [], tuple(law.name for law in others)
    top = check_size(SIZE if size is None else size)
    if not 0 <= random <= MOST_RANDOM:
        raise InputError(f"--random must be from 0 to the limit of {MOST_RANDOM:,}")
    sparing = not (names or size) and any(map(variant_of, kb.program.files))
    memory, stopped = Memory(kb, fresh), None
    rounds = Rounds(
        kb,
        chosen,
        sweep,
        memory,
        [*_rule_options(kb), *options],
        fail_fast,
        Extent(kb, size, sparing),
    )
    try:
        with kb.one_question():
            for group in filter(None, (own, others)):
                rounds.try_laws(group, random, seed)
    except (KeyboardInterrupt, LimitExceeded) as stop:
        stopped = stop
    if lower := [f"{sort} up to size {n}" for sort, n in kb.settings.sizes if n < top]:
        kb.note(f"note: variables and guesses were tried only with {', '.join(lower)}")
    return Laws(
        tuple(rounds.reports.values()),
        max([top, *(report.size or 0 for report in rounds.reports.values())]),
        _unused(kb, rounds.fired, own_only=bool(skipped)),
        len(chosen) + len(skipped) == len(kb.program.laws),
        skipped=skipped,
        stopped=stopped,
        **common(kb),
    )


def check_size(size: int) -> int:
    if not 1 <= size <= LARGEST_SIZE:
        raise InputError(f"--size must be from 1 to the limit of {LARGEST_SIZE}")
    return size


def in_order(program: Program, names: list[str]) -> list[Law]:
    """In the order of their files: the user's, then the library's, then any variant's."""
    wanted = [name.replace("-", "_") for name in names]
    for name in wanted:
        if name not in program.laws:
            hint = suggestion(name, program.laws) or "; see checkers laws --list"
            raise InputError(f"unknown law {name}{hint}")
    chosen = (law for name, law in program.laws.items() if not wanted or name in wanted)
    return sorted(
        chosen, key=lambda law: (not is_users(program, law), not program.shipped(law.origin))
    )


def _rule_options(kb: KnowledgeBase) -> list[str]:
    options = []
    for file in kb.program.files:
        if file not in kb.program.library_files and not file.startswith("<"):
            name = variant_of(file) or file
            options += ["--rules", name] * (name not in options[1::2])
    for name, value in kb.settings.bounds.items():
        options += [f"--{name}", str(value)] if name != "size" else []
    options += [word for name in kb.shortcuts_assumed() for word in ("--assume", name)]
    return options + ["--no-shortcuts"] * (not kb.settings.shortcuts)


def _unused(kb: KnowledgeBase, fired: set[str], own_only: bool) -> tuple[str, ...]:
    program = kb.program
    left_out = program.library_files if own_only else {DERIVED}
    rules = {clause.name for clause in program.clauses if clause.origin.place.file not in left_out}
    off = program.shortcuts.keys() - kb.shortcuts_on()
    return tuple(sorted(name for name in rules - fired - off if name))
