"""`set`: the options that hold for every later command."""

from dataclasses import replace

from ...kb.settings import BOUNDS, ENGINES, Settings, read_size
from ...loader import InputError
from ...loader.errors import suggestion
from .state import State

_SWITCH = ("on", "off")
# Each setting with its values, the default first. One with none takes a number.
SETTINGS: dict[str, tuple[str, ...]] = {
    "fuel": (),
    "size": (),
    "atoms": (),
    "unfold": (),
    "timeout": (),
    "memory": (),
    "engine": ENGINES,
    "shortcuts": _SWITCH,
    "reading": ("auto", "letters", "words", "de-bruijn"),
    "let-rec": _SWITCH[::-1],
    "ascii": _SWITCH[::-1],
    "json": _SWITCH[::-1],
}


def _known(name: str) -> str:
    if (name := name.removeprefix("--")) not in SETTINGS:
        hint = suggestion(name, SETTINGS) or f"; the settings are {', '.join(SETTINGS)}"
        raise InputError(f"unknown setting {name}{hint}")
    return name


def shown(state: State, name: str) -> str:
    name = _known(name)
    owner = {"ascii": state, "json": state, "reading": state.kb, "let-rec": state.kb}
    match getattr(owner.get(name, state.kb.settings), name.replace("-", "_")):
        case None:
            value = f"default ({BOUNDS[name]}, or the command's own)"
        case bool(on):
            value = "on" if on else "off"
        case float(number):
            value = f"{number:g}"
        case int(size) if name == "size":
            value = state.kb.settings.spelt(size)
        case other:
            value = str(other)
    return f"{name:10}{value}"


def changed(state: State, name: str, text: str) -> State:
    name = _known(name)
    if name == "size" and "=" in text:
        size, sizes = read_size(text)
        return replace(state, kb=state.kb.but(size=size, sizes=sizes))
    if not (choices := SETTINGS[name]):
        value = getattr(Settings(), name) if text == "default" else _number(name, text)
        return replace(
            state, kb=state.kb.but(**{name: value}, **({"sizes": ()} if name == "size" else {}))
        )
    if (text := choices[0] if text == "default" else text) not in choices:
        raise InputError(f"{name} is one of {', '.join(choices)}, not {text}")
    match name, text:
        case "ascii" | "json", _:
            return replace(state, **{name: text == "on"})
        case "reading", "auto" | "letters" | "words" | "de-bruijn":
            kb = state.kb.but()
            kb.reading = text
            return replace(state, kb=kb)
        case "let-rec", _:
            kb = state.kb.but()
            kb.let_rec = text == "on"
            return replace(state, kb=kb)
        case "shortcuts", _:
            return replace(state, kb=state.kb.but(shortcuts=text == "on"))
        case _:
            return replace(state, kb=state.kb.but(engine=text))


def _number(name: str, text: str) -> float:
    try:
        return float(text) if name == "timeout" else int(text)
    except ValueError:
        raise InputError(f"{name} takes a number or `default`, not {text}") from None
