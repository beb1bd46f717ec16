"""What Soufflé, clingo and Prolog programs have that rule files have not, and what to write."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError, Place, located
from ..files.tables import SUFFIXES
from ..parsing.excerpt import Excerpt
from ..parsing.grammar import Stuck

_DROP = "delete it: it tunes evaluation, and changes no answer"
_SORTS = "write symbol or number in the .decl itself, or declare `.sort name = a | b(number)`"
_COMPONENTS = "put the component's rules in a file of their own, and load it with --rules"
_INCLUDE = "give each file with its own --rules"
_DIRECTIVES = {
    ".input": "delete it, and load the facts with --facts {name}.facts, or --facts FOLDER",
    ".output": "delete it, and ask with query '{name}(...)' --format csv",
    ".printsize": "delete it, and ask with query 'N = count {{ {name}(...) }}'",
    ".limitsize": "bound the rule by a counter, or stop it with --timeout",
    ".type": _SORTS,
    ".symbol_type": _SORTS,
    ".number_type": _SORTS,
    ".comp": _COMPONENTS,
    ".init": _COMPONENTS,
    ".override": "name the rule, and replace it with `override name: clause.`",
    ".functor": "write a predicate with inputs, as in .decl {name}(+number, -number)",
    ".lattice": "take the least or greatest value with min or max",
    ".plan": _DROP,
    ".pragma": _DROP,
    ".once": "delete it",
    ".include": _INCLUDE,
    "#include": _INCLUDE,
    "#define": "write a fact for a constant, and a predicate for a macro",
}
_CLINGO = {"#show": _DIRECTIVES[".output"], "#const": "write a fact, as in {name}(10)."}
_QUALIFIERS = {
    **dict.fromkeys(["btree", "btree_delete", "brie", "inline", "no_inline"], _DROP),
    **dict.fromkeys(["magic", "no_magic", "overridable"], _DROP),
    "eqrel": "write the clauses for reflexivity, symmetry and transitivity",
    "choice-domain": "choose one value for each key with min",
}


def directive(stuck: Stuck, word: str, offset: int) -> InputError | None:
    if not (advice := (_DIRECTIVES | _CLINGO).get(word)):
        return None
    name = re.compile(r"[ \t]+(\w+)").match(stuck.excerpt.text, offset + len(word))
    whose = "clingo" if word in _CLINGO else "Soufflé"
    advice = advice.format(name=name[1] if name else "p")
    return stuck.excerpt.error(f"{word} is a directive of {whose}'s; {advice}", offset)


def construct(stuck: Stuck) -> InputError | None:
    """What is named here is a syntax error anyway, so a wrong guess costs only its wording."""
    text, rest = stuck.excerpt.text, stuck.rest
    code = _SKIPPED.sub(lambda found: " " * len(found[0]), text[: stuck.offset])
    begun = re.split(r"\.\s", code)[-1]  # the statement so far
    for offset in _operators_read_as_comments(text[: stuck.offset]):
        if offset >= stuck.offset - len(begun):
            return stuck.excerpt.error(_comment_advice(text, offset), offset)
    qualified = rf"\.decl[^\n]*\)[ \t]+({'|'.join(_QUALIFIERS)})(?![\w(])"
    for found in re.finditer(qualified, text):
        if found.start(1) <= stuck.offset and not text[found.end() : stuck.offset].strip():
            message = f"{found[1]} is a qualifier of Soufflé's; {_QUALIFIERS[found[1]]}"
            return stuck.excerpt.error(message, found.start(1))
    if Path(stuck.excerpt.name).suffix.lower() in SUFFIXES:
        message = "this is no rule; load a file of facts with --facts"
    elif re.match("[A-Z]", rest) and re.search(r"\.decl\s[^)]*\Z", begun):
        message = (
            "a sort or a predicate starts with a lower-case letter; a capital makes a variable"
        )
    elif rest.startswith(",") and "_COMMA" not in stuck.expected and _is_one_call(begun):
        message = "a clause has one head, and a .decl one predicate; write one for each"
    elif re.match(r"is\s", rest):
        message = "write = for Prolog's `is`"
    elif re.match(r"\.[0-9]", rest) or (text[: stuck.offset].endswith(".") and rest[:1].isdigit()):
        message = "numbers are integers, with no fraction"
    elif rest.startswith(":-") and "_DECL" in stuck.expected:
        message = "a clause needs a head; state a constraint as a law, and leave out a directive"
    elif re.search(r"\b(?:count|sum|min|max)\s*\Z", begun) and re.match(r"[{:A-Z]", rest):
        message = "an aggregate stands alone after `=`, as in N = count { p(_) }, N > 2"
    else:
        return None
    return stuck.excerpt.error(message, stuck.offset)


def _is_one_call(begun: str) -> bool:
    return bool(re.search(r"(?:\A|\n)\s*(?:\.decl\s+\w+|\w+\([^:]*\))\s*\Z", begun))


_SKIPPED = re.compile(r'"(?:[^"\\\n]|\\.)*"|/\*[\s\S]*?\*/|(%|//|#(?![a-z]))([^\n]*)')
_LEFT = re.compile(r"(?:\b[A-Z_]\w*|\b\d+|(?<!\w)\([^()]*[-+*/][^()]*\))[ \t]*\Z")
_RIGHT = re.compile(r"[ \t(]*(?:\d+|([A-Z]\w*))\b(?![^%/]*\w[ \t]+\w)")


def _operators_read_as_comments(text: str) -> Iterator[int]:
    """A comment that follows an operand, starts with one, and has no two words in a row."""
    for found in _SKIPPED.finditer(text):
        if found[1] in ("%", "//") and (right := _RIGHT.match(found[2])):
            before = text[max(0, found.start() - 400) : found.start()]
            if _LEFT.search(before) and (not right[1] or re.search(rf"\b{right[1]}\b", before)):
                yield found.start()


def _comment_advice(text: str, offset: int) -> str:
    if text[offset] == "%":
        return "`%` starts a comment; for a remainder, write X mod 2 or X rem 2"
    return "`//` starts a comment; for a division, write X / 2"


def comment_warnings(excerpt: Excerpt) -> list[str]:
    return [
        located(f"warning: {_comment_advice(excerpt.text, offset)}", excerpt.place(offset))
        for offset in _operators_read_as_comments(excerpt.text)
    ]


def unasked(goal: str, place: Place) -> str:
    """For a goal among the rules, as in Prolog and in other Datalogs."""
    goal = " ".join(goal.removeprefix("?-").rstrip(".?").split())
    return f"{place.file}:{place.line}: note: a goal among rules is not asked; use query '{goal}'"
