"""A command's line as arguments, where terms need none of a shell's quoting."""

import os
import re
from argparse import Action, ArgumentParser
from collections.abc import Iterator
from dataclasses import dataclass

from ...loader import InputError, Place, parse_goal
from ...loader.notation.spelling import STRING

# An option with one of these for its value takes the text up to the next option.
_NOTATION = frozenset({"T", "U", "TERM", "CONTEXT", "TYPING", "JUDGEMENT", "GOAL"})
_OPTION = re.compile(r"--[a-z][a-z-]*=?|-h(?!\S)")
_COMMENT = re.compile(r"(?:%|//|#(?![a-z])|--(?!\S)).*")
_STRING = re.compile(STRING)


@dataclass(frozen=True)
class Word:
    """`text` is as written, with the space before it; `inside` is without its braces or quotes."""

    text: str
    inside: str | None = None

    @property
    def value(self) -> str:
        if self.inside is not None:
            return self.inside
        text = self.text.strip()
        return os.path.expanduser(text) if text.startswith("~/") else text  # noqa: PTH111

    @property
    def is_option(self) -> bool:
        return bool(_OPTION.fullmatch(self.text.strip()))


def words(line: str, primes: bool = True) -> list[Word]:
    """The line cut at spaces outside brackets. With `primes`, quotes reach as far as they can."""
    return list(_words(line, primes))


def _words(line: str, primes: bool) -> Iterator[Word]:
    before = 0
    while (start := len(line) - len(line[before:].lstrip())) < len(line):
        if comment := _COMMENT.match(line, start):
            before = comment.end()
            continue
        end, inside = _word_at(line, start, primes)
        yield Word(line[before:end], inside)
        before = end


def _word_at(line: str, start: int, primes: bool) -> tuple[int, str | None]:
    if option := _OPTION.match(line, start):
        return option.end(), None
    if line[start] == "'":
        end = _closing_quote(line, start, primes)
        return end + 1, line[start + 1 : end]
    if string := _STRING.match(line, start):
        return string.end(), re.sub(r'\\(["\\])', r"\1", string[0][1:-1])
    depth, end = 0, start
    while end < len(line) and (depth or not line[end].isspace()):
        string = _STRING.match(line, end)
        depth = max(0, depth + (line[end] in "([{⟨") - (line[end] in ")]}⟩"))
        end = string.end() if string else end + 1
        # The braces win over a bracket left open inside, which the term's reader will explain.
        if line[start] == "{" and line.count("{", start, end) == line.count("}", start, end):
            return end, line[start + 1 : end - 1]
    if line[start] == "{":
        raise _error("this brace is never closed", line, start)
    return end, None


def _closing_quote(line: str, start: int, primes: bool) -> int:
    """A quote opens a word and a prime never does, so the next opening quote ends the search."""
    ends = []
    for found in re.compile(r"'(?!\S)").finditer(line, start + 1):
        if ends and re.search(r"\s(?:['\"{]|--[a-z])", line[ends[-1] : found.start()]):
            break
        ends.append(found.start())
    if not ends:
        raise _error("this quote is never closed", line, start)
    return ends[-1] if primes else ends[0]


def _error(message: str, line: str, offset: int) -> InputError:
    row, column = line.count("\n", 0, offset), offset - line.rfind("\n", 0, offset)
    return InputError(message, Place("<arguments>", row + 1, column, line.split("\n")[row]))


def arguments(parser: ArgumentParser, line: str, keep_braces: bool = False) -> list[str]:
    """What a shell would have given the command, had everything been quoted."""
    wanted = [action for action in parser._actions if not action.option_strings]
    keeps = keep_braces and all(action.metavar != "GOAL" for action in wanted)

    def apart(primes: bool) -> tuple[list[str], list[Word]]:
        cut = words(line, primes)
        kept = [Word(it.text) if keeps and it.text.lstrip()[0] == "{" else it for it in cut]
        return _options_apart(parser, kept)

    options, rest = apart(primes=True)
    if any(action.nargs in ("*", "+") for action in wanted) or not wanted or not rest:
        return [*(word.value for word in rest), *options]
    if len(wanted) == 1:
        return [_goal(rest) if wanted[0].metavar == "GOAL" else _joined(rest), *options]
    if len(rest) < len(wanted):
        options, rest = apart(primes=False)
    if len(rest) > len(wanted):
        advice = "braces around a term that has spaces, as in {\\x y. x y} {\\x. x}"
        if keeps:
            advice = "quotes around a term that has spaces"
        raise InputError(f"expected {len(wanted)} arguments and found {len(rest)}; put {advice}")
    return [*(word.value for word in rest), *options]


def _options_apart(parser: ArgumentParser, line: list[Word]) -> tuple[list[str], list[Word]]:
    options: list[str] = []
    rest: list[Word] = []
    while line:
        word, *line = line
        if not word.is_option:
            rest.append(word)
            continue
        name = word.value.removesuffix("=")
        taken = _taken(parser._option_string_actions.get(name), line)
        options.append(f"{name}={_joined(line[:taken])}" if taken else word.value)
        line = line[taken:]
    return options, rest


def _taken(option: Action | None, following: list[Word]) -> int:
    """How many of the words after an option are its value."""
    free = next((i for i, word in enumerate(following) if word.is_option), len(following))
    if option is None or option.nargs == 0 or not free:
        return 0
    return free if option.metavar in _NOTATION and following[0].inside is None else 1


def _goal(several: list[Word]) -> str:
    """Braces around a goal only hold it together. Around anything else they are its own quote."""
    text, written = _joined(several), "".join(word.text for word in several).strip()
    if text != written and written.startswith("{"):
        try:
            parse_goal(text)
        except InputError:
            return written
    return text


def _joined(several: list[Word]) -> str:
    if len(several) == 1:
        return several[0].value
    return "".join(word.text for word in several).strip()
