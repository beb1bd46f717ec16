"""The three Böhm preorders. Colours play no part, and a subterm that outlasts the fuel is ⊥."""

from operator import eq, ge

from .reduction import FUEL, head_form
from .terms import BLACK, App, fresh
from .text import parse

# What each preorder asks of the numbers of binders on the left and on the right.
TREE_PREORDERS = {"bohm": eq, "bohm-eta-red": ge, "bohm-eta": lambda left, right: True}


def tree_below(left, right, preorder, depth=10, fuel=FUEL):
    """Whether no clash lies within `depth` levels of the two trees."""
    if depth == 0:
        return True
    children = children_of(parse(left), parse(right), preorder, fuel)
    return children is not None and all(
        tree_below(t, u, preorder, depth - 1, fuel) for t, u in children
    )


def clashes_at(left, right, preorder, path, fuel=FUEL):
    """Whether a path of 1-based argument positions, taken up to η, ends at a clash."""
    left, right = parse(left), parse(right)
    for position in path:
        children = children_of(left, right, "bohm-eta", fuel)
        if children is None or not 1 <= position <= len(children):
            return False
        left, right = children[position - 1]
    return children_of(left, right, preorder, fuel) is None


def children_of(left, right, preorder, fuel):
    """The pairs of arguments still to compare, or None at a clash."""
    if (t := head_form(left, fuel)) is None:
        return []
    if (u := head_form(right, fuel)) is None:
        return None
    if not TREE_PREORDERS[preorder](len(t.binders), len(u.binders)):
        return None
    # Applying both to the same variables aligns their binders and η-expands the shorter.
    for _ in range(max(len(t.binders), len(u.binders))):
        name = fresh()
        left, right = App(BLACK, left, name), App(BLACK, right, name)
    t, u = head_form(left, fuel + len(t.binders)), head_form(right, fuel + len(u.binders))
    if t.head != u.head or len(t.arguments) != len(u.arguments):
        return None
    return [(a, b) for (_, a), (_, b) in zip(t.arguments, u.arguments, strict=True)]
