"""Running one statement after another, and keeping what they change."""

from collections import deque
from collections.abc import Callable
from contextlib import nullcontext
from typing import TextIO

from ...loader import InputError, Source
from ...loader.datalog.parser import goal_notes
from ...loader.errors import suggestion
from .. import progress
from ..cli.commands import COMMANDS
from ..cli.execution import execute
from ..cli.invocation import ANSWERED, BAD_INPUT, INTERRUPTED, STOPPED
from ..cli.options import parser_for
from . import changes, help
from .arguments import arguments, words
from .state import Layer, State
from .statements import SESSION_COMMANDS, command_in, kind_of

UNDOABLE = 100


class Interpreter:
    """A session. `own` has the commands that depend on where it runs, such as `quit`.

    A change prints nothing, so that scripts hold answers only; a terminal passes `confirm`.
    """

    def __init__(self, state: State) -> None:
        self.state = self._first = state
        self.own: dict[str, Callable[[list[str]], None]] = {"repl": _already_there}
        self.confirm: Callable[[str], None] = lambda _: None
        self._earlier: deque[State] = deque(maxlen=UNDOABLE)

    def run(self, text: str, out: TextIO, err: TextIO) -> int:
        """Run a statement, and give the exit status that it would have in a shell."""
        return guarded(lambda: self._run(text, out, err), err)

    def _run(self, text: str, out: TextIO, err: TextIO) -> int:
        def note(message: str) -> None:
            with progress.hidden():
                print(message, file=err)

        if command := command_in(text):
            name, rest = command
            if name in ("query", "why", "why-not"):  # its comments do not reach the command
                for warning in goal_notes(rest):
                    note(warning)
            if name in COMMANDS and name not in self.own:
                ours = "{" in rest and self.state.kb.program.signature.has_braces
                return self._ask(name, arguments(parser_for(name), rest, ours), out, err)
            loads = name in ("load", "unload", "reload", "variant") and (rest or name == "reload")
            with progress.shown(name) if loads and err.isatty() else nullcontext():
                self._session_command(name, [word.value for word in words(rest)], out, note)
            return ANSWERED
        match kind := kind_of(text):
            case "goal":
                return self._ask("query", [text.strip()], out, err)
            case "definition" | "rules":
                layer = Layer(
                    "rules" if kind == "rules" else "definitions", Source("<input>", text)
                )
                self._become(*changes.typed(self.state, layer, note))
            case "other":
                raise _not_understood(text)
        return ANSWERED

    def _ask(self, name: str, given: list[str], out: TextIO, err: TextIO) -> int:
        if {"-", "--file=-"} & set(given):
            raise InputError("standard input is the session's; name a file instead of -")
        state = self.state
        # Scripts were recorded in their own notation, whichever this session shows.
        defaults = ["--ascii"] * (state.ascii and name != "check") + ["--json"] * state.json
        return execute([name, *defaults, *given], state.kb, out, err)

    def _session_command(
        self, name: str, given: list[str], out: TextIO, note: Callable[[str], None]
    ) -> None:
        name, state = "quit" if name == "exit" else name, self.state
        match name, given:
            case _, ["--help" | "-h"]:
                print(help.explain(state, name), file=out)
            case _ if name in self.own:
                self.own[name](given)
            case "load", [_, *_]:
                self._become(*changes.load(state, given, note))
            case "unload", [_, *_]:
                self._become(*changes.unload(state, given, note))
            case "reload", []:
                self._become(*changes.reload(state, note))
            case "variant", [_, *_]:
                self._become(*changes.switch(state, given, note))
            case "set", [setting, value] | [setting, "=", value]:
                self._become(*changes.setting(state, setting, value))
            case "reset", []:
                self._become(self._first, "Back to the paper's rules; undo brings the rest back.")
            case "undo", []:
                self._undo()
            case "help", [_, *_]:
                print(help.explain(state, " ".join(given)), file=out)
            case ("variant" | "session" | "help", []) | ("set", [] | [_]):
                print(help.listing(state, name, *given), file=out)
            case _:
                raise InputError(f"usage: {name} {SESSION_COMMANDS[name][0]}".rstrip())

    def _become(self, state: State, summary: str) -> None:
        self._earlier.append(self.state)
        self.state = state
        with progress.hidden():
            self.confirm(summary)

    def _undo(self) -> None:
        if not self._earlier:
            raise InputError("there is nothing to undo")
        self.state = self._earlier.pop()
        self.confirm("Undone.")


def guarded(action: Callable[[], int], err: TextIO) -> int:
    """The action's status, or that of whatever went wrong in it, which is written to `err`."""
    try:
        return action()
    except InputError as error:
        status, message = BAD_INPUT, f"error: {error}"
    except KeyboardInterrupt:
        status, message = INTERRUPTED, "interrupted"
    except BrokenPipeError:
        raise
    except Exception as error:  # not even a defect of ours may cost the user their session
        status, message = STOPPED, f"stopped: internal error, {type(error).__name__}: {error}"
    print(message, file=err)
    return status


def _already_there(_: list[str]) -> None:
    raise InputError("this is a session already")


def _not_understood(text: str) -> InputError:
    first = text.split()[0].removeprefix(":")
    if hint := suggestion(first, [*COMMANDS, *SESSION_COMMANDS]):
        return InputError(f"unknown command {first}{hint}")
    return InputError(
        "expected a command such as `reduce T`, a `?- goal.`, `Name = term` or a rule; see help"
    )
