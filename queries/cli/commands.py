"""Finding the commands: each folder that has a `command.py`, imported only when it is run."""

from importlib import import_module
from pathlib import Path
from types import ModuleType

from ...loader import InputError
from ...loader.errors import suggestion

# The commands plug into the command line, so it finds them and imports none by name.
_FOLDERS = {
    path.parent.name.replace("_", "-"): f"..{package}.{path.parent.name}"
    for package in ("paper", "questions")
    for path in (Path(__file__).parents[1] / package).glob("*/command.py")
}
COMMANDS = tuple(sorted(_FOLDERS))


def _folder(name: str) -> ModuleType:
    if name not in COMMANDS:
        hint = suggestion(name, COMMANDS) or "; see checkers --help"
        raise InputError(f"unknown command {name}{hint}")
    return import_module(_FOLDERS[name], __package__)


def command_module(name: str) -> ModuleType:
    return import_module(".command", _folder(name).__name__)


def summaries() -> dict[str, str]:
    """What each command does, in the words of its folder's docstring."""
    sentences = {name: _folder(name).__doc__ or "" for name in COMMANDS}
    return {name: text[:1].lower() + text[1:].rstrip(".") for name, text in sentences.items()}
