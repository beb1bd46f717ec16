"""Text to values and back: terms, types, judgements and rule files."""

from .cache import cache_folder
from .errors import InputError, Place, Source
from .files import FileFormat, read_source, read_with_format
from .rule_parser import parse_goal, parse_rules
from .rule_printer import show_body, show_literal, show_pattern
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
    "Env",
    "FileFormat",
    "Free",
    "Hole",
    "InputError",
    "Judgement",
    "Lam",
    "Linear",
    "Multi",
    "Node",
    "Place",
    "Source",
    "Struct",
    "Term",
    "Typing",
    "Value",
    "cache_folder",
    "parse_goal",
    "parse_rules",
    "read_source",
    "read_with_format",
    "show_body",
    "show_literal",
    "show_pattern",
]
