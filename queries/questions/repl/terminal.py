"""A session at a terminal: line editing, history and completion."""

from prompt_toolkit import PromptSession
from prompt_toolkit.filters import is_searching
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from ...cli.invocation import ANSWERED, INTERRUPTED
from ...session.statements import statements, unfinished
from .colours import Coloured, MarkLexer
from .completion import SessionCompleter
from .conversation import Conversation
from .history import RecentHistory, history_file

GREETING = "The checkers calculus. Try  compare J I  or  help.  Tab completes, and Ctrl-D leaves."


def converse(conversation: Conversation) -> int:
    conversation.out = out = Coloured(conversation.out)
    conversation.err = Coloured(conversation.err)
    session = conversation.session
    session.confirm = out.aside
    prompt: PromptSession[str] = PromptSession(
        lambda: "+".join(session.state.variants) + "> ",
        multiline=True,
        prompt_continuation=lambda width, *_: "| ".rjust(width),
        key_bindings=_keys(),
        history=RecentHistory(history_file()),
        completer=SessionCompleter(lambda: session.state),
        complete_while_typing=False,
        lexer=MarkLexer(),
    )
    out.aside(GREETING)
    while not conversation.over:
        try:
            _say_all(conversation, prompt.prompt())
        except KeyboardInterrupt:
            prompt.default_buffer.append_to_history()  # the up arrow brings it back
        except EOFError:
            break
    return ANSWERED


def _say_all(conversation: Conversation, text: str) -> None:
    """What is pasted may be many statements. Ctrl-C stops the rest of them too."""
    for statement in statements(text.split("\n")):
        if conversation.over or conversation.say(statement) == INTERRUPTED:
            return


def _keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
            return
        lines = buffer.text.split("\n")
        if lines[-1].strip() and unfinished([*statements(lines)][-1]):
            buffer.cursor_position = len(buffer.text)
            buffer.insert_text("\n  ")
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter")
    def new_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    return keys
