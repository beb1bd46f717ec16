"""What kind of thing a line says, and whether it goes on in the next line."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, TypeAlias

from ...loader.notation.spelling import ANY_STRING, ANY_WORD
from ..cli.commands import COMMANDS

Kind: TypeAlias = Literal["blank", "command", "goal", "definition", "rules", "other"]

# Beside the commands of the shell, each with its arguments and what it does.
SESSION_COMMANDS = {
    "load": ("FILE ...", "load rules, definitions or facts (CSV, TSV, .facts)"),
    "unload": ("FILE ...", "drop a loaded file"),
    "reload": ("", "read the loaded files again; what was typed stays"),
    "variant": ("[NAME ...]", "switch to variants, or back to `paper`; alone, list them"),
    "set": ("[NAME VALUE]", "change a setting; alone, list them"),
    "session": ("", "show what has been loaded and typed"),
    "undo": ("", "take back the last change"),
    "reset": ("", "drop all that was loaded, typed and set"),
    "save": ("FILE", "keep the session as a regression script"),
    "help": ("[NAME]", "explain a word, command, predicate, rule, variant or term"),
    "quit": ("", "leave, as do `exit` and Ctrl-D"),
}

_COMMAND = re.compile(r"\s*(?:checkers\s+|:)?([a-z][a-z-]*)(?:\s+|$|(?=\{))")
_DEFINITION = re.compile(rf"\s*(?:let\s+|def\s+)?(?:rec\s+)?{ANY_WORD}\s*(?::?:?=(?!>)|[≔≝≜≡])")
_RULE = re.compile(
    r"\s*(?:\.[a-z]+\b|(?:override|remove|law|unknown|settled)\s+[a-z]|[a-z]\w*(?:\(|\s*(?:[:.←]|<-)))"
    r"|\s*(?:extend\s+[a-z{]|\{.*\}\s*(?:\.|:-))"
)
_COMMENT = re.compile(rf"({ANY_STRING})|(?:%|//|#(?![a-z])|(?<!\S)--(?!\S)|^\s*--).*", re.MULTILINE)


def uncommented(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or "", text).strip()


def command_in(text: str) -> tuple[str, str] | None:
    """The command's name and the rest, unless the name is being defined, as in `tree = ...`."""
    found = _COMMAND.match(text)
    if not found or found[1] not in (*COMMANDS, *SESSION_COMMANDS, "exit"):
        return None
    rest = text[found.end() :]
    return None if re.match(r"=|:[-=:\s]", rest) else (found[1], rest)


def kind_of(text: str) -> Kind:
    bare = uncommented(text)
    if not bare:
        return "blank"
    if bare.startswith("?-") or re.fullmatch(r"[a-z]\w*\(.*\)\s*\?", bare):
        return "goal"
    if command_in(text):
        return "command"
    if _DEFINITION.match(bare):
        return "definition"
    return "rules" if _RULE.match(bare) else "other"


def unfinished(text: str) -> bool:
    """Whether more lines are needed: a bracket is open, or a rule has no full stop yet."""
    kind, bare = kind_of(text), re.sub(ANY_STRING, '""', uncommented(text))
    if kind in ("blank", "other"):
        return False
    if sum(map(bare.count, "([{")) > sum(map(bare.count, ")]}")):
        return True
    match kind:
        case "rules" if bare.startswith("."):
            return bare.endswith((",", "|", "="))
        case "rules":
            return not bare.endswith(".")
        case "definition":
            return bool(re.search(r"(?:[.=*•@∘→>]|\bin)\Z", bare))
        case _:
            return bare.endswith(",")


def continues(text: str, line: str) -> bool:
    """Whether the line belongs to the text above it. A typo must not swallow what follows."""
    if not line.strip() or not unfinished(text):
        return False
    if line[0].isspace():
        return True
    if kind_of(text) in ("rules", "goal") and re.search(
        r"(?:[,:({\[←]|:-|<-|=>)\Z", uncommented(text)
    ):
        return kind_of(line) not in ("command", "goal")
    return kind_of(line) in ("blank", "other")


def statements(lines: Iterable[str]) -> Iterator[str]:
    """Each statement, as soon as its last line has come."""
    pending = ""
    for line in lines:
        if pending and not continues(pending, line):
            yield pending
            pending = ""
        pending = f"{pending}\n{line}" if pending else line
        if not unfinished(pending):
            if pending.strip():
                yield pending
            pending = ""
    if pending:
        yield pending
