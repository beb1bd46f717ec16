"""The catalogue of rules as text and JSON."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from ....loader import Place
from ...drawing import views
from ...drawing.style import Style, counted
from .question import Catalogue, Topic

MOST_SHOWN = 40  # statements of one topic; JSON has them all
_HEADINGS = {"law": "Laws", "shortcut": "Shortcuts", "variant": "Variants, for --rules"}


@views.text.register
def text(result: Catalogue, style: Style) -> Iterator[str]:
    if result.name is None:
        lines = _overview(result)
    else:
        lines = (line for topic in result.topics for line in _shown(topic))
    return (_ascii(line, style) if style.ascii else line for line in lines if line.strip())


def _ascii(line: str, style: Style) -> str:
    """Comments use more of the paper's symbols than the views do."""
    spelt = {"Γ": "G", "Δ": "D", "⊢": "|-", "⇓": "evaluates at", "α": "alpha", "β": "beta"}
    spelt |= {"⟦": "[[", "⟧": "]]", "·": ".", "∘": "@", "•": "*", "≤": "<=", "⊆": "<="}
    return style.words(line).translate(str.maketrans(spelt))


def _overview(result: Catalogue) -> Iterator[str]:
    groups: dict[str, list[Topic]] = defaultdict(list)
    for topic in result.topics:
        groups[_HEADINGS.get(topic.kind, topic.place.file)].append(topic)
    for heading, topics in groups.items():
        yield heading
        width = max(len(topic.name) for topic in topics)
        for topic in sorted(topics, key=lambda topic: (topic.place.file, topic.place.line)):
            if topic.kind in ("predicate", "sort"):
                yield from _indented(_declarations(topic) or [_grammar(topic)], 2)
                yield from _indented([topic.summary], 6)
            else:
                state = "(off) " * (topic.kind == "shortcut" and topic.name in result.shortcuts_off)
                yield f"  {topic.name:{width}}  {state}{topic.summary}".rstrip()
    yield "`rules NAME` shows one of these, or a named rule."


def _shown(topic: Topic) -> Iterator[str]:
    yield f"{topic.kind} {topic.name}  ({where(topic.place)})"
    yield from _indented(_declarations(topic), 2)
    yield from _indented((f"% {line}" for line in topic.comment.splitlines() if line), 2)
    file, statements = topic.place.file, topic.translations or topic.statements
    most = None if topic.kind in ("file", "variant") else MOST_SHOWN
    for origin in statements[:most]:
        if origin.place.file != file:
            file = origin.place.file
            yield f"  in {file}:"
        if origin.comment != topic.comment:
            yield from _indented((f"% {line}" for line in origin.comment.splitlines()), 8)
        for number, line in enumerate(origin.text.splitlines(), origin.place.line):
            yield f"{number:6}  {line}" if line.strip() else ""
    if most and len(statements) > most:
        yield f"  and {counted(len(statements) - most, 'more', 'more')}"
    if topic.kind == "sort":
        written = [" ".join(origin.text.split()) for origin in topic.statements]
        yield from ["  in full:", " " * 8 + _grammar(topic)] * (written != [_grammar(topic)])


def _declarations(predicate: Topic) -> list[str]:
    return [*predicate.modes, *(f".{role} {predicate.name}" for role in predicate.roles)]


def _grammar(sort: Topic) -> str:
    return f".sort {sort.name} = {' | '.join(sort.alternatives)}".removesuffix(" = ")


def _indented(lines: Iterable[str], columns: int) -> Iterator[str]:
    return (" " * columns + line for line in lines)


def where(place: Place) -> str:
    return f"{place.file}:{place.line}"


@views.json.register
def json(result: Catalogue, style: Style) -> dict[str, Any]:
    def described(topic: Topic) -> dict[str, Any]:
        data: dict[str, Any] = {"name": topic.name, "comment": topic.comment}
        data |= {"file": topic.place.file, "line": topic.place.line}
        if topic.kind == "predicate":
            data |= {"modes": list(topic.modes), "public": not topic.internal}
            data["roles"] = list(topic.roles)
        if topic.kind == "sort":
            data["alternatives"] = list(topic.alternatives)
        if result.name is not None:
            data["clauses"] = [
                {"text": origin.text, "file": origin.place.file, "line": origin.place.line}
                for origin in topic.translations or topic.statements
            ]
        return data

    kinds = ("predicate", "rule", "law", "sort", "shortcut", "variant")
    kinds += ("file",) * any(topic.kind == "file" for topic in result.topics)
    return {f"{k}s": [described(t) for t in result.topics if t.kind == k] for k in kinds}
