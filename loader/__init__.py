"""Text to values and back: terms, types, judgements and rule files."""

from .cache import cache_folder
from .errors import InputError, Place, Source
from .files import FileFormat, read_source, read_with_format
from .names import Names
from .printer import Printer
from .reader import Reader, Reading, Subject
from .rule_parser import parse_goal, parse_rules
from .rule_printer import show_body, show_literal, show_pattern
from .standard import prelude
from .term_files import Entry
from .values import (
    BLACK,
    WHITE,
    App,
    Arrow,
    Atom,
    Binding,
    Bound,
    Colour,
    Env,
    Free,
    Hole,
    Judgement,
    Lam,
    Linear,
    Multi,
    Node,
    Struct,
    Term,
    Typing,
    Value,
)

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
