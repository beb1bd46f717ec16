"""Reading `λxy.x(yx)` letter by letter, as papers mean it."""

import re
from collections.abc import Container
from functools import lru_cache

from ..notation.spelling import KEYWORDS, NAME, STRING, WORD, canonical

_MARK = r"0-9'\u0300-\u036f\u2070-\u209c\u1d62-\u1d6a\u2c7c¹²³"
_LETTER = re.compile(rf".(?:_.|[{_MARK}])*")
_WORDS = re.compile(rf"free\({STRING}\)|{WORD}")


@lru_cache(maxsize=4096)
def letters_of(word: str) -> tuple[str, ...]:
    """Each letter with the digits, primes and subscripts that follow it."""
    return tuple(_LETTER.findall(word))


def has_spaced_names(text: str) -> bool:
    """Whether two names are separated by spaces alone, which shows that names are words."""
    end = None
    for word in NAME.finditer(text):
        if word[0] in KEYWORDS:
            continue
        if end is not None and text[end : word.start()].isspace():
            return True
        end = word.end()
    return False


def split(word: str, whole: Container[str]) -> tuple[str, ...]:
    """The letters of a word. Names in `whole` stay so, and capitalised ones do inside a word."""
    letters = letters_of(word)
    if len(letters) == 1 or word in whole:
        return (word,)
    pieces: list[str] = []
    start = 0
    while start < len(letters):
        longest = min(len(letters), start + 20) if letters[start][0].isupper() else start
        ends = (end for end in range(longest, start, -1) if "".join(letters[start:end]) in whole)
        end = next(ends, start + 1)
        pieces.append("".join(letters[start:end]))
        start = end
    return tuple(pieces)


def spaced_out(text: str, whole: Container[str]) -> str:
    """The text whose word reading is the letter reading of this one."""

    def spaced(word: re.Match[str]) -> str:
        keep = word[0] in KEYWORDS or word[0].endswith(")")
        return word[0] if keep else " ".join(split(canonical(word[0]), whole))

    return _WORDS.sub(spaced, text)
