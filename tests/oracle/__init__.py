"""A small, direct implementation of the paper, sharing nothing with the product that it checks.

Terms are given as ASCII text, where numerals and the names in `NAMED` are understood, or as the
values that `parse` returns, on which == is α-equality. A `cost` is a function of two colours: the
abstraction's or arrow's, then the application's.
"""

import json
from pathlib import Path

from .comparisons import (
    TREE_OF,
    check_comparison,
    check_context,
    check_match,
    check_typing_witness,
)
from .derivations import applicative_size, check_derivation
from .divergence import check_divergence
from .errors import Rejected
from .generators import (
    closed_terms,
    random_normal,
    random_pair,
    random_programs,
    random_term,
    recolour,
)
from .judgements import indices, typings, whitenings
from .reduction import FUEL, head_reduce, normalise, paper_cost
from .simulations import check_simulation
from .terms import BLACK, WHITE, paint
from .text import (
    NAMED,
    alpha_equal,
    fill,
    is_white_applicative,
    parse,
    parse_env,
    parse_type,
    parse_typing,
    show,
    show_env,
    show_type,
    split_judgement,
)
from .trees import TREE_PREORDERS, clashes_at, tree_below

__all__ = [
    "BLACK",
    "FUEL",
    "NAMED",
    "TREE_OF",
    "TREE_PREORDERS",
    "WHITE",
    "Rejected",
    "alpha_equal",
    "applicative_size",
    "cases",
    "check_comparison",
    "check_context",
    "check_derivation",
    "check_divergence",
    "check_match",
    "check_simulation",
    "check_typing_witness",
    "clashes_at",
    "closed_terms",
    "fill",
    "head_reduce",
    "indices",
    "is_white_applicative",
    "normalise",
    "paint",
    "paper_cost",
    "parse",
    "parse_env",
    "parse_type",
    "parse_typing",
    "random_normal",
    "random_pair",
    "random_programs",
    "random_term",
    "recolour",
    "show",
    "show_env",
    "show_type",
    "split_judgement",
    "tree_below",
    "typings",
    "whitenings",
]


def cases(name):
    """The expected values for `compare`, `derive`, `reduce` or `typings`."""
    path = Path(__file__).parent.parent / "cases" / f"{name}.jsonl"
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
