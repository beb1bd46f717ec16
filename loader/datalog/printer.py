"""Literals and patterns as text that parses back."""

from collections.abc import Callable, Iterable

from ..values import CONS, Value
from .syntax import (
    Aggregate,
    Apply,
    Call,
    Comparison,
    Const,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Quote,
    Var,
)

ShowValue = Callable[[Value], str]


def show_literal(literal: Literal, show_value: ShowValue) -> str:
    match literal:
        case Call(predicate, args, _, plain, proof):
            proves = "" if proof is None else f"{show_pattern(proof, show_value)} proves "
            return proves + "plain " * plain + show_pattern(Apply(predicate, args), show_value)
        case Comparison(operator, left, right):
            return f"{show_pattern(left, show_value)} {operator} {show_pattern(right, show_value)}"
        case Given(variable):
            return f"given {show_pattern(variable, show_value)}"
        case Not((Call() as only,), _, grouped) if not (grouped and _has_variables(only.args)):
            return f"not {show_literal(only, show_value)}"
        case Not((Each() as only,)):
            return f"not {show_literal(only, show_value)}"
        case Each(walks, body):
            pairs = ([show_pattern(p, show_value) for p in (w.item, w.whole)] for w in walks)
            inside = f" : {show_body(body, show_value)}" * bool(body)
            return f"each {{ {', '.join(map(' in '.join, pairs))}{inside} }}"
        case Not(body):
            return f"not ({show_body(body, show_value)})"
        case Aggregate(result, function, terms, body):
            counted = f"{_patterns(terms, show_value)} : " if terms else ""
            inside = counted + show_body(body, show_value)
            return f"{show_pattern(result, show_value)} = {function} {{ {inside} }}"


def show_body(body: Iterable[Literal], show_value: ShowValue) -> str:
    return ", ".join([show_literal(literal, show_value) for literal in body])


def show_pattern(pattern: Pattern, show_value: ShowValue) -> str:
    match pattern:
        case Var(name):
            return "_" if pattern.anonymous else name
        case Const(value):
            return show_value(value)
        case Quote(text):
            return f"{{{text}}}"
        case Apply(functor, (_, _)) if functor == CONS:
            return _list(pattern, show_value)
        case Apply(functor, args):
            return f"{functor}({_patterns(args, show_value)})" if args else functor
        case Operation(operator, left, right):
            level = _precedence(pattern)
            before, after = show_pattern(left, show_value), show_pattern(right, show_value)
            before = f"({before})" if _precedence(left) < level else before
            after = f"({after})" if _precedence(right) <= level else after
            return f"{before} {operator} {after}"


def _has_variables(patterns: Iterable[Pattern]) -> bool:
    return any(
        (isinstance(each, Var) and not each.name.startswith("_"))
        or (isinstance(each, Apply) and _has_variables(each.args))
        for each in patterns
    )


def _precedence(pattern: Pattern) -> int:
    if isinstance(pattern, Operation):
        return 1 if pattern.operator in ("+", "-", "++") else 2
    return 3


def _patterns(patterns: Iterable[Pattern], show_value: ShowValue) -> str:
    return ", ".join([show_pattern(pattern, show_value) for pattern in patterns])


def _list(pattern: Pattern, show_value: ShowValue) -> str:
    items: list[Pattern] = []
    while isinstance(pattern, Apply) and pattern.functor == CONS:
        item, pattern = pattern.args
        items.append(item)
    tail = "" if pattern == Const(()) else f"|{show_pattern(pattern, show_value)}"
    return f"[{_patterns(items, show_value)}{tail}]"
