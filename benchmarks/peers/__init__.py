"""Other implementations of the same rules, each run as a process on a file of ASCII terms."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from . import direct
from .measure import measure

TIMEOUT = 600.0

_HERE = Path(__file__).parent
_Answers = TypeVar("_Answers")


class Reduced(NamedTuple):
    """`result` is in the form that `canonical` gives."""

    result: str
    interactions: int
    silent: int


class Order(NamedTuple):
    """Classes of `canonical` terms, and the pairs of classes whose second is strictly better."""

    classes: frozenset[frozenset[str]]
    below: frozenset[tuple[frozenset[str], frozenset[str]]]


@dataclass(frozen=True)
class Run(Generic[_Answers]):
    """`seconds` leaves out start-up, reading and printing; `process_seconds` includes them."""

    answers: _Answers
    seconds: float
    process_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Missing:
    reason: str


def canonical(term: str) -> str:
    """A text that two ASCII terms share exactly when they are α-equal."""
    return direct.sexp(direct.parse(term))


def canonical_order(classes: Iterable[Iterable[str]], below: Iterable[Iterable[int]]) -> Order:
    """The `classes` and `below` of `order --json`, free of their numbering."""
    sets = [frozenset(map(canonical, terms)) for terms in classes]
    return Order(frozenset(sets), frozenset((sets[i], sets[j]) for i, j in below))


def redex_head(terms: Path, timeout: float = TIMEOUT) -> Run[list[Reduced]] | Missing:
    if not shutil.which("racket"):
        return Missing("racket is not installed")
    probe = ["racket", "-n", "-l", "redex/reduction-semantics"]
    if subprocess.run(probe, capture_output=True, check=False).returncode:
        return Missing("racket has no redex collection")
    return _run_translated(["racket", str(_HERE / "head.rkt")], terms, direct.sexp, timeout)


def prolog_head(
    terms: Path, timeout: float = TIMEOUT, *, tabled: bool = True
) -> Run[list[Reduced]] | Missing:
    if not shutil.which("swipl"):
        return Missing("swipl is not installed")
    command = ["swipl", str(_HERE / "head.pl"), "tabled" if tabled else "plain"]
    return _run_translated(command, terms, lambda term: f"{_prolog(term)}.", timeout)


def python_head(
    terms: Path, timeout: float = TIMEOUT, *, skip_closed: bool = False
) -> Run[list[Reduced]]:
    return _run(_direct("head", terms, skip_closed), _reductions, timeout)


def python_normal(
    terms: Path, timeout: float = TIMEOUT, *, skip_closed: bool = False
) -> Run[list[Reduced]]:
    """`skip_closed` goes beyond the textbook rules: it never copies a closed subterm."""
    return _run(_direct("normal", terms, skip_closed), _reductions, timeout)


def python_order(terms: Path, timeout: float = TIMEOUT) -> Run[Order]:
    """Classifies a file of normal λ-terms by comparing every pair."""
    texts = [direct.sexp(term) for term in direct.read_terms(terms)]
    return _run(_direct("order", terms), lambda lines: _order(texts, lines), timeout)


def _direct(task: str, terms: Path, skip_closed: bool = False) -> list[str]:
    options = ["--skip-closed"] if skip_closed else []
    return [sys.executable, str(_HERE / "direct.py"), task, str(terms), *options]


def _run(
    command: list[str], read: Callable[[list[str]], _Answers], timeout: float
) -> Run[_Answers]:
    process = measure(command, timeout)
    *lines, last = process.output.splitlines()
    seconds = float(last.removeprefix("seconds "))
    return Run(read(lines), seconds, process.seconds, process.peak_bytes)


def _run_translated(
    command: list[str], terms: Path, write: Callable[[direct.Term], str], timeout: float
) -> Run[list[Reduced]]:
    """Hand the terms over in the peer's own syntax, so that it needs no parser."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "terms.txt"
        text = "".join(f"{write(term)}\n" for term in direct.read_terms(terms))
        path.write_text(text, encoding="utf-8")
        return _run([*command, str(path)], _reductions, timeout)


def _prolog(term: direct.Term) -> str:
    match term:
        case int():
            return f"var({term})"
        case str():
            return f'free("{term}")'
    constructor, colour, *subterms = term
    return f"{constructor}({colour}, {', '.join(map(_prolog, subterms))})"


def _reductions(lines: list[str]) -> list[Reduced]:
    rows = (line.split(" ", 2) for line in lines)
    return [Reduced(result, int(k), int(silent)) for k, silent, result in rows]


def _order(terms: list[str], lines: list[str]) -> Order:
    related = {(terms[int(i)], terms[int(j)]) for i, j in map(str.split, lines)}
    equivalent: dict[str, frozenset[str]] = dict.fromkeys(terms, frozenset())
    for t, u in related:
        if (u, t) in related:
            equivalent[t] |= {u}
    strict = ((equivalent[t], equivalent[u]) for t, u in related if (u, t) not in related)
    return Order(frozenset(equivalent.values()), frozenset(strict))
