"""What to say when a rule file or a goal does not parse."""

import re
from itertools import accumulate

from ..errors import InputError, suggestion
from ..files import limits
from ..parsing.grammar import Stuck
from . import foreign

_DIRECTIVES = (
    *(".decl", ".sort", ".notation", ".reduction", ".judgement", ".cases", ".walk"),
    *(".public", ".callable", ".shortcut", ".bookkeeping", ".generic", ".open"),
    *(".hide", ".metavariables"),
)
_WORDS = {
    "NAME": "a name",
    "VARIABLE": "a variable",
    "INTEGER": "a value",
    "_COMMA": "a comma",
    "_RPAR": "`)`",
    "_RSQB": "`]`",
    "_LBRACE": "`{`",
    "_RBRACE": "`}`",
    "_IN": "`in`",
    "_IF": "`:-`",
    "_IMPLIES": "`=>`",
    "_BY": "`by` and the name of a bound",
    "_ASSUMES": "`assumes`",
    "_PROVIDED": "`provided`",
    "_STOP": "a full stop",
}


def explain(stuck: Stuck) -> InputError:
    """Name a common slip if this is one, and otherwise list what could have come next."""
    read = stuck.excerpt.text[: stuck.previous]
    starts_line = "\n" in stuck.excerpt.text[stuck.previous : stuck.offset]
    if directive := re.search(r"(?:\A|\n)[ \t]*(\.[a-z_]+)\Z", read[-40:]):
        return _unknown_directive(stuck, directive[1], stuck.previous - len(directive[1]))
    if "_DECL" in stuck.expected and (directive := re.match(r"[.#][a-z_]+", stuck.rest)):
        return _unknown_directive(stuck, directive[0], stuck.offset)
    if error := foreign.construct(stuck):
        return error
    may_stop = "_STOP" in stuck.expected and "_DECL" not in stuck.expected
    if may_stop and (not stuck.rest or (starts_line and re.match(r"[a-z.]", stuck.rest))):
        comma = " or a comma" if "_COMMA" in stuck.expected else ""
        return stuck.excerpt.error(f"expected a full stop{comma} here", stuck.previous)
    if stuck.expected == {"$END"}:
        return stuck.excerpt.error(
            "a goal ends at its full stop; join its parts with commas", stuck.offset
        )
    if slip := _slip(stuck):
        return stuck.excerpt.error(slip, stuck.offset)
    if "_DECL" in stuck.expected:
        return stuck.error({"NAME": "a clause, which starts with a lower-case name"})
    if "NOT" in stuck.expected:
        return stuck.error({"NAME": "a call or a comparison"})
    if "INTEGER" in stuck.expected:
        return stuck.error({"VARIABLE": "a variable", "INTEGER": "a value"})
    return stuck.error(_WORDS if stuck.expected & _WORDS.keys() else {"_COLON": "a colon"})


def _unknown_directive(stuck: Stuck, word: str, offset: int) -> InputError:
    if error := foreign.directive(stuck, word, offset):
        return error
    if word in _DIRECTIVES:
        capital = ", which starts with a lower-case letter" * stuck.rest[:1].isupper()
        return stuck.excerpt.error(f"expected a name after {word}{capital}", offset + len(word))
    hint = suggestion(word, _DIRECTIVES) or f"; the directives are {', '.join(_DIRECTIVES)}"
    return stuck.excerpt.error(f"unknown directive {word}{hint}", offset)


def _slip(stuck: Stuck) -> str | None:
    first = stuck.rest[:1]
    if stuck.rest.startswith("/*"):
        return "this comment is never closed by `*/`"
    if first == '"' and "STRING" in stuck.expected:
        return "this string is not closed on its line"
    if first == "{" and "QUOTE" in stuck.expected:
        depths = accumulate((each == "{") - (each == "}") for each in stuck.rest)
        if 0 in depths:
            return f"the braces in this quote nest too deeply: the limit is {limits.QUOTE_DEPTH}"
        return "this quote is not closed by `}`"
    if first in ("'", "‘", "’", "“", "”") and "STRING" in stuck.expected:
        return 'strings stand in straight double quotes, as in "text"'
    if first in ("\\", "λ") and "QUOTE" in stuck.expected:
        return "in a rule, a term stands in braces, as in {\\x. x}"
    if first == ";":
        return "there is no `;`: write one clause for each alternative"
    if first.isalpha() and not first.isascii():
        return f"names in rules are ASCII; put text with `{first}` in double quotes"
    return None
