"""Lark parsers, built on first use and cached on disk, and their errors in plain words."""

from __future__ import annotations

import io
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..files.cache import kept
from .excerpt import Excerpt

if TYPE_CHECKING:
    from lark import Lark, Token


@dataclass(frozen=True)
class Stuck:
    """Where a parser stopped: after `previous`, before `offset`, wanting one of `expected`."""

    excerpt: Excerpt
    offset: int
    previous: int  # the end of the last token that was read
    expected: frozenset[str]

    @property
    def rest(self) -> str:
        return self.excerpt.text[self.offset :]

    def error(self, words: Mapping[str, str]) -> InputError:
        """`expected ..., found ...`; terminals that have no words go unmentioned."""
        wanted = list(dict.fromkeys(words[name] for name in words if name in self.expected))
        choices = " or ".join(filter(None, [", ".join(wanted[:-1]), *wanted[-1:]])) or "the end"
        if not self.rest:
            return self.excerpt.error(f"expected {choices}, but the text ends", self.previous)
        return self.excerpt.error(f"expected {choices}, found {_first(self.rest)}", self.offset)


def unclosed(text: str) -> int:
    """The offset of the last `(` that is still open at the end."""
    opened = [0]
    for bracket in re.finditer(r"[()]", text):
        if bracket[0] == "(":
            opened.append(bracket.start())
        elif len(opened) > 1:
            opened.pop()
    return opened[-1]


def _first(text: str) -> str:
    if word := re.match(r"\w{1,30}|:-|=>|->|\|-|[!-~]", text):
        return f"`{word[0]}`"
    name = f"U+{ord(text[0]):04X} {unicodedata.name(text[0], '')}".strip()
    return f"`{text[0]}` ({name})" if text[0].isprintable() else name


@dataclass(frozen=True)
class Grammar:
    """A `.lark` file, with Lark's options and the wording of its errors."""

    file: Path
    options: Mapping[str, Any]
    explain: Callable[[Stuck], InputError]
    appendix: str = ""  # terminals whose patterns Python code needs too

    def parse(self, excerpt: Excerpt, start: str) -> Any:  # noqa: ANN401 (set by the options)
        from lark import UnexpectedCharacters, UnexpectedToken

        try:
            return self._lark.parse(excerpt.text, start)
        except (UnexpectedCharacters, UnexpectedToken):
            raise self.explain(self._stuck(excerpt, start)) from None

    def _stuck(self, excerpt: Excerpt, start: str) -> Stuck:
        """Parse again token by token, which is slower but shows the last good one."""
        from lark import UnexpectedCharacters, UnexpectedToken

        parser = self._lark.parse_interactive(excerpt.text, start)
        good: list[Token] = []
        offset = len(excerpt.text)
        try:
            for token in parser.lexer_thread.lex(parser.parser_state):
                parser.feed_token(token)
                good.append(token)
        except (UnexpectedCharacters, UnexpectedToken) as error:
            offset = error.pos_in_stream or 0
            # It may have reduced on the bad token, and forgotten what else could have come.
            parser = self._lark.parse_interactive("", start)
            for token in good:
                parser.feed_token(token)
        previous = (good[-1].end_pos or 0) if good else 0
        return Stuck(excerpt, offset, previous, frozenset(parser.accepts()))

    @cached_property
    def _lark(self) -> Lark:
        import lark

        text = self.file.read_text(encoding="utf-8") + self.appendix

        def saved() -> bytes:
            lark.Lark(text, parser="lalr", **self.options).save(tables := io.BytesIO())
            return tables.getvalue()

        return lark.Lark.load(
            io.BytesIO(kept(f"{self.file.name} {self.appendix} {lark.__version__}", saved))
        )
