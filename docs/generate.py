"""Write the pages that come from rules/: concepts.md and predicates.md. `make docs` runs this."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from checkers.kb import KnowledgeBase
from checkers.queries import rules
from checkers.queries.session.concepts import concepts

NOTICE = "<!-- Written by `make docs` from rules/. Edit the text there. -->"
CALLABLE = (
    "Your clauses do not extend it: it is [callable](rule-language.md#directives-for-a-library)."
)


def anchor(heading: str) -> str:
    """What GitHub makes of a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def concepts_page() -> Iterator[str]:
    yield "# Concepts"
    yield "The words that answers use. In the REPL, `help WORD` prints any of these entries."
    groups = {name: list(members) for name, members in groupby(concepts(), lambda c: c.group)}
    yield "\n".join(
        f"- **{name}:** " + ", ".join(f"[{c.words[0]}](#{anchor(c.words[0])})" for c in members)
        for name, members in groups.items()
    )
    for name, members in groups.items():
        yield f"## {name}"
        for concept in members:
            word, *others = concept.words
            yield f"### {word}"
            yield concept.text
            if others:
                yield f"*Also: {', '.join(others)}.*"


def predicates_page() -> Iterator[str]:
    yield "# Public predicates"
    yield (
        "What goals, laws and your own rules can rely on. An argument marked `+` must be given,\n"
        "and one marked `-` is derived: see [modes](rule-language.md#modes).\n"
        "`checkers rules NAME` shows a predicate's clauses, or a sort's constructors."
    )
    with KnowledgeBase() as kb:
        topics = [topic for topic in rules(kb=kb).topics if topic.kind == "predicate"]
        predicates = kb.program.predicates
    topics.sort(key=lambda topic: (Path(topic.place.file).parent, topic.name))
    for folder, members in groupby(topics, lambda topic: Path(topic.place.file).parent):
        yield f"## [{folder.as_posix()}](../{folder.as_posix()})"
        for topic in members:
            yield f"### {topic.name}"
            comment = (f"% {line}".rstrip() for line in topic.comment.splitlines())
            yield "\n".join(["```prolog", *comment, *topic.modes, "```"])
            if not predicates[topic.name].open:
                yield CALLABLE


def pages() -> dict[Path, str]:
    parts = {"concepts.md": concepts_page(), "predicates.md": predicates_page()}
    return {
        Path(__file__).with_name(name): "\n\n".join([NOTICE, *paragraphs]) + "\n"
        for name, paragraphs in parts.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
