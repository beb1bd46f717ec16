"""Colour on a terminal, for what is typed and what is answered.

The marks • and ∘ already tell black from white. Colour only underlines them, and never with the
terminal's own black or white, one of which is its background.
"""

import io
import re
from collections.abc import Callable
from typing import TextIO

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer
from rich.console import Console
from rich.text import Text

# Each colour is of middle brightness, so that it reads on light and on dark.
_STYLES = {
    "black": "bold",
    "white": "#d75f00",
    "holds": "#00875f",
    "fails": "bold #d7005f",
    "unknown": "underline #8787af",
}
_MARKS = r"(?P<black>λ?•|(?<=[\\>])\*)|(?P<white>λ?∘|\\?@)"
_TYPED = re.compile(_MARKS)
_ANSWERED = re.compile(
    rf"{_MARKS}|(?P<holds>\bholds?\b)|(?P<fails>\bfails?\b|\brefuted\b|^error\b)"
    r"|(?P<unknown>\b[Uu]nknown\b(?! [a-z])|\binconclusive\b)"
)


class MarkLexer(Lexer):
    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        def fragments(row: int) -> StyleAndTextTuples:
            line, done = document.lines[row], 0
            pieces: StyleAndTextTuples = []
            for mark in _TYPED.finditer(line):
                pieces += [("", line[done : mark.start()]), (_STYLES[str(mark.lastgroup)], mark[0])]
                done = mark.end()
            return [*pieces, ("", line[done:])]

        return fragments


class Coloured(io.TextIOWrapper):
    """A terminal's stream, with the marks and the verdicts picked out. It honours NO_COLOR."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__(io.BytesIO(), encoding=stream.encoding)
        self._stream = stream
        self._console = Console(file=stream, soft_wrap=True)

    def isatty(self) -> bool:
        return self._stream.isatty()

    def write(self, text: str) -> int:
        styled = Text(text.encode(self.encoding, "backslashreplace").decode(self.encoding))
        for found in _ANSWERED.finditer(styled.plain):
            styled.stylize(_STYLES[str(found.lastgroup)], *found.span())
        self._console.print(styled, end="")
        return len(text)

    def aside(self, text: str) -> None:
        self._console.print(Text(text, "italic"))
