"""Help and listings. What is said of the calculus comes from rules/: comments and concepts."""

import textwrap
from collections.abc import Iterator
from itertools import groupby

from ...kb.program.library import rule_source, variants
from ...kb.program.program import Program
from ...loader import InputError, Printer, parse_rules
from ...loader.datalog.syntax import Origin
from ...loader.errors import suggestion
from ..cli.commands import COMMANDS, summaries
from ..cli.options import parser_for
from . import settings
from .concepts import concept_of, concepts
from .state import State
from .statements import SESSION_COMMANDS

_STATEMENTS = {
    "?- hnf({I @ x}, H, K).": "ask a goal",
    "Twice = \\f x. f (f x)": "define a term",
    "p(T) :- hnf(T, _, 0).": "add a clause, a .decl or a law",
    ".reduction red": "make reduce use your relation; --by red does so once",
    "override NAME: ...": "replace a rule; `remove NAME.` drops one",
}


def listing(state: State, command: str, name: str | None = None) -> str:
    match command:
        case "help":
            return "\n".join(_overview())
        case "set":
            names = [name] if name else settings.SETTINGS
            return "\n".join(settings.shown(state, each) for each in names)
        case "variant":
            return "\n".join(_variants(state))
        case _:
            return "\n".join(_layers(state)) or "Nothing has been loaded or typed."


def _overview() -> Iterator[str]:
    questions = {name: summary for name, summary in summaries().items() if name != "repl"}
    session = {f"{name} {usage}": summary for name, (usage, summary) in SESSION_COMMANDS.items()}
    parts = {
        "Commands, as in  compare {\\x y. x y} I  or  reduce I @ x --trace": questions,
        "Goals, definitions and rules": _STATEMENTS,
        "The session": session,
    }
    for title, entries in parts.items():
        yield title
        yield from (f"  {form:25}{summary}" for form, summary in entries.items())
    yield "The words in answers, as in  help imp  or  help notation;  help concepts  lists them"


def _glossary() -> Iterator[str]:
    for group, members in groupby(concepts(), lambda concept: concept.group):
        yield group
        yield from _indented(textwrap.fill(", ".join(each.words[0] for each in members), 98))


def variant_comment(name: str) -> str:
    return parse_rules(rule_source(name)).comment


def _variants(state: State) -> Iterator[str]:
    yield f"{' ' if state.variants else '*'} {'paper':17}The rules as the paper has them."
    for name in variants():
        summary = " ".join(variant_comment(name).partition("\n\n")[0].split())
        yield f"{'*' if name in state.variants else ' '} {name:17}{summary}"


def _layers(state: State) -> Iterator[str]:
    for layer in state.layers:
        if layer.name is None:
            yield layer.source.text
        else:
            yield f"{'variant' if layer.kind == 'variant' else 'load'} {layer.name}"


def topics(state: State) -> set[str]:
    program = state.kb.program
    return {
        *COMMANDS,
        *SESSION_COMMANDS,
        "concepts",
        *(word.replace(" ", "-").replace("'", "") for each in concepts() for word in each.words),
        *variants(),
        *state.kb.definitions,
        *program.laws,
        *(predicate.written for predicate in program.predicates.values()),
        *(clause.name for clause in program.clauses if clause.name),
    }


def explain(state: State, name: str) -> str:
    """Everything that has this name: `typings` may be a command and a predicate too."""
    if lines := list(_meanings(state, name)) or list(_concept(name.removesuffix("s"))):
        return "\n".join(lines)
    raise InputError(f"there is no help on {name}{suggestion(name, topics(state))}")


def _concept(word: str) -> Iterator[str]:
    if concept := concept_of(word):
        yield ", ".join(concept.words)
        yield from _indented(concept.text)


def _is_own(state: State, name: str) -> bool:
    """A user's term `Root` or predicate `path` has nothing to do with Böhm trees."""
    program = state.kb.program
    predicate = program.predicates.get(program.resolve(name))
    return name in state.kb.definitions or (predicate is not None and not predicate.library)


def _meanings(state: State, name: str) -> Iterator[str]:
    if name == "concepts":
        yield from _glossary()
    if not _is_own(state, name):
        yield from _concept(name)
    if name in COMMANDS:
        yield parser_for(name).format_help().rstrip().replace("usage: checkers ", "usage: ")
    if name in SESSION_COMMANDS:
        usage, summary = SESSION_COMMANDS[name]
        yield f"{name} {usage}".rstrip() + f": {summary}"
    if name in settings.SETTINGS:
        yield f"set {name} {'|'.join(settings.SETTINGS[name]) or 'N|default'}"
    if (term := state.kb.definitions.get(name)) is not None:
        yield f"{name} = {Printer(state.ascii, state.kb.names(term)).term(term)}"
    if name.replace("-", "_") in variants():
        yield f"variant {name}"
        yield from _indented(variant_comment(name))
    yield from _in_rules(state.kb.program, name)


def _in_rules(program: Program, name: str) -> Iterator[str]:
    if predicate := program.predicates.get(program.resolve(name)):
        yield from map(predicate.signature, predicate.modes)
        yield from _indented(predicate.origin.comment)
        yield f"  From {_where(predicate.origin)}; `rules {name}` shows its clauses."
    origins = [clause.origin for clause in program.clauses if clause.name == name]
    origins += [program.laws[name].origin] if name in program.laws else []
    for origin in origins:
        yield from (f"% {line}".rstrip() for line in origin.comment.splitlines())
        yield f"{origin.text}  % {_where(origin)}"


def _where(origin: Origin) -> str:
    return f"{origin.place.file}:{origin.place.line}"


def _indented(text: str) -> list[str]:
    return [f"  {line}" for line in text.splitlines() if line]
