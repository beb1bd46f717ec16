"""Text to values and back: terms, types, judgements and rule files."""

from .datalog.parser import parse_goal, parse_rules
from .datalog.printer import show_body, show_literal, show_pattern
from .errors import InputError, Place, Source
from .files.cache import cache_folder
from .files.encodings import FileFormat, read_source, read_with_format
from .notation.reading.lines import Entry
from .paper.classes import (
    BLACK,
    WHITE,
    App,
    Arrow,
    Atom,
    Binding,
    Colour,
    Env,
    Judgement,
    Lam,
    Linear,
    Multi,
    Term,
    Typing,
)
from .paper.printing.names import Names
from .paper.printing.printer import Printer
from .paper.reading.prelude import prelude
from .paper.reading.reader import Reader, Reading, Subject
from .values import Bound, Free, Hole, Node, Struct, Value

__all__ = [
    "BLACK",
    "WHITE",
    "App",
    "Arrow",
    "Atom",
    "Binding",
    "Bound",
    "Colour",
    "Entry",
    "Env",
    "FileFormat",
    "Free",
    "Hole",
    "InputError",
    "Judgement",
    "Lam",
    "Linear",
    "Multi",
    "Names",
    "Node",
    "Place",
    "Printer",
    "Reader",
    "Reading",
    "Source",
    "Struct",
    "Subject",
    "Term",
    "Typing",
    "Value",
    "cache_folder",
    "parse_goal",
    "parse_rules",
    "prelude",
    "read_source",
    "read_with_format",
    "show_body",
    "show_literal",
    "show_pattern",
]
