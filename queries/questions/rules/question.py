"""rules: what the knowledge base holds, with the comments that document it."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path
from typing import Literal, TypeAlias

from ....kb import KnowledgeBase
from ....kb.program.derived.runs import is_copy, takes_relation
from ....kb.program.library import rule_source, variants
from ....kb.program.program import OWN, Predicate, Program
from ....loader import InputError, Names, Place, Printer, Source, read_source
from ....loader.datalog.sorts import BUILT_IN, COLLECTIONS, Sorts
from ....loader.datalog.syntax import Clause, Origin, Shape
from ....loader.errors import suggestion
from ....rules import FOLDER
from ...result import Result, common, or_default
from .translated import as_clauses

Kind: TypeAlias = Literal["predicate", "rule", "law", "sort", "shortcut", "variant", "file"]


@dataclass(frozen=True)
class Topic:
    """Something that has a name. `statements` define it, as they are written, after overrides."""

    kind: Kind
    name: str
    comment: str
    place: Place
    statements: tuple[Origin, ...]
    modes: tuple[str, ...] = ()
    internal: bool = False  # the library's, and not part of its interface
    roles: tuple[str, ...] = ()  # of a predicate: "reduction" or "judgement", for the commands
    alternatives: tuple[str, ...] = ()  # of a sort, with what each of its binders binds
    translations: tuple[Origin, ...] = ()  # if asked for: the clauses that its statements become

    @property
    def summary(self) -> str:
        return first_sentence(self.comment)


def first_sentence(comment: str) -> str:
    """The full stop of `λx. t` does not end one."""
    paragraph = comment.partition("\n\n")[0].replace("\n", " ")
    return re.split(r"(?<=[^.]\.) (?=[A-Z`]\w|A )", paragraph)[0]


@dataclass(frozen=True)
class Catalogue(Result):
    """The topics called `name`, or an overview if that is None. Commas part several names."""

    name: str | None
    topics: tuple[Topic, ...]
    everything: bool = field(default=False, kw_only=True)  # pictures have what is hidden too
    translated: bool = field(default=False, kw_only=True)


def rules(
    name: str | Iterable[str] | None = None,
    *more: str,
    everything: bool = False,
    translated: bool = False,
    kb: KnowledgeBase | None = None,
) -> Catalogue:
    """Show what has these names, or list the public and the user's predicates (or `everything`).

    With `translated`, scoped rules, contexts and `each` are shown as the clauses that they become.
    """
    kb, names = or_default(kb), [*([name] if isinstance(name, str) else name or ()), *more]
    every = _topics(kb.program)
    files = {
        each: source
        for each in names
        if not _called(each, every) and (source := _source(kb.program, each))
    }
    for source in files.values():
        kb = with_file(kb, source.name)
    every = _topics(kb.program) if files and len(files) < len(names) else every
    found = [t for t in every if t.kind != "rule" and (everything or not t.internal)] * (not names)
    for each in dict.fromkeys(names):
        found += [_whole("file", each, files[each])] if each in files else _named(each, every)
    if translated and names:
        found = [replace(t, translations=_translations(t, kb.program)) for t in found]
    title = ", ".join(each if each in files else _plain(each) for each in dict.fromkeys(names))
    return Catalogue(
        title or None, tuple(found), everything=everything, translated=translated, **common(kb)
    )


def _translations(topic: Topic, program: Program) -> tuple[Origin, ...]:
    whole = topic.kind in ("file", "variant")
    return as_clauses(program, topic.statements, topic.place.file if whole else None)


def _topics(program: Program) -> list[Topic]:
    return [*_predicates(program), *_statements(program), *_variants()]


def _plain(name: str) -> str:
    return name.partition("/")[0].replace("-", "_")  # Prolog users write path/2


def _called(name: str, topics: list[Topic]) -> list[Topic]:
    wanted = _plain(name)
    return [t for t in topics if t.name == wanted] or [t for t in topics if wanted in t.roles]


def _named(name: str, topics: list[Topic]) -> list[Topic]:
    wanted, found = _plain(name), _called(name, topics)
    if not found and wanted in (*BUILT_IN, *COLLECTIONS, "binder"):
        raise InputError(f"the sort {wanted} is built in, and has no rules to show")
    if not found:
        hint = suggestion(wanted, {topic.name for topic in topics}) or "; see checkers rules --all"
        raise InputError(f"no predicate, rule, law, sort, shortcut or variant is {name}{hint}")
    # A rule that is named after its predicate has been shown with it.
    shown = {origin for topic in found if topic.kind != "rule" for origin in topic.statements}
    return [t for t in found if t.kind != "rule" or not shown.issuperset(t.statements)]


def _predicates(program: Program) -> Iterator[Topic]:
    for name, predicate in program.predicates.items():
        if is_copy(predicate) or predicate.stands_for or predicate.generates:
            continue
        clauses = [clause.origin for clause in program.definitions.get(name, ())]
        if takes_relation(predicate):  # only its copies are ever run
            clauses = [each.origin for each in program.clauses if each.head.predicate == name]
        statements = (*clauses, *_facts(program, predicate))
        origin = predicate.origin if predicate.declared or not statements else statements[0]
        roles = tuple(kind for kind, role in program.roles.items() if role.predicate == name)
        yield Topic(
            "predicate",
            predicate.written,
            origin.comment,
            origin.place,
            statements,
            tuple(map(predicate.signature, predicate.modes)),
            internal=predicate.library and not predicate.public,
            roles=roles,
        )


def _facts(program: Program, predicate: Predicate) -> Iterator[Origin]:
    for fact, origin in program.facts.get(predicate.name, {}).items():
        if origin.text.endswith("."):
            yield origin
        else:  # added from Python, so never written
            values = ", ".join(map(Printer(names=Names((), program.signature)).pattern, fact))
            yield Origin(origin.place, f"{predicate.written}({values}).")


def _statements(program: Program) -> Iterator[Topic]:
    def topic(kind: Kind, name: str, *origins: Origin) -> Topic:
        internal = kind != "shortcut" and program.shipped(origins[0])
        return Topic(kind, name, origins[0].comment, origins[0].place, origins, (), internal)

    named: dict[str, list[Clause]] = {}
    for clause in program.clauses:
        if clause.name:
            named.setdefault(clause.name, []).append(clause)
    for name, clauses in named.items():
        yield topic("rule", name, *dict.fromkeys(clause.origin for clause in clauses))
    for name, law in program.laws.items():
        yield topic("law", name, law.origin)
    for name, origins in program.sort_origins.items():
        alternatives = tuple(_explicit(program.sorts, shape) for shape in program.sorts[name])
        yield replace(topic("sort", name.removeprefix(OWN), *origins), alternatives=alternatives)
    for name, shortcut in program.shortcuts.items():
        origin = shortcut.origin
        comment = origin.comment or program.files[origin.place.file]
        own = (c.origin for c in named.get(name, ()) if program.shortcut_of(c))
        yield Topic("shortcut", name, comment, origin.place, (origin, *own))


def _explicit(sorts: Sorts, shape: Shape) -> str:
    """As it is declared, but that `binder(S)` says what it binds."""
    if shape.binders:
        return f"{shape.name}({sorts.binds(shape)[0]}, {_explicit(sorts, shape.args[-1])})"
    fields = ", ".join(_explicit(sorts, field) for field in shape.args)
    return str(Shape(shape.name)) + (f"({fields})" if fields else "")


def _variants() -> Iterator[Topic]:
    return (_whole("variant", name, rule_source(name)) for name in variants())


def _whole(kind: Kind, name: str, source: Source) -> Topic:
    lines = source.text.splitlines()
    opening = list(takewhile(lambda line: line.startswith("%"), lines))
    comment = "\n".join(line.lstrip("%").strip() for line in opening)
    start = next((n for n in range(len(opening), len(lines)) if lines[n].strip()), 0)
    body = Origin(Place(source.name, start + 1, 1, ""), "\n".join(lines[start:]))
    return Topic(kind, name, comment, Place(source.name, 1, 1, ""), (body,))


def _source(program: Program, name: str) -> Source | None:
    """A user's file, under the name that it was loaded by, or the paper's, by its path's end."""
    if os.path.isfile(name):  # noqa: PTH113 (it never raises)
        loaded = (file for file in program.files if Path(file).resolve() == Path(name).resolve())
        return Source(next(loaded, name), read_source(name).text)
    for file in sorted(program.library_files):
        if f"/{file}".endswith(f"/{name}") and (FOLDER.parent / file).is_file():
            return Source(file, read_source(FOLDER.parent / file).text)
    return read_source(name) if name.endswith(".dl") else None


def with_file(kb: KnowledgeBase, file_or_variant: str) -> KnowledgeBase:
    """The knowledge base, or a copy that has loaded these rules too."""
    files = kb.program.files
    if file_or_variant in files or rule_source(file_or_variant).name in files:
        return kb
    other = kb.but()
    other.load_rules(file_or_variant)
    return other
