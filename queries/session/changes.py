"""The statements that change a session. Each gives the new state, with a line about it."""

import re
import time
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from ...kb.program.library import VARIANTS, rule_source, variants
from ...loader import InputError, parse_rules
from ...loader.datalog.syntax import Clause, Declaration, Law, Remove, Statement
from ...loader.errors import suggestion
from ...rules import FOLDER
from ..drawing.style import listing
from . import settings
from .state import Layer, Note, State, facts_layer, file_layer

Change: TypeAlias = tuple[State, str]
PAPER = "paper"
_LIKE_A_GOAL = re.compile(r"\s*\w+\((?!.*(?::-|<-|←)).*", re.DOTALL)
_STARTED = time.time()


def typed(state: State, layer: Layer, note: Note) -> Change:
    if layer.kind == "definitions":
        new = state.plus([layer], note)
        before = state.kb.definitions
        names = [name for name, term in new.kb.definitions.items() if before.get(name) != term]
        return new, f"Defined {listing(names)}." if names else "No definition changed."
    try:
        statements = parse_rules(layer.source).statements
        new = state.plus([layer], note)
    except InputError as error:
        if _LIKE_A_GOAL.fullmatch(layer.source.text):
            message = f"{error.message} (this is read as a fact; to ask, begin with ?-)"
            raise InputError(message, error.place) from None
        raise
    for name in dict.fromkeys(_library_facts(new, statements)):
        note(
            f"note: this tells the library that {name} holds, and later answers will believe it.\n"
            f"To ask instead, type undo, and then begin the line with ?-"
        )
    return new, " ".join(dict.fromkeys(map(_effect, statements)))


def _library_facts(state: State, statements: Iterable[Statement]) -> Iterator[str]:
    """A goal typed without `?-` is a fact, which would answer the question by decree."""
    program = state.kb.program
    for statement in statements:
        if isinstance(statement, Clause) and not statement.body:
            name = statement.head.predicate
            bare = statement.origin.text.startswith(name) and statement.name is None
            if bare and program.predicates[program.resolve(name)].library:
                yield name


def _effect(statement: Statement) -> str:
    match statement:
        case Clause(name=name, overrides=True):
            return f"Replaced the rule {name}."
        case Clause(head, body):
            return f"Added a {'clause' if body else 'fact'} to {head.predicate}."
        case Remove(name):
            return f"Removed {name}."
        case Law(name):
            return f"Added the law {name}; try it with laws --law {name}."
        case Declaration(predicate):
            return f"Declared {predicate}."
        case _:
            return "Declared."


def load(state: State, names: list[str], note: Note) -> Change:
    """A file that is loaded already is read again, and keeps its place.

    Facts move to the end, so that they are read by what has been declared since.
    """
    layers, added, header = list(state.layers), [], "--header" in names
    # After --facts, a file holds facts whatever it is called.
    facts = names[names.index("--facts") + 1 :] if "--facts" in names else []
    if not (names := [name for name in names if name not in ("--header", "--facts")]):
        raise InputError("usage: load FILE ...")
    for name in dict.fromkeys(names):
        known = next((layer for layer in layers if layer.is_named(name)), None)
        if name in facts or (known and known.kind == "facts"):
            layers = [layer for layer in layers if layer is not known]
            added.append(facts_layer(name, header))
        elif known:
            layers = [layer.reread() if layer is known else layer for layer in layers]
        else:
            added.append(file_layer(name, header))
    if header and not any(layer.tables for layer in added):
        raise InputError("--header is for files of facts, and none is given")
    if tuple(layers) != state.layers:
        state = _remade(state, layers, note)
    return state.plus(added, note), f"Loaded {listing(names)}."


def unload(state: State, names: list[str], note: Note) -> Change:
    for name in names:
        if not any(layer.is_named(name) for layer in state.layers):
            raise InputError(f"{name} is not loaded; see session")
    kept = [layer for layer in state.layers if not any(map(layer.is_named, names))]
    return _remade(state, kept, note), f"Unloaded {listing(names)}."


def reload(state: State, note: Note) -> Change:
    for path in sorted(FOLDER.rglob("*.dl")):
        if path.parent != VARIANTS and _STARTED < path.stat().st_mtime <= time.time():
            note(f"{path} was edited, but the package's own rules are read only by a new session")
    layers = [layer.reread() for layer in state.layers]
    edited = [str(new.name) for new, old in zip(layers, state.layers, strict=True) if new != old]
    if not edited:
        return state, "No loaded file has changed."
    return _remade(state, layers, note), f"Reloaded {listing(edited)}."


def switch(state: State, names: list[str], note: Note) -> Change:
    """Variants go under the user's own rules, which so keep the last word."""
    chosen = [name.replace("-", "_") for name in dict.fromkeys(names) if name != PAPER]
    for name in chosen:
        if name not in variants():
            hint = suggestion(name, [*variants(), PAPER]) or "; `variant` lists them"
            raise InputError(f"unknown variant {name}{hint}")
    layers = [Layer("variant", rule_source(name), name) for name in chosen]
    layers += [layer for layer in state.layers if layer.kind != "variant"]
    summary = f"Using {listing(chosen)}." if chosen else "Using the paper's rules."
    return _remade(state, layers, note), summary


def setting(state: State, name: str, value: str) -> Change:
    new = settings.changed(state, name, value)
    return new, " is ".join(settings.shown(new, name).split(maxsplit=1)) + "."


def _remade(state: State, layers: list[Layer], note: Note) -> State:
    try:
        return state.made_of(layers, note)
    except InputError as error:
        raise InputError(f"{error.message} (the session is unchanged)", error.place) from None
