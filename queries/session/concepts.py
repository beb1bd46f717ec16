"""The words that answers use, as rules/concepts.md defines them."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from ...rules import FOLDER


@dataclass(frozen=True)
class Concept:
    """A `### word, other word` of the file, under a `## Group`. The first word is its name."""

    group: str
    words: tuple[str, ...]
    text: str


@cache
def concepts() -> tuple[Concept, ...]:
    source = (FOLDER / "concepts.md").read_text(encoding="utf-8")
    return tuple(
        Concept(group, tuple(heading.split(", ")), text.strip("\n"))
        for group, entries in _sections("##", source)
        for heading, text in _sections("###", entries)
    )


def _sections(mark: str, text: str) -> list[tuple[str, str]]:
    _, *parts = re.split(rf"^{mark} (.+)\n", text, flags=re.MULTILINE)
    return list(zip(parts[::2], parts[1::2], strict=True))


def concept_of(word: str) -> Concept | None:
    wanted = _folded(word)
    return next((each for each in concepts() if wanted in map(_folded, each.words)), None)


def _folded(word: str) -> str:
    """So that `bohm_tree` finds "Böhm tree", and `color` finds "colour"."""
    bare = re.sub(r"[\u0300-\u036f'’\s_-]", "", unicodedata.normalize("NFD", word.lower()))
    return bare.replace("color", "colour").replace("iz", "is")
