"""What may come at the cursor: commands, options, predicates, variants, files and names."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from ....kb.program.derived.reductions import as_reduction
from ....kb.program.library import variants
from ....kb.program.program import Predicate, Program
from ...cli.commands import COMMANDS, summaries
from ...cli.options import parser_for
from ...paper.compare.preorders import preorders
from ...session import help
from ...session.changes import PAPER
from ...session.settings import SETTINGS
from ...session.state import State
from ...session.statements import SESSION_COMMANDS, command_in, kind_of

Offers: TypeAlias = dict[str, str]  # each word, with a few words about it

_GOAL_COMMANDS = ("query", "why", "why-not")
_FILE_COMMANDS = ("order", "check", "save")
_FILE_VALUES = ("FILE", "F", "PATH", "DEFINITIONS", "FILE_OR_FOLDER")


class SessionCompleter(Completer):
    def __init__(self, state: Callable[[], State]) -> None:
        self._state = state

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        word, offers = _offers(self._state(), document.text_before_cursor)
        for offer, about in offers.items():
            if offer.startswith(word):
                yield Completion(offer, -len(word), display_meta=about.partition("\n")[0])


def _offers(state: State, text: str) -> tuple[str, Offers]:
    """The word being typed, and what it could be."""
    word, name = _last(r"\S*", text), _last(r"[\w']*", text)
    before = text[: len(text) - len(word)]
    if not before.strip() and re.fullmatch(r"[a-z_-]*", word):
        session = {command: about for command, (_, about) in SESSION_COMMANDS.items()}
        keywords = _plain(["override", "remove", "law"])
        return word, summaries() | session | keywords | (_predicates(state) if word else {})
    if command := command_in(before):
        offers = _of_command(state, command[0], command[1].split(), word)
        if offers is not None:
            return word, offers
    elif before.split() in (["override"], ["remove"]):
        return word, _rule_names(state)
    in_rules = command[0] in _GOAL_COMMANDS if command else kind_of(text) != "definition"
    quoted = re.search(r"(?<!count)(?<!min)(?<!max)(?<!sum)(?<! ) *\{[^{}]*$", text)
    return name, _predicates(state) if in_rules and not quoted else _plain(state.kb.definitions)


def _of_command(state: State, command: str, given: list[str], word: str) -> Offers | None:
    """None where a term or a goal is being written."""
    if command in COMMANDS:
        options = parser_for(command)._option_string_actions
        if word.startswith("-") and not word.startswith("->"):
            return {name: option.help or "" for name, option in sorted(options.items())}
        if given and (option := options.get(given[-1])) and option.nargs != 0:
            return _values(state, given[-1], option.choices or (), str(option.metavar), word)
    match command, given:
        case "variant", _:
            return _variants() | {PAPER: "the rules as the paper has them"}
        case "load" | "diff", _:
            return _variants() | _files(word)
        case "unload", _:
            return _plain(layer.name for layer in state.layers if layer.name)
        case "set", []:
            return _plain(SETTINGS)
        case "set", [setting, *_]:
            return _plain([*SETTINGS.get(setting, ()), "default"])
        case "help", _:
            return _public_first(state, _plain(help.topics(state)) | _predicates(state))
        case "rules", _:
            return _public_first(state, _rule_names(state) | _predicates(state))
        case _ if command in _FILE_COMMANDS:
            return _files(word)
        case _:
            return {} if command in SESSION_COMMANDS else None


def _values(state: State, option: str, choices: Iterable[str], value: str, word: str) -> Offers:
    match option:
        case "--rules":
            return _variants() | _files(word)
        case "--by":
            program = state.kb.program
            fit = {p.written for p in program.predicates.values() if _is_relation(program, p)}
            return {name: about for name, about in _predicates(state).items() if name in fit}
        case "--law":
            return {name: law.origin.comment for name, law in state.kb.program.laws.items()}
        case "--preorder":
            return _plain(preorders().names)
        case _:
            return _files(word) if value in _FILE_VALUES else _plain(choices)


def _is_relation(program: Program, predicate: Predicate) -> bool:
    """A reduction or a judgement that a user would name."""
    if predicate.library and not predicate.public:
        return False
    notated = {*program.papers_notation, *(each.name for each in program.notations)}
    return predicate.written in notated or as_reduction(program, predicate) is not None


def _last(pattern: str, text: str) -> str:
    found = re.match(pattern, text[::-1])
    return found[0][::-1] if found else ""


def _plain(words: Iterable[str]) -> Offers:
    return dict.fromkeys(sorted(words), "")


def _predicates(state: State) -> Offers:
    """The user's own first, then the public ones, then the rest."""

    def rank(predicate: Predicate) -> tuple[bool, bool, str]:
        return predicate.library, not predicate.public, predicate.written

    offers: Offers = {}
    for predicate in sorted(state.kb.program.predicates.values(), key=rank):
        about = f"{predicate.signature(predicate.modes[0])}  {predicate.origin.comment}"
        offers.setdefault(predicate.written, about.strip())
    return offers


def _public_first(state: State, offers: Offers) -> Offers:
    """Public predicates and the user's own, then other topics, then the library's private ones."""
    program = state.kb.program

    def rank(name: str) -> int:
        if not (predicate := program.predicates.get(program.resolve(name))):
            return 1
        return 2 if predicate.library and not predicate.public else 0

    return {name: offers[name] for name in sorted(offers, key=rank)}


def _rule_names(state: State) -> Offers:
    clauses = state.kb.program.clauses
    return {clause.name: f"a rule of {clause.head.predicate}" for clause in clauses if clause.name}


def _variants() -> Offers:
    return {name: help.variant_comment(name) for name in variants()}


def _files(word: str) -> Offers:
    folder = word[: word.rfind("/") + 1]
    try:
        paths = [path for path in Path(folder).iterdir() if not path.name.startswith(".")]
    except (OSError, ValueError):
        return {}
    return _plain(folder + path.name + "/" * os.path.isdir(path) for path in paths)  # noqa: PTH112
