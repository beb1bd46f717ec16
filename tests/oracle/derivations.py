"""Checking a derivation in JSON, node by node, against the paper's four rules."""

from typing import NamedTuple

from .errors import require
from .reduction import paper_cost
from .terms import App, Lam, free_names, fresh, instantiate
from .text import parse, parse_typing
from .types import Arrow, multiset


class Judgement(NamedTuple):
    env: tuple
    type: object
    index: int
    term: object


def check_derivation(node, cost=paper_cost):
    """The conclusion of a correct derivation; raises Rejected at a node that breaks its rule."""
    premises = [check_derivation(premise, cost) for premise in node["premises"]]
    conclusion = Judgement(*parse_typing(node), parse(node["term"]))
    match node["rule"], premises:
        case "ax", []:
            follows = _ax(conclusion)
        case "many", _:
            follows = _many(conclusion, premises)
        case "abs", [body]:
            follows = _abs(conclusion, body)
        case "app", [function, argument]:
            follows = _app(conclusion, function, argument, cost)
        case _:
            follows = False
    require(follows, "{env} |-^{index} {term} : {type} does not follow by {rule}".format(**node))
    return conclusion


def applicative_size(node):
    return (node["rule"] == "app") + sum(map(applicative_size, node["premises"]))


def _is_linear(type_):
    match type_:
        case Arrow(source, _, target):
            return all(map(_is_linear, (*source, target)))
    return isinstance(type_, str)


def _ax(conclusion):
    env, linear, index, term = conclusion
    return isinstance(term, str) and _is_linear(linear) and (env, index) == (((term, linear),), 0)


def _many(conclusion, premises):
    return (
        all(premise.term == conclusion.term and _is_linear(premise.type) for premise in premises)
        and conclusion.env == multiset(pair for premise in premises for pair in premise.env)
        and conclusion.type == multiset(premise.type for premise in premises)
        and conclusion.index == sum(premise.index for premise in premises)
    )


def _abs(conclusion, body):
    if not isinstance(conclusion.term, Lam) or not _is_linear(body.type):
        return False
    # The premise may call the bound variable anything that is not free in the conclusion.
    name = min(free_names(body.term) - free_names(conclusion.term), default=fresh())
    source = multiset(linear for x, linear in body.env if x == name)
    return (
        instantiate(conclusion.term.body, name) == body.term
        and conclusion.env == multiset(pair for pair in body.env if pair[0] != name)
        and conclusion.type == Arrow(source, conclusion.term.colour, body.type)
        and conclusion.index == body.index
    )


def _app(conclusion, function, argument, cost):
    term, arrow = conclusion.term, function.type
    return (
        isinstance(term, App)
        and isinstance(arrow, Arrow)
        and (term.function, term.argument) == (function.term, argument.term)
        and (arrow.source, arrow.target) == (argument.type, conclusion.type)
        and conclusion.env == multiset(function.env + argument.env)
        and conclusion.index == function.index + argument.index + cost(arrow.colour, term.colour)
    )
