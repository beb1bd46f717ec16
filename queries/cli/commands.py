"""Finding the commands: each folder of `questions` is one, imported only when it is run."""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType

from ...loader import InputError
from ...loader.errors import suggestion

# The commands plug into the command line, so it finds them and imports none by name.
_QUESTIONS = import_module("..questions", __package__)
COMMANDS = tuple(sorted(each.name.replace("_", "-") for each in iter_modules(_QUESTIONS.__path__)))


def _folder(name: str) -> ModuleType:
    if name not in COMMANDS:
        hint = suggestion(name, COMMANDS) or "; see checkers --help"
        raise InputError(f"unknown command {name}{hint}")
    return import_module(f".{name.replace('-', '_')}", _QUESTIONS.__name__)


def command_module(name: str) -> ModuleType:
    return import_module(".command", _folder(name).__name__)


def summaries() -> dict[str, str]:
    """What each command does, in the words of its folder's docstring."""
    sentences = {name: _folder(name).__doc__ or "" for name in COMMANDS}
    return {name: text[:1].lower() + text[1:].rstrip(".") for name, text in sentences.items()}
