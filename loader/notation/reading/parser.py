"""Parsing text that uses declared syntax. Earley's parser finds every reading; two are an error."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cached_property, lru_cache
from hashlib import sha256
from typing import TYPE_CHECKING, Any

from ...datalog.syntax import Shape
from ...errors import InputError
from ...files import limits
from ...files.cache import Shelf
from ...parsing.excerpt import Excerpt
from ...parsing.grammar import Stuck, unclosed
from ..declared.forms import ATOM
from ..declared.signature import JUDGEMENT, Signature
from .grammar import Grammar
from .meanings import Written
from .resolver import Mode

if TYPE_CHECKING:
    from lark import Lark, Tree

_MOST_CHOICES, _MOST_KEPT = 6, 2000
_OTHER_SUBSTITUTIONS = re.compile(r"[\[{](?:[^\[\]]+/\s*\w+\s*[\]}]|\s*\w+\s*(?:↦|\|->))")


class _Parser:
    """The trees of a rule's quotes are kept, since its file is loaded again after each edit."""

    def __init__(self, grammar: Grammar, keeps: bool) -> None:
        from lark import __version__

        self.grammar, self._text = grammar, grammar.text()
        self._key = sha256(f"{__version__} {self._text}".encode(errors="replace")).hexdigest()
        self._shelf = Shelf["Tree[Any]"]((), "quote") if keeps else None

    @cached_property
    def _lark(self) -> Lark:
        from lark import Lark

        if self._shelf:
            self._shelf.trim(_MOST_KEPT)
        options = {"ambiguity": "explicit", "propagate_positions": True}
        return Lark(self._text, import_paths=[self.grammar.imported], **options)

    def parse(self, text: str) -> Tree[Any]:
        if not self._shelf:
            return self._lark.parse(text)
        if (tree := self._shelf.get(key := f"{self._key} {text}")) is None:
            self._shelf.put(key, tree := self._lark.parse(text))
        return tree


@lru_cache(maxsize=32)
def _parser(kind: type[Grammar], signature: Signature, sort: Shape, mode: Mode) -> _Parser:
    return _Parser(kind(signature, sort, mode), keeps=mode != "ground")


def parse(
    excerpt: Excerpt, kind: type[Grammar], signature: Signature, sort: Shape, mode: Mode
) -> Written:
    from lark import UnexpectedCharacters, UnexpectedEOF

    if len(excerpt.text) > limits.DECLARED_LENGTH:
        what, place = "this is too long for declared notation", excerpt.place(0)
        raise limits.exceeded(what, limits.DECLARED_LENGTH, "characters", place)
    parser = _parser(kind, signature, sort, mode)
    grammar, end = parser.grammar, len(excerpt.text.rstrip())
    if "⟶" in (excerpt.written or "") and any("⟶" in each for each in grammar.symbols.values()):
        with suppress(UnexpectedCharacters, UnexpectedEOF):  # so `A → B ⟶ C` has one reading
            pairs = zip(excerpt.text, excerpt.written or "", strict=False)
            text = "".join("⟶" if pair == ("→", "⟶") else pair[0] for pair in pairs)
            return _only_reading(excerpt, parser.parse(text), grammar, mode)
    try:
        tree = parser.parse(excerpt.text)
    except UnexpectedCharacters as error:
        stuck = Stuck(excerpt, error.pos_in_stream or 0, end, frozenset(error.allowed))
    except UnexpectedEOF as error:
        stuck = Stuck(excerpt, len(excerpt.text), end, frozenset(map(str, error.expected)))
    else:
        return _only_reading(excerpt, tree, grammar, mode)
    raise _explain(stuck, grammar, signature, sort, mode)


def _only_reading(excerpt: Excerpt, tree: Tree[Any], grammar: Grammar, mode: Mode) -> Written:
    """A doubt counts only if it is part of a whole reading, so it travels up as a value.

    In a scoped quote it is kept, for the rest of the rule to decide.
    """
    done: dict[int, Any] = {}
    pending = [tree]
    while pending:
        node = pending[-1]
        if waiting := [c for c in node.children if not isinstance(c, str) and id(c) not in done]:
            pending += waiting
            continue
        pending.pop()
        children = [child if isinstance(child, str) else done[id(child)] for child in node.children]
        if node.data == "_ambig":
            readings = grammar.preferred([each for each in children if each is not None])
            done[id(node)] = _chosen(excerpt, node, readings, mode)
        elif any(child is None for child in children):
            done[id(node)] = None
        else:
            doubts = (child for child in children if isinstance(child, InputError))
            done[id(node)] = next(doubts, None) or grammar.meanings[node.data](excerpt, children)
    if isinstance(written := done[id(tree)], InputError):
        raise written
    if written is None:
        raise excerpt.error("a name here is of the wrong sort for its place", 0)
    return written


def _chosen(excerpt: Excerpt, node: Tree[Any], readings: list[Any], mode: Mode) -> Any:  # noqa: ANN401
    if mode == "scoped":
        readings = [each for each in readings if not isinstance(each, InputError)] or readings
    first, *others = readings or [None]
    if isinstance(first, InputError) or all(other == first for other in others):
        return first
    span = node.children[0].meta
    start, end = getattr(span, "start_pos", 0), getattr(span, "end_pos", None)
    shown = " ".join(excerpt.text[start:end].split())
    shown = f"`{shown}`" if len(shown) <= 60 else "this"
    message = f"{shown} can be read in two ways; add parentheses, or use a constructor's name"
    error = excerpt.error(message, start)
    return ("either", readings, error) if mode == "scoped" and isinstance(first, tuple) else error


def _explain(
    stuck: Stuck, grammar: Grammar, signature: Signature, sort: Shape, mode: Mode
) -> InputError:
    text, symbols = stuck.excerpt.text, grammar.symbols
    wanted = sorted(symbols[name] for name in stuck.expected if name in symbols)
    if ")" in wanted and not stuck.rest:
        return stuck.excerpt.error("this `(` is never closed", unclosed(text))
    words = {name: f"`{symbols[name]}`" for name in sorted(symbols) if name in stuck.expected}
    words |= {name: word for name, word in grammar.words.items() if name in stuck.expected}
    if stuck.expected & {"NAME", "WORD"}:
        words = {name: word for name, word in words.items() if symbols.get(name, "(") in ",)]."}
        words = {name: word for name, word in words.items() if word != "`(`"}
        words |= {name: grammar.words[name] for name in stuck.expected & {"NAME", "WORD"}}
        if "NAME" in words:
            words.pop("WORD", None)
    if len(words) > _MOST_CHOICES or not words:
        words = dict.fromkeys(
            stuck.expected, "a judgement" if sort == JUDGEMENT else f"more of this {sort}"
        )
    error = stuck.error(words)
    if not stuck.expected:  # what came before is whole, and binds too loosely to go on
        return InputError(f"{error.message}; put what is before it in parentheses", error.place)
    if mode != "scoped" and re.match(r"\[\s*\w+\s*:=", stuck.rest):
        return InputError(f"{error.message}; M[x := V] needs .scoped before it", error.place)
    return InputError(error.message + _hint(stuck, signature, sort), error.place)


def _hint(stuck: Stuck, signature: Signature, sort: Shape) -> str:
    """How the constructor is declared whose parentheses are open here."""
    before = stuck.excerpt.text[: stuck.offset]
    if signature.scoped.columns and _OTHER_SUBSTITUTIONS.search(stuck.excerpt.text):
        return "; a substitution is written M[x := V], in a scoped file or a goal"
    if signature.scoped.columns and "VARIABLE" in stuck.expected and stuck.rest[:1].islower():
        return "; a rule's own variable starts with a capital"
    called = re.search(r"(\w+)\s*\Z", before[: unclosed(before)])
    for constructor in signature.declared(sort):
        if called and constructor.name == called[1] and constructor.fields:
            return f"; it is declared as {Shape(constructor.name, constructor.fields)}"
        form = constructor.form
        twice = form and any(s and s in before and stuck.rest.startswith(s) for s in form.symbols)
        if form and twice and form.side is None and form.level < ATOM:
            return f"; {constructor.name} is not declared left or right, so add parentheses"
    return ""
