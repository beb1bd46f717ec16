"""Rules and laws as inference figures, under the grammar that they add."""

from collections.abc import Iterator, Set
from pathlib import Path

from ....kb import KnowledgeBase
from ....kb.program.program import DERIVED, Program, derives
from ....loader import InputError, Source, parse_rules
from ....loader.datalog.syntax import Call, Clause, Const, Origin, Remove
from ...drawing import views
from ...drawing.figures.clauses import grammar, law_figure, rule_figure
from ...drawing.figures.figure import Block, Display, Figure, Heading
from ...drawing.figures.literals import Literals
from ...drawing.style import Style, counted, listing
from ...result import or_default
from .question import Catalogue, Topic, with_file

_MOST_FIGURES = 200


@views.title.register
def _title(result: Catalogue) -> str:
    return result.name or "Rules"


@views.figures.register
def _figures(result: Catalogue, style: Style) -> Iterator[Block]:
    kb = or_default(result.asked_of)
    if result.name is None:
        program = kb.program
        own = [file for file in program.files if file not in (*program.library_files, DERIVED)]
        if not own:
            raise InputError(
                "name the rules to draw: a predicate, rule, law, sort, variant or file"
            )
        for file in own:
            yield Heading(f"File {Path(file).name}")
            yield from _sheet(_origins(program, file), Literals(program, style))
    for topic in result.topics if result.name else ():
        yield Heading(f"{topic.kind.title()} {Path(topic.name).name}")
        yield from _topic(topic, kb, style)


def _topic(topic: Topic, kb: KnowledgeBase, style: Style) -> Iterator[Block]:
    if topic.kind not in ("variant", "file"):
        program = kb.program
        shortcuts = {c.origin for c in program.clauses if program.shortcut_of(c)}
        shown = set(topic.statements) - (shortcuts if topic.kind == "predicate" else set())
        yield from _sheet(shown, Literals(program, style))
        return
    file = topic.place.file
    program = with_file(kb, topic.name if topic.kind == "variant" else file).program
    statements = parse_rules(Source(file, topic.statements[0].text)).statements
    removed = [each.name for each in statements if isinstance(each, Remove)]
    if (origins := _origins(program, file)) or not removed:
        yield from _sheet(origins, Literals(program, style))
    if removed:
        yield f"Without {listing(removed)}."


def _origins(program: Program, file: str) -> set[Origin]:
    """Those of a file's statements that are in force."""
    origins = [statement.origin for statement in (*program.clauses, *program.laws.values())]
    origins += [origin for facts in program.facts.values() for origin in facts.values()]
    origins += [origin for some in program.sort_origins.values() for origin in some]
    return {origin for origin in origins if origin.place.file == file}


def _sheet(shown: Set[Origin], literals: Literals) -> Iterator[Block]:
    program = literals.program
    sorts = list(_grammars(shown, literals))
    rules = [c for c in program.live if c.origin in shown and derives(c)]
    places = {origin.place for origin in shown}  # a fact from Python has no text of its own
    rules += [
        Clause(Call(name, tuple(map(Const, fact))), (), origin)
        for name, facts in program.facts.items()
        for fact, origin in facts.items()
        if origin.place in places
    ]
    files = list(dict.fromkeys(rule.origin.place.file for rule in rules))
    rules.sort(key=lambda rule: (files.index(rule.origin.place.file), rule.origin.place.line))
    laws = [law for law in program.laws.values() if law.origin in shown]
    yield from (Display((each,)) for each in sorts)
    if rules:
        yield Display(tuple(rule_figure(rule, literals) for rule in rules[:_MOST_FIGURES]))
    if len(rules) > _MOST_FIGURES:
        yield f"And {counted(len(rules) - _MOST_FIGURES, 'more', 'more')}."
    if laws:
        yield from ["Laws:"] * bool(rules or sorts)
        yield Display(tuple(law_figure(law, literals) for law in laws))
    if not (sorts or rules or laws):
        yield "No rule is in force."


def _grammars(shown: Set[Origin], literals: Literals) -> Iterator[Figure]:
    program = literals.program
    for name, origins in program.sort_origins.items():
        files = {origin.place.file for origin in origins if origin in shown}
        shapes = [s for s in program.sorts[name] if s.place and s.place.file in files]
        if shapes:
            yield grammar(name, shapes, len(shapes) < len(program.sorts[name]), literals)
