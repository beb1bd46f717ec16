"""Whatever was named, as one document of figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from ....kb.program.program import DERIVED, Program
from ....loader import InputError, Source, parse_rules
from ....loader.datalog.syntax import Origin, Remove, Shape
from ...drawing import views
from ...drawing.figures.figure import Block, Heading
from ...drawing.figures.literals import Literals
from ...drawing.style import Style, listing
from ...result import or_default
from .question import Catalogue, Topic, with_file
from .sheet import Sheet

_FILES = ("variant", "file")


@views.title.register
def _title(result: Catalogue) -> str:
    return result.name or "Rules"


@views.figures.register
def _figures(result: Catalogue, style: Style) -> Iterator[Block]:
    kb, topics = or_default(result.asked_of), result.topics if result.name else ()
    for variant in (each for each in topics if each.kind == "variant"):
        kb = with_file(kb, variant.name)
    program = kb.program
    topics = [*_meant(topics, program)]
    files = [each.place.file for each in topics if each.kind in _FILES] if topics else _own(program)
    whole = {origin for file in files for origin in _origins(program, file, result.everything)}
    shortcuts = {c.origin for c in program.clauses if program.shortcut_of(c)}
    for each in (each for each in topics if each.kind not in (*_FILES, "rule")):
        whole |= set(each.statements) - (shortcuts if each.kind == "predicate" else set())
    shown = whole.union(*(each.statements for each in topics if each.kind == "rule"))
    blocks = list(Sheet(shown, whole, Literals(program, style), result.translated).blocks())
    named = [(each.kind, each.name) for each in topics] or [("file", file) for file in files]
    yield Heading(_heading(named))
    yield from blocks
    if removed := [name for each in topics if each.kind in _FILES for name in _removed(each)]:
        yield f"Without {listing(removed)}."
    elif not blocks:
        yield "No rule is in force."


def _meant(topics: Sequence[Topic], program: Program) -> Iterator[Topic]:
    """Where a user's system has a `beta` or a `step` of its own, the paper's is no part of it."""
    own = {c.origin for c in program.clauses if not program.predicates[c.head.predicate].library}
    own |= {
        each for some in program.sort_origins.values() for each in some if not program.shipped(each)
    }
    taken = {each.name for each in topics if own.intersection(each.statements)}
    for each in topics:
        mine = tuple(origin for origin in each.statements if not program.shipped(origin))
        if each.name not in taken or (each.kind == "sort" and mine):
            yield each
        elif mine:
            yield replace(each, statements=mine)


def _heading(named: list[tuple[str, str]]) -> str:
    parts: list[str] = []
    for kind, some in groupby(named, key=lambda pair: pair[0]):
        names = [Path(name).name for _, name in some]
        parts.append(f"{kind}{'s' * (len(names) > 1)} {listing(names)}")
    heading = "; ".join(parts)
    return heading[0].upper() + heading[1:]


def _own(program: Program) -> list[str]:
    own = [file for file in program.files if file not in (*program.library_files, DERIVED)]
    if not own:
        raise InputError("name the rules to draw: a predicate, rule, law, sort, variant or file")
    return [file for file in own if program.bookkeeping.get(file) != "hidden"] or own


def _removed(file: Topic) -> list[str]:
    statements = parse_rules(Source(file.place.file, file.statements[0].text)).statements
    return [each.name for each in statements if isinstance(each, Remove)]


def _origins(program: Program, file: str, hidden_too: bool) -> set[Origin]:
    """Those of a file's statements that are in force."""
    written = {name: about.written for name, about in program.predicates.items()}
    named = [(c.origin, {c.name, written[c.head.predicate]}) for c in program.clauses]
    named += [(law.origin, {name}) for name, law in program.laws.items()]
    named += [(o, {written[n]}) for n, facts in program.facts.items() for o in facts.values()]
    named += [(o, {str(Shape(n))}) for n, some in program.sort_origins.items() for o in some]
    own = [(origin, names) for origin, names in named if origin.place.file == file]
    hidden = {
        origin for origin, names in own if not (hidden_too or program.hidden.isdisjoint(names))
    }
    return {origin for origin, _ in own} - hidden


@views.is_an_answer.register
def _is_an_answer(result: Catalogue) -> bool:
    return False
