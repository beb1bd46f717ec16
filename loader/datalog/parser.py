"""Rule files and goals, from text to `syntax`."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError, Source
from ..files import limits
from ..parsing.excerpt import Excerpt
from ..parsing.gc_pause import collector_paused
from ..parsing.grammar import Grammar
from . import foreign
from .bodies import BodyBuilder, edge, parts
from .diagnostics import explain
from .syntax import (
    Bookkeeping,
    Cases,
    Clause,
    Context,
    Declaration,
    Enumerator,
    Environment,
    Law,
    Literal,
    Metavariables,
    Notation,
    Origin,
    Public,
    Remove,
    Role,
    RuleFile,
    Scoped,
    Shape,
    Shortcut,
    Sort,
    Statement,
    Trait,
    Walk,
)

if TYPE_CHECKING:
    from lark import Tree

# A quote has braces in it, for records and inner quotes, and a pattern cannot count them.
_QUOTE = r"\{(?:[^{}]|" * limits.QUOTE_DEPTH + r"\{[^{}]*\}" + r")*\}" * limits.QUOTE_DEPTH
_GRAMMAR = Grammar(
    Path(__file__).with_name("rules.lark"),
    {"start": ["file", "goal"]},
    explain,
    f"QUOTE: /{_QUOTE}/",
)


@collector_paused()
def parse_rules(source: Source) -> RuleFile:
    excerpt = Excerpt(source.name, source.text)
    builder = BodyBuilder(excerpt)
    trees = _GRAMMAR.parse(excerpt, "file").children
    statements, notes = [], foreign.comment_warnings(excerpt)
    for tree in trees:
        origin = _origin(tree, excerpt)
        if tree.data == "question":
            notes.append(foreign.unasked(origin.text, origin.place))
        else:
            statements.append(_statement(tree, origin, builder))
    return RuleFile(source.name, _opening_comment(excerpt.lines), tuple(statements), tuple(notes))


def goal_notes(text: str) -> list[str]:
    return foreign.comment_warnings(Excerpt("<goal>", text))


def parse_goal(text: str) -> tuple[Literal, ...]:
    """The literals of a goal, with or without `?-` and the full stop."""
    excerpt = Excerpt("<goal>", text)
    return BodyBuilder(excerpt).body(_GRAMMAR.parse(excerpt, "goal").children[0])


def _statement(tree: Tree[Any], origin: Origin, builder: BodyBuilder) -> Statement:
    match parts(tree)[0], _unmarked(tree):
        case "clause", [extend, label, head, body]:
            call, *bound = _unmarked(head)
            override, name = label.children if label else (None, None)
            return Clause(
                builder.call(call),
                builder.body(body),
                origin,
                name=name and str(name),
                overrides=override is not None,
                extends=extend is not None,
                unknown_by=str(bound[0]) if bound else None,
                settled=head.data == "settled",
            )
        case "remove", [name]:
            return Remove(str(name), origin)
        case "law", [name, premises, conclusions]:
            return Law(str(name), builder.body(premises), builder.body(conclusions), origin)
        case "enumerator", [label, body]:
            return Enumerator(label and str(label.children[1]), builder.body(body), origin)
        case "declaration", [name, *modes]:
            sorts = tuple(_field(mode, builder) for mode in modes)
            given = tuple("+" in mode.children for mode in modes)
            return Declaration(str(name), sorts, given, origin)
        case "sort", [name, *rest]:
            return Sort(str(name), tuple(_shape(shape, builder) for shape in rest[1:]), origin)
        case "scoped", []:
            return Scoped(origin)
        case "environment", [name, _, *entries]:
            return Environment(str(name), tuple(_shape(e, builder) for e in entries), origin)
        case "context", [name, sort, _, *productions]:
            shapes = tuple(_shape(each, builder) for each in productions)
            return Context(str(name), _shape(sort, builder), shapes, origin)
        case "public", [directive, names]:
            return Public(_names(names), origin, open=directive == ".public")
        case "notation", [name, *rest]:
            return _notation(str(name), rest, origin, builder)
        case "walk", [label, head, body]:
            name = label and str(label.children[1])
            return Walk(name, builder.call(head), builder.body(body), origin)
        case "cases", [names, columns, topic]:
            outermost, *shapes = _unmarked(columns) or [None]
            words = [*_unmarked(topic), None, None]
            return Cases(
                _names(names),
                tuple(_shape(shape, builder) for shape in shapes),
                origin,
                outermost=outermost is not None,
                topic=words[0] and words[0][1:-1],
                provided=words[1] and str(words[1]),
            )
        case "trait", [directive, names]:
            return Trait(directive[1:], _names(names), origin)
        case "metavariables", [letters, shape]:
            return Metavariables(_names(letters), _shape(shape, builder), origin)
        case "role", [directive, name]:
            return Role(directive[1:], str(name), origin)
        case "bookkeeping", [how]:
            if how not in ("hidden", "folded"):
                raise InputError("expected `hidden` or `folded`", builder.place(how))
            return Bookkeeping(str(how), origin)
        case "shortcut", [name, assumes, exception, replaces]:
            excepted, provided = exception.children if exception else (None, None)
            return Shortcut(
                str(name),
                _names(assumes),
                origin,
                excepted=_names(excepted),
                provided=provided and str(provided),
                replaces=_names(replaces),
            )
    raise AssertionError(f"the grammar has no statement {tree.data}")


def _notation(name: str, rest: list[Any], origin: Origin, builder: BodyBuilder) -> Notation:
    fields = tuple(_names(child) for child in rest if not isinstance(child, str))
    tokens = iter(rest[len(fields) + 1 :])
    template, options = builder.template(next(tokens)), dict[str, Any]()
    for token in tokens:
        option = {"SIDE": "side", "INTEGER": "level"}.get(token.type, str(token))
        if option in options:
            raise InputError(f"this notation already has its {option}", builder.place(token))
        if token.type == "FORMAT":
            options[option] = builder.template(next(tokens))
        else:
            options[option] = (
                str(token) if option == "side" else limits.integer(token, builder.place(token))
            )
    return Notation(name, fields, template, origin, **options)


def _unmarked(tree: Tree[Any] | None) -> list[Any]:
    """Without the punctuation and keywords, which are kept to show where a statement lies."""
    children = tree.children if tree else ()
    return [child for child in children if not getattr(child, "type", "").startswith("_")]


def _shape(tree: Tree[Any], builder: BodyBuilder, depth: int = 0) -> Shape:
    builder.check_depth(tree, depth)
    name, *args = _unmarked(tree)
    shapes = tuple([_field(arg, builder, depth + 1) for arg in args])
    return Shape(str(name), shapes, builder.place(name))


def _field(tree: Tree[Any], builder: BodyBuilder, depth: int = 0) -> Shape:
    """A sort, with the name that its column may have."""
    *before, shape = tree.children
    labels = [str(child.children[0]) for child in before if hasattr(child, "children")]
    return replace(_shape(shape, builder, depth), label=next(iter(labels), None))


def _names(tree: Tree[Any] | None) -> tuple[str, ...]:
    return () if tree is None else tuple(map(str, tree.children))


def _origin(tree: Tree[Any], excerpt: Excerpt) -> Origin:
    start, end = edge(tree, 0).start_pos or 0, edge(tree, -1).end_pos
    place, text = excerpt.place(start), excerpt.text[start:end]
    if place.column - 1 > len(place.text) - len(place.text.lstrip()):
        return Origin(place, text)  # the comment belongs to the first statement of the line
    above = (excerpt.lines[row] for row in range(place.line - 2, -1, -1))
    return Origin(place, text, _comment(list(takewhile(_is_comment, above))[::-1]))


def _opening_comment(lines: list[str]) -> str:
    block = list(takewhile(_is_comment, lines))
    following = lines[len(block) : len(block) + 1]
    return "" if following and following[0].strip() else _comment(block)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("%")


def _comment(lines: list[str]) -> str:
    return "\n".join(line.strip().lstrip("%").removeprefix(" ") for line in lines)
